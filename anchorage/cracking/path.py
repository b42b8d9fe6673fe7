"""Follow a crack as it opens, through any peak of the load.

At each node either the faces are shut and the force is under the concrete's strength, or they are
open and it is the bridging force. The load's factor is an unknown, and the crack's volume (the sum
of area times opening) is set, as that grows even where the load must fall.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from anchorage.cracking.influence import Influence
from anchorage.cracking.law import Bridging
from fem.arrays import Bools, Floats

_GROWTH = 1.2  # of the volume in one step
_MOST_STEPS, _MOST_ITERATIONS, _MOST_SETTLINGS = 400, 25, 12
_SHORTEST_STEP, _JUMP = 5e-3, 1.04  # of the volume
_SPENT = 0.4  # of the greatest load: a plain crack that has fallen so far is left
_PAST_PEAK = 0.995  # a load that ends below this share of its greatest has had a peak


class State(NamedTuple):
    volume: float
    factor: float
    opening: Floats


@dataclass(eq=False)
class Path:
    """`states` are in order of volume. It is `lost` if it stopped before its limits."""

    influence: Influence
    bridging: Bridging
    states: list[State] = field(default_factory=list)
    lost: bool = False

    def follow(self, greatest_factor: float, widest: float, barred: Bools | bool = False) -> None:
        """Until the load or the width is at its limit, or a `barred` node opens."""
        elastic, strength = self.influence.elastic, self.bridging.strength
        first = np.where(elastic > 0, strength / np.where(elastic > 0, elastic, 1), np.inf)
        node = int(first.argmin())
        self.states = [State(0.0, float(first[node]), np.zeros(len(elastic)))]
        stiffness = self.influence.stiffness[node, node]
        step = (
            0.02
            * self.influence.areas[node]
            * max(strength[node], strength[strength > 0].min())
            / stiffness
        )
        for _ in range(_MOST_STEPS):
            last = self.states[-1]
            if last.factor >= greatest_factor or last.opening.max() >= widest:
                return
            greatest = max(each.factor for each in self.states)
            spent = last.factor < (0 if self.bridging.bars else _SPENT * greatest)
            if spent or np.any(barred & (last.opening > 0)):
                return
            if (state := self.solved(last, last.volume + step)) is not None:
                self.states.append(state)
                step = min(2 * step, max(step, (_GROWTH - 1) * state.volume))
            elif (step := step / 3) < _SHORTEST_STEP * last.volume:
                if (state := self._jumped(last)) is None:
                    break
                self.states.append(state)
                step = state.volume - last.volume
        self.lost = True

    def _jumped(self, last: State) -> State | None:
        """Where even the volume would have to fall, the crack runs to its next stable state."""
        state, volume = last, last.volume * _JUMP
        for _ in range(_MOST_SETTLINGS):
            if (settled := self.solved(state, volume, settling=True)) is None:
                return None
            if found := self.solved(state := settled, volume):
                return found
        return None

    def peak(self) -> State | None:
        """The greatest load, if the path falls from it and does not come back."""
        for _ in range(5):
            best = int(np.argmax([state.factor for state in self.states]))
            if self.states[-1].factor > _PAST_PEAK * self.states[best].factor:
                return None
            for index in (best + 1, best)[: 1 + bool(best)]:
                self._halve(index)
        return max(self.states, key=lambda state: state.factor)

    def at_factor(self, factor: float) -> State | None:
        """Where a rising load first gets there, perhaps by a jump. None if it never does."""
        for _ in range(30):
            index = next((i for i, each in enumerate(self.states) if each.factor >= factor), None)
            if not index:
                return None if index is None else self.states[0]._replace(factor=factor)
            before, after = self.states[index - 1 : index + 1]
            if after.factor - before.factor < 1e-4 * factor or not self._halve(index):
                break
        share = (factor - before.factor) / (after.factor - before.factor)
        volume = before.volume + share * (after.volume - before.volume)
        return State(volume, factor, before.opening + share * (after.opening - before.opening))

    def _halve(self, index: int) -> bool:
        before, after = self.states[index - 1 : index + 1]
        if (state := self.solved(before, (before.volume + after.volume) / 2)) is not None:
            self.states.insert(index, state)
        return state is not None

    def solved(self, start: State, volume: float, *, settling: bool = False) -> State | None:
        """Newton's method on the open nodes, which are chosen afresh at each iteration.

        `settling` leaves out the softening slopes, so that it moves slowly but downhill in energy,
        and gives the state that it has got to.
        """
        areas, elastic, stiffness = (
            self.influence.areas,
            self.influence.elastic,
            self.influence.stiffness,
        )
        opening, factor = start.opening * (volume / (start.volume or volume)), start.factor
        scale = np.median(self.bridging.strength) + 1e-3 * np.abs(factor * elastic).max()
        for _ in range(_MOST_ITERATIONS):
            force, slope = self.bridging.force(opening)
            slope = slope.clip(0) if settling else slope
            excess = factor * elastic - stiffness @ opening - force
            # A node that the step would close is shut; a shut one that is overloaded opens.
            open_ = opening * (stiffness.diagonal() + slope.clip(0)) + excess > -1e-9 * scale
            unmet = np.where(opening > 0, np.abs(excess), excess).max()
            if unmet < 1e-7 * scale and abs(areas @ opening / volume - 1) < 1e-9:
                return State(volume, float(factor), opening)
            for _ in range(20):
                count, closed = int(open_.sum()), np.where(open_, 0, opening)
                matrix = np.zeros((count + 1, count + 1))
                matrix[:-1, :-1] = stiffness[np.ix_(open_, open_)] + np.diag(slope[open_])
                matrix[:-1, -1], matrix[-1, :-1] = -elastic[open_], areas[open_]
                wanted = np.append(
                    (excess + stiffness @ closed)[open_], volume - areas @ (opening - closed)
                )
                try:
                    change = np.linalg.solve(matrix, wanted)
                except np.linalg.LinAlgError:
                    return None
                # One that has just opened and at once overlaps stays shut.
                if not (wrong := (change[:-1] < 0) & (opening[open_] == 0)).any():
                    break
                open_[np.flatnonzero(open_)[wrong]] = False
            else:
                return None
            opening = opening - closed
            opening[open_] = np.maximum(opening[open_] + change[:-1], 0)
            factor += change[-1]
        return State(volume, float(factor), opening) if settling else None
