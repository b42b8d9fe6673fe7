"""Numbers for people to read."""

import math


def number(value: float | None, digits: int = 4) -> str:
    """To `digits` significant figures, with no exponent in the usual range."""
    if value is None:
        return "-"
    if value == 0 or not 1e-4 <= abs(value) < 1e9:
        return f"{value + 0.0:.{digits - 1}g}"
    return f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
