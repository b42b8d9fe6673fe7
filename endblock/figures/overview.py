"""The member as a drawing, with its forces and its worst sections."""

from matplotlib.axes import Axes

from anchorage.analysis import Analysis
from anchorage.measures.governing import run_line
from anchorage.presentation.numbers import number
from endblock.figures.drawing import draw_member
from endblock.figures.loads_and_supports import shade_regions
from endblock.figures.style import TENSION

_MOST_LABELLED = 6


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
            text = f"P = {abs(anchor.total_force):g}, T = {number(bursting.force)} {unit}"
            ax.annotate(text, (x, y), (6, 3), textcoords="offset points", color=TENSION, fontsize=8)
    for key, worst in results.governing.items():
        if worst.force > 0.01 * loading.total_load:
            line = run_line(worst)
            text = f"worst ${key}$:\n{number(worst.force)} {unit}"
            ax.plot(
                *line.T, color=TENSION, alpha=0.3, lw=4, ls="-" if key == "f_y" else ":", label=text
            )
    regions = ax.get_legend()
    handles = [*(regions.legend_handles if regions else ()), *ax.get_legend_handles_labels()[0]]
    labels = [
        *(text.get_text() for text in (regions.texts if regions else ())),
        *ax.get_legend_handles_labels()[1],
    ]
    ax.legend(handles, labels, loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.2)
    draw_member(
        ax, loading, "Each anchor's force P and bursting force T" if pairs else "Loads and supports"
    )
