"""Page one of the report: the job, the verdict and the governing tensions."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from anchorage.analysis import Analysis
from anchorage.case.project import Project
from anchorage.codes import CODES
from anchorage.design import SCOPE
from anchorage.measures.envelope import worst_tensions
from anchorage.presentation.numbers import number
from anchorage.results import Results
from endblock.output import tables
from endblock.output.alike import close, worst_error
from endblock.output.text import label

# In millimetres on Letter, the shorter paper: what the text leaves to the drawings, and one line.
_ROOM, _LINE = 164, 4.6
_LETTERS_IN_LINE = 115


def summary(analysis: Analysis) -> dict[str, Any]:
    results = analysis.results
    project, design = results.case.get("project", {}), results.case.get("design")
    failed = results.verdict.failed if results.verdict else ()
    warnings = [each for each in results.warnings if each not in failed]
    texts = [*failed, *warnings, results.case.get("description", "")]
    room = _ROOM - _LINE * sum(math.ceil(len(text) / _LETTERS_IN_LINE) for text in texts)
    return {
        "project": {key: label(project.get(key, "")) for key in Project.model_fields},
        "method": (CODES[design["method"]].title or design["method"]) if design else "",
        "failed": failed,
        "warnings": warnings,
        "scope": SCOPE,
        "governing": list(_headlines(results)),
        "drawing_height": min(max(room / (2 if design else 1), 45), 110),
    }


def _headlines(results: Results) -> Iterator[dict[str, str]]:
    """The largest force of each kind, in any stage."""
    worst = worst_tensions(results)
    kinds = {
        **{
            f"Worst section, {key}": [
                (f"across {key[-1]} = {tables.position(entry[key[-1]], results)}", entry)
            ]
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
            twins = [e["error"]["force"] for _, e in entries if close(e["force"], most)]
            error = tables.error_bar(worst_error(twins))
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
