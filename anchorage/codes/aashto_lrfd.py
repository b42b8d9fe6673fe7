"""AASHTO LRFD Bridge Design Specifications, 8th edition."""

import math
from collections.abc import Sequence

from anchorage.codes.rules import Code, Seat, Worked
from anchorage.presentation.numbers import number
from classical import Plate, aashto_spalling

_PHI_COMPRESSION = 0.8  # in an anchorage zone


def least_spalling(plates: Sequence[Plate], _depth: float) -> Worked:
    """5.9.5.6.5b: 2% of the whole tendon force."""
    total = sum(abs(plate.force) for plate in plates)
    return Worked(aashto_spalling(total), f"0.02 P = 0.02 x {number(total)}")


def bearing_limits(seat: Seat) -> dict[str, Worked]:
    """5.8.4.4.2: phi 0.7 f'c sqrt(A / A_p), at most phi 2.25 f'c."""
    limit = _PHI_COMPRESSION * (seat.fc * min(0.7 * math.sqrt(seat.area_ratio), 2.25))
    rule = f"{_PHI_COMPRESSION} f'c min(0.7 sqrt(A/A_p), 2.25), {seat.given}"
    return {"bearing": Worked(limit, rule)}


CODE = Code(
    id="aashto-lrfd",
    stress_share=1.0,
    load_factor=1.2,
    weight_factors=(0.9, 1.25),  # Table 3.4.1-2
    uses_phi=True,
    least_spalling=least_spalling,
    bearing_limits=bearing_limits,
)
