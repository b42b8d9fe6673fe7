"""The Airy series on a block as long as it is deep (Som and Ghosh, 1964; Patel, eqs 14 to 16)."""

import numpy as np
from numpy.typing import ArrayLike

from classical.arguments import Floats, points, positive
from classical.loading import Plates, Stress, checked, far_pressure

_TERMS_AT_ONCE = 64


def som_ghosh(
    x: ArrayLike, y: ArrayLike, plates: Plates, depth: float, thickness: float = 1.0, terms: int = 2
) -> Stress:
    """The stress in a block as long as it is deep, by Som and Ghosh's Airy series (1964).

    Term m of the stress function is a wave of k = 2 pi m / d along y, times a combination of
    cosh(k x), sinh(k x), x cosh(k x) and x sinh(k x) (Patel, eqs 14 to 16). The series meets the
    load on the face and the linear stress on the far end, but it leaves tractions on the sides.
    More terms therefore lead toward `bleich_dischinger`, not `exact_strip`.

    Args:
        x: Distances from the loaded face, from 0 to d.
        y: Distances from mid-depth, within d/2. Broadcast against `x`.
        plates: Each a `Plate` or (force, width, y), normal to the face.
        depth: d, the depth of the member.
        thickness: t, the thickness of the member.
        terms: How many terms to sum. Patel takes two.

    Returns:
        The `Stress`, in the broadcast shape of `x` and `y`.

    Raises:
        ValueError: If d or t is not positive, `terms` is not a positive whole number, a point is
            outside the block, or the plates are missing, inclined, overlap or overhang the face.

    Example:
        f_y over the bearing stress on the axis, for a/d = 0.2: Patel's eq. 17, worked in full.

        >>> som_ghosh([0, 0.25, 0.5], 0, [(0.2, 0.2)], depth=1).f_y.round(3).tolist()
        [-0.677, 0.072, 0.037]
    """
    positive(depth=depth, thickness=thickness, terms=terms)
    if terms != int(terms):
        raise ValueError(f"terms must be a whole number, not {terms}")
    loads = checked(plates, depth)
    x, y = points(x, y, depth=depth, length=depth)
    force, width, centre, _ = np.array(loads, dtype=float).T[..., None]
    mean, gradient = far_pressure(loads, depth)
    stress = np.zeros((3, *x.shape))
    stress[0] = -mean
    for first in range(1, int(terms) + 1, _TERMS_AT_ONCE):
        m = np.arange(first, min(first + _TERMS_AT_ONCE, terms + 1))
        wave = np.exp(2j * np.pi * m * y[..., None] / depth)
        # Each end's pressure is the real part of its coefficients times the waves.
        shifts = np.exp(-2j * np.pi * m * centre / depth)
        face = np.sum(2 * force / depth * np.sinc(m * width / depth) * shifts, axis=0) * wave
        far = 1j * gradient * depth * (-1.0) ** m / (m * np.pi) * wave
        even, odd = _decay(m * np.pi, 2 * np.pi * m * (x[..., None] / depth - 0.5))
        modes = (face + far) * even - (face - far) * odd
        stress += np.sum([-modes[0].real, modes[1].real, modes[2].imag], axis=-1)
    return Stress(*stress / thickness)


def _decay(c: Floats, s: Floats) -> tuple[Floats, Floats]:
    """How each term's (f_x, f_y, f_xy) vary along the block: Patel's (A2, A1, A3), (B2, B1, B3).

    c = m pi has shape (terms,). s has shape (..., terms) and runs from -c on the face to c on the
    far end. Both results are (3, ..., terms). The first is for equal pressures on the two ends:

        A2, A1 = ((c cosh c +- sinh c) cosh s - s sinh s sinh c) / (sinh 2c + 2c)
        A3 = (c cosh c sinh s - s cosh s sinh c) / (sinh 2c + 2c)

    The second, for opposite pressures, swaps cosh and sinh above the line and has sinh 2c - 2c
    below it. Every hyperbolic function of c or s is scaled by exp(-c), so that no term overflows.
    """
    small, rising, falling = np.exp(-2 * c), np.exp(s - c), np.exp(-s - c)
    cosh_c, sinh_c = (1 + small) / 2, (1 - small) / 2
    cosh_s, sinh_s = (rising + falling) / 2, (rising - falling) / 2

    def terms(major: Floats, minor: Floats, own: Floats, other: Floats) -> Floats:
        shared = c * major * own - s * other * minor
        return np.array(
            [shared + minor * own, shared - minor * own, c * major * other - s * own * minor]
        )

    sinh_2c = 2 * sinh_c * cosh_c
    even = terms(cosh_c, sinh_c, cosh_s, sinh_s) / (sinh_2c + 2 * c * small)
    return even, terms(sinh_c, cosh_c, sinh_s, cosh_s) / (sinh_2c - 2 * c * small)
