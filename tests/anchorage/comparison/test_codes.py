import pytest

import endblock
from anchorage.hand_methods import METHODS, method_name
from tests.blocks import block


def entries(method, quantity, *plates):
    result = endblock.run(block(*plates, mesh={"size": 0.4}))
    return [e for e in result.classical if (e.method, e.quantity) == (method, quantity)]


def test_every_method_has_a_name():
    assert all(method.name != method.id for method in METHODS)
    assert (method_name("morsch"), method_name("fe")) == ("Mörsch", "fe")


def test_jtg_does_not_group_anchors_exactly_two_plates_apart():
    found = entries("jtg3362", "bursting", (1000, 0.15, -0.15), (1000, 0.15, 0.15))
    assert [e.force for e in found] == pytest.approx([232, 232], abs=0.5)
    assert [e.x_centroid for e in found] == pytest.approx([0.35, 0.35])


@pytest.mark.parametrize(("angle", "applies"), [(-20, True), (-21, False), (5, True), (6, False)])
def test_jtg_range_of_inclination(angle, applies):
    assert entries("jtg3362", "bursting", (1, 0.1, 0.2, angle))[0].applies == applies


@pytest.mark.parametrize(
    "plates",
    [
        [(1000, 0.1)],
        [(1000, 0.1, -0.255), (1000, 0.1, 0.255)],
        [(500, 0.1, -0.1), (1000, 0.1, 0.1)],
    ],
)
def test_jtg_least_spalling(plates):
    (entry,) = entries("jtg3362", "spalling", *plates)
    assert (entry.force, entry.applies) == (pytest.approx(20), True)


def test_as3600_between_two_anchors():
    (entry,) = entries("as3600", "spalling", (1000, 0.1, -0.4), (1000, 0.1, 0.4))
    assert entry.force == pytest.approx(1000 * (0.4 - 0.25) / (0.6 * 0.8))


def test_as3600_beside_one_eccentric_anchor():
    """A force at the edge leaves a largest moment of 4 P D / 27."""
    (entry,) = entries("as3600", "spalling", (1, 0.002, 0.499))
    assert entry.force == pytest.approx(8 / 27, rel=0.01)  # the plate is not quite at the edge


def test_only_approximate_rules_ignore_a_slight_drape():
    (entry,) = entries("morsch", "bursting", (1, 0.2, 0, 5))
    assert entry.applies
    assert "5 degrees" in entry.note
    for exact in ("exact_strip", "som_ghosh"):
        assert not entries(exact, "bursting", (1, 0.2, 0, 5))[0].applies
