"""The member checks' results as a table and a verdict."""

from typing import Any

from anchorage.presentation.numbers import number
from endblock.output.tables import Table


def section_summary(results: dict[str, Any]) -> tuple[Table, str]:
    units, error = results["units"], results["error"]
    header = ["Section", f"Axis below top\n{units['length']}"]
    header += [f"{name}\n{units['stress']}" for name in ("Top", "Bottom", "Steel, added")]
    rows = [
        [state.capitalize(), *map(number, results[state].values())]
        for state in ("cracked", "uncracked")
    ]
    if not error["concrete_stress"] and not error["steel_stress"]:
        return Table(header, rows), "The section is not cracked."
    verdict = (
        f"Ignoring the cracks changes the concrete's compression by {error['concrete_stress']:+.1%}"
    )
    return Table(
        header, rows
    ), f"{verdict} and the steel's stress by {number(error['steel_stress'])} {units['stress']}."


def beam_summary(results: dict[str, Any]) -> tuple[Table, str]:
    length, force, stress = (results["units"][kind] for kind in ("length", "force", "stress"))
    columns = {
        "x": f"Support at\n{length}",
        "secondary_moment": f"Secondary\n{force}*{length}",
        "moment": f"Total\n{force}*{length}",
        "top_stress": f"Top\n{stress}",
        "bottom_stress": f"Bottom\n{stress}",
        "pressure_line": f"Pressure line\n{length}",
    }
    rows = [[number(support[key]) for key in columns] for support in results["supports"]]
    worst, side = max(
        ((s, key) for s in results["stations"] for key in ("top", "bottom")),
        key=lambda pair: pair[0][f"{pair[1]}_stress"],
    )
    verdict = f"The tendon is {'' if results['concordant'] else 'not '}concordant. "
    verdict += (
        f"The highest stress listed is {number(worst[f'{side}_stress'])} {stress}, at the {side} "
        f"at x = {worst['x']:g}."
    )
    return Table(list(columns.values()), rows, words=()), verdict
