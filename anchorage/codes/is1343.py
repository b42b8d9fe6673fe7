"""IS 1343:2012, the Indian code for prestressed concrete."""

import math

from anchorage.codes.rules import Code, Seat, Worked


def bearing_limits(seat: Seat) -> dict[str, Worked]:
    """0.48 f_ci sqrt(A / A_p), at most 0.8 f_ci."""
    limit = seat.fc * min(0.48 * math.sqrt(seat.area_ratio), 0.8)
    return {"bearing": Worked(limit, f"f'c min(0.48 sqrt(A/A_p), 0.8), {seat.given}")}


CODE = Code(id="is1343", stress_share=0.87, bearing_limits=bearing_limits)
