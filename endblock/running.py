"""Run a case, and use what comes back."""

import json
import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pydantic import TypeAdapter, ValidationError

from anchorage.analysis import Analysis, analyse
from anchorage.case import Case
from anchorage.inputs.errors import InputError, Key, Problem, brief
from anchorage.inputs.fields import listed
from anchorage.inputs.reader import Given
from anchorage.read_case import load_case
from anchorage.results import SCHEMA, Results
from fem.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LEADING_KEYS = ("schema", "version", "name", "units", "case", "mesh", "equilibrium", "reactions")


class Stress(NamedTuple):
    f_x: Floats
    f_y: Floats
    f_xy: Floats


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Result(Results):
    """Everything in results.json as attributes, with the stress field and its figures."""

    @cached_property
    def _analysis(self) -> Analysis:
        """A result that was loaded has no field until its case is solved again."""
        return analyse(load_case(self.case))

    def stress(self, x: ArrayLike, y: ArrayLike, *, stage: int | None = None) -> Stress:
        """f_x, f_y and f_xy at points, in the case's units. NaN outside the member.

        Stages count from 1; with none given, every anchor is stressed.
        """
        x, y = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        stress = self._analysis.at_stage(stage).loading.stress(
            np.column_stack([x.ravel(), y.ravel()])
        )
        return Stress(*stress.T.reshape(3, *x.shape))

    def plot(
        self, what: str = "f_y", ax: "Axes | None" = None, *, stage: int | None = None
    ) -> "Figure":
        """Draw one figure, on `ax` if given: `f_x`, `f_y`, `f_xy`, `trajectories`, `tendons`,
        `surfaces`, `comparison`, `methods`, `member`, `reinforcement` or `mesh`."""
        from endblock.figures import plot

        return plot(self._analysis.at_stage(stage), what, ax)

    def save(self, folder: str | os.PathLike[str], *, formats: str | Sequence[str] = "png") -> Path:
        """Write results.json, report.html, the figures, profiles.csv and field.vtu: all or none.

        `formats` is that of the figures: one or more of png, svg and pdf.
        """
        from endblock.output.run_files import save_run

        save_run(self._analysis, self.to_json(), Path(folder), listed(formats))
        return Path(folder)

    def to_dict(self) -> dict[str, Any]:
        """The content of results.json."""
        data: dict[str, Any] = json.loads(self.to_json())
        return data

    def to_json(self) -> str:
        names = [*_LEADING_KEYS, *(each.name for each in fields(Results))]
        data = {name: getattr(self, name) for name in names}
        return json.dumps(data, indent=1, allow_nan=False, default=asdict)

    def __repr__(self) -> str:
        from endblock.output.terminal import as_text

        return as_text(self)

    def _repr_html_(self) -> str:
        from endblock.reports.notebook import notebook_table

        return notebook_table(self)


def run(case: Given | Case) -> Result:
    """Analyse a case: a path to a YAML file, a mapping with the same keys, or a `Case`.

    Raises `InputError` for input that cannot be used.
    """
    analysis = analyse(load_case(case))
    result = Result(**vars(analysis.results))
    vars(result)["_analysis"] = analysis
    return result


def load(path: str | os.PathLike[str]) -> Result:
    """Open a results.json, or the folder that holds it.

    Its values are those stored. `stress`, `plot` and `save` first solve its case again.
    """
    file = Path(path) / "results.json" if Path(path).is_dir() else Path(path)

    def failure(cause: str, mend: str, key: Key = ()) -> InputError:
        return InputError([Problem(key, cause, mend)], file)

    try:
        data = json.loads(file.read_bytes())
    except OSError as error:
        raise failure(f"cannot be read ({error.strerror})", "Check the path.") from None
    except (ValueError, RecursionError):
        raise failure("is not JSON", "Give a results.json that `endblock run` wrote.") from None
    if (schema := data.get("schema") if isinstance(data, dict) else None) != SCHEMA:
        mend = "Upgrade endblock." if isinstance(schema, int) else "Give a results.json."
        raise failure(f"is {brief(schema)}, and this version reads {SCHEMA}", mend, ("schema",))
    try:
        return Result(**vars(TypeAdapter(Results).validate_python(data)))
    except ValidationError as error:
        first = error.errors()[0]
        raise failure(first["msg"], "Run the case again.", first["loc"]) from None
