from dataclasses import replace

import numpy as np
import pytest

import endblock
from anchorage.accuracy import refinement
from anchorage.accuracy.estimates import with_same_sections
from classical.resultants import bursting_curve
from classical.strip import strip_field
from validation.common import run, unit_block


def test_a_row_of_ten_anchors_meets_the_aims_on_its_first_mesh(monkeypatch):
    monkeypatch.setattr(refinement, "refined_sizes", lambda *_: pytest.fail("it was refined"))
    plates = [(1, 0.02, y) for y in np.linspace(-0.45, 0.45, 10).tolist()]
    found, field = run(unit_block(plates, mesh={})).results.bursting, strip_field(plates, 1)
    for place in (0, 4):
        exact = bursting_curve(field, plates[place][2], 2, 0.02, count=3000)[2]
        assert found[place].force == pytest.approx(exact, rel=1e-3)


def test_a_summit_that_a_coarse_search_missed_is_not_taken_for_an_error():
    analysis = run(unit_block([(1, 0.2)]))
    fine, level = analysis.results, analysis.results.governing["f_y"]
    lower = replace(level, y=0.2, force=level.force / 2)
    missed = replace(fine, governing={**fine.governing, "f_y": lower})
    mended = with_same_sections(analysis.loading, missed, fine)
    assert mended.governing["f_y"].force == pytest.approx(level.force)


def test_the_corner_of_a_pocket_is_not_read_as_the_peak_of_the_face_beside_it():
    notch = [[0, 0.06], [0.05, 0.06], [0.05, -0.06], [0, -0.06]]
    outline = [[0, -0.5], [3, -0.5], [3, 0.5], [0, 0.5], *notch]
    case = unit_block([], geometry={"thickness": 1, "outline": outline})
    result = endblock.run(case | {"anchors": [{"force": 1, "width": 0.09, "x": 0.05}]})
    for outer in (result.spalling[0], result.spalling[-1]):
        # Where two free edges meet there is no stress.
        assert abs(outer.y_peak) > 0.065
