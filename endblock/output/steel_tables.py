"""The reinforcement and the plate checks, as tables."""

from anchorage.presentation.numbers import number
from anchorage.results import PlateCheck, Reinforcement, Results
from endblock.output.tables import Table
from endblock.output.text import label


def steel_name(steel: Reinforcement) -> str:
    return f"{steel.role.replace('_', ' ').capitalize()}, {label(steel.subject)}"


def reinforcement(results: Results) -> Table:
    length = results.units["length"]
    header = [
        "Steel",
        f"Force\n{results.units['force']}",
        f"Area\n{length}2",
        "Bars",
        "Legs at spacing",
        f"x\n{length}",
    ]
    rows = [
        [
            steel_name(s),
            number(s.force),
            number(s.area),
            f"{s.bars} of {s.bar}" if s.bars else "none",
            f"{s.layers} x {s.legs} at {number(s.spacing, 3)}" if s.spacing else "-",
            f"{number(s.x_from, 3)} to {number(s.x_to, 3)}",
        ]
        for s in results.reinforcement
    ]
    return Table(header, rows)


def other_sources(results: Results) -> list[str]:
    """Where each force that differs from the table of tension comes from."""
    return [
        f"{steel_name(steel)}: {steel.source}"
        for steel in results.reinforcement
        if not steel.source.startswith("finite elements")
    ]


def check_name(check: PlateCheck) -> str:
    return f"{check.check.replace('_', ' ').capitalize()}, {label(check.anchor)}"


def plate_checks(results: Results) -> Table:
    rows = [
        [
            check_name(c),
            number(c.value),
            number(c.limit),
            results.units["stress" if "bearing" in c.check else "length"],
            "met" if c.passes else "NOT MET",
        ]
        for c in results.plate_checks
    ]
    return Table(["Plate check", "Value", "Limit", "Unit", "Verdict"], rows, words=(0, 3, 4))
