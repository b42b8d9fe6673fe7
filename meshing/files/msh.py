"""Gmsh's .msh files, versions 2 and 4, ASCII and binary."""

import os
import pickle
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from meshing.errors import MeshingError, damaged
from meshing.files.meshio_reader import read_with_meshio
from meshing.files.raw import RawMesh, record_starts

HEADER = re.compile(rb"(?:\xef\xbb\xbf)?\s*(\$MeshFormat\s+(\d)[\d.]* +([01]))")


def read_msh(data: bytes) -> RawMesh:
    # Gmsh runs whatever it does not recognise as a script, and any .opt file beside it too. So it
    # is shown only a copy, in an empty folder, that is known to open with the header.
    if not (header := HEADER.match(data)):
        raise MeshingError(
            "it is not a Gmsh mesh: it does not open with $MeshFormat",
            "Export the mesh itself, as version 4.1 or 2.2.",
        )
    data = data[header.start(1) :]
    if b"$EndElements" not in data:
        raise damaged("$EndElements is missing")
    if header[3] == b"0":
        data = data.replace(b"\r\n", b"\n")
    if header[2] == b"2":
        data = _without_parameters(data, binary=header[3] == b"1")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "mesh.msh"
        copy.write_bytes(data)
        # Version 2 gives each cell its own group, which Gmsh would spread over the cell's entity.
        if header[2] == b"2":
            return read_with_meshio(copy, "gmsh", _physical_names(data))
        return _read_with_gmsh(copy)


def _without_parameters(data: bytes, *, binary: bool) -> bytes:
    """Turn the $ParametricNodes that Mesh.SaveParametric writes into plain $Nodes."""
    found = re.search(rb"(?s)\$ParametricNodes\s+(\d{1,9}) *\n(.*)\$EndParametricNodes", data)
    if not found:
        return data
    if binary:
        # In words of 4 bytes: a tag, x, y and z (7), the entity's dimension and tag, then u and v.
        words = np.frombuffer(found[2], "<i4", len(found[2]) // 4)
        dimension = words[7:]
        lengths = 9 + 2 * np.where((dimension == 1) | (dimension == 2), dimension, 0)
        starts = record_starts(lengths, min(int(found[1]), len(words)))
        rows = words[starts[:, None] + np.arange(7)].tobytes() + b"\n"
    else:
        rows = re.sub(rb"(?m)^( *\S+(?: +\S+){3}).*", rb"\1", found[2])
    nodes = b"$Nodes\n%b\n%b$EndNodes" % (found[1], rows)
    return data[: found.start()] + nodes + data[found.end() :]


def _physical_names(data: bytes) -> dict[tuple[int, int], str]:
    """The names of the physical groups, by (dimension, number)."""
    section = re.search(rb"\$PhysicalNames(.*?)\$EndPhysicalNames", data, re.DOTALL)
    rows = re.findall(rb'(\d) +(\d+) +"(.*)"', section[1] if section else b"")
    return {
        (int(dimension), int(tag)): name.decode(errors="replace") for dimension, tag, name in rows
    }


def _read_with_gmsh(path: Path) -> RawMesh:
    """Run `gmsh_reader` in a child process, and return its mesh or raise its error."""
    answer = path.with_name("answer")
    command = [sys.executable, "-P", "-m", "meshing.files.gmsh_reader", str(path), str(answer)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    subprocess.run(
        command, capture_output=True, stdin=subprocess.DEVNULL, env=environment, check=False
    )
    if not answer.exists():
        raise damaged("Gmsh could not read it")
    found = pickle.loads(answer.read_bytes())
    if isinstance(found, Exception):
        raise found
    assert isinstance(found, RawMesh)
    return found
