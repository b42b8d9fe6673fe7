"""The ranges of use. Each limit says why a method does not apply, or nothing."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from anchorage.case import Anchor
from anchorage.comparison.setting import Estimate, Setting
from anchorage.model.member import Member

Limit: TypeAlias = Callable[[Setting, Estimate], str]


def beyond_every_method(setting: Setting) -> str:
    """Why no method can even be evaluated."""
    member, anchors = setting.member, setting.case.anchors
    if any(anchor.force <= 0 for anchor in anchors):
        return "an anchor does not push"
    if any(abs(anchor.x - member.left) > member.tolerance for anchor in anchors):
        return "it is for plates on the end face, not embedded or recessed ones"
    return ""


def solid_rectangle(setting: Setting, _: Estimate) -> str:
    if not setting.member.is_rectangle:
        return "it is for a solid rectangle, with no opening, notch or haunch"
    return "it is for one thickness and one material" if len(setting.model.body.steps) else ""


def anchors_alone(setting: Setting, _: Estimate) -> str:
    member, model = setting.member, setting.model
    held = [model.mesh.nodes[place.nodes, 0].min() for place in model.places.supports]
    if setting.case.loads or min(held, default=member.right) < member.right - member.tolerance:
        return "it takes no account of other loads or supports"
    return ""


def uniform_plates(setting: Setting, _: Estimate) -> str:
    rigid = any(anchor.plate == "rigid" for anchor in setting.case.anchors)
    return "it is for uniform pressure, not a rigid plate" if rigid else ""


def free_sides(setting: Setting, _: Estimate) -> str:
    return "it assumes free sides" if setting.case.sides == "periodic" else ""


def free_or_centred(setting: Setting, estimate: Estimate) -> str:
    """Partitioning treats one bay of an even row as a prism of its own."""
    objection = free_sides(setting, estimate)
    return objection and ("" if is_symmetric(setting.case.anchors, setting.member) else objection)


def is_symmetric(anchors: Sequence[Anchor], member: Member) -> bool:
    plates = np.array(
        sorted((a.y - member.middle, a.angle, a.plate_width, a.force) for a in anchors)
    )
    tolerance = [member.tolerance, 1e-6, member.tolerance, 1e-6 * np.abs(plates[:, 3]).max()]
    return bool(np.all(np.abs(plates - plates[::-1] * [-1, -1, 1, 1]) <= tolerance))


def endless_row(setting: Setting, _: Estimate) -> str:
    return "" if setting.case.sides == "periodic" else "it is for an endless row, not free sides"


def normal_forces(setting: Setting, _: Estimate) -> str:
    return "it has no term for an inclined force" if any(p.angle for p in setting.plates) else ""


def own_normal_force(setting: Setting, estimate: Estimate) -> str:
    return normal_forces(setting, estimate) if estimate.line and estimate.line.angle else ""


def room_to_spread(setting: Setting, estimate: Estimate) -> str:
    needed = estimate.prism_depth or setting.depth
    if setting.length is not None and setting.length < needed * (1 - 1e-9):
        return (
            f"the force needs a length of {needed:.4g} {setting.case.units.length} to spread, and "
            "the member is shorter"
        )
    return ""


def long_member(setting: Setting, _: Estimate) -> str:
    depths = 4 if setting.case.far_end == "fixed" else 2  # a fixed end disturbs the zone too
    if setting.length is not None and setting.length < depths * setting.depth * (1 - 1e-9):
        return f"it is for a long member, and this one is under {depths} depths long"
    return ""
