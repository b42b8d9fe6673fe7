"""The strip with free sides: finite elements against the exact solution, and Guyon against both."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from anchorage.presentation.charts import Chart, Panel, Series
from anchorage.results import Classical, Results
from classical.resultants import Curve, bursting_curve
from classical.strip import strip_field
from validation.common import FORCE_TOLERANCE, STRESS_TOLERANCE, published, run, unit_block
from validation.outcome import Check, Outcome, compare, verify

RATIOS = (0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9)
_LAYOUTS = {
    "in the kern": ((1, 0.1, 1 / 6),),
    "outside the kern": ((1, 0.15, -0.3),),
    "at the quarter points": ((0.5, 0.1, -0.25), (0.5, 0.1, 0.25)),
    "three uneven": ((0.4, 0.13, -0.35), (0.4, 0.13, -0.15), (0.2, 0.1, 0.32)),
}
_TEXT = (
    "Blocks of unit depth, load and thickness are run as ordinary cases on the mesh that a "
    "default run starts from, with no refinement. The reference is the exact strip, which shares "
    "no code with the finite elements and is itself held to an independent series solution. The "
    "tolerances are the accuracy that the manual claims: 0.2% on force and 0.5% on stress for "
    "Q8, and 1% and 3% for CST.",
    "Guyon's table and prisms are approximations, so they are reported and not judged. The "
    "reference for a group is the finite-element stress along the group's own resultant.",
)


@cache
def _results(plates: tuple[tuple[float, ...], ...], element: str) -> Results:
    return run(unit_block(plates, element)).results


def forget() -> None:
    _results.cache_clear()


def concentric(ratio: float) -> Results:
    return _results(((1, ratio),), "Q8")


def entries(results: Results, method: str) -> list[Classical]:
    return [e for e in results.classical if (e.method, e.quantity) == (method, "bursting")]


def against_series(results: Results, method: str, name: str) -> Iterator[Check]:
    element = results.mesh.element
    for found, exact in zip(results.bursting, entries(results, method), strict=True):
        label = f"{name}{f', {found.anchor}' if len(results.bursting) > 1 else ''}, {element}"
        yield verify(
            f"Force, {label}", found.force, exact.force or 0, method, FORCE_TOLERANCE[element]
        )
        peak, tolerance = exact.peak_stress or 0, STRESS_TOLERANCE[element]
        yield verify(f"Peak, {label}", found.peak_stress, peak, method, tolerance)


def strip_curve(ratio: float) -> Curve:
    return bursting_curve(strip_field([(1, ratio)], 1), 0, 2, ratio)


def _referee() -> Iterator[Check]:
    for row in published("strip_series"):
        ratio = float(row["a_over_d"])
        curve = strip_curve(ratio)
        for name, value in (("force", curve.force), ("peak", curve.peak_stress)):
            source = "Fourier series, confirmed by NGSolve"
            yield verify(
                f"exact_strip {name}, a/d = {ratio}", value, float(row[name]), source, 1e-4, 1
            )


def _guyon(results: Results, name: str) -> Iterator[Check]:
    for entry in entries(results, "guyon_table") + entries(results, "guyon_formula"):
        label = f"{name}, {'+'.join(entry.anchors)}" if len(results.bursting) > 1 else name
        if entry.peak_stress and entry.fe_peak_stress:
            yield compare(
                f"Guyon's table, peak, {label}", entry.peak_stress, entry.fe_peak_stress, "Q8"
            )
        if entry.force and entry.fe_force:
            yield compare(f"Guyon's formula, force, {label}", entry.force, entry.fe_force, "Q8")


def _convergence(element: str) -> Series:
    exact = bursting_curve(strip_field([(1, 0.2)], 1), 0, 2, 0.2, count=6000).force
    sizes = (0.4, 0.28, 0.2, 0.05) if element == "Q8" else (0.28, 0.14, 0.06, 0.025)
    cases = [unit_block([(1, 0.2)], mesh={"element": element, "size": size}) for size in sizes]
    found = [run(case).results for case in cases]
    errors = np.abs([results.bursting[0].force / exact - 1 for results in found])
    return Series(element, [results.mesh.dofs for results in found], errors, "o-")


def guyon() -> Outcome:
    layouts = {f"a/d = {ratio}": ((1, ratio),) for ratio in RATIOS} | _LAYOUTS
    checks = list(_referee())
    for element in FORCE_TOLERANCE:
        for name, plates in layouts.items():
            checks += against_series(_results(plates, element), "exact_strip", name)
    for name, plates in layouts.items():
        checks += _guyon(_results(plates, "Q8"), name)
    series = [_convergence(element) for element in FORCE_TOLERANCE]
    panel = Panel("Degrees of freedom", "Error of the bursting force", series, logarithmic=True)
    return Outcome(_TEXT, checks, [Chart("CST against Q8, for a/d = 0.2.", [panel])])
