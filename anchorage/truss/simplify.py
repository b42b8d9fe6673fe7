"""Rid a truss of its slight and its short members, moving its free nodes to keep it in balance."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from anchorage.truss.frame import Frame
from anchorage.truss.ground import Ground
from anchorage.truss.programme import awkwardness
from fem.arrays import Floats, Ints, cross, length

_SLIGHT = 0.4  # of the largest outside force
_SHORT, _FARTHEST = 0.16, 0.13  # of the size: a member worth closing up, and the most a tie moves
_OFF_CENTROID = 0.02  # of the size: the most that a section's resultant moves along it
_KINK = 0.15  # radians: two members that meet as straight as this may become one
_TIE_STIFFNESS = 0.25  # a tie's nodes move this much as readily as others


@dataclass(frozen=True, eq=False)
class Simplifier:
    """Nodes keep the ground structure's numbers throughout."""

    ground: Ground
    size: float
    is_sound: Callable[[Frame], bool]

    def simplified(self, frame: Frame) -> Frame | None:
        found = self._balanced(frame)
        while found is not None:
            for trial in self._trials(found):
                if (simpler := self._balanced(trial)) is not None and self._is_near(simpler, found):
                    found = simpler
                    break
            else:
                break
        return found

    def _is_near(self, frame: Frame, before: Frame) -> bool:
        shifts, ties = (frame.points - self.ground.frame.points) / self.size, frame.forces > 0
        moved = length(shifts)
        aside = np.abs(cross(frame.directions[ties, None], shifts[frame.members[ties]]))
        near = (
            moved[frame.members].max() < 2 * _FARTHEST
            and aside.max(initial=0) < _FARTHEST
            and moved[: len(self.ground.boundary)].max() < _OFF_CENTROID
        )
        return bool(near and awkwardness(frame) < awkwardness(before) and self.is_sound(frame))

    def _trials(self, frame: Frame) -> Iterator[Frame]:
        """Straighten a kink, rejoin a split strut, drop a slight member, close up a short one."""
        fixed = len(self.ground.boundary)
        for node in np.flatnonzero(np.bincount(frame.members.ravel()) == 2):
            pair = np.flatnonzero((frame.members == node).any(axis=1))
            if node >= fixed and abs(cross(*frame.directions[pair])) < _KINK:
                yield self._closed(
                    frame, int(node), np.setdiff1d(frame.members[pair], node)[0], whole=True
                )
        yield from self._rejoined(frame)
        largest = length(frame.outside).max()
        for member in np.argsort(np.abs(frame.forces).round(9), kind="stable"):
            if abs(frame.forces[member]) < _SLIGHT * largest:
                yield self._without(frame, member)
        for member in np.argsort(frame.lengths.round(9), kind="stable"):
            kept, lost = np.sort(frame.members[member])
            if frame.lengths[member] < _SHORT * self.size and lost >= fixed:
                yield self._closed(frame, lost, kept, whole=kept < fixed)

    def _rejoined(self, frame: Frame) -> Iterator[Frame]:
        """A straight strut and a kinked one between the same nodes become one kinked strut."""
        count = len(frame.points)
        thrust = np.zeros((count, count))
        thrust[*frame.members.T] = (-frame.forces).clip(0)
        thrust += thrust.T
        struts = np.flatnonzero(frame.forces < 0)
        both = np.asarray((thrust[frame.members[struts]] > 0).all(axis=1))
        both[:, : len(self.ground.boundary)] = False
        for strut, kink in np.argwhere(both):
            member, points, forces = struts[strut], frame.points.copy(), frame.forces.copy()
            ends = frame.members[member]
            if np.prod(points[ends] - points[kink], axis=0).sum() >= 0:
                continue
            straight = -forces[member]
            share = straight / (straight + thrust[ends, kink].mean())
            for start, end, node in np.unique(self._images(np.append(ends, kink)), axis=0):
                along = (points[end] - points[start]) / length(points[end] - points[start])
                foot = points[start] + along * ((frame.points[node] - points[start]) @ along)
                points[node] = frame.points[node] + share * (foot - frame.points[node])
                legs = (frame.members == node).any(axis=1) & np.isin(
                    frame.members, (start, end)
                ).any(axis=1)
                forces[legs] = frame.forces[legs] - straight
            yield self._without(replace(frame, points=points, forces=forces), member)

    def _images(self, nodes: Ints) -> Ints:
        """(image, node): these nodes, and what each mirror and both mirrors make of them."""
        found = nodes[None]
        for image, _ in self.ground.mirrors:
            found = np.vstack([found, image[found]])
        return found

    def _without(self, frame: Frame, member: int) -> Frame:
        gone = np.sort(self._images(frame.members[member]), axis=1)
        kept = ~(np.sort(frame.members, axis=1)[:, None] == gone).all(axis=2).any(axis=1)
        while True:  # a free node with one member left holds nothing
            loose = np.bincount(frame.members[kept].ravel(), minlength=len(frame.points)) == 1
            loose[: len(self.ground.boundary)] = False
            if not (hanging := kept & loose[frame.members].any(axis=1)).any():
                return replace(frame, members=frame.members[kept], forces=frame.forces[kept])
            kept &= ~hanging

    def _closed(self, frame: Frame, lost: int, kept: int, *, whole: bool) -> Frame:
        """With one node joined to another: `whole` where that stays, and else half-way."""
        number, points = np.arange(len(frame.points)), frame.points.copy()
        pairs = self._images(np.array([lost, kept]))
        if whole and len(np.unique(pairs[:, 0])) == 1:
            pairs = pairs[:1]  # a kink on the mirror: either way gives the same straight member
        elif np.isin(pairs[:, 0], pairs[:, 1]).any() or len(np.unique(pairs[:, 0])) != len(
            np.unique(pairs[:, 1])
        ):
            return replace(
                frame, members=frame.members[:0], forces=frame.forces[:0]
            )  # not symmetric
        number[pairs[:, 0]] = pairs[:, 1]
        if not whole:
            points[pairs[:, 1]] = frame.points[pairs].mean(axis=1)
        members = np.sort(number[frame.members], axis=1)
        real = members[:, 0] != members[:, 1]
        members, same = np.unique(members[real], axis=0, return_inverse=True)
        return Frame(
            points,
            members,
            np.bincount(same.ravel(), frame.forces[real]).astype(float),
            frame.outside,
        )

    def _balanced(self, frame: Frame) -> Frame | None:
        """Gauss-Newton steps of least size in the forces, the free nodes and the sections' shears.

        A tie that was along an axis stays so. None if it cannot balance with each force's own sign.
        """
        if not len(frame.members):
            return None
        boundary, scale, signs = (
            self.ground.boundary,
            float(length(frame.outside).max()),
            np.sign(frame.forces),
        )
        count, ties = len(frame.points), frame.members[frame.forces > 0]
        mobility = np.zeros((count, 2))
        mobility[frame.members], mobility[ties], mobility[: len(boundary)] = 1, _TIE_STIFFNESS, 0
        steps = np.abs(frame.points[ties[:, 1]] - frame.points[ties[:, 0]])
        tie, axis = np.nonzero(steps < 0.25 * steps[:, ::-1])
        square = np.zeros((len(tie), 2 * count))
        square[np.arange(len(tie))[:, None], 2 * ties[tie] + axis[:, None]] = 1, -1
        square = square[np.abs(square) @ mobility.ravel() > 0]
        give = np.zeros((count, 2, 2))
        for node, each in enumerate(boundary):
            if each.section is not None:
                mobility[node] = _TIE_STIFFNESS / 5 * (np.abs(each.section) == 1)
            give[node] = 1e-5 * np.eye(2) * each.reaction
            if each.slides is not None and frame.outside[node] @ each.slides > 1e-6 * scale:
                give[node] += np.outer(each.slides, each.slides)
        reactions = block_diag(*give[: len(boundary)])
        reactions = np.pad(reactions, ((0, 2 * (count - len(boundary))), (0, 0)))
        used = np.repeat(
            np.isin(np.arange(count), frame.members) | (np.arange(count) < len(boundary)), 2
        )
        free, original = mobility.ravel() > 0, frame.outside
        for _ in range(12):
            residual = np.append(
                frame.imbalance.ravel()[used] / scale, square @ frame.points.ravel() / self.size
            )
            if np.abs(residual).max() < 1e-11:
                shears = [
                    frame.outside[n] @ each.slides
                    for n, each in enumerate(boundary)
                    if each.slides is not None
                ]
                drift = length(
                    np.einsum(
                        "nij,nj->ni",
                        np.eye(2) - give.round(3)[: len(boundary)],
                        (frame.outside - original)[: len(boundary)],
                    )
                )
                return (
                    frame
                    if np.all(frame.forces * signs > 1e-6 * scale)
                    and drift.max() < 1e-3 * scale
                    and min(shears, default=0) > -1e-4 * scale
                    else None
                )
            moving = _geometric(frame)[:, free] * mobility.ravel()[free] * self.size / scale
            top = np.hstack([10 * frame.equilibrium.toarray(), moving, reactions])[used]
            bottom = np.zeros((len(square), top.shape[1]))
            bottom[:, len(signs) : len(signs) + free.sum()] = (square * mobility.ravel())[:, free]
            step = -np.linalg.lstsq(np.vstack([top, bottom]), residual, rcond=1e-9)[0]
            forces, shifts, changes = np.split(step, np.cumsum([len(signs), free.sum()]))
            if np.abs(shifts).max(initial=0) > 2 or np.abs(changes).max() > 200:
                return None
            points = frame.points.copy()
            points.ravel()[free] += shifts * mobility.ravel()[free] * self.size
            outside = frame.outside + (reactions @ changes).reshape(-1, 2) * scale
            frame = Frame(points, frame.members, frame.forces + 10 * forces * scale, outside)
            if frame.lengths.min() < 1e-3 * self.size:
                return None
        return None


def _geometric(frame: Frame) -> Floats:
    """d(B forces)/d(points): a member's force turns with it, by force / length for a unit sway."""
    across = frame.directions[:, ::-1] * [-1, 1]
    sway = np.zeros((len(frame.members), len(frame.points), 2))
    rows = np.arange(len(frame.members))
    sway[rows, frame.members[:, 0]], sway[rows, frame.members[:, 1]] = -across, across
    flat = sway.reshape(len(rows), -1)
    return np.asarray(-flat.T * (frame.forces / frame.lengths) @ flat)
