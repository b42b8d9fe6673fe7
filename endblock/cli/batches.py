"""The commands that run many cases: `sweep` and `validate`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import endblock
from endblock.cli.common import FAILED, Folder, Formats, Jobs, own_folder, plain_errors
from endblock.output.text import printable


def sweep(
    file: Annotated[Path, typer.Argument(metavar="CASE", help="A case with a `sweep` block.")],
    out: Folder = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this dask cluster.")
    ] = None,
    formats: Formats = None,
) -> None:
    """Run a case over a grid of values. Run it again to resume."""
    folder = out or own_folder(file)
    with plain_errors(folder):
        rows = endblock.sweep(
            file, folder, jobs=jobs, scheduler=scheduler, progress=True, formats=formats or ["png"]
        )
    failed = [row for row in rows if row["status"] != "ok"]
    for row in failed[:10]:
        print(printable(f"Point {row['point']} failed: {row['cause']}"), file=sys.stderr)
    print(
        printable(
            f"{len(rows) - len(failed)} of {len(rows)} points done. Wrote {folder / 'sweep.csv'}"
        )
    )
    if failed:
        raise typer.Exit(FAILED)


def validate(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write the report.")] = Path(
        "results/validation"
    ),
    jobs: Jobs = None,
) -> None:
    """Check the solver against closed forms and tests, and write the report."""
    from rich.console import Console

    from endblock.output.atomic import write_files
    from endblock.output.terminal import progress_bar, show_table
    from endblock.reports import validation as report
    from endblock.sweeping.runners import usable_cores
    from validation.suite import TOPICS, run_suite

    with plain_errors(out):
        write_files(out, {})  # an unwritable folder should not wait for the suite
        with progress_bar() as bar:
            running = run_suite(jobs or min(usable_cores(), 4))
            found = dict(bar.track(running, len(TOPICS), description="Validating"))
        outcomes = {title: found[title] for title in TOPICS}
        write_files(out, report.files(outcomes))
    show_table(Console(), report.summary(outcomes))
    if failed := report.with_verdict(outcomes, "fail"):
        show_table(Console(), report.check_table(failed))
    print(printable(f"\nWrote {out / 'validation.html'}"))
    if failed:
        raise typer.Exit(FAILED)
