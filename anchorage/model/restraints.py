"""What holds the body: supports, the far end, rigid plates and periodic sides."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from anchorage.case import Case
from anchorage.inputs.errors import refuse
from anchorage.model.places import Places, held_nodes, nearest_nodes
from fem.arrays import Floats, Ints
from fem.constraints import Constraints, Link
from fem.loads import Strip


class HeldDofs(NamedTuple):
    name: str
    dofs: Ints


@dataclass(frozen=True, eq=False)
class Restraints:
    supports: list[HeldDofs]  # each of which has a reaction
    constraints: Constraints
    # Where the far end leaves a motion free: the weights (node,) of its mean displacement, from
    # which all displacements are measured.
    datum: Floats | None

    @classmethod
    def of(cls, case: Case, places: Places) -> "Restraints":
        supports = list(_supports(case, places))
        fixed = np.unique(np.concatenate([np.empty(0, int), *(each.dofs for each in supports)]))
        floats = case.far_end in ("beam", "roller")
        datum = places.far_end.nodal_forces(np.ones(2))[:, 0] if floats else None
        return cls(supports, Constraints(fixed, tuple(_links(case, places))), datum)


def _supports(case: Case, places: Places) -> Iterator[HeldDofs]:
    for index, (support, place) in enumerate(zip(case.supports, places.supports, strict=True)):
        nodes = held_nodes(places.mesh, place, ("supports", index, "at"))
        yield HeldDofs(support.name, _dofs(nodes, sorted({"xy".index(a) for a in support.fix})))
    if axes := {"roller": [0], "fixed": [0, 1]}.get(case.far_end):
        if axes == [0] and np.ptp(places.far_end.points[..., 0]) > places.member.slack:
            raise refuse(
                ("far_end",), "rollers need an upright edge", "Use far_end: beam or fixed."
            )
        yield HeldDofs("far_end", _dofs(places.far_end.nodes, axes))


def _links(case: Case, places: Places) -> Iterator[Link]:
    mesh, member = places.mesh, places.member
    for anchor in case.anchors:
        if anchor.plate == "rigid":
            nodes = nearest_nodes(places.plates[anchor.name])
            if len(nodes) < 2:  # a plate on one node is as straight as can be
                continue
            face = member.face_of(anchor)
            if face is None or face.upright:
                yield Link.straight(2 * nodes, mesh.nodes[nodes, 1])
                continue
            straight = Link.straight(nodes, mesh.nodes[nodes] @ face.along).modes
            sliding = np.kron(np.eye(len(nodes)), np.array(face.along)[:, None])
            yield Link(
                _dofs(nodes, [0, 1]), np.hstack([np.kron(straight, face.inward[:, None]), sliding])
            )
    if case.sides == "periodic":
        for y in (member.bottom, member.top):
            ends = np.array([[member.left, y], [member.right, y]])
            yield Link.tie(_dofs(Strip.along(mesh, *ends).nodes, [1]))


def _dofs(nodes: Ints, axes: Sequence[int]) -> Ints:
    return np.ravel(2 * nodes[:, None] + np.array(axes))
