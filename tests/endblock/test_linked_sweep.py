import csv
import json

import pytest

import endblock
from anchorage.case.sweep_paths import without_sweep
from endblock.sweeping.axes import Axis
from endblock.sweeping.grid import Grid
from tests.members import metric

PAIR = "anchors.A1.y, anchors.A2.y"


def pair(sweep, **keys):
    return metric(
        geometry={"depth": 1000, "thickness": 300, **keys.pop("geometry", {})},
        anchors=[{"force": 800, "width": 150, "y": y} for y in (-100, 100)],
        mesh={"size": 500},
        sweep=sweep,
        **keys,
    )


def test_values_that_move_together(cli, tmp_path):
    case = pair({PAIR: [[-100, 100], ["-0.3 m", "30 cm"]]}, truss="auto", cracking={"fc": 40})
    (tmp_path / "pair.yaml").write_text(json.dumps(case))
    assert cli("sweep", "pair.yaml", "--out", "out", "--jobs", 1, "--format", "svg").exit_code == 0
    rows = list(csv.DictReader((tmp_path / "out/sweep.csv").read_text("utf-8-sig").splitlines()))
    assert [(float(row["anchors.A1.y"]), float(row["anchors.A2.y"])) for row in rows] == [
        (-100, 100),
        (-300, 300),
    ]
    alone = endblock.run(case)
    found = [
        float(rows[0][key])
        for key in (
            "governing.f_y.force",
            "steel.mass_kg",
            "truss.largest_tie",
            "cracking.first_factor",
        )
    ]
    mass, tie = (
        sum(each.mass for each in alone.schedule),
        max(each.force for each in alone.truss.members),
    )
    assert found == pytest.approx(
        [alone.governing["f_y"].force, mass, tie, alone.cracking.first_factor]
    )
    assert "Position y of A2 (mm)" in (tmp_path / "out/sweep-bursting.svg").read_text("utf-8")
    assert "Position y of A2 / d" in (tmp_path / "out/sweep-normalised.svg").read_text("utf-8")
    assert not list((tmp_path / "out").glob("*.png"))


def test_steps_and_one_value_for_all():
    sweep = {
        PAIR: {"from": [-100, 100], "to": [-300, 300], "steps": 3},
        "anchors.A1.force,anchors.A2.force": [500, 900],
    }
    case = endblock.load_case(endblock.load_case(pair(sweep)))
    points = [tuple(each.values()) for each in Grid.of(case).points()]
    assert points == [(-y, y, force, force) for y in (100, 200, 300) for force in (500, 900)]


@pytest.mark.parametrize(
    ("sweep", "words"),
    [
        ({PAIR: [[1, 2, 3]]}, "3 values for 2 paths"),
        ({"anchors.A1.y": [[1, 2]]}, "2 values for 1 path"),
        ({"anchors.A1.y, anchors.A3.y": [1]}, "no 'A3'"),
        ({"anchors.A1.y, anchors.0.y": [1]}, "the same key"),
        ({PAIR: [[1, "2 kN"]]}, "wrong dimension"),
    ],
)
def test_faults(sweep, words):
    with pytest.raises(endblock.InputError, match=words):
        endblock.load_case(pair(sweep))


@pytest.mark.parametrize(
    ("path", "label"),
    [
        ("anchors.A1.width", "Plate width of A1 (mm)"),
        ("anchors.A1.angle", "Angle of A1 (degrees)"),
        ("material.E", "Modulus E (MPa)"),
        ("material.creep", "Creep coefficient"),
        ("geometry.holes.0.centre.1", "Centre y of hole 1 (mm)"),
    ],
)
def test_axes_have_names_and_units(path, label):
    case = endblock.load_case(
        pair({path: [2]}, geometry={"holes": [{"centre": [900, 0], "diameter": 90}]})
    )
    assert Axis.of(case, without_sweep(case), Grid.of(case).entries[0]).label == label
