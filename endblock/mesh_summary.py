"""What a mesh file holds."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from anchorage.inputs.errors import InputError, Problem
from endblock.output.text import label
from meshing.errors import MeshingError
from meshing.files.reading import read_mesh


def describe_mesh(path: Path) -> dict[str, Any]:
    try:
        file = read_mesh(path)
    except MeshingError as error:
        raise InputError([Problem((), str(error), error.mend)], path) from None
    mesh = file.mesh
    return {
        "cells": {element.name: len(cells) for element, cells in mesh.blocks},
        "nodes": len(mesh.nodes),
        "area": float(mesh.areas.sum()),
        "bounds": [mesh.nodes.min(axis=0).tolist(), mesh.nodes.max(axis=0).tolist()],
        "groups": list(file.group_names),
        "repairs": list(file.repairs),
        "warnings": list(file.warnings),
    }


def mesh_lines(found: dict[str, Any]) -> Iterator[str]:
    (left, bottom), (right, top) = found["bounds"]
    cells = ", ".join(f"{count:,} {name}" for name, count in found["cells"].items())
    yield f"Cells    {cells}, on {found['nodes']:,} nodes"
    yield f"Extent   x from {left:g} to {right:g}, y from {bottom:g} to {top:g}"
    yield f"Area     {found['area']:.10g}"
    yield f"Groups   {', '.join(map(label, found['groups'])) or 'none'}"
    yield from (f"Repair   {repair}" for repair in found["repairs"])
    yield from (f"Warning  {warning}" for warning in found["warnings"])
