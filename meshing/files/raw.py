"""A mesh as a file holds it, before any check or repair."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fem.elements import ELEMENTS
from meshing.errors import MeshingError, damaged, three_dimensional

Array: TypeAlias = NDArray[Any]
Version: TypeAlias = tuple[int, ...]
MAX_MESH_BYTES = 1 << 30
# Node counts of the cell types that can be read. A 9-node quadrilateral can be reduced to Q8.
CELL_NODES = {element.cell_type: len(element.nodes) for element in ELEMENTS.values()} | {"quad9": 9}
_SOLIDS = ("tetra", "hexa", "wedge", "prism", "pyramid", "polyhedron")
_DIMENSIONS = ("point", "curve", "surface")


@dataclass
class RawGroup:
    """The members of a named group, as rows of node indices: points, line ends, cell corners."""

    points: list[Array] = field(default_factory=list)
    lines: list[Array] = field(default_factory=list)
    cells: list[Array] = field(default_factory=list)
    node_sets: list[Array] = field(default_factory=list)  # may stand for points or for edges


@dataclass
class RawMesh:
    """The nodes, cells and groups of a file. A cell's `kind` is meshio's name for its type."""

    points: Array
    cells: list[Array] = field(default_factory=list)
    groups: dict[str, RawGroup] = field(default_factory=lambda: defaultdict(RawGroup))
    listed: dict[str, None] = field(default_factory=dict)  # the groups' names, without aliases
    refused: dict[str, tuple[str, str]] = field(default_factory=dict)  # a name's fault and remedy
    included: dict[Path, Version] = field(default_factory=dict)  # the other files that were read
    warnings: list[str] = field(default_factory=list)
    merged: Array = field(default_factory=lambda: np.empty(0, int))  # nodes that others replaced

    def add_cells(self, kind: str, nodes: Array) -> None:
        """Keep plane cells; points and lines matter only as members of groups."""
        if kind.lower().startswith(_SOLIDS):
            raise three_dimensional(f"it has {kind} cells")
        if kind in CELL_NODES:
            self.cells += [nodes] if len(nodes) else []
        elif dimension_of(kind) == 2:
            raise MeshingError(f"cells of type {kind} are not supported", "Mesh at order 1 or 2.")

    def add_to_group(self, name: str, kind: str, nodes: Array, *, listed: bool = True) -> None:
        group, dimension = self.groups[name], dimension_of(kind)
        width = (1, 2, 3 if kind.startswith("triangle") else 4)[dimension]
        (group.points, group.lines, group.cells)[dimension].append(nodes[:, :width])
        if listed:
            self.listed[name] = None

    def add_to_numbered_group(self, number: int, name: str, kind: str, nodes: Array) -> None:
        """Add cells to a group that answers to its name, its number, and a name such as `curve 3`.

        The last form is needed because a curve and a surface may have the same number.
        """
        self.add_to_group(name or str(number), kind, nodes)
        aliases = {str(number), f"{_DIMENSIONS[dimension_of(kind)]} {number}"} - {
            name or str(number)
        }
        for alias in aliases:
            self.add_to_group(alias, kind, nodes, listed=False)


def version_of(path: Path) -> Version:
    """A file's times and size, which change when it does; empty if it is gone."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size


def dimension_of(kind: str) -> int:
    """0 for a point, 1 for a line, and 2 for any other cell type."""
    return 0 if kind == "vertex" else 1 if kind.startswith("line") else 2


def record_starts(lengths: Array, count: int) -> Array:
    """Where each of `count` records starts, if one that starts at i is `lengths[i]` long."""
    end = len(lengths)
    jump = np.append(np.minimum(np.arange(end) + np.maximum(lengths, 1), end), end)
    starts = np.zeros(1, dtype=np.int64)
    while len(starts) < count:  # each pass doubles both the records found and the jump
        starts, jump = np.append(starts, jump[starts]), jump[jump]
    if (starts[:count] == end).any():
        raise damaged("a list is shorter than its count")
    return starts[:count]


def indices_of(labels: Array, wanted: Array, what: str = "node") -> Array:
    """The index in `labels` of each `wanted` label. Labels may be unsorted and have gaps."""
    order = np.argsort(labels, kind="stable")
    places = np.searchsorted(labels, wanted, sorter=order)
    known = places < len(labels)
    known[known] = labels[order[places[known]]] == wanted[known]
    if not known.all():
        raise damaged(f"{what} {wanted[~known][0]} is used but not defined")
    return order[places]
