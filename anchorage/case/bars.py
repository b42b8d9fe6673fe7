"""Reinforcing bars, as they are named and sized."""

import math
import re
from typing import Annotated, Any, NamedTuple, TypeAlias

from pydantic import BeforeValidator

from anchorage.inputs.errors import brief
from anchorage.inputs.fields import Units, measure
from anchorage.inputs.units import AREA, LENGTH, FaultError

# ASTM A615: the nominal area of each size, in square inches.
_US_AREAS = {
    2: 0.05,
    3: 0.11,
    4: 0.20,
    5: 0.31,
    6: 0.44,
    7: 0.60,
    8: 0.79,
    9: 1.00,
    10: 1.27,
    11: 1.56,
    14: 2.25,
    18: 4.00,
}
_METRIC_SIZES = (6, 8, 10, 12, 16, 20, 25, 32, 40)  # millimetres
_DIAMETERS = (3, 60)  # millimetres


class Bar(NamedTuple):
    name: str
    diameter: float
    area: float


def _bar(value: Any) -> float | str:
    text = value.strip() if isinstance(value, str) else ""
    if found := re.fullmatch(r"(?:#|no\.?)\s*([0-9]{1,3})", text, re.IGNORECASE):
        if int(found[1]) not in _US_AREAS:
            sizes = ", ".join(map(str, _US_AREAS))
            raise FaultError(
                f"there is no US bar {brief(text)}", f"The sizes are {sizes}; or give a diameter."
            )
        return f"#{int(found[1])}"
    if found := re.fullmatch(r"[Øøφϕ⌀]\s*([0-9]{1,2})(?:\s*mm)?", text):
        value = f"{found[1]} mm"
    return measure(value, LENGTH)


BarSize: TypeAlias = Annotated[float | str, BeforeValidator(_bar)]


def bar_of(size: float | str, units: Units) -> Bar:
    """Raises `FaultError` for a diameter that no bar has."""
    if isinstance(size, str):
        area = units.convert(_US_AREAS[int(size[1:])], "in2", AREA)
        return Bar(size, math.sqrt(4 * area / math.pi), area)
    millimetres = size * units.size(LENGTH) * 1000
    if not _DIAMETERS[0] <= millimetres <= _DIAMETERS[1]:
        raise FaultError(
            f"no bar is {size:g} {units.length} in diameter",
            'Write a US size as "#5", or a diameter as 16 mm.',
        )
    return Bar(f"{millimetres:.3g} mm", size, math.pi * size**2 / 4)


def larger_bars(bar: Bar, units: Units) -> list[Bar]:
    """The usual sizes above this one, in its own series."""
    us: list[float | str] = [f"#{number}" for number in _US_AREAS if number <= 11]
    metric: list[float | str] = [units.convert(size, "mm", LENGTH) for size in _METRIC_SIZES]
    series = (bar_of(size, units) for size in (us if bar.name.startswith("#") else metric))
    return [each for each in series if each.area > 1.05 * bar.area]
