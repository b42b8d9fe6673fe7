"""VTK's .vtu and .vtk files.

meshio decodes the arrays. It does not make the cells, since it keeps only the last piece of a file
and skips cell types that it does not know.
"""

import re
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from fem.loads import COINCIDENT
from fem.mesh import components
from meshing.errors import MeshingError, damaged
from meshing.files.meshio_reader import group_array, group_names, guarded
from meshing.files.raw import Array, RawMesh, dimension_of, record_starts
from meshing.files.vtk_cells import cell_blocks


class _Piece(NamedTuple):
    points: Array
    connectivity: Array
    ends: Array
    types: Array
    cell_data: dict[str, Array]


def read_vtk(path: Path) -> RawMesh:
    with guarded("its VTK arrays cannot be decoded"):
        pieces, fields = (_xml if path.suffix.lower() == ".vtu" else _legacy)(path)
        return _combine(pieces, group_names(fields))


def _other_dataset(name: str) -> MeshingError:
    cause = f"VTK datasets of type {name[:40]!r} are not supported"
    return MeshingError(cause, "Save it as an unstructured grid.")


def _xml(path: Path) -> tuple[list[_Piece], dict[str, Array]]:
    from meshio.vtu import _vtu

    try:
        root = ElementTree.parse(path).getroot()
    except ElementTree.ParseError:  # raw appended data is not XML
        root = _vtu._parse_raw_binary(str(path))
    if root.attrib["type"] != "UnstructuredGrid":
        raise _other_dataset(root.attrib["type"])
    decoder = object.__new__(_vtu.VtuReader)
    decoder.compression, decoder.byte_order = root.get("compressor"), root.get("byte_order")
    if decoder.compression == "vtkLZ4DataCompressor":
        raise MeshingError("LZ4 compression is not supported", "Save it with zlib, or none.")
    decoder.header_type = root.get("header_type", "UInt32")
    grid, decoder.appended_data = _vtu.get_grid(root)

    def arrays(parent: ElementTree.Element, tag: str) -> dict[str, Array]:
        found = parent.findall(f"{tag}/DataArray")
        for each in found:
            each.attrib.pop("NumberOfComponents", None)
            each.text = each.text or ""
        numeric = (each for each in found if each.get("type") not in ("String", "Bit"))
        return {each.get("Name", ""): decoder.read_data(each) for each in numeric}

    pieces = []
    for piece in grid.findall("Piece"):
        if count := int(piece.attrib["NumberOfCells"]):
            (points,), cells = arrays(piece, "Points").values(), arrays(piece, "Cells")
            lists = [cells[name].astype(np.int64) for name in ("connectivity", "offsets", "types")]
            points = points.reshape(int(piece.attrib["NumberOfPoints"]), -1)
            types = lists[2].reshape(count)
            pieces.append(_Piece(points, lists[0], lists[1], types, arrays(piece, "CellData")))
    return pieces, arrays(grid, "FieldData")


def _legacy(path: Path) -> tuple[list[_Piece], dict[str, Array]]:
    from meshio.vtk import _vtk_42, _vtk_51

    with tempfile.TemporaryFile() as file:
        file.write(path.read_bytes() + b"\n")  # meshio wants a last newline, which Gmsh omits
        file.seek(0)
        if not (header := re.match(rb"# vtk DataFile Version (\d)", file.readline())):
            raise MeshingError("it is not a VTK file: it does not open with '# vtk DataFile'")
        reader = _vtk_51 if int(header[1]) >= 5 else _vtk_42
        info = reader.Info()
        file.readline()  # the title
        info.is_ascii = file.readline().strip().upper() == b"ASCII"
        for line in filter(bytes.strip, iter(file.readline, b"")):
            info.split = line.decode().split()
            info.section = info.split[0].upper()
            if info.section == "DATASET" and info.split[1].upper() not in reader.vtk_dataset_types:
                raise _other_dataset(info.split[1])
            known = info.section in reader.vtk_sections
            (reader._read_section if known else reader._read_subsection)(file, info)
    _vtk_42._check_mesh(info)  # this also makes the cells of a structured grid
    nodes, ends = info.connectivity.astype(np.int64).ravel(), info.offsets
    if ends is None:  # before version 5, each cell's nodes follow their count
        starts = record_starts(nodes + 1, len(info.types))
        nodes, ends = np.delete(nodes, starts), np.cumsum(nodes[starts])
    piece = _Piece(info.points, nodes, ends.astype(np.int64), info.types, info.cell_data_raw)
    return [piece], info.field_data


def _combine(pieces: list[_Piece], names: dict[tuple[int, int], str]) -> RawMesh:
    if not pieces:
        return RawMesh(np.empty((0, 3)))
    raw = RawMesh(np.vstack([piece.points for piece in pieces]).astype(float))
    counts = [len(piece.points) for piece in pieces]
    joined = _join(raw, np.repeat(np.arange(len(pieces)), counts))
    for piece, own in zip(pieces, np.split(joined, np.cumsum(counts)[:-1]), strict=True):
        if ((piece.connectivity < 0) | (piece.connectivity >= len(own))).any():
            raise damaged("a cell uses a node that is not defined")
        numbers = _group_numbers(raw, piece)
        for kind, nodes, source in cell_blocks(own[piece.connectivity], piece.ends, piece.types):
            if kind == "strip":  # a strip turns a corner by repeating a node
                whole = (nodes != np.roll(nodes, 1, axis=1)).all(axis=1)
                kind, nodes, source = "triangle", nodes[whole], source[whole]
            raw.add_cells(kind, nodes)
            for number in np.unique(numbers[source]).tolist():
                if number >= 0:
                    name = names.get((dimension_of(kind), number), "")
                    raw.add_to_numbered_group(number, name, kind, nodes[numbers[source] == number])
    return raw


def _join(raw: RawMesh, piece: Array) -> Array:
    """The node that stands for each node. Pieces repeat the nodes along their seams.

    Where one piece has two nodes at a place there is a slit, and it is left open.
    """
    nodes = np.arange(len(piece))
    if not piece.any():
        return nodes
    from scipy.spatial import KDTree

    near = COINCIDENT * np.ptp(raw.points, axis=0).max()
    first, second = KDTree(raw.points).query_pairs(near, output_type="ndarray").T
    place = components(first, second, len(nodes))
    slit = np.isin(place, place[first[piece[first] == piece[second]]])
    joined = np.where(slit, nodes, np.unique(place, return_index=True)[1][place])
    raw.merged = nodes[joined != nodes]
    return joined


def _group_numbers(raw: RawMesh, piece: _Piece) -> Array:
    """The group of each cell, or a negative number if it has none."""
    count = len(piece.types)
    name = group_array({key: [data] for key, data in piece.cell_data.items() if data.size == count})
    if name is None:
        return np.full(count, -1)
    numbers = piece.cell_data[name].ravel().astype(np.int64)
    if name == "gmsh:physical":
        return np.where(numbers == 0, -1, np.abs(numbers))
    if name != "CellEntityIds":
        return numbers
    # Gmsh negates the group of a reversed curve or surface, but also writes -1 for no group when
    # it saves everything. Points are never reversed, so a point with -1 shows that it did.
    points, unsure = piece.types == 1, numbers == -1
    saved_all = (unsure & points).any()
    if (unsure & ~points).any() and ((numbers == 1).any() if saved_all else points.any()):
        reading = "in no group" if saved_all else "in group 1"
        raw.warnings.append(
            "cells numbered -1 may be in no group, or reversed in group 1, and were taken to be "
            f"{reading}; a .msh file tells the two apart"
        )
    return np.where(unsure & saved_all, -1, np.abs(numbers))
