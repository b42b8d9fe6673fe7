import pytest

import endblock
from anchorage.comparison import WITHIN_PRISM
from classical.resultants import bursting_curve
from classical.strip import strip_field
from tests.blocks import block

PRISM_METHODS = {
    *("guyon_table", "guyon_formula", "morsch", "leonhardt"),
    *("zielinski_rowe", "is1343", "bs8110", "as3600", "eurocode2", "eurocode2_2023"),
}


def prisms(plates, **keys):
    result = endblock.run(block(*plates, **keys))
    return {(e.method, e.anchors): e for e in result.classical if e.prism_depth}


def groups(plates):
    found = prisms(plates, mesh={"size": 0.4})
    assert {method for method, anchors in found if len(anchors) == len(plates)} == PRISM_METHODS
    return {anchors for _, anchors in found if len(anchors) > 1}


def test_band_and_its_anchors_are_each_compared_with_their_own_tension():
    plates = [(1, 0.01, y) for y in (-0.1, 0, 0.1)]
    found, field = prisms(plates), strip_field(plates, 1)
    band, own = found["eurocode2", ("A1", "A2", "A3")], found["eurocode2", ("A2",)]
    assert (band.force, own.force) == pytest.approx((3 / 4 * (1 - 0.21), 1 / 4 * (1 - 0.1)))
    whole, near = (bursting_curve(field, 0, reach, 0.01) for reach in (2, 0.1))
    # The default accuracy of bursting; the part near the plate is not refined for on its own.
    assert (band.fe_force, band.note) == (pytest.approx(whole.force, rel=0.002), "")
    assert own.note.startswith(WITHIN_PRISM)
    assert own.fe_force == pytest.approx(near.force, rel=0.01)
    assert own.fe_peak_stress == pytest.approx(near.peak_stress, rel=0.01)
    assert found["zielinski_rowe", ("A2",)].note == f"{WITHIN_PRISM}; from tests on 3D blocks"


def test_rounded_levels_do_not_split_an_even_band():
    levels = (-0.167, -0.1, -0.033, 0.033, 0.1, 0.168)
    assert groups([(1, 0.06, y) for y in levels]) == {("A1", "A2", "A3", "A4", "A5", "A6")}


def test_groups_that_stand_apart_are_kept():
    plates = [(1, 0.05, y) for y in (0.3, -0.3, 0.2, -0.2)]
    assert groups(plates) == {("A2", "A4"), ("A3", "A1"), ("A2", "A4", "A3", "A1")}


@pytest.mark.parametrize(
    "plates", [[(1, 0.02, 0.45)], [(1, 0.1, -0.25), (1, 0.1, 0.25)]], ids=["alone", "partitioned"]
)
def test_line_with_no_group_behind_it_is_compared_whole(plates):
    entry = prisms(plates)["morsch", ("A1",)]
    exact = bursting_curve(strip_field(plates, 1), plates[0][2], 2, plates[0][1])
    assert (entry.fe_force, entry.note) == (pytest.approx(exact.force, rel=0.002), "")
