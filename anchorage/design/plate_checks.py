"""The checks at each plate: bearing stress, edge distance and spacing."""

import math
from collections.abc import Iterator

from anchorage.case import Anchor
from anchorage.case.design import Design
from anchorage.codes.rules import Seat
from anchorage.design.seats import seat_of
from anchorage.model import Model
from anchorage.model.faces import Face
from anchorage.presentation.numbers import number
from anchorage.results import PlateCheck

_CLEAR = 1.5  # plate widths, between centres (Theyo)


def plate_checks(model: Model, design: Design) -> Iterator[PlateCheck]:
    member, unit = model.member, model.case.units.length
    for anchor in model.case.anchors:
        face = member.face_of(anchor) or Face(anchor.x, member.bottom, member.top)
        centre, width = face.station(anchor), anchor.plate_width
        edge = min(centre - face.bottom, face.top - centre)
        gaps = {
            other: abs(face.station(other) - centre)
            for other in model.case.anchors
            if other is not anchor
            and abs(face.inward @ (other.x - anchor.x, other.y - anchor.y)) <= member.slack
        }
        nearest = min(gaps, key=gaps.__getitem__, default=None)
        apart = gaps[nearest] if nearest else 2 * edge
        if design.fc:
            yield from _bearing(model, design, anchor, edge, min(2 * edge, apart))
        widths = design.code.edge_widths
        if model.case.sides == "free":
            step = (
                f"centre to edge {number(edge)} against {widths:g} a = {widths:g} x "
                f"{number(width)} = {number(widths * width)} {unit}"
            )
            yield _at_least("edge_distance", anchor, edge, widths * width, step)
        if nearest:
            least = _CLEAR * (width + nearest.plate_width) / 2
            step = (
                f"centre to centre {number(apart)} against {_CLEAR:g} a = {number(least)} {unit}; "
                "closer plates act as a group"
            )
            yield _at_least("spacing", anchor, apart, least, step)


def _at_least(check: str, anchor: Anchor, value: float, limit: float, step: str) -> PlateCheck:
    return PlateCheck(
        check=check,
        anchor=anchor.name,
        value=value,
        limit=limit,
        passes=value >= limit * (1 - 1e-9),
        steps=(step,),
    )


def _bearing(
    model: Model, design: Design, anchor: Anchor, edge: float, prism: float
) -> Iterator[PlateCheck]:
    units, under, factor = model.case.units, seat_of(model, anchor), design.tendon_factor
    width, breadth = anchor.plate_width, under.gross_area / anchor.plate_width
    stress = factor * abs(anchor.force) / (under.area * units.stress_factor)
    hole, less = (
        (" - pi d^2 / 4", f" - {number(under.gross_area - under.area)}")
        if anchor.duct
        else ("", "")
    )
    scaled = "" if factor == 1 else f"{factor:g} x "
    step = (
        f"f_b = {scaled}P / (a b{hole}) = {scaled}{number(abs(anchor.force))} {units.force} / "
        f"({number(width)} x {number(breadth)}{less}) = {number(stress)} {units.stress}"
    )
    # A is the largest area that is like the plate, about its centre, and clear of its neighbours'.
    ratio = max(min(prism / width, under.room(anchor.across) / under.breadth), 1) ** 2
    seat = Seat(design.fc or 0, ratio, edge / width if model.case.sides == "free" else math.inf)
    for check, (limit, rule) in design.code.bearing_limits(seat).items():
        steps = (step, f"limit = {rule} = {number(limit)} {units.stress}")
        yield PlateCheck(
            check=check,
            anchor=anchor.name,
            value=stress,
            limit=limit,
            passes=stress <= limit * (1 + 1e-9),
            steps=steps,
        )
