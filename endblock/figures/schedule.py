"""The schedule drawn to scale, with its marks."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from anchorage.analysis import Analysis
from anchorage.results import Mark
from endblock.figures.drawing import draw_member
from endblock.figures.style import SERIES
from endblock.output.steel_tables import mark_text
from fem.arrays import Floats, length

_MOST_LISTED = 30


def draw_schedule(ax: Axes, analysis: Analysis) -> None:
    loading, marks = analysis.loading, analysis.results.schedule
    member = loading.member
    reach = max((x for mark in marks for line in mark.lines for x, _ in line), default=0)
    end = max(member.left + 1.5 * member.depth, reach + member.depth / 6)
    end = end if member.long or end < member.right - member.depth / 2 else member.right
    tags, handles = np.empty((0, 2)), list[Line2D]()
    size = max(end - member.left, member.depth)
    for mark, colour in zip(marks, cycle(SERIES)):
        if mark.points:
            options = np.array(mark.points)
            ax.plot(*options.T, "o", color=colour, markersize=3, mec="white", mew=0.3, zorder=8)
            options = options + np.array([0, size / 35])
        else:
            lines = np.array(mark.lines)
            width = min(0.5 + 0.2 * mark.legs, 2)
            drawn = _with_hooks(
                mark, lines, size / 120, np.array([(member.left + end) / 2, member.middle])
            )
            ax.add_collection(
                LineCollection(drawn.tolist(), colors=colour, linewidths=width, zorder=6)
            )
            start, stop = lines[len(lines) // 2]
            options = start + np.outer([0.75, 0.25, 0.62, 0.38, 0.87, 0.13, 0.5], stop - start)
        # The first place that is clear of the tags so far, or else the clearest.
        gaps = length(options[:, None] - tags).min(axis=1, initial=np.inf).clip(max=size / 12)
        tags = np.vstack([tags, options[gaps.argmax()]])
        if len(handles) < _MOST_LISTED:
            box = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": colour}
            ax.text(
                tags[-1, 0],
                tags[-1, 1],
                mark.mark,
                size=6.5,
                ha="center",
                va="center",
                bbox=box,
                zorder=9,
            )
            style: dict[str, Any] = (
                {"marker": "o", "linestyle": "", "markersize": 3} if mark.points else {}
            )
            handles.append(
                Line2D([], [], color=colour, label=f"{mark.mark}: {mark_text(mark)}", **style)
            )
    given = "The given bars" if loading.model.case.steel else "Schedule of bars"
    draw_member(
        ax, loading, f"{given}; a bent end is a hook" if marks else "No bars are needed", end
    )
    if handles:
        ax.legend(
            handles=handles, loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.2, fontsize=7
        )


def _with_hooks(mark: Mark, lines: Floats, size: float, middle: Floats) -> Floats:
    """(layer, 4, 2). A straight bar's hooks turn toward the middle of the member."""
    steps = lines[:, 1] - lines[:, 0]
    across = steps[:, ::-1] * [-1, 1] / length(steps)[:, None]
    across *= np.where(np.sum(across * (middle - lines[:, 0]), axis=1) < 0, -size, size)[:, None]
    first, last = (hooked and mark.shape == "straight" for hooked in mark.hooked)
    return np.stack(
        [lines[:, 0] + first * across, lines[:, 0], lines[:, 1], lines[:, 1] + last * across],
        axis=1,
    )
