"""Quarter the cells of a linear mesh, or give them mid-side nodes.

Gmsh can do both, but it places each new node through its CAD kernel, which is many times slower.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from fem.arrays import Floats, Ints, length
from fem.elements import Q4, Element
from fem.mesh import Block, Mesh
from meshing.shape import Circle

_ON_CIRCLE = 1e-8  # of the mesh's extent


def quartered(mesh: Mesh, circles: Sequence[Circle]) -> Mesh:
    """Every cell cut from its centre to the middle of each side, into quadrilaterals."""
    nodes, middles = _side_middles(mesh, circles)
    quads = []
    for (_, cells), middle in zip(mesh.blocks, middles, strict=True):
        centre = np.broadcast_to(len(nodes) + np.arange(len(cells))[:, None], cells.shape)
        nodes = np.vstack([nodes, _centres(nodes, cells, middle)])
        corners = [cells, middle, centre, np.roll(middle, 1, axis=1)]
        quads.append(np.stack(corners, axis=-1).reshape(-1, 4))
    return Mesh(nodes, (Block(Q4, np.vstack(quads).astype(np.int32)),))


def as_elements(mesh: Mesh, elements: Sequence[Element], circles: Sequence[Circle]) -> Mesh:
    """Each cell as the one of `elements`, all of one order, that has as many corners."""
    by_corners = {element.corners: element for element in elements}
    if elements[0].order == 1:
        return Mesh(mesh.nodes, tuple(Block(by_corners[e.corners], c) for e, c in mesh.blocks))
    nodes, middles = _side_middles(mesh, circles)
    blocks = []
    for (linear, cells), middle in zip(mesh.blocks, middles, strict=True):
        element, columns = by_corners[linear.corners], [cells, middle]
        if len(element.inner_nodes):
            columns.append(len(nodes) + np.arange(len(cells)))
            nodes = np.vstack([nodes, _centres(nodes, cells, middle)])
        blocks.append(Block(element, np.column_stack(columns).astype(np.int32)))
    return Mesh(nodes, tuple(blocks))


def _side_middles(mesh: Mesh, circles: Sequence[Circle]) -> tuple[Floats, Iterator[Ints]]:
    """The nodes with one more on each side, and by block those nodes' numbers (cells, corners)."""
    sides = mesh.sides
    first = sides.twin < np.arange(len(sides.twin))
    number = np.cumsum(first) - 1
    number[~first] = number[sides.twin[~first]]
    added = mesh.nodes[sides.nodes[first]].mean(axis=1)
    ends = mesh.nodes[sides.nodes[mesh.boundary]]
    for *centre, radius in circles:
        off = np.abs(length(ends - centre) - radius).max(axis=1)
        arcs = number[mesh.boundary[off < _ON_CIRCLE * mesh.extent]]
        outward = added[arcs] - centre
        added[arcs] = centre + radius * outward / length(outward)[:, None]
    parts = np.split(number + len(mesh.nodes), np.cumsum([c.size for _, c in mesh.blocks])[:-1])
    middles = (part.reshape(-1, e.corners) for part, (e, _) in zip(parts, mesh.blocks, strict=True))
    return np.vstack([mesh.nodes, added]), middles


def _centres(nodes: Floats, corners: Ints, middles: Ints) -> Floats:
    """Where the quadratic cell has its centre, which moves with a curved side."""
    bulge = 2 if corners.shape[1] == 4 else 4 / 3
    return np.asarray(
        bulge * nodes[middles].mean(axis=1) + (1 - bulge) * nodes[corners].mean(axis=1)
    )
