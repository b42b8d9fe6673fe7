"""The data of plain x-y charts, apart from any drawing."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Series:
    """`style` is a matplotlib format without a colour; `spread` is (below, above) each point."""

    label: str
    x: ArrayLike
    y: ArrayLike
    style: str = "-"
    spread: ArrayLike | None = None


@dataclass(frozen=True)
class Panel:
    x_label: str
    y_label: str
    series: Sequence[Series]
    logarithmic: bool = False


@dataclass(frozen=True)
class Chart:
    caption: str
    panels: Sequence[Panel]
    stacked: bool = False  # one above another on a shared x, not side by side
