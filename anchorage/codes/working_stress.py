"""Working stresses: unfactored loads, and steel at 0.6 of its yield stress."""

import math

from anchorage.codes.aashto_lrfd import least_spalling
from anchorage.codes.rules import Clause, Code, Seat, Worked


def bearing_limits(seat: Seat) -> dict[str, Worked]:
    """The Bureau of Public Roads, 1954: 0.4 f'c (A / A_p)^(1/3), at most f'c."""
    limit = seat.fc * min(0.4 * math.cbrt(seat.area_ratio), 1.0)
    return {
        "bearing": Worked(
            limit,
            f"f'c min(0.4 (A/A_p)^(1/3), 1), {seat.given}",
            Clause("Bureau of Public Roads, 1954"),
        )
    }


CODE = Code(
    id="working-stress",
    title="Working stresses",
    steel_clause=Clause("working stresses"),
    stress_share=0.6,
    minimums=least_spalling,
    bearing_limits=bearing_limits,
)
