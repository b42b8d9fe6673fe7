"""Plates on the end of a rectangular beam, and the stress that they leave far from it."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from classical.arguments import ROUNDING, Floats, finite, plate_ratio, positive, sine


class Plate(NamedTuple):
    """A force spread evenly over part of the loaded face.

    A plain tuple in the same order serves wherever a plate does. The values are checked by the
    function that takes the plate, not here.

    Args:
        force: The whole force, positive when it pushes.
        width: The plate's extent along y.
        y: The plate's centre, from mid-depth.
        angle: The degrees by which the force is turned from +x toward +y.

    Example:
        >>> plate = Plate(force=100, width=4, y=3, angle=30)
        >>> plate.bottom, plate.top
        (1.0, 5.0)
        >>> round(plate.thrust, 1), round(plate.lift, 1)  # 100 cos 30 and 100 sin 30
        (86.6, 50.0)
    """

    force: float
    width: float
    y: float = 0.0
    angle: float = 0.0

    @property
    def bottom(self) -> float:
        """The y of the lower edge."""
        return self.y - self.width / 2

    @property
    def top(self) -> float:
        """The y of the upper edge."""
        return self.y + self.width / 2

    @property
    def thrust(self) -> float:
        """The force along x: force cos(angle)."""
        return self.force * math.cos(math.radians(self.angle))

    @property
    def lift(self) -> float:
        """The force along y: force sin(angle). Raises `ValueError` unless |angle| < 90."""
        return self.force * sine(self.angle)


Plates: TypeAlias = Iterable[Plate | Sequence[float]]


class Stress(NamedTuple):
    """Plane stress at a set of points, as three arrays of one shape. Tension is positive.

    Args:
        f_x: The normal stress along the member.
        f_y: The normal stress across it, which bursts or spalls the concrete where positive.
        f_xy: The shear stress, positive along +y on a face whose outward normal is +x.

    Example:
        >>> stress = Stress(np.array([-5.0, -4.0]), np.array([2.0, 1.0]), np.zeros(2))
        >>> stress.f_y.tolist()
        [2.0, 1.0]
    """

    f_x: Floats
    f_y: Floats
    f_xy: Floats

    def principal(self) -> tuple[Floats, Floats, Floats]:
        """The principal stresses and their direction, by Mohr's circle.

            f_1, f_2 = (f_x + f_y) / 2 +- sqrt(((f_x - f_y) / 2)^2 + f_xy^2)
            tan(2 angle) = 2 f_xy / (f_x - f_y)

        Returns:
            (f_1, f_2, angle), each in the shape of the components, with f_1 >= f_2. The angle runs
            from x toward y to the direction of f_1, in degrees from -90 to 90.

        Example:
            Pure shear is an equal tension and compression at 45 degrees:

            >>> [round(float(value), 3) for value in Stress(0, 0, 2).principal()]
            [2.0, -2.0, 45.0]
        """
        mean, half = (self.f_x + self.f_y) / 2, (self.f_x - self.f_y) / 2
        radius = np.hypot(half, self.f_xy)
        return mean + radius, mean - radius, np.degrees(np.arctan2(self.f_xy, half)) / 2


def checked(plates: Plates, depth: float, *, inclined: bool = False) -> list[Plate]:
    """The plates as `Plate`s, refused if they overlap, overhang or (unless `inclined`) tilt."""
    try:
        found = [Plate(*plate) for plate in plates]
    except TypeError:
        raise ValueError("plates must be a list of (force, width, y)") from None
    if not found:
        raise ValueError("there must be at least one plate")
    for plate in found:
        finite(force=plate.force)
        positive(width=plate.width)
        plate_ratio(0, plate.width, depth, plate.y)
        if sine(plate.angle) and not inclined:
            raise ValueError("this solution takes only forces normal to the face")
    for lower, upper in pairwise(sorted(found, key=lambda plate: plate.y)):
        if lower.top - upper.bottom > ROUNDING * depth:
            raise ValueError(f"the plates at y = {lower.y:g} and {upper.y:g} overlap")
    return found


def far_pressure(plates: Sequence[Plate], depth: float, x: float = 0.0) -> tuple[float, float]:
    """Beam theory at section x: the compression per unit depth is `mean + gradient * y`."""
    moment = sum(plate.thrust * plate.y + plate.lift * x for plate in plates)
    return sum(plate.thrust for plate in plates) / depth, 12 * moment / depth**3


def merged(plates: Sequence[Plate]) -> Plate:
    """A group as one plate: its resultant, over the width from its lowest edge to its highest."""
    if len(plates) == 1:
        return plates[0]
    thrust, lift = sum(p.thrust for p in plates), sum(p.lift for p in plates)
    positive(force=thrust)
    return Plate(
        math.hypot(thrust, lift),
        max(p.top for p in plates) - min(p.bottom for p in plates),
        sum(p.thrust * p.y for p in plates) / thrust,
        math.degrees(math.atan2(lift, thrust)),
    )
