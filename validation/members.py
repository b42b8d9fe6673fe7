"""The bursting forces of random members, and their error bars, held against NGSolve."""

import json
from collections.abc import Iterator

import numpy as np

from validation.common import published, run, unit_block
from validation.estimates import UNSEEN, coverage_chart, limit
from validation.outcome import Outcome, compare

_SOURCE = "NGSolve, order 6"
_TEXT = (
    "Random members, each with a hole, a step in thickness, flanges, a dap or a haunch, and with "
    "one or two plates, are run with default settings. The reference is NGSolve at order 6, on "
    "its own mesh refined toward every corner. None of these members was used in choosing an "
    "element size or a factor of safety.",
    "Every bursting force must be within 0.1%, which is half the default aim. As for the random "
    "blocks, the estimates must cover 95% of the errors, and an error below 1e-4 counts as "
    "covered, since the reference may be no better. The share without that allowance is reported.",
)


def errors(row: dict[str, str]) -> Iterator[tuple[float, float]]:
    """The true and the estimated error of each of a member's bursting forces."""
    results = run(unit_block([], mesh={}, far_end="fixed") | json.loads(row["case"])).results
    for entry, force in zip(results.bursting, row["forces"].split(), strict=True):
        yield abs(entry.force / float(force) - 1), entry.error["force"] or 0


def random_members() -> Outcome:
    found = [(row["kind"], *pair) for row in published("random_members") for pair in errors(row)]
    kinds = {
        kind: np.array([pair for own, *pair in found if own == kind]).T
        for kind in dict.fromkeys(kind for kind, _, _ in found)
    }
    checks = [
        limit(
            f"{kind.capitalize()}: largest of {len(true)} errors",
            true.max(),
            "at most",
            1e-3,
            _SOURCE,
        )
        for kind, (true, _) in kinds.items()
    ]
    true, estimate = np.hstack(list(kinds.values()))
    inside = true <= estimate
    covered = inside | (true < UNSEEN)
    name = f"Share covered, {covered.sum()} of {len(true)}"
    checks.append(limit(name, covered.mean(), "at least", 0.95, _SOURCE))
    name = f"Share strictly inside the bar, {inside.sum()} of {len(true)}"
    checks.append(compare(name, inside.mean(), 1, _SOURCE))
    return Outcome(_TEXT, checks, [coverage_chart(kinds)])
