"""The validation report, in its four forms."""

import json
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, get_args
from xml.etree import ElementTree

import endblock
from anchorage.presentation.numbers import number
from endblock.figures.charts import draw_chart
from endblock.figures.style import render
from endblock.output.tables import Table
from endblock.reports.pages import data_address, fill
from validation.outcome import Check, Kind, Outcome, Verdict

Outcomes = Mapping[str, Outcome]


def with_verdict(outcomes: Outcomes, verdict: Verdict) -> list[Check]:
    return [c for outcome in outcomes.values() for c in outcome.checks if c.verdict == verdict]


def summary(outcomes: Outcomes) -> Table:
    counts = Counter((c.kind, c.verdict) for outcome in outcomes.values() for c in outcome.checks)
    verdicts = get_args(Verdict)
    rows = [
        [kind.capitalize(), *(str(counts[kind, v]) for v in verdicts)] for kind in get_args(Kind)
    ]
    return Table(["Kind", *(verdict.capitalize() for verdict in verdicts)], rows)


def _percent(share: float | None, sign: str = "") -> str:
    if share is None or not math.isfinite(share):
        return "-"
    return f"{share:{sign}.1e}" if 0 < abs(share) < 1e-5 else f"{100 * share:{sign}.3g}%"


def check_table(checks: list[Check]) -> Table:
    rows = [
        [
            check.name,
            number(check.value, 5) if math.isfinite(check.value) else "-",
            f"{check.bound or ''} {number(check.reference, 5)}".strip(),
            check.source,
            _percent(check.error, "+"),
            _percent(check.tolerance),
            check.verdict,
        ]
        for check in checks
    ]
    return Table(
        ["Check", "Value", "Reference", "Source", "Error", "Tolerance", "Verdict"], rows, (0, 3, 6)
    )


def files(outcomes: Outcomes) -> dict[str, str]:
    topics = [
        {
            "title": title,
            "text": outcome.text,
            "counts": Counter(check.verdict for check in outcome.checks),
            "tables": {
                kind: check_table(own)
                for kind in get_args(Kind)
                if (own := [check for check in outcome.checks if check.kind == kind])
            },
            "figures": [
                (c.caption, data_address(render(draw_chart(c), "png", 150))) for c in outcome.charts
            ],
        }
        for title, outcome in outcomes.items()
    ]
    known = with_verdict(outcomes, "known disagreement")
    values = {
        "version": endblock.__version__,
        "summary": summary(outcomes),
        "failed": check_table(with_verdict(outcomes, "fail")),
        "known": {
            reason: check_table([check for check in known if check.explanation == reason])
            for reason in dict.fromkeys(check.explanation for check in known)
        },
        "topics": topics,
    }
    return {
        "validation.html": fill("validation.html", **values),
        "validation.md": fill("validation.md", **values),
        "validation.json": _json(outcomes),
        "junit.xml": _junit(outcomes),
    }


def _record(topic: str, check: Check) -> dict[str, Any]:
    record = {"topic": topic, **asdict(check), "error": check.error, "verdict": check.verdict}
    if check.verdict != "known disagreement":
        record["explanation"] = ""
    return {
        k: None if isinstance(v, float) and not math.isfinite(v) else v for k, v in record.items()
    }


def _json(outcomes: Outcomes) -> str:
    records = [
        _record(title, check) for title, outcome in outcomes.items() for check in outcome.checks
    ]
    counts = {verdict: len(with_verdict(outcomes, verdict)) for verdict in get_args(Verdict)}
    data = {"version": endblock.__version__, "summary": counts, "checks": records}
    return json.dumps(data, indent=1, allow_nan=False) + "\n"


def _junit(outcomes: Outcomes) -> str:
    """Whatever neither passes nor fails is marked as skipped, so that it is not counted."""
    root = ElementTree.Element("testsuites", name="endblock validation")
    for title, outcome in outcomes.items():
        counts = Counter(check.verdict for check in outcome.checks)
        total, failed = counts.total(), counts["fail"]
        sizes = {
            "tests": total,
            "failures": failed,
            "errors": 0,
            "skipped": total - failed - counts["pass"],
        }
        suite = ElementTree.SubElement(
            root, "testsuite", {"name": title} | {k: str(v) for k, v in sizes.items()}
        )
        for check in outcome.checks:
            case = ElementTree.SubElement(
                suite, "testcase", classname=f"{check.kind}.{title}", name=check.name
            )
            if check.verdict != "pass":
                message = (
                    f"{check.verdict}: {check.value:.6g} against {check.reference:.6g}. "
                    f"{check.explanation}"
                )
                tag = "failure" if check.verdict == "fail" else "skipped"
                ElementTree.SubElement(case, tag, message=message.strip())
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"
