"""What the hand methods need to know of the real concrete near the end face."""

import numpy as np

from anchorage.model import Model
from fem.arrays import Floats, Ints
from fem.lines import cut

_MOST_STIFFER = 1.5  # two concretes differ by less
_NEAR, _MOST_CHANGE = 0.25, 0.25  # of the depth, and of the thickness under the plate


def layers_of(model: Model) -> Floats:
    """The gross, transformed section where the end block ends, as `classical` takes it."""
    member = model.member
    length = min(member.depth, member.right - member.left)
    x = np.array([member.left + length * (1 - 1e-4)])  # short of any step that is just there
    elements, points, thickness = _along(model, *member.from_edge("bottom", x)[0])
    modulus = model.body.modulus[elements, None]
    layers = np.hstack([points[..., 1], thickness * modulus / modulus.max()])
    return np.asarray(layers[layers[:, 1] > layers[:, 0]])


def not_one_block(model: Model) -> str:
    """Why the concrete ahead of the plates cannot be taken as one rectangle, if it cannot."""
    member, x = model.member, model.mesh.centres[:, 0]
    moduli = model.body.modulus[x <= max(member.left + member.depth, x.min())]
    if moduli.max() > _MOST_STIFFER * moduli.min():
        return "it is for concrete alone, and a much stiffer or softer part is near the face"
    for anchor in model.case.anchors if model.case.geometry.regions else ():
        start = np.array([anchor.x, anchor.y + member.rounding])  # off any step along the axis
        thickness = _along(model, start, start + np.array([_NEAR * member.depth, 0]))[2].ravel()
        if np.any(np.abs(thickness - thickness[:1]) > _MOST_CHANGE * thickness[:1]):
            return "the thickness changes sharply within a quarter of the depth ahead of a plate"
    return ""


def _along(model: Model, start: Floats, end: Floats) -> tuple[Ints, Floats, Floats]:
    """The elements that a line crosses, the ends of each piece, and the gross thickness there."""
    pieces = cut(model.domain.locator, start[None], end[None])
    points = pieces.points(start[None], end[None])
    return pieces.element, points, model.gross.thickness_at(pieces.element, points)
