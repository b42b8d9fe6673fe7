"""The 27 failure loads of the Missouri slabs, against the report's rules."""

import math

import numpy as np

import classical
from anchorage.presentation.charts import Chart, Panel, Series
from validation.common import published
from validation.missouri import slab
from validation.outcome import Check, Outcome, compare

_BEARING, _THICKNESS = 2.0, 4.0
_LOADINGS = ("centre", "near-corner", "corner", "two-loads")
_TEXT = (
    "Loads are in pounds. Under one load the slabs failed by a shear wedge: the report predicts "
    "3.6 f'c s (eq. 6) for a line force and 2 f'c c (eq. 8) for a plate, each per unit thickness, "
    "with c = 2s = 2 in; eq. 7 with the wedge that it observed; and f'c c at a corner (eq. 15). "
    "Between two loads they cracked, which is predicted here where the face stress reaches the "
    "split-cylinder strength. These are approximate rules, so they are reported and not judged.",
    "One check is judged: the mean elastic face stress at which the six slabs cracked should lie "
    "between the concrete's split-cylinder strength and its modulus of rupture, since the stress "
    "falls off with depth more slowly than in a test beam. The reference is the middle of that "
    "range.",
)


def _face_stress_per_pound() -> float:
    return max(entry.peak_stress for entry in slab("two-loads", "Q8").spalling) / 20_000


def _rules(loading: str, concrete: dict[str, str]) -> dict[str, float]:
    """Each rule's failure load. The first is the one to which every slab is compared."""
    crushing, splitting = float(concrete["compression"]) * _THICKNESS, float(concrete["splitting"])
    if loading == "corner":
        return {"eq. 15": crushing * _BEARING}
    if loading == "two-loads":
        by_equation = 2 * float(classical.near_corner_load(0, 24, 1, 6, _THICKNESS).f_y)
        return {
            "finite elements": splitting / _face_stress_per_pound(),
            "eq. 14": splitting / by_equation,
        }
    half = _BEARING / 2
    return {
        "eq. 8": 2 * crushing * _BEARING,
        "eq. 6": 3.6 * crushing * half,
        "eq. 7": 2 * crushing * half / math.tan(math.radians(26.5)),
    }


def failures() -> Outcome:
    concrete = {row["age"]: row for row in published("missouri_concrete")}
    rows = published("missouri_failures")
    means, singles, series = [], [], []
    for loading, marker in zip(_LOADINGS, "oD^s", strict=True):
        own = [row for row in rows if row["loading"] == loading]
        measured = np.array([float(row["pounds"]) for row in own])
        rules = [_rules(loading, concrete[row["age"]]) for row in own]
        name, first = loading.replace("-", " ").capitalize(), next(iter(rules[0]))
        source = (
            f"Table 1: mean of {len(own)}, scatter {measured.std(ddof=1) / measured.mean():.0%}"
        )
        for rule in rules[0]:
            mean = float(np.mean([each[rule] for each in rules]))
            means.append(compare(f"{name}, by {rule}", mean, measured.mean(), source))
        for row, load, each in zip(own, measured, rules, strict=True):
            label = f"{name}, slab {row['slab']} at {row['age']} days, by {first}"
            singles.append(compare(label, each[first], load, "Table 1"))
        series.append(Series(name, measured / 1000, [each[first] / 1000 for each in rules], marker))
    series.append(Series("equality", [15, 80], [15, 80], ":"))
    chart = Chart(
        "Predicted against measured failure load.",
        [Panel("Measured (kip)", "Predicted (kip)", series)],
    )
    cracked = [row for row in rows if row["loading"] == "two-loads"]
    return Outcome(_TEXT, [_cracking(cracked, concrete), *means, *singles], [chart])


def _cracking(rows: list[dict[str, str]], concrete: dict[str, dict[str, str]]) -> Check:
    low, high = (
        np.mean([float(concrete[r["age"]][key]) for r in rows]) for key in ("splitting", "rupture")
    )
    return Check(
        kind="experiment",
        name="Two loads: face stress at cracking (psi)",
        value=float(np.mean([float(row["pounds"]) for row in rows])) * _face_stress_per_pound(),
        reference=float(low + high) / 2,
        source="Table 1, and the strengths under Material",
        tolerance=float((high - low) / (high + low)),
    )
