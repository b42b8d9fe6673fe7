"""Find the element and the reference coordinates of arbitrary points."""

from typing import NamedTuple

import numpy as np
import shapely

from fem.arrays import Floats, Ints, argmax_by, chunks, length
from fem.elements import Element
from fem.mesh import Mesh

PROBE_SLACK = 0.05  # of an element: a point on a curved edge may lie just outside its mesh


class CellPoints(NamedTuple):
    """Points located in a mesh: each one's element (points,) and its xi there (points, 2)."""

    element: Ints  # -1 outside the body
    xi: Floats


class Locator:
    """A spatial index of a mesh's elements."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        corners = [mesh.nodes[cells.T] for _, cells in mesh.blocks]
        low = np.concatenate([points.min(axis=0) for points in corners])
        high = np.concatenate([points.max(axis=0) for points in corners])
        margin = 0.05 * (high - low).max(axis=1, keepdims=True)  # curved sides bulge
        self._tree = shapely.STRtree(shapely.box(*(low - margin).T, *(high + margin).T))

    def near_segments(self, starts: Floats, ends: Floats) -> tuple[Ints, Ints]:
        """Index pairs (segment, element) whose bounding boxes overlap. Inputs are (segments, 2)."""
        lines, elements = self._tree.query(shapely.linestrings(np.stack([starts, ends], axis=1)))
        return lines, elements

    def locate(self, points: Floats, slack: float = 1e-3) -> CellPoints:
        """The element and reference coordinates of each of `points` (points, 2).

        A point up to `slack` outside an element, in reference coordinates, still counts as in it.
        Of several such elements, the one that it lies deepest inside is taken.
        """
        found = CellPoints(np.full(len(points), -1), np.zeros((len(points), 2)))
        for chunk in chunks(len(points), 8192):
            point, candidate = self._tree.query(shapely.points(points[chunk]))
            point += chunk.start
            xi, outside = np.empty((len(point), 2)), np.empty(len(point))
            for element, cells, places in self.mesh.select(candidate):
                guess = np.tile(element.centre, (len(places), 1))
                targets = points[point[places]]
                xi[places], miss = invert(element, self.mesh.nodes[cells], targets, guess)
                outside[places] = np.where(miss < 1e-6, element.distance_outside(xi[places]), 9.0)
            best = argmax_by(point, -outside)
            best = best[outside[best] <= slack]
            found.element[point[best]], found.xi[point[best]] = candidate[best], xi[best]
        return found


def invert(
    element: Element, coordinates: Floats, points: Floats, guess: Floats
) -> tuple[Floats, Floats]:
    """Solve sum(N_a(xi) x_a) = x for xi by Newton's method, for one point x in each cell.

    `coordinates` is (cells, nodes, 2); `points` and `guess` are (cells, 2). Returns xi (cells, 2)
    and the length of the last step (cells,), which stays large where the iteration failed because
    the point is far outside its cell.
    """
    xi, miss = guess.copy(), np.zeros(len(points))
    offsets = coordinates - points[:, None]
    active = np.arange(len(points))
    for _ in range(12):
        if not len(active):
            break
        local = offsets[active]
        gap_x, gap_y = np.einsum("en,enk->ke", element.shape(xi[active]), local)
        (x_xi, y_xi), (x_eta, y_eta) = (element.gradient(xi[active]) @ local).transpose(1, 2, 0)
        det = x_xi * y_eta - x_eta * y_xi
        det[det <= 0] = np.nan  # beyond a fold of the mapping, and so outside the cell
        step = (
            np.stack([y_eta * gap_x - x_eta * gap_y, x_xi * gap_y - y_xi * gap_x], 1) / det[:, None]
        )
        miss[active] = np.nan_to_num(length(step), nan=np.inf)
        xi[active] -= np.nan_to_num(step)
        active = active[(miss[active] > 1e-7) & (miss[active] < 4)]
    return xi, miss


def interpolate(mesh: Mesh, nodal: Floats, cell_points: CellPoints) -> Floats:
    """sum(N_a(xi) v_a) of nodal values v (nodes, k), shape (points, k); NaN outside the body."""
    values = np.full((len(cell_points.element), nodal.shape[1]), np.nan)
    for element, cells, places in mesh.select(cell_points.element):
        values[places] = (element.shape(cell_points.xi[places])[:, None] @ nodal[cells])[:, 0]
    return values
