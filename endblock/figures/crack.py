"""The opening along a crack, and the load against its width."""

import numpy as np
from matplotlib.axes import Axes

from anchorage.analysis import Analysis
from anchorage.results import Crack
from endblock.figures.labels import add_label
from endblock.figures.style import FAINT, INK, TENSION, plain

_PAST = 4  # the curve is shown to this many times the width at the peak or at the case's loads


def draw_crack(ax: Axes, analysis: Analysis) -> None:
    crack, unit = analysis.results.cracking, analysis.results.units["length"]
    assert crack is not None
    ax.set_axis_off()
    ax.set_title(f"{plain(analysis.results.name)}\nOne cohesive crack", pad=18)
    _opening(ax.inset_axes((0, 0, 0.44, 1)), crack, unit)
    _curve(ax.inset_axes((0.56, 0, 0.44, 1)), crack, unit)


def _opening(ax: Axes, crack: Crack, unit: str) -> None:
    (x0, y0), (x1, y1) = crack.line
    name, start, way = (
        ("x", x0, x1 - x0) if y0 == y1 else ("y", y0, y1 - y0) if x0 == x1 else ("s", 0, 1)
    )
    ax.set_title("At the case's loads", fontsize=8.5)
    ax.set(xlabel=f"${name}$, along the line ({unit})", ylabel=f"Opening ({unit})")
    if not crack.opening:
        ax.text(
            0.5,
            0.5,
            "Not reached" if crack.width is None else "Not cracked",
            ha="center",
            color=FAINT,
            transform=ax.transAxes,
        )
        ax.set(xticks=[], yticks=[])
        return
    stations, opening = np.array(crack.opening).T
    places = start + np.sign(way) * stations
    ax.fill_between(places, opening, color=TENSION, alpha=0.18, linewidth=0)
    ax.plot(places, opening, color=TENSION)
    ax.update_datalim([(start, 0)])
    ax.autoscale_view()
    ax.set_ylim(bottom=0)


def _curve(ax: Axes, crack: Crack, unit: str) -> None:
    ax.set_title("As the loads grow", fontsize=8.5)
    ax.set(xlabel=f"Largest width ({unit})", ylabel="Multiple of the case's loads")
    if not crack.curve:
        return
    factors, widths = np.array(crack.curve).T
    points = {"first crack": (0, crack.first_factor), "the case": (crack.width, 1)}
    points["peak"] = (widths[factors.argmax()], crack.peak_factor)
    shown = {name: (x, y) for name, (x, y) in points.items() if x is not None and y is not None}
    widest = min(_PAST * max(x for x, _ in shown.values()) or np.inf, widths.max()) or 1
    ax.plot(widths, factors, color=TENSION)
    ax.set(xlim=(-0.02 * widest, widest), ylim=(0, 1.15 * max(factors[widths <= widest].max(), 1)))
    for name, point in shown.items():
        ax.plot(*point, "o", color=INK, markersize=4)
        add_label(ax, name, point)
