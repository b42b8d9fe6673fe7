"""The anchors, the other loads and the far end's balance, and their nodal forces (node, 2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from anchorage.case import Anchor, Case
from anchorage.inputs.errors import refuse
from anchorage.model.far_end import EndSection
from anchorage.model.load_kinds import AppliedLoad, LineLoad, PointForces
from anchorage.model.places import Places
from fem.arrays import Floats
from fem.loads import Strip
from fem.mesh import Body


@dataclass(frozen=True, eq=False)
class Loads:
    case: Case
    body: Body
    places: Places

    def forces(self, anchors: Sequence[Anchor]) -> Floats:
        """All that acts with these anchors stressed."""
        return self.balanced(self.applied_forces(anchors))

    def balanced(self, forces: Floats) -> Floats:
        """`forces` with those by which a far end of `beam` balances them."""
        return sum((load.nodal_forces() for load in self._balance(forces)), forces)

    def acting(self, anchors: Sequence[Anchor]) -> list[AppliedLoad]:
        """The loads that make up `forces(anchors)`."""
        balance = self._balance(self.applied_forces(anchors))
        return [*self._always_acting, *map(self._anchor_load, anchors), *balance]

    def applied_forces(self, anchors: Sequence[Anchor]) -> Floats:
        """With these anchors stressed, before the far end balances them."""
        forces = self._other_loads.copy()
        for anchor in anchors:
            forces += self.of_anchor(anchor)
        return forces

    def of_anchor(self, anchor: Anchor) -> Floats:
        return self._anchor_load(anchor).nodal_forces()

    def of_load(self, index: int) -> Floats:
        return self._load(index).nodal_forces()

    @cached_property
    def end_section(self) -> EndSection:
        strip = self.places.far_end
        section = EndSection.of(self.body, strip)
        if abs(np.ptp(section.levels) - strip.length) > self.places.member.tolerance:
            cause = "beam theory needs one unbroken section, and the far end is in several parts"
            mend = "Model the member up to a solid section, or use supports."
            raise refuse(("far_end",), cause, mend)
        return section

    @property
    def bends(self) -> bool:
        """Whether the far end takes the moment. In an endless row the sides do."""
        return self.case.sides == "free"

    @cached_property
    def _always_acting(self) -> list[AppliedLoad]:
        """The loads that are there at every stage."""
        return [self._load(index) for index in range(len(self.case.loads))]

    @cached_property
    def _other_loads(self) -> Floats:
        each = (load.nodal_forces() for load in self._always_acting)
        return sum(each, np.zeros_like(self.body.mesh.nodes))

    def _balance(self, forces: Floats) -> list[LineLoad]:
        if self.case.far_end != "beam":
            return []
        return [self.end_section.balancing_load(forces, bends=self.bends)]

    def _anchor_load(self, anchor: Anchor) -> LineLoad:
        plate = self.places.plates[anchor.name]
        return self._spread(plate, anchor.force * np.array(anchor.direction))

    def _load(self, index: int) -> AppliedLoad:
        load, place, key = self.case.loads[index], self.places.loads[index], ("loads", index)
        mesh, unit = self.body.mesh, self.case.units.stress_factor
        if (strip := place.strip) is None:
            mend = "Give `at` as a piece of boundary or a group of edges."
            if load.force is None:
                raise refuse(key, "a point takes only a force", mend)
            if place.shares is None:
                raise refuse(key, "a group of cells takes no load", mend)
            points = mesh.nodes[place.nodes]
            if place.between_nodes:
                points = place.shares[None] @ points
            force = np.array(load.force)
            return PointForces(points, force, place.nodes, place.shares, len(mesh.nodes))
        if load.force is not None:
            return self._spread(strip, np.array(load.force))
        if load.traction is not None:
            return LineLoad(strip, self._thickness(strip) * unit * np.array(load.traction))
        if np.any(mesh.sides.twin[strip.sides] >= 0):
            raise refuse(key, "a pressure inside the body has no direction", "Use a traction.")
        pressure = load.pressure or 0
        return LineLoad(strip, -self._thickness(strip) * unit * pressure * strip.normals)

    def _spread(self, strip: Strip, force: Floats) -> LineLoad:
        """A total force as a uniform traction."""
        thickness = self._thickness(strip)
        return LineLoad(strip, thickness * force / np.sum(thickness[..., 0] * strip.weights))

    def _thickness(self, strip: Strip) -> Floats:
        return self.body.thickness[strip.elements, None, None]
