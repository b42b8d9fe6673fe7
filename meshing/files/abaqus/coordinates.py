"""Local coordinate systems, and the placing of instances."""

import numpy as np

from meshing.errors import MeshingError
from meshing.files.abaqus.cards import Card, numbers, padded
from meshing.files.abaqus.keywords import in_full, squashed
from meshing.files.raw import Array


def global_points(points: Array, node: Card, system: Card | None) -> Array:
    """The global (x, y, z) of a *Node card's coordinates, under the *System then in force."""
    given = node.options.get("system", "R")
    kind = in_full(squashed(given), ("rectangular", "cylindrical"))
    if kind == "cylindrical":
        radius, angle = points[:, 0], np.radians(points[:, 1])
        points = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), points[:, 2]])
    elif kind != "rectangular":
        cause = f"*Node, system={given[:20]} is not supported"
        raise MeshingError(cause, "Give rectangular or cylindrical coordinates.")
    return points if system is None else _from_system(points, system)


def _from_system(points: Array, system: Card) -> Array:
    """*System gives the origin, a point on the x axis and a point in the x-y plane, or fewer."""
    values, counts = numbers(system)
    if not len(counts):
        return points
    if len(counts) > 2 or counts[0] > 6:
        raise MeshingError("*System must have at most six numbers, then a line of three")
    lines = padded(values, counts, 6)
    origin, along = lines[0, :3], lines[0, 3:] - lines[0, :3]
    if len(lines) == 1 and counts[0] <= 3:
        return np.asarray(points + origin)
    normal = np.cross(along, lines[1, :3] - origin) if len(lines) > 1 else np.array([0, 0, 1.0])
    z = _unit(normal, system)
    y = _unit(np.cross(z, along), system)
    return np.asarray(origin + points @ np.array([np.cross(y, z), y, z]))


def placed(points: Array, instance: Card) -> Array:
    """An instance is shifted, then turned about an axis given by two points."""
    values, counts = numbers(instance)
    lines = list(padded(values, counts, 7))
    if lines and counts[0] <= 3:
        points = points + lines.pop(0)[:3]
    if len(lines) > 1 or (lines and counts[-1] != 7):
        raise MeshingError("*Instance must have a shift of three numbers, then a turn of seven")
    if lines and lines[0][6]:
        from scipy.spatial.transform import Rotation

        start, end, angle = lines[0][:3], lines[0][3:6], lines[0][6]
        turn = Rotation.from_rotvec(_unit(end - start, instance) * angle, degrees=True)
        points = turn.apply(points - start) + start
    return points


def _unit(vector: Array, card: Card) -> Array:
    if not (length := np.linalg.norm(vector)):
        raise MeshingError(f"the points of {card.title} do not define its axes", "Move them apart.")
    return np.asarray(vector / length)
