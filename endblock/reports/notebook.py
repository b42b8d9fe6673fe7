"""A result as a notebook shows it."""

from anchorage.results import Results
from endblock.output import steel_tables, tables
from endblock.reports.pages import fill


def notebook_table(results: Results) -> str:
    shown = [
        tables.tensions(results, results.units),
        tables.envelope(results),
        steel_tables.schedule(results),
    ]
    return fill(
        "notebook.html",
        results=results,
        tables=[each for each in shown if each.rows],
        mesh=tables.mesh_line(results),
    )
