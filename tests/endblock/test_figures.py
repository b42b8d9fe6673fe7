"""Figures, judged by where their parts land when they are drawn."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from matplotlib.text import Text

import endblock
from endblock import figures

BLOCK = {
    "units": {"length": "mm", "force": "kN", "stress": "MPa"},
    "material": {"E": 30000},
    "mesh": {"size": 150},
}
DESIGN = {"method": "aashto-lrfd", "fy": 420, "fc": 35, "bar": "12 mm"}
CASES = {
    "close": {
        "geometry": {"depth": 2400, "thickness": 200},
        "anchors": [{"force": 100 + i, "width": 80, "y": 90 * i} for i in range(6)],
        "design": DESIGN,
    },
    "row": {
        "geometry": {"depth": 2400, "thickness": 200},
        "anchors": [{"name": "band", "force": 147, "width": 100, "count": 5, "spacing": 150}],
    },
    "squat": {
        "geometry": {"depth": 500, "length": 6000, "thickness": 200},
        "anchors": [
            {"name": n, "force": 600, "width": 100, "y": y} for n, y in [("A", -150), ("B", 150)]
        ],
        "loads": [{"name": "deck", "at": [[1000, 250], [4000, 250]], "pressure": 0.25}],
        "stages": [["A"], ["B"]],
        "design": DESIGN,
    },
}


@pytest.fixture(scope="module")
def solved():
    return {name: endblock.run(BLOCK | case)._analysis for name, case in CASES.items()}


def drawn(analysis, name):
    figure = figures.draw(analysis, name)
    FigureCanvasAgg(figure).draw()
    return figure.axes[0]


def tick_labels(ax):
    return [
        tick.label1
        for axis, (low, high) in ((ax.xaxis, ax.get_xlim()), (ax.yaxis, ax.get_ylim()))
        for tick in axis.get_major_ticks()
        if low <= tick.get_loc() <= high
    ]


@pytest.mark.parametrize("case", ["close", "squat"])
@pytest.mark.parametrize("name", ["member", "f_y", "reinforcement", "tendons"])
def test_nothing_overlaps(solved, case, name):
    ax = drawn(solved[case], name)
    assert all(text.get_visible() for text in ax.texts)
    texts = [*ax.texts, ax.xaxis.label, *tick_labels(ax)]
    texts += [text for bar in ax.child_axes for text in tick_labels(bar)]
    boxes = [(text.get_text(), Text.get_window_extent(text)) for text in texts]
    if legend := ax.get_legend():
        assert not legend.get_window_extent().overlaps(ax.bbox)
        boxes.append(("legend", legend.get_window_extent()))
    assert not [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)]


def test_alike_anchors_share_a_label(solved):
    (label,) = drawn(solved["row"], "f_y").texts
    assert " to " in label.get_text()


def test_a_pressure_is_one_arrow_on_the_anchors_scale(solved):
    ax = drawn(solved["squat"], "member")
    (arrows,) = (each for each in ax.collections if isinstance(each, Quiver))
    # 0.25 MPa on 3000 mm by 200 mm is 150 kN.
    assert np.hypot(arrows.U, arrows.V).tolist() == pytest.approx([600, 600, 150])
    assert arrows.X[-1] == pytest.approx(2500)
    assert "deck: 0.25 MPa, 150 kN in all" in [text.get_text() for text in ax.get_legend().texts]


def test_the_member_shows_the_governing_stage():
    """One anchor outside the kern stretches the far edge; the second closes it again."""
    analysis = endblock.run(BLOCK | CASES["squat"] | {"loads": [], "design": None})._analysis
    keys = [text.get_text() for text in drawn(analysis, "member").get_legend().texts]
    assert any(key.startswith("worst $f_x$") and key.endswith("stage 1") for key in keys)


def _block(**keys):
    return endblock.run(
        {
            "name": "Block",
            "units": {"length": "mm", "force": "kN", "stress": "MPa"},
            "geometry": {"depth": 1000, "thickness": 300},
            "material": {"E": 30000},
            "anchors": [{"force": 500, "width": 200, "y": y} for y in (-250, 250)],
            "mesh": {"size": 500},
        }
        | keys
    )


def test_figure_of_a_stage_names_it():
    result = _block(stages=[["A1"], ["A2"]])
    for what in ("f_y", "tendons"):
        for stage, name in ((1, "Block, stage 1"), (2, "Block, stage 2"), (None, "Block")):
            ax = Figure().add_subplot()
            result.plot(what, ax, stage=stage)
            assert ax.get_title().split("\n")[0] == name


def test_comparisons_are_saved_only_if_a_hand_method_has_a_part_in_them():
    analysis, both = _block()._analysis, {"comparison", "methods"}
    assert both <= set(figures.available(analysis))
    bare = replace(analysis, results=replace(analysis.results, classical=()))
    assert not both & set(figures.available(bare))
    forces = tuple(replace(each, peak_stress=None) for each in analysis.results.classical)
    only_forces = replace(analysis, results=replace(analysis.results, classical=forces))
    assert both & set(figures.available(only_forces)) == {"methods"}
