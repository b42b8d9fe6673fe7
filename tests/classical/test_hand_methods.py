import numpy as np
import pytest
from scipy.integrate import simpson

import classical as c

WORKED = {
    "FDOT 1, AASHTO form": (c.morsch(891, 12.85, 78), 186),
    "FDOT 1, AASHTO": (c.aashto(891, 12.85, 78), 186),
    "FDOT 1, vertical": (c.leonhardt(891, 12.85, 78), 223.26),
    "FDOT 1, horizontal": (c.leonhardt(891, 12.85, 30), 152.8),
    "FDOT 1, spalling": (c.aashto_spalling(891), 17.82),
    "FDOT 2": (c.leonhardt(891, 12.85, c.symmetric_prism(13, 78)), 201),
    "FDOT, deep beam with a central plate": (c.deep_beam(0, [(1, 0.2)], 1), 0.25 * 0.8),
    "FDOT, deep beam with corner plates": (
        c.deep_beam(0, [(0.5, 0.1, 0.45), (0.5, 0.1, -0.45)], 1),
        -0.25 * 0.8,
    ),
    "notes, Guyon's formula": (c.guyon_formula(100, 50, 200), 16.575),
    "notes, Guyon's table": (c.guyon_table(100e3, 50, 200, 100), (1.725, 66, 30)),
    "notes, Zielinski and Rowe": (c.zielinski_rowe(832.8, 123, 300), 263),
    "notes, their peak": (c.zielinski_rowe_peak(832.8e3, 123, 300, 300), 5.94),
    "notes, IS 1343": (c.is1343(832.8, 123, 300), 164.06),
    "notes, Magnel's moment": (c.section_forces(0, [(100e3, 50)], 200).moment, 1875e3),
    "notes, Magnel's peak": (c.magnel(100, 0, [(100e3, 50)], 200, 100).f_y, 2.344),
    "notes, Magnel at the plate's edge": (
        c.magnel(100, 25, [(100e3, 50)], 200, 100),
        (-5, 1.758, -2.344),
    ),
    "Patel, Table 10": (
        c.magnel([0, 4, 10, 16], 0, [(120e3, 4)], 20, 10).f_y,
        [-1200, -153.6, 300, 105.6],
    ),
    "Missouri, edge tension between anchors": (c.dischinger_spalling(60, 30, 4), (6, 0.5)),
    "Eurocode 2023": (c.eurocode2_2023(1000, 0.1, 1), 225),
    "Eurocode 2023, cm2": (c.steel_area(c.eurocode2_2023(1e6, 100, 1000), 435) / 100, 5.17),
    "IS 1343, mm2": (c.steel_area(c.is1343(1055e3, 300, 600), 0.87 * 250), 824.6),
    "BS 8110, Table 4.7": (
        [c.bs8110(1, tenths, 10) for tenths in range(2, 9)],
        [0.23, 0.23, 0.20, 0.17, 0.14, 0.11, 0.11],
    ),
    "Missouri, eq. 18": (c.guyon_two_loads(20000, 48, 4), 1.25 * 40000 / 192),
}


@pytest.mark.parametrize(("found", "printed"), WORKED.values(), ids=WORKED)
def test_worked_example(found, printed):
    assert np.array(found) == pytest.approx(np.array(printed), rel=1.5e-3)  # three figures


def test_magnels_principal_stress_in_the_notes():
    f_1, _, angle = c.magnel(100, 25, [(100e3, 50)], 200, 100).principal()
    assert (f_1, 90 + angle) == pytest.approx((2.475, 17.5), rel=0.01)  # from rounded stresses


def test_magnels_shear_follows_patels_table_6():
    shear = c.magnel([0.1, 0.2, 0.4, 0.5], 0.25, [(1, 0.2)], 1).f_xy
    assert shear / -0.25 == pytest.approx([1.458, 2.048, 1.728, 1.25])


def test_magnels_stresses_balance_inclined_plates():
    plates, x, y = [(2, 0.2, -0.2, 15), (1, 0.1, 0.3, -5)], np.linspace(0, 1, 41), 0.05
    assert np.array(c.section_forces([-0.5, 0.5], plates, 1)) == pytest.approx(0, abs=1e-12)
    stress, (moment, normal, shear) = c.magnel(x, y, plates, 1), c.section_forces(y, plates, 1)
    found = simpson([stress.f_y * (x - 0.5), stress.f_y, stress.f_xy], x=x)
    assert found == pytest.approx([moment, normal, shear], rel=1e-4)


def test_code_rules_reduce_to_known_results():
    assert c.eurocode2(1, 0.2, 1) == c.jtg3362(1, 0.2, 1) == c.morsch(1, 0.2, 1)
    assert c.eurocode2(1, 0.2, 1, length=0.5) == pytest.approx(0.25 * (1 - 0.7 * 0.4))
    assert c.aashto(1, 0.2, 1, -30) == pytest.approx(0.2 + 0.25)
    assert c.aashto_position(1, 0.1, 30) == pytest.approx(0.4 + 0.25)
    assert c.jtg3362(1, 0.1, 1, 0.25) == pytest.approx(0.25 * 2.25 * 0.4)
    assert c.jtg3362_splitting(1, 0.75, 1) == pytest.approx(0.225)
    assert c.jtg3362_edge_tension(1, 0.5, 1) == pytest.approx(1 / 3)  # beam theory's triangle
    assert c.guyon_spalling(1, 0.25, 1) == pytest.approx(0.065)


def test_partitioning_halves_the_force_of_two_plates_at_the_quarter_points():
    """Patel, Guyon's case 2."""
    prisms = c.partition([(0.5, 0.1, 0.25), (0.5, 0.1, -0.25)], 1)
    assert [prism.depth for prism in prisms] == pytest.approx([0.5, 0.5])
    assert c.partition([(0.5, 0.1, 0.4), (0.5, 0.1, -0.4)], 1) is None


def test_successive_resultants():
    plates = [(1, 0.04, y) for y in (-0.4, -0.3, 0.1, 0.2)]
    prisms = {p.plates: (p.load.y, p.depth) for p in c.successive_resultants(plates, 1)}
    assert len(prisms) == 7
    assert prisms[0, 1, 2, 3] == pytest.approx((-0.1, 0.8))
    assert prisms[0, 1] == pytest.approx((-0.35, 0.3))
    assert prisms[(3,)] == pytest.approx((0.2, 0.1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: c.morsch(1, 2, 1), "does not fit"),
        (lambda: c.leonhardt(1, 0.1, 0), "depth must be positive"),
        (lambda: c.is1343(float("nan"), 0.1, 1), "finite"),
        (lambda: c.guyon_formula(1, -0.1, 1), "must not be negative"),
        (lambda: c.guyon_table(1, 0.9, 1), "table ends"),
        (lambda: c.exact_strip(1, 0.6, [(1, 0.2)], 1), "outside the body"),
        (lambda: c.exact_strip(1, 0, [(1, 0.2), (1, 0.2, 0.1)], 1), "overlap"),
        (lambda: c.exact_strip(1, 0, [(1, 0.2, 0, 5)], 1), "normal"),
        (lambda: c.exact_strip(1, 0, (1, 0.2), 1), "list of"),
        (lambda: c.som_ghosh(1, 0, [(1, 0.2)], 1, terms=0), "terms"),
        (lambda: c.line_load(0, 0, 1), "unbounded"),
        (lambda: c.corner_load(1, -1, 1), "outside"),
    ],
)
def test_impossible_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()
