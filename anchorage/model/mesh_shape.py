"""The shape to be meshed: the outline and holes, and every line and point that a case names."""

import numpy as np
import shapely

from anchorage.case import Case
from anchorage.model.member import Member, outline_figure, plate_ends
from anchorage.model.outlines import region_figure, segments, vertices
from fem.arrays import Floats
from meshing.shape import Circle, Shape


def shape_of(case: Case, member: Member) -> Shape:
    outline = vertices(shapely.get_coordinates(outline_figure(case)))
    holes = tuple(
        vertices(hole.polygon)
        if hole.polygon
        else Circle(*np.append(hole.centre or (), (hole.diameter or 0) / 2))
        for hole in case.geometry.holes
    )
    lines = _inner_lines(case, member)
    corners = [
        outline,
        *(hole for hole in holes if not isinstance(hole, Circle)),
        lines.reshape(-1, 2),
    ]
    marks = np.vstack([member.marks(case), *(plate_ends(anchor) for anchor in case.anchors)])
    return Shape(
        outline,
        holes,
        lines,
        _distinct(_snapped(marks, member), np.vstack(corners), member.tolerance),
    )


def _inner_lines(case: Case, member: Member) -> Floats:
    """The regions' edges and the embedded plates, cut where they cross."""
    lines = [region_figure(region, member.body).exterior for region in case.geometry.regions]
    lines += [shapely.LineString(plate_ends(a)) for a in case.anchors if member.is_embedded(a)]
    if not lines:
        return np.empty((0, 2, 2))
    # Snapping to a grid merges edges that a rounded number has left a hair apart.
    outline = outline_figure(case)
    noded = shapely.union_all(lines, grid_size=10.0 ** np.floor(np.log10(member.tolerance / 10)))
    found = segments(shapely.intersection(noded, outline))
    middles = shapely.points(found.mean(axis=1))
    inner = shapely.distance(middles, member.body.boundary) > member.tolerance
    return _snapped(found[inner].reshape(-1, 2), member).reshape(-1, 2, 2)


def _snapped(points: Floats, member: Member) -> Floats:
    """Points that all but touch the boundary, moved onto it."""
    boundary, snapped = member.body.boundary, points.copy()
    near = shapely.dwithin(shapely.points(points), boundary, member.tolerance)
    snapped[near] = shapely.get_coordinates(
        shapely.shortest_line(boundary, shapely.points(points[near]))
    )[::2]
    return snapped


def _distinct(points: Floats, fixed: Floats, tolerance: float) -> Floats:
    """`points` without those that touch a fixed point or an earlier one."""
    every = shapely.points(np.vstack([fixed, points]))
    point, other = shapely.STRtree(every).query(every[len(fixed) :], "dwithin", tolerance)
    return np.delete(points, point[other < point + len(fixed)], axis=0)
