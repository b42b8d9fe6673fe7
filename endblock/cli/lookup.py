"""The commands that only print: `example`, `schema` and `mesh`."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

import endblock
from anchorage.inputs.errors import suggest
from endblock.cli.common import BAD_INPUT, AsJson, plain_errors
from endblock.output.text import printable


def example(name: Annotated[str | None, typer.Argument(help="The one to print.")] = None) -> None:
    """List the bundled cases, or print one."""
    from anchorage.case import examples

    if name is None:
        width = max(map(len, examples.names()))
        print("\n".join(f"{each:{width}}  {examples.summary(each)}" for each in examples.names()))
        return
    try:
        print(examples.portable_text(name), end="")
    except ValueError:
        print(
            printable(f"There is no example '{name}'. {suggest(name, examples.names())}"),
            file=sys.stderr,
        )
        raise typer.Exit(BAD_INPUT) from None


def schema() -> None:
    """Print the case file's JSON Schema."""
    draft = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    print(json.dumps(draft | endblock.Case.model_json_schema(), indent=2))


def mesh(
    file: Annotated[Path, typer.Argument(help="A mesh file.")], as_json: AsJson = False
) -> None:
    """Say what a mesh file holds, and what had to be repaired."""
    from endblock.mesh_summary import describe_mesh, mesh_lines

    with plain_errors(file):
        found = describe_mesh(file)
    print(json.dumps(found, indent=1) if as_json else printable("\n".join(mesh_lines(found))))
