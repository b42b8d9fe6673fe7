import numpy as np
import pytest

import endblock
from tests.members import metric

CONCRETE = {"ft": 3, "fracture_energy": "0.14 N/mm"}


def prism(force, **keys):
    """Pulled evenly, with the crack across it."""
    ends = [
        {"at": [[x, -100], [x, 100]], "force": [sign * force, 0]} for x, sign in ((0, -1), (300, 1))
    ]
    plain = {
        "geometry": {"depth": 200, "length": 300, "thickness": 100},
        "loads": ends,
        "design": None,
        "mesh": {"size": 100},
        "cracking": CONCRETE | {"along": [[150, -100], [150, 100]]},
    }
    return metric(**plain | keys)


def block(force=3200, **keys):
    plain = {
        "geometry": {"depth": 1000, "length": 1500, "thickness": 300},
        "anchors": [{"force": force, "width": 200}],
        "design": None,
        "mesh": {"size": 500},
        "cracking": CONCRETE,
    }
    return metric(**plain | keys)


def test_a_tie_follows_the_two_laws(tmp_path):
    """The opening is even, so the load is the sum of the concrete's and the bars' forces at it."""
    width, area = 0.1, 4 * 2 * np.pi * 12**2 / 4
    steel_stress = np.sqrt(4 * 6 * 200e3 * width / 12)
    force = (3 * np.exp(-3 * width / 0.14) * 200 * 100 + area * steel_stress) / 1000
    steel = [{"bar": 12, "from": [10, -75], "to": [290, -75], "count": 4, "step": [0, 50]}]
    result = endblock.run(prism(force, steel=steel, design={"method": "working-stress", "fy": 500}))
    crack = result.cracking
    assert crack.first_factor == pytest.approx(60 / force)
    assert (crack.width, crack.steel_stress) == pytest.approx((width, steel_stress), rel=0.01)
    assert crack.steel_share == pytest.approx(area * steel_stress / 1000 / force, rel=0.002)
    assert np.ravel(crack.extent) == pytest.approx([150, -100, 150, 100])
    result.save(tmp_path)
    assert endblock.load(tmp_path).cracking == crack
    assert (tmp_path / "crack.png").exists()


def test_a_plain_tie_breaks_at_its_strength():
    result = endblock.run(prism(80))
    assert result.cracking.peak_factor == pytest.approx(0.75, rel=1e-3)
    assert result.cracking.width is None
    assert any("splits before it carries them" in warning for warning in result.warnings)


def test_no_tension_no_crack():
    crack = endblock.run(prism(-80)).cracking
    assert (crack.first_factor, crack.peak_factor, crack.width) == (None, None, 0)


def test_strength_alone_takes_the_model_code():
    """Its tables give 2.9 MPa for C30, and its formula 73 x 38^0.18 N/m."""
    crack = endblock.run(
        prism(20, cracking={"fc": 30, "along": [[150, -100], [150, 100]]})
    ).cracking
    assert (crack.ft, crack.fracture_energy) == pytest.approx((2.9, 140.5e-6), rel=2e-3)
    assert "fib Model Code" in crack.notes[0]
    assert (crack.width, crack.extent) == (0, None)


def test_default_line_and_the_schedules_bars():
    design = {"method": "eurocode2", "fy": 500, "bar": 12}
    cracked, whole = (
        endblock.run(block(design=design, cracking=each)) for each in (CONCRETE, None)
    )
    crack = cracked.cracking
    assert crack.line == ((0, 0), (1500, 0))
    assert crack.first_factor == pytest.approx(3 / whole.bursting[0].peak_stress, rel=0.005)
    assert 0 < crack.extent[0][0] < whole.bursting[0].x_peak < crack.extent[1][0]
    assert 0 < crack.steel_share < 1
    assert min(width for _, width in crack.opening) == 0
    assert cracked.schedule == whole.schedule


def test_change_of_units_and_a_turn_of_the_line():
    there = endblock.run(block(2000)).cracking
    back = endblock.run(
        block(
            units={"length": "m", "force": "N", "stress": "kPa"},
            geometry={"depth": 1, "length": 1.5, "thickness": 0.3},
            material={"E": "32 GPa"},
            anchors=[{"force": 2e6, "width": 0.2}],
            mesh={"size": 0.5},
            cracking={"ft": 3000, "fracture_energy": "140 J/m2", "along": [[1.5, 0], [0, 0]]},
        )
    ).cracking
    assert (back.first_factor, back.peak_factor) == pytest.approx(
        (there.first_factor, there.peak_factor), rel=0.002
    )


@pytest.mark.parametrize(
    ("cracking", "words"),
    [
        ({"ft": 3}, "cracking.fracture_energy: it is missing"),
        (CONCRETE | {"along": "A7"}, "there is no anchor 'A7'"),
        (CONCRETE | {"along": [0, 100]}, "this is not a line"),
        (CONCRETE | {"along": [[0, 500], [900, 500]]}, "does not pass through the body"),
        (CONCRETE | {"along": [[5, 5], [5, 5]]}, "does not pass through the body"),
        (CONCRETE | {"fracture_energy": "3 MPa"}, "wrong dimension"),
    ],
)
def test_faults(cracking, words):
    with pytest.raises(endblock.InputError, match=words):
        endblock.load_case(block(cracking=cracking))
