"""The recommendations of the Missouri slab tests (Baldwin, Roberts and Carlton, 1961)."""

from collections.abc import Iterator

from anchorage.codes.rules import Clause, Code, Least, Seat, Site, Strengths, Worked
from anchorage.presentation.numbers import number

_CLEAR_OF_CORNER = 3.0  # plate widths
_RULE = Clause("Missouri slab tests, 1961")


def steel_share(force: float, peak: float, strengths: Strengths) -> Worked:
    """All of the tension once its peak passes 0.03 f'c, and none before."""
    limit = 0.03 * strengths.fc
    against = f"f_max = {number(peak)} against 0.03 f'c = {number(limit)} {strengths.units.stress}"
    if peak > limit:
        return Worked(force, f"{against}: steel takes the whole tension", _RULE)
    return Worked(0.0, f"{against}: no steel", _RULE)


def least_spalling(site: Site) -> Iterator[Least]:
    """A tenth of the largest anchor's force."""
    if (site.role, site.subject) == ("spalling", "face") and site.plates:
        yield site.share(0.10, _RULE)


def bearing_limits(seat: Seat) -> dict[str, Worked]:
    """At working and at ultimate load; both are lower near a corner."""
    fc = seat.fc
    if seat.edge_widths < _CLEAR_OF_CORNER * (1 - 1e-9):
        return {
            "bearing": Worked(fc / 3, f"f'c / 3 near a corner = {fc:g} / 3", _RULE),
            "ultimate_bearing": Worked(fc, "f'c near a corner", _RULE),
        }
    return {
        "bearing": Worked(0.6 * fc, f"0.6 f'c = 0.6 x {fc:g}", _RULE),
        "ultimate_bearing": Worked(2 * fc, f"2 f'c = 2 x {fc:g}", _RULE),
    }


CODE = Code(
    id="missouri",
    title="The Missouri slab tests",
    steel_clause=Clause("working stresses"),
    stress_share=0.6,
    needs_fc=True,
    edge_rule=(_CLEAR_OF_CORNER, _RULE),
    steel_share=steel_share,
    minimums=least_spalling,
    bearing_limits=bearing_limits,
)
