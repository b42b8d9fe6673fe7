"""Check the mesh read from a file, repair what can be repaired, and report the repairs."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from fem.arrays import Floats, Ints, length
from fem.elements import ELEMENTS, Q8, Element
from fem.loads import COINCIDENT
from fem.mesh import Block, Group, Mesh
from meshing.cells import compact, oriented, shape_quality
from meshing.errors import MeshingError, damaged, three_dimensional
from meshing.files.collapsed import with_triangles
from meshing.files.raw import RawGroup, RawMesh, Version
from meshing.files.rounding import LARGEST_SHARE, last_digit

# A gap under this share of the sides beside it is not meant, however many digits were written.
_HAIRLINE = 1e-3


@dataclass(frozen=True, eq=False)
class MeshFile:
    """A checked mesh, with messages on what was repaired and what looks suspect."""

    mesh: Mesh
    group_names: tuple[str, ...]
    repairs: tuple[str, ...]
    warnings: tuple[str, ...]  # what could not be repaired, and may not be meant
    rounding: float  # about the largest error of a coordinate as written; far less than any side
    refused: dict[str, tuple[str, str]]  # a name's fault and remedy
    included: dict[Path, Version]  # the other files that were read


def repaired(raw: RawMesh) -> MeshFile:
    """Drop repeated cells and unused nodes, reverse clockwise cells, and reject tangled ones."""
    if not raw.cells:
        mend = "Mesh the surfaces; Gmsh saves them only if they are in a physical group."
        raise MeshingError("the file holds no triangles or quadrilaterals", mend)
    points = _used_points(raw)
    cells, collapsed = with_triangles(raw.cells)
    digit = last_digit(points)
    rounding = min(digit, LARGEST_SHARE * _shortest_side(raw.points, cells))
    axes = _plane_axes(points, rounding)
    blocks, repeated = _blocks(cells)
    mesh, number = compact(Mesh(np.ascontiguousarray(raw.points[:, axes]), blocks))
    mesh, turned = oriented(mesh)
    _check_cells(mesh)
    centres = np.unique(np.concatenate([c[:, len(_element_for(c).nodes) :].ravel() for c in cells]))
    accounted = np.concatenate([raw.merged, *(each.ravel() for each in raw.cells)])
    counts = {
        "9-node quadrilaterals were reduced to Q8": len(centres),
        "collapsed quadrilaterals were made triangles": collapsed,
        "nodes repeated between the file's pieces were merged": len(raw.merged),
        "repeated cells were kept once": repeated,
        "clockwise cells were turned": turned,
        "orphan nodes were dropped": np.setdiff1d(np.flatnonzero(number < 0), accounted).size,
    }
    repairs = tuple(f"{what}: {count}" for what, count in counts.items() if count)
    if axes != [0, 1]:
        first, second = ("xyz"[axis] for axis in axes)
        taken = f"its {first} was taken as x, and its {second} as y"
        repairs = (f"the mesh lies in the {first}-{second} plane: {taken}", *repairs)
    groups = {name: _group(mesh, group, number) for name, group in raw.groups.items()}
    return MeshFile(
        Mesh(mesh.nodes, mesh.blocks, groups),
        tuple(raw.listed),
        repairs,
        (*raw.warnings, *_connection_warnings(mesh, digit)),
        rounding,
        raw.refused,
        raw.included,
    )


def _used_points(raw: RawMesh) -> Floats:
    """The coordinates of the nodes that cells use, after checking them."""
    used = np.concatenate([cells.ravel() for cells in raw.cells])
    if (
        raw.points.ndim != 2
        or raw.points.shape[1] < 2
        or not 0 <= used.min() <= used.max() < len(raw.points)
    ):
        raise damaged("a cell uses a node that is not defined")
    points = raw.points[np.unique(used)]
    if not np.all(np.abs(points) < 1e18):
        raise damaged("a coordinate is not a finite number")
    return np.asarray(points)


def _shortest_side(points: Floats, blocks: list[Ints]) -> float:
    corners = [points[cells[:, : _element_for(cells).corners]] for cells in blocks]
    sides = np.concatenate([np.linalg.norm(c - np.roll(c, 1, 1), axis=2).ravel() for c in corners])
    return float(sides[sides > 0].min(initial=sides.max()))


def _plane_axes(points: Floats, rounding: float) -> list[int]:
    """The two axes of the file that the mesh lies along."""
    spans = np.ptp(points, axis=0)
    allowed = max(2 * rounding, 1e-5 * spans.max())
    if len(spans) == 2:
        return [0, 1]
    across = 2 - int(spans[2::-1].argmin())  # z, if there is a tie
    if spans[across] <= allowed:
        return [axis for axis in range(3) if axis != across]
    centred = points - points.mean(axis=0)
    normal = np.linalg.eigh(centred.T @ centred)[1][:, 0]
    if np.ptp(centred @ normal) <= 2 * allowed:
        raise MeshingError(
            "the mesh is flat, but its plane is tilted from the x-y, x-z and y-z planes",
            "Turn it into one of them.",
        )
    raise three_dimensional("its nodes are not in one plane")


def _element_for(cells: Ints) -> Element:
    """The first element with as many nodes as these cells; Q8 for 9-node cells if there is none."""
    return next((each for each in ELEMENTS.values() if len(each.nodes) == cells.shape[1]), Q8)


def _blocks(found: list[Ints]) -> tuple[tuple[Block, ...], int]:
    """The cells grouped by element type, and the number of repeated cells that were dropped."""
    blocks, repeated = [], 0
    for element in ELEMENTS.values():
        width = len(element.nodes)
        if parts := [cells[:, :width] for cells in found if _element_for(cells) is element]:
            cells = np.vstack(parts).astype(np.int64)
            first = np.unique(_cell_keys(cells[:, : element.corners]), return_index=True)[1]
            blocks.append(Block(element, cells[np.sort(first)]))
            repeated += len(cells) - len(first)
    if len({block.element.order for block in blocks}) > 1:
        raise MeshingError("linear and quadratic cells are mixed", "Give the whole mesh one order.")
    return tuple(blocks), repeated


def _cell_keys(corners: Ints) -> Ints:
    """A key for each cell (cells, corners), equal for cells with the same corners in any order."""
    rows = np.pad(corners.astype(np.int64), ((0, 0), (0, 4 - corners.shape[1])), mode="edge")
    # Count a repeated corner once, so that a collapsed quadrilateral has its triangle's key.
    rows.sort(axis=1)
    rows[:, 1:][rows[:, 1:] == rows[:, :-1]] = -1
    rows.sort(axis=1)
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


def _connection_warnings(mesh: Mesh, digit: float) -> tuple[str, ...]:
    """Warnings of separate pieces, and of cells that touch without sharing nodes."""
    found = []
    if (pieces := int(mesh.pieces.max()) + 1) > 1:
        found.append(f"the mesh is in {pieces} separate pieces")
    if len(unjoined := _unjoined_nodes(mesh, digit)):
        where = _at(mesh.nodes[unjoined[0]])
        found.append(f"cells touch without sharing nodes, first {where}, which acts as a crack")
    return tuple(found)


def _unjoined_nodes(mesh: Mesh, digit: float) -> Ints:
    """Corners that lie on the free side of another cell, as nearly as their digits can tell."""
    ends, owner = mesh.sides.nodes[mesh.boundary, :2], mesh.sides.element[mesh.boundary]
    lengths = length(mesh.nodes[ends[:, 1]] - mesh.nodes[ends[:, 0]])

    def reach(side: Floats) -> Floats:  # both the node and the side may have moved
        near = np.clip(2 * digit, _HAIRLINE * side, 2 * LARGEST_SHARE * side)
        return np.asarray(np.maximum(near, COINCIDENT * mesh.extent))

    lines = shapely.linestrings(mesh.side_lines(mesh.boundary))
    corners = shapely.points(mesh.nodes[ends[:, 0]])
    node, side = shapely.STRtree(lines).query(corners, "dwithin", reach(lengths))
    # The far end of a very short side is near its neighbour, but is joined to it.
    shortest = np.full(len(mesh.nodes), np.inf)
    np.minimum.at(shortest, ends, lengths[:, None])
    near = reach(np.minimum(shortest[ends[node, 0]], lengths[side]))
    touching = shapely.distance(corners[node], lines[side]) <= near
    apart = (ends[side] != ends[node, :1]).all(axis=1) & (owner[node] != owner[side])
    return np.asarray(ends[node[touching & apart], 0])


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
