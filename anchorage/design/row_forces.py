"""The tensions that need steel, from the finite elements or from a classical method."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from anchorage.case import Anchor, Case
from anchorage.inputs.errors import brief
from anchorage.measures.envelope import worst_tensions
from anchorage.model import Model
from anchorage.results import Classical, Results

_SPALLING_ZONE = 0.15  # of the depth, from the face (Theyo)
_MOST_SQUAT = 3  # depths: a longer plan view is as good as endless


@dataclass(frozen=True, kw_only=True)
class Demand:
    """A force in the case's units. The stress is None if the method gives none."""

    role: str
    subject: str
    force: float
    peak_stress: float | None
    source: str
    x_from: float
    x_to: float
    y: float | None = None
    warning: str = ""


def demands(
    model: Model, results: Results, analyse: Callable[[dict[str, Any]], Results]
) -> Iterator[Demand]:
    """`analyse` runs another case: the plan view."""
    member, method = model.member, model.case.design.force_from if model.case.design else "fe"
    worst = worst_tensions(results)
    yield from _bursting(results, method, model.case.anchors)
    yield from _across_thickness(model, method, analyse)
    if worst["spalling"]:
        entry = max(worst["spalling"], key=lambda each: each["force"])
        faces = [face.x for face in member.faces]
        end = min(max(faces) + _SPALLING_ZONE * member.depth, member.right)
        yield _or_classical(_from_fe("spalling", "face", entry, min(faces), end), results, method)
    for edge, entry in worst["edge_tension"].items():
        found = _from_fe(
            "edge_tension", edge, entry, member.left, member.zone_end, getattr(member, edge)
        )
        if (found := _or_classical(found, results, method)).force:
            yield found
    anchors = {anchor.name: anchor for anchor in model.case.anchors}
    for entry in worst["tie_back"]:
        anchor = anchors[entry["anchor"]]
        ends = (
            max(anchor.x - 2 * anchor.plate_width, member.left),
            min(anchor.x + anchor.plate_width, member.right),
        )
        yield _from_fe("tie_back", anchor.name, entry, *ends, anchor.y)


def _from_fe(
    role: str,
    subject: str,
    entry: dict[str, Any],
    x_from: float,
    x_to: float,
    y: float | None = None,
) -> Demand:
    return Demand(
        role=role,
        subject=subject,
        force=entry["force"],
        peak_stress=None if entry["singular"] else entry["peak_stress"],
        source="finite elements" + (f", stage {entry['stage']}" if "stage" in entry else ""),
        x_from=x_from,
        x_to=x_to,
        y=y,
    )


def _or_classical(found: Demand, results: Results, method: str) -> Demand:
    """Most methods say nothing of the face or the edges, and then the finite elements stand."""
    entries = [
        entry
        for entry in results.classical
        if (entry.method, entry.quantity, entry.applies) == (method, found.role, True)
        and entry.force is not None
        and (found.y is None or entry.y == found.y)
    ]
    if not entries:
        return found
    best = max(entries, key=lambda entry: entry.force or 0)
    warning = _shortfall(method, found.role, best.force or 0, found.force)
    return replace(
        found, force=best.force or 0, peak_stress=best.peak_stress, source=method, warning=warning
    )


def _shortfall(method: str, what: str, force: float, fe_force: float) -> str:
    if force >= 0.85 * fe_force:
        return ""
    return (
        f"For {what.replace('_', ' ')}, {method} gives only {force / fe_force:.0%} of the finite "
        "elements' force."
    )


def _bursting(results: Results, method: str, anchors: Sequence[Anchor]) -> Iterator[Demand]:
    own = {}
    for anchor, entry in zip(anchors, worst_tensions(results)["bursting"], strict=True):
        # Even spacing over this stretch puts the steel's centroid on the tension's.
        start = anchor.x if entry["x_start"] is None else entry["x_start"]
        end = max(
            2 * (entry["x_centroid"] or start) - start,
            entry["x_peak"] or start,
            start + anchor.plate_width,
        )
        length = results.case["geometry"].get("length") or end
        own[anchor.name] = _from_fe(
            "bursting", anchor.name, entry, start, min(end, length), anchor.y
        )
    if method == "fe":
        yield from own.values()
        return
    entries = {(e.method, e.anchors): e for e in results.classical if e.quantity == "bursting"}
    for (name, group), entry in entries.items():
        # Guyon's table gives the peak, and his formula the force.
        if name == method.replace("guyon_table", "guyon_formula"):
            peak = (
                entries["guyon_table", group].peak_stress
                if name == "guyon_formula"
                else entry.peak_stress
            )
            if entry.applies or not _is_extra_prism(entry):
                yield _classical_bursting(
                    replace(entry, peak_stress=peak), [own[each] for each in group]
                )


def _is_extra_prism(entry: Classical) -> bool:
    return len(entry.anchors) > 1 and entry.prism_depth is not None


def _classical_bursting(entry: Classical, own: list[Demand]) -> Demand:
    subject = "+".join(entry.anchors)
    start, end = min(each.x_from for each in own), max(each.x_to for each in own)
    fe = replace(
        max(own, key=lambda each: each.force), subject=subject, y=entry.y, x_from=start, x_to=end
    )
    if entry.applies:
        warning = _shortfall(
            entry.method, f"the bursting of {brief(subject)}", entry.force or 0, fe.force
        )
        return replace(
            fe,
            force=entry.force or 0,
            peak_stress=entry.peak_stress,
            source=entry.method,
            warning=warning,
        )
    warning = (
        f"{entry.method} does not apply to {brief(subject)} ({entry.note}), so the finite "
        "elements' force is used."
    )
    return replace(fe, warning=warning)


def plate_breadth(anchor: Anchor, thickness: float) -> float:
    return min(anchor.breadth or (anchor.plate_width if anchor.diameter else thickness), thickness)


def _across_thickness(
    model: Model, method: str, analyse: Callable[[dict[str, Any]], Results]
) -> Iterator[Demand]:
    """Each narrow plate in plan, alone and centred, as a plane-stress problem of its own."""
    solved: dict[str, Results] = {}
    for anchor in model.case.anchors:
        thickness = model.thickness_at(anchor)
        if plate_breadth(anchor, thickness) < 0.999 * thickness and anchor.force > 0:
            case = _plan_view(model, anchor, thickness)
            plan = solved[repr(case)] = solved.get(repr(case)) or analyse(case)
            for found in _bursting(plan, method, Case.model_validate(case).anchors):
                yield replace(
                    found,
                    role="transverse_bursting",
                    subject=anchor.name,
                    x_from=anchor.x + found.x_from,
                    x_to=anchor.x + found.x_to,
                    y=anchor.y,
                    warning=found.warning and f"Across the thickness: {found.warning}",
                )


def _plan_view(model: Model, anchor: Anchor, thickness: float) -> dict[str, Any]:
    case, member = model.case, model.member
    length = member.right - anchor.x
    # The height matters to the stress alone: it is that reached at 45 degrees by mid-thickness.
    height = min(anchor.plate_width + thickness, member.depth)
    short = not member.long and length < _MOST_SQUAT * thickness
    return {
        "units": case.units.model_dump(),
        "geometry": {"depth": thickness, "thickness": height, "length": length if short else None},
        "material": case.material.model_dump(),
        "anchors": [
            {
                "name": "the plate",
                "force": anchor.force,
                "width": plate_breadth(anchor, thickness),
                "plate": anchor.plate,
            }
        ],
    }
