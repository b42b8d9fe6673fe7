"""The sizes that make bars buildable: spacings, legs, hooks and anchorage lengths."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from anchorage.case.bars import Bar
from anchorage.design.basis import Basis, is_slab
from anchorage.inputs.units import LENGTH, STRESS
from fem.arrays import Floats, Ints

# The grid that bars lie on, the parts that it is searched in, and the spacings in grid steps.
_GRIDS = {
    "in": ((1, "in"), 8, (2, 3, 4, 5, 6, 8, 10, 12)),
    "ft": ((3, "in"), 24, (1, 2, 3, 4)),
}
_METRIC_GRID = ((25, "mm"), 10, (2, 3, 4, 5, 6, 8, 10, 12))
_MOST_PLACES = 4000


@dataclass(frozen=True, eq=False)
class Detailing:
    """For bars of one size along one axis."""

    basis: Basis
    bar: Bar
    axis: int

    def millimetres(self, size: float) -> float:
        return self.basis.units.convert(size, "mm", LENGTH)

    @property
    def _grid(self) -> tuple[tuple[int, str], int, tuple[int, ...]]:
        return _GRIDS.get(self.basis.units.length, _METRIC_GRID)

    @cached_property
    def step(self) -> float:
        """Of the grid. It is coarser only in a member over 100 m in size."""
        member, step = self.basis.model.member, self.basis.units.convert(*self._grid[0], LENGTH)
        size = member.search_end - member.left if self.axis else member.depth
        return step * math.ceil(size / step / _MOST_PLACES)

    @property
    def parts(self) -> int:
        return self._grid[1]

    @cached_property
    def spacings(self) -> tuple[int, ...]:
        """In steps. The closest leaves a clear gap of 30 mm, and of one diameter."""
        least = self.bar.diameter + max(self.bar.diameter, self.millimetres(30))
        return tuple(each for each in self._grid[2] if each * self.step >= least)

    @cached_property
    def bursting_spacing(self) -> int:
        """In steps: the widest that the method allows its bursting bars."""
        limit = self.basis.design.widest_spacing(self.bar, self.basis.units)
        steps = int(limit.value / self.step + 1e-9) if limit else self.spacings[-1]
        return min(max(steps, self.spacings[0]), self.spacings[-1])

    @property
    def closed(self) -> bool:
        """Whether these are stirrups."""
        return self.axis == 1 and not is_slab(self.basis.model)

    @property
    def inset(self) -> float:
        """From the surface to a bar's axis."""
        return self.basis.cover + self.bar.diameter / 2

    @property
    def side_inset(self) -> float:
        """How much further in than that a bar along x lies, to pass inside the stirrups."""
        return 0.0 if self.axis or is_slab(self.basis.model) else self.basis.bar.diameter

    def most_legs(self, thickness: Floats) -> Ints:
        """Those that fit side by side, with room for the concrete. Two are always allowed."""
        gap = max(self.bar.diameter, self.millimetres(50 if self.closed else 35))
        room = thickness - 2 * (self.inset + self.side_inset)
        return np.asarray(np.clip(room / (self.bar.diameter + gap) + 1, 2, 200).astype(int))

    def leg_counts(self, most: Ints) -> Ints:
        """The counts worth trying, up to the `most` of any place: even ones along y."""
        usual = (2, 4, 6, 8, 12, 16, 24) if self.axis else (2, 3, 4, 6, 8, 12, 16, 24)
        fullest = np.array([most.min(), most.max()])
        fullest -= fullest % 2 * self.axis
        return np.unique(np.minimum([*usual, *fullest], fullest[1]))

    @cached_property
    def anchorage_length(self) -> float:
        """EN 1992-1-1, 8.4: (d / 4) f_s / f_bd, with f_bd = 0.315 f_ck^(2/3) in MPa for good bond.

        It is at least 40 diameters, and f_ck is 25 MPa where the case gives none.
        """
        units, design = self.basis.units, self.basis.design
        megapascal = units.convert(1, "MPa", STRESS)
        bond = 0.315 * min((design.fc or 25 * megapascal) / megapascal, 60) ** (2 / 3)
        stress = self.basis.strength / units.stress_factor / megapascal
        return float(self.bar.diameter * max(40, stress / (4 * bond)))
