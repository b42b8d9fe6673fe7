"""The member checks: the notes' two-span beam, and Klatsmányi and Tassi's conclusion."""

from collections.abc import Iterator

from scipy.optimize import brentq

from classical import continuous_beam, cracked_section, uncracked_section
from classical.section import Layer, area_moments
from validation.common import run
from validation.outcome import Check, Outcome, compare, verify

# Of unit depth and web width, with the paper's ranges of n mu.
_SECTIONS = {
    "rectangle": ([Layer(1, 1)], (0.05, 0.1, 0.2)),
    "T": ([Layer(10, 0.1), Layer(1, 0.9)], (0.1, 0.2, 0.3)),
    "I": ([Layer(10, 0.1), Layer(1, 0.8), Layer(10, 0.1)], (0.1, 0.2, 0.3)),
}


def _two_spans() -> Iterator[Check]:
    """The secondary moment is the end reaction times the span."""
    span, soffit = 10_000, -150
    case = {
        "units": {"length": "mm", "force": "kN", "stress": "MPa"},
        "geometry": {"depth": 300, "thickness": 100, "length": 2 * span},
        "material": {"E": 30_000, "nu": 0.2},
        "anchors": [{"force": 360, "width": 100, "y": -50}],
        "loads": [{"at": [[2 * span, -100], [2 * span, 0]], "force": [-360, 0]}],
        "supports": [
            {"at": [n * span, soffit], "fix": ["x", "y"] if n == 1 else ["y"]} for n in range(3)
        ],
        "mesh": {"size": 100},
    }
    moment = run(case).results.reactions[0].force[1] * span / 1000
    yield verify(
        "Two spans, secondary moment by plane stress (kN m)", moment, 27, "lecture notes", 0.01
    )
    by_hand = continuous_beam(10, [10, 10], 360, [(0, -0.05), (20, -0.05)]).secondary
    yield verify("The same by three moments", float(by_hand), 27, "lecture notes", 1e-9)


def top_stresses(layers: list[Layer], steel: float, prestress_share: float) -> tuple[float, float]:
    """Uncracked and cracked, over the design stress, at the moment that an uncracked analysis
    allows when the mean prestress is this share of the design stress."""
    given = layers, steel, 1, 1, prestress_share * area_moments(layers)[0]
    moment = brentq(lambda m: uncracked_section(*given, m).top_stress + 1, 0, 100)
    return 1.0, -cracked_section(*given, moment).top_stress


def _share_at_ten_percent(layers: list[Layer], steel: float) -> float:
    return float(brentq(lambda share: top_stresses(layers, steel, share)[1] - 1 / 0.9, 0.02, 0.99))


def beams() -> Outcome:
    checks, at_half, limits = list(_two_spans()), {}, {}
    for name, (layers, steels) in _SECTIONS.items():
        for steel in steels:
            label = f"Uncracked top stress at half the design stress, {name}, n mu = {steel}"
            checks.append(compare(label, *top_stresses(layers, steel, 0.5), "the cracked section"))
        at_half[name] = max(abs(check.error) for check in checks[-len(steels) :])
        limits[name] = _share_at_ten_percent(layers, steels[0])
    text = (
        "The notes' two-span beam is run as an ordinary plane-stress case on three supports. "
        "Beam theory leaves out shear and the ends' local strain, so the tolerance is 1%.",
        "Klatsmányi and Tassi conclude that ignoring cracks changes the concrete's stress by "
        "under 10% once the mean prestress reaches half the design stress. We load each of their "
        "sections until an uncracked analysis gives the design stress at the top; the result "
        "then depends on ratios alone. At one half, the largest error is "
        + ", ".join(f"{error:.1%} for the {name}" for name, error in at_half.items())
        + ". With their least steel, the error reaches 10% when the mean prestress falls to "
        + ", ".join(f"{share:.2f} ({name})" for name, share in limits.items())
        + " of the design stress.",
    )
    return Outcome(text, checks)
