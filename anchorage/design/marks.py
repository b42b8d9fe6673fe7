"""One mark of the schedule, with its length and mass; and the marks of the user's own bars."""

import math
from collections.abc import Iterator

import numpy as np

from anchorage.case.bars import Bar, bar_of
from anchorage.design.basis import Basis
from anchorage.inputs.units import LENGTH
from anchorage.results import XY, Mark
from fem.arrays import Floats, length

_HOOK = 12  # diameters of bar in a hook
_DENSITY = 7850  # kg/m3


def mark_of(
    basis: Basis,
    bar: Bar,
    legs: int,
    *,
    lines: Floats | None = None,
    points: Floats | None = None,
    spacing: float | None,
    width: float | None = None,
    hooked: tuple[bool, bool] = (False, False),
    covers: str,
) -> Mark:
    """`width` is the concrete's thickness, for stirrups and for ties across it.

    Each two legs of those make one closed link, and the links share the width between them.
    """
    inside = max((width or 0) - 2 * basis.cover - bar.diameter, 2 * bar.diameter)
    if lines is None:
        assert points is not None
        shape, spans, hooked = "cross-tie", np.full(len(points), inside), (True, True)
    else:
        shape, spans = "stirrup" if width else "straight", length(lines[:, 1] - lines[:, 0])
    if shape == "stirrup":
        spans, hooked = spans + inside / (legs // 2) + _HOOK * bar.diameter, (True, True)
    else:
        spans = spans + sum(hooked) * _HOOK * bar.diameter
    total = float(legs * spans.sum())
    return Mark(
        mark="",
        bar=bar.name,
        legs=legs,
        area=legs * bar.area,
        layers=len(spans),
        spacing=_tidy(spacing) if spacing and len(spans) > 1 else None,
        shape=shape,
        hooked=hooked,
        covers=covers,
        length=total,
        mass=total * bar.area * basis.units.size(LENGTH) ** 3 * _DENSITY,
        lines=() if lines is None else tuple((_xy(start), _xy(end)) for start, end in lines),
        points=() if points is None else tuple(map(_xy, points)),
    )


def own_marks(basis: Basis) -> Iterator[Mark]:
    for index, bars in enumerate(basis.model.case.steel):
        bar = basis.bar if bars.bar is None else bar_of(bars.bar, basis.units)
        spacing = math.hypot(*bars.step) if bars.step else None
        yield mark_of(
            basis,
            bar,
            bars.legs,
            lines=bars.lines,
            spacing=spacing,
            covers=f"as given in steel[{index}]",
        )


def _tidy(value: float) -> float:
    return float(f"{value:.12g}") + 0.0


def _xy(point: Floats) -> XY:
    return _tidy(point[0]), _tidy(point[1])
