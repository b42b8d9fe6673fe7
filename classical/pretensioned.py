"""The tension that pretensioned strands cause at the end face."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from classical.arguments import ROUNDING, Floats, not_negative, positive

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)  # exact for the cubics that arise here
_SECTIONS = 2001


class SplittingMoment(NamedTuple):
    moment: float
    y: float


def aashto_splitting(force: float) -> float:
    """The least splitting force of AASHTO LRFD, 5.9.4.4.1, for pretensioned ends: T = 0.04 P.

    Its steel lies within h/4 of the end and works at 20 ksi. Not checked against the standard
    itself.

    Args:
        force: P, the force at release of the strands that are bonded at the end.

    Returns:
        The splitting force T: a minimum for design, not a prediction.

    Raises:
        ValueError: If P is negative.

    Example:
        Thirty strands of 44 kips:

        >>> round(aashto_splitting(30 * 44), 1)
        52.8
    """
    not_negative(force=force)
    return 0.04 * force


def gergely_sozen(moment: float, depth: float, steel_position: float) -> float:
    """The force in the end stirrups, by Gergely and Sozen (1967): T = M / (h - z).

    Not checked against the paper itself.

    Args:
        moment: M, the largest on a horizontal section of the end block: see `splitting_moment`.
        depth: h, the depth of the member, which is also the length of the block.
        steel_position: z, from the end face to the centroid of the stirrups.

    Returns:
        The tension T.

    Raises:
        ValueError: If M or z is negative, or z is not less than h.

    Example:
        Naaman's moment (4.17.3) over a lever arm of 30 in, in kips:

        >>> round(gergely_sozen(1553.69, 40, 10), 2)
        51.79
    """
    not_negative(moment=moment, steel_position=steel_position)
    positive(depth=depth)
    if steel_position >= depth:
        raise ValueError(f"steel at {steel_position:g} is outside a block {depth:g} long")
    return moment / (depth - steel_position)


def splitting_moment(forces: Sequence[Sequence[float]], layers: ArrayLike) -> SplittingMoment:
    """The largest moment that opens the end face, on any horizontal section of the end block.

    The part above a section carries its share of the forces at one end, and the stresses of beam
    theory at the other.

    Args:
        forces: Each (force, height, y): it pushes along x, evenly over a band centred on y.
        layers: The cross-section, each (bottom, top, thickness at the bottom, thickness at the
            top). For a second material, multiply its thickness by the modular ratio.

    Returns:
        A named tuple of the `moment`, which is 0 if no section opens, and its section's `y`.

    Raises:
        ValueError: If a force is negative or off the section, a band or a layer has no size, or
            layers overlap.

    Example:
        A force on the edge of a rectangle gives 4 P h / 27, a third of the way up:

        >>> found = splitting_moment([(27, 1e-6, 0)], [(0, 3, 1, 1)])
        >>> round(found.moment, 2), round(found.y, 2)
        (12.0, 1.0)
    """
    section, bands = _checked(layers, forces)
    force, height, level = bands.T
    y, area = _lumps(section, section[:, 0].min())
    centroid = np.average(y, weights=area)
    mean = force.sum() / area.sum()
    gradient = force @ (level - centroid) / np.sum(area * (y - centroid) ** 2)

    cuts = np.linspace(section[:, 0].min(), section[:, 1].max(), _SECTIONS)[:, None]
    spread = np.column_stack([level - height / 2, level + height / 2, *[force / height] * 2])
    y, push = _lumps(spread, cuts)
    moments = np.sum(push * (y - cuts[..., None]), axis=(1, 2))
    y, area = _lumps(section, cuts)
    moments -= np.sum((mean + gradient * (y - centroid)) * area * (y - cuts[..., None]), (1, 2))
    worst = int(moments.argmax())
    opens = moments[worst] > ROUNDING * force.sum() * np.ptp(cuts)
    return SplittingMoment(float(moments[worst]) if opens else 0.0, float(cuts[worst, 0]))


def centroid_of(layers: Floats) -> float:
    y, area = _lumps(layers, layers[:, 0].min())
    return float(np.average(y, weights=area))


def _lumps(layers: Floats, above: Floats | float) -> tuple[Floats, Floats]:
    """The levels and areas (..., layer, 2) that integrate over what lies above a level."""
    bottom, top, first, last = layers.T[..., None]
    low = np.clip(np.asarray(above)[..., None], bottom, top)
    y = low + (top - low) * _GAUSS
    return y, (first + (last - first) * (y - bottom) / (top - bottom)) * (top - low) / 2


def _checked(layers: ArrayLike, forces: Sequence[Sequence[float]]) -> tuple[Floats, Floats]:
    section, bands = np.array(layers, dtype=float), np.array(forces, dtype=float)
    for name, table, count in (("layers", section, 4), ("forces", bands, 3)):
        if table.shape[1:] != (count,) or not table.size or not np.isfinite(table).all():
            raise ValueError(f"{name} must be one or more rows of {count} finite numbers")
    section = section[section[:, 0].argsort()]
    bottom, top, thickness = section[:, 0], section[:, 1], section[:, 2:]
    if np.any(top <= bottom) or thickness.min() < 0 or not thickness.any(axis=1).all():
        raise ValueError("each layer needs a top above its bottom, and a thickness")
    slack = ROUNDING * (top.max() - bottom[0])
    if np.any(bottom[1:] < top[:-1] - slack):
        raise ValueError("the layers overlap")
    not_negative(force=bands[:, 0].min())
    positive(height=bands[:, 1].min())
    if bands[:, 2].min() < bottom[0] - slack or bands[:, 2].max() > top[-1] + slack:
        raise ValueError("a force is outside the section")
    return section, bands
