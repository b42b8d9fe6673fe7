"""Timoshenko's radial stress fields, as in Appendix A of the Missouri report (1961)."""

import numpy as np
from numpy.typing import ArrayLike

from classical.arguments import Floats, finite, not_negative, points, positive
from classical.loading import Stress


def line_load(x: ArrayLike, y: ArrayLike, force: float, thickness: float = 1.0) -> Stress:
    """The stress under a force at the origin of the half-plane x >= 0 (Missouri report, eq. 1).

    It is purely radial: f_r = -2 P cos(theta) / (pi t r), with theta measured from the x axis.

    Args:
        x: Distances from the loaded face, not negative.
        y: Distances along the face from the force. Broadcast against `x`.
        force: P, along +x.
        thickness: t, the thickness of the member.

    Returns:
        The `Stress`, in the broadcast shape of `x` and `y`.

    Raises:
        ValueError: If t is not positive, or a point is at the origin or has x < 0.

    Example:
        At unit distance under a unit force, -2 / pi:

        >>> round(float(line_load(1, 0, force=1).f_x), 4)
        -0.6366
    """
    return wedge_load(x, y, force, 0.0, 90.0, thickness)


def spread_load(
    x: ArrayLike, y: ArrayLike, force: float, plate_width: float, thickness: float = 1.0
) -> Stress:
    """The stress in the half-plane x >= 0 under a plate centred on the origin.

    This is `line_load` integrated over the plate. The principal stresses are -q (C +- sin C) / pi,
    where q = P / (a t) and the plate subtends the angle C.

    Args:
        x: Distances from the loaded face, not negative.
        y: Distances from the plate's axis. Broadcast against `x`.
        force: P, along +x.
        plate_width: a, the width of the plate.
        thickness: t, the thickness of the member.

    Returns:
        The `Stress`, in the broadcast shape of `x` and `y`.

    Raises:
        ValueError: If a or t is not positive, or a point has x < 0.

    Example:
        Half a plate's width in, as the Missouri report tabulates it:

        >>> stress = spread_load(1, 0, force=1, plate_width=2)
        >>> round(float(stress.f_x), 2), round(float(stress.f_y), 2)
        (-0.41, -0.09)
    """
    finite(force=force)
    positive(plate_width=plate_width, thickness=thickness)
    x, y = points(x, y)
    low, high = np.arctan2(y + plate_width / 2, x), np.arctan2(y - plate_width / 2, x)
    scale = -force / (plate_width * thickness * np.pi)
    mean, radius = scale * (low - high), scale * np.sin(low - high)
    deviator = radius * np.cos(low + high)
    return Stress(mean + deviator, mean - deviator, radius * np.sin(low + high))


def wedge_load(
    x: ArrayLike,
    y: ArrayLike,
    axial: float,
    transverse: float,
    half_angle: float,
    thickness: float = 1.0,
) -> Stress:
    """The stress in a wedge about the x axis, loaded at its tip (Missouri report, eqs 9 to 11).

    It is purely radial. With theta measured from the x axis and k = sin(2 alpha) / 2,

        f_r r t = -P cos(theta) / (alpha + k) - Q sin(theta) / (alpha - k).

    Args:
        x: Distances from the tip along the axis.
        y: Distances from the axis. Broadcast against `x`.
        axial: P, the force along +x.
        transverse: Q, the force along +y.
        half_angle: alpha, from the axis to either side, in degrees: above 0 and up to 90.
        thickness: t, the thickness of the member.

    Returns:
        The `Stress`, in the broadcast shape of `x` and `y`.

    Raises:
        ValueError: If alpha is out of range, t is not positive, or a point is at the tip or outside
            the wedge.

    Example:
        On the axis of a right-angled wedge, -1 / (pi/4 + 1/2):

        >>> round(float(wedge_load(1, 0, axial=1, transverse=0, half_angle=45).f_x), 3)
        -0.778
    """
    finite(axial=axial, transverse=transverse)
    if not 0 < half_angle <= 90:
        raise ValueError(f"half_angle must be above 0 and at most 90 degrees, not {half_angle}")
    alpha = np.radians(half_angle)
    radius, theta = _polar(x, y, -alpha, alpha)
    return _radial(_wedge(theta, axial, transverse, alpha), radius, theta, thickness)


