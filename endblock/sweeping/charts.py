"""Design charts of a sweep: against its first path, with a curve for each value of the others."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from anchorage.case import Case
from anchorage.case.anchors import plate_names
from anchorage.hand_methods import METHODS
from anchorage.presentation.charts import Chart, Panel, Series
from endblock.figures.charts import draw_chart
from endblock.figures.style import render
from endblock.output.stale import own_figures, sealed
from endblock.sweeping.grid import Grid

Rows = list[dict[str, Any]]
_NAMES = ("edge-tension", "bursting", "spalling", "methods")
_MOST_CURVES = 12
_AXES = {"force_over_P": "force / P", "peak_over_p": "peak / p"}


def chart_files(case: Case, grid: Grid, rows: Rows) -> dict[str, bytes]:
    return {
        f"sweep-{name}.png": sealed(render(draw_chart(chart, titled=True), "png"), "png")
        for name, chart in _charts(case, grid, rows)
    }


def earlier_charts(folder: Path) -> list[Path]:
    return own_figures((folder / f"sweep-{name}.png" for name in _NAMES), [folder / "sweep.csv"])


def _charts(case: Case, grid: Grid, rows: Rows) -> Iterator[tuple[str, Chart]]:
    across, *others = grid.values
    families: dict[str, Rows] = {}
    for row in sorted(rows, key=lambda row: row[across]):
        label = ", ".join(f"{path} = {row[path]:g}" for path in others) or "finite elements"
        families.setdefault(label, []).append(row)
    shown = np.unique(np.linspace(0, len(families) - 1, _MOST_CURVES).round().astype(int))
    families = {label: own for index, (label, own) in enumerate(families.items()) if index in shown}

    def series(label: str, own: Rows, column: str, style: str) -> list[Series]:
        values = np.array([row.get(column) for row in own], dtype=float)
        return (
            []
            if np.isnan(values).all()
            else [Series(label, [r[across] for r in own], values, style)]
        )

    def panel(title: str, prefix: str, key: str) -> Panel:
        curves = [
            s
            for label, own in families.items()
            for s in series(label, own, f"{prefix}.{key}", ".-")
        ]
        return Panel(across, f"{title} {_AXES[key]}", curves)

    edges = [
        panel(f"{edge.capitalize()} edge", f"edge_tension.{edge}", "force_over_P")
        for edge in ("bottom", "top")
    ]
    charts = {"edge-tension": Chart(case.name, edges)}
    if case.anchors:
        swept = next((key[1] for key in grid.keys.values() if key[0] == "anchors"), 0)
        anchor = plate_names(case.anchors[int(swept)])[0]
        charts["bursting"] = Chart(
            case.name, [panel(f"Bursting of {anchor}:", f"bursting.{anchor}", k) for k in _AXES]
        )
        charts["spalling"] = Chart(case.name, [panel("Spalling", "spalling", key) for key in _AXES])
        label, own = next(iter(families.items()))
        methods = dict.fromkeys(method.id for method in METHODS)
        panels = []
        for key, axis in _AXES.items():
            curves = series("finite elements", own, f"bursting.{anchor}.{key}", "o")
            curves += [
                s for m in methods for s in series(m, own, f"{m}.bursting.{anchor}.{key}", "-")
            ]
            panels.append(Panel(across, f"Bursting of {anchor}: {axis}", curves))
        charts["methods"] = Chart(f"{case.name}: {label}" if others else case.name, panels)
    return (
        (name, chart) for name, chart in charts.items() if any(each.series for each in chart.panels)
    )
