"""Strut-and-tie models: a published one as a user's truss, and found ones against Mörsch."""

from collections.abc import Iterator
from typing import Any

import classical
from validation.common import run, unit_block
from validation.outcome import Check, Outcome, verify

_SP208 = "ACI SP-208, example 1a"
_TEXT = (
    (
        "The deep beam of ACI SP-208 has two loads of 214 kip, 56 in from the supports and 48 "
        "in apart. Its lever arm is 39 in, with a vertical tie in the middle of each shear "
        "span. The truss is a mechanism that balances under these loads. The tolerance is 0.1%."
    ),
    (
        "For a central plate, the truss that is found has its tie where the field's tension is, "
        "and Mörsch put his at half the depth. So the two are held only to 15%."
    ),
)


def trusses() -> Outcome:
    return Outcome(_TEXT, [*_deep_beam(), *_against_morsch()])


def _deep_beam() -> Iterator[Check]:
    places = {"A": (0, 0), "B": (28, 0), "C": (28, 39), "D": (56, 39)}
    places |= {name.lower(): (160 - x, y) for name, (x, y) in places.items()}
    ends: dict[str, dict[str, Any]] = {
        "A": {"fix": ["x", "y"]},
        "a": {"fix": ["y"]},
        "D": {"load": [0, -214]},
        "d": {"load": [0, -214]},
    }
    half = ["AB", "AC", "BC", "BD", "CD"]
    truss = run(
        {
            "units": {"length": "in", "force": "kip", "stress": "psi"},
            "geometry": {"outline": [[-8, -4], [168, -4], [168, 44], [-8, 44]], "thickness": 14},
            "material": {"E": 3.6e6},
            "loads": [{"at": [[x - 8, 44], [x + 8, 44]], "force": [0, -214]} for x in (56, 104)],
            "supports": [{"at": [0, -4], "fix": ["x", "y"]}, {"at": [160, -4], "fix": ["y"]}],
            "mesh": {"size": 20},
            "truss": {
                "nodes": [
                    {"name": name, "x": x, "y": y, **ends.get(name, {})}
                    for name, (x, y) in places.items()
                ],
                "members": [list(pair) for pair in (*half, *map(str.lower, half), "Bb", "Dd")],
            },
        }
    ).results.truss
    assert truss is not None
    forces = {"".join(each.ends): each.force for each in truss.members}
    for name, pair, printed in (
        ("bottom chord at the support", "AB", 153.66),
        ("bottom chord at mid-span", "Bb", 307.32),
        ("top chord in the shear span", "cd", -153.66),
        ("top chord at mid-span", "Dd", -307.32),
        ("vertical", "BC", 214),
        ("outer strut", "ac", -263.45),
        ("inner strut", "BD", -263.45),
    ):
        yield verify(f"Deep beam: {name}", forces[pair], printed, _SP208, 0.001)


def _against_morsch() -> Iterator[Check]:
    for width in (0.1, 0.35, 0.6):
        truss = run(unit_block([(1, width)], truss="auto", mesh={"size": 0.4})).results.truss
        assert truss is not None
        tie = max(each.force for each in truss.members)
        yield verify(
            f"Found tie, a/d = {width}", tie, classical.morsch(1, width, 1), "Mörsch", 0.15
        )
