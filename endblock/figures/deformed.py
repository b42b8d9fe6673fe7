"""The deformed shape, magnified."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from anchorage.analysis import Analysis
from anchorage.presentation.numbers import number
from endblock.figures.drawing import draw_member, view_end
from endblock.figures.style import COMPRESSION
from fem.arrays import length

_SHOWN = 0.08  # of the depth: about the largest displacement as drawn
_LINES, _POINTS = 12, 240  # of the grid: in a depth, and on each


def draw_deformed(ax: Axes, analysis: Analysis) -> None:
    """A grid that is scribed on the member shows the strain better than the mesh would."""
    loading = analysis.loading
    member, field, mesh = loading.member, loading.field, loading.model.mesh
    end, pitch = min(view_end(loading.model), member.right), member.depth / _LINES
    pitch = max(min(pitch, (end - member.left) / 6), (end - member.left) / 100)
    x, y = np.linspace(member.left, end, _POINTS), np.linspace(member.bottom, member.top, _POINTS)
    levels = np.linspace(member.bottom, member.top, round(member.depth / pitch) + 1)[1:-1]
    uprights = np.arange(member.left + pitch, end, pitch)
    grid = np.concatenate(
        [
            np.stack(np.meshgrid(x, levels), axis=-1),
            np.stack(np.meshgrid(uprights, y, indexing="ij"), axis=-1),
        ]
    )
    moved = field.displacement_on(field.domain.locator.locate(grid.reshape(-1, 2))).reshape(
        grid.shape
    )
    sides = mesh.sides.nodes[mesh.boundary][:, [0, -1, 1] if mesh.order == 2 else [0, 1]]
    sides = sides[mesh.nodes[sides, 0].max(axis=1) <= end + member.slack]
    edge = loading.solution.displacement[sides]
    if member.long:  # it has no datum of its own, so the end of the view stands still
        (turn, _), (u, v) = np.polyfit(levels - member.middle, moved[: len(levels), -1], 1)
        for shifts, points in ((moved, grid), (edge, mesh.nodes[sides])):
            shifts -= [u, v] + turn * (points - [end, member.middle])[..., ::-1] * [1, -1]
    largest = float(length(edge).max())
    scale = MaxNLocator(1, steps=[1, 2, 5, 10], min_n_ticks=1).tick_values(
        0, _SHOWN * member.depth / (largest or 1) / 2
    )[-1]
    for lines, width in (
        (grid + scale * moved, 0.4),
        (mesh.nodes[sides] + scale * edge, 1.3),
    ):
        broken = np.pad(lines, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
        ax.plot(*broken.reshape(-1, 2).T, color=COMPRESSION, linewidth=width, zorder=6)
    unit = analysis.results.units["length"]
    draw_member(
        ax,
        loading,
        (
            f"Deformed shape, magnified {scale:,g} times; the edge moves up to "
            f"{number(largest, 3)} {unit}"
        ),
    )
    drawn = (mesh.nodes[sides] + scale * edge).reshape(-1, 2)
    low, high = drawn.min(axis=0) - pitch / 4, drawn.max(axis=0) + pitch / 4
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    ax.set(
        xlim=(min(left, low[0]), max(right, high[0])), ylim=(min(bottom, low[1]), max(top, high[1]))
    )
