"""Hand formulas for the bursting force. a is the plate width, d the depth of its prism."""

from classical.arguments import plate_ratio, positive, sine


def morsch(force: float, plate_width: float, prism_depth: float) -> float:
    """The tie force of Mörsch's strut-and-tie model (1924): T = 0.25 P (1 - a/d).

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: d, the depth of the prism centred on the plate.

    Returns:
        The bursting force T.

    Raises:
        ValueError: If P or a is negative, d is not positive, or a exceeds d.

    Example:
        Theyo's first example (FDOT, 2019), in kips and inches:

        >>> round(morsch(891, 12.85, 78))
        186
    """
    return 0.25 * force * (1 - plate_ratio(force, plate_width, prism_depth))


def leonhardt(force: float, plate_width: float, prism_depth: float) -> float:
    """Leonhardt's straight line through the elastic results: T = 0.3 P (1 - a/d).

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: d, the depth of the prism centred on the plate.

    Returns:
        The bursting force T.

    Raises:
        ValueError: If P or a is negative, d is not positive, or a exceeds d.

    Example:
        Theyo's first example (FDOT, 2019), in kips and inches:

        >>> round(leonhardt(891, 12.85, 78), 2)
        223.26
    """
    return 0.3 * force * (1 - plate_ratio(force, plate_width, prism_depth))


def guyon_formula(force: float, plate_width: float, prism_depth: float) -> float:
    """The curve fitted to Guyon's results: T = 0.3 P (1 - (a/d)^0.58).

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: d, the depth of the prism centred on the plate.

    Returns:
        The bursting force T.

    Raises:
        ValueError: If P or a is negative, d is not positive, or a exceeds d.

    Example:
        100 kN on a quarter of the depth: 30 (1 - 0.25^0.58) kN.

        >>> round(guyon_formula(100, 50, 200), 3)
        16.575
    """
    return 0.3 * force * (1 - float(plate_ratio(force, plate_width, prism_depth) ** 0.58))


def zielinski_rowe(force: float, plate_width: float, prism_depth: float) -> float:
    """Bursting in Zielinski and Rowe's tests (1960): T = P (0.48 - 0.4 a/d).

    The blocks were square, so the force spread in both directions.

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: d, the depth of the prism centred on the plate.

    Returns:
        The bursting force T.

    Raises:
        ValueError: If P or a is negative, d is not positive, or a exceeds d.

    Example:
        832.8 kN at a/d = 0.41: 0.316 P.

        >>> round(zielinski_rowe(832.8, 123, 300))
        263
    """
    return force * (0.48 - 0.4 * plate_ratio(force, plate_width, prism_depth))


def zielinski_rowe_peak(
    force: float, plate_width: float, prism_depth: float, thickness: float = 1.0
) -> float:
    """The peak stress in Zielinski and Rowe's tests: p (0.98 - 0.825 a/d), with p = P / (d t).

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: d, the depth of the prism centred on the plate.
        thickness: t, the thickness of the member.

    Returns:
        The largest bursting stress.

    Raises:
        ValueError: If P or a is negative, d or t is not positive, or a exceeds d.

    Example:
        832.8 kN at a/d = 0.41 on a block 300 mm square, in MPa:

        >>> round(zielinski_rowe_peak(832.8e3, 123, 300, thickness=300), 2)
        5.94
    """
    positive(thickness=thickness)
    ratio = plate_ratio(force, plate_width, prism_depth)
    return force / (prism_depth * thickness) * (0.98 - 0.825 * ratio)


def is1343(force: float, plate_width: float, prism_depth: float) -> float:
    """The bursting force of IS 1343:2012: T = P (0.32 - 0.3 a/d).

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: d, the depth of the prism centred on the plate.

    Returns:
        The bursting force T.

    Raises:
        ValueError: If P or a is negative, d is not positive, or a exceeds d.

    Example:
        832.8 kN at a/d = 0.41: 0.197 P.

        >>> round(is1343(832.8, 123, 300), 2)
        164.06
    """
    return force * (0.32 - 0.3 * plate_ratio(force, plate_width, prism_depth))


