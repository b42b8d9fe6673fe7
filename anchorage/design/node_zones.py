"""The stress in the nodes of a truss that sit on a plate or a bearing. The rest are smeared."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from anchorage.model import Model
from anchorage.truss.frame import Frame
from fem.arrays import Floats, cross, length
from fem.loads import Strip

_NEAR = 0.25  # of the depth: the farthest that a node lies from its bearing


class NodeZone(NamedTuple):
    node: int
    stress: float  # unfactored, in force over length squared
    on_plate: bool  # of an anchor


def node_zones(model: Model, frame: Frame) -> Iterator[NodeZone]:
    """The largest of the bearing's pressure and the stress on each strut's face.

    That face is l sin(a) + h cos(a) wide, for a strut at an angle a to a bearing of length l. The
    node's height h is twice its distance from the bearing.
    """
    places, near = model.places, _NEAR * model.member.depth
    strips = [
        *places.plates.values(),
        *(each.strip for each in (*places.loads, *places.supports) if each.strip),
    ]
    if not strips:
        return
    gaps = np.array(
        [length(frame.points[:, None] - each.points.reshape(-1, 2)).min(axis=1) for each in strips]
    )
    seated = np.where(
        frame.outside.any(axis=1) & (gaps.min(axis=0) < near), gaps.argmin(axis=0), -1
    )
    zones: dict[int, NodeZone] = {}
    for node in np.flatnonzero(seated >= 0).tolist():
        strip, sharing = strips[seated[node]], seated == seated[node]
        share = length(frame.outside[node]) / length(frame.outside[sharing]).sum()
        own = np.flatnonzero((frame.members == node).any(axis=1) & (frame.forces != 0))
        # A lone short strut only leads from the surface to the real node.
        stub = (
            own[:1]
            if len(own) == 1 and frame.lengths[own[0]] < near and frame.forces[own[0]] < 0
            else own[:0]
        )
        centre = int(frame.members[stub].sum() - node) if len(stub) else node
        struts = (frame.members == centre).any(axis=1) & (frame.forces < 0)
        struts[stub] = False
        away = np.where(frame.members[struts, :1] == centre, 1, -1) * frame.directions[struts]
        stress = _stress(
            model,
            strip,
            share,
            frame.points[centre],
            frame.outside[node],
            away * frame.forces[struts, None],
        )
        if centre not in zones or stress > zones[centre].stress:
            zones[centre] = NodeZone(centre, stress, bool(seated[node] < len(places.plates)))
    yield from zones.values()


def _stress(
    model: Model, strip: Strip, share: float, point: Floats, load: Floats, thrusts: Floats
) -> float:
    normal, bearing = strip.normals.mean(axis=(0, 1)), share * strip.length
    normal = normal / (length(normal) or 1)
    thickness = model.body.thickness_at(strip.elements, strip.points).min()
    height = 2 * abs((point - strip.points.mean(axis=(0, 1))) @ normal)
    stress = abs(load @ normal) / bearing
    if height > 2 * model.member.slack and len(thrusts):  # on the surface a node is hydrostatic
        thrusts = np.vstack([thrusts, thrusts.sum(axis=0)])
        faces = bearing * np.abs(thrusts @ normal) + height * np.abs(cross(normal, thrusts))
        stress = max(stress, np.max(length(thrusts) ** 2 / np.where(faces > 0, faces, np.inf)))
    return float(stress / thickness)
