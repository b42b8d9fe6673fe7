"""The cohesive crack, against closed forms, another solver and the Missouri slabs."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from anchorage.cracking.influence import Influence
from anchorage.cracking.law import Bridging
from anchorage.cracking.path import Path
from anchorage.presentation.charts import Chart, Panel, Series
from anchorage.results import Crack
from fem.arrays import Floats
from fem.assembly import assemble
from fem.constraints import Constraints
from fem.elements import ELEMENTS
from fem.loads import Strip
from fem.mesh import Body
from fem.solver import Solver
from meshing.generate import generate
from meshing.shape import Shape, Sizing, spots_along, spots_at
from validation.common import published, run
from validation.outcome import Check, Outcome, compare, verify

_PEER = "scikit-fem, Q9"
_WIDE = 200  # the plate, over the notch
_TEXT = (
    (
        "Dugdale's crack of half-length a, with a constant stress f_t on its faces beyond that, "
        "reaches c = a sec(pi f / 2 f_t). An edge crack of depth a in a brittle plate runs "
        "at f = sqrt(E G_F / pi a) / 1.1215; here the characteristic length is a/1000. Both "
        "are held to 1%, which is about the spacing of the nodes in the first and the "
        "length of the cohesive zone in the second."
    ),
    (
        "The block and the slabs are set against scikit-fem with Q9 elements, converged to "
        "0.3%. Loads are held to 1% and widths to 3%."
    ),
    (
        "The slabs take 310 psi and 0.727 lb/in, and nothing is fitted. They stood on plywood. "
        "Taken as a soft support, it gives a first crack and a peak that span nearly all "
        "six failures; taken as rollers, it gives no peak at all. So the support decides "
        "the answer, and the tests do not say which it was."
    ),
    (
        "The slope between the two largest notches is held to 3%: each peak is good to 1%, "
        "and the smaller is still 2% short of the law. The smallest notch takes 1% of the "
        "strength by its area and eccentricity alone, and is held to 2%. "
        "Size enters only as its ratio to the characteristic length. A notched plate goes from "
        "the strength limit to the square-root law. A plain block does not: it has no crack "
        "until the stress reaches f_t, so as it grows its peak falls to its first "
        "crack and stays there."
    ),
)


def cracks() -> Outcome:
    sizes, strengths = _notched()
    slopes = np.diff(np.log(strengths)) / np.diff(np.log(sizes))
    brittle = 1 / np.sqrt(np.pi * sizes) / 1.1215
    checks = [
        _dugdale(),
        verify(
            "Edge crack: the brittle limit",
            1.1215 * brittle[-1] / strengths[-1],
            1.1215,
            "Wigglesworth",
            0.01,
        ),
        verify(
            "Size effect: a small notch leaves f_t", strengths[0], 1, "The strength limit", 0.02
        ),
        verify(
            "Size effect: the slope for a large notch",
            slopes[-1],
            -0.5,
            "The square-root law",
            0.03,
        ),
        *_block(),
        *_slabs(),
    ]
    series = [
        Series("cohesive crack", sizes, strengths, "o-"),
        Series("square-root law", sizes[2:], brittle[2:], "--"),
        Series("strength limit", sizes[:4], np.ones(4), ":"),
    ]
    panel = Panel(
        "Notch over characteristic length", "Peak stress over f_t", series, logarithmic=True
    )
    return Outcome(_TEXT, checks, [Chart("The size effect of a notched plate.", [panel])])


def _plate(left: float, line: Floats, spots: Floats) -> Influence:
    """With unit modulus and thickness, under a unit stress across the line."""
    outline = np.array(
        [[left, -_WIDE], [_WIDE, -_WIDE], [_WIDE, _WIDE], [left, _WIDE]], dtype=float
    )
    mesh = generate(
        Shape(outline, lines=line[None]), Sizing(_WIDE / 2, 0.35, spots), ELEMENTS["Q8"]
    )
    body, none = Body.uniform(mesh, 1, 1, 0.2), np.empty(0, int)
    solver = Solver(body, assemble(body), Constraints(none), np.ones(len(mesh.nodes)))
    stretched = mesh.nodes * [-0.2, 1]
    return Influence.of(
        body, solver, stretched, Strip.along(mesh, line[0], line[1], inner=True), line, none
    )


def _beyond(influence: Influence, notch: Floats) -> Floats:
    """Each node's area that is past the notch's tip, where `notch` is its distance past it."""
    return np.asarray(influence.areas * (0.5 + notch / influence.lengths).clip(0, 1))


def _dugdale() -> Check:
    line = np.array([[-2.0, 0], [2, 0]])
    influence = _plate(-_WIDE, line, spots_along(line[0], line[1], 0.025))
    x = np.abs(influence.stations - 2)
    path = Path(influence, Bridging(_beyond(influence, x - 1), 0))
    path.follow(0.55, np.inf)
    state = path.at_factor(0.55)
    assert state is not None
    tip = (x[state.opening > 0].max() + x[state.opening == 0].min()) / 2
    return verify("Dugdale's length", tip, 1 / math.cos(0.55 * math.pi / 2), "Dugdale (1960)", 0.01)


def _notched() -> tuple[Floats, Floats]:
    """Notch depths over the characteristic length, and the peak stresses over f_t."""
    line = np.array([[0.0, 0], [_WIDE, 0]])
    ahead = np.geomspace(0.001, 4, 240)
    spots = spots_at(
        np.column_stack([0.999 + ahead, 0 * ahead]),
        np.maximum(ahead / np.where(ahead < 0.1, 30, 10), 0.0001),
    )
    influence, sizes = _plate(0, line, spots), np.array([0.001, 0.01, 0.1, 1, 10, 100, 1000])
    peaks = []
    for size in sizes:  # with E and f_t both 1, the characteristic length is G_F
        path = Path(influence, Bridging(_beyond(influence, influence.stations - 1), size))
        # It is stopped before it runs into elements too large for its cohesive zone.
        path.follow(2, 4 / math.sqrt(size), influence.stations > 1 + min(6 / size, _WIDE / 2))
        peaks.append((path.peak() or max(path.states, key=lambda state: state.factor)).factor)
    return sizes, np.array(peaks)


def _crack(case: dict[str, Any]) -> Crack:
    crack = run(case).results.cracking
    assert crack is not None
    return crack


def _block() -> Iterator[Check]:
    def block(force: float, scale: float = 1, **keys: Any) -> Crack:
        return _crack(
            {
                "units": {"length": "mm", "force": "kN", "stress": "MPa"},
                "geometry": {"depth": 1000 * scale, "length": 4000 * scale, "thickness": 300},
                "material": {"E": 32000, "nu": 0.2},
                "anchors": [{"force": force * scale, "width": 200 * scale}],
                "mesh": {"size": 600 * scale},
                "cracking": {"ft": 3, "fracture_energy": "0.14 N/mm", "along": "A1"},
            }
            | keys
        )

    plain = block(1000)
    yield verify(
        "Plain block: first crack (kN)", 1000 * (plain.first_factor or 0), 2575, _PEER, 0.01
    )
    yield verify("Plain block: peak (kN)", 1000 * (plain.peak_factor or 0), 2668, _PEER, 0.01)
    steel = [
        {"bar": 12, "legs": 2, "from": [150, -460], "to": [150, 460], "count": 10, "step": [100, 0]}
    ]
    for force, width in ((3200, 0.0676), (4000, 0.176)):
        found = block(force, steel=steel, design={"method": "working-stress", "fy": 500}).width
        yield verify(f"With stirrups: width at {force} kN (mm)", found or 0, width, _PEER, 0.03)
    for scale in (0.1, 10):
        scaled = block(1000, scale)
        yield compare(
            f"Plain block {scale:g} times the size: peak factor",
            scaled.peak_factor or math.nan,
            scaled.first_factor or 1,
            "Its first crack",
        )


def _slabs() -> Iterator[Check]:
    soft, rollers = (
        _crack(
            {
                "units": {"length": "in", "force": "kip", "stress": "psi"},
                "geometry": {"depth": 48, "thickness": 4, "length": 36},
                "material": {"E": 4.5e6, "nu": 0.2},
                "far_end": far_end,
                "anchors": [{"force": 65, "width": 2, "y": y} for y in (-18, 18)],
                "mesh": {"size": 24},
                "cracking": {
                    "ft": 310,
                    "fracture_energy": "0.727 lb/in",
                    "along": [[0, 0], [36, 0]],
                },
            }
        )
        for far_end in ("beam", "roller")
    )
    first, peak = 65 * (soft.first_factor or 0), 65 * (soft.peak_factor or 0)
    yield verify("Slab on a soft support: first crack (kip)", first, 21.8, _PEER, 0.01)
    yield verify("Slab on a soft support: peak (kip)", peak, 34.0, _PEER, 0.01)
    failed = [
        float(row["pounds"]) / 1000
        for row in published("missouri_failures")
        if row["loading"] == "two-loads"
    ]
    yield compare("That first crack, against the weakest slab", first, min(failed), "Table 1")
    yield compare("That peak, against the strongest slab", peak, max(failed), "Table 1")
    carried = 65 * (rollers.peak_factor or rollers.last_factor or 0)
    yield Check(
        kind="verification",
        name="Slab on rollers: load with no peak (kip)",
        value=carried,
        reference=65,
        source=_PEER,
        tolerance=0,
        bound="at least",
    )
    yield compare("That load, against the strongest slab", carried, max(failed), "Table 1")
