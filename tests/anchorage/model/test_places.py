"""Places as people type them, and as they fall on a mesh of their own."""

import meshio
import numpy as np
import pytest

import endblock
from fem.constraints import Constraints
from fem.elements import Q4, Q8
from fem.loads import Strip
from fem.mesh import Body
from meshing.structured import grid
from validation.common import solve


def case(**keys):
    return {
        "units": {"length": "mm", "force": "N", "stress": "MPa"},
        "material": {"E": 30000},
        **keys,
    }


@pytest.fixture
def on_grid(tmp_path):
    def make(mesh, **keys):
        (element, cells), path = mesh.blocks[0], tmp_path / "m.vtu"
        meshio.Mesh(np.pad(mesh.nodes, ((0, 0), (0, 1))), [(element.cell_type, cells)]).write(path)
        return endblock.run(case(geometry={"thickness": 10}, mesh={"file": str(path)}, **keys))

    return make


def test_clamp_between_nodes_is_that_of_a_mesh_with_nodes_at_its_ends(on_grid):
    held = {
        "supports": [{"at": [[30, 0], [170, 0]], "fix": ["x", "y"]}, {"at": [1000, 0], "fix": "y"}],
        "loads": [{"at": [500, 200], "force": [0, -1000]}],
    }
    mesh = grid([Q4], 10, 2, (1000, 200))
    result = on_grid(mesh, **held)
    for old, new in ((100, 30), (200, 170)):
        mesh.nodes[np.isclose(mesh.nodes, [old, 0]).all(axis=1), 0] = new
    fitting = on_grid(mesh, **held)
    assert (result.reactions[0].x, result.reactions[0].moment) == pytest.approx(
        (100, fitting.reactions[0].moment)
    )
    # A separate solver gives 298 on a fine grid. Two linear cells in the depth are too stiff.
    assert result.reactions[1].force[1] < 298
    assert [any("slid" in w for w in each.warnings) for each in (result, fitting)] == [True, False]


def test_support_that_no_node_can_reach_says_what_it_holds(on_grid):
    supports = [{"at": [[0, 30], [0, 170]], "fix": ["x", "y"]}]
    result = on_grid(
        grid([Q4], 5, 1, (1000, 200)), supports=supports, loads=[{"at": [1000, 0], "force": [0, 1]}]
    )
    assert any(
        "S1 ends inside" in each and "(0, 0) to (0, 200)" in each for each in result.warnings
    )


@pytest.mark.parametrize(("plate", "effect"), [("uniform", "force is right"), ("rigid", "slid")])
def test_plate_between_nodes_keeps_its_force_and_is_named(on_grid, plate, effect):
    anchors = [{"force": 1000, "width": 240, "y": 200, "plate": plate}]
    result = on_grid(grid([Q4], 10, 4, (1000, 400)), anchors=anchors, far_end="fixed")
    assert result.reactions[0].force[0] == pytest.approx(-1000)
    assert any(effect in each for each in result.warnings)


def test_uniform_field_on_a_coarse_mesh_is_not_singular(on_grid):
    result = on_grid(
        grid([Q8], 2, 1, (400, 100)),
        supports=[{"at": [[0, 0], [0, 100]], "fix": "x"}, {"at": [0, 0], "fix": "y"}],
        loads=[{"at": [[400, 0], [400, 100]], "force": [1e4, 0]}],
        probes=[{"x": 100, "y": 50}, {"x": 0, "y": 0}],
    )
    assert [(p.f_x, p.singular) for p in result.probes] == [(pytest.approx(10), False)] * 2
    assert result.warnings == ()


def test_corner_of_a_coarse_quadratic_mesh():
    """A thick ring under pressure, against Lamé. The bore's corner is in a single element."""
    mesh = grid([Q8], 4, 6, (1, np.pi / 2))
    radius, angle = mesh.nodes.T
    mesh.nodes[:] = (100 + 100 * radius)[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])

    radii = np.hypot(*mesh.nodes[mesh.sides.nodes[mesh.boundary]].T).T
    bore = Strip.of_sides(mesh, mesh.boundary[np.isclose(radii, 100).all(axis=1)])
    held = Constraints(np.flatnonzero(np.abs(mesh.nodes.ravel()) < 1e-9))
    _, field = solve(Body.uniform(mesh, 1, 1e3, 0.3), held, bore.nodal_forces(-bore.normals))
    # The element's error is of order (h / r)^2 = 6%.
    assert field.stress_at(np.array([[100.0, 0]]))[0] == pytest.approx(
        [-1, 5 / 3, 0], abs=0.06 * 5 / 3
    )


@pytest.mark.parametrize("digits", [2, 0])
def test_places_typed_on_a_sloping_edge(digits):
    ends = np.round([[100, 1100 / 3], [200, 1000 / 3]], digits)
    result = endblock.run(
        case(
            geometry={"thickness": 10, "outline": [[0, 0], [900, 0], [900, 100], [0, 400]]},
            loads=[{"at": ends, "pressure": 2}],
            probes=[{"x": 500, "y": 233.34, "gauge": {"length": 30, "angle": -18.435}}],
            far_end="fixed",
            mesh={"size": 100},
        )
    )
    assert result.reactions[0].force == pytest.approx(
        [2000 / 3, 2000], rel=0.3 * 10.0 ** (-digits - 2)
    )
    assert np.isfinite(result.probes[0].strain)


def test_outline_closed_to_round_off():
    outline = [[0, -500], [3000, -500], [3000, 500], [0, 500], [1e-13, -499.9999999999999]]
    result = endblock.run(
        case(
            geometry={"thickness": 300, "outline": outline}, anchors=[{"force": 1e6, "width": 200}]
        )
    )
    assert result.bursting[0].force == pytest.approx(203_440, rel=0.002)  # the exact series


@pytest.mark.parametrize("far_end", ["fixed", "beam"])
def test_slender_member_keeps_its_equilibrium(far_end):
    result = endblock.run(
        case(
            geometry={"thickness": 10, "depth": 10, "length": 9000},
            loads=[{"at": [[0, -5], [0, 5]], "force": [0, -1]}],
            probes=[{"x": 0, "y": 0}, {"x": 4500, "y": 5}],
            far_end=far_end,
            mesh={"size": 5},
        )
    )
    assert result.probes[0].u_y == pytest.approx(-9720, rel=1e-4)  # P L^3 / 3 E I
    assert result.probes[1].f_x == pytest.approx(27, rel=0.005)  # a probe's stated accuracy
    assert result.equilibrium < 1e-7
