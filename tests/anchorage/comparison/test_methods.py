import pytest

import classical
import endblock
from classical.resultants import bursting_curve
from classical.strip import strip_field
from tests.blocks import block


def entries(result, quantity="bursting", anchors=("A1",)):
    return {e.method: e for e in result.classical if (e.quantity, e.anchors) == (quantity, anchors)}


def test_concentric_anchor(patel):
    found = entries(patel)
    assert len(found) == 17
    assert found["exact_strip"].ratio_to_fe == pytest.approx(1, abs=0.002)
    assert found["magnel"].peak_stress == pytest.approx(300)  # Patel, Table 10
    assert found["deep_beam"].force == pytest.approx(found["morsch"].force) == 24
    assert [name for name, entry in found.items() if not entry.applies] == ["bleich_dischinger"]


def test_eccentric_anchor_uses_its_prism_except_in_aashto():
    found = entries(endblock.run(endblock.example("fdot-2")))
    assert (found["leonhardt"].prism_depth, found["leonhardt"].force) == pytest.approx(
        (52, 201), rel=2e-3
    )
    assert (found["aashto"].force, found["aashto"].x_centroid) == pytest.approx((186, 26), rel=1e-3)


def test_endless_row_even_with_an_eccentric_plate():
    found = entries(endblock.run(block((1, 0.1, 0.2), sides="periodic")))
    assert found["bleich_dischinger"].applies
    assert found["bleich_dischinger"].ratio_to_fe == pytest.approx(1, abs=0.002)
    assert not found["exact_strip"].applies


def test_group_is_compared_on_its_own_line():
    plates = [(1, 0.1, -0.3), (1, 0.1, -0.18), (1, 0.1, 0.35)]
    group = entries(endblock.run(block(*plates)), anchors=("A1", "A2"))["guyon_formula"]
    assert group.y == pytest.approx(-0.24)
    assert group.force == pytest.approx(classical.guyon_formula(2, 0.22, 0.52))
    exact = bursting_curve(strip_field(plates, 1), -0.24, 2, 0.02)
    assert group.fe_force == pytest.approx(exact.force, rel=0.005)


@pytest.mark.parametrize(
    ("case", "method", "reason"),
    [
        (block((1, 0.2, 0, 10)), "exact_strip", "inclined"),
        (block((1, 0.2, 0, 10)), "morsch", "inclined"),
        (block((1, 0.1, 0.1, 10)), "aashto", "outside -5 to +20"),
        (block((1, 0.2, 0.3)), "aashto", "edge distance"),
        (block((1, 0.1, 0.2), (1, 0.1, -0.2)), "aashto", "closely spaced"),
        (block((1, 0.9)), "guyon_table", "table ends"),
        (block((1, 0.2), geometry={"length": 0.5}), "magnel", "shorter"),
        (block((-1, 0.2)), "morsch", "does not push"),
    ],
)
def test_method_out_of_range_says_why(case, method, reason):
    entry = entries(endblock.run(case))[method]
    assert not entry.applies
    assert reason in entry.note


def test_face_between_the_missouri_loads():
    found = entries(endblock.run(endblock.example("missouri-two-loads")), "spalling", ("A1", "A2"))
    assert found["near_corner"].peak_stress == pytest.approx(290, abs=5)  # printed to two figures
    assert found["guyon_table"].peak_stress == pytest.approx(1.25 * 40000 / 192)
    assert found["deep_beam"].force == pytest.approx(20 * 6 / 24)
