"""Stresses in the anchorage zones of post-tensioned concrete, by plane-stress finite elements.

`run` analyses a case and gives a `Result`; `sweep` runs it over a grid of values; `load` opens
stored results. `section` and `beam` check the member past its anchorage zone.

>>> import endblock
>>> result = endblock.run(endblock.example("patel-concentric"))
>>> round(result.bursting[0].force, 1)  # kip; the exact series gives 0.20344 x 120
24.4
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from endblock.name_clashes import check_names

if TYPE_CHECKING:
    from anchorage.case import Case
    from anchorage.case.examples import example
    from anchorage.inputs.errors import InputError
    from anchorage.read_case import load_case
    from endblock.running import Result, load, run
    from endblock.section_and_beam import beam, section
    from endblock.sweeping import sweep

__all__ = [
    "Case",
    "InputError",
    "Result",
    "beam",
    "example",
    "load",
    "load_case",
    "run",
    "section",
    "sweep",
]

# Loaded on first use, so that `endblock --help` does not wait for SciPy.
_HOMES = {
    "Case": "anchorage.case",
    "InputError": "anchorage.inputs.errors",
    "Result": "endblock.running",
    "beam": "endblock.section_and_beam",
    "example": "anchorage.case.examples",
    "load": "endblock.running",
    "load_case": "anchorage.read_case",
    "run": "endblock.running",
    "section": "endblock.section_and_beam",
    "sweep": "endblock.sweeping",
}

check_names()


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("endblock")
    if name not in _HOMES:
        raise AttributeError(f"module 'endblock' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
