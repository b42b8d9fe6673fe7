"""The stress across each tendon's line of action."""

from itertools import cycle

from matplotlib.axes import Axes

from anchorage.analysis import Analysis
from anchorage.measures.profile_samples import tendon_samples
from anchorage.presentation.numbers import number
from endblock.figures.labels import add_legend
from endblock.figures.style import FAINT, SERIES, plain


def draw_tendons(ax: Axes, analysis: Analysis) -> None:
    loading, results = analysis.loading, analysis.results
    entries = list(zip(loading.anchors, results.bursting, strict=True))
    title = "Stress across each tendon; the shaded tension is the bursting force"
    if len(entries) > len(SERIES):
        entries = sorted(entries, key=lambda entry: -entry[1].force)[: len(SERIES)]
        title += f" ({len(SERIES)} largest)"
    for (anchor, bursting), colour in zip(entries, cycle(SERIES)):
        samples = tendon_samples(loading, anchor)
        x, stress = samples.points[:, 0], samples.tension
        name = f"{plain(anchor.name)}: {number(bursting.force, 3)} {results.units['force']}"
        ax.plot(x, stress, color=colour, label=name)
        ax.fill_between(x, stress.clip(0), color=colour, alpha=0.18, linewidth=0)
        if bursting.x_peak is not None:
            ax.plot(bursting.x_peak, bursting.peak_stress, "o", color=colour, markersize=4)
    frame_tendon_graph(ax, analysis, max(entry.peak_stress for _, entry in entries), title)


def frame_tendon_graph(ax: Axes, analysis: Analysis, peak: float, title: str) -> None:
    """The compression under the plate runs off the scale, to leave room for the tension."""
    units, member = analysis.results.units, analysis.loading.member
    ax.axhline(0, color=FAINT, linewidth=0.6)
    ax.set_xlim(member.left, member.zone_end)
    if peak > 0:
        ax.set_ylim(-0.6 * peak, 1.15 * peak)
    ax.set_xlabel(f"$x$ ({units['length']})")
    ax.set_ylabel(f"Transverse stress ({units['stress']}), tension positive")
    ax.set_title(f"{plain(analysis.results.name)}\n{title}")
    add_legend(ax, ax.get_legend_handles_labels()[0], below=True)