def aashto(force: float, plate_width: float, depth: float, angle: float = 0.0) -> float:
    """The bursting force of AASHTO LRFD, 8th edition, eq. 5.8.4.5.3-1.

        T = 0.25 P (1 - a/h) + 0.5 |P sin(angle)|

    The code's limits on edge distance and inclination are not enforced. The second term was not
    checked against the standard itself.

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        depth: h, the full depth, whatever the eccentricity.
        angle: The tendon's inclination in degrees. Its sign is ignored.

    Returns:
        The bursting force T, which acts at `aashto_position`.

    Raises:
        ValueError: If P or a is negative, h is not positive, a exceeds h, or |angle| >= 90.

    Example:
        Theyo's first example (FDOT, 2019), in kips and inches:

        >>> round(aashto(891, 12.85, 78))
        186
    """
    return morsch(force, plate_width, depth) + 0.5 * abs(force * sine(angle))


def aashto_position(depth: float, eccentricity: float = 0.0, angle: float = 0.0) -> float:
    """Where the bursting force of `aashto` acts: 0.5 (h - 2 e) + 5 e sin(angle).

    Not checked against the standard itself.

    Args:
        depth: h, the full depth of the member.
        eccentricity: e, from mid-depth to the anchor. Its sign is ignored.
        angle: In degrees, positive where the tendon points toward the centroid.

    Returns:
        The distance from the loaded face.

    Raises:
        ValueError: If h is not positive, the anchor is off the face, or |angle| >= 90.

    Example:
        A straight tendon 13 in off the centre of a depth of 78 in: 0.5 (78 - 26).

        >>> aashto_position(78, eccentricity=13)
        26.0
    """
    plate_ratio(0, 0, depth, eccentricity)
    return 0.5 * depth + abs(eccentricity) * (5 * sine(angle) - 1)


def eurocode2(
    force: float, plate_width: float, prism_depth: float, length: float | None = None
) -> float:
    """The tie force of EN 1992-1-1:2004, eqs 6.58 and 6.59.

        T = P/4 (1 - a/b)        where the force has a length of at least b in which to spread
        T = P/4 (1 - 0.7 a/h)    otherwise, and never below zero

    Not checked against the standard itself.

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: b, the depth of the prism centred on the plate.
        length: h, the length in which the force spreads, which is the code's H/2. None selects
            eq. 6.58.

    Returns:
        The bursting force T.

    Raises:
        ValueError: If P or a is negative, b or h is not positive, or a exceeds b.

    Example:
        25 (1 - 0.2) in a long block, and 25 (1 - 0.7 * 0.4) in a short one:

        >>> round(eurocode2(100, 20, 100), 1), round(eurocode2(100, 20, 100, length=50), 1)
        (20.0, 18.0)
    """
    partial = morsch(force, plate_width, prism_depth)
    if length is None:
        return partial
    positive(length=length)
    return partial if prism_depth <= length else force / 4 * max(1 - 0.7 * plate_width / length, 0)


def jtg3362(
    force: float, plate_width: float, depth: float, eccentricity: float = 0.0, angle: float = 0.0
) -> float:
    """The bursting force of JTG 3362-2018, 8.2, which allows for eccentricity.

        T = 0.25 P (1 + g)^2 (1 - g - a/h) + 0.5 P |sin(angle)|,  g = 2 e / h

    It acts at `jtg3362_position`. The code's range of inclination is not enforced.

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        depth: h, the full depth of the member.
        eccentricity: e, from mid-depth to the anchor. Its sign is ignored.
        angle: The tendon's inclination in degrees. Its sign is ignored.

    Returns:
        The bursting force T.

    Raises:
        ValueError: If P or a is negative, h is not positive, the plate overhangs the face, or
            |angle| >= 90.

    Example:
        With g = 0.5 and a/h = 0.1: 25 * 1.5^2 * 0.4.

        >>> round(jtg3362(100, 10, 100, eccentricity=25), 1)
        22.5
    """
    ratio, g = plate_ratio(force, plate_width, depth, eccentricity), 2 * abs(eccentricity) / depth
    return force * (0.25 * (1 + g) ** 2 * max(1 - g - ratio, 0) + 0.5 * abs(sine(angle)))


