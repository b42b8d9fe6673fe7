"""The error bars, held against the true errors of random blocks."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal

import numpy as np

from anchorage.presentation.charts import Chart, Panel, Series
from classical.resultants import bursting_curve, skin_tension
from classical.strip import strip_field
from fem.arrays import Floats
from validation.common import run, unit_block
from validation.outcome import Check, Outcome, verify

BLOCKS = 30
UNSEEN = 1e-4
_TEXT = (
    f"{BLOCKS} seeded random blocks, with one or two plates of a/d from 0.02 to 0.6 anywhere on "
    "the face, are run with default settings. Each result's true error is taken from the exact "
    "strip. An estimate covers the error if it is at least as large, or if the error is below "
    "1e-4.",
    "The estimates must cover 95% of the errors. To be useful the bursting force's must also be "
    "under 0.3%, and its median within ten times the true error; the same ratio is reported for "
    "the others.",
)


def random_plates(rng: np.random.Generator, count: int) -> list[tuple[float, float, float]]:
    """(force, width, y), each plate within its own share of the face."""
    plates = []
    for share in range(count):
        width = float(np.exp(rng.uniform(np.log(0.02), np.log(0.6)))) / count
        y = (share + 0.5) / count - 0.5 + rng.uniform(-0.49, 0.49) * (1 / count - width)
        plates.append((rng.uniform(0.5, 1), width, y))
    return plates


def errors(plates: list[tuple[float, float, float]]) -> Iterator[tuple[str, float, float]]:
    """Each result's kind, true error and estimated error."""
    analysis, field = run(unit_block(plates, mesh={})), strip_field(plates, 1)
    results, loading = analysis.results, analysis.loading
    exact = [bursting_curve(field, y, 2, width, count=3000)[2:4] for _, width, y in plates]
    stretches = loading.member.stretches(loading.anchors)
    exact += [skin_tension(lambda x, y: field(x, y).f_y, *s.inner_limits, 2) for s in stretches]
    for entry, values in zip((*results.bursting, *results.spalling), exact, strict=True):
        for key, value in zip(("force", "peak_stress"), values, strict=True):
            if value and entry.force:
                kind = f"{type(entry).__name__} {key.removesuffix('_stress')}"
                yield kind, abs(getattr(entry, key) / value - 1), entry.error[key] or 0


def limit(
    name: str,
    value: float,
    bound: Literal["at least", "at most"],
    level: float,
    source: str = "exact_strip",
) -> Check:
    return replace(verify(name, value, level, source, 0), bound=bound)


def coverage_chart(kinds: Mapping[str, Floats]) -> Chart:
    """Each kind has a row of true errors, and a row of their estimates."""
    series = [Series(kind, true, estimate, ".") for kind, (true, estimate) in kinds.items()]
    series.append(Series("equality", [1e-6, 1e-2], [1e-6, 1e-2], ":"))
    panel = Panel("True relative error", "Estimated relative error", series, logarithmic=True)
    return Chart("A point above the line is an error within its bar.", [panel])


def error_estimates() -> Outcome:
    rng = np.random.default_rng(2026)
    found = [
        each for block in range(BLOCKS) for each in errors(random_plates(rng, 1 + block % 3 // 2))
    ]
    checks, kinds = [], {}
    for kind in dict.fromkeys(kind for kind, _, _ in found):
        true, estimate = np.array([pair for own, *pair in found if own == kind]).T
        covered = (true <= estimate) | (true < UNSEEN)
        checks.append(
            limit(
                f"{kind}: share covered, {covered.sum()} of {len(true)}",
                covered.mean(),
                "at least",
                0.95,
            )
        )
        ratio = limit(
            f"{kind}: median of estimate over error",
            float(np.median(estimate / true)),
            "at most",
            10,
        )
        if kind == "Bursting force":
            checks += [ratio, limit(f"{kind}: largest estimate", estimate.max(), "at most", 0.003)]
        else:
            checks.append(replace(ratio, kind="comparison", tolerance=None))
        kinds[kind] = np.array([true, estimate])
    return Outcome(_TEXT, checks, [coverage_chart(kinds)])
