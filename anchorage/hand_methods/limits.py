"""The ranges of use. Each limit says why a method does not apply, or nothing."""

from collections.abc import Callable
from typing import TypeAlias

from anchorage.hand_methods.block import Block, Estimate, is_symmetric

Limit: TypeAlias = Callable[[Block, Estimate], str]

SLIGHT_DRAPE = 5  # degrees, up to which engineers use a rule that has no term for inclination
NOT_PUSHING = "an anchor does not push"
NOT_ON_THE_FACE = "it is for plates on the end face, not embedded or recessed ones"
NOT_A_RECTANGLE = "it is for a solid rectangle, with no opening, notch or haunch"
NOT_FREE = "it assumes free sides"


def beyond_every_method(block: Block) -> str:
    """Why no method can even be evaluated."""
    if any(plate.force <= 0 for plate in block.plates):
        return NOT_PUSHING
    if block.inner_plates:
        return NOT_ON_THE_FACE
    return ""


def solid_rectangle(block: Block, _: Estimate) -> str:
    return "" if block.solid else NOT_A_RECTANGLE


def one_block(block: Block, _: Estimate) -> str:
    return block.not_one_block


def one_section(block: Block, _: Estimate) -> str:
    return "" if block.uniform else "it is for one thickness and one material"


def anchors_alone(block: Block, _: Estimate) -> str:
    return "it takes no account of other loads or supports" if block.other_loads else ""


def uniform_plates(block: Block, _: Estimate) -> str:
    return "it is for uniform pressure, not a rigid plate" if block.rigid_plates else ""


def free_sides(block: Block, _: Estimate) -> str:
    return NOT_FREE if block.periodic else ""


def free_or_centred(block: Block, estimate: Estimate) -> str:
    """Partitioning treats one bay of an even row as a prism of its own."""
    objection = free_sides(block, estimate)
    return objection and ("" if is_symmetric(block.plates, block.tolerance) else objection)


def endless_row(block: Block, _: Estimate) -> str:
    return "" if block.periodic else "it is for an endless row, not free sides"


def normal_forces(block: Block, _: Estimate) -> str:
    return "it has no term for an inclined force" if any(p.angle for p in block.plates) else ""


def slight_drape(block: Block, _: Estimate) -> str:
    return _over_slight(block.steepest)


def own_slight_drape(_: Block, estimate: Estimate) -> str:
    return _over_slight(estimate.angle)


def _over_slight(angle: float) -> str:
    if round(abs(angle), 6) <= SLIGHT_DRAPE:
        return ""
    return f"it has no term for a force inclined at over {SLIGHT_DRAPE} degrees"


def room_to_spread(block: Block, estimate: Estimate) -> str:
    needed = estimate.prism_depth or block.depth
    if block.length is not None and block.length < needed * (1 - 1e-9):
        return (
            f"the force needs a length of {needed:.4g} {block.length_unit} to spread, and "
            "the member is shorter"
        )
    return ""


def long_member(block: Block, _: Estimate) -> str:
    depths = 4 if block.fixed_end else 2  # a fixed end disturbs the zone too
    if block.length is not None and block.length < depths * block.depth * (1 - 1e-9):
        return f"it is for a long member, and this one is under {depths} depths long"
    return ""
