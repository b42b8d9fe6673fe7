"""The report of one run: a single page that needs no network."""

import io
import platform
from collections.abc import Iterator, Mapping
from dataclasses import replace
from importlib.metadata import version
from typing import Any

from ruamel.yaml import YAML

from anchorage.analysis import Analysis
from anchorage.design import SCOPE
from anchorage.measures.envelope import worst_tensions
from anchorage.presentation.numbers import number
from anchorage.results import Results
from endblock.output import classical_tables, steel_tables, tables
from endblock.output.tables import Table
from endblock.output.text import label
from endblock.reports.pages import data_address, fill
from endblock.reports.viewer import viewer_data

_LIBRARIES = ("numpy", "scipy", "gmsh")


def report_page(analysis: Analysis, images: Mapping[str, bytes]) -> str:
    """`images` are the figures, by name, as PNG."""
    results, units = analysis.results, analysis.results.units
    working = [(steel_tables.steel_name(steel), steel.steps) for steel in results.reinforcement]
    working += [(steel_tables.check_name(check), check.steps) for check in results.plate_checks]
    versions = {"endblock": results.version, "Python": platform.python_version()}
    return fill(
        "report.html",
        results=results,
        scope=SCOPE,
        images={name: data_address(image) for name, image in images.items()},
        governing=list(_headlines(results)),
        resultants=tables.tensions(results, units),
        envelope=tables.envelope(results),
        order=tables.order_line(results),
        stages=[
            (", ".join(map(label, s.added)), tables.tensions(s, units)) for s in results.stages
        ],
        readings=tables.probes_cuts_and_reactions(results),
        viewer=viewer_data(analysis),
        classical=_classical(results),
        excluded=Table(
            ["Methods", "Why not"], classical_tables.exclusions(results.classical), words=(0, 1)
        ),
        reinforcement=steel_tables.reinforcement(results),
        schedule=_schedule(results),
        coverage=steel_tables.coverage_line(results),
        plate_checks=steel_tables.plate_checks(results),
        working=working,
        mesh=tables.mesh_line(results),
        convergence=_convergence(results),
        case=_as_yaml(results.case),
        versions=versions | {name: version(name) for name in _LIBRARIES},
    )


def _headlines(results: Results) -> Iterator[dict[str, str]]:
    """The largest force of each kind, in any stage."""
    worst = worst_tensions(results)
    kinds = {
        **{
            f"Worst section, {key}": [(f"across {key[-1]} = {number(entry[key[-1]], 3)}", entry)]
            for key, entry in worst["governing"].items()
        },
        "Bursting": [(label(e["anchor"]), e) for e in worst["bursting"]],
        "Spalling": [(tables.stretch_name(e["between"]), e) for e in worst["spalling"]],
        "Edge tension": [(f"{edge} edge", e) for edge, e in worst["edge_tension"].items()],
        "Tie-back": [(label(e["anchor"]), e) for e in worst["tie_back"]],
    }
    for kind, entries in kinds.items():
        if entries:
            most = max(entry["force"] for _, entry in entries)
            where, entry = next(pair for pair in entries if pair[1]["force"] >= 0.9999 * most)
            error = tables.error_bar(entry["error"]["force"])
            yield {
                "kind": kind,
                "force": f"{number(most)} {results.units['force']}",
                "error": "" if not most else "no error estimate" if error == "-" else error,
                "where": where + _when(entry) if most else "no tension",
            }


def _when(entry: Mapping[str, Any]) -> str:
    if "anchors" in entry:
        return f", with {', '.join(map(label, entry['anchors']))} stressed"
    return f", stage {entry['stage']}" if "stage" in entry else ""


def _classical(results: Results) -> Table:
    entries = [entry for entry in results.classical if entry.applies]
    order = list(dict.fromkeys((e.quantity, e.anchors) for e in entries))
    entries.sort(key=lambda e: order.index((e.quantity, e.anchors)))
    table = classical_tables.classical(entries, results.units)
    rows = [
        [*row[:2], number(e.fe_force), *row[2:], e.note]
        for row, e in zip(table.rows, entries, strict=True)
    ]
    header = [*table.header[:2], f"FE force\n{results.units['force']}", *table.header[2:], "Note"]
    return replace(table, header=header, rows=rows, words=(0, 1, 7))


def _schedule(results: Results) -> Table:
    table = steel_tables.schedule(results)
    rows = [[*row, mark.covers] for row, mark in zip(table.rows, results.schedule, strict=True)]
    return Table([*table.header, "Covers"], rows, (*table.words, len(table.header)))


def _convergence(results: Results) -> Table:
    force = results.units["force"]
    header = [
        "DOF",
        *(f"Largest {kind}\n{force}" for kind in ("bursting", "spalling", "edge tension")),
    ]
    rows = [
        [f"{s.dofs:,}", *(number(v, 6) for v in (s.bursting, s.spalling, s.edge_tension))]
        for s in results.convergence
    ]
    return Table(header, rows, ())


def _as_yaml(case: dict[str, Any]) -> str:
    yaml, stream = YAML(typ="safe", pure=True), io.StringIO()
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.width = 100
    yaml.dump({key: value for key, value in case.items() if value}, stream)
    return stream.getvalue()
