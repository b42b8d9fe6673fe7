"""An element that the project does not have, Q9, needs only its definition."""

from dataclasses import replace

import meshio
import numpy as np
import pytest

from fem.arrays import cross
from fem.elements import ELEMENTS, Q8, Element
from fem.quadrature import gauss_square
from meshing.files.reading import read_mesh
from meshing.generate import generate
from meshing.shape import Shape, Sizing
from meshing.structured import grid
from validation.elements import patch_test

Q9 = Element(
    "Q9",
    4,
    np.vstack([Q8.nodes, [0, 0]]),
    (*Q8.terms, (2, 2)),
    gauss_square(3),
    gauss_square(2).points,
)


def write(mesh, path):
    cells = [(element.cell_type, cells) for element, cells in mesh.blocks]
    meshio.Mesh(np.pad(mesh.nodes, ((0, 0), (0, 1))), cells).write(path)
    return path


def test_new_element_passes_the_patch_test():
    assert [check.verdict for check in patch_test([Q9])] == ["pass", "pass"]


def test_new_element_is_meshed_tiled_written_and_read(monkeypatch, tmp_path):
    monkeypatch.setitem(ELEMENTS, "Q9", Q9)
    outline = np.array([[0.0, 0], [2, 0], [2, 1], [0, 1]])
    mesh = generate(Shape(outline), Sizing(0.25, 0.2, np.empty((0, 3))), Q9)
    ((_, cells),) = mesh.blocks

    a, b, c = mesh.nodes[cells[:, Q9.triangles].reshape(-1, 3).T]
    areas = cross(b - a, c - a) / 2
    assert (len(areas), areas.min() > 0, areas.sum()) == (8 * len(cells), True, pytest.approx(2))

    mirrored = replace(mesh, nodes=mesh.nodes * [1, -1])
    file = read_mesh(write(mirrored, tmp_path / "q9.vtu"))
    assert [block.element for block in file.mesh.blocks] == [Q9]
    assert file.repairs == (f"clockwise cells were turned: {len(cells)}",)
    assert file.mesh.areas == pytest.approx(mesh.areas)


def test_variant_of_an_element_does_not_change_how_files_are_read(monkeypatch, tmp_path):
    monkeypatch.setitem(ELEMENTS, "Q8R", replace(Q8, name="Q8R", quadrature=gauss_square(2)))
    file = read_mesh(write(grid([Q8], 2, 2), tmp_path / "q8.vtu"))
    assert [block.element for block in file.mesh.blocks] == [Q8]
