import pytest

import classical
import endblock
from endblock.output.terminal import as_text
from endblock.sweeping.point import run_point
from tests.blocks import block

FLANGE = {"y": [0.3, 0.5], "thickness": 4}  # the centroid is 0.15 above mid-depth
STRANDS = {"force": 100, "y": -0.4, "height": 0.1, "transfer_length": 0.5}


def girder(*anchors, regions=(FLANGE,), **keys):
    return block(*anchors, geometry={"regions": list(regions)}, mesh={"size": 0.3}, **keys)


def entries(result, quantity):
    return {e.method: e for e in result.classical if e.quantity == quantity}


def test_end_block_is_taken_as_a_rectangle():
    case = girder(
        {"force": 100, "width": 0.2, "duct": 0.05},
        regions=[{"x": [0, 0.8], "thickness": 2}, FLANGE],
        loads=[{"at": [[0.1, -0.5], [0.3, -0.5]], "force": [0, 5]}],
    )
    result = endblock.run(case)
    found = entries(result, "bursting")
    assumed = "taken as a rectangle 1 by 2 m, without other loads and ducts"
    assert (found["morsch"].applies, found["morsch"].note) == (True, assumed)
    assert found["morsch"].force == pytest.approx(20)
    assert found["zielinski_rowe"].peak_stress == pytest.approx(50 * (0.98 - 0.825 * 0.2))
    assert not any(found[name].applies for name in ("exact_strip", "som_ghosh"))
    assert as_text(result).count(assumed) == 1


def test_jtg_measures_from_the_whole_sections_centroid():
    result = endblock.run(girder((100, 0.2, -0.15)))  # 2e/h = 0.6, though in the web's kern
    assert entries(result, "bursting")["jtg3362"].force == pytest.approx(25 * 1.6**2 * 0.2)
    edge = entries(result, "edge_tension")["jtg3362"]
    assert (edge.applies, edge.force) == (True, pytest.approx(100 * 0.8**2 / 7.2))
    low = endblock.run(girder((100, 0.1, -0.4)))
    assert not entries(low, "edge_tension")["jtg3362"].applies


@pytest.mark.parametrize(
    ("region", "reason"),
    [
        ({"x": [0, 0.05], "material": {"E": 7e9}}, "stiffer"),
        ({"x": [0, 0.1], "thickness": 3}, "thickness changes"),
    ],
)
def test_change_close_to_the_face_is_out_of_range(region, reason):
    result = endblock.run(girder((100, 0.2), regions=[region]))
    assert not any(entry.applies for entry in result.classical)
    assert reason in entries(result, "bursting")["morsch"].note


def test_strands_alone():
    haunch = {"y": [0.1, 0.3], "thickness": [1, 4]}
    case = girder(regions=[FLANGE, haunch], strands=[STRANDS, STRANDS | {"x": 0.7}])
    result = endblock.run(case)
    found = entries(result, "spalling")
    layers = [(-0.5, 0.1, 1, 1), (0.1, 0.3, 1, 4), (0.3, 0.5, 4, 4)]
    tie = classical.splitting_moment([(100, 0.1, -0.4)], layers).moment / (7 / 8)
    assert (found["aashto"].force, found["gergely_sozen"].force) == pytest.approx((4, tie))
    assert found["aashto"].fe_force == result.spalling[0].force
    assert "Gergely and Sozen" in as_text(result)
    assert run_point(case)["gergely_sozen.spalling.P1.force"] == pytest.approx(tie)


def test_strands_that_are_all_debonded():
    result = endblock.run(girder(strands=[STRANDS | {"x": 0.7}]))
    assert [entry.applies for entry in result.classical] == [False, False]


def test_strands_and_anchors_each_keep_their_aashto_rule():
    result = endblock.run(girder((50, 0.2, 0.1), strands=[STRANDS]))
    rules = [e for e in result.classical if (e.method, e.quantity) == ("aashto", "spalling")]
    assert {e.anchors: e.force for e in rules} == pytest.approx({("A1",): 1, ("P1",): 4})
    assert "4% of the strands" in as_text(result)
