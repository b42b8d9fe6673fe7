import numpy as np
import pytest

import endblock
from anchorage.analysis import analyse
from anchorage.inputs.reader import as_data
from fem.profiles import Profiles
from tests.blocks import block
from tests.peer import Peer

SECTIONS = {
    "block to web": (
        [{"x": [0.8, "end"], "thickness": 0.4}],
        ([0.8], []),
        lambda x, y: np.where(x > 0.8, 0.4, 1),
    ),
    "I section": (
        [{"y": [0.35, 0.5], "thickness": 4}, {"y": [-0.5, -0.3], "thickness": 2.5}],
        ([], [-0.3, 0.35]),
        lambda x, y: np.select([y > 0.35, y < -0.3], [4, 2.5], 1),
    ),
}


@pytest.mark.parametrize(("regions", "marks", "thickness"), SECTIONS.values(), ids=SECTIONS)
def test_sections_against_scikit_fem(regions, marks, thickness):
    points = [(0.79, 0.2), (0.81, 0.2), (0.4, 0.34), (0.4, 0.36)]
    probes = [{"x": x, "y": y} for x, y in points]
    case = block(
        (1, 0.2, -0.05),
        geometry={"length": 1.6, "regions": regions},
        far_end="fixed",
        probes=probes,
    )
    result, peer = endblock.run(case), Peer(case, marks, thickness)
    assert result.bursting[0].force == pytest.approx(
        peer.bursting(case["anchors"][0])[0], rel=0.002
    )
    for probe, expected in zip(result.probes, peer.stress(*np.transpose(points)), strict=True):
        assert [probe.f_x, probe.f_y, probe.f_xy] == pytest.approx(
            expected, abs=0.005 * abs(expected).max()
        )
    applying = {entry.method for entry in result.classical if entry.applies}
    assert not applying & {"exact_strip", "bleich_dischinger", "som_ghosh"}


def test_opening_against_ngsolve():
    """NGSolve at order 6, on a mesh curved to the same order."""
    result = endblock.run(endblock.example("opening"))
    assert result.bursting[0].force == pytest.approx(323.01, rel=0.002)
    assert result.probes[0].f_y == pytest.approx(7.3094, rel=0.005)
    assert np.isnan(result.stress(600, 150).f_x)


def test_far_end_carries_the_beam_stresses_of_a_composite_t_section():
    flange = {"y": [0.3, 0.5], "thickness": 3, "material": {"E": 2e9}}
    case = block((1, 0.2, -0.1, 20), geometry={"length": 4, "regions": [flange]})
    along, across = np.cos(np.radians(20)), np.sin(np.radians(20))
    area, centroid = 0.8 + 1.2, (0.8 * -0.1 + 1.2 * 0.4) / 2  # the flange is six times as stiff
    inertia = (
        0.8**3 / 12 + 0.8 * (centroid + 0.1) ** 2 + 6 * 0.2**3 / 12 + 1.2 * (0.4 - centroid) ** 2
    )
    result = endblock.run(case)
    for x in (3.5, 4):
        curvature = (along * (centroid + 0.1) - across * x) / inertia
        f_x, _, f_xy = result.stress(x, [-0.4, 0.4, centroid])
        expected = [-along / area + curvature * (y - centroid) for y in (-0.4, 0.4)] * np.array(
            [1, 2]
        )
        assert f_x[:2] == pytest.approx(expected, rel=0.005)
        assert f_xy[2] == pytest.approx(-across * (centroid + 0.5) ** 2 / 2 / inertia, rel=0.02)
    assert result.equilibrium < 1e-8


def test_integrated_stress_carries_the_statics_across_holes_and_steps():
    holes = [
        {"center": [0.7, 0.1], "diameter": 0.25},
        {"polygon": [[1.2, -0.3], [1.5, -0.3], [1.5, -0.1], [1.2, -0.1]]},
    ]
    cuts = [{"from": [x, -1], "to": [x, 1]} for x in (0.7, 1.3)]
    geometry = {"holes": holes, "regions": [{"y": [0.15, "end"], "thickness": 2}]}
    loads = [{"at": [[0.1, -0.5], [0.3, -0.5]], "force": [0, 0.5]}]
    case = endblock.load_case(block((2, 0.2, -0.1), geometry=geometry, loads=loads, cuts=cuts))
    # These cuts would report statics itself, so integrate along them.
    field, x = analyse(case).loading.field, np.array([0.7, 1.3])
    starts, ends = (np.column_stack([x, [y, y]]) for y in (-1, 1))
    normal, shear = (Profiles.across(field, starts, ends, shear=s) for s in (False, True))
    force = normal.total(normal.spans.force)
    assert force == pytest.approx(-2, abs=0.002)
    assert shear.total(shear.spans.force) == pytest.approx(-0.5, abs=0.002)
    moment = normal.total(normal.spans.moment) - force
    assert moment == pytest.approx(0.2 - 0.5 * (x - 0.2), abs=0.002)


def test_general_solver_with_no_anchors():
    result = endblock.run(endblock.example("deep-beam"))
    assert [r.force for r in result.reactions] == [pytest.approx((0, 900), abs=1e-6)] * 2
    assert result.cuts[0].moment == pytest.approx(-(900 * 2.7 - 900 * 1.5), rel=1e-3)
    assert result.bursting == result.spalling == result.classical == ()


