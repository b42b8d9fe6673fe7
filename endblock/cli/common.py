"""What the commands share: exit statuses, options, and plain error messages."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from anchorage.inputs.errors import InputError
from endblock.output.atomic import MixedFilesError
from endblock.output.formats import FigureFormat
from endblock.output.text import file_name, printable
from meshing.errors import GmshUnavailableError

FAILED, BAD_INPUT = 1, 2

AsJson = Annotated[bool, typer.Option("--json", help="Print only the results, as JSON.")]

Jobs = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Workers; one a core by default.")
]
Folder = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Write here, not to results/<stem>/.")
]


Formats = Annotated[
    list[FigureFormat] | None,
    typer.Option(
        "--format", case_sensitive=False, help="Of the figures; may be repeated. [default: png]"
    ),
]


def own_folder(file: Path) -> Path:
    return Path("results") / file_name(file.stem)


@contextmanager
def plain_errors(context: object = "") -> Iterator[None]:
    """Turn what a user can mend into a message and exit status 2."""
    try:
        yield
    except BrokenPipeError:
        raise
    except (InputError, GmshUnavailableError, MixedFilesError) as error:
        message = str(error)
    except OSError as error:
        place = error.filename if error.filename and ".partial-" not in error.filename else context
        message = f"{place}: cannot be written ({error.strerror or error}). "
        message += "Earlier results are untouched; "
        refused = isinstance(error, PermissionError)
        message += "close any program that has it open," if refused else "free some space"
        message += " or choose another --out."
    except MemoryError:
        message = f"{context}: the mesh does not fit in memory. Use a coarser one."
    except Exception as error:
        if os.environ.get("ENDBLOCK_TRACEBACK"):
            raise
        message = f"{context}: endblock itself failed ({error!r}). "
        message += "Please report it with the file; ENDBLOCK_TRACEBACK=1 shows where."
    else:
        return
    print(printable(message), file=sys.stderr)
    raise typer.Exit(BAD_INPUT)