def corner_load(x: ArrayLike, y: ArrayLike, force: float, thickness: float = 1.0) -> Stress:
    """The stress in the quadrant x, y >= 0 under a force at its corner (Missouri report, eq. 12).

    This is `wedge_load` for a right angle, with the force along one side. f_r r t / P runs from
    -2.14 on the side to +1.36 on the loaded face.

    Args:
        x: Distances from the loaded face, not negative.
        y: Distances from the side, not negative. Broadcast against `x`.
        force: P, along +x.
        thickness: t, the thickness of the member.

    Returns:
        The `Stress`, in the broadcast shape of `x` and `y`.

    Raises:
        ValueError: If t is not positive, or a point is at the corner or outside the quadrant.

    Example:
        >>> round(float(corner_load(1, 0, force=1).f_x), 2)  # on the side
        -2.14
        >>> round(float(corner_load(0, 1, force=1).f_y), 2)  # on the face
        1.36
    """
    return near_corner_load(x, y, force, 0.0, thickness)


def near_corner_load(
    x: ArrayLike, y: ArrayLike, force: float, distance: float, thickness: float = 1.0
) -> Stress:
    """The Missouri report's approximation for a force near the corner of a quadrant (eq. 14).

    It shortens the lever arm of `corner_load` by 1.5 s, and is not an elastic solution. It is meant
    for r > 2 s, which is not enforced. On the loaded face,

        f_y = 2 P / (t y) ((1 - 1.5 s / y) / (pi - 2) - 1 / (pi + 2)).

    Args:
        x: Distances from the loaded face, not negative.
        y: Distances from the side, not negative. Broadcast against `x`.
        force: P, along +x.
        distance: s, from the corner to the force, which acts at y = s.
        thickness: t, the thickness of the member.

    Returns:
        The `Stress`, in the broadcast shape of `x` and `y`.

    Raises:
        ValueError: If s is negative, t is not positive, or a point is at the corner or outside the
            quadrant.

    Example:
        The face tension peaks near y = 4 s, where the equation gives 0.176 P / (t s) and the report
        prints 0.17:

        >>> round(float(near_corner_load(0, 4, force=1, distance=1).f_y), 3)
        0.176
    """
    finite(force=force)
    not_negative(distance=distance)
    radius, theta = _polar(x, y, 0, np.pi / 2)
    part, from_bisector = force / np.sqrt(2), theta - np.pi / 4
    transverse = -part * (1 - 1.5 * distance / radius)
    return _radial(_wedge(from_bisector, part, transverse, np.pi / 4), radius, theta, thickness)


def _wedge(theta: Floats, axial: float, transverse: Floats | float, alpha: float) -> Floats:
    """f_r r t in a wedge of half-angle `alpha`, in the shape of `theta`. Angles are in radians.

    It is -axial cos(theta) / (alpha + k) - transverse sin(theta) / (alpha - k), with theta measured
    from the wedge's axis and k = sin(2 alpha) / 2.
    """
    spread = np.sin(2 * alpha) / 2
    return np.asarray(
        -axial * np.cos(theta) / (alpha + spread) - transverse * np.sin(theta) / (alpha - spread)
    )


def _polar(x: ArrayLike, y: ArrayLike, lowest: float, highest: float) -> tuple[Floats, Floats]:
    """(r, theta) of points that must be off the origin, with theta from `lowest` to `highest`."""
    x, y = points(x, y)
    radius, theta = np.hypot(x, y), np.arctan2(y, x)
    if np.any(radius == 0):
        raise ValueError("the stress is unbounded at the origin")
    if np.any((theta < lowest - 1e-9) | (theta > highest + 1e-9)):
        raise ValueError("a point is outside the wedge")
    return radius, theta


def _radial(intensity: Floats, radius: Floats, theta: Floats, thickness: float) -> Stress:
    """The x and y components of the purely radial stress f_r = intensity / (r t)."""
    positive(thickness=thickness)
    f_r, cos, sin = intensity / (radius * thickness), np.cos(theta), np.sin(theta)
    return Stress(f_r * cos**2, f_r * sin**2, f_r * sin * cos)
