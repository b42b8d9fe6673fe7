"""Consistent nodal forces from tractions on element sides: F_a = integral of N_a q ds."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.arrays import Floats, Ints, cross, length, parabola_cuts, sum_by
from fem.elements import side_shape, side_slope
from fem.mesh import Mesh
from fem.quadrature import gauss_line

_RULE = gauss_line(4)
COINCIDENT = 2e-7  # points closer than this share of the mesh's extent are the same point


@dataclass(frozen=True, eq=False)
class Strip:
    """Element sides, or parts of them, to integrate over with four Gauss points each."""

    mesh: Mesh
    sides: Ints
    limits: Floats  # (side, 2): the part of each side that counts, within 0 to 1

    @classmethod
    def of_sides(cls, mesh: Mesh, sides: Ints) -> "Strip":
        """The whole length of the given sides."""
        return cls(mesh, sides, np.tile([0.0, 1.0], (len(sides), 1)))

    @classmethod
    def along(
        cls, mesh: Mesh, start: Floats, end: Floats, *, inner: bool = False, tolerance: float = 0
    ) -> "Strip":
        """The boundary sides on the segment from `start` to `end`, clipped to its length.

        The segment's ends need not be nodes. With `inner`, sides inside the body count too.
        `tolerance` is how far off the line a side's nodes may lie.
        """
        twin = mesh.sides.twin
        sides = np.flatnonzero(twin < np.arange(len(twin))) if inner else mesh.boundary
        span = float(length(end - start))
        direction = (end - start) / span
        offsets = mesh.nodes[mesh.sides.nodes[sides]] - start
        on_line = np.all(
            np.abs(cross(direction, offsets)) <= max(tolerance, COINCIDENT * mesh.extent), axis=1
        )
        first, last = (offsets[on_line, :2] @ direction).T
        clipped = np.clip([first, last], 0, span)
        overlaps = np.abs(clipped[1] - clipped[0]) > 1e-3 * np.minimum(np.abs(last - first), span)
        limits = (clipped[:, overlaps] - first[overlaps]) / (last - first)[overlaps]
        return cls(mesh, sides[on_line][overlaps], limits.T)

    @cached_property
    def nodes(self) -> Ints:
        return np.unique(self._side_nodes)

    @property
    def elements(self) -> Ints:
        return self.mesh.sides.element[self.sides]

    @property
    def points(self) -> Floats:
        """Coordinates of the Gauss points, shape (sides, points, 2)."""
        return side_shape(self._parameters, self.mesh.order) @ self.mesh.nodes[self._side_nodes]

    @property
    def weights(self) -> Floats:
        """Integration weights ds, in units of length, shape (sides, points)."""
        return length(self._tangents) * np.diff(self.limits) * _RULE.weights

    @property
    def length(self) -> float:
        return float(self.weights.sum())

    @property
    def normals(self) -> Floats:
        """Unit normals pointing out of each side's element, shape (sides, points, 2)."""
        return self._tangents[..., ::-1] * [1, -1] / length(self._tangents)[..., None]

    def nodal_forces(self, line_load: Floats) -> Floats:
        """F_a = integral of N_a q ds, for every node of the mesh, shape (nodes, 2).

        `line_load` q is a force per length: uniform (2,), or at each point (sides, points, 2).
        """
        shape = side_shape(self._parameters, self.mesh.order)
        forces = shape.transpose(0, 2, 1) @ (self.weights[..., None] * line_load)
        return sum_by(self._side_nodes, forces, len(self.mesh.nodes))

    def split(self, point: Floats, direction: Floats) -> tuple[Floats, Floats]:
        """Cut each side in three where the endless line through `point` crosses it.

        Returns the pieces' middles (sides, 3, 2), and the share of each Gauss point's weight that
        integrates over each piece (sides, 3, points). That is exact for a cubic along the side.
        A piece that is not needed has no length.
        """
        coordinates, order = self.mesh.nodes[self._side_nodes], self.mesh.order

        def at(fractions: Floats) -> Floats:
            t = self.limits[:, :1] + np.diff(self.limits) * fractions
            return side_shape(t, order) @ coordinates

        start, middle, end = cross(direction, at(np.array([0, 0.5, 1])) - point).T
        bend = 2 * (start + end) - 4 * middle
        cuts = parabola_cuts(start, end - start - bend, bend)
        # The integrals of the Lagrange polynomials through the Gauss points.
        powers = np.arange(1, len(_RULE.points) + 1)
        lagrange = np.linalg.inv(np.vander(_RULE.points, increasing=True))
        integrals = np.diff(cuts[..., None] ** powers / powers, axis=1) @ lagrange
        return at((cuts[:, :-1] + cuts[:, 1:]) / 2), integrals / _RULE.weights

    @property
    def _side_nodes(self) -> Ints:
        return self.mesh.sides.nodes[self.sides]

    @property
    def _parameters(self) -> Floats:
        """Position 0 <= t <= 1 of each Gauss point along its side, shape (sides, points)."""
        return self.limits[:, :1] + np.diff(self.limits) * _RULE.points

    @cached_property
    def _tangents(self) -> Floats:
        """d(x, y)/dt at the Gauss points, shape (sides, points, 2)."""
        return side_slope(self._parameters, self.mesh.order) @ self.mesh.nodes[self._side_nodes]


def resultant(nodes: Floats, forces: Floats, about: Floats) -> Floats:
    """(F_x, F_y, M) of `forces` at `nodes`, both (nodes, 2).

    M = sum of (x - about) x F, counter-clockwise positive.
    """
    return np.append(forces.sum(axis=0), cross(nodes - about, forces).sum())
