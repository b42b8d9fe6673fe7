"""Statics is exact on any mesh, so coarse ones are used and only rounding is allowed for."""

import numpy as np
import pytest

import endblock
from anchorage.analysis import analyse
from anchorage.measures.statics import by_statics
from tests.blocks import block

PIER_CAP = {
    "units": {"length": "mm", "force": "kN", "stress": "MPa"},
    "geometry": {
        "thickness": 1200,
        "outline": [
            *([0, 1500], [0, 700], [2000, 0], [2000, -3000]),
            *([3500, -3000], [3500, 0], [5500, 700], [5500, 1500]),
        ],
    },
    "material": {"E": "32 GPa"},
    "loads": [{"at": [[x, 1500], [x + 500, 1500]], "force": [0, -2500]} for x in (400, 4600)],
    "supports": [{"at": [[2000, -3000], [3500, -3000]], "fix": ["x", "y"]}],
}


def statics(case, start, end, size=0.3):
    """The mesh knows nothing of the cut, which so falls between its nodes."""
    loading = analyse(endblock.load_case(case | {"mesh": {"size": size}})).loading
    found = by_statics(loading, np.array(start, dtype=float), np.array(end, dtype=float))
    return None if found is None else tuple(found)


def exactly(*values):
    return pytest.approx(values, rel=1e-8, abs=1e-8 * max(map(abs, values)))


def test_cut_through_a_corner_meets_statics_or_admits_its_error():
    cuts = [{"from": [2000, 0], "to": [2000, top]} for top in (1500, 1499.9)]
    whole, short = endblock.run(PIER_CAP | {"cuts": cuts}).cuts
    assert (whole.normal, whole.shear, whole.moment) == exactly(0, 2500, 2500 * 1350)
    # The last 0.1 mm, at a free edge, carries no shear.
    assert 1e-3 < abs(short.shear - 2500) < short.error["force"] * short.tension


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ((2000, 1500), (2000, 0), (0, 2500, -2500 * 1350)),
        ((2000, -2000), (2000, 1500), (0, 2500, 2500 * 1350)),
        ((2000, 0), (3500, 0), (-5000, 0, 0)),
        ((523, 0), (523, 2000), (0, 5 * 123, 5 * 123**2 / 2)),
        ((0, 300), (5500, 300), (-5000, 0, 0)),
    ],
    ids=["reversed", "partly along an edge", "corner to corner", "under a load", "overlong"],
)
def test_pier_cap(start, end, expected):
    # Nodes are placed to about 1e-7 mm, which shows in a moment of 0.
    assert statics(PIER_CAP, start, end, size=800) == pytest.approx(expected, abs=1e-3)


def test_plate_and_far_end_are_split_where_the_cut_crosses_them():
    y, length = 0.037, 2
    case = block((1, 0.2, 0, 20), geometry={"length": length})
    along, across = np.cos(np.radians(20)), np.sin(np.radians(20))
    share = (0.1 - y) / 0.2
    # Beam theory above the cut, at the far end.
    bending = -12 * across * length
    f_x = np.polynomial.Polynomial([-along, bending])
    f_xy = np.polynomial.Polynomial([-1.5 * across, 0, 6 * across])
    pull, lift, turn = (
        each.integ(lbnd=y)(0.5) for each in (f_x, f_xy, f_x * np.polynomial.Polynomial([-y, 1]))
    )
    moment = -share * (along * (0.1 - y) / 2 + across * length / 2) + lift * length / 2 - turn
    expected = (share * across + lift, -share * along - pull, moment)
    assert statics(case, (0, y), (length, y)) == exactly(*expected)


def test_slanting_cut_through_an_embedded_plate_and_a_hole():
    geometry = {"length": 3, "holes": [{"center": [1.3, 0.33], "diameter": 0.1}]}
    case = block({"force": 1, "width": 0.2, "x": 1}, geometry=geometry)
    # The 0.07 of the plate above y = 0.03 is on the left, centred 0.035 above the cut's middle.
    expected = (-0.35 / 2**0.5, -0.35 / 2**0.5, -0.35 * 0.035)
    assert statics(case, (0, -0.97), (2, 1.03)) == exactly(*expected)


def test_left_part_may_reach_round_to_the_right():
    hook = [[0, 0], [3, 0], [3, 0.3], [0.3, 0.3], [0.3, 0.7], [2, 0.7], [2, 1], [0, 1]]
    case = block(loads=[{"at": [2, 1], "force": [0, -1]}])
    case["geometry"] = {"thickness": 1, "outline": hook}
    assert statics(case, (1, 0), (1, 0.3)) == exactly(0, 1, -1)


def test_support_that_ends_on_the_cut_belongs_to_its_own_side():
    supports = [{"at": [[0, -0.5], [0.4, -0.5]], "fix": ["x", "y"]}]
    loads = [{"at": [2, 0.5], "force": [0, -1]}]
    case = block(geometry={"length": 2}, supports=supports, loads=loads)
    assert statics(case, (0.4, -0.5), (0.4, 0.5)) == exactly(0, -1, 1.6)
    assert statics(case, (0.2, -0.5), (0.2, 0.5)) is None


def test_each_stage_has_its_own_anchors():
    cuts = [{"from": [0.5, -0.5], "to": [0.5, 0.5]}]
    rigid = {"force": 2, "width": 0.1, "y": 0.3, "plate": "rigid"}
    case = block((1, 0.1, -0.2), rigid, stages=["A1", "A2"], cuts=cuts, mesh={"size": 0.3})
    first, last = (stage.cuts[0] for stage in endblock.run(case).stages)
    assert (first.normal, first.moment, last.normal, last.moment) == exactly(-1, 0.2, -3, -0.4)


UPRIGHT, LEVEL = ((1, -0.5), (1, 0.5)), ((0, 0.03), (2, 0.03))
HOLE = {"center": [1, 0], "diameter": 0.2}
UNTOLD = {
    "stops short": ({}, ((1, -0.5), (1, 0.499))),
    "one side of a hole": (block((1, 0.2), geometry={"holes": [HOLE]}), ((1, -0.5), (1, 0))),
    "rigid plate": ({"anchors": [{"force": 1, "width": 0.2, "plate": "rigid"}]}, LEVEL),
    "fixed end": ({"far_end": "fixed"}, LEVEL),
    "periodic sides": ({"sides": "periodic"}, UPRIGHT),
    "along a plate": ({"anchors": [{"force": 1, "width": 0.2, "x": 1}]}, UPRIGHT),
    "point force": ({"loads": [{"at": [1, 0.5], "force": [0, -1]}]}, UPRIGHT),
    "prop": ({"far_end": "fixed", "supports": [{"at": [1, -0.5], "fix": "y"}]}, UPRIGHT),
}


@pytest.mark.parametrize(("keys", "cut"), UNTOLD.values(), ids=UNTOLD)
def test_where_statics_cannot_tell(keys, cut):
    assert statics(block((1, 0.2), geometry={"length": 2}) | keys, *cut) is None
