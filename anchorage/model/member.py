"""The member as it is modelled: its outline, its zone and its loaded faces."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from anchorage.case import Anchor, Case
from anchorage.model.outlines import (
    Figure,
    boundary_segments,
    hole_figure,
    mesh_figure,
    open_mesh,
    region_reach,
    vertices,
)
from classical import Plate
from fem.arrays import Bools, Floats, length
from meshing.files.repair import MeshFile

TOUCHING = 1e-6  # of the depth: things this close together touch
_TYPED = 1e-3  # of the depth: a place on a sloping edge is typed to the nearest millimetre


class Face(NamedTuple):
    """A straight part of the boundary that faces -x."""

    x: float
    bottom: float
    top: float


class Stretch(NamedTuple):
    """A bare part of a loaded face, with the anchors below and above it."""

    x: float
    bottom: float
    top: float
    below: Anchor | None
    above: Anchor | None

    def margin(self, plate: Anchor | None) -> float:
        """What is left out beside a plate, where the stress jumps."""
        return min(plate.plate_width, self.top - self.bottom) / 10 if plate else 0.0

    @property
    def inner_limits(self) -> tuple[float, float]:
        return self.bottom + self.margin(self.below), self.top - self.margin(self.above)


@dataclass(frozen=True, eq=False)
class Member:
    body: Figure
    left: float
    bottom: float
    right: float
    top: float
    zone_end: float
    search_end: float  # how far the whole field is searched, and reinforced
    long: bool  # the model stops short of the real member's end
    faces: tuple[Face, ...]
    file: MeshFile | None

    @classmethod
    def of(cls, case: Case) -> "Member":
        geometry, file = case.geometry, open_mesh(case.mesh.file) if case.mesh.file else None
        body = mesh_figure(file.mesh) if file else outline_figure(case)
        left, bottom, right, top = body.bounds
        for hole in geometry.holes:
            body = body.difference(hole_figure(hole))
        shapely.prepare(body)
        tolerance = TOUCHING * (top - bottom)
        start = 0.0 if left <= 0 < right else left
        loaded = [
            face
            for face in _faces(body, tolerance)
            if any(_holds(face, anchor, tolerance) for anchor in case.anchors)
            or (abs(face.x - start) <= tolerance and _is_outer(face, body, tolerance))
        ]
        zone_end = min(_zone_end(case, start, top - bottom), right)
        long = not (file or geometry.outline or geometry.length)
        search_end = (
            min(_last_feature(case, top - bottom) + 2 * (top - bottom), right) if long else right
        )
        return cls(body, left, bottom, right, top, zone_end, search_end, long, tuple(loaded), file)

    @property
    def depth(self) -> float:
        return self.top - self.bottom

    @property
    def middle(self) -> float:
        return (self.bottom + self.top) / 2

    @property
    def tolerance(self) -> float:
        return TOUCHING * self.depth

    @property
    def is_rectangle(self) -> bool:
        return bool(self.body.area > (1 - 1e-9) * self.depth * (self.right - self.left))

    def covers(self, figure: Figure) -> bool:
        return bool(self._padded.covers(figure))

    @property
    def rounding(self) -> float:
        """How far a node may lie from where it was meant."""
        return max(2 * self.tolerance, 3 * self.file.rounding if self.file else 0)

    @property
    def slack(self) -> float:
        """How far from an edge a place that was meant to be on it may be typed."""
        return _TYPED * self.depth

    def placed(self, at: ArrayLike) -> Floats:
        """Points (n, 2) as they were meant: on the corner or the edge that they all but touch.

        A lone point inside the body may be meant as it is, and so must be ten times as near.
        """
        points = np.array(at, dtype=float).reshape(-1, 2)
        spots, corners = shapely.points(points), shapely.extract_unique_points(self._outline)
        slack = self.slack / 10 if len(points) == 1 and self.covers(spots[0]) else self.slack
        if len(points) == 2:
            slack = min(slack, float(length(points[1] - points[0])) / 10)
        for target, reach in ((self.body.boundary, slack), (corners, slack / 10)):
            near = shapely.dwithin(spots, target, reach)
            points[near] = shapely.get_coordinates(shapely.shortest_line(target, spots[near]))[::2]
        return points

    def into_body(self, at: ArrayLike) -> Floats:
        """Points (n, 2), with any that is typed just outside an edge moved to just inside it."""
        points = np.array(at, dtype=float).reshape(-1, 2)
        spots = shapely.points(points)
        stray = ~self.covers_each(spots) & shapely.dwithin(spots, self.body, self.slack)
        if stray.any():
            inside = self.body.buffer(-self.tolerance, join_style="mitre")
            points[stray] = shapely.get_coordinates(shapely.shortest_line(inside, spots[stray]))[
                ::2
            ]
        return points

    def marks(self, case: Case) -> Floats:
        """The points, and the ends of the segments, that loads and supports are at."""
        return np.vstack([np.empty((0, 2)), *map(self.placed, _typed_places(case))])

    @cached_property
    def _outline(self) -> Figure:
        return self.body.simplify(self.tolerance)

    def covers_each(self, figures: Figure) -> Bools:
        return np.asarray(shapely.covers(self._padded, figures))

    @cached_property
    def _padded(self) -> Figure:
        padded = self.body.buffer(self.tolerance, join_style="mitre")
        shapely.prepare(padded)
        return padded

    def stretches(self, anchors: Sequence[Anchor]) -> list[Stretch]:
        """The bare parts of the loaded faces, from bottom to top."""
        found = []
        for face in self.faces:
            plates = sorted((a for a in anchors if self.face_of(a) == face), key=lambda a: a.y)
            for below, above in zip([None, *plates], [*plates, None], strict=True):
                bottom, top = (
                    below.top if below else face.bottom,
                    above.bottom if above else face.top,
                )
                if top - bottom > self.tolerance:
                    found.append(Stretch(face.x, bottom, top, below, above))
        return found

    def plates(self, anchors: Sequence[Anchor]) -> list[Plate]:
        """The anchors as the classical methods take them, placed from mid-depth."""
        return [Plate(a.force, a.plate_width, a.y - self.middle, a.angle) for a in anchors]

    def face_of(self, anchor: Anchor) -> Face | None:
        """The face that holds the whole of the anchor's plate."""
        return next((face for face in self.faces if _holds(face, anchor, self.tolerance)), None)

    def is_embedded(self, anchor: Anchor) -> bool:
        return self.face_of(anchor) is None

    def pulls_behind(self, anchor: Anchor) -> bool:
        """Whether the plate drags concrete along behind it, and so needs tying back.

        A short nib, or the side of a shallow pocket, is only a part of the member's end.
        """
        face = self.face_of(anchor)
        if face is None or not _is_outer(face, self.body, self.tolerance):
            return True
        if face.x - self.left > self.depth / 2 + self.tolerance:
            return True
        if (x := face.x - self.tolerance) <= self.left:
            return False
        behind = self.body.intersection(shapely.box(self.left, self.bottom, x, self.top))
        parts = shapely.get_parts(behind)
        root = shapely.LineString([(x, self.bottom), (x, self.top)])
        depths = shapely.length(shapely.intersection(parts, root))
        return bool(np.any((depths > 0) & (x - shapely.bounds(parts)[:, 0] > depths)))

    def has_singular_edges(self, anchor: Anchor) -> bool:
        """Whether the stress is unbounded at the edges of the anchor's plate."""
        return anchor.plate == "rigid" or self.is_embedded(anchor)

    def from_edge(self, edge: str, x: Floats) -> Floats:
        """(section, 2, 2): upright sections, from the `bottom` or the `top` to the other."""
        levels = (self.bottom, self.top) if edge == "bottom" else (self.top, self.bottom)
        return np.stack(np.broadcast_arrays(x[:, None], levels), axis=-1)

    def line_of_action(self, anchor: Anchor) -> Floats:
        """From the plate's centre to the end of the zone, or to where it leaves the member."""
        start, (along_x, along_y) = np.array([anchor.x, anchor.y]), anchor.direction
        reach = (self.zone_end - anchor.x) / along_x
        if along_y:
            reach = min(reach, ((self.top if along_y > 0 else self.bottom) - anchor.y) / along_y)
        return np.array([start, start + max(reach, self.tolerance) * np.array(anchor.direction)])


