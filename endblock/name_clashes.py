"""Say so when a user's own file has the name of one of our packages."""

import sys
import warnings
from importlib.util import find_spec
from pathlib import Path

_ESSENTIAL = ("anchorage", "classical", "fem", "meshing")
_ROOT = Path(__file__).parent.parent


def check_names() -> None:
    """Only `endblock validate` needs `validation`, so a clash there stops nothing else."""
    if clashes := [clash for name in _ESSENTIAL if (clash := hiding(name))]:
        raise ImportError(" ".join(clashes))
    if clash := hiding("validation"):
        warnings.warn(f"{clash} Only `endblock validate` needs it.", stacklevel=3)


def hiding(name: str) -> str:
    """The sentence that names what Python finds in place of our package; empty if it finds ours."""
    if name in sys.modules:
        origin = getattr(sys.modules[name], "__file__", None)
    else:
        origin = getattr(find_spec(name), "origin", None)
    if origin is None or Path(origin).resolve() == (_ROOT / name / "__init__.py").resolve():
        return ""
    found = Path(origin).parent if Path(origin).stem == "__init__" else Path(origin)
    return f"{found} hides endblock's package '{name}'; rename it, or move it elsewhere."
