import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import endblock
from tests.blocks import block
from tests.peer import Peer

# Force / P, peak / p, and x_peak, x_zero, x_centroid over d, from the series solutions; NGSolve at
# order 6 confirms them to 1e-4.
SERIES = {
    ("free", 0.05): (0.26908, 0.42842, 0.18266, 0.05948, 0.45623),
    ("free", 0.3): (0.17187, 0.30521, 0.38384, 0.17312, 0.56054),
    ("free", 0.9): (0.02362, 0.04642, 0.46576, 0.24887, 0.61333),
    ("periodic", 0.1): (0.21166, 0.55970, 0.16284, 0.07330, 0.35503),
}


@pytest.mark.parametrize(("sides", "ratio"), SERIES)
def test_concentric_plate_against_the_series(sides, ratio):
    result = endblock.run(block((1, ratio), sides=sides))
    (found,), (force, peak, x_peak, x_zero, x_centroid) = result.bursting, SERIES[sides, ratio]
    assert found.force == pytest.approx(force, rel=0.002)
    assert found.peak_stress == pytest.approx(peak, rel=0.005)
    assert found.x_peak == pytest.approx(x_peak, rel=0.03)
    assert (found.x_zero, found.x_centroid) == pytest.approx((x_zero, x_centroid), rel=0.005)
    assert result.equilibrium < 1e-8


@pytest.mark.parametrize("ratio", [0.05, 0.3, 0.9])
def test_cst_default_mesh_is_within_one_percent(ratio):
    result = endblock.run(block((1, ratio), mesh={"element": "CST"}))
    assert result.mesh.element == "CST"
    assert result.bursting[0].force == pytest.approx(SERIES["free", ratio][0], rel=0.01)


def test_face_between_the_loads_of_an_endless_row_carries_the_mean_stress():
    result = endblock.run(block((1, 0.02), sides="periodic"))
    assert [s.peak_stress for s in result.spalling] == pytest.approx([1, 1], rel=0.02)


@pytest.mark.parametrize(
    ("anchors", "length"),
    [([(1, 0.2, 0.4)], 1.5), ([(2, 0.15, -0.3), (1, 0.1, 0.2, -10)], 1), ([(1, 0.3, 0.05)], 0.4)],
    ids=["flush with a corner", "uneven and inclined", "short"],
)
def test_against_scikit_fem(anchors, length):
    case = block(*anchors, geometry={"length": length}, far_end="fixed")
    result, peer = endblock.run(case), Peer(case)
    for anchor, found in zip(case["anchors"], result.bursting, strict=True):
        force, peak = peer.bursting(anchor)
        assert found.force == pytest.approx(force, rel=0.002)
        assert found.peak_stress == pytest.approx(peak, rel=0.005)
    largest = max(result.spalling, key=lambda entry: entry.force)
    assert largest.force == pytest.approx(peer.spalling(largest.y), rel=0.01)
    assert result.equilibrium < 1e-8


def test_far_from_the_face_the_stress_is_that_of_beam_theory():
    result = endblock.run(block((3, 0.1, -0.3, 10)))
    along, across = 3 * np.cos(np.radians(10)), 3 * np.sin(np.radians(10))
    x, y = np.array([2.5, 3.9, 50]), np.array([0.4, -0.2, 0.3])
    f_x, f_y, f_xy = result.stress(x, y)
    assert f_x == pytest.approx(-along + 12 * y * (0.3 * along - across * x), rel=0.005)
    assert f_xy == pytest.approx(-1.5 * across * (1 - 4 * y**2), abs=0.01)
    assert f_y == pytest.approx(0, abs=0.01)
    assert result.reactions == ()


def test_edge_tension_of_an_eccentric_anchor_is_at_least_that_of_beam_theory():
    top = endblock.run(block((1, 0.1, -1 / 3))).edge_tension["top"]
    assert top.force == pytest.approx(1 / 8, rel=0.02)  # P (3 g - 1)^2 / (12 g), g = 2 e / d
    assert top.force > 1 / 8 * 0.999


def test_no_tension_gives_zero_and_no_position():
    result = endblock.run(block((1, 1)))
    assert (result.bursting[0].force, result.bursting[0].x_peak) == (0, None)
    assert (result.edge_tension["top"].force, result.edge_tension["top"].x) == (0, None)
    assert result.spalling == ()


def test_stretches_run_from_bottom_to_top_and_bursting_keeps_the_files_order():
    result = endblock.run(block((1, 0.2, 0.4), (1, 0.2, -0.2), (1, 0.2, 0)))
    assert [entry.anchor for entry in result.bursting] == ["A1", "A2", "A3"]
    assert [entry.between for entry in result.spalling] == [(None, "A2"), ("A3", "A1")]


def test_probe_in_uniform_compression():
    probe = {"x": 0.5, "y": 0.25, "gauge": {"length": 0.2, "angle": 45}}
    result = endblock.run(block((1e7, 1), geometry={"length": 2}, far_end="roller", probes=[probe]))
    (p,), (reaction,) = result.probes, result.reactions
    assert (p.f_x, p.f_1, p.f_2, abs(p.angle)) == pytest.approx((-1e7, 0, -1e7, 90), abs=0.1)
    assert (p.e_x, p.e_y, p.strain) == pytest.approx((-0.01, 0.002, -0.004))
    assert (p.u_x, p.u_y) == pytest.approx((0.015, 0.0005))
    assert reaction.force == pytest.approx((-1e7, 0))


@settings(max_examples=4)
@given(st.floats(0.05, 0.3), st.floats(-0.3, 0.3), st.floats(-15, 15))
def test_mirror_image_has_mirrored_results(width, y, angle):
    one, other = (endblock.run(block((1, width, s * y, s * angle))) for s in (1, -1))
    assert one.bursting[0].force == pytest.approx(other.bursting[0].force, rel=0.002)
    assert one.spalling[0].force == pytest.approx(other.spalling[1].force, rel=0.01, abs=2e-4)
    assert one.equilibrium < 1e-8


def test_stresses_superpose():
    x, y = np.random.default_rng(2).uniform([0.05, -0.5], [2, 0.5], (200, 2)).T
    first, second = (1, 0.2, -0.2, 5), (2, 0.1, 0.3)
    both, one, other = (
        np.array(endblock.run(block(*a)).stress(x, y)) for a in ([first, second], [first], [second])
    )
    assert both == pytest.approx(one + other, abs=0.005 * 3)
