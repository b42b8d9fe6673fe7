"""Linear creep, beside what the Missouri report says of its 50-day tests."""

from anchorage.case import examples
from anchorage.inputs.reader import as_data
from anchorage.read_case import load_case
from anchorage.results import ProbeReading
from validation.common import first_mesh, run
from validation.outcome import Outcome, compare, verify

_SOURCE = "Long-Time Strain Changes"
_TEXT = (
    (
        "Six slabs about four months old held opposed loads of 20 kip for 50 days, at 82% "
        "humidity. The report gives no creep coefficient, and its graphs are missing from "
        "the scan. So the coefficient here is that of ACI 209R for this age and humidity, "
        "and nothing is fitted."
    ),
    (
        "Its text gives one range: 3 in from a load on the 45 degree planes, the tangential "
        "strain rose to between 60 and 100 millionths in the first week or two. Linear "
        "creep reaches only the low end."
    ),
    (
        "With one material, the effective modulus multiplies every strain by one number and "
        "leaves the stresses as they were; that is verified to round-off. So it cannot "
        "explain three things that were seen: elongations that turned to shortening within "
        "days, tangential strains that grew while the radial ones beside them stayed low, "
        "and the even shortening of slab 8. Shrinkage, fine cracking, creep under high "
        "stress and the drift of the gauges are all outside it."
    ),
)


def _coefficient(days: float) -> float:
    """ACI 209R-92, eq. 2-8, with its factors for loading at 120 days and for the humidity."""
    ultimate = 2.35 * 1.25 * 120**-0.118 * (1.27 - 0.0067 * 82)
    return float(ultimate * days**0.6 / (10 + days**0.6))


def _tangential(coefficient: float) -> ProbeReading:
    case = as_data(load_case(examples.example("missouri-opposed")))
    case["material"]["creep"] = coefficient
    return run(case | {"mesh": first_mesh("Q8", 36)}).results.probes[1]


def creep() -> Outcome:
    at_once, later = _tangential(0), _tangential(_coefficient(14))
    first, second = (1e6 * (each.strain or 0) for each in (at_once, later))
    checks = [
        verify(
            "Strain after 14 days, over that at once",
            second / first,
            1 + _coefficient(14),
            "1 + phi",
            1e-6,
        ),
        verify("Stress after 14 days (psi)", later.f_2, at_once.f_2, "That at once", 1e-6),
        compare("Tangential strain at once", first, 60, f"{_SOURCE}: the least after two weeks"),
        compare("Tangential strain after 14 days", second, 60, f"{_SOURCE}: the least"),
        compare(
            "Tangential strain after 50 days",
            first * (1 + _coefficient(50)),
            100,
            f"{_SOURCE}: the most",
        ),
    ]
    return Outcome(_TEXT, checks)
