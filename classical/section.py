"""Stresses in a bonded prestressed section, cracked and uncracked (Klatsmányi and Tassi, 1970).

Plane sections stay plane and both materials are linear. Depths run down from the top. The
prestress is the steel's force when the concrete beside it is unstressed, the steel's stress is what
it carries beyond that, a sagging moment is positive, and so is tension.
"""

from collections.abc import Sequence
from typing import NamedTuple

from classical.arguments import finite, not_negative, positive


class Layer(NamedTuple):
    width: float
    thickness: float


class SectionStresses(NamedTuple):
    neutral_axis: float | None  # None under a uniform stress; it may lie outside the section
    top_stress: float
    bottom_stress: float
    steel_stress: float


class _Problem(NamedTuple):
    layers: Sequence[Layer]
    steel_area: float
    steel_depth: float
    modular_ratio: float
    prestress: float
    moment: float

    @property
    def depth(self) -> float:
        return sum(layer.thickness for layer in self.layers)

    def stiffness(self, reach: float) -> tuple[float, float, float]:
        """Area, and first and second moments about the steel, with the concrete down to `reach`."""
        area, first, second = area_moments(self.layers, self.steel_depth, reach)
        return area + self.modular_ratio * self.steel_area, first, second

    def upside_down(self) -> "_Problem":
        return self._replace(
            layers=self.layers[::-1],
            steel_depth=max(self.depth - self.steel_depth, 0),
            moment=-self.moment,
        )


def area_moments(
    layers: Sequence[Layer], about: float = 0.0, reach: float = float("inf")
) -> tuple[float, float, float]:
    """The area down to the depth `reach`, and its first and second moments about a depth."""
    area = first = second = level = 0.0
    for width, thickness in layers:
        top, bottom = min(level, reach) - about, min(level + thickness, reach) - about
        area, first = area + width * (bottom - top), first + width * (bottom**2 - top**2) / 2
        second, level = second + width * (bottom**3 - top**3) / 3, level + thickness
    return area, first, second


def uncracked_section(
    layers: Sequence[Sequence[float]],
    steel_area: float,
    steel_depth: float,
    modular_ratio: float,
    prestress: float,
    moment: float,
) -> SectionStresses:
    """The stresses in an uncracked, bonded prestressed section (Klatsmányi and Tassi, 1970).

    Plane sections stay plane and both materials are linear. At z below the steel the concrete
    carries f + g z, where A f + S g = -P and S f + I g = M. A, S and I are the area and its first
    and second moments about the steel, which counts n times.

    Args:
        layers: (width, thickness) from the top down: one for a rectangle, two for a T, three for an
            I or a box.
        steel_area: The area of the bonded steel.
        steel_depth: From the top to the steel.
        modular_ratio: n, the steel's modulus over the concrete's.
        prestress: P, the steel's force when the concrete beside it is unstressed.
        moment: M, the applied moment, positive when sagging.

    Returns:
        A named tuple of `neutral_axis`, `top_stress`, `bottom_stress` and `steel_stress`, with
        tension positive. The axis is a depth from the top, may lie outside the section, and is None
        under a uniform stress. The steel's stress is what it carries beyond the prestress.

    Raises:
        ValueError: If a layer's size, the steel's area or n is not positive, P is negative, or the
            steel is outside the section.

    Example:
        Klatsmányi and Tassi's rectangle, with n mu = 0.1 and gamma = 1.2:

        >>> found = uncracked_section([(1, 1)], 0.1, 1, modular_ratio=1, prestress=1, moment=1.2)
        >>> round(found.top_stress, 4)
        -4.7429
    """
    return _uncracked(_checked(layers, steel_area, steel_depth, modular_ratio, prestress, moment))


