from functools import partial

import numpy as np
import pytest

import classical
from classical.resultants import bursting_curve, skin_tension
from classical.strip import strip_field
from tests.anchorage.measures.test_tensions import SERIES

UNEVEN = [(1, 0.1, 0.45), (2, 0.3, -0.1), (0.5, 0.02, -0.4)]


@pytest.mark.parametrize(("sides", "ratio"), SERIES)
def test_against_the_series(sides, ratio):
    row = partial(classical.bleich_dischinger, plates=[(1, ratio)], spacing=1)
    curve = bursting_curve(strip_field([(1, ratio)], 1) if sides == "free" else row, 0, 2, ratio)
    assert (curve.force, curve.peak_stress) == pytest.approx(SERIES[sides, ratio][:2], abs=1e-4)
    assert (curve.x_peak, curve.x_zero, curve.x_centroid) == pytest.approx(
        SERIES[sides, ratio][2:], abs=1e-3
    )


def test_exact_strip_against_ngsolve_for_an_eccentric_plate():
    """NGSolve at order 6, in kN and mm."""
    field = strip_field([(1500, 150, -300)], 1000)
    curve = bursting_curve(field, -300, 2000, 150)
    assert (curve.force, curve.peak_stress / 0.3) == pytest.approx((230.54, 3.1388), rel=2e-4)
    force, peak = skin_tension(lambda x, y: field(x, y).f_y, -210, 500, 2000)
    assert (force, peak / 0.3) == pytest.approx((87.508, 7.5358), rel=1e-3)
    force, _ = skin_tension(lambda s, x: field(x, 500 - s).f_x, 0, 2000, 1000)
    assert force == pytest.approx(133.47, rel=1e-3)


def test_exact_strip_against_ngsolve_for_three_anchors():
    plates = [(1800, 200, -520), (1800, 200, -220), (900, 150, 480)]
    field = strip_field(plates, 1500)
    forces = [bursting_curve(field, y, 3000, width).force for _, width, y in plates]
    assert forces == pytest.approx([235.58, 221.53, 148.2], rel=2e-4)
    force, _ = skin_tension(lambda x, y: field(x, y).f_y, -100, 390, 3000)
    assert force == pytest.approx(166.23, rel=1e-3)


def test_exact_strip_meets_its_boundary_conditions():
    sides = classical.exact_strip(np.geomspace(1e-7, 5, 900)[:, None], [-0.5, 0.5], UNEVEN, 1)
    assert np.abs([sides.f_y, sides.f_xy]).max() < 1e-4 * 3.5
    face = classical.exact_strip(0, [-0.499, -0.4, -0.3, -0.1, 0.2, 0.499], UNEVEN, 1)
    assert face.f_x == pytest.approx([0, -25, 0, -2 / 0.3, 0, -10], abs=1e-4)
    assert face.f_xy == pytest.approx(0, abs=1e-4)


FIELDS = {
    "exact_strip": partial(classical.exact_strip, plates=UNEVEN, depth=1),
    "bleich_dischinger": partial(classical.bleich_dischinger, plates=UNEVEN, spacing=1),
    "som_ghosh": partial(classical.som_ghosh, plates=UNEVEN, depth=1, terms=5),
    "line_load": partial(classical.line_load, force=1),
    "spread_load": partial(classical.spread_load, force=1, plate_width=0.3),
    "wedge_load": partial(classical.wedge_load, axial=1, transverse=2, half_angle=70),
    "corner_load": partial(classical.corner_load, force=1),
}


@pytest.mark.parametrize("field", FIELDS.values(), ids=FIELDS)
def test_field_is_in_equilibrium_and_compatible(field):
    x, y = np.random.default_rng(3).uniform([0.25, 0.05], [0.9, 0.45], (20, 2)).T
    h = 1e-3
    here, east, west, north, south = (
        np.array(field(x + h * i, y + h * j)) for i, j in ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1))
    )
    d_dx, d_dy = (east - west) / (2 * h), (north - south) / (2 * h)
    scale = np.abs([d_dx, d_dy]).max()
    assert np.abs([d_dx[0] + d_dy[2], d_dx[2] + d_dy[1]]).max() < 1e-3 * scale
    assert (
        np.abs((east + west + north + south - 4 * here)[:2].sum(axis=0) / h**2).max() < 1e-2 * scale
    )


def test_row_has_the_mean_stress_as_tension_between_its_loads():
    assert classical.bleich_dischinger(0, 3, [(12, 1)], 6, 2).f_y == pytest.approx(1)


def test_som_ghosh_against_patels_tables():
    x, half = [0, 0.25, 0.5, 0.75, 1], (0.1, 0.1, 1 / 6)
    # Table 2 prints 0.0639 at the quarter point, a slip; these are eq. 17 worked in full.
    single = classical.som_ghosh(x, 0, [(0.2, 0.2)], 1).f_y
    assert single == pytest.approx([-0.677, 0.0721, 0.0369, 0.0125, 0.0176], abs=5e-4)
    pair = classical.som_ghosh(x, 1 / 6, [half, (0.1, 0.1, -1 / 6)], 1).f_y
    assert pair == pytest.approx([-0.1895, 0.02074, 0.0100, 0.00308, 0.00246], abs=0.005)  # Table 3
    eccentric = classical.som_ghosh(x, 1 / 6, [half], 1).f_y
    assert eccentric == pytest.approx([-0.3786, 0.04316, 0.02455, 0.0103, -0.0212], abs=0.005)  # 4


def test_som_ghosh_with_many_terms_meets_both_ends():
    f_x = classical.som_ghosh([0, 0, 1], [0.2, -0.2, 0.3], [(1, 0.2, 0.2)], 1, terms=5000).f_x
    assert f_x == pytest.approx([-5, 0, -1 - 12 * 0.2 * 0.3], abs=0.01)


def test_radial_fields_against_the_missouri_report():
    assert classical.line_load(2, 0, 3, 4).f_x == pytest.approx(-2 * 3 / (np.pi * 4 * 2))  # eq. 1
    spread = classical.spread_load([0, 1, 2, 3], 0, 1, 2)  # the table under "Distributed load"
    assert -spread.f_x == pytest.approx([0.5, 0.41, 0.28, 0.20], abs=0.0051)
    assert -spread.f_y == pytest.approx([0.5, 0.09, 0.02, 0.01], abs=0.0051)
    corner = classical.corner_load([1, 0], [0, 1], 1)  # eq. 12
    assert (corner.f_x[0], corner.f_y[1]) == pytest.approx((-2.14, 1.36), abs=0.005)
    y = np.linspace(2, 10, 801)
    edge = classical.near_corner_load(0, y, 1, 1).f_y  # eq. 14
    assert edge.max() == pytest.approx(0.17, abs=0.01)
    assert y[edge.argmax()] == pytest.approx(3.85, rel=0.005)  # slide-rule constants
