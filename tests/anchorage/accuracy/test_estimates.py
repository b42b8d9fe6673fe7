import sys

import numpy as np
import pytest

import endblock
from classical.resultants import bursting_curve, skin_tension
from classical.strip import strip_field
from fem import equations
from tests.blocks import block


def test_tolerance_is_met_in_truth():
    plates = [(1, 0.15, -0.2)]
    result, field = endblock.run(block(*plates, mesh={"tolerance": 1e-4})), strip_field(plates, 1)
    entries = [*result.bursting, *result.spalling, *result.edge_tension.values()]
    assert max(entry.error["force"] for entry in entries) <= 1e-4
    assert result.warnings == ()
    assert result.bursting[0].force == pytest.approx(
        bursting_curve(field, -0.2, 2, 0.15, 6000).force, rel=1e-4
    )
    force, _ = skin_tension(lambda x, y: field(x, y).f_y, -0.11, 0.5, 2)
    assert result.spalling[1].force == pytest.approx(force, rel=1e-4)


def test_tolerance_out_of_reach_is_a_warning():
    (warning,) = endblock.run(block((1, 0.5), mesh={"tolerance": 1e-9})).warnings
    assert "was not met" in warning


def test_one_given_mesh_has_no_estimate():
    result = endblock.run(block((1, 0.2), mesh={"size": 0.2}))
    assert result.bursting[0].error == {"force": None, "peak_stress": None}
    assert len(result.convergence) == 1


def test_peak_and_probe_at_a_reentrant_corner_are_flagged():
    outline = [[0, 0], [0.4, 0], [0.4, -0.5], [2.5, -0.5], [2.5, 0.5], [0, 0.5]]
    loads, probes = (
        [{"at": [[0.1, 0], [0.2, 0]], "force": [0, 1]}],
        [{"x": 0.4, "y": 0}, {"x": 1, "y": 0}],
    )
    result = endblock.run(
        block(geometry={"depth": None, "outline": outline}, loads=loads, probes=probes)
    )
    bottom = result.edge_tension["bottom"]
    assert (bottom.singular, bottom.error["peak_stress"], bottom.x_peak) == (
        True,
        None,
        pytest.approx(0.4, abs=1e-3),
    )
    assert [(p.singular, p.error["stress"] is None) for p in result.probes] == [
        (True, True),
        (False, False),
    ]
    assert "singular" in result.warnings[-1]


def test_ripples_beside_a_point_support_are_not_taken_for_the_peak():
    bottom = endblock.run(endblock.example("deep-beam")).edge_tension["bottom"]
    assert not bottom.singular
    assert bottom.error["peak_stress"] < 0.02


@pytest.mark.parametrize("way", ["SciPy alone", "two levels", "two levels by SciPy"])
def test_every_way_of_solving_gives_the_same_results(monkeypatch, way):
    case = block({"force": 1, "width": 0.2, "y": 0.1, "plate": "rigid"}, mesh={"size": 0.3})
    expected = endblock.run(case).stress(np.linspace(0.1, 2, 9), 0.2)
    if "SciPy" in way:
        monkeypatch.setitem(sys.modules, "fem.cholmod", None)
    if "two levels" in way:
        for name in ("_CHOLMOD", "_SUPERLU"):
            monkeypatch.setattr(equations, name, equations._Costs(0, 60))
    assert np.array(endblock.run(case).stress(np.linspace(0.1, 2, 9), 0.2)) == pytest.approx(
        np.array(expected), abs=1e-8
    )