def plate_ends(anchor: Anchor) -> Floats:
    return np.array([[anchor.x, anchor.bottom], [anchor.x, anchor.top]])


def _typed_places(case: Case) -> list[Floats]:
    places = [load.at for load in case.loads] + [support.at for support in case.supports]
    return [np.reshape(at, (-1, 2)) for at in places if not isinstance(at, str)]


def outline_figure(case: Case) -> Figure:
    """The outline before any hole is cut in it."""
    geometry = case.geometry
    if geometry.outline:
        return shapely.Polygon(vertices(geometry.outline))
    depth = geometry.depth or 0.0
    return shapely.box(0, -depth / 2, geometry.length or _long_enough(case, depth), depth / 2)


def _zone_end(case: Case, start: float, depth: float) -> float:
    """Two depths from the face, or from a plate so deep that this would cut its tension short."""
    deep = (anchor.x for anchor in case.anchors if anchor.x > start + depth / 2)
    return max(deep, default=start) + 2 * depth


def _last_feature(case: Case, depth: float) -> float:
    """The x of the last anchor, load, support, hole or step in a long member."""
    holes = (hole_figure(hole).bounds[2] for hole in case.geometry.holes)
    last = max(
        [
            0.0,
            *(at[:, 0].max() for at in _typed_places(case)),
            *(anchor.x for anchor in case.anchors),
            *holes,
        ]
    )
    steps = (region_reach(region, last + 12 * depth) for region in case.geometry.regions)
    return float(max([last, *steps]))


