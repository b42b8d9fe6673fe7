"""Why Guyon's stresses are lower than Bleich's and Dischinger's, and which the slabs support."""

import numpy as np

from anchorage.hand_methods import method_name
from anchorage.presentation.charts import Chart, Panel, Series
from validation.common import published
from validation.guyon import RATIOS, concentric, entries, strip_curve
from validation.missouri import CENTRE_TENSION, MEAN_STRESS, elastic_centre_tension
from validation.outcome import Outcome, compare
from validation.row import row_curve

_LINES = (
    "exact_strip",
    "bleich_dischinger",
    "som_ghosh",
    "magnel",
    "guyon_table",
    "guyon_formula",
    "morsch",
    "leonhardt",
    "zielinski_rowe",
    "is1343",
    "bs8110",
)
_LABELS = {"morsch": "Mörsch, and the codes that follow him"}


def _panel(quantity: str, y_label: str) -> Panel:
    found = [concentric(ratio) for ratio in RATIOS]
    series = [
        Series("finite elements", RATIOS, [getattr(r.bursting[0], quantity) for r in found], "o")
    ]
    for method in _LINES:
        values = np.array([getattr(entries(r, method)[0], quantity) for r in found], dtype=float)
        if not np.isnan(values).all():
            style = "-" if method in _LINES[:2] else "--"
            series.append(Series(_LABELS.get(method, method_name(method)), RATIOS, values, style))
    for author, marker in (("Dischinger", "s"), ("Bleich", "^")):
        rows = [
            r
            for r in published("printed_bursting")
            if (r["author"], r["quantity"]) == (author, quantity)
        ]
        x, y = ([float(row[key]) for row in rows] for key in ("a_over_d", "value"))
        series += [Series(f"{author}, printed", x, y, marker)] if rows else []
    return Panel("a/d", y_label, series)


def open_question() -> Outcome:
    strip, row = strip_curve(0.1), row_curve(0.1)
    elastic, in_a_row = elastic_centre_tension(), row_curve(2 / 48).peak_stress * MEAN_STRESS
    text = (
        "The Missouri report finds Guyon's peak bursting stress about 25% below Bleich's and "
        "Dischinger's, and does not say why. They answer different problems. Guyon's block has "
        "free sides; Dischinger's is one bay of an endless row, whose sides are held straight. "
        f"At a/d = 0.1 the exact peak is {strip.peak_stress:.3f} p with free sides (Guyon's "
        f"table: 0.43) and {row.peak_stress:.3f} p in a row (printed for Dischinger: 0.60), so "
        f"the first is {1 - strip.peak_stress / row.peak_stress:.0%} lower. The force goes the "
        f"other way, {strip.force:.3f} P against {row.force:.3f} P: the row's tension is sharper "
        "but shorter. The finite elements reproduce each solution when given its sides. Use "
        "Guyon's for a beam or a lone anchor, and the row for many anchors along a slab.",
        f"The slabs cannot decide between them. Their {CENTRE_TENSION:.0f} psi of transverse "
        f"tension is nearer the row's {in_a_row:.0f} psi than the {elastic:.0f} psi of elasticity "
        "for the slab, which is why the report leans to Bleich and Dischinger. But each slab had "
        "one load and free sides, which is Guyon's problem, and the reading exceeds both "
        "solutions. It is a small difference of two strains: the report itself notes that a "
        "Poisson's ratio of 0.3 to 0.4, in place of its assumed 0.2, would make it vanish. The "
        "radial strains, which need no such difference, agree with elasticity.",
    )
    source = "Missouri report, measured"
    checks = [
        compare("Peak tension in the slab, free sides (psi)", elastic, CENTRE_TENSION, source),
        compare("Peak tension if it were one of a row (psi)", in_a_row, CENTRE_TENSION, source),
    ]
    panels = [_panel("force", "Bursting force / P"), _panel("peak_stress", "Peak stress / p")]
    return Outcome(
        text, checks, [Chart("Bursting under a concentric plate, by every method.", panels)]
    )
