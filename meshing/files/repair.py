"""Check the mesh read from a file, repair what can be repaired, and report the repairs."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import shapely

from fem.arrays import Floats, Ints
from fem.elements import ELEMENTS, Q8, Element
from fem.loads import COINCIDENT
from fem.mesh import Block, Group, Mesh
from meshing.cells import compact, oriented, shape_quality
from meshing.errors import MeshingError, damaged, three_dimensional
from meshing.files.raw import RawGroup, RawMesh, Version


@dataclass(frozen=True, eq=False)
class MeshFile:
    """A checked mesh, with messages on what was repaired and what looks suspect."""

    mesh: Mesh
    group_names: tuple[str, ...]
    repairs: tuple[str, ...]
    warnings: tuple[str, ...]  # what could not be repaired, and may not be meant
    refused: dict[str, tuple[str, str]] = field(default_factory=dict)  # a name's fault and remedy
    included: dict[Path, Version] = field(default_factory=dict)  # the other files that were read


def repaired(raw: RawMesh) -> MeshFile:
    """Drop repeated cells and unused nodes, reverse clockwise cells, and reject tangled ones."""
    if not raw.cells:
        mend = "Mesh the surfaces; Gmsh saves them only if they are in a physical group."
        raise MeshingError("the file holds no triangles or quadrilaterals", mend)
    blocks, repeated = _blocks(raw)
    mesh, number = compact(Mesh(_plane_points(raw), blocks))
    mesh, turned = oriented(mesh)
    _check_cells(mesh)
    unused = [cells[:, len(_element_for(cells).nodes) :].ravel() for cells in raw.cells]
    centres = np.unique(np.concatenate(unused))
    counts = {
        "9-node quadrilaterals were reduced to Q8": len(centres),
        "repeated cells were kept once": repeated,
        "clockwise cells were turned": turned,
        "orphan nodes were dropped": np.setdiff1d(np.flatnonzero(number < 0), centres).size,
    }
    repairs = tuple(f"{what}: {count}" for what, count in counts.items() if count)
    groups = {name: _group(mesh, group, number) for name, group in raw.groups.items()}
    return MeshFile(
        Mesh(mesh.nodes, mesh.blocks, groups),
        tuple(raw.listed),
        repairs,
        (*raw.warnings, *_connection_warnings(mesh)),
        raw.refused,
        raw.included,
    )


def _plane_points(raw: RawMesh) -> Floats:
    """The (x, y) of the nodes, shape (nodes, 2), after checking that the mesh is flat."""
    used = np.concatenate([cells.ravel() for cells in raw.cells])
    if (
        raw.points.ndim != 2
        or raw.points.shape[1] < 2
        or not 0 <= used.min() <= used.max() < len(raw.points)
    ):
        raise damaged("a cell uses a node that is not defined")
    points = raw.points[used]
    if not np.all(np.abs(points) < 1e18):
        raise damaged("a coordinate is not a finite number")
    spans = np.ptp(points, axis=0)
    if len(spans) > 2 and spans[2] > 1e-6 * spans.max():
        raise three_dimensional("its nodes are not all at one z")
    return np.ascontiguousarray(raw.points[:, :2])


def _element_for(cells: Ints) -> Element:
    """The first element with as many nodes as these cells; Q8 for 9-node cells if there is none."""
    return next((each for each in ELEMENTS.values() if len(each.nodes) == cells.shape[1]), Q8)


def _blocks(raw: RawMesh) -> tuple[tuple[Block, ...], int]:
    """The cells grouped by element type, and the number of repeated cells that were dropped."""
    blocks, repeated = [], 0
    for element in ELEMENTS.values():
        width = len(element.nodes)
        if parts := [cells[:, :width] for cells in raw.cells if _element_for(cells) is element]:
            cells = np.vstack(parts).astype(np.int64)
            first = np.unique(_cell_keys(cells[:, : element.corners]), return_index=True)[1]
            blocks.append(Block(element, cells[np.sort(first)]))
            repeated += len(cells) - len(first)
    if len({block.element.order for block in blocks}) > 1:
        raise MeshingError("linear and quadratic cells are mixed", "Give the whole mesh one order.")
    return tuple(blocks), repeated


def _cell_keys(corners: Ints) -> Ints:
    """A key for each cell (cells, corners), equal for cells with the same corners in any order."""
    rows = np.pad(np.sort(corners, axis=1), ((0, 0), (0, 4 - corners.shape[1])), constant_values=-1)
    return np.ascontiguousarray(rows, dtype=np.int64).view("V32").ravel()


def _at(point: Floats) -> str:
    return f"at ({point[0]:.6g}, {point[1]:.6g})"


def _check_cells(mesh: Mesh) -> None:
    """Raise `MeshingError` for a cell that is folded, collapsed, overlapping or badly joined."""

    def tangled(element: int, how: str) -> MeshingError:
        cause = f"the cell {_at(mesh.centres[element])} is tangled: {how}"
        return MeshingError(cause, "Check the places and the order of its nodes.")

    quality, sides = shape_quality(mesh), mesh.sides
    flat = (mesh.areas <= 1e-12 * mesh.sizes**2) | (quality < -1e-6)
    if flat.any():
        raise tangled(int(flat.argmax()), "it is folded or has no area")
    if (collapsed := sides.nodes[:, 0] == sides.nodes[:, 1]).any():
        raise tangled(sides.element[collapsed.argmax()], "it uses a node twice")
    directed = 2 * mesh.side_keys(sides.nodes) + (sides.nodes[:, 0] < sides.nodes[:, 1])
    _, first, uses = np.unique(directed, return_index=True, return_counts=True)
    if uses.max() > 1:
        raise tangled(sides.element[first[uses.argmax()]], "it overlaps its neighbour")
    if (
        torn := (sides.twin >= 0) & (sides.nodes[:, 2:] != sides.nodes[sides.twin, 2:]).any(axis=1)
    ).any():
        raise tangled(
            sides.element[torn.argmax()], "it shares a side but not that side's middle node"
        )


def _connection_warnings(mesh: Mesh) -> tuple[str, ...]:
    """Warnings of separate pieces, and of cells that touch without sharing nodes."""
    found = []
    if (pieces := int(mesh.pieces.max()) + 1) > 1:
        found.append(f"the mesh is in {pieces} separate pieces")
    ends = mesh.sides.nodes[mesh.boundary, :2]
    tree = shapely.STRtree(shapely.linestrings(mesh.nodes[ends]))
    near = COINCIDENT * mesh.extent
    node, side = tree.query(shapely.points(mesh.nodes[ends[:, 0]]), "dwithin", near)
    if (unjoined := (ends[side] != ends[node, :1]).all(axis=1)).any():
        where = _at(mesh.nodes[ends[node[unjoined.argmax()], 0]])
        found.append(f"cells touch without sharing nodes, first {where}, which acts as a crack")
    return tuple(found)


def _group(mesh: Mesh, group: RawGroup, number: Ints) -> Group:
    """A file's group as nodes, sides and elements. `number` maps the file's nodes to the mesh's."""

    def renumbered(parts: list[Ints], width: int) -> Ints:
        rows = np.vstack(
            [np.empty((0, width), int), *(np.reshape(p, (-1, width)) for p in parts)]
        ).astype(int)
        if rows.size and not 0 <= rows.min() <= rows.max() < len(number):
            raise damaged("a group uses a node that is not defined")
        return np.asarray(number[rows][(number[rows] >= 0).all(axis=1)])

    sides, nodes = mesh.sides, renumbered(group.points, 1).ravel()
    own = np.empty(0, int)
    if group.lines:
        once = sides.twin < np.arange(len(sides.twin))
        listed = mesh.side_keys(renumbered(group.lines, 2))
        own = np.flatnonzero(once & np.isin(mesh.side_keys(sides.nodes), listed))
    if group.node_sets and not len(own):
        in_set = np.unique(renumbered(group.node_sets, 1))
        own = mesh.boundary[np.isin(sides.nodes[mesh.boundary], in_set).all(axis=1)]
        if np.setdiff1d(in_set, sides.nodes[own]).size:  # not purely edges
            own, nodes = own[:0], np.union1d(nodes, in_set)
    elements = np.empty(0, int)
    if group.cells:
        wanted = np.concatenate([_cell_keys(renumbered([c], c.shape[1])) for c in group.cells])
        present = np.concatenate([_cell_keys(cells[:, : e.corners]) for e, cells in mesh.blocks])
        elements = np.flatnonzero(np.isin(present, wanted))
    return Group(np.unique(nodes), own, elements)
