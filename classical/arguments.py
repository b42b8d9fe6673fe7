"""Refuse impossible arguments."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
ROUNDING = 1e-6  # of the depth: an overhang or overlap this small is let pass


def finite(**values: float) -> None:
    for name, value in values.items():
        if not math.isfinite(value):
            raise ValueError(f"{name} must be a finite number, not {value}")


def positive(**values: float) -> None:
    finite(**values)
    for name, value in values.items():
        if value <= 0:
            raise ValueError(f"{name} must be positive, not {value:g}")


def not_negative(**values: float) -> None:
    finite(**values)
    for name, value in values.items():
        if value < 0:
            raise ValueError(f"{name} must not be negative, but is {value:g}")


def plate_ratio(force: float, plate_width: float, depth: float, eccentricity: float = 0) -> float:
    """a/d, for a pushing force on a plate that fits the depth."""
    not_negative(force=force, plate_width=plate_width)
    positive(depth=depth)
    finite(eccentricity=eccentricity)
    if plate_width + 2 * abs(eccentricity) > depth * (1 + 2 * ROUNDING):
        where = f" at an eccentricity of {eccentricity:g}" if eccentricity else ""
        raise ValueError(f"a plate {plate_width:g} wide{where} does not fit a depth of {depth:g}")
    return min(plate_width / depth, 1.0)


def sine(angle: float) -> float:
    """The sine of an angle in degrees, which must be strictly between -90 and 90."""
    if not abs(angle) < 90:
        raise ValueError(f"angle must be between -90 and 90 degrees, not {angle}")
    return math.sin(math.radians(angle))


def points(
    x: ArrayLike, y: ArrayLike, *, depth: float = math.inf, length: float = math.inf
) -> tuple[Floats, Floats]:
    """Arrays of one shape, all within 0 <= x <= length and |y| <= depth / 2."""
    x, y = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        raise ValueError("x and y must be finite")
    slack = 1 + ROUNDING
    if np.any((x < 0) | (x > length * slack) | (np.abs(y) > depth / 2 * slack)):
        span = f"0 <= x <= {length:g} and |y| <= {depth / 2:g}"
        raise ValueError(f"a point is outside the body, which has {span}")
    return x, y
