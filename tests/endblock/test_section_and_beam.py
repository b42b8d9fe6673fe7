import json

import pytest

import endblock


def test_section_example(cli, tmp_path):
    found = json.loads(cli("section", endblock.example("section-rectangle"), "--json").stdout)
    assert not list(tmp_path.iterdir())
    assert found["cracked"]["neutral_axis"] == pytest.approx(53.95, abs=0.01)
    assert found["cracked"]["top_stress"] == pytest.approx(-5.4243 * 70, rel=1e-4)
    assert found["uncracked"]["top_stress"] == pytest.approx(-4.7429 * 70, rel=1e-4)
    assert found["cracked"]["steel_stress"] == pytest.approx(
        8 * 5.4243 * 70 * 0.4605 / 0.5395, rel=1e-3
    )
    assert "-12.6%" in cli("section", endblock.example("section-rectangle")).stdout
    assert (tmp_path / "results" / "section-rectangle" / "section.png").exists()


def test_beam_example(cli, tmp_path):
    assert (
        "not concordant" in cli("beam", endblock.example("beam-two-spans"), "--out", "out").stdout
    )
    found = json.loads((tmp_path / "out" / "beam.json").read_text())
    keys = ("x", "secondary_moment", "moment", "top_stress", "bottom_stress", "pressure_line")
    middle = [found["supports"][1][key] for key in keys]
    assert middle == pytest.approx([10_000, 27_000, -18_750, 0.5, -24.5, -52.08], rel=1e-4)
    (mid_span,) = (station for station in found["stations"] if station["x"] == 5000)
    assert mid_span["pressure_line"] == pytest.approx(26, abs=0.1)


def test_notes_last_beam():
    found = endblock.beam(
        {
            "units": {"length": "m", "force": "kN", "stress": "MPa"},
            "spans": [8, 8],
            "section": {"depth": "300 mm", "web": "120 mm"},
            "prestress": 500,
            "tendon": [{"x": 0, "e": 0}, {"x": 8, "e": 0.05}, {"x": 16, "e": 0}],
            "unit_weight": 24,
            "loads": [{"force": 20, "x": 4}, {"force": 20, "x": 12}],
        }
    )["supports"][1]
    assert (found["top_stress"], found["bottom_stress"]) == pytest.approx((6.6, -34.4), abs=0.05)


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("section-rectangle", "16.8e6", "-1e6", "cannot carry"),
        ("section-rectangle", "area: 25", "area: 25, depth: 120", "below the section"),
        ("section-rectangle", "area: 25", "area: 25 cm", "not an area"),
        (
            "section-rectangle",
            "web: 20",
            "web: 20, top_flange: {width: 50, thickness: 100}",
            "whole depth",
        ),
        ("beam-two-spans", "x: 20 m", "x: 20", "whole beam"),
        ("beam-two-spans", "20 m, e: -50", "20 m, e: -50, e_mid: -200", "leaves the section"),
        ("beam-two-spans", "24 kN/m^3", "24", "no material weighs"),
        ("beam-two-spans", "uniform: 1.5 kN/m", "force: 1, x: 21 m", "off the beam"),
        ("beam-two-spans", "[10 m, 10 m]", "[10 m, 0]", "must be positive"),
    ],
)
def test_impossible_input(cli, tmp_path, name, old, new, cause):
    (tmp_path / "bad.yaml").write_text(
        endblock.example(name).read_text("utf-8").replace(old, new), "utf-8"
    )
    outcome = cli(name.partition("-")[0], "bad.yaml")
    assert outcome.exit_code == 2
    assert cause in outcome.stderr
    assert "bad.yaml, line" in outcome.stderr