def jtg3362_position(depth: float, eccentricity: float = 0.0, angle: float = 0.0) -> float:
    """Where the bursting force of `jtg3362` acts (8.2.2): 0.5 (h - 2 e) + e sin(angle).

    Args:
        depth: h, the full depth of the member.
        eccentricity: e, from the centroid to the anchor. Its sign is ignored.
        angle: In degrees, positive where the tendon points toward the centroid.

    Returns:
        The distance from the loaded face.

    Raises:
        ValueError: If h is not positive, the anchor is off the face, or |angle| >= 90.

    Example:
        200 mm off the centre of 1000 mm, at 10 degrees: 300 + 200 * 0.1736.

        >>> round(jtg3362_position(1000, 200, 10), 1)
        334.7
    """
    plate_ratio(0, 0, depth, eccentricity)
    return 0.5 * depth + abs(eccentricity) * (sine(angle) - 1)


def bs8110(force: float, plate_width: float, prism_depth: float) -> float:
    """The bursting force of BS 8110-1, Table 4.7: T = P (0.32 - 0.3 a/d).

    The table runs from a/d = 0.3 to 0.7. Beyond its ends T is held at 0.23 P and 0.11 P.

    Not checked against the standard itself.

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: d, the depth of the prism centred on the plate.

    Returns:
        The bursting force T.

    Raises:
        ValueError: If P or a is negative, d is not positive, or a exceeds d.

    Example:
        A narrow plate, and one on half the depth:

        >>> round(bs8110(1000, 100, 1000)), round(bs8110(1000, 500, 1000))
        (230, 170)
    """
    ratio = plate_ratio(force, plate_width, prism_depth)
    return is1343(force, min(max(ratio, 0.3), 0.7), 1)


def as3600(force: float, plate_width: float, prism_depth: float) -> float:
    """The bursting force of AS 3600:2018, 12.5: T = 0.25 P (1 - a/d), as Mörsch's.

    Not checked against the standard itself.

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: d, the depth of the prism centred on the plate.

    Returns:
        The bursting force T.

    Raises:
        ValueError: If P or a is negative, d is not positive, or a exceeds d.

    Example:
        1000 kN on a tenth of the depth:

        >>> round(as3600(1000, 100, 1000))
        225
    """
    return morsch(force, plate_width, prism_depth)


def eurocode2_2023(
    force: float, plate_width: float, prism_depth: float, length: float | None = None
) -> float:
    """The tie force of EN 1992-1-1:2023 (final draft), eqs 8.123 and 8.124: T = P/2 tan(theta).

        tan(theta) = (1 - a/b) / 2    where b <= a + h
        tan(theta) = 0.5              in a wider member

    Not checked against the standard itself.

    Args:
        force: P, the anchor force.
        plate_width: a, the width of the plate.
        prism_depth: b, the depth of the prism centred on the plate.
        length: h, the length in which the force spreads, taken as the code's H/2 as in
            `eurocode2`. None is a long member.

    Returns:
        The bursting force T.

    Raises:
        ValueError: If P or a is negative, b or h is not positive, or a exceeds b.

    Example:
        1000 kN on a tenth of the depth, in a long block and in a short one:

        >>> round(eurocode2_2023(1000, 0.1, 1)), round(eurocode2_2023(1000, 0.1, 1, length=0.5))
        (225, 250)
    """
    narrow = morsch(force, plate_width, prism_depth)
    if length is None:
        return narrow
    positive(length=length)
    return force / 4 if prism_depth > (plate_width + length) * (1 + 1e-9) else narrow
