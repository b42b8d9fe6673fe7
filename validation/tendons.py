"""Curved tendons, strands, tapers, weight, rows and turned members, all as ordinary cases."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from anchorage.measures.sections import section_lines
from fem.profiles import Profiles
from validation.common import FORCE_TOLERANCE, STRESS_TOLERANCE, run
from validation.outcome import Check, Outcome, verify

_NGSOLVE = "NGSolve, order 6"
_TEXT = (
    "The strands and the taper are set against NGSolve at order 6, whose figures are given to "
    "about 0.1%; the tolerance is 0.3%.",
    "On a full section the concrete must carry the tendon's force along its tangent, with the "
    "weight and the loads before it. Here the stress is integrated, since a cut in the results "
    "takes these forces from statics and could not fail. The tolerance is 0.1% of the force.",
    "A turned block and a row are the same problems as their plain twins, on other meshes, so "
    "they are held to the accuracy that is claimed for a default mesh.",
)


def _case(**keys: Any) -> dict[str, Any]:
    units = {"length": "mm", "force": "kN", "stress": "MPa"}
    return {"units": units, "material": {"E": 32000, "nu": 0.2}} | keys


def tendons() -> Outcome:
    return Outcome(_TEXT, [*_against_ngsolve(), *_statics(), *_twins()])


def _against_ngsolve() -> Iterator[Check]:
    strands = [{"force": 1500, "y": -450, "transfer_length": 750, "height": 150}]
    (face,) = run(
        _case(geometry={"depth": 1200, "thickness": 200}, strands=strands)
    ).results.spalling
    yield verify("Strands: tension at the face", face.force, 145.6, _NGSOLVE, 0.003)
    yield verify("Strands: its peak", face.peak_stress, 5.83, _NGSOLVE, 0.003)
    regions = [{"x": [0, 600], "thickness": 600}, {"x": [600, 1500], "thickness": [600, 200]}]
    geometry = {"depth": 1200, "thickness": 200, "regions": regions}
    (line,) = run(
        _case(geometry=geometry, anchors=[{"force": 2000, "width": 220}])
    ).results.bursting
    yield verify("Taper: bursting", line.force, 430.8, _NGSOLVE, 0.003)
    yield verify("Taper: its peak", line.peak_stress, 1.004, _NGSOLVE, 0.003)


def _statics() -> Iterator[Check]:
    force, radius, weight = 2000, 6000, 25e-9 * 1000 * 400
    curve = {"radius": radius, "from": 500, "to": 1500}
    loading = run(
        _case(
            geometry={"depth": 1000, "thickness": 400, "length": 2500},
            material={"E": 32000, "unit_weight": "25 kN/m3"},
            anchors=[{"force": force, "width": 240, "y": 100, "angle": -10, "curve": curve}],
            loads=[{"at": [[100, -500], [300, -500]], "force": [0, 150]}],
            mesh={"size": 200},
        )
    ).loading
    first = math.radians(-10)
    for x in (1000.0, 2000.0):
        bent = min(x, 1500)
        angle = math.asin(math.sin(first) + (bent - 500) / radius)
        y = 100 + 500 * math.tan(first) + radius * (math.cos(first) - math.cos(angle))
        y += (x - bent) * math.tan(angle)
        ends = section_lines(loading.member, 0, np.array([x])).transpose(1, 0, 2)
        normal, shear = (
            Profiles.across(loading.field, *ends, shear=each).spans for each in (False, True)
        )
        found = (
            normal.force.sum(),
            shear.force.sum(),
            (normal.moment - 500 * normal.force).sum() / 1000,
        )
        expected = (
            -force * math.cos(angle),
            -force * math.sin(angle) - 150 + weight * x,
            (-force * math.cos(angle) * y - 150 * (x - 200) + weight * x**2 / 2) / 1000,
        )
        for name, value, reference in zip(
            ("normal", "shear", "moment / depth"), found, expected, strict=True
        ):
            yield verify(
                f"Curved tendon, x = {x:g}: {name}", value, reference, "statics", 0.001, force
            )


def _twins() -> Iterator[Check]:
    cosine, sine = math.cos(math.radians(20)), math.sin(math.radians(20))
    turn = np.array([[cosine, sine], [-sine, cosine]])
    outline = np.array([[0, -500], [3000, -500], [3000, 500], [0, 500]])

    def block(rotation: Any, angle: float) -> Any:
        x, y = np.array([0, -150]) @ rotation
        anchors = [{"force": 1000, "width": 200, "x": x, "y": y, "angle": angle}]
        return run(
            _case(geometry={"thickness": 300, "outline": outline @ rotation}, anchors=anchors)
        ).results

    upright, turned = block(np.eye(2), 0), block(turn, 20)
    source, force, stress = "the upright block", FORCE_TOLERANCE["Q8"], STRESS_TOLERANCE["Q8"]
    one, other = turned.bursting[0], upright.bursting[0]
    yield verify("Turned by 20 degrees: bursting", one.force, other.force, source, force)
    yield verify(
        "Turned by 20 degrees: its peak", one.peak_stress, other.peak_stress, source, stress
    )
    one, other = turned.spalling[1], upright.spalling[1]
    yield verify("Turned by 20 degrees: spalling", one.force, other.force, source, 0.01)

    plain = _case(geometry={"depth": 1000, "thickness": 300}, mesh={"size": 300})
    plate = {"force": 500, "width": 120}
    row, typed = (
        run(plain | {"anchors": anchors}).results.governing["f_y"].force
        for anchors in (
            [plate | {"y": 50, "count": 3, "spacing": 200}],
            [plate | {"y": y} for y in (-150, 50, 250)],
        )
    )
    yield verify("A row: the worst section", row, typed, "its anchors typed out", force)
