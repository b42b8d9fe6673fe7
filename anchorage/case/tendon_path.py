"""The line of a tendon in elevation: straight, but for its bends."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, cross


class Piece(NamedTuple):
    """From (x, y) on, with this slope there.

    On a circle sin(angle) grows by `bend` = 1 / R for each unit of x; on a parabola the slope does.
    """

    x: float
    y: float
    slope: float
    bend: float = 0.0
    circular: bool = False

    def at(self, x: Floats) -> Floats:
        """(3, n): y, the slope, and the curvature, which is positive turning toward +y."""
        run = x - self.x
        if not self.circular:
            slope = self.slope + self.bend * run
            y = self.y + run * (self.slope + slope) / 2
            return np.array([y, slope, self.bend / (1 + slope**2) ** 1.5])
        first = math.sin(math.atan(self.slope))
        sine = np.clip(first + self.bend * run, -1 + 1e-12, 1 - 1e-12)
        cosine = np.sqrt(1 - sine**2)
        y = self.y + run * (first + sine) / (math.sqrt(1 - first**2) + cosine)
        return np.array([y, sine / cosine, np.full_like(run, self.bend)])


class TendonPath(NamedTuple):
    pieces: tuple[Piece, ...]  # each ends where the next starts

    @classmethod
    def of(cls, start: Piece, bends: Sequence[tuple[float, float, float, bool]]) -> "TendonPath":
        """Each bend is (from, to, bend, circular), in order."""
        pieces = [start]
        for begin, end, bend, circular in bends:
            for x, curve in ((begin, (bend, circular)), (end, (0.0, False))):
                y, slope, _ = pieces[-1].at(np.array([x]))[:, 0].tolist()
                pieces.append(Piece(x, y, slope, *curve))
        return cls(tuple(pieces))

    @property
    def bends(self) -> list[tuple[float, float]]:
        """The x at which each starts and ends."""
        return [(a.x, b.x) for a, b in zip(self.pieces, self.pieces[1:], strict=False) if a.bend]

    def at(self, x: Floats) -> Floats:
        """(3, n): y, the slope and the curvature."""
        own = (np.searchsorted([piece.x for piece in self.pieces], x, "right") - 1).clip(0)
        found = np.empty((3, *x.shape))
        for index, piece in enumerate(self.pieces):
            found[:, own == index] = piece.at(x[own == index])
        return found

    def frame(self, x: Floats) -> tuple[Floats, Floats]:
        """The points (n, 2), and the unit tangents there."""
        y, slope, _ = self.at(x)
        tangents = np.stack([np.ones_like(slope), slope], axis=-1) / np.hypot(1, slope)[..., None]
        return np.stack([x, y], axis=-1), tangents

    def stations(self, start: float, end: float, turn: float) -> Floats:
        """Rising x from start to end, between which it turns by at most `turn` degrees."""
        found = [np.array([start, end])]
        for limits in np.clip(np.reshape(self.bends, (-1, 2)), start, end):
            angles = np.degrees(np.arctan(self.at(limits)[1]))
            found.append(np.linspace(limits[0], limits[1], math.ceil(np.ptp(angles) / turn) + 1))
        x = np.sort(np.concatenate(found))
        return np.asarray(x[np.diff(x, prepend=-np.inf) > 1e-7 * (end - start)])

    def nearest(self, points: Floats) -> tuple[Floats, Floats]:
        """For points (..., 2) near it: the x of the nearest point on it, and how far above that."""
        x = points[..., 0]
        for _ in range(5):
            on, tangents = self.frame(x)
            along = np.sum((points - on) * tangents, axis=-1)
            x = x + along * tangents[..., 0]
        return x, np.asarray(cross(tangents, points - on))
