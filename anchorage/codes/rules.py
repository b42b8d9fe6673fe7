"""What a design method must say. All values are plain numbers in the case's units."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from anchorage.inputs.fields import Units
from anchorage.presentation.numbers import number
from classical import Plate


class Worked(NamedTuple):
    """A value, with its working as the report shows it."""

    value: float
    working: str


class Strengths(NamedTuple):
    units: Units
    fy: float
    fc: float  # 0 if not given
    ft: float | None

    def force_text(self, force: float) -> str:
        return f"{number(force)} {self.units.force}"


class Seat(NamedTuple):
    """The concrete under a plate."""

    fc: float
    area_ratio: float  # A / A_p, where A is the largest similar and concentric area of concrete
    edge_widths: float  # from the plate's centre to a free edge, in plate widths

    @property
    def given(self) -> str:
        return f"with f'c = {self.fc:g} and A/A_p = {number(self.area_ratio)}"


@dataclass(frozen=True, kw_only=True)
class Code:
    id: str
    title: str = ""  # as a report names it
    stress_share: float  # the steel's design stress over its yield stress
    bearing_limits: Callable[[Seat], dict[str, Worked]]  # by the name of the check
    load_factor: float = 1.0
    weight_factors: tuple[float, float] = (1.0, 1.0)  # the least and the most, on self-weight
    uses_phi: bool = False
    needs_fc: bool = False
    edge_widths: float = 1.5  # the least from a plate's centre to an edge (Theyo)
    # From the plates and the depth.
    least_spalling: Callable[[Sequence[Plate], float], Worked] | None = None
    # The steel's part of a bursting force with this peak stress, if the concrete keeps some.
    steel_share: Callable[[float, float, Strengths], Worked] | None = None
