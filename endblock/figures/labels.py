"""Labels and legends that keep clear of each other."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation, Text
from matplotlib.transforms import offset_copy
from numpy.typing import ArrayLike

from endblock.figures.style import INK
from fem.arrays import Floats, length

_PAD = 2.2  # points round a text: its box, and a gap
_NEAR = 4.0  # points: a label farther from its place gets a leader
_SQUAT = 0.6  # height over width
# In half sizes of the label. Above comes first among equals.
_STEPS = np.indices((13, 25)).reshape(2, -1).T[::-1] - np.array([6, 12])


class _Placer(Artist):
    """Places an axes' labels as it is drawn, since only then is its size on the page known."""

    zorder = -1

    def __init__(self) -> None:
        super().__init__()
        self.labels: list[tuple[Annotation, Floats, bool]] = []
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        ax, point = self.axes, np.asarray(renderer.points_to_pixels(1.0), dtype=float)
        assert isinstance(ax, Axes)
        low, high = ax.bbox.get_points() / point
        taken = np.empty((0, 2, 2))  # centres and half sizes
        for text, places, beside in self.labels:
            text.set_visible(True)
            half = np.array(Text.get_window_extent(text, renderer).size) / point / 2 + _PAD
            spots = ax.transData.transform(places) / point
            centres = np.clip(spots[:, None] + 1.01 * _STEPS * half, low + half, high - half)
            offsets = centres - spots[:, None]
            apart = np.abs(centres[:, :, None] - taken[:, 0]) >= half + taken[:, 1]
            free = apart.any(axis=-1).all(axis=-1)
            if beside:  # the edge of the axes may have pushed it back onto its place
                free &= (np.abs(offsets) >= half).any(axis=-1)
            free &= ((spots >= low) & (spots <= high)).all(axis=-1)[:, None]
            text.set_visible(bool(free.any()))
            if free.any():
                best = np.where(free, length(offsets).round(2), np.inf).argmin()
                place, step = divmod(int(best), len(_STEPS))
                text.xy, text.xyann = tuple(places[place]), tuple(offsets[place, step])
                taken = np.append(taken, [[centres[place, step], half]], axis=0)
                assert text.arrow_patch is not None
                text.arrow_patch.set_visible(
                    bool((np.abs(offsets[place, step]) - half).max() > _NEAR)
                )


def add_label(
    ax: Axes,
    words: str,
    places: ArrayLike,
    colour: str = INK,
    *,
    tag: bool = False,
    beside: bool = True,
) -> None:
    """Beside or on the first of `places` that is clear; failing that, near it with a leader.

    Earlier labels choose first, and one for which there is no room is left out. A `tag` is boxed.
    """
    placer = next((each for each in ax.artists if isinstance(each, _Placer)), None)
    if placer is None:
        ax.add_artist(placer := _Placer())
    points = np.asarray(places, dtype=float).reshape(-1, 2)
    edge: dict[str, Any] = {"edgecolor": colour} if tag else {"linewidth": 0, "alpha": 0.75}
    text = ax.annotate(
        words,
        tuple(points[0]),
        (0, 0),
        textcoords="offset points",
        size=6.5 if tag else 7.5,
        color=INK if tag else colour,
        ha="center",
        va="center",
        bbox={"boxstyle": "round,pad=0.18", "facecolor": "white", **edge},
        arrowprops={"arrowstyle": "-", "color": colour, "lw": 0.5, "shrinkA": 0, "shrinkB": 0},
        zorder=9,
    )
    text.set_in_layout(False)
    placer.labels.append((text, points, beside))


def is_squat(ax: Axes) -> bool:
    """Of a map whose limits are set."""
    return bool(np.ptp(ax.get_ylim()) < _SQUAT * np.ptp(ax.get_xlim()))


def add_legend(ax: Axes, handles: Sequence[Artist], *, below: bool = False) -> None:
    """Outside the axes, and clear of their tick labels."""
    if not handles:
        return
    longest = max(len(line) for each in handles for line in str(each.get_label()).split("\n"))
    shift = (0, -30) if below else (10, 0)
    ax.legend(
        handles=handles,
        loc="upper left",
        bbox_to_anchor=(0, 0) if below else (1, 1),
        bbox_transform=offset_copy(ax.transAxes, ax.figure.figure, *shift, units="points"),
        ncols=max(105 // (longest + 7), 1) if below else 1,
        handlelength=1.4,
        columnspacing=1.2,
        borderaxespad=0.2,
        fontsize=7.5,
    )
