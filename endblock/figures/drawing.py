"""The member to scale, with its anchors: the ground of every map."""

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Polygon

from anchorage.analysis import Analysis
from anchorage.case import Case
from anchorage.model import Model
from anchorage.model.bands import bond_of
from anchorage.model.loading import Loading
from endblock.figures.loads_and_supports import draw_loads_and_supports, shade_regions
from endblock.figures.style import FAINT, INK, WIDTH, plain

_MOST_NAMED = 12


def view_end(model: Model) -> float:
    """A member with other loads, or little longer than its zone, is shown whole."""
    member = model.member
    if member.long:
        return max(member.zone_end, member.search_end)
    short = member.right - member.left <= 1.6 * (member.zone_end - member.left)
    return member.right if short or model.case.loads or model.case.design else member.zone_end


def _margin(case: Case) -> float:
    """In depths: loads and supports are drawn outside the member."""
    return 0.2 if case.loads or case.supports else 0.04


def member_figure_size(model: Model) -> tuple[float, float]:
    member = model.member
    height = (1 + 2 * _margin(model.case)) * member.depth
    aspect = height / (view_end(model) - member.left + 0.3 * member.depth)
    height = float(np.clip(0.78 * WIDTH * aspect, 1.4, 5.0))
    return float(np.clip(height / aspect + 1.55, 4.5, WIDTH)), height + 0.8


def draw_member(ax: Axes, loading: Loading, title: str, end: float | None = None) -> None:
    member, case, mesh = loading.member, loading.model.case, loading.model.mesh
    sides = mesh.side_lines(mesh.boundary)
    cut_off = member.long & (sides[..., 0].min(axis=1) > member.right - member.tolerance)
    outline = sides[~cut_off].tolist()
    ax.add_collection(LineCollection(outline, colors=INK, linewidths=1, capstyle="round", zorder=4))
    if len(steps := loading.model.body.steps_once):
        ax.add_collection(
            LineCollection(mesh.side_lines(steps).tolist(), colors=INK, linewidths=0.5, zorder=4)
        )
    _draw_anchors(ax, loading)
    end = view_end(loading.model) if end is None else end
    if member.long:  # it goes on past the model
        ax.hlines([member.bottom, member.top], member.right, max(end, member.right), INK, lw=1)
    draw_loads_and_supports(ax, loading.model, end)
    margin = _margin(loading.model.case) * member.depth
    left = 0.26 * member.depth if case.anchors else margin
    ax.set_xlim(member.left - left, end + margin * (end == member.right and not member.long))
    ax.set_ylim(member.bottom - margin, member.top + margin)
    ax.set_aspect("equal")
    ax.set_xlabel(f"$x$ ({case.units.length})")
    ax.set_ylabel(f"$y$ ({case.units.length})")
    ax.set_title(f"{plain(case.name)}\n{title}")


def _draw_anchors(ax: Axes, loading: Loading) -> None:
    member, anchors = loading.member, loading.model.case.anchors
    plate, arrow = 0.018 * member.depth, 0.16 * member.depth
    for strands in loading.model.case.strands:
        band = shapely.get_coordinates(bond_of(strands, loading.model.case, member).band)
        ax.add_patch(Polygon(band, fill=False, hatch="////", color=INK, linewidth=0.4, zorder=4))
    for anchor in anchors:
        stressed = anchor in loading.anchors
        colour = INK if stressed else FAINT
        ends = member.plate_ends(anchor)
        back = plate * (ends[1] - ends[0])[::-1] * [-1, 1] / anchor.plate_width
        ax.add_patch(
            Polygon(np.vstack([ends, ends[::-1] + back]), color=colour, linewidth=0, zorder=5)
        )
        if not stressed or len(anchors) > 3 * _MOST_NAMED:
            continue
        whole = anchor.path.frame(anchor.path.stations(anchor.x, member.right, 1))[0]
        line = whole if anchor.curve or anchor.duct else member.line_of_action(anchor)
        ax.plot(*line.T, "-.", color=INK, linewidth=0.4, zorder=4)
        head = ends.mean(axis=0) + back
        tail = head - arrow * np.array(anchor.direction)
        style = {"arrowstyle": "-|>" if anchor.force >= 0 else "<|-", "color": INK, "shrinkB": 0}
        ax.annotate("", tuple(head), tuple(tail), arrowprops=style, annotation_clip=False, zorder=5)
        if len(anchors) <= _MOST_NAMED:
            where, name = (tail[0], max(tail[1], head[1])), plain(anchor.name[:12])
            ax.annotate(name, where, (0, 3), textcoords="offset points", fontsize=8, zorder=5)


def draw_mesh(ax: Axes, analysis: Analysis) -> None:
    mesh, summary = analysis.loading.model.mesh, analysis.results.mesh
    once = np.flatnonzero(mesh.sides.twin > np.arange(len(mesh.sides.twin)))
    # One line broken by NaN draws far faster than a collection of many.
    broken = np.pad(mesh.side_lines(once), ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    for part in np.array_split(broken, len(broken) // 5000 + 1):
        ax.plot(*part.reshape(-1, 2).T, color=FAINT, linewidth=0.25)
    shade_regions(ax, analysis.loading.model)
    title = f"Mesh: {summary.elements:,} {summary.element} elements, {summary.dofs:,} DOF"
    draw_member(ax, analysis.loading, title)
