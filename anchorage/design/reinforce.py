"""Add the reinforcement, the plate checks and their warnings to a case's results."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from anchorage.case.design import Design
from anchorage.design.plate_checks import plate_checks
from anchorage.design.row_forces import demands
from anchorage.design.row_steel import Designer
from anchorage.inputs.errors import brief
from anchorage.inputs.units import STRESS
from anchorage.model import Model
from anchorage.presentation.numbers import number
from anchorage.results import Results

_PLAUSIBLE = {
    "fy": (100e6, 2500e6),
    "fs": (50e6, 2500e6),
    "fc": (5e6, 250e6),
    "ft": (0.1e6, 20e6),
}  # pascals


def reinforce(
    model: Model, design: Design, results: Results, analyse: Callable[[dict[str, Any]], Results]
) -> Results:
    designer, needs = Designer(model, design), list(demands(model, results, analyse))
    steel, checks = tuple(map(designer.steel_for, needs)), tuple(plate_checks(model, design))
    warnings = [*results.warnings, *_unit_slips(model, design), *(need.warning for need in needs)]
    warnings += [*map(designer.crowding, steel), *_between_tendons(results)]
    if over := [check.anchor for check in checks if check.check == "bearing" and not check.passes]:
        warnings.append(
            f"The bearing stress under {brief(', '.join(over))} is over the limit of "
            f"{design.method}."
        )
    return replace(
        results,
        reinforcement=steel,
        plate_checks=checks,
        warnings=tuple(dict.fromkeys(filter(None, warnings))),
    )


def _unit_slips(model: Model, design: Design) -> Iterator[str]:
    units = model.case.units
    for key, (low, high) in _PLAUSIBLE.items():
        if (value := getattr(design, key)) and not low <= value * units.size(STRESS) <= high:
            yield (
                f"design.{key} = {value:g} {units.stress} is not a usual strength. Check the units."
            )


def _between_tendons(results: Results) -> Iterator[str]:
    """A group's resultant can have more tension across it than any of its tendons has."""
    own = {entry.anchor: entry.force for entry in results.bursting}
    on_face = max((entry.force for entry in results.spalling), default=0)
    groups = {
        e.anchors: e.fe_force or 0
        for e in results.classical
        if e.quantity == "bursting" and len(e.anchors) > 1
    }
    for names, force in groups.items():
        if force > 1.02 * max(on_face, *(own[name] for name in names)):
            yield (
                f"The tension across the resultant of {brief('+'.join(names))}, {number(force)} "
                f"{results.units['force']}, is more than across any one of them. The stirrups "
                "that cross that line should carry it."
            )
