"""Guyon's table for a concentric plate, and the prisms that bring other loadings back to it."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from classical.arguments import plate_ratio, positive
from classical.loading import Plate, Plates, checked, far_pressure, merged

# a/d, x_zero/d, x_peak/d and peak/p, as the lecture notes print them.
TABLE = (
    (0.0, 0.00, 0.17, 0.50),
    (0.1, 0.09, 0.24, 0.43),
    (0.2, 0.14, 0.30, 0.36),
    (0.3, 0.16, 0.36, 0.33),
    (0.4, 0.18, 0.39, 0.27),
    (0.5, 0.20, 0.43, 0.23),
    (0.6, 0.22, 0.44, 0.18),
    (0.7, 0.23, 0.45, 0.13),
    (0.8, 0.24, 0.46, 0.09),
)
_IN_LINE = 0.05  # of a partition's depth: an anchor this near its centroid counts as on it


class TablePeak(NamedTuple):
    peak_stress: float
    x_peak: float
    x_zero: float


class Prism(NamedTuple):
    """An imaginary block, centred on the resultant of the plates with these indices."""

    plates: tuple[int, ...]
    load: Plate
    depth: float


def guyon_table(
    force: float, plate_width: float, prism_depth: float, thickness: float = 1.0
) -> TablePeak:
    """The bursting stress under a concentric plate, from Guyon's table.

    The table is interpolated linearly in a/d. It gives the peak as a multiple of p = P / (d t) and
    the positions as multiples of d, but no force.

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: d, the depth of the prism centred on the plate.
        thickness: t, the thickness of the member.

    Returns:
        A named tuple of `peak_stress`, its distance `x_peak` from the loaded face, and the distance
        `x_zero` at which the tension begins.

    Raises:
        ValueError: If P or a is negative, d or t is not positive, or a/d is above 0.8, where the
            table ends.

    Example:
        a/d = 0.25 is midway between two rows: 0.345 p at 0.33 d, from 0.15 d. Here p is 5 MPa.

        >>> [round(value, 3) for value in guyon_table(100e3, 50, 200, thickness=100)]
        [1.725, 66.0, 30.0]
    """
    positive(thickness=thickness)
    ratio, (ratios, *columns) = plate_ratio(force, plate_width, prism_depth), np.array(TABLE).T
    if ratio > ratios[-1] + 1e-9:
        raise ValueError(f"Guyon's table ends at a/d = {ratios[-1]:g}, and a/d is {ratio:.3g}")
    x_zero, x_peak, peak = (float(np.interp(ratio, ratios, column)) for column in columns)
    mean_stress = force / (prism_depth * thickness)
    return TablePeak(peak * mean_stress, x_peak * prism_depth, x_zero * prism_depth)


def symmetric_prism(eccentricity: float, depth: float) -> float:
    """The depth of Guyon's prism for one anchor: twice its distance from the nearer edge.

    A rule for a concentric plate applies to an eccentric one with this as its `prism_depth`.

    Args:
        eccentricity: e, from mid-depth to the anchor. Its sign is ignored.
        depth: h, the full depth of the member.

    Returns:
        h - 2 |e|.

    Raises:
        ValueError: If h is not positive, or the anchor is off the face.

    Example:
        Theyo's second example (FDOT, 2019), in inches:

        >>> symmetric_prism(13, 78)
        52
    """
    plate_ratio(0, 0, depth, eccentricity)
    return depth - 2 * abs(eccentricity)


def partition(plates: Plates, depth: float) -> list[Prism] | None:
    """Guyon's prisms for anchors that follow the far end's stress: a linear distribution.

    That stress is cut into trapezia, each balancing one anchor. The distribution is linear if each
    anchor is in line with the centroid of its own, to 5% of that trapezium's depth, and its plate
    fits there. It never is if the far end has tension.

    Args:
        plates: Each a `Plate` or (force, width, y, angle).
        depth: d, the depth of the member.

    Returns:
        One prism for each plate, in the plates' order, or None if the distribution is not linear. A
        prism is a named tuple of `plates` (their indices), `load` (a `Plate`) and `depth`.

    Raises:
        ValueError: If a force is not positive, or the plates are missing, overlap or overhang the
            face.

    Example:
        Equal anchors at the quarter points take half the depth each (Patel, Guyon's case 2). Near
        the corners they need `successive_resultants`.

        >>> [round(prism.depth, 3) for prism in partition([(1, 2, 5), (1, 2, -5)], 20)]
        [10.0, 10.0]
        >>> partition([(1, 2, 8), (1, 2, -8)], 20) is None
        True
    """
    loads, order = _pushing(plates, depth)
    mean, gradient = far_pressure(loads, depth)
    lowest = mean - gradient * depth / 2
    if min(lowest, 2 * mean - lowest) < 0:
        return None
    sums = accumulate(loads[index].thrust for index in order)
    heights = [2 * s / (lowest + sqrt(max(lowest**2 + 2 * gradient * s, 0))) for s in sums]
    prisms = {}
    for index, (low, high) in zip(
        order, pairwise(h - depth / 2 for h in [0, *heights]), strict=True
    ):
        plate, middle = loads[index], (low + high) / 2
        centroid = middle + gradient * (high - low) ** 3 / (12 * plate.thrust)
        prisms[index] = _prism((index,), loads, low, high)
        fits = plate.width <= prisms[index].depth * (1 + 1e-9)
        if abs(plate.y - centroid) > _IN_LINE * (high - low) or not fits:
            return None
    return [prisms[index] for index in range(len(loads))]


def successive_resultants(plates: Plates, depth: float) -> list[Prism]:
    """Guyon's prisms for any anchors: one for them all, for each group, and for each anchor.

    A group is split at its widest gap. Each prism is centred on its resultant and reaches to the
    member's edge or halfway to the next anchor, whichever is nearer.

    Args:
        plates: Each a `Plate` or (force, width, y, angle).
        depth: d, the depth of the member.

    Returns:
        The prisms, from the most anchors to the fewest. A prism is a named tuple of `plates` (their
        indices), `load` (their resultant, as one `Plate`) and `depth`.

    Raises:
        ValueError: If a force is not positive, or the plates are missing, overlap or overhang the
            face.

    Example:
        The resultant is 8 from the lower edge, and each anchor is 4 from the line between them:

        >>> prisms = successive_resultants([(1, 2, -6), (1, 2, 2)], 20)
        >>> [(prism.plates, round(prism.depth, 3)) for prism in prisms]
        [((0, 1), 16.0), ((0,), 8.0), ((1,), 8.0)]
    """
    loads, order = _pushing(plates, depth)
    neighbours = list(pairwise(loads[index] for index in order))
    gaps = [upper.bottom - lower.top for lower, upper in neighbours]
    halfway = (min(max((a.y + b.y) / 2, a.top), b.bottom) for a, b in neighbours)
    limits = [-depth / 2, *halfway, depth / 2]
    prisms, groups = [], [(0, len(order))]
    for first, end in groups:
        prisms.append(_prism(tuple(order[first:end]), loads, limits[first], limits[end]))
        if inner := gaps[first : end - 1]:
            widest = max(inner) - 1e-6 * depth  # an even row falls into its anchors at once
            cuts = [first + place for place, gap in enumerate(inner, 1) if gap >= widest]
            groups += pairwise([first, *cuts, end])
    return sorted(prisms, key=lambda prism: -len(prism.plates))


def _pushing(plates: Plates, depth: float) -> tuple[list[Plate], list[int]]:
    """The checked plates, which must all push, and their indices in order of rising y."""
    loads = checked(plates, depth, inclined=True)
    positive(force=min(plate.force for plate in loads))
    return loads, sorted(range(len(loads)), key=lambda index: loads[index].y)


def _prism(indices: tuple[int, ...], plates: Sequence[Plate], low: float, high: float) -> Prism:
    """The deepest prism centred on these plates' resultant that stays within low <= y <= high."""
    load = merged([plates[index] for index in indices])
    return Prism(indices, load, 2 * min(load.y - low, high - load.y))