def _long_enough(case: Case, depth: float) -> float:
    """A length at which the far end disturbs nothing that the case asks about.

    In a rectangle a disturbance fades as exp(-4.2 x / depth). A fixed end makes one of its own,
    and a thin web between flanges lets one fade more slowly.
    """
    lines = [probe.gauge_ends for probe in case.probes] + [(c.start, c.end) for c in case.cuts]
    points = np.vstack([*_typed_places(case), np.reshape(lines, (-1, 2))])
    reach = points[:, 0].max(initial=_zone_end(case, 0, depth))
    reach = max([reach, *(hole_figure(hole).bounds[2] for hole in case.geometry.holes)])
    regions = case.geometry.regions
    reach = max([reach, *(region_reach(region, reach + 10 * depth) for region in regions)])
    return float(reach + (4 if regions or case.far_end == "fixed" else 2) * depth)


def _faces(body: Figure, tolerance: float) -> list[Face]:
    """From bottom to top. With the body on its left, such a part of the boundary runs downward."""
    start, end = boundary_segments(body).transpose(1, 0, 2)
    down = (np.abs(end[:, 0] - start[:, 0]) <= 1e-3 * tolerance) & (end[:, 1] < start[:, 1])
    if not down.any():
        return []
    lines = shapely.line_merge(shapely.multilinestrings(np.stack([start, end], axis=1)[down]))
    bounds = shapely.bounds(shapely.get_parts(lines)).tolist()
    return sorted((Face(x, low, high) for x, low, _, high in bounds), key=lambda face: face.bottom)


def _holds(face: Face, anchor: Anchor, tolerance: float) -> bool:
    return (
        max(abs(anchor.x - face.x), face.bottom - anchor.bottom, anchor.top - face.top) <= tolerance
    )


def _is_outer(face: Face, body: Figure, tolerance: float) -> bool:
    middle = shapely.Point(face.x, (face.bottom + face.top) / 2)
    return bool(
        shapely.distance(shapely.get_exterior_ring(shapely.get_parts(body)), middle).min()
        <= tolerance
    )
