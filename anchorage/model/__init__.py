"""A case on a mesh: its body, its restraints and its loads, in force and length units."""

from dataclasses import dataclass
from functools import cached_property

from anchorage.case import Anchor, Case
from anchorage.model.body import body_of
from anchorage.model.loads import Loads
from anchorage.model.member import Member
from anchorage.model.places import Places
from anchorage.model.restraints import Restraints
from fem.field import Domain
from fem.mesh import Body, Mesh


@dataclass(frozen=True, eq=False)
class Model:
    case: Case
    member: Member
    mesh: Mesh
    body: Body
    places: Places
    loads: Loads
    restraints: Restraints

    @classmethod
    def of(cls, case: Case, member: Member, mesh: Mesh) -> "Model":
        body, places = body_of(case, member, mesh), Places.of(case, member, mesh)
        return cls(
            case, member, mesh, body, places, Loads(case, body, places), Restraints.of(case, places)
        )

    @cached_property
    def domain(self) -> Domain:
        """The body, opened wherever its stress may jump."""
        return Domain.of(self.body, self.places.inner_sides)

    def thickness_at(self, anchor: Anchor) -> float:
        """The least thickness under the anchor's plate."""
        return float(self.body.thickness[self.places.plates[anchor.name].elements].min())
