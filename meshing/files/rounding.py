"""How coarsely a file's coordinates were written, judged from their values."""

import numpy as np

from fem.arrays import Floats

# Round coordinates are often exact, so no more than this share of a side is put down to rounding.
LARGEST_SHARE = 0.004
_FEWEST_FIGURES = 6  # C's %g, and a negative number in eight columns
_MOST_FIGURES = 13  # beyond this, the last figure is lost in binary round-off
_SINGLE = float(np.finfo(np.float32).eps)


def last_digit(points: Floats) -> float:
    """The worth of the last digit written, whether to fixed decimals or to significant figures.

    It is a whole unit, not half of one, since some programs cut digits off and do not round.
    """
    values = np.unique(np.abs(points))
    values = values[values > max(10.0**-_MOST_FIGURES * values[-1], 1e-100)]
    if not len(values):
        return 0.0
    single = bool((values.astype(np.float32) == values).all())
    noise = values * (_SINGLE if single else 1e-15)
    decades = 10.0 ** np.floor(np.log10(values))

    def fits(unit: Floats) -> bool:
        return bool((np.abs(values - np.round(values / unit) * unit) <= noise).all())

    counts = range(1, _MOST_FIGURES + 1)
    figures = next((n for n in counts if fits(decades * 10.0 ** (1 - n))), 16)
    if figures < _FEWEST_FIGURES or (figures == _FEWEST_FIGURES + 1 and points.min() < 0):
        figures = _FEWEST_FIGURES
    units = (decades[-1] * 10.0 ** (1 - n) for n in counts)
    fixed = next((unit for unit in units if unit <= 1 and fits(unit)), 0.0)
    return float(max(fixed, decades[-1] * 10.0 ** (1 - figures), noise[-1]))
