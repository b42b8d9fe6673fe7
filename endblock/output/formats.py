"""The file formats of figures."""

from collections.abc import Iterable
from enum import StrEnum


class FigureFormat(StrEnum):
    PNG = "png"
    SVG = "svg"
    PDF = "pdf"


def check_formats(formats: Iterable[str]) -> None:
    if unknown := set(formats) - set(FigureFormat):
        raise ValueError(
            f"figures can be {', '.join(FigureFormat)}, but not {', '.join(sorted(unknown))}"
        )
