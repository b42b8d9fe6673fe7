"""From a tension to steel."""

import math

from classical.arguments import not_negative, positive


def steel_area(
    force: float, steel_stress: float, load_factor: float = 1.0, phi: float = 1.0
) -> float:
    """The area of steel that carries a tension: A = load_factor T / (phi f).

    Args:
        force: T, the tension.
        steel_stress: f, the stress that the design method lets the steel carry.
        load_factor: The factor on T.
        phi: The resistance factor.

    Returns:
        The area A.

    Raises:
        ValueError: If T is negative, or any other argument is not positive.

    Example:
        Theyo's first example (FDOT, 2019), in kips and inches:

        >>> round(steel_area(223.26, 60, load_factor=1.2, phi=0.85), 2)
        5.25
    """
    not_negative(force=force)
    positive(steel_stress=steel_stress, load_factor=load_factor, phi=phi)
    return load_factor * force / (phi * steel_stress)


def guyon_steel_force(tension: float, peak_stress: float, concrete_stress: float) -> float:
    """The tension that Guyon gives to the steel: S (1 - (f_t / f_max)^2) (Patel, eq. 29).

    The bursting stress is taken as a triangle, of which the concrete keeps the tails below f_t.

    Args:
        tension: S, the force in the whole triangle.
        peak_stress: f_max, the height of the triangle.
        concrete_stress: f_t, the tension allowed in the concrete.

    Returns:
        The force in the steel: zero if f_max does not exceed f_t.

    Raises:
        ValueError: If an argument is negative.

    Example:
        In pounds and psi: 22,500 (1 - 0.72^2).

        >>> round(guyon_steel_force(22500, peak_stress=250, concrete_stress=180))
        10836
    """
    not_negative(tension=tension, peak_stress=peak_stress, concrete_stress=concrete_stress)
    return (
        tension * (1 - (concrete_stress / peak_stress) ** 2)
        if peak_stress > concrete_stress
        else 0.0
    )


def bar_count(area: float, bar_area: float) -> int:
    """The fewest bars that supply `area`. Rounding error alone never adds a bar."""
    not_negative(area=area)
    positive(bar_area=bar_area)
    return math.ceil(area / bar_area - 1e-9)
