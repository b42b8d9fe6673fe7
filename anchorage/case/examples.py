"""The bundled example files."""

import json
import re
from pathlib import Path

_ROOT = Path(__file__).parents[2]
# The wheel has them inside `endblock`, so as not to take the name of a user's own folder.
_FOLDER = _ROOT / "endblock/cases" if (_ROOT / "endblock/cases").is_dir() else _ROOT / "cases"


def names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.yaml"))


def example(name: str) -> Path:
    """The path of a bundled file.

    Args:
        name: One of those that `endblock example` lists, with or without `.yaml`.

    Returns:
        A path that `run`, `section` or `beam` takes. Copy the file before changing it.

    Raises:
        ValueError: If there is no such file. The message lists those there are.

    Example:
        >>> import endblock
        >>> endblock.example("patel-concentric").name
        'patel-concentric.yaml'
    """
    stem = name.removesuffix(".yaml").replace("_", "-").lower()
    if stem not in names():
        raise ValueError(f"there is no example '{name}'. Choose from: {', '.join(names())}")
    return _FOLDER / f"{stem}.yaml"


def portable_text(name: str) -> str:
    """A file's text, with the files that it needs named in full, so that a copy runs anywhere."""
    text = example(name).read_text(encoding="utf-8")
    return re.sub(
        r"(?<=file: )[\w-]+\.(inp|csv)", lambda mesh: json.dumps(str(_FOLDER / mesh[0])), text
    )


def summary(name: str) -> str:
    """Each file opens with a one-line comment that says what it is."""
    return example(name).read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
