"""Integration rules on the reference line, square and triangle."""

from typing import NamedTuple

import numpy as np

from fem.arrays import Floats


class Rule(NamedTuple):
    """A quadrature rule: the integral of f is sum(weights * f(points))."""

    points: Floats
    weights: Floats


def gauss_line(count: int) -> Rule:
    """Gauss-Legendre on [0, 1]."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return Rule((points + 1) / 2, weights / 2)


def gauss_square(count: int) -> Rule:
    """`count` x `count` Gauss-Legendre on [-1, 1]^2."""
    points, weights = np.polynomial.legendre.leggauss(count)
    grid = np.stack(np.meshgrid(points, points), axis=-1)
    return Rule(grid.reshape(-1, 2), np.outer(weights, weights).ravel())


def _triangle_orbit(offset: float) -> Floats:
    """The three points with area coordinates (offset, offset, 1 - 2 offset), shape (3, 2)."""
    return np.array([[offset, offset], [1 - 2 * offset, offset], [offset, 1 - 2 * offset]])


TRIANGLE_1 = Rule(np.array([[1 / 3, 1 / 3]]), np.array([1 / 2]))
TRIANGLE_3 = Rule(_triangle_orbit(1 / 6), np.full(3, 1 / 6))
TRIANGLE_6 = Rule(  # exact to degree 4, for curved cells
    np.vstack([_triangle_orbit(0.445948490915965), _triangle_orbit(0.091576213509771)]),
    np.repeat([0.223381589678011, 0.109951743655322], 3) / 2,
)


def subdivided(corners: int, parts: int) -> Rule:
    """3 x 3 Gauss points in each of parts x parts squares; a triangle is a square with one side
    drawn to a point."""
    points, weights = gauss_line(3)
    line = ((np.arange(parts)[:, None] + points) / parts).ravel()
    u, v = (each.ravel() for each in np.meshgrid(line, line))
    lengths = np.tile(weights, parts) / parts
    shares = np.outer(lengths, lengths).ravel()
    if corners == 4:
        return Rule(2 * np.column_stack([u, v]) - 1, 4 * shares)
    return Rule(np.column_stack([u, v * (1 - u)]), shares * (1 - u))
