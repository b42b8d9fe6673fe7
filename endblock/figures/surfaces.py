"""The stress along the loaded face and the two edges, unrolled into one line."""

import numpy as np
from matplotlib.axes import Axes

from anchorage.analysis import Analysis
from anchorage.measures.profile_samples import profile_samples
from endblock.figures.labels import add_legend
from endblock.figures.style import FAINT, INK, SERIES, plain


def draw_surfaces(ax: Axes, analysis: Analysis) -> None:
    loading, results = analysis.loading, analysis.results
    member, named = loading.member, set()
    for samples in profile_samples(loading):
        if samples.kind == "tendon":
            continue
        x, y = samples.points.T
        on_face = samples.kind == "face"
        place = (
            y
            if on_face
            else getattr(member, samples.name)
            + (x - member.left) * (1 if samples.name == "top" else -1)
        )
        name = "loaded face, $f_y$" if on_face else f"{samples.name} edge, $f_x$"
        colour = SERIES[1 if on_face else 0 if samples.name == "top" else 2]
        ax.plot(place, samples.tension, color=colour, label="" if name in named else name)
        ax.fill_between(place, samples.tension.clip(0), color=colour, alpha=0.18, linewidth=0)
        named.add(name)
    for anchor in loading.anchors:
        ax.plot(
            member.plate_ends(anchor)[:, 1], [0, 0], color=INK, linewidth=4, solid_capstyle="butt"
        )
    reach = min(member.depth, member.zone_end - member.left)
    for corner in (member.bottom, member.top):
        ax.axvline(corner, color=FAINT, linewidth=0.6, linestyle=":")
    ax.axhline(0, color=FAINT, linewidth=0.6)
    ax.set_xlim(member.bottom - reach, member.top + reach)
    peaks = [
        e.peak_stress for e in (*results.spalling, *results.edge_tension.values()) if not e.singular
    ]
    if highest := max(peaks, default=0):
        ax.set_ylim(np.array([-1.0, 1.25]) * highest)
    ax.set_xlabel(
        f"Distance round the end ({results.units['length']}): $y$ on the face, and on past each "
        "corner"
    )
    ax.set_ylabel(f"Surface stress ({results.units['stress']}), tension positive")
    ax.set_title(
        f"{plain(results.name)}\nStress along the loaded face and the edges; plates in black"
    )
    add_legend(ax, ax.get_legend_handles_labels()[0], below=True)
