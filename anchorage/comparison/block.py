"""Reduce a model to the block that the hand methods work on."""

from anchorage.case import Anchor
from anchorage.hand_methods.block import BareStretch, Block
from anchorage.model import Model


def block_of(model: Model) -> Block:
    case, member = model.case, model.member
    places = {anchor.name: index for index, anchor in enumerate(case.anchors)}

    def place(anchor: Anchor | None) -> int | None:
        return places[anchor.name] if anchor else None

    held = [model.mesh.nodes[each.nodes, 0].min() for each in model.places.supports]
    return Block(
        plates=member.plates(case.anchors),
        stretches=[
            BareStretch(
                each.bottom, each.top, each.inner_limits, place(each.below), place(each.above)
            )
            for each in member.stretches(case.anchors)
        ],
        bottom=member.bottom,
        top=member.top,
        thickness=model.thickness_at(case.anchors[0]),
        length=None if member.long else member.right - member.left,
        length_unit=case.units.length,
        tolerance=member.tolerance,
        periodic=case.sides == "periodic",
        fixed_end=case.far_end == "fixed",
        solid=member.is_rectangle,
        uniform=not len(model.body.steps) and model.body.taper is None,
        other_loads=bool(case.loads or case.strands or model.loads.weight)
        or any(a.curve for a in case.anchors)
        or any(x < member.right - member.tolerance for x in held),
        rigid_plates=any(anchor.plate == "rigid" for anchor in case.anchors),
        inner_plates=any(abs(a.x - member.left) > member.tolerance for a in case.anchors),
    )
