"""Choose a few zones of evenly spaced layers that meet a set of needs with little steel.

It is a covering problem: the least cost, with serving @ legs >= need. The search lays one zone at a
time over whatever is there, taking the move that most lowers cost + penalty * shortfall, and raises
the penalty until nothing is short. The same needs always give the same zones.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from anchorage.design.layout.moves import Zone, moves_from
from fem.arrays import Bools, Floats, Ints

_ZONE_COST = 0.1  # of the steel for the largest need: a further mark must save this, and a layer
_LAYER_COST = 1.5  # legs
_CROWDING = 0.04  # the added cost of twice the legs, and half that of the closest spacing


class Needs(NamedTuple):
    serving: Bools  # (need, place)
    legs: Floats  # (need,)

    def joined(self, other: "Needs") -> "Needs":
        """Without those that another implies, by asking as much of fewer places."""
        serving, legs = np.vstack([self.serving, other.serving]), np.append(self.legs, other.legs)
        serving, legs = serving[legs > 0], legs[legs > 0]
        weights = serving.astype(np.float32)
        implies = (weights @ weights.T == weights.sum(axis=1)[:, None]) & (legs[:, None] >= legs)
        implied = (implies & (~implies.T | np.triu(implies, 1))).any(axis=0)
        return Needs(serving[~implied], legs[~implied])


@dataclass(frozen=True, eq=False)
class Choices:
    """What may be laid, and what it costs. The first three are by place."""

    panel: Ints
    cost: Floats  # of one leg
    most_legs: Ints
    spacings: tuple[int, ...]
    leg_counts: Ints
    gathered: bool  # bars along x do best in few layers, and stirrups with few legs

    def legs_of(self, zones: list[Zone]) -> Floats:
        legs = np.zeros(len(self.panel))
        for zone in zones:
            legs[zone.places] = zone.legs
        return legs

    def rate(self, spacing: Ints | int, legs: int) -> Floats:
        """A layer's cost, over that of one leg."""
        if self.gathered:
            return np.asarray(legs + _LAYER_COST)
        closest = np.equal(spacing, self.spacings[0])
        return np.asarray(legs * (1 + _CROWDING * (np.log2(max(legs, 2) / 2) + 2 * closest)))

    def costs_of(self, zones: list[Zone]) -> Floats:
        costs = np.zeros(len(self.panel))
        for zone in zones:
            costs[zone.places] = self.cost[zone.places] * self.rate(zone.spacing, zone.legs)
        return costs


@dataclass(frozen=True, eq=False)
class Search:
    choices: Choices
    needs: Needs

    def shortfalls(self, zones: list[Zone]) -> Floats:
        return np.asarray(
            (self.needs.legs - self.needs.serving @ self.choices.legs_of(zones)).clip(0)
        )

    def price(self, zones: list[Zone]) -> float:
        return float(self.choices.costs_of(zones).sum() + self._zone_cost * len(zones))

    def afresh(self) -> list[Zone]:
        """From nothing, letting the steel grow where it does most good."""
        zones: list[Zone] = []
        for penalty in (
            np.geomspace(2 / max(len(self.needs.legs), 1), 20, 5) * self.choices.cost.mean()
        ):
            zones = self._descend(zones, penalty)
        return self.improved(zones)

    def improved(self, zones: list[Zone]) -> list[Zone]:
        return self._descend(zones, self._strict)

    def strengthened(self, zones: list[Zone]) -> list[Zone]:
        """By moves that only add steel, and so seldom undo a need that is not listed."""
        return self._descend(zones, self._strict, adding=True)

    @cached_property
    def _zone_cost(self) -> float:
        serving, legs = self.needs
        steel = serving @ self.choices.cost / serving.sum(axis=1).clip(1) * legs
        return float(max(_ZONE_COST * steel.max(initial=0), 2.2 * self.choices.cost.mean()))

    @property
    def _strict(self) -> float:
        return 1e3 * (self._zone_cost + float(self.choices.cost.max()))

    @cached_property
    def _sums(self) -> Floats:
        """(spacing, place + the widest spacing, need + 1): running sums over every so many places,
        of whether they serve each need, and last of their cost."""
        spacings = self.choices.spacings
        table = np.column_stack([self.needs.serving.T, self.choices.cost]).astype(np.float32)
        padded = np.pad(table, ((spacings[-1], 0), (0, 0)))
        sums = np.empty((len(spacings), *padded.shape), dtype=np.float32)
        for row, spacing in enumerate(spacings):
            for offset in range(spacing):
                sums[row, offset::spacing] = np.cumsum(padded[offset::spacing], axis=0)
        return sums

    def _descend(self, zones: list[Zone], penalty: float, *, adding: bool = False) -> list[Zone]:
        def score(zones: list[Zone]) -> float:
            return self.price(zones) + penalty * float(self.shortfalls(zones).sum())

        while not adding or self.shortfalls(zones).any():
            moved = self._best_move(zones, penalty, adding=adding)
            if score(moved) >= score(zones) * (1 - 1e-9):
                break
            zones = moved
        return zones

    def _best_move(self, zones: list[Zone], penalty: float, *, adding: bool) -> list[Zone]:
        choices, needs = self.choices, self.needs
        wanted = (
            np.asarray(needs.serving[self.shortfalls(zones) > 0].any(axis=0)) if adding else None
        )
        first, last, spacing, low, high = moves_from(zones, choices.panel, choices.spacings, wanted)
        if not len(first):
            return zones
        # What each move clears: every present layer from low to high.
        legs = choices.legs_of(zones)
        present = np.flatnonzero(legs)
        table = np.column_stack(
            [needs.serving.T[present] * legs[present, None], choices.costs_of(zones)[present]]
        )
        running = np.pad(np.cumsum(table, axis=0), ((1, 0), (0, 0))).astype(np.float32)
        cleared = (
            running[np.searchsorted(present, high, "right")]
            - running[np.searchsorted(present, low)]
        )
        short = cleared[:, :-1] + (needs.legs - running[-1, :-1]).astype(np.float32)
        remaining = sum((z.first < low).astype(int) + (z.last > high) for z in zones)
        base = self._zone_cost * remaining - cleared[:, -1].astype(float)
        # And what it lays, for each leg.
        row, pad = np.searchsorted(choices.spacings, spacing), choices.spacings[-1]
        laid = self._sums[row, last + pad] - self._sums[row, first - spacing + pad]
        served, left, found = np.ascontiguousarray(laid[:, :-1]), np.empty_like(short), []
        for count in [0] * (not adding) + choices.leg_counts.tolist():
            steel = laid[:, -1] * choices.rate(spacing, count)
            np.maximum(np.subtract(short, count * served, out=left), 0, out=left)
            scores = (
                base
                + self._zone_cost * (count > 0)
                + steel
                + penalty * left.sum(axis=1).astype(float)
            )
            narrow = np.append(0, np.cumsum(choices.most_legs < count))
            scores[(narrow[last + 1] > narrow[first]) | (adding & (steel <= cleared[:, -1]))] = (
                np.inf
            )
            found.append((scores.min(), count, int(scores.argmin())))
        best, count, move = min(found)
        kept = [part for zone in zones for part in zone.outside(low[move], high[move])]
        new = Zone(int(first[move]), int(last[move]), int(spacing[move]), count)
        return sorted([*kept, new] if count else kept) if best < np.inf else zones
