"""Array types, and the few array idioms that several modules share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]


def cross(a: Floats, b: Floats) -> Floats:
    """The out-of-plane part of a x b, for vectors along the last axis."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def length(vectors: Floats) -> Floats:
    """Euclidean length of vectors (..., 2)."""
    return np.hypot(vectors[..., 0], vectors[..., 1])


def run_starts(labels: Ints) -> Bools:
    """True at the first item of each run of equal labels."""
    starts = np.ones(len(labels), dtype=bool)
    np.not_equal(labels[1:], labels[:-1], out=starts[1:])
    return starts


def argmax_by(labels: Ints, values: Floats) -> Ints:
    """The index of the largest value under each label that occurs, in label order."""
    order = np.lexsort((-values, labels))
    return order[run_starts(labels[order])]


def sum_by(labels: Ints, values: Floats, size: int) -> Floats:
    """Sum the rows of `values` that share a label.

    `labels` is (...), with entries below `size`; `values` is (..., k). Returns (size, k).
    """
    flat = labels.ravel()
    columns = values.reshape(len(flat), values.shape[-1]).T
    return np.stack([np.bincount(flat, column, size) for column in columns], axis=1, dtype=float)


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every whole number from each start up to its stop, after the index of its range."""
    counts = np.maximum(stops - starts, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts + counts - np.cumsum(counts))[owner]


def count_below(rows: Floats, values: Floats) -> Ints:
    """How many entries of each rising row (row, n) are at most each of its values (row, m)."""
    low, high = rows.min(initial=0), rows.max(initial=0)
    span = high - low or 1.0
    # Each row is moved into a range of its own, so that one search serves them all.
    shifts = 4 * span * np.arange(len(rows))[:, None]
    wanted = np.clip(values, low - span, high + span) + shifts
    found = np.searchsorted((rows + shifts).ravel(), wanted, side="right")
    return np.asarray(found - rows.shape[1] * np.arange(len(rows))[:, None])


def parabola_cuts(start: Floats, slope: Floats, bend: Floats) -> Floats:
    """(n, 4): 0, the roots of start + slope t + bend t^2 in order and clipped to 0..1, and 1."""
    discriminant = slope**2 - 4 * bend * start
    with np.errstate(all="ignore"):  # a missing root comes out as NaN or infinity
        half = -(slope + np.copysign(np.sqrt(discriminant), slope)) / 2
        first, second = (np.fmin(np.fmax(root, 0), 1) for root in (half / bend, start / half))
    low, high = np.minimum(first, second), np.maximum(first, second)
    return np.column_stack([np.zeros_like(low), low, high, np.ones_like(low)])


def chunks(count: int, size: int) -> list[slice]:
    """Slices that cover `count` items, so that temporaries stay in the processor's cache."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
