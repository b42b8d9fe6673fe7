"""Hand formulas for the tension along the loaded face and along the edges."""

from typing import NamedTuple

from classical.arguments import not_negative, plate_ratio, positive


class FaceTension(NamedTuple):
    force: float
    peak_stress: float


def aashto_spalling(force: float) -> float:
    """The least spalling force of AASHTO LRFD, 8th edition, 5.9.5.6.5b: T = 0.02 P.

    Args:
        force: P, the force of all the tendons together.

    Returns:
        The spalling force T: a minimum for design, not a prediction.

    Raises:
        ValueError: If P is negative.

    Example:
        Theyo's first example (FDOT, 2019), in kips:

        >>> round(aashto_spalling(891), 2)
        17.82
    """
    not_negative(force=force)
    return 0.02 * force


def guyon_spalling(force: float, eccentricity: float, depth: float) -> float:
    """Guyon's spalling force: T = P (0.04 + 0.20 |(a1 - a2) / (a1 + a2)|^3).

    a1 and a2 run from the anchor to the two edges, so the ratio is 2 e / d.

    Args:
        force: P, the anchor force.
        eccentricity: e, from mid-depth to the anchor. Its sign is ignored.
        depth: d, the depth of the member.

    Returns:
        The tension T along the loaded face.

    Raises:
        ValueError: If P is negative, the depth is not positive, or the anchor is off the face.

    Example:
        An anchor at the quarter point: 100 (0.04 + 0.20 / 8).

        >>> round(guyon_spalling(100, 25, 100), 1)
        6.5
    """
    plate_ratio(force, 0, depth, eccentricity)
    return force * (0.04 + 0.20 * abs(2 * eccentricity / depth) ** 3)


def dischinger_spalling(force: float, spacing: float, thickness: float = 1.0) -> FaceTension:
    """Dischinger's tension on the face between the loads of an even row.

    The stress at the face is the mean prestress p = P / (s t). It fades over a fifth of the
    spacing, so its triangle holds a force of 0.10 P.

    Args:
        force: P, the force of one anchor.
        spacing: s, between the centres of the anchors.
        thickness: t, the thickness of the member.

    Returns:
        A named tuple of `force`, 0.10 P, and `peak_stress`, p.

    Raises:
        ValueError: If P is negative, or s or t is not positive.

    Example:
        60 kips every 30 in along a slab 4 in thick:

        >>> dischinger_spalling(60, 30, thickness=4)
        FaceTension(force=6.0, peak_stress=0.5)
    """
    not_negative(force=force)
    positive(spacing=spacing, thickness=thickness)
    return FaceTension(0.10 * force, force / (spacing * thickness))


def guyon_two_loads(force: float, depth: float, thickness: float = 1.0) -> float:
    """Guyon's face stress between two equal loads, each d/8 from its corner: 1.25 p.

    p = 2 P / (d t) is the mean stress from both loads (Missouri report, 1961, eq. 18).

    Args:
        force: P, the force of each load.
        depth: d, the depth of the member.
        thickness: t, the thickness of the member.

    Returns:
        The tensile stress along the face.

    Raises:
        ValueError: If P is negative, or d or t is not positive.

    Example:
        Two loads of 24,000 lb on 48 by 4 in, so that p is 250 psi:

        >>> guyon_two_loads(24000, 48, thickness=4)
        312.5
    """
    not_negative(force=force)
    positive(depth=depth, thickness=thickness)
    return 1.25 * 2 * force / (depth * thickness)


def jtg3362_splitting(force: float, spacing: float, depth: float) -> float:
    """The tension between two anchors, by JTG 3362-2018, 8.2: T = 0.45 P (2 s/h - 1).

    The code takes no less than `jtg3362_spalling`, which is not applied here.

    Args:
        force: P, the mean force of the two anchors.
        spacing: s, between their centres.
        depth: h, the full depth of the member.

    Returns:
        The tension T along the face: zero unless the anchors are more than h/2 apart.

    Raises:
        ValueError: If P is negative, s or h is not positive, or s exceeds h.

    Example:
        With s/h = 0.75: 45 * 0.5.

        >>> round(jtg3362_splitting(100, 75, 100), 1)
        22.5
    """
    positive(spacing=spacing, depth=depth)
    not_negative(force=force)
    if spacing > depth:
        raise ValueError(f"anchors {spacing:g} apart do not fit a depth of {depth:g}")
    return 0.45 * force * max(2 * spacing / depth - 1, 0)


def jtg3362_edge_tension(force: float, eccentricity: float, depth: float) -> float:
    """The tension along the far edge, by JTG 3362-2018, 8.2: T = P (3 g - 1)^2 / (12 g).

    With g = 2 e / h, this is the triangle of tension that beam theory gives.

    Args:
        force: P, the anchor force.
        eccentricity: e, from mid-depth to the anchor. Its sign is ignored.
        depth: h, the full depth of the member.

    Returns:
        The tension T: zero for g <= 1/3, where the anchor is within the middle third.

    Raises:
        ValueError: If P is negative, the depth is not positive, or the anchor is off the face.

    Example:
        A force on one edge leaves a triangle of P/3 along the other:

        >>> round(jtg3362_edge_tension(300, 50, 100), 1)
        100.0
    """
    plate_ratio(force, 0, depth, eccentricity)
    g = 2 * abs(eccentricity) / depth
    return force * (3 * g - 1) ** 2 / (12 * g) if g > 1 / 3 else 0.0


def jtg3362_spalling(force: float) -> float:
    """The least spalling force of JTG 3362-2018, 8.2.3 and 8.2.4: T = 0.02 P.

    Args:
        force: P, the force of the largest anchor.

    Returns:
        The spalling force T: a minimum for design, not a prediction.

    Raises:
        ValueError: If P is negative.

    Example:
        The largest anchor has 1000 kN:

        >>> jtg3362_spalling(1000)
        20.0
    """
    not_negative(force=force)
    return 0.02 * force


def as3600_spalling(moment: float, depth: float) -> float:
    """The spalling force beside one eccentric anchor, by AS 3600:2018, 12.5: T = M / (0.5 D).

    Not checked against the standard itself.

    Args:
        moment: M, the largest moment that opens the face, on a section along the member.
        depth: D, the full depth of the member.

    Returns:
        The tension T along the face.

    Raises:
        ValueError: If M is negative, or D is not positive.

    Example:
        40 kN m in a member 1 m deep:

        >>> as3600_spalling(40, 1)
        80.0
    """
    not_negative(moment=moment)
    positive(depth=depth)
    return moment / (0.5 * depth)


def as3600_splitting(moment: float, spacing: float) -> float:
    """The spalling force between two anchors, by AS 3600:2018, 12.5: T = M / (0.6 s).

    Not checked against the standard itself.

    Args:
        moment: M, the largest moment that opens the face, on a section along the member.
        spacing: s, between the centres of the anchors.

    Returns:
        The tension T along the face.

    Raises:
        ValueError: If M is negative, or s is not positive.

    Example:
        150 kN m between anchors 0.8 m apart:

        >>> round(as3600_splitting(150, 0.8), 1)
        312.5
    """
    not_negative(moment=moment)
    positive(spacing=spacing)
    return moment / (0.6 * spacing)
