"""An endless row of loads on the edge of a half-plane (Bleich, Dischinger)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from classical.arguments import Floats, points, positive
from classical.loading import Plate, Plates, Stress, checked


def bleich_dischinger(
    x: ArrayLike, y: ArrayLike, plates: Plates, spacing: float, thickness: float = 1.0
) -> Stress:
    """The stress under plates that repeat without end along a half-plane (Bleich, Dischinger).

    The row is free to spread, so f_y has no net force. On the axis of one plate of width a in each
    bay, with p = P / (d t),

        f_y = -sum A_m (1 - k x) exp(-k x),  k = 2 pi m / d,  A_m = 2 p sin(k a/2) / (k a/2).

    The series is summed in closed form. For a member with free sides, use `exact_strip`.

    Args:
        x: Distances from the loaded face, not negative.
        y: Distances along the face from the middle of a bay. Broadcast against `x`.
        plates: Those of one bay, each a `Plate` or (force, width, y), normal to the face.
        spacing: d, the length of a bay.
        thickness: t, the thickness of the member.

    Returns:
        The `Stress`, in the broadcast shape of `x` and `y`.

    Raises:
        ValueError: If d or t is not positive, a point has x < 0, or the plates are missing,
            inclined, overlap or overhang the bay.

    Example:
        Between the plates, the face carries a tension of p = 12 / (6 * 2):

        >>> round(float(bleich_dischinger(0, 3, [(12, 1)], spacing=6, thickness=2).f_y), 3)
        1.0
    """
    positive(spacing=spacing, thickness=thickness)
    return Stress(*row_stress(*points(x, y), checked(plates, spacing), spacing) / thickness)


def mirrored_row(x: Floats, y: Floats, plates: Sequence[Plate], depth: float) -> Floats:
    """The stress of a row in which each bay mirrors its neighbours, as `row_stress` returns it.

    By symmetry the bay's sides, y = +-depth / 2, stay straight and carry no shear.
    """
    images = [plate._replace(y=depth - plate.y) for plate in plates]
    return row_stress(x, y, [*plates, *images], 2 * depth)


def row_stress(x: Floats, y: Floats, plates: Sequence[Plate], period: float) -> Floats:
    """(f_x, f_y, f_xy) for unit thickness, with the Fourier series summed in closed form.

    Let W(z) be analytic in z = x + i y, its real part on the face being the pressure less its mean.
    Then

        f_x + f_y = -2 Re W - mean,  f_x - f_y = 2 x Re W' - mean,  f_xy = -x Im W'.

    Each step in the pressure adds to W a series in w = exp(-k (z - i y_step)) whose sum is
    log(1 - w), with k = 2 pi / period. `x` and `y` share a shape; the result is (3, *shape).
    """
    wavenumber = 2 * np.pi / period
    x = np.maximum(x, 1e-13 * period)  # off the steps themselves, where the stress is undefined
    decay = np.exp(-wavenumber * (x + 1j * y))
    real, slope = np.zeros(x.shape), np.zeros(x.shape, dtype=complex)
    for plate in plates:
        low, high = (
            1 - decay * np.exp(1j * wavenumber * edge) for edge in (plate.bottom, plate.top)
        )
        scale = plate.force / plate.width / np.pi
        real += scale * np.angle(low / high)
        slope -= 1j * wavenumber * scale * (1 / low - 1 / high)
    mean = sum(plate.force for plate in plates) / period
    return np.array([x * slope.real - real - mean, -x * slope.real - real, -x * slope.imag])
