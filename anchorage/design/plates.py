"""The checks at each plate: bearing stress, edge distance and spacing."""

from collections.abc import Iterator

from anchorage.case import Anchor
from anchorage.case.design import Design
from anchorage.design.demands import plate_breadth
from anchorage.design.steel import load_factor
from anchorage.model import Model
from anchorage.presentation.numbers import number
from anchorage.results import PlateCheck
from classical.steel import aashto_bearing, is1343_bearing, public_roads_bearing

_AASHTO_PHI = 0.8  # for compression in an anchorage zone
_CLEAR = 1.5  # plate widths, to an edge and between centres (Theyo)
_CLEAR_OF_CORNER = 3.0  # plate widths (the Missouri report)


def plate_checks(model: Model, design: Design) -> Iterator[PlateCheck]:
    member, unit = model.member, model.case.units.length
    for anchor in model.case.anchors:
        face = member.face_of(anchor) or member
        edge, width = min(anchor.y - face.bottom, face.top - anchor.y), anchor.plate_width
        level = [
            other
            for other in model.case.anchors
            if other is not anchor and abs(other.x - anchor.x) <= member.tolerance
        ]
        nearest = min(level, key=lambda other: abs(other.y - anchor.y), default=None)
        apart = abs(nearest.y - anchor.y) if nearest else 2 * edge
        if design.fc:
            yield from _bearing(model, design, anchor, edge, min(2 * edge, apart))
        widths = _CLEAR_OF_CORNER if design.method == "missouri" else _CLEAR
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
    units, thickness, factor = model.case.units, model.thickness_at(anchor), load_factor(design)
    width, breadth = anchor.plate_width, plate_breadth(anchor, thickness)
    stress = factor * abs(anchor.force) / (width * breadth * units.stress_factor)
    scaled = "" if factor == 1 else f"{factor:g} x "
    step = (
        f"f_b = {scaled}P / (a b) = {scaled}{number(abs(anchor.force))} {units.force} / "
        f"({number(width)} x {number(breadth)}) = {number(stress)} {units.stress}"
    )
    # A is the largest area that is like the plate, about its centre, and clear of its neighbours'.
    ratio = max(min(prism / width, thickness / breadth), 1) ** 2
    at_corner = model.case.sides == "free" and edge < _CLEAR_OF_CORNER * width * (1 - 1e-9)
    for check, limit, rule in _limits(design, ratio, at_corner):
        steps = (step, f"limit = {rule} = {number(limit)} {units.stress}")
        yield PlateCheck(
            check=check,
            anchor=anchor.name,
            value=stress,
            limit=limit,
            passes=stress <= limit * (1 + 1e-9),
            steps=steps,
        )


def _limits(design: Design, ratio: float, at_corner: bool) -> list[tuple[str, float, str]]:
    fc = design.fc or 0
    given = f"with f'c = {fc:g} and A/A_p = {number(ratio)}"
    if design.method == "missouri":
        if at_corner:
            return [
                ("bearing", fc / 3, f"f'c / 3 near a corner = {fc:g} / 3"),
                ("ultimate_bearing", fc, "f'c near a corner"),
            ]
        return [
            ("bearing", 0.6 * fc, f"0.6 f'c = 0.6 x {fc:g}"),
            ("ultimate_bearing", 2 * fc, f"2 f'c = 2 x {fc:g}"),
        ]
    limits = {
        "aashto-lrfd": (
            _AASHTO_PHI * aashto_bearing(fc, ratio),
            f"{_AASHTO_PHI} f'c min(0.7 sqrt(A/A_p), 2.25), {given}",
        ),
        "working-stress": (
            public_roads_bearing(fc, ratio),
            f"f'c min(0.4 (A/A_p)^(1/3), 1), {given}",
        ),
        "is1343": (is1343_bearing(fc, ratio), f"f'c min(0.48 sqrt(A/A_p), 0.8), {given}"),
        "guyon": (0.6 * fc, f"0.6 f'c = 0.6 x {fc:g}"),
    }
    return [("bearing", *limits[design.method])]
