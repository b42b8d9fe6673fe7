"""The tensions around an anchor on a blister."""

import math
from typing import NamedTuple

from classical.arguments import not_negative, plate_ratio, positive, sine


class BlisterForces(NamedTuple):
    bursting: float
    root: float
    tie_back: float
    edge: float
    radial: float


def jtg3362_blister(
    force: float, plate_width: float, edge_distance: float, eccentricity: float, angle: float = 0.0
) -> BlisterForces:
    """The five tensions of a triangular blister, by JTG 3362-2018, 8.2.6.

        bursting   0.25 P (1 - a / (2 d))             ahead of the plate
        root       0.04 P                             where the blister's face meets the wall
        tie_back   0.20 P                             behind the anchor
        edge       P (2 e - d)^2 / (12 e (e + d))     from the wall's local bending
        radial     P angle, in radians                where the tendon turns

    The edge tension is taken as zero for 2 e <= d, where the force is within the kern.

    Args:
        force: P, the anchor force. The code's design value is 1.2 times the jacking force.
        plate_width: a, the width of the plate.
        edge_distance: d, from the anchor's centre to the blister's free edge.
        eccentricity: e, from the anchor's centre to the middle of the wall.
        angle: The tendon's turn in degrees. Its sign is ignored.

    Returns:
        A named tuple of `bursting`, `root`, `tie_back`, `edge` and `radial`.

    Raises:
        ValueError: If P, a or e is negative, d is not positive, a exceeds 2 d, or |angle| >= 90.

    Example:
        1200 kN on a 200 mm plate, with d = 200 mm, e = 400 mm and a turn of 10 degrees:

        >>> [round(tension) for tension in jtg3362_blister(1200, 200, 200, 400, 10)]
        [150, 48, 240, 150, 209]
    """
    positive(edge_distance=edge_distance)
    not_negative(eccentricity=eccentricity)
    ratio = plate_ratio(force, plate_width, 2 * edge_distance)
    d, e = edge_distance, eccentricity
    return BlisterForces(
        bursting=0.25 * force * (1 - ratio),
        root=0.04 * force,
        tie_back=0.20 * force,
        edge=force * (2 * e - d) ** 2 / (12 * e * (e + d)) if 2 * e > d else 0.0,
        radial=force * abs(math.asin(sine(angle))),
    )
