"""The end block as a deep beam, loaded by the far end's stress and resting on the plates."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from classical.arguments import Floats, points, positive
from classical.loading import Plates, Stress, checked, far_pressure


class SectionForces(NamedTuple):
    """On a section y = const of a block as long as it is deep."""

    moment: Floats  # about mid-length: positive bursts the block, negative splits its face
    normal: Floats  # the integral of f_y
    shear: Floats  # the integral of f_xy


def section_forces(y: ArrayLike, plates: Plates, depth: float) -> SectionForces:
    """The forces on sections y = const of an end block as long as it is deep.

    They follow from the equilibrium of the part above each section, which carries its plates at
    x = 0 and the stresses of beam theory at x = d.

    Args:
        y: The levels of the sections, from mid-depth: a number or an array.
        plates: Each a `Plate` or (force, width, y, angle).
        depth: d, the depth of the member.

    Returns:
        A named tuple of arrays in the shape of `y`. `moment` is taken about mid-length: positive
        bursts the block, negative splits its face. `normal` and `shear` are the integrals of f_y
        and f_xy over the section.

    Raises:
        ValueError: If a section is outside the depth, or the plates are missing, overlap or
            overhang the face.

    Example:
        On the axis of a concentric plate M = P (d - a) / 8, here in kN and mm:

        >>> round(float(section_forces(0, [(100, 50)], 200).moment), 1)
        1875.0
    """
    loads = checked(plates, depth, inclined=True)
    y = points(0, y, depth=depth)[1]
    mean, gradient = far_pressure(loads, depth, x=depth)
    height = depth / 2 - y
    pressure = mean + gradient * y
    shear = -(pressure * height + gradient * height**2 / 2)
    moment = pressure * height**2 / 2 + gradient * height**3 / 3
    normal = -sum(p.lift for p in loads) * (height / depth) ** 2 * (3 - 2 * height / depth)
    moment = moment + normal * depth / 2
    for plate in loads:
        low = np.clip(y, plate.bottom, plate.top)
        share, arm = (plate.top - low) / plate.width, (plate.top + low) / 2 - y
        shear, normal = shear + share * plate.thrust, normal + share * plate.lift
        moment = moment - share * (plate.thrust * arm + plate.lift * depth / 2)
    return SectionForces(moment, normal, shear)


def magnel(
    x: ArrayLike, y: ArrayLike, plates: Plates, depth: float, thickness: float = 1.0
) -> Stress:
    """Magnel's stresses in an end block as long as it is deep (Patel, 1965).

    With s = x / d, and the moment M, normal force H and shear V of `section_forces`,

        f_y = -20 (1 - s)^2 (1 - 4 s) M / (t d^2) + (1 - s)^2 (20 s - 2) H / (t d),
        f_xy = 20 s (1 - s)^3 V / (t d),

    and f_x is that of an eccentric column on the depth that each force reaches at 45 degrees. The
    cubic in s is assumed, not derived from elasticity.

    Args:
        x: Distances from the loaded face, from 0 to d.
        y: Distances from mid-depth, within d/2. Broadcast against `x`.
        plates: Each a `Plate` or (force, width, y, angle).
        depth: d, the depth of the member.
        thickness: t, the thickness of the member.

    Returns:
        The `Stress`, in the broadcast shape of `x` and `y`.

    Raises:
        ValueError: If d or t is not positive, a point is outside the block, or the plates are
            missing, overlap or overhang the face.

    Example:
        120,000 lb on a 4 in plate and a section of 10 by 20 in (Patel, Table 10), in psi:

        >>> magnel([0, 10], 0, [(120e3, 4)], depth=20, thickness=10).f_y.round(1).tolist()
        [-1200.0, 300.0]
    """
    positive(thickness=thickness)
    loads = checked(plates, depth, inclined=True)
    x, y = points(x, y, depth=depth, length=depth)
    moment, normal, shear = section_forces(y, loads, depth)
    s = x / depth
    f_y = (1 - s) ** 2 * (-20 * (1 - 4 * s) * moment / depth + (20 * s - 2) * normal) / depth
    f_x = np.zeros(x.shape)
    for plate in loads:
        low, high = np.maximum(plate.bottom - x, -depth / 2), np.minimum(plate.top + x, depth / 2)
        reach, centre = high - low, (high + low) / 2
        turning = plate.thrust * (plate.y - centre) + plate.lift * x
        column = plate.thrust / reach + 12 * turning * (y - centre) / reach**3
        f_x -= np.where((low <= y) & (y <= high), column, 0)
    return Stress(
        f_x / thickness, f_y / thickness, 20 * s * (1 - s) ** 3 * shear / (depth * thickness)
    )


def deep_beam(y: ArrayLike, plates: Plates, depth: float, lever_arm: float | None = None) -> Floats:
    """The tie force T = M / z of the end block as a deep beam, with M from `section_forces`.

    Args:
        y: The levels of the sections, from mid-depth: a number or an array.
        plates: Each a `Plate` or (force, width, y, angle).
        depth: d, the depth of the member.
        lever_arm: z. None gives d/2, as in Magnel's analogy. Gergely and Sozen take the depth less
            the distance from the face to the steel.

    Returns:
        T in the shape of `y`: positive is bursting, negative is splitting of the face.

    Raises:
        ValueError: If d or z is not positive, a section is outside the depth, or the plates are
            missing, overlap or overhang the face.

    Example:
        A concentric plate gives Mörsch's 0.25 P (1 - a/d):

        >>> round(float(deep_beam(0, [(100, 20)], 100)), 1)
        20.0
    """
    arm = depth / 2 if lever_arm is None else lever_arm
    positive(depth=depth, lever_arm=arm)
    return section_forces(y, plates, depth).moment / arm
