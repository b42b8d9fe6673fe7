"""Regions, loads, supports and cuts, drawn on a map of the member."""

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from anchorage.case.loads_and_supports import Load
from anchorage.model import Model
from anchorage.model.places import MeshPlace
from endblock.figures.style import INK, SERIES, plain
from fem.arrays import Floats, length

_LOAD_COLOUR = "#7a3e9d"
_MOST_IN_LEGEND = 8


def shade_regions(ax: Axes, model: Model, *, plain_too: bool = False) -> None:
    """One tint for each thickness and material, where there are several or with `plain_too`."""
    body, mesh, units = model.gross, model.mesh, model.case.units
    if not (plain_too or len(body.steps) or body.taper is not None):
        return
    # A taper is one kind: the same slope, and the same thickness where that would meet the origin.
    taper = np.zeros_like(mesh.centres) if body.taper is None else body.taper
    at_origin = body.thickness - np.sum(taper * mesh.centres, axis=1)
    laws = np.column_stack([np.round(at_origin / body.thickness.max(), 6), taper, body.modulus])
    kinds, kind = np.unique(laws, axis=0, return_inverse=True)
    colours = np.resize(SERIES, len(kinds))
    for index, colour in enumerate(colours):
        # The sides round one kind, in any order, bound it as a polygon.
        own = kind[mesh.sides.element] == index
        rim = own & ((mesh.sides.twin < 0) | ~own[mesh.sides.twin])
        area = shapely.orient_polygons(
            shapely.build_area(shapely.multilinestrings(mesh.nodes[mesh.sides.nodes[rim, :2]]))
        )
        rings = [
            Path(shapely.get_coordinates(ring), closed=True)
            for ring in shapely.get_rings(shapely.get_parts(area))
        ]
        ax.add_patch(
            PathPatch(Path.make_compound_path(*rings), color=colour, alpha=0.18, linewidth=0)
        )
    handles = []
    for index, colour in enumerate(colours[:_MOST_IN_LEGEND]):
        sides = np.flatnonzero(kind[mesh.sides.element] == index)
        found = body.thickness_at(mesh.sides.element[sides], mesh.nodes[mesh.sides.nodes[sides]])
        thickness = " to ".join(dict.fromkeys(f"{each:.4g}" for each in (found.min(), found.max())))
        material = f"\nE = {kinds[index, -1] / units.stress_factor:g} {units.stress}"
        text = f"t = {thickness} {units.length}{material if np.ptp(kinds[:, -1]) else ''}"
        handles.append(Patch(color=colour, alpha=0.3, label=text))
    ax.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.2)


def draw_loads_and_supports(ax: Axes, model: Model, view_end: float) -> None:
    case, size = model.case, 0.15 * model.member.depth
    for load, place in zip(case.loads, model.places.loads, strict=True):
        points, outward = _spread(model, place, size / 2)
        along = _direction(load, outward) * size
        # An arrow that pushes ends on the body; one that pulls starts on it.
        tails = np.where(np.sum(along * outward, axis=1, keepdims=True) > 0, points, points - along)
        ax.quiver(
            *tails.T,
            *along.T,
            color=_LOAD_COLOUR,
            angles="xy",
            scale_units="xy",
            scale=1,
            width=0.003,
            zorder=6,
        )
    for support, place in zip(case.supports, model.places.supports, strict=True):
        points, _ = _spread(model, place, size / 2)
        for axis, markers in (("x", (5, 4)), ("y", (6, 7))):
            if axis in support.fix:
                column = "xy".index(axis)
                beyond = points[:, column].mean() > model.mesh.nodes[:, column].mean()
                ax.plot(
                    *points.T,
                    linestyle="",
                    marker=markers[int(beyond)],
                    color=INK,
                    markersize=7,
                    zorder=6,
                )
    for cut in case.cuts:
        ends = np.array([cut.start, cut.end])
        ax.plot(*ends.T, "--", color=SERIES[2], linewidth=1, zorder=5)
        if cut.end[0] <= view_end:
            ax.annotate(
                plain(cut.name[:20]),
                cut.end,
                (2, 2),
                textcoords="offset points",
                fontsize=7,
                color=SERIES[2],
            )


def _spread(model: Model, place: MeshPlace, spacing: float) -> tuple[Floats, Floats]:
    """Points on a place about `spacing` apart, and the outward normal at each, or zero."""
    if place.strip is not None:
        points, normals = place.strip.points.reshape(-1, 2), place.strip.normals.reshape(-1, 2)
    else:
        points = model.mesh.nodes[place.nodes]
        if place.between_nodes and place.shares is not None:
            points = (place.shares @ points)[None]
        normals = np.zeros_like(points)
    cells = (points - points.min(axis=0)) / spacing
    nearest = np.argsort(length(cells - cells.round()))
    chosen = nearest[np.unique(cells.round()[nearest], axis=0, return_index=True)[1]]
    return points[chosen], normals[chosen]


def _direction(load: Load, outward: Floats) -> Floats:
    if load.pressure is not None:
        return np.asarray(-np.sign(load.pressure) * outward)
    vector = np.array(load.force or load.traction)
    return np.broadcast_to(vector / (length(vector) or 1), outward.shape)
