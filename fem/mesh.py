"""A mesh, and the body made by giving its elements a thickness and a material."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, Ints, length
from fem.elements import Element


class Block(NamedTuple):
    """The cells of one element type, as rows of node numbers, counter-clockwise."""

    element: Element
    cells: Ints


class Sides(NamedTuple):
    """Every side of every element, directed so that its element lies on the left."""

    nodes: Ints  # start, end and, at order 2, middle
    element: Ints
    twin: Ints  # the same side seen from the neighbour; -1 on the boundary


class Group(NamedTuple):
    """A named part of a mesh."""

    nodes: Ints
    sides: Ints
    elements: Ints


@dataclass(frozen=True, eq=False)
class Mesh:
    """Node coordinates (nodes, 2) and blocks of cells, either all linear or all quadratic.

    Elements are numbered through the blocks, one after another.
    """

    nodes: Floats
    blocks: tuple[Block, ...]
    groups: Mapping[str, Group] = field(default_factory=dict)

    @property
    def order(self) -> int:
        return self.blocks[0].element.order

    @property
    def element_count(self) -> int:
        return sum(len(block.cells) for block in self.blocks)

    @property
    def dof_count(self) -> int:
        """Node n has the degrees of freedom 2n (along x) and 2n + 1."""
        return 2 * len(self.nodes)

    @cached_property
    def extent(self) -> float:
        """The longer side of the bounding box."""
        return float(np.ptp(self.nodes, axis=0).max())

    def numbered_blocks(self) -> Iterator[tuple[Element, Ints, int]]:
        """Each block with the number of its first element."""
        first = 0
        for element, cells in self.blocks:
            yield element, cells, first
            first += len(cells)

    def select(self, elements: Ints) -> Iterator[tuple[Element, Ints, Ints]]:
        """Group element numbers by block; numbers in no block, such as -1, are left out.

        Yields each block's element type, the node numbers of its chosen cells (chosen, nodes), and
        their indices in `elements` (chosen,).
        """
        for element, cells, first in self.numbered_blocks():
            places = np.flatnonzero((elements >= first) & (elements < first + len(cells)))
            yield element, cells.take(elements[places] - first, axis=0), places

    @cached_property
    def sides(self) -> Sides:
        nodes = np.concatenate(
            [cells[:, element.sides].reshape(-1, self.order + 1) for element, cells in self.blocks]
        )
        corners = np.concatenate([np.full(len(cells), e.corners) for e, cells in self.blocks])
        keys = self.side_keys(nodes)
        order = np.argsort(keys)
        shared = np.flatnonzero(keys[order[1:]] == keys[order[:-1]])
        twin = np.full(len(keys), -1)
        twin[order[shared]], twin[order[shared + 1]] = order[shared + 1], order[shared]
        return Sides(nodes, np.repeat(np.arange(len(corners)), corners), twin)

    def side_keys(self, nodes: Ints) -> Ints:
        """An integer that identifies each side by its end nodes, whichever way the side runs."""
        start, end = nodes[:, 0].astype(np.int64), nodes[:, 1].astype(np.int64)
        return np.asarray(np.minimum(start, end) * len(self.nodes) + np.maximum(start, end))

    def side_lines(self, sides: Ints) -> Floats:
        """Node coordinates of the sides, in order along each, shape (sides, order + 1, 2)."""
        return self.nodes[self.sides.nodes[sides][:, [0, 2, 1] if self.order == 2 else [0, 1]]]

    @cached_property
    def boundary(self) -> Ints:
        """The sides that have no neighbour."""
        return np.flatnonzero(self.sides.twin < 0)

    @cached_property
    def pieces(self) -> Ints:
        """The connected piece that each element is in, numbered from 0.

        Elements are connected by a shared side, but not by a shared corner alone.
        """
        inner = self.sides.twin >= 0
        owner = self.sides.element
        return components(owner[inner], owner[self.sides.twin[inner]], self.element_count)

    @cached_property
    def centres(self) -> Floats:
        return np.concatenate(
            [e.shape(e.centre[None])[0] @ self.nodes[cells] for e, cells in self.blocks]
        )

    @cached_property
    def areas(self) -> Floats:
        """Each element's area, the integral of det J; negative for a clockwise cell."""
        return np.concatenate(
            [
                jacobians(e, self.nodes[cells], e.quadrature.points).det @ e.quadrature.weights
                for e, cells in self.blocks
            ]
        )

    @cached_property
    def sizes(self) -> Floats:
        """The mean side length of each element."""
        ends = self.nodes[self.sides.nodes[:, :2]]
        owner = self.sides.element
        return np.bincount(owner, length(ends[:, 1] - ends[:, 0])) / np.bincount(owner)


