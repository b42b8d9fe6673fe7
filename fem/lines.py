"""Cut straight lines into the pieces that lie in each element.

Along one piece a field is smooth, and is taken as the parabola through its ends and its middle. So
holes, steps in thickness and jumps in stress need no special care.
"""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Floats, Ints, cross, length
from fem.elements import Element, side_shape
from fem.locate import CellPoints, Locator, invert


@dataclass(frozen=True, eq=False)
class Pieces:
    """Parts of lines, each in one element, sorted by line and then by distance along it."""

    line: Ints
    element: Ints
    limits: Floats  # (piece, 2): distances from the start of the line
    xi: Floats  # (piece, 3, 2): reference coordinates of the start, the end and the middle

    def points(self, starts: Floats, ends: Floats) -> Floats:
        """(piece, 2, 2): the ends of each piece, from those of the lines."""
        directions = (ends - starts) / length(ends - starts)[:, None]
        return np.asarray(
            starts[self.line, None] + self.limits[..., None] * directions[self.line, None]
        )

    @property
    def cell_points(self) -> CellPoints:
        """The start, end and middle of each piece in turn, as located points."""
        return CellPoints(np.repeat(self.element, 3), self.xi.reshape(-1, 2))


def cut(locator: Locator, starts: Floats, ends: Floats) -> Pieces:
    """Cut the lines from `starts` to `ends`, each (lines, 2), at the element sides they cross.

    Parts outside the body give no piece.
    """
    mesh = locator.mesh
    spans = length(ends - starts)
    directions = (ends - starts) / spans[:, None]
    lines, candidates = locator.near_segments(starts, ends)
    found = []
    for element, cells, places in mesh.select(candidates):
        line = lines[places]
        offsets = mesh.nodes[cells] - starts[line, None]
        along = np.einsum("enk,ek->en", offsets, directions[line])
        across = cross(directions[line, None], offsets)
        across[np.abs(across) < 1e-12 * mesh.extent] = 0
        met, limits, xi = _cut_cells(element, np.stack([along, across], axis=-1), spans[line])
        found.append((line[met], candidates[places[met]], limits, xi))
    line, owner, limits, xi = (np.concatenate(part) for part in zip(*found, strict=True))
    order = np.lexsort((owner, limits.sum(axis=1), line))
    # A line that runs along a side meets both its elements: keep one.
    again = (np.diff(line[order]) == 0) & np.all(np.diff(limits[order], axis=0) == 0, axis=1)
    order = np.delete(order, np.flatnonzero(again) + 1)
    return Pieces(line[order], owner[order], limits[order], xi[order])


def _cut_cells(element: Element, local: Floats, spans: Floats) -> tuple[Ints, Floats, Floats]:
    """Intersect each cell with its line, which runs along the local x axis from 0 to its span.

    `local` (cells, nodes, 2) is each node's distance along and across the line; `spans` (cells,) is
    the line's length. Returns the indices of the cells that are crossed (pieces,), the distances at
    which each piece starts and ends (pieces, 2), and the reference coordinates of its start, end
    and middle (pieces, 3, 2).
    """
    corners = local[:, : element.corners, 1]
    above = np.where(corners.max(axis=1, keepdims=True) > 0, corners > 0, corners >= 0)
    changes = above != np.roll(above, -1, axis=1)
    met = np.flatnonzero(changes.any(axis=1))
    first, last = changes[met].argmax(axis=1), element.corners - 1 - changes[met, ::-1].argmax(1)
    side = element.sides[np.stack([first, last], axis=1)]
    points = local[met[:, None, None], side]
    t = _zero_on_side(points[..., 1], element.order)
    distance = np.sum(side_shape(t, element.order) * points[..., 0], axis=-1)
    xi = np.einsum("pek,pekr->per", side_shape(t, 1), element.nodes[side[..., :2]])

    limits = np.clip(np.sort(distance, axis=1), 0, spans[met, None])
    real = limits[:, 1] - limits[:, 0] > 1e-11 * spans[met]
    met, limits, distance, xi = met[real], limits[real], distance[real], xi[real]
    stations = np.column_stack([limits, limits.mean(axis=1)])
    fraction = (stations - distance[:, :1]) / np.diff(distance)
    guess = side_shape(fraction, 1) @ xi
    piece, station = np.nonzero((fraction != 0) & (fraction != 1))
    targets = np.column_stack([stations[piece, station], np.zeros(len(piece))])
    exact, miss = invert(element, local[met[piece]], targets, guess[piece, station])
    solved = miss < 1e-6
    guess[piece[solved], station[solved]] = exact[solved]
    return met, limits, guess


def _zero_on_side(values: Floats, order: int) -> Floats:
    """The root 0 <= t <= 1 of sum(N_a(t) values_a) = 0 along a side.

    `values` (..., order + 1) are at the start, end and middle, and change sign between the ends.
    """
    start, end = values[..., 0], values[..., 1]
    t = start / (start - end)
    if order == 2:
        bend = 2 * (start + end) - 4 * values[..., 2]
        slope = end - start - bend
        root = np.sqrt(np.maximum(slope**2 - 4 * bend * start, 0))
        denominator = -slope + np.sign(start - end) * root
        np.divide(2 * start, denominator, out=t, where=(denominator != 0) & (end != 0))
    return np.asarray(np.clip(t, 0, 1))
