"""Read VTU files, and any other format that meshio reads."""

import io
import warnings
from collections.abc import Mapping
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import numpy as np

from meshing.errors import MeshingError, damaged, three_dimensional
from meshing.files.raw import RawMesh, dimension_of

_GROUP_ARRAYS = ("gmsh:physical", "CellEntityIds", "medit:ref", "nastran:ref", "cell_tags")


def read_with_meshio(
    path: Path, file_format: str | None = None, names: Mapping[tuple[int, int], str] | None = None
) -> RawMesh:
    """Read cells and groups. `names` maps (dimension, number) to the name of a numbered group."""
    mesh = _load(path, file_format)
    if names is None:
        pairs = ((name, np.ravel(value)) for name, value in mesh.field_data.items())
        names = {
            (int(v[1]), int(v[0])): name for name, v in pairs if len(v) == 2 and v.dtype.kind == "i"
        }
    raw = RawMesh(np.asarray(mesh.points, dtype=float))
    numbers = _group_numbers(mesh)
    for index, block in enumerate(mesh.cells):
        raw.add_cells(block.type, block.data)
        for number in np.unique(numbers[index]).tolist() if numbers else ():
            if number > 0 or (number == 0 and "gmsh:physical" not in mesh.cell_data):
                name = names.get((dimension_of(block.type), number), "")
                members = block.data[np.ravel(numbers[index]) == number]
                raw.add_to_numbered_group(number, name, block.type, members)
        for name, parts in mesh.cell_sets.items():
            if not name.startswith("gmsh:") and parts[index] is not None and len(parts[index]):
                raw.add_to_group(name, block.type, block.data[parts[index]])
    for name, nodes in mesh.point_sets.items():
        raw.groups[name].node_sets.append(np.asarray(nodes))
        raw.listed[name] = None
    return raw


def _load(path: Path, file_format: str | None) -> Any:
    import meshio

    if file_format is None and path.suffix.lower() not in meshio.extension_to_filetypes:
        cause = f"'{path.suffix}' is not a mesh format"
        raise MeshingError(cause, "Use .msh, .inp, .vtu, or another format that meshio reads.")
    if path.suffix.lower() in (".node", ".ele"):
        raise three_dimensional("it is a TetGen file")
    # On a bad file meshio prints, and exits, or raises nearly anything.
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return meshio.read(path, file_format)
        except ImportError as error:
            raise MeshingError(
                f"this format needs {error.name}", f"Run: pip install {error.name}"
            ) from None
        except (Exception, SystemExit):
            raise damaged("meshio could not read it") from None


def _group_numbers(mesh: Any) -> list[Any]:
    """The group number of each cell, as an array for each block; empty if the file has none.

    They come from cell data with a known name, or else from the only cell data of integers.
    """
    whole = {
        name: parts
        for name, parts in mesh.cell_data.items()
        if name != "gmsh:geometrical"
        and all(np.asarray(p).dtype.kind in "iu" and np.size(p) == len(p) for p in parts)
    }
    chosen = [name for name in _GROUP_ARRAYS if name in whole] or list(whole) * (len(whole) == 1)
    return list(whole[chosen[0]]) if chosen else []
