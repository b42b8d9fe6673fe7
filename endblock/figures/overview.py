"""The member as a drawing: with its forces, and with its reinforcement in place."""

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from anchorage.analysis import Analysis
from anchorage.model.member import Member
from anchorage.model.outlines import segments
from anchorage.presentation.numbers import number
from anchorage.results import Reinforcement
from endblock.figures.drawing import draw_member
from endblock.figures.loads_and_supports import shade_regions
from endblock.figures.style import SERIES, TENSION
from fem.arrays import Floats

_MOST_LABELLED = 6
_COVER = 0.025  # of the depth, for the drawing alone
_MOST_LAYERS_DRAWN = 200
_ROLES = {
    "bursting": ("bursting stirrups", SERIES[0]),
    "transverse_bursting": ("across the thickness", SERIES[2]),
    "spalling": ("spalling", SERIES[1]),
    "edge_tension": ("edge tension", SERIES[3]),
    "tie_back": ("tie-back", SERIES[6]),
}


def draw_overview(ax: Axes, analysis: Analysis) -> None:
    loading, results = analysis.loading, analysis.results
    member, unit = loading.member, results.units["force"]
    shade_regions(ax, loading.model, plain_too=True)
    pairs = sorted(
        zip(loading.anchors, results.bursting, strict=True), key=lambda pair: -pair[1].force
    )
    half = member.depth * min(0.12, 0.25 / max(len(pairs), 1))
    for anchor, bursting in pairs[:_MOST_LABELLED]:
        if bursting.x_centroid is not None:
            x, y = anchor.point_at(bursting.x_centroid)
            arrow = {"arrowstyle": "<|-|>", "color": TENSION, "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", (x, y + half), (x, y - half), arrowprops=arrow, zorder=6)
            text = f"P = {abs(anchor.force):g}, T = {number(bursting.force)} {unit}"
            ax.annotate(text, (x, y), (6, 3), textcoords="offset points", color=TENSION, fontsize=8)
    draw_member(
        ax, loading, "Each anchor's force P and bursting force T" if pairs else "Loads and supports"
    )


def draw_reinforcement(ax: Axes, analysis: Analysis) -> None:
    member = analysis.loading.member
    inner = member.body.buffer(-_COVER * member.depth, join_style="mitre")
    for role, (name, colour) in _ROLES.items():
        own = [
            steel for steel in analysis.results.reinforcement if steel.role == role and steel.bars
        ]
        if own and role == "transverse_bursting":  # seen end on
            x, y = np.hstack([[_stations(s), np.full(len(_stations(s)), s.y)] for s in own])
            ax.plot(x, y, "o", color=colour, markersize=3, label=name, zorder=7)
        elif own:
            lines = np.vstack([_bars(steel, analysis) for steel in own])
            inside = segments(shapely.intersection(shapely.linestrings(lines), inner))
            ax.add_collection(
                LineCollection(inside.tolist(), colors=colour, linewidths=1.3, label=name, zorder=6)
            )
    draw_member(ax, analysis.loading, "Reinforcement: where it acts, not how it is detailed")
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.2)


def _stations(steel: Reinforcement) -> Floats:
    return np.linspace(steel.x_from, steel.x_to, min(steel.layers, _MOST_LAYERS_DRAWN))


def _bars(steel: Reinforcement, analysis: Analysis) -> Floats:
    member, case = analysis.loading.member, analysis.loading.model.case
    cover = 1.01 * _COVER * member.depth
    if steel.role == "spalling":
        return np.array([[[f.x + cover, f.bottom], [f.x + cover, f.top]] for f in member.faces])
    if steel.role == "bursting":
        lines = member.from_edge("bottom", _stations(steel))
        lines[..., 1] = _tributary(steel.y or 0, sorted({a.y for a in case.anchors}), member)
        return lines
    y = np.clip(steel.y or 0, member.bottom + cover, member.top - cover)
    return np.array([[[steel.x_from, y], [steel.x_to, y]]])


def _tributary(y: float, levels: list[float], member: Member) -> tuple[float, float]:
    """Each anchor's stirrups are drawn halfway to its neighbours, to tell them apart."""
    below = max(((level + y) / 2 for level in levels if level < y), default=member.bottom)
    return below, min(((level + y) / 2 for level in levels if level > y), default=member.top)