def cracked_section(
    layers: Sequence[Sequence[float]],
    steel_area: float,
    steel_depth: float,
    modular_ratio: float,
    prestress: float,
    moment: float,
) -> SectionStresses:
    """The stresses in a cracked, bonded prestressed section (Klatsmányi and Tassi, 1970).

    As `uncracked_section`, but the concrete takes no tension, at the bottom or at the top. The
    neutral axis lies where the compressed concrete and the steel balance both P and M. A section
    that is wholly in compression gives the uncracked result.

    Args:
        layers: (width, thickness) from the top down: one for a rectangle, two for a T, three for an
            I or a box.
        steel_area: The area of the bonded steel.
        steel_depth: From the top to the steel.
        modular_ratio: n, the steel's modulus over the concrete's.
        prestress: P, the steel's force when the concrete beside it is unstressed.
        moment: M, the applied moment, positive when sagging.

    Returns:
        The named tuple of `uncracked_section`, with zero stress on the cracked face.

    Raises:
        ValueError: If a layer's size, the steel's area or n is not positive, P is negative, the
            steel is outside the section, or no steel lies on the tension side to carry the moment.

    Example:
        Klatsmányi and Tassi's rectangle, with n mu = 0.1 and gamma = 1.2:

        >>> found = cracked_section([(1, 1)], 0.1, 1, modular_ratio=1, prestress=1, moment=1.2)
        >>> round(found.neutral_axis, 4), round(found.top_stress, 4)
        (0.5395, -5.4243)
    """
    problem = _checked(layers, steel_area, steel_depth, modular_ratio, prestress, moment)
    whole = _uncracked(problem)
    if max(whole.top_stress, whole.bottom_stress) <= -1e-12 * min(
        whole.top_stress, whole.bottom_stress
    ):
        return whole
    if whole.bottom_stress > whole.top_stress:
        axis, top, steel = _cracked_below(problem)
        return SectionStresses(axis, top, 0.0, steel)
    axis, bottom, steel = _cracked_below(problem.upside_down())
    return SectionStresses(problem.depth - axis, 0.0, bottom, steel)


def checked_layers(layers: Sequence[Sequence[float]]) -> list[Layer]:
    found = [Layer(*layer) for layer in layers]
    positive(layers=len(found))
    for layer in found:
        positive(width=layer.width, thickness=layer.thickness)
    return found


def _checked(
    layers: Sequence[Sequence[float]],
    area: float,
    depth: float,
    ratio: float,
    prestress: float,
    moment: float,
) -> _Problem:
    positive(steel_area=area, modular_ratio=ratio)
    not_negative(steel_depth=depth, prestress=prestress)
    finite(moment=moment)
    problem = _Problem(checked_layers(layers), area, depth, ratio, prestress, moment)
    if depth > problem.depth * (1 + 1e-9):
        raise ValueError(f"the steel, at a depth of {depth:g}, is below the section")
    return problem


def _uncracked(problem: _Problem) -> SectionStresses:
    """The stresses with all the concrete acting: at_steel + gradient * (depth - steel_depth).

    With the A, S and I of `_Problem.stiffness`, equilibrium is A at_steel + S gradient = -P and
    S at_steel + I gradient = M.
    """
    area, first, second = problem.stiffness(problem.depth)
    determinant = area * second - first**2
    at_steel = (-problem.prestress * second - problem.moment * first) / determinant
    gradient = (problem.moment * area + problem.prestress * first) / determinant
    top = at_steel - gradient * problem.steel_depth
    uniform = abs(gradient * problem.depth) <= 1e-12 * abs(top)
    axis = None if uniform else -top / gradient
    return SectionStresses(
        axis, top, top + gradient * problem.depth, problem.modular_ratio * at_steel
    )


def _cracked_below(problem: _Problem) -> tuple[float, float, float]:
    """The neutral axis, the top stress and the steel's stress of a section cracked from below.

    With the axis at depth c, let a unit stress gradient give the force F(c) and the moment G(c)
    about the steel. Equilibrium under a gradient g is g F = -P and g G = M, so c is the root of
    M F + P G = 0. g is then fitted to both equations, since either P or M may be zero.
    """
    from scipy.optimize import brentq

    depth, steel = problem.depth, problem.steel_depth

    def resultants(axis: float) -> tuple[float, float]:
        """The force, and its moment about the steel, under a unit stress gradient."""
        area, first, second = problem.stiffness(axis)
        return first + (steel - axis) * area, second + (steel - axis) * first

    def mismatch(axis: float) -> float:
        force, moment = resultants(axis)
        return problem.moment * force + problem.prestress * moment

    if steel <= 1e-9 * depth and problem.moment >= 0:
        raise ValueError(
            "cracked, the section cannot carry this moment: no steel lies on its tension side"
        )
    # With no prestress the axis is where the force vanishes; prestress only pushes it down.
    highest = brentq(lambda axis: resultants(axis)[0], 0, depth, xtol=1e-14 * depth)
    axis = max(highest, 1e-12 * depth)
    if problem.prestress and mismatch(axis) > 0:
        axis = brentq(mismatch, axis, depth, xtol=1e-14 * depth)
    force, moment = resultants(axis)
    gradient = (problem.moment * moment / depth**2 - problem.prestress * force) / (
        (moment / depth) ** 2 + force**2
    )
    return axis, -gradient * axis, problem.modular_ratio * gradient * (steel - axis)
