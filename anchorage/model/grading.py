"""How fine a mesh a case needs, and where."""

from dataclasses import replace

import numpy as np
import shapely

from anchorage.case import Anchor, Case
from anchorage.model.bands import bond_of
from anchorage.model.extent import outline_figure
from anchorage.model.faces import Stretch
from anchorage.model.member import Member
from anchorage.model.outlines import segments
from fem.arrays import Floats
from fem.elements import Element
from fem.profiles import path_distances, path_points
from meshing.features import feature_spots
from meshing.shape import Shape, Sizing, spots_along, spots_at

_GROWTH = 0.2
_LINEAR_SCALE = 0.7


def default_sizing(case: Case, member: Member, shape: Shape, element: Element) -> Sizing:
    """Fine enough, with no further refinement, for the usual member."""
    depth = member.depth
    spots = [np.empty((0, 3)), *(_along_tendon(anchor, member) for anchor in case.anchors)]
    spots += [_along_face(stretch, member) for stretch in member.stretches(case.anchors)]
    for strands in case.strands:
        bond = bond_of(strands, case, member)
        spots.append(spots_at(shapely.get_coordinates(bond.band), min(bond.height / 8, depth / 60)))
    for anchor in case.anchors:
        singular = member.has_singular_edges(anchor)
        spots.append(
            spots_at(member.plate_ends(anchor), anchor.plate_width / (2000 if singular else 50))
        )
    # In a plain rectangle the edge stress varies quickly only in the first depth.
    reach = member.left + depth if member.is_rectangle and not case.loads else member.zone_end
    near = shapely.box(member.left - depth, member.bottom - depth, reach, member.top + depth)
    edges = segments(outline_figure(case).exterior.intersection(near))
    spots += [spots_along(start, end, depth / 36) for start, end in edges]
    for y in (
        (member.bottom, member.top) if case.anchors or case.strands else ()
    ):  # a thin layer of tension
        spots.append(
            spots_along(
                np.array([member.left, y]), np.array([member.left + depth / 3, y]), depth / 90
            )
        )
    spots += [_along_cut(np.array([cut.start, cut.end]), member) for cut in case.cuts]
    spots.append(spots_at(member.marks(case), depth / 2000))
    sizing = Sizing(min(depth, member.right - member.left) / 5, _GROWTH, np.vstack(spots))
    if not member.is_rectangle or len(shape.lines):
        sizing = sizing.with_spots(
            feature_spots(shape, member.body, member.right if member.long else np.inf)
        )
    probes = np.array([[probe.x, probe.y] for probe in case.probes]).reshape(-1, 2)
    sizing = sizing.with_spots(spots_at(probes, np.minimum(sizing.at(probes) / 2, depth / 60)))
    # A long row gives up some of the margin in accuracy, so that its cost stays in proportion.
    crowd = np.clip((len(case.anchors) / 10) ** 0.15, 1, 2**0.5)
    return sizing.scaled(crowd * (1 if element.order == 2 else _LINEAR_SCALE))


def _along_cut(line: Floats, member: Member) -> Floats:
    points = shapely.get_coordinates(member.body.intersection(shapely.LineString(line)))
    along = points @ (line[1] - line[0])
    return spots_along(points[along.argmin()], points[along.argmax()], member.depth / 50)


def sizing_for(size: float, default: Sizing) -> Sizing:
    """The largest element is `size`. The grading follows it, so that a smaller size is better
    everywhere, but slowly, so that a fine mesh is not spent on the plate edges."""
    ratio = size / default.largest
    return replace(default.scaled(min(ratio, 2) if ratio > 1 else ratio ** (1 / 3)), largest=size)


def _along_tendon(anchor: Anchor, member: Member) -> Floats:
    """The stress varies on the scale of the plate at first, then of the distance from it."""
    path = member.line_of_action(anchor)
    reach = path_distances(path)[-1]
    width = min(anchor.plate_width, member.depth / 3)
    count = int(np.log1p(reach / width) * 12) + 2
    distances = np.geomspace(width, width + reach, count) - width
    sizes = (width + distances) / 32
    return spots_at(path_points(path, distances), sizes)


def _along_face(stretch: Stretch, member: Member) -> Floats:
    bottom, top = stretch.face.points([stretch.bottom, stretch.top])
    span = stretch.top - stretch.bottom
    spots = [spots_along(bottom, top, min(member.depth / 90, span / 16))]
    for end, plate, away in ((bottom, stretch.below, 1), (top, stretch.above, -1)):
        if plate is None:
            continue
        margin = stretch.margin(plate)
        spots.append(spots_at(end[None], margin / 20))
        if plate.plate_width < span / 15:
            # The bearing stress dwarfs the spalling stress, and so would its error.
            distances = np.geomspace(margin / 2, 3 * plate.plate_width, 50)
            spots.append(
                spots_at(end + away * np.outer(distances, stretch.face.along), distances / 20)
            )
    return np.vstack(spots)
