"""Hooke's law in plane stress. Stress is (f_x, f_y, f_xy) and strain (e_x, e_y, g_xy)."""

import numpy as np

from fem.arrays import Floats


def elastic_constants(modulus: Floats, poisson: Floats) -> tuple[Floats, Floats, Floats]:
    """The material matrix: D11 = E / (1 - nu^2), D12 = nu D11 and D33 = E / (2 (1 + nu))."""
    direct = modulus / (1 - poisson**2)
    return direct, poisson * direct, modulus / (2 * (1 + poisson))


def stress_from_strain(strain: Floats, modulus: Floats, poisson: Floats) -> Floats:
    """f = D e, for strains (..., 3)."""
    direct, coupling, shear = elastic_constants(modulus, poisson)
    e_x, e_y, g_xy = np.moveaxis(strain, -1, 0)
    f_x, f_y = direct * e_x + coupling * e_y, coupling * e_x + direct * e_y
    return np.stack([f_x, f_y, shear * g_xy], axis=-1)


def strain_from_stress(stress: Floats, modulus: Floats, poisson: Floats) -> Floats:
    """e = D^-1 f, for stresses (..., 3)."""
    f_x, f_y, f_xy = np.moveaxis(stress, -1, 0) / modulus
    return np.stack([f_x - poisson * f_y, f_y - poisson * f_x, 2 * (1 + poisson) * f_xy], axis=-1)


def projector(a: Floats, b: Floats) -> Floats:
    """Coefficients p (..., 3) such that p . (f_x, f_y, f_xy) = a . f . b.

    That is the stress along b on the plane with normal a, for unit vectors a and b (..., 2).
    """
    shear = a[..., 0] * b[..., 1] + a[..., 1] * b[..., 0]
    return np.stack([a[..., 0] * b[..., 0], a[..., 1] * b[..., 1], shear], axis=-1)


def principal(stress: Floats) -> tuple[Floats, Floats, Floats]:
    """Principal stresses f_1 >= f_2 of stresses (..., 3), and the angle from x to f_1 in radians.

    f_1, f_2 = (f_x + f_y) / 2 +- sqrt(((f_x - f_y) / 2)^2 + f_xy^2).
    """
    f_x, f_y, f_xy = np.moveaxis(stress, -1, 0)
    mean, radius = (f_x + f_y) / 2, np.hypot((f_x - f_y) / 2, f_xy)
    return mean + radius, mean - radius, np.arctan2(2 * f_xy, f_x - f_y) / 2


def nielsen(along: Floats, across: Floats, shear: Floats) -> Floats:
    """The stress that bars must carry, from the normal stresses along and across them.

    It is along + |shear|, or along + shear^2 / |across| where across < -|shear|, and at least 0.
    """
    size = np.abs(shear)
    lean = np.divide(size, -across, out=np.ones_like(size), where=across < -size)
    return np.asarray(np.maximum(along + size * lean, 0))
