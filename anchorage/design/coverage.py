"""The proof that bars carry the whole field. It sees only their lines and areas, and the stress."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from anchorage.design.basis import SLIGHT, Basis
from anchorage.design.demand import Demand
from anchorage.design.stretches import Windows, over_runs
from anchorage.results import Coverage, Mark
from fem.arrays import Floats, Ints, length
from fem.material import principal

_MOST_ENDS = 150  # levels at which bars stop, that get sections of their own
_SLIGHT_SHEAR = 0.25  # of the principal tension: under this, a bar may lean either way


@dataclass(frozen=True, eq=False)
class Crossings:
    """(section, bar), in order along each section. A bar that misses it has no capacity."""

    demand: Demand
    places: Floats
    capacity: Floats
    mark: Ints


@dataclass(frozen=True, eq=False)
class Proof:
    coverage: Coverage
    by_axis: tuple[Coverage, ...]
    crossings: tuple[Crossings, ...]


def prove(basis: Basis, marks: Sequence[Mark], demands: Sequence[Demand]) -> Proof:
    """`demands` are those along x and y. Sections are added just past the ends of the bars."""
    mark = np.repeat(np.arange(len(marks)), [len(each.lines) for each in marks])
    area = np.array([each.area for each in marks])[mark]
    diameter = np.sqrt(area / np.array([each.legs for each in marks])[mark] * 4 / np.pi)
    drawn = np.reshape([line for each in marks for line in each.lines], (-1, 2, 2))
    lines, member = basis.through_cover(drawn.astype(float), diameter), basis.model.member
    crossings = []
    for demand in demands:
        ends = np.sort(lines[..., demand.axis], axis=1)
        ends = ends[ends[:, 1] > ends[:, 0]] + np.array([-3, 3]) * member.tolerance
        levels = np.unique(ends.round(12))
        levels = levels[(levels > demand.levels[0]) & (levels < demand.levels[-1])]
        if len(levels):
            demand = demand.joined(
                basis.demand(demand.axis, levels[:: len(levels) // _MOST_ENDS + 1])
            )
        crossings.append(_crossings(basis, demand, lines, area, mark))
    by_axis = tuple(_coverage(basis, each, marks) for each in crossings)
    worst = max(
        by_axis, key=lambda each: (each.utilisation is None, each.utilisation or each.demand)
    )
    worst = replace(worst, left=max(each.left for each in by_axis))
    return Proof(worst, by_axis, tuple(crossings))


def _crossings(basis: Basis, demand: Demand, lines: Floats, area: Floats, mark: Ints) -> Crossings:
    axis, steps = demand.axis, lines[:, 1] - lines[:, 0]
    useful = np.abs(steps[:, axis]) > 1e-9 * length(steps)
    starts, steps, area, mark = lines[useful, 0], steps[useful], area[useful], mark[useful]
    fraction = (demand.levels[:, None] - starts[:, axis]) / steps[:, axis]
    points = starts + fraction.clip(0, 1)[..., None] * steps
    capacity = ((fraction >= 0) & (fraction <= 1)) * area * np.abs(steps[:, axis]) / length(steps)
    # A bar that leans toward the compression adds to the shear, which undoes part of its work.
    lean = steps[:, 1 - axis] / steps[:, axis]
    section, bar = np.nonzero(capacity * (np.abs(lean) > 1e-6))
    against = np.zeros(len(bar), dtype=bool)
    for found in basis.combinations.stresses_at(points[section, bar]) if len(bar) else ():
        stress = np.nan_to_num(found)
        against |= -np.sign(lean[bar]) * stress[:, 2] > _SLIGHT_SHEAR * np.abs(principal(stress)[0])
    capacity[section[against], bar[against]] *= (1 - np.abs(lean[bar[against]])).clip(0)
    order = np.argsort(points[..., 1 - axis], axis=1, kind="stable")
    places, capacity = (
        np.take_along_axis(each, order, 1) for each in (points[..., 1 - axis], capacity)
    )
    return Crossings(demand, places, capacity * basis.strength, mark[order])


def _coverage(basis: Basis, crossings: Crossings, marks: Sequence[Mark]) -> Coverage:
    """The largest demand over capacity, by Dinkelbach's iteration: scale the bars by the ratio so
    far, and take the stretch that then falls furthest short."""
    demand, whole = crossings.demand, basis.windows(crossings.demand)
    windows = replace(whole, force=basis.for_steel(demand, basis.negligible))

    def unmet(each: Windows) -> float:
        found = each.stretches(crossings.places, crossings.capacity, 1e-6 * basis.negligible)
        return float(max(found.shortfall.max(), 0))

    left = unmet(whole)
    if demand.axis == 0:  # slight runs do not add up, since each is a tension of its own
        kept = replace(whole, force=basis.for_steel(demand, SLIGHT * basis.negligible))
        slight = demand.force - kept.force
        left = min(left, max(unmet(kept), float(over_runs(slight, np.add, slight).max())))
    found = Coverage(utilisation=0.0, passes=True, left=left)
    while found.utilisation is not None:
        scaled = found.utilisation * crossings.capacity
        stretches = windows.stretches(crossings.places, scaled, basis.negligible)
        section, last = np.unravel_index(stretches.shortfall.argmax(), stretches.shortfall.shape)
        if stretches.shortfall[section, last] <= 1e-6 * basis.negligible:
            break
        bins = np.arange(stretches.first[section, last], stretches.stop[section, last])
        worse = _on_stretch(crossings, windows, int(section), bins, marks)
        if worse.utilisation is not None and worse.utilisation <= found.utilisation:
            break
        found = replace(worse, left=found.left)
    return found


def _on_stretch(
    crossings: Crossings, windows: Windows, section: int, bins: Ints, marks: Sequence[Mark]
) -> Coverage:
    demand, places = crossings.demand, crossings.places[section]
    first, last = bins[windows.force[section, bins] > 0][[0, -1]]
    serving = (places >= windows.low[section, first]) & (places < windows.high[section, last])
    shares = np.bincount(crossings.mark[section], crossings.capacity[section] * serving)
    force, capacity = float(windows.force[section, bins].sum()), float(shares.sum())
    return Coverage(
        utilisation=force / capacity if capacity else None,
        passes=force <= capacity,
        left=0.0,
        bars="xy"[demand.axis],
        section=float(demand.levels[section]),
        stretch=(float(demand.edges[first]), float(demand.edges[last + 1])),
        demand=force,
        capacity=capacity,
        mark=marks[int(shares.argmax())].mark if capacity else None,
    )
