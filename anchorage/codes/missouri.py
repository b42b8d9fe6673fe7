"""The recommendations of the Missouri slab tests (Baldwin, Roberts and Carlton, 1961)."""

from collections.abc import Sequence

from anchorage.codes.rules import Code, Seat, Strengths, Worked
from anchorage.presentation.numbers import number
from classical import Plate

_CLEAR_OF_CORNER = 3.0  # plate widths


def steel_share(force: float, peak: float, strengths: Strengths) -> Worked:
    """All of the tension once its peak passes 0.03 f'c, and none before."""
    limit = 0.03 * strengths.fc
    against = f"f_max = {number(peak)} against 0.03 f'c = {number(limit)} {strengths.units.stress}"
    if peak > limit:
        return Worked(force, f"{against}: steel takes the whole tension")
    return Worked(0.0, f"{against}: no steel")


def least_spalling(plates: Sequence[Plate], _depth: float) -> Worked:
    """A tenth of the largest anchor's force."""
    force = max(abs(plate.force) for plate in plates)
    return Worked(0.10 * force, f"0.10 P = 0.10 x {number(force)}")


def bearing_limits(seat: Seat) -> dict[str, Worked]:
    """At working and at ultimate load; both are lower near a corner."""
    fc = seat.fc
    if seat.edge_widths < _CLEAR_OF_CORNER * (1 - 1e-9):
        return {
            "bearing": Worked(fc / 3, f"f'c / 3 near a corner = {fc:g} / 3"),
            "ultimate_bearing": Worked(fc, "f'c near a corner"),
        }
    return {
        "bearing": Worked(0.6 * fc, f"0.6 f'c = 0.6 x {fc:g}"),
        "ultimate_bearing": Worked(2 * fc, f"2 f'c = 2 x {fc:g}"),
    }


CODE = Code(
    id="missouri",
    stress_share=0.6,
    needs_fc=True,
    edge_widths=_CLEAR_OF_CORNER,
    steel_share=steel_share,
    least_spalling=least_spalling,
    bearing_limits=bearing_limits,
)
