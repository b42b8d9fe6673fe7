"""Results as tables of text, for the terminal, a notebook and the report alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from anchorage.presentation.numbers import number
from anchorage.results import Measures, Results, Tension
from endblock.output.text import label


@dataclass(frozen=True)
class Table:
    """A heading may hold a line break before its unit. Columns not in `words` hold numbers."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: Sequence[int] = (0,)


def stretch_name(between: Sequence[str | None]) -> str:
    below, above = between
    if below is not None and above is not None:
        return f"{label(below)} to {label(above)}"
    if below is None and above is None:
        return "face"
    return f"above {label(below)}" if below is not None else f"below {label(above or '')}"


def tensions(measures: Measures, units: dict[str, str]) -> Table:
    # Positions share one last digit, so that noise about the axis reads as zero.
    reach = max((abs(e.x_centroid or 0) for e in measures.bursting), default=0)
    reach = reach or max((abs(e.x or 0) for e in measures.edge_tension.values()), default=0)
    digits = 3 - math.floor(math.log10(reach)) if reach else 3

    def at(axis: str, position: float | None) -> str:
        return "-" if position is None else f"{axis} = {round(position, max(digits, 0)) + 0.0:g}"

    def section(key: str, entry: Tension) -> tuple[str, Tension, str, str]:
        return f"Worst section, {key}", entry, at(key[-1], getattr(entry, key[-1])), "-"

    entries = [
        *(section(key, entry) for key, entry in measures.governing.items()),
        *(
            (f"Bursting, {label(e.anchor)}", e, at("x", e.x_centroid), at("x", e.x_peak))
            for e in measures.bursting
        ),
        *(
            (f"Spalling, {stretch_name(e.between)}", e, at("y", e.y), at("y", e.y_peak))
            for e in measures.spalling
        ),
        *(
            (f"Edge tension, {edge}", e, at("x", e.x), at("x", e.x_peak))
            for edge, e in measures.edge_tension.items()
        ),
        *(
            (f"Tie-back, {label(e.anchor)}", e, at("x", e.x), at("x", e.x))
            for e in measures.tie_back
        ),
    ]
    place = f"at\n{units['length']}"
    rows = [
        [
            name,
            number(e.force),
            error_bar(e.error["force"]),
            where,
            number(e.peak_stress),
            "singular" if e.singular else error_bar(e.error["peak_stress"]),
            peak,
        ]
        for name, e, where, peak in entries
    ]
    return Table(
        [
            "Tension",
            f"Force\n{units['force']}",
            "Error",
            place,
            f"Peak\n{units['stress']}",
            "Error",
            place,
        ],
        rows,
    )


def error_bar(error: float | None) -> str:
    """Rounded up to two figures."""
    if not error:
        return "-"
    step = 10 ** (math.floor(math.log10(100 * error)) - 1)
    return f"±{math.ceil(100 * error / step - 1e-9) * step:g}%"


def _tidy(values: Sequence[float]) -> list[str]:
    """Rounding noise beside the largest value reads as zero."""
    floor = 1e-4 * max(map(abs, values))
    return [number(value if abs(value) > floor else 0.0) for value in values]


def probes(measures: Measures, units: dict[str, str]) -> Table:
    header = ["Probe", *(f"{name}\n{units['stress']}" for name in ("f_x", "f_y", "f_xy"))]
    header += ["e_x\n1e-6", "e_y\n1e-6", "Error"]
    gauged = any(probe.strain is not None for probe in measures.probes)
    rows = [
        [
            label(p.name),
            *_tidy([p.f_x, p.f_y, p.f_xy]),
            *_tidy([1e6 * p.e_x, 1e6 * p.e_y]),
            "singular" if p.singular else error_bar(p.error["stress"]),
        ]
        + [number(None if p.strain is None else 1e6 * p.strain)] * gauged
        for p in measures.probes
    ]
    return Table(header + ["Gauge\n1e-6"] * gauged, rows)


