"""The semi-infinite strip with free sides: the problem that Guyon tabulated and Iyengar solved.

The mirrored row of loads has the right singularities and the right load on the face, and leaves
only a smooth normal stress on the sides. What cancels that is a sum of exact solutions of
elasticity: Goursat functions with poles outside the strip, crowded toward its two corners. Their
weights are fitted to the boundary conditions, which they meet to about 1e-7 of the bearing stress.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from classical.arguments import Floats, points, positive
from classical.loading import Plate, Plates, Stress, checked, far_pressure
from classical.row import mirrored_row

_REACH = 3.0  # depths; beyond it the stress is that of beam theory, to exp(-4.2 * 3)
_BLOCK = 1024
_MIRROR = np.array([[1], [1], [-1]])  # what reflection in the axis does to each component
Complex: TypeAlias = NDArray[np.complexfloating[Any, Any]]


def exact_strip(
    x: ArrayLike, y: ArrayLike, plates: Plates, depth: float, thickness: float = 1.0
) -> Stress:
    """The elastic stress in a semi-infinite strip with free sides (Guyon, Iyengar).

    The field is the closed form for a mirrored row of the plates, plus exact Goursat solutions
    fitted to free the sides. It meets the boundary conditions to about 1e-7 of the bearing stress.
    From three depths on it is that of beam theory, f_x = -P / (d t) - 12 P e y / (d^3 t), for a
    resultant P at y = e.

    Args:
        x: Distances from the loaded face, not negative.
        y: Distances from mid-depth, within d/2. Broadcast against `x`.
        plates: Each a `Plate` or (force, width, y), normal to the face.
        depth: d, the depth of the member.
        thickness: t, the thickness of the member.

    Returns:
        The `Stress`, in the broadcast shape of `x` and `y`.

    Raises:
        ValueError: If d or t is not positive, a point is outside the strip, or the plates are
            missing, inclined, overlap or overhang the face.

    Example:
        Under the plate f_x is the bearing stress, -P / (a t), and two depths in it is -P / (d t):

        >>> exact_strip([0, 2], 0, [(1, 0.1)], depth=1).f_x.round(2).tolist()
        [-10.0, -1.0]

        The bursting stress peaks at 0.397 P / (d t), as a solution by Fourier integrals finds:

        >>> round(float(exact_strip(0.263, 0, [(1, 0.1)], depth=1).f_y), 3)
        0.397
    """
    return strip_field(plates, depth, thickness)(x, y)


def strip_field(
    plates: Plates, depth: float, thickness: float = 1.0
) -> Callable[[ArrayLike, ArrayLike], Stress]:
    """`exact_strip` solved once, for use at many sets of points."""
    positive(depth=depth, thickness=thickness)
    scaled = [Plate(p.force, p.width / depth, p.y / depth) for p in checked(plates, depth)]
    weights = _fit(scaled)

    def field(x: ArrayLike, y: ArrayLike) -> Stress:
        x, y = points(x, y, depth=depth)
        flat_x, flat_y = x.ravel() / depth, y.ravel() / depth
        stress = _beam(flat_y, scaled)
        near = np.flatnonzero(flat_x < _REACH)
        for block in np.split(near, np.arange(_BLOCK, len(near), _BLOCK)):
            at = flat_x[block], flat_y[block]
            stress[:, block] = mirrored_row(*at, scaled, 1.0) + _correction(*at, weights)
        return Stress(*stress.reshape(3, *x.shape) / (depth * thickness))

    return field


def _beam(y: Floats, plates: Sequence[Plate]) -> Floats:
    """Beam theory's (f_x, f_y, f_xy) at unit depth and thickness: (3, n) for n levels `y`."""
    mean, gradient = far_pressure(plates, 1.0)
    return np.array([-mean - gradient * y, 0 * y, 0 * y])


def _fit(plates: Sequence[Plate]) -> Floats:
    """The weights of the poles that turn the mirrored row into a strip of unit depth.

    They solve correction = beam - row on the sides and the far end, and correction = 0 on the face,
    by least squares. The symmetric and the antisymmetric parts are each fitted on the upper half of
    the boundary.

    The result is (2, 4 * poles): a row for those above the axis and one for their mirror images.
    Each row holds the real parts of the weights of Phi and of Psi, then their imaginary parts.
    """
    x, y, component = _conditions()

    def gap(y: Floats) -> Floats:
        # The row already meets the conditions on the face.
        return np.where(x > 0, _beam(y, plates) - mirrored_row(x, y, plates, 1.0), 0)

    parts = []
    for sign, solve in zip((1, -1), _factors(), strict=True):
        wanted = (gap(y) + sign * _MIRROR * gap(-y))[component, np.arange(len(x))] / 2
        parts.append(solve(wanted))
    return np.array([parts[0] + parts[1], parts[0] - parts[1]])


