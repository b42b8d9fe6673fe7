"""The kinds of load. Each gives its nodal forces, and its resultant on one side of a cut."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from anchorage.model.parting import Parting
from fem.arrays import Floats, Ints, cross, sum_by
from fem.loads import Strip, resultant


class AppliedLoad(Protocol):
    """A load as it is given, before it is shared among the nodes."""

    def nodal_forces(self) -> Floats:
        """(node, 2), for every node of the mesh."""

    def resultant_left_of(self, parting: Parting) -> Floats | None:
        """(F_x, F_y, M) about the cut's middle; None if some of the load is on the cut itself."""


@dataclass(frozen=True, eq=False)
class LineLoad:
    strip: Strip
    intensity: Floats  # force per length; it broadcasts to the Gauss points (side, point, 2)

    def nodal_forces(self) -> Floats:
        return self.strip.nodal_forces(self.intensity)

    def resultant_left_of(self, parting: Parting) -> Floats | None:
        strip = self.strip
        middles, shares = strip.split(parting.middle, parting.along)
        lengths = np.einsum("spg,sg->sp", shares, strip.weights)
        if lengths[parting.is_on_cut(middles)].sum() > parting.slack:
            return None
        left = np.einsum("sp,spg->sg", parting.is_left(middles), shares)
        forces = (left * strip.weights)[..., None] * self.intensity
        moment = cross(strip.points - parting.middle, forces).sum()
        return np.append(forces.sum(axis=(0, 1)), moment)


@dataclass(frozen=True, eq=False)
class PointForces:
    """One `force`, shared equally among `points`. Each of `nodes` takes its share of it."""

    points: Floats
    force: Floats
    nodes: Ints
    shares: Floats
    node_count: int

    def nodal_forces(self) -> Floats:
        return sum_by(self.nodes, np.outer(self.shares, self.force), self.node_count)

    def resultant_left_of(self, parting: Parting) -> Floats | None:
        if parting.is_on_cut(self.points).any():
            return None
        forces = np.outer(parting.is_left(self.points), self.force) / len(self.points)
        return resultant(self.points, forces, parting.middle)
