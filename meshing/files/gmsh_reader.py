"""Read a .msh file with Gmsh, in a process of its own, since a damaged file can crash Gmsh."""

import pickle
import sys
from pathlib import Path
from typing import Any

from fem.elements import cell_type_name
from meshing.errors import GmshUnavailableError, MeshingError, damaged
from meshing.files.raw import CELL_NODES, RawMesh, indices_of
from meshing.session import gmsh_model


def read(path: str) -> RawMesh:
    with gmsh_model({}) as gmsh:
        try:
            gmsh.merge(path)
        except Exception as error:  # Gmsh raises nothing more specific
            raise damaged(str(error).replace(path, "it")) from None
        model = gmsh.model
        labels, coordinates, _ = model.mesh.getNodes(returnParametricCoord=False)
        raw = RawMesh(coordinates.reshape(-1, 3))
        for dimension, entity in model.getEntities():
            types, _, node_labels = model.mesh.getElements(dimension, entity)
            for code, own in zip(types, node_labels, strict=True):
                kind, width = _cell_type(model, code)
                nodes = indices_of(labels, own).reshape(-1, width)
                raw.add_cells(kind, nodes)
                for number in map(abs, model.getPhysicalGroupsForEntity(dimension, entity)):
                    name = model.getPhysicalName(dimension, number)
                    raw.add_to_numbered_group(int(number), name, kind, nodes)
    raw.groups = dict(raw.groups)
    return raw


def _cell_type(model: Any, code: int) -> tuple[str, int]:
    """meshio's name for a Gmsh element type (Gmsh's own if unsupported), and its node count."""
    title, dimension, _, node_count, _, corners = model.mesh.getElementProperties(code)
    if dimension < 2:
        return ("vertex", "line")[dimension], node_count
    name = cell_type_name(corners, node_count)
    return name if dimension == 2 and name in CELL_NODES else title, node_count


if __name__ == "__main__":
    try:
        answer: object = read(sys.argv[1])
    except (MeshingError, GmshUnavailableError) as failure:
        answer = failure
    Path(sys.argv[2]).write_bytes(pickle.dumps(answer))
