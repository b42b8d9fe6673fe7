"""The strains and stresses measured on the Missouri slabs."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from anchorage.case import examples
from anchorage.inputs.reader import as_data
from anchorage.presentation.charts import Chart, Panel, Series
from anchorage.read_case import load_case
from anchorage.results import ComparedStrain, Results
from validation.common import STRESS_TOLERANCE, first_mesh, published, run
from validation.outcome import Check, Outcome, verify

CENTRE_TENSION = 90.0  # psi at 20 kip: "Stress Distribution Near Edge Loads"
MEAN_STRESS = 20_000 / (48 * 4)
_MODULUS_RANGE = (2.5e6, 6.0e6)
_TOLERANCE = 0.25
_TEXT = (
    "Each slab is a bundled case, with the report's own E (4.5e6 psi; 4.0e6 for the corner load) "
    "and Poisson's ratio (0.2). Nothing is fitted. Strains are in millionths, averaged over the "
    "13/16 in gauge; stresses are in psi. The slabs stood on plywood, taken as rollers, and the "
    "opposed loads are a half slab on rollers. The report's figures are missing from the scan, so "
    "only the numbers in its text and tables are used.",
    "The cylinders' modulus ranged from 2.5e6 to 6.0e6 psi, which alone moves a strain from 25% "
    "below to 80% above its value at 4.5e6. The tolerance is the narrower side of that band, "
    "25%, and errors are taken over the computed value. The radial strain per kip at 3 in grows "
    "from 9 to 13 as the load rises, so no linear model can match all three loads closely.",
    "The same readings are also verified against NGSolve at order 6, within the tolerance for "
    "stress, so that a disagreement with a test cannot be a fault of the solver.",
)
_EXPLANATIONS = {
    "transverse": (
        "The transverse tension under a load reads up to twice the elastic value. It is a small "
        "difference of two strains, and depends strongly on Poisson's ratio, which was assumed."
    ),
    "friction": (
        "Near the corner load the edge reads less tension than elasticity gives, and at 4 in the "
        "opposite sign. The authors suspect friction at the loading block, which would push "
        "inward."
    ),
    "opposed": (
        "Opposed loads lower this strain in both test and theory, but by more in the test. The "
        "gap is 14 millionths, on a first reading from another rig and other slabs."
    ),
    "unexplained": (
        "Opposed loads raised the strains 9 in below a load by 37%, where elasticity raises the "
        "radial strain by 4%. We have no explanation; the report does not say which strains it "
        "averaged."
    ),
}


@cache
def slab(test: str, element: str) -> Results:
    """At 20 kip a load."""
    case = as_data(load_case(examples.example(f"missouri-{test}")))
    return run(case | {"mesh": first_mesh(element, case["geometry"]["length"])}).results


def elastic_centre_tension() -> float:
    return slab("centre", "Q8").bursting[0].peak_stress


def _strain(row: dict[str, str], element: str = "Q8") -> ComparedStrain:
    found = slab(row["test"].replace("centre", "gauges"), element).measurements
    assert found is not None
    return next(
        each
        for each in found.readings
        if (each.name, each.load) == (row["probe"], float(row["kip"]))
    )


def _measured(row: dict[str, str]) -> float:
    return 1e6 * _strain(row).measured if row["reading"] == "strain" else float(row["measured"])


def _computed(row: dict[str, str], element: str = "Q8") -> float:
    if row["reading"] == "strain":
        return 1e6 * _strain(row, element).computed

    def reading(test: str) -> float:
        probe = next(probe for probe in slab(test, element).probes if probe.name == row["probe"])
        return probe.f_y if row["reading"] == "f_y" else 1e6 * (probe.strain or 0)

    if row["reading"] == "ratio":
        return reading(row["test"]) / reading("two-loads")
    return reading(row["test"]) * float(row["kip"]) / 20


def _name(row: dict[str, str]) -> str:
    reading = "strain over the unopposed one" if row["reading"] == "ratio" else row["reading"]
    return (
        f"{row['test'].replace('-', ' ').capitalize()}, {row['kip']} kip, {row['probe']} in: "
        f"{reading}"
    )


def _experiments(rows: list[dict[str, str]]) -> Iterator[Check]:
    for row in rows:
        computed = _computed(row)
        yield Check(
            kind="experiment",
            name=_name(row),
            value=computed,
            reference=_measured(row),
            source=row["source"],
            tolerance=_TOLERANCE,
            scale=computed,
            explanation=_EXPLANATIONS.get(row["known"], ""),
        )


def _verifications(rows: list[dict[str, str]]) -> Iterator[Check]:
    for element, tolerance in STRESS_TOLERANCE.items():
        for row in filter(lambda row: row["ngsolve"], rows):
            reference = float(row["ngsolve"])
            yield verify(
                f"{_name(row)}, {element}", _computed(row, element), reference, "NGSolve", tolerance
            )


def _chart(rows: list[dict[str, str]]) -> Chart:
    series = []
    for test, marker in (("centre", "o"), ("two-loads", "s"), ("opposed", "D"), ("corner", "^")):
        own = [row for row in rows if (row["test"], row["reading"]) == (test, "strain")]
        computed = np.array([_computed(row) for row in own])
        band = np.outer(slab(test, "Q8").case["material"]["E"] / np.array(_MODULUS_RANGE), computed)
        spread = np.array([computed - band.min(axis=0), band.max(axis=0) - computed])
        series.append(
            Series(
                test.replace("-", " "),
                list(map(_measured, own)),
                computed,
                marker,
                spread,
            )
        )
    series.append(Series("equality", [-420, 160], [-420, 160], ":"))
    caption = "Computed against measured strain. The bars span the report's range of E."
    return Chart(caption, [Panel("Measured (millionths)", "Computed (millionths)", series)])


def missouri() -> Outcome:
    rows = published("missouri_readings")
    return Outcome(_TEXT, [*_experiments(rows), *_verifications(rows)], [_chart(rows)])