def cuts(measures: Measures, units: dict[str, str]) -> Table:
    force = units["force"]
    header = [
        "Cut",
        f"Normal\n{force}",
        f"Shear\n{force}",
        f"Tension\n{force}",
        f"Moment\n{force}*{units['length']}",
    ]
    rows = [
        [label(c.name), *_tidy([c.normal, c.shear, c.tension]), number(c.moment)]
        for c in measures.cuts
    ]
    return Table(header, rows)


def envelope(results: Results) -> Table:
    """Only the results that an earlier stage makes worse than the last does."""
    worst, last, units = results.envelope, len(results.stages), results.units
    entries = [(f"Worst section, {key}", e) for key, e in worst.get("governing", {}).items()]
    entries += [(f"Bursting, {label(e['anchor'])}", e) for e in worst.get("bursting", ())]
    entries += [(f"Spalling, {stretch_name(e['between'])}", e) for e in worst.get("spalling", ())]
    entries += [(f"Edge tension, {edge}", e) for edge, e in worst.get("edge_tension", {}).items()]
    entries += [(f"Tie-back, {label(e['anchor'])}", e) for e in worst.get("tie_back", ())]
    if results.order:
        return _in_any_order(entries, last, units)
    rows = [
        [name, number(e["force"]), str(e["stage"]), number(e["peak_stress"]), str(e["peak_stage"])]
        for name, e in entries
        if e["force"] and min(e["stage"], e["peak_stage"]) < last
    ]
    header = [
        "Worse in an earlier stage",
        f"Force\n{units['force']}",
        "Stage",
        f"Peak\n{units['stress']}",
        "Stage",
    ]
    return Table(header, rows)


def _in_any_order(
    entries: Sequence[tuple[str, dict[str, Any]]], count: int, units: dict[str, str]
) -> Table:
    def names(anchors: Sequence[str]) -> str:
        return "all" if len(anchors) == count else ", ".join(map(label, anchors))

    # Any two plates may bound a bare stretch, which makes too many to read.
    spalling = [e for _, e in entries if "between" in e]
    worst = [max(spalling, key=itemgetter(key), default=None) for key in ("force", "peak_stress")]
    rows = [
        [
            name,
            number(e["force"]),
            error_bar(e["error"]["force"]),
            names(e["anchors"]),
            number(e["peak_stress"]),
            names(e["peak_anchors"]),
        ]
        for name, e in entries
        if e["force"] and ("between" not in e or e in worst)
    ]
    force, peak = f"Force\n{units['force']}", f"Peak\n{units['stress']}"
    header = ["Worst in any order", force, "Error", "Stressed", peak, "Stressed"]
    return Table(header, rows, words=(0, 3, 5))


def order_line(results: Results) -> str:
    """Empty unless the case has `stages: any`."""
    if not results.order:
        return ""
    force = max(entry.force for stage in results.stages for entry in stage.governing.values())
    return (
        f"Best order of stressing: {', '.join(map(label, results.order))}. "
        f"Its worst section has {number(force)} {results.units['force']}."
    )


def reactions(measures: Measures, units: dict[str, str]) -> Table:
    force = units["force"]
    header = ["Reaction", f"F_x\n{force}", f"F_y\n{force}", f"M\n{force}*{units['length']}"]
    rows = [[label(r.support), *_tidy([*r.force, r.moment])] for r in measures.reactions]
    return Table(header, rows)


def probes_cuts_and_reactions(results: Results) -> list[Table]:
    found = (each(results, results.units) for each in (probes, cuts, reactions))
    return [table for table in found if table.rows]


def mesh_line(results: Results) -> str:
    mesh = results.mesh
    size = f"{mesh.elements:,} {mesh.element} elements, {mesh.dofs:,} DOF"
    return f"{size}; out of balance {results.equilibrium:.0e}"