def test_embedded_anchor_pushes_ahead_and_pulls_behind():
    cuts = [{"from": [x, -0.5], "to": [x, 0.4999]} for x in (1.4, 1.6)]  # so, integrated
    result = endblock.run(block({"force": 1, "width": 0.2, "x": 1.5}, cuts=cuts))
    assert [cut.normal for cut in result.cuts] == pytest.approx([0, -1], abs=1e-3)
    behind, ahead = result.stress([1.5 - 1e-9, 1.5 + 1e-9], 0).f_x
    assert behind - ahead == pytest.approx(5, rel=0.005)  # the jump is the bearing stress
    assert 0.25 < result.tie_back[0].force < 0.5  # a half in an infinite sheet
    assert result.bursting[0].x_zero > 1.5


def test_rigid_plate_stays_straight():
    probes = [{"x": 0, "y": y} for y in (0.1, 0.17, 0.3)]
    result = endblock.run(
        block({"force": 1, "width": 0.2, "y": 0.2, "plate": "rigid"}, probes=probes)
    )
    low, middle, high = (probe.u_x for probe in result.probes)
    assert middle == pytest.approx(low + 0.35 * (high - low), rel=1e-9)
    assert result.equilibrium < 1e-8


def test_stages_match_separate_cases_and_the_envelope_names_the_worst():
    anchors = (1, 0.1, -0.35), (1, 0.1, 0.35)
    result, alone = (
        endblock.run(block(*anchors, stages=[["A2"], "A1"])),
        endblock.run(block(anchors[1])),
    )
    first, last = result.stages
    assert (first.anchors, last.anchors, last.added) == (("A2",), ("A1", "A2"), ("A1",))
    assert first.bursting[0].force == pytest.approx(alone.bursting[0].force, rel=0.002)
    assert result.stress(0.3, 0.1, stage=1).f_y == pytest.approx(
        alone.stress(0.3, 0.1).f_y, rel=0.005
    )
    assert last.bursting == result.bursting
    worst = result.envelope["edge_tension"]["bottom"]
    assert (worst["stage"], worst["force"]) == (
        1,
        pytest.approx(alone.edge_tension["bottom"].force, rel=0.01),
    )
    assert worst["force"] > 10 * result.edge_tension["bottom"].force


def test_recessed_anchor_has_a_face_of_its_own():
    result = endblock.run(endblock.example("dapped-end"))
    assert [e.between for e in result.spalling] == [
        (None, "lower"),
        ("lower", None),
        (None, "nib"),
        ("nib", None),
    ]
    assert result.tie_back == ()


@pytest.mark.parametrize("element", ["T6", "Q4"])
def test_other_elements(element):
    result = endblock.run(block((1, 0.2), mesh={"element": element}))
    assert result.mesh.element == element
    assert result.bursting[0].force == pytest.approx(
        0.20344, rel=0.002 if element == "T6" else 0.01
    )


def test_case_with_every_key_reads_back_from_its_own_data():
    for name in ("i-section", "dapped-end", "deep-beam", "own-mesh"):
        case = endblock.load_case(endblock.example(name))
        assert endblock.load_case(as_data(case)) == case


BOW_TIE = {"depth": None, "outline": [[0, -1], [2, 1], [2, -1], [0, 1]]}
FAULTS = {
    "crosses itself at (1, 0)": block((1, 0.2), geometry=BOW_TIE),
    "hole is outside the body": block(
        (1, 0.2), geometry={"holes": [{"centre": [1, 2], "diameter": 0.2}]}
    ),
    "reaches the edge": block(
        (1, 0.2), geometry={"holes": [{"centre": [1, 0.45], "diameter": 0.2}]}
    ),
    "overlaps holes[0]": block(
        (1, 0.2), geometry={"holes": [{"centre": [1, 0], "diameter": 0.2}] * 2}
    ),
    "covers no part": block((1, 0.2), geometry={"regions": [{"y": [0.6, 1], "thickness": 2}]}),
    "changes nothing": block((1, 0.2), geometry={"regions": [{"y": [0, 1]}]}),
    "there is no mesh file": block((1, 0.2), supports=[{"at": "left", "fix": ["x"]}]),
    "does not lie along the boundary": block(loads=[{"at": [[0, 0], [1, 0]], "pressure": 1}]),
    "a point takes only a force": block(loads=[{"at": [0, 0], "pressure": 1}]),
    "free to slide along y": block((1, 0.2), supports=[{"at": [[1, -0.5], [2, -0.5]], "fix": "x"}]),
    "no anchor 'A3'": block((1, 0.2), stages=[["A3"]]),
    "no stage stresses A2": block((1, 0.2), (1, 0.2, 0.3), stages=[["A1"]]),
    "crosses no part": block((1, 0.2), cuts=[{"from": [0, 2], "to": [1, 2]}]),
    "no upright edge": block(
        (1, 0.2), geometry={"depth": None, "outline": [[0, -1], [3, 0], [0, 1]]}
    ),
}


@pytest.mark.parametrize(("cause", "case"), FAULTS.items(), ids=FAULTS)
def test_fault_is_named(cause, case):
    with pytest.raises(endblock.InputError) as caught:
        endblock.run(case)
    assert cause in str(caught.value)