def _correction(x: Floats, y: Floats, weights: Floats) -> Floats:
    """The stress of all the poles under the `weights` of `_fit`: (3, n) for n points."""
    total = np.zeros((3, len(x)))
    for side, own in zip((1, -1), weights, strict=True):
        real, imaginary = np.split(own, 2)
        phi, psi = np.split(real + 1j * imaginary, 2)
        simple, turned = _terms(x, side * y)
        stress = _stress(simple @ phi, simple @ psi + turned @ phi)
        total += stress if side == 1 else _MIRROR * stress
    return total


def _terms(x: Floats, y: Floats) -> tuple[Complex, Complex]:
    """Each pole's Phi = distance / (z - pole) and conj(z - pole) Phi', both (points, poles).

    z = x + i y. The pole's distance from the strip scales |Phi| to at most 1 within it.
    """
    poles, distances = _poles()
    inverse = 1 / ((x + 1j * y)[:, None] - poles)
    simple = distances * inverse
    return simple, -simple * inverse / inverse.conj()


def _stress(phi: Complex, deviator: Complex) -> Floats:
    """(f_x, f_y, f_xy) by Kolosov's formulas, stacked along a new first axis.

    f_x + f_y = 4 Re Phi and f_y - f_x + 2 i f_xy = 2 deviator, where the deviator is
    conj(z - pole) Phi' + Psi and has the shape of `phi`.
    """
    return np.array([2 * phi.real - deviator.real, 2 * phi.real + deviator.real, deviator.imag])


@cache
def _poles() -> tuple[Complex, Floats]:
    """The poles above the axis, as x + i y, and their distances from the strip: both (poles,)."""
    along, across = np.linspace(-0.6, _REACH + 0.6, 22), np.linspace(0.1, 0.9, 5)
    crowded = 0.5j + np.geomspace(1e-6, 0.5, 40) * (1j - 1)
    poles = np.concatenate([crowded, along + 1.1j, along[0] + 1j * across, along[-1] + 1j * across])
    nearest = np.clip(poles.real, 0, _REACH) + 1j * np.minimum(poles.imag, 0.5)
    return poles, np.abs(poles - nearest)


@cache
def _conditions() -> tuple[Floats, Floats, NDArray[np.int_]]:
    """Where the fit is made, on the upper half of the boundary: x, y and component, each (n,).

    The component prescribed is 0 for f_x, 1 for f_y or 2 for f_xy. Every point appears twice, for
    its normal stress and for its shear.
    """
    crowded = np.geomspace(1e-7, 0.1, 70, endpoint=False)
    side = np.concatenate(
        [crowded, np.linspace(0.1, _REACH - 0.1, 60), _REACH - np.geomspace(0.003, 0.07, 5)]
    )
    face = 0.5 - np.concatenate([crowded, np.linspace(0.1, 0.48, 12)])
    end = 0.5 * np.cos(np.linspace(0, 1.5, 15))
    parts = [(0 * face, face, 0), (_REACH + 0 * end, end, 0), (side, 0.5 + 0 * side, 1)]
    rows = [(x, y, np.full(len(x), c)) for x, y, normal in parts for c in (normal, 2)]
    x, y, component = (np.concatenate(column) for column in zip(*rows, strict=True))
    return x, y, component


@cache
def _factors() -> list[Callable[[Floats], Floats]]:
    """Least-squares solvers for the symmetric and the antisymmetric part, shared by every load.

    Each takes the stresses b wanted at `_conditions`, (n,), to the weights w, (4 * poles,), that
    minimise |A w - b|^2 + |1e-12 w|^2. A column of A is the stress of one unit weight together with
    its mirror image.
    """
    x, y, component = _conditions()

    def columns(y: Floats) -> Floats:
        simple, turned = _terms(x, y)
        phi, deviator = np.hstack([simple, 0 * simple]), np.hstack([turned, simple])
        return np.concatenate([_stress(phi, deviator), _stress(1j * phi, 1j * deviator)], axis=-1)

    def solver(matrix: Floats) -> Callable[[Floats], Floats]:
        # The poles are far from independent; a trace of damping picks the smallest weights.
        q, r = np.linalg.qr(np.vstack([matrix, 1e-12 * np.eye(matrix.shape[1])]))
        return lambda wanted: np.linalg.solve(r, wanted @ q[: len(x)])

    upper, lower = columns(y), _MIRROR[..., None] * columns(-y)
    return [solver((upper + sign * lower)[component, np.arange(len(x))]) for sign in (1, -1)]
