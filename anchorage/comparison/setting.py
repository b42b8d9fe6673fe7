"""A case as the classical methods see it, and the form of their answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from anchorage.case import Anchor, Case
from anchorage.model import Model
from anchorage.model.member import Member
from anchorage.results import Measures, Tension
from classical import Plate, partition, successive_resultants
from classical.guyon import Prism
from classical.loading import merged
from classical.resultants import Curve


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimate:
    """One answer of one method. Stress is in force over length squared."""

    anchors: tuple[str, ...]
    line: Anchor | None = None  # for bursting: the line along which to compare
    counterpart: Tension | None = None  # otherwise: the result with which to compare
    force: float | None = None
    peak_stress: float | None = None
    x_peak: float | None = None
    x_zero: float | None = None
    x_centroid: float | None = None
    y: float | None = None
    prism_depth: float | None = None
    curve: Curve | None = None
    note: str = ""
    objection: str = ""  # why the method does not apply here, if it does not


@dataclass(frozen=True, eq=False)
class Setting:
    """Plates are placed from mid-depth, and listed in the anchors' order."""

    model: Model
    measures: Measures

    @property
    def case(self) -> Case:
        return self.model.case

    @property
    def member(self) -> Member:
        return self.model.member

    @property
    def depth(self) -> float:
        return self.member.depth

    @property
    def thickness(self) -> float:
        return self.model.thickness_at(self.case.anchors[0])

    @property
    def length(self) -> float | None:
        return None if self.member.long else self.member.right - self.member.left

    @property
    def middle(self) -> float:
        return self.member.middle

    @cached_property
    def plates(self) -> list[Plate]:
        return [
            Plate(a.force, a.plate_width, a.y - self.middle, a.angle) for a in self.case.anchors
        ]

    @cached_property
    def normal_plates(self) -> list[Plate]:
        return [Plate(plate.thrust, plate.width, plate.y) for plate in self.plates]

    @cached_property
    def upward(self) -> list[int]:
        """The anchors' indices from bottom to top."""
        return sorted(range(len(self.plates)), key=lambda index: self.plates[index].y)

    @cached_property
    def prisms(self) -> list[Prism]:
        """One for each anchor, then those of the groups where the distribution is not linear."""
        if linear := partition(self.plates, self.depth):
            return linear
        prisms = successive_resultants(self.plates, self.depth)
        return sorted(prisms, key=lambda prism: (len(prism.plates), prism.plates))

    @property
    def own_prisms(self) -> list[Prism]:
        return self.prisms[: len(self.plates)]

    def close_groups(self, spacing: float) -> list[tuple[int, ...]]:
        """Runs of anchors whose centres are at most `spacing` plate widths apart."""
        groups: list[tuple[int, ...]] = []
        for index in self.upward:
            plate, previous = self.plates[index], self.plates[groups[-1][-1]] if groups else None
            if previous and plate.y - previous.y <= spacing * (plate.width + previous.width) / 2:
                groups[-1] += (index,)
            else:
                groups.append((index,))
        return groups

    def load_of(self, indices: Sequence[int]) -> Plate:
        return merged([self.plates[index] for index in indices])

    def names(self, indices: Sequence[int]) -> tuple[str, ...]:
        return tuple(self.case.anchors[index].name for index in indices)

    def along(self, indices: Sequence[int]) -> Estimate:
        """An empty estimate of the bursting along the resultant of these anchors."""
        line = self.case.anchors[indices[0]]
        if len(indices) > 1:
            load = self.load_of(indices)
            where = {"name": str(indices), "y": load.y + self.middle, "angle": load.angle}
            line = line.model_copy(update=where)
        return Estimate(anchors=self.names(indices), line=line)
