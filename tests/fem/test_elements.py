import numpy as np
import pytest
import skfem
from skfem.models.elasticity import linear_elasticity

from fem.arrays import cross
from fem.assembly import assemble, symmetric
from fem.elements import ELEMENTS, Q8
from fem.loads import Strip
from fem.mesh import Body
from meshing.structured import grid
from validation.elements import loaded_by, patch_test, wave

MESHES = [(name,) for name in ELEMENTS] + [
    (a.name, b.name)
    for a in ELEMENTS.values()
    for b in ELEMENTS.values()
    if a.order == b.order and a.name < b.name
]


@pytest.mark.parametrize("names", MESHES)
def test_patch_of_distorted_cells_carries_a_constant_stress(names):
    checks = patch_test([ELEMENTS[name] for name in names])
    assert [check.verdict for check in checks] == ["pass", "pass"]


def test_cell_types_are_meshios_names():
    names = [ELEMENTS[name].cell_type for name in ("CST", "T6", "Q4", "Q8")]
    assert names == ["triangle", "triangle6", "quad", "quad8"]


@pytest.mark.parametrize("element", ELEMENTS.values(), ids=ELEMENTS)
def test_triangles_tile_the_element_counter_clockwise(element):
    a, b, c = element.nodes[element.triangles.T]
    areas = cross(b - a, c - a) / 2
    assert areas.min() > 0
    assert areas.sum() == pytest.approx(element.quadrature.weights.sum())
    assert set(element.triangles.ravel()) == set(range(len(element.nodes)))
    # Triangles that overlap would run along some edge in the same direction.
    edges = element.triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)
    assert len(np.unique(edges, axis=0)) == len(edges)


def test_recovered_stress_converges_at_third_order_on_the_boundary_too():
    errors = []
    for count in (16, 32):
        mesh = grid([Q8], count, count)
        _, field = loaded_by(mesh, wave)
        errors.append(
            np.abs(field.stress - wave(mesh.nodes))[mesh.sides.nodes[mesh.boundary]].mean()
        )
    assert np.log2(errors[0] / errors[1]) > 2.7


def test_q8_stiffness_has_the_spectrum_of_scikit_fems():
    mesh = grid([Q8], 3, 2, jitter=0.25)
    vertices, cells = np.unique(mesh.blocks[0].cells[:, :4], return_inverse=True)
    theirs = skfem.MeshQuad(mesh.nodes[vertices].T, cells.reshape(-1, 4).T)
    basis = skfem.Basis(theirs, skfem.ElementVector(skfem.ElementQuadS2()), intorder=5)
    expected = linear_elasticity(200 * 0.25 / (1 - 0.25**2), 200 / 2.5).assemble(basis) * 3
    ours = symmetric(assemble(Body.uniform(mesh, 3, 200, 0.25)))
    spectra = [np.linalg.eigvalsh(matrix.toarray()) for matrix in (ours, expected)]
    assert spectra[0] == pytest.approx(spectra[1], abs=1e-9)


def test_quadratic_side_shares_its_load_one_four_one():
    mesh = grid([Q8], 1, 1)
    strip = Strip.along(mesh, np.array([0.0, 0.0]), np.array([0.0, 1.0]))
    assert strip.nodal_forces(np.array([6.0, 0.0]))[strip.nodes, 0] == pytest.approx([1, 4, 1])


def test_load_on_part_of_a_side_keeps_its_force_and_moment():
    mesh = grid([Q8], 2, 2)
    forces = Strip.along(mesh, np.array([0, 0.2]), np.array([0, 0.6])).nodal_forces(
        np.array([1.0, 0])
    )
    assert forces[:, 0].sum() == pytest.approx(0.4)
    assert forces[:, 0] @ mesh.nodes[:, 1] == pytest.approx(0.4 * 0.4)
