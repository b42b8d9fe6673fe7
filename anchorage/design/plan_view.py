"""Bursting across the thickness: each narrow plate in plan, as a problem of its own."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeAlias

from anchorage.case import Anchor, Case
from anchorage.design.row_forces import RowForce, bursting_forces
from anchorage.design.seats import PlateSeat, seat_of
from anchorage.measures.envelope import worst_tensions
from anchorage.model import Model
from anchorage.results import Results

Analyse: TypeAlias = Callable[[dict[str, Any]], Results]
_MOST_SQUAT = 3  # thicknesses: a longer plan view is as good as endless


def across_thickness(model: Model, method: str, analyse: Analyse) -> Iterator[RowForce]:
    solved: dict[str, Results] = {}
    for anchor in model.case.anchors:
        seat = seat_of(model, anchor)
        if seat.breadth < 0.999 * seat.thickness and anchor.force > 0:
            case = _plan_view(model, anchor, seat)
            plan = solved[repr(case)] = solved.get(repr(case)) or analyse(case)
            plates, room = Case.model_validate(case).anchors, model.member.right - anchor.x
            tensions = worst_tensions(plan)["bursting"]
            for found in bursting_forces(tensions, plan.classical, method, plates, room):
                yield replace(
                    found,
                    role="transverse_bursting",
                    subject=anchor.name,
                    x_from=anchor.x + found.x_from,
                    x_to=anchor.x + found.x_to,
                    y=anchor.y,
                    warning=found.warning and f"Across the thickness: {found.warning}",
                )


def _plan_view(model: Model, anchor: Anchor, seat: PlateSeat) -> dict[str, Any]:
    case, member, thickness = model.case, model.member, seat.thickness
    length = member.right - anchor.x
    # The height matters to the stress alone: it is that reached at 45 degrees by mid-thickness.
    height = min(anchor.plate_width + thickness, member.depth)
    short = not member.long and length < _MOST_SQUAT * thickness
    plate = {
        "name": "the plate",
        "force": anchor.force,
        "width": seat.breadth,
        "plate": anchor.plate,
    }
    return {
        "units": case.units.model_dump(),
        "geometry": {"depth": thickness, "thickness": height, "length": length if short else None},
        "material": case.material.model_dump(),
        "anchors": [plate],
    }