@dataclass(frozen=True, eq=False)
class Body:
    """A mesh with a thickness and one isotropic material for each element.

    With a `taper` (elements, 2), t = thickness + taper . (point - the element's centre).
    """

    mesh: Mesh
    thickness: Floats
    modulus: Floats
    poisson: Floats
    taper: Floats | None = None

    @classmethod
    def uniform(cls, mesh: Mesh, thickness: float, modulus: float, poisson: float) -> "Body":
        count = mesh.element_count
        return cls(mesh, *(np.full(count, float(v)) for v in (thickness, modulus, poisson)))

    def part(self, elements: Ints) -> tuple["Body", Ints]:
        """Only these elements, which must be in rising order; and which of our nodes it has."""
        chosen = [(element, cells) for element, cells, _ in self.mesh.select(elements)]
        nodes = np.unique(np.concatenate([cells.ravel() for _, cells in chosen]))
        blocks = tuple(Block(element, np.searchsorted(nodes, cells)) for element, cells in chosen)
        thickness, modulus, poisson = (
            self.thickness[elements],
            self.modulus[elements],
            self.poisson[elements],
        )
        taper = None if self.taper is None else self.taper[elements]
        return Body(Mesh(self.mesh.nodes[nodes], blocks), thickness, modulus, poisson, taper), nodes

    def thickness_at(self, elements: Ints, points: Floats) -> Floats:
        """(n, k), at points (n, k, 2) in these elements (n,)."""
        centre = self.thickness[elements, None]
        if self.taper is None:
            return np.broadcast_to(centre, points.shape[:2])
        offsets = points - self.mesh.centres[elements, None]
        return np.asarray(centre + np.einsum("nkr,nr->nk", offsets, self.taper[elements]))

    def gauss_thickness(self, element: Element, cells: Ints, first: int) -> Floats:
        """(cells, point or 1), for cells of one type that are numbered on from `first`."""
        numbers = first + np.arange(len(cells))
        if self.taper is None:
            return self.thickness[numbers, None]
        return self.thickness_at(
            numbers, element.shape(element.quadrature.points) @ self.mesh.nodes[cells]
        )

    @cached_property
    def steps(self) -> Ints:
        """The inner sides across which the thickness or the material changes."""
        sides = self.mesh.sides
        here, there = sides.element, sides.element[sides.twin]
        changes = [each[here] != each[there] for each in (self.modulus, self.poisson)]
        if self.taper is None:
            jumps = np.abs(self.thickness[here] - self.thickness[there])
        else:
            ends = self.mesh.nodes[sides.nodes[:, :2]]
            jumps = np.abs(self.thickness_at(here, ends) - self.thickness_at(there, ends)).max(
                axis=1
            )
        changes.append(jumps > 1e-5 * self.thickness[here])
        return np.flatnonzero(np.any(changes, axis=0) & (sides.twin >= 0))

    @property
    def steps_once(self) -> Ints:
        """`steps` with each shared side listed once, not once for each of its two elements."""
        return np.asarray(self.steps[self.steps < self.mesh.sides.twin[self.steps]])


class Jacobians(NamedTuple):
    """The entries of J = d(x, y)/d(xi, eta), each of shape (elements, points)."""

    x_xi: Floats
    x_eta: Floats
    y_xi: Floats
    y_eta: Floats

    @property
    def det(self) -> Floats:
        return self.x_xi * self.y_eta - self.x_eta * self.y_xi


def jacobians(element: Element, values: Floats, xi: Floats) -> Jacobians:
    """sum(v_a dN_a/d(xi, eta)) at the same reference points `xi` (points, 2) of every element.

    `values` v (elements, nodes, 2) are coordinates, which give the Jacobian, or displacements.
    """
    gradient = element.gradient(xi)
    # Measuring from the first node keeps the digits of a small cell far from the origin.
    x, y = (values[:, :, axis] - values[:, :1, axis] for axis in (0, 1))
    along_xi, along_eta = gradient[:, 0].T, gradient[:, 1].T
    return Jacobians(x @ along_xi, x @ along_eta, y @ along_xi, y @ along_eta)


def components(first: Ints, second: Ints, count: int) -> Ints:
    """The connected component of each of `count` items, where first[i] is joined to second[i].

    They are numbered in the order of their lowest items. SciPy's `csgraph` would do, but importing
    it takes a twentieth of a short run.
    """
    lowest = np.arange(count)
    while len(first):
        # Each set joins its lowest neighbour, and then every item points to the head of its set.
        np.minimum.at(lowest, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(further := lowest[lowest], lowest):
            lowest = further
        first, second = lowest[first], lowest[second]
        apart = first != second
        first, second = first[apart], second[apart]
    return np.asarray(np.cumsum(lowest == np.arange(count))[lowest] - 1)
