"""One verdict on a case, from all of its checks."""

from collections.abc import Iterator

from anchorage.hand_methods import TRUSS
from anchorage.inputs.errors import brief
from anchorage.results import Results, Verdict

# The openings of the schedule's warnings about rows of the hand working.
_MISSED_ROWS = "The steel falls short"
_NO_CROSS_TIES = "The rows ask for bars across the thickness"


def verdict_on(results: Results) -> Verdict:
    if results.coverage is None:
        return Verdict(passes=None, text="NOT CHECKED: the case has no design block.")
    # Each kind of check yields a short name and a sentence for every failure. Add new kinds here.
    failures = [*_field(results), *_rows(results), *_checks(results)]
    names = ", ".join(dict.fromkeys(name for name, _ in failures))
    text = f"FAILS: {names}." if failures else "PASSES: every check that was made is met."
    return Verdict(
        passes=not failures,
        failed=tuple(sentence for _, sentence in failures),
        text=" ".join([text, *_not_checked(results)]),
    )


def _field(results: Results) -> Iterator[tuple[str, str]]:
    if results.coverage and not results.coverage.passes:
        yield "coverage of the field", "The steel does not carry the field."


def _rows(results: Results) -> Iterator[tuple[str, str]]:
    # A user's own steel lies in the plane, so it cannot show bars across the thickness.
    openings = _MISSED_ROWS if results.case.get("steel") else (_MISSED_ROWS, _NO_CROSS_TIES)
    for warning in results.warnings:
        if warning.startswith(openings):
            yield "steel for the hand working", warning


def _checks(results: Results) -> Iterator[tuple[str, str]]:
    anchors: dict[str, list[str]] = {}
    for check in (*results.plate_checks, *(results.truss.checks if results.truss else ())):
        if check.counts and not check.passes:
            anchors.setdefault(check.check.replace("_", " "), []).append(brief(check.anchor))
    for name, own in anchors.items():
        yield name, f"The {name} check is not met at {', '.join(dict.fromkeys(own))}."


def _not_checked(results: Results) -> Iterator[str]:
    if results.case.get("anchors") and not results.case["design"].get("fc"):
        yield "Bearing was not checked, since the design gives no fc."
    if results.case["design"]["force_from"] == TRUSS and not (
        results.truss and results.truss.checks
    ):
        yield (
            "Struts and nodes were not checked."
            if results.truss
            else "No truss was found, so the finite elements' forces were used."
        )
    if results.case.get("steel") and any(w.startswith(_NO_CROSS_TIES) for w in results.warnings):
        yield "Bars across the thickness are needed, and were not checked."
