"""Find the places that a case names on a mesh."""

from typing import NamedTuple

import numpy as np
import shapely

from anchorage.case import Anchor
from anchorage.case.geometry import Region
from anchorage.case.loads_and_supports import Place
from anchorage.inputs.errors import Key, brief, refuse
from anchorage.model.member import Member, plate_ends
from anchorage.model.outlines import region_figure
from fem.arrays import Floats, Ints, length
from fem.loads import COINCIDENT, Strip
from fem.locate import PROBE_SLACK, Locator
from fem.mesh import Group, Mesh


class Site(NamedTuple):
    """Element sides; or nodes, with each one's share of a force on them; or a group of cells."""

    nodes: Ints
    strip: Strip | None = None
    shares: Floats | None = None
    between_nodes: bool = False


def find_group(member: Member, name: str, key: Key) -> Group:
    if member.file is None:
        mend = "Give coordinates, or add mesh.file."
        raise refuse(key, f"'{brief(name)}' would name a group, but there is no mesh file", mend)
    groups = member.file.mesh.groups
    wanted = name.strip().removeprefix("#").lower()
    for candidate in (name, *(each for each in groups if each.lower() == wanted)):
        if candidate in groups:
            return groups[candidate]
    names = ", ".join(map(brief, member.file.group_names[:40]))
    mend = f"Its groups are: {names}." if names else "It has no groups; give a point or a segment."
    raise refuse(key, f"the mesh file has no group '{brief(name)}'", mend)


def region_elements(mesh: Mesh, member: Member, region: Region, key: Key) -> Ints:
    if region.group is not None:
        elements = find_group(member, region.group, key).elements
    else:
        elements = np.flatnonzero(
            shapely.contains_xy(region_figure(region, member.body), mesh.centres)
        )
    if not len(elements):
        raise refuse(
            key, "the region holds no cell of the mesh", "Name a group of cells, or widen it."
        )
    return elements


def plate_strip(mesh: Mesh, member: Member, anchor: Anchor, key: Key) -> Strip:
    ends = plate_ends(anchor)
    if face := member.face_of(anchor):
        ends[:, 0] = face.x
    strip = Strip.along(mesh, *ends, inner=member.is_embedded(anchor))
    if abs(strip.length - anchor.plate_width) > 0.01 * anchor.plate_width + 2 * member.tolerance:
        raise refuse(
            key,
            "the plate does not lie along sides of the mesh's cells",
            "Put a line there when meshing.",
        )
    return strip


def site_of(mesh: Mesh, member: Member, at: Place, key: Key) -> Site:
    if isinstance(at, str):
        return _group_site(mesh, find_group(member, at, key), at, key)
    points = np.array(at, dtype=float)
    if points.ndim == 2:
        strip = Strip.along(mesh, points[0], points[1], tolerance=2 * member.tolerance)
        if abs(strip.length / length(points[1] - points[0]) - 1) > 0.01:
            raise refuse(
                key, "the segment does not lie along sides of the mesh's cells", "Check its ends."
            )
        return Site(strip.nodes, strip)
    distances = length(mesh.nodes - points)
    if distances.min() <= max(2 * member.tolerance, COINCIDENT * mesh.extent):
        return Site(np.array([distances.argmin()]), shares=np.ones(1))
    sites = Locator(mesh).locate(points[None], PROBE_SLACK)
    for element, cells, places in mesh.select(sites.element):
        if len(places):
            return Site(cells[0], shares=element.shape(sites.xi)[0], between_nodes=True)
    raise refuse(key, "the point is outside the mesh", "Check x and y.")


def _group_site(mesh: Mesh, group: Group, name: str, key: Key) -> Site:
    if len(group.sides) and len(group.nodes):
        mend = "Say which, as `point N` or `curve N` with the group's number."
        raise refuse(key, f"'{brief(name)}' is both a group of points and a group of edges", mend)
    if len(group.sides):
        strip = Strip.of_sides(mesh, group.sides)
        return Site(strip.nodes, strip)
    if len(group.nodes):
        return Site(group.nodes, shares=np.full(len(group.nodes), 1 / len(group.nodes)))
    if not len(group.elements):
        raise refuse(
            key, f"the group '{brief(name)}' has nothing on the mesh's cells", "Name another."
        )
    return Site(np.unique(mesh.sides.nodes[np.isin(mesh.sides.element, group.elements)]))


def held_nodes(mesh: Mesh, site: Site, key: Key) -> Ints:
    """A support holds whole nodes: those on its segment, or the one at its point."""
    if site.between_nodes:
        assert site.shares is not None
        nearest = site.nodes[site.shares.argmax()]
        if site.shares.max() < 0.99:
            x, y = mesh.nodes[nearest]
            raise refuse(
                key, "the mesh has no node at this point", f"The nearest is at [{x:.8g}, {y:.8g}]."
            )
        return np.array([nearest])
    if site.strip is None:
        return site.nodes
    along = np.array([0, 1, 0.5])[: mesh.order + 1]
    low, high = site.strip.limits[:, :1], site.strip.limits[:, 1:]
    held = mesh.sides.nodes[site.strip.sides][(low - 0.01 <= along) & (along <= high + 0.01)]
    if not len(held):
        raise refuse(
            key, "the mesh has no node on this segment", "Lengthen it, or refine the mesh."
        )
    return np.unique(held)
