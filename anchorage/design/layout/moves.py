"""A zone of layers, and the new zones that are worth trying over a layout."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fem.arrays import Bools, Ints, run_starts

_STOPS = 16  # in a panel: the places at which a new zone may start or end


class Zone(NamedTuple):
    """Layers at the places first, first + spacing, ... last."""

    first: int
    last: int
    spacing: int
    legs: int

    @property
    def places(self) -> Ints:
        return np.arange(self.first, self.last + 1, self.spacing)

    def outside(self, low: int, high: int) -> list["Zone"]:
        """What is left of it on each side of a range."""
        parts = (self.places[self.places < low], self.places[self.places > high])
        return [
            self._replace(first=int(each[0]), last=int(each[-1])) for each in parts if len(each)
        ]


def moves_from(
    zones: list[Zone], panel: Ints, spacings: tuple[int, ...], wanted: Bools | None
) -> Ints:
    """(5, move): a new zone's first, last and spacing, and the low and high of what it clears.

    With `wanted`, only the moves that reach one of those places.
    """
    ranges = np.vstack(list(_ranges(zones, panel, wanted)))
    low, high = np.divmod(np.unique(ranges[:, 0] * len(panel) + ranges[:, 1]), len(panel))
    if wanted is not None:
        running = np.append(0, np.cumsum(wanted))
        low, high = (each[running[high + 1] > running[low]] for each in (low, high))
    starts = np.flatnonzero(run_starts(panel))
    own = np.searchsorted(starts, low, "right") - 1
    start, end = starts[own, None], np.append(starts[1:], len(panel))[own, None] - 1
    low, high, spacing = low[:, None], high[:, None], np.array(spacings)
    span = (high - low) // spacing * spacing
    # A zone is set out from the low end of its range, and from the high end if that is fixed.
    fixed = (high == end) | np.isin(high, [zone.last for zone in zones])
    first = np.stack([low + 0 * span, high - span])
    new = np.stack([(span > 0) | (spacing == spacing[-1]), fixed & (first[1] > low)])
    clear = np.where(span > 0, np.maximum(spacing // 2, spacing[0]), spacing[0]) - 1
    cleared = (
        np.minimum(low, first - clear).clip(start),
        np.maximum(high, first + span + clear).clip(max=end),
    )
    columns = np.broadcast_arrays(
        first, first + span, np.where(span > 0, spacing, spacing[-1]), *cleared
    )
    return np.stack([column[new] for column in columns])


def _ranges(zones: list[Zone], panel: Ints, wanted: Bools | None) -> Iterator[Ints]:
    """(range, 2): between even stops, and about the ends of each zone and each wanted run."""
    starts = np.flatnonzero(run_starts(panel))
    turns = np.empty(0, int) if wanted is None else np.flatnonzero(run_starts(wanted.astype(int)))
    for start, stop in zip(starts, [*starts[1:], len(panel)], strict=True):
        own = [zone for zone in zones if start <= zone.first < stop]
        count = max(3, round(_STOPS * min(1, 2 * (stop - start) / len(panel))))
        even = np.linspace(start, stop - 1, count).round().astype(int)
        edges = turns[(turns >= start) & (turns < stop)][:12]
        even = np.concatenate([even, edges, edges - 1])
        pairs = [(even, even)]
        for zone, following in zip(own, [*own[1:], *own[-1:]], strict=True):
            near = np.array([0, -1, 1, -zone.spacing, zone.spacing])
            inner = zone.places[:: len(zone.places) // 4 + 1]
            lows = np.concatenate([zone.first + near, inner])
            highs = np.concatenate([zone.last + near, inner, following.last + near[[0, -1]]])
            pairs += [(lows, highs), (even, highs[:1]), (lows[:1], even)]
        for lows, highs in pairs:
            low, high = np.meshgrid(lows.clip(start, stop - 1), highs.clip(start, stop - 1))
            yield np.column_stack([low[low <= high], high[low <= high]])
