"""The `section` and `beam` commands."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import endblock
from endblock.cli.common import AsJson, Folder, own_folder, plain_errors
from endblock.output.text import label

if TYPE_CHECKING:
    from endblock.output.tables import Table

MemberFile = Annotated[Path, typer.Argument(help="A YAML file.")]


def section(file: MemberFile, out: Folder = None, as_json: AsJson = False) -> None:
    """A prestressed section's stresses, cracked and uncracked."""
    from endblock.output.section_and_beam_tables import section_summary

    _check_member(endblock.section, section_summary, file, out, as_json=as_json)


def beam(file: MemberFile, out: Folder = None, as_json: AsJson = False) -> None:
    """A continuous beam's moments, stresses and pressure line."""
    from endblock.output.section_and_beam_tables import beam_summary

    _check_member(endblock.beam, beam_summary, file, out, as_json=as_json)


def _check_member(
    check: Callable[[Path, Path | None], dict[str, Any]],
    summary: Callable[[dict[str, Any]], tuple["Table", str]],
    file: Path,
    out: Path | None,
    *,
    as_json: bool,
) -> None:
    from rich.console import Console

    from endblock.output.terminal import say, show_table

    folder = out or (None if as_json else own_folder(file))
    with plain_errors(folder):
        results = check(file, folder)
    if as_json:
        print(json.dumps(results, indent=1))
        return
    table, verdict = summary(results)
    say(Console(), label(results["name"] or file.stem), "bold")
    show_table(Console(), table)
    for warning in results["warnings"]:
        say(Console(), f"Warning: {warning}", "yellow")
    say(Console(), f"\n{verdict}\nWrote the results and a figure to {folder}")
