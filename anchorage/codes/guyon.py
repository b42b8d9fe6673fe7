"""Guyon's rules, as Patel gives them: the concrete keeps some of the bursting tension."""

from collections.abc import Iterator

from anchorage.codes.rules import Clause, Code, Least, Seat, Site, Strengths, Worked
from anchorage.inputs.units import STRESS
from anchorage.presentation.numbers import number
from classical import guyon_spalling, guyon_steel_force

_SHARE = Clause("Guyon, by Patel's eq. 29")
_RULE = Clause("Guyon, by Patel")


def steel_share(force: float, peak: float, strengths: Strengths) -> Worked:
    """Patel, eq. 29: of the tension S, steel takes S (1 - (f_t / f_max)^2)."""
    allowed = strengths.ft or strengths.units.convert(180, "psi", STRESS)
    share = guyon_steel_force(force, peak, allowed)
    f_t, f_max = number(allowed), number(peak)
    if not share:
        return Worked(
            0.0, f"f_max = {f_max} is within f_t = {f_t} {strengths.units.stress}: no steel", _SHARE
        )
    working = f"{number(force)} x (1 - ({f_t} / {f_max})^2)"
    return Worked(
        share, f"T = S (1 - (f_t / f_max)^2) = {working} = {strengths.force_text(share)}", _SHARE
    )


def least_spalling(site: Site) -> Iterator[Least]:
    """(0.04 + 0.20 (2e/d)^3) P, for the anchor that gives most."""
    plates, depth = site.plates, site.depth
    if (site.role, site.subject) != ("spalling", "face") or not plates:
        return
    least, force, offset = max(
        (guyon_spalling(abs(p.force), p.y, depth), abs(p.force), abs(p.y)) for p in plates
    )
    values = f"(0.04 + 0.20 x {number(2 * offset / depth)}^3) x {number(force)}"
    yield Least(f"(0.04 + 0.20 (2e/d)^3) P = {values}", _RULE, least)


def bearing_limits(seat: Seat) -> dict[str, Worked]:
    return {"bearing": Worked(0.6 * seat.fc, f"0.6 f'c = 0.6 x {seat.fc:g}", _RULE)}


CODE = Code(
    id="guyon",
    title="Guyon's rules",
    steel_clause=Clause("working stresses"),
    stress_share=0.6,
    steel_share=steel_share,
    minimums=least_spalling,
    bearing_limits=bearing_limits,
)
