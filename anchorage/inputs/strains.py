"""Strains, in the units that gauges and loggers give them."""

import re

from anchorage.inputs.errors import brief
from anchorage.inputs.quantities import split_quantity
from anchorage.inputs.units import FaultError

_LARGEST = 0.02  # concrete has crushed long before this
_PLAIN = str.maketrans("µμεϵ⁻−⁶³×·", "uuee--63x*")
_UNITS = {
    1e-6: r"(u|micro)-?(e|eps|epsilon|s|st|str|strains?|def|m/m|in/in|inch/inch)?"
    r"|millionths|ppm|[x*]?(1e|10\^?|e)-0?6",
    1e-3: r"milli-?strains?|me|mm/m|‰|permille?|[x*]?(1e|10\^?|e)-0?3",
    1e-2: r"%|percent",
    1.0: r"-|1|e|strain|ratio|(m|mm|cm|in)/\1",
}


def strain_unit(text: str) -> float:
    """Its size, as a plain ratio."""
    word = "".join(text.lower().translate(_PLAIN).split()).replace(".", "")
    for size, pattern in _UNITS.items():
        if re.fullmatch(pattern, word):
            return size
    raise FaultError(
        f"'{brief(text)}' is not a unit of strain", "Use microstrain, µm/m, mm/m, % or m/m."
    )


def strain(value: object, bare_mend: str = "") -> float:
    """As a plain ratio. `bare_mend` is the advice for a number that plainly lacks its unit."""
    number, unit = split_quantity(value)
    if not unit and abs(number) > _LARGEST:
        raise FaultError(
            f"{number:g} has no unit, and is too large for a plain ratio",
            bare_mend or f"Write it as {number:g} microstrain, if that is meant.",
        )
    ratio = float(f"{number * (strain_unit(unit) if unit else 1):.15g}")
    if abs(ratio) > _LARGEST:
        raise FaultError(
            f"a strain of {ratio:.0%} is impossible",
            "Check its unit; leave out a gauge that failed.",
        )
    return ratio
