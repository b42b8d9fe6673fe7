"""Each row of the hand working as an area of steel that must cross a stretch of a section.

Rows that are one tie, such as the bursting of the anchors in a band, are then met by the same bars.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from anchorage.design.basis import Basis
from anchorage.design.row_forces import RowForce
from anchorage.results import Mark, Reinforcement


class Tie(NamedTuple):
    role: str
    subject: str
    axis: int
    level: float
    low: float
    high: float
    area: float
    spread: bool  # whether its layers should cover the whole stretch


def ties_of(basis: Basis, force: RowForce, row: Reinforcement) -> Iterator[Tie]:
    # However thin the layer of tension, the nearest bar lies inside the cover.
    least = basis.cover + 3 * basis.bar.diameter
    spread = row.role == "bursting" and basis.combinations.factor * row.force > basis.negligible
    for axis, level, low, high in force.crossings if row.bars else ():
        if (row.role, row.subject) == ("spalling", "face"):  # as near the face as they will fit
            high = low + least
        more = max(least - (high - low), 0)
        yield Tie(row.role, row.subject, axis, level, low - more, high + more, row.area, spread)


def is_met(basis: Basis, tie: Tie, marks: Sequence[Mark]) -> bool:
    """By the bars that cross its section within their reach of its stretch."""
    area, axis = 0.0, tie.axis
    for mark in (mark for mark in marks if mark.lines):
        lines = basis.through_cover(np.array(mark.lines), basis.bar.diameter)
        lines = lines[np.prod(lines[..., axis] - tie.level, axis=1) <= 0]
        lines = lines[lines[:, 0, axis] != lines[:, 1, axis]]
        starts, steps = lines[:, 0], lines[:, 1] - lines[:, 0]
        at = (
            starts[:, 1 - axis]
            + (tie.level - starts[:, axis]) * steps[:, 1 - axis] / steps[:, axis]
        )
        near = (at >= tie.low - basis.reach) & (at <= tie.high + basis.reach)
        area += mark.area * np.sum(near * np.abs(steps[:, axis]) / np.hypot(*steps.T))
    return bool(area >= tie.area * (1 - 1e-9))
