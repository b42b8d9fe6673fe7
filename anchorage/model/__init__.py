"""A case on a mesh: its body, its constraints and its loads, in force and length units."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from anchorage.case import Anchor, Case
from anchorage.inputs.errors import refuse
from anchorage.model.far_end import EndSection
from anchorage.model.member import Member
from anchorage.model.places import Site, held_nodes, plate_strip, region_elements, site_of
from fem.arrays import Floats, Ints
from fem.constraints import Constraints, Link
from fem.field import Domain
from fem.loads import Strip
from fem.mesh import Body, Mesh


class Restraint(NamedTuple):
    name: str
    dofs: Ints


@dataclass(frozen=True, eq=False)
class Model:
    case: Case
    member: Member
    mesh: Mesh

    @cached_property
    def body(self) -> Body:
        case, unit = self.case, self.case.units.stress_factor
        body = Body.uniform(
            self.mesh, case.geometry.thickness, case.material.E * unit, case.material.nu
        )
        for index, region in enumerate(case.geometry.regions):
            inside = region_elements(self.mesh, self.member, region, ("geometry", "regions", index))
            if region.thickness:
                body.thickness[inside] = region.thickness
            if region.material:
                body.modulus[inside], body.poisson[inside] = (
                    region.material.E * unit,
                    region.material.nu,
                )
        return body

    @cached_property
    def domain(self) -> Domain:
        strips = [
            *self.plates.values(),
            *(s.strip for s in (*self.load_sites, *self.support_sites) if s.strip),
        ]
        sides = np.concatenate([np.empty(0, int), *(strip.sides for strip in strips)])
        return Domain.of(self.body, sides[self.mesh.sides.twin[sides] >= 0])

    @cached_property
    def plates(self) -> dict[str, Strip]:
        return {
            anchor.name: plate_strip(self.mesh, self.member, anchor, ("anchors", index))
            for index, anchor in enumerate(self.case.anchors)
        }

    @cached_property
    def load_sites(self) -> list[Site]:
        return [
            site_of(self.mesh, self.member, load.at, ("loads", i, "at"))
            for i, load in enumerate(self.case.loads)
        ]

    @cached_property
    def support_sites(self) -> list[Site]:
        supports = enumerate(self.case.supports)
        return [
            site_of(self.mesh, self.member, each.at, ("supports", i, "at")) for i, each in supports
        ]

    @cached_property
    def end_section(self) -> EndSection:
        section = EndSection.of(self.body, self.end_strip)
        if abs(np.ptp(section.levels) - self.end_strip.length) > self.member.tolerance:
            cause = "beam theory needs one unbroken section, and the far end is in several parts"
            raise refuse(
                ("far_end",), cause, "Model the member up to a solid section, or use supports."
            )
        return section

    @cached_property
    def restraints(self) -> list[Restraint]:
        restraints = []
        for index, (support, site) in enumerate(
            zip(self.case.supports, self.support_sites, strict=True)
        ):
            nodes = held_nodes(self.mesh, site, ("supports", index, "at"))
            restraints.append(
                Restraint(support.name, _dofs(nodes, sorted({"xy".index(a) for a in support.fix})))
            )
        if axes := {"roller": [0], "fixed": [0, 1]}.get(self.case.far_end):
            restraints.append(Restraint("far_end", _dofs(self.end_strip.nodes, axes)))
        return restraints

    @cached_property
    def constraints(self) -> Constraints:
        fixed = np.unique(np.concatenate([np.empty(0, int), *(r.dofs for r in self.restraints)]))
        rigid = [self.plates[a.name].nodes for a in self.case.anchors if a.plate == "rigid"]
        links = [Link.straight(2 * nodes, self.mesh.nodes[nodes, 1]) for nodes in rigid]
        if self.case.sides == "periodic":
            for y in (self.member.bottom, self.member.top):
                ends = np.array([[self.member.left, y], [self.member.right, y]])
                links.append(Link.tie(_dofs(Strip.along(self.mesh, *ends).nodes, [1])))
        return Constraints(fixed, tuple(links))

    @property
    def datum(self) -> Floats | None:
        """A far end that leaves some motion free is what displacements are measured from."""
        if self.case.far_end not in ("beam", "roller"):
            return None
        return self.end_strip.nodal_forces(np.ones(2))[:, 0]

    def thickness_at(self, anchor: Anchor) -> float:
        """The least thickness under the anchor's plate."""
        return float(self.body.thickness[self.plates[anchor.name].elements].min())

    def applied_forces(self, anchors: Sequence[Anchor]) -> Floats:
        """Nodal forces with these anchors stressed, before the far end balances them."""
        forces = self._other_loads.copy()
        for anchor in anchors:
            forces += self._spread(
                self.plates[anchor.name], anchor.force * np.array(anchor.direction)
            )
        return forces

    @cached_property
    def _other_loads(self) -> Floats:
        forces, unit = np.zeros_like(self.mesh.nodes), self.case.units.stress_factor
        for index, (load, site) in enumerate(zip(self.case.loads, self.load_sites, strict=True)):
            if (strip := site.strip) is None:
                if load.force is None or site.shares is None:
                    cause = (
                        "a point takes only a force"
                        if load.force is None
                        else "a group of cells takes no load"
                    )
                    raise refuse(
                        ("loads", index),
                        cause,
                        "Give `at` as a piece of boundary or a group of edges.",
                    )
                forces[site.nodes] += np.outer(site.shares, load.force)
            elif load.force is not None:
                forces += self._spread(strip, np.array(load.force))
            elif load.traction is not None:
                forces += strip.nodal_forces(
                    self._thickness(strip) * unit * np.array(load.traction)
                )
            elif np.any(self.mesh.sides.twin[strip.sides] >= 0):
                raise refuse(
                    ("loads", index),
                    "a pressure inside the body has no direction",
                    "Use a traction.",
                )
            else:
                forces += strip.nodal_forces(
                    -self._thickness(strip) * unit * (load.pressure or 0) * strip.normals
                )
        return forces

    def _spread(self, strip: Strip, force: Floats) -> Floats:
        """A total force as a uniform traction."""
        thickness = self._thickness(strip)
        return strip.nodal_forces(thickness * force / np.sum(thickness[..., 0] * strip.weights))

    def _thickness(self, strip: Strip) -> Floats:
        return self.body.thickness[strip.elements, None, None]

    def forces(self, anchors: Sequence[Anchor]) -> Floats:
        forces = self.applied_forces(anchors)
        if self.case.far_end == "beam":
            forces += self.end_section.balancing_forces(forces, bends=self.bends)
        return forces

    @property
    def bends(self) -> bool:
        """In an endless row the sides carry the moment."""
        return self.case.sides == "free"

    @cached_property
    def end_strip(self) -> Strip:
        member = self.member
        ends = np.array([[member.right, member.bottom], [member.right, member.top]])
        strip = Strip.along(self.mesh, *ends)
        if not len(strip.sides):
            cause = f"the member has no upright edge at its far end (x = {member.right:g})"
            raise refuse(("far_end",), cause, "Square off the outline there, or use supports.")
        return strip


def _dofs(nodes: Ints, axes: Sequence[int]) -> Ints:
    return np.ravel(2 * nodes[:, None] + np.array(axes))
