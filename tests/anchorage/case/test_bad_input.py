import pytest

from tests.blocks import PLAIN

ANCHOR = "{force: 120, width: 4}"
FAULTS = {
    "unknown key": ("depth: 20", "depht: 20", 3, "Did you mean 'depth'?"),
    "repeated key": ("anchors:", "name: Again\nanchors:", 5, "repeated (first on line 1)"),
    "wrong dimension": ("width: 4", "width: 4 kN", 6, "is a force, not a length"),
    "mass for a force": ("force: 120", "force: 120 kg", 6, "not a force"),
    "unknown unit": ("width: 4", "width: 4 smoots", 6, "unknown"),
    "wrong unit": ("stress: psi", "stress: kN", 2, "not a stress"),
    "no units": ("units:", "#", 1, "units: is missing"),
    "off the face": ("width: 4", "width: 4, y: 9", 6, "off the face"),
    "overlap": (ANCHOR, f"{ANCHOR}\n  - {{force: 1, width: 2, y: 2.5}}", 7, "at least 3 apart"),
    "same name": (ANCHOR, f"{ANCHOR}\n  - {{name: A1, force: 1, width: 2, y: 6}}", 7, "also that"),
    "not a number": ("force: 120", "force: .nan", 6, "not a finite number"),
    "infinite": ("force: 120", "force: 1e999", 6, "not a finite number"),
    "negative": ("thickness: 10", "thickness: -10", 3, "must be positive"),
    "poisson": ("nu: 0.2", "nu: 0.5", 4, "below 0.5"),
    "angle": ("width: 4", "width: 4, angle: 90", 6, "between -90 and 90"),
    "two sizes": ("width: 4", "width: 4, diameter: 4", 6, "both given"),
    "probe outside": ("anchors:", "probes: [{x: 1, y: 11}]\nanchors:", 5, "outside the body"),
    "gauge outside": (
        "anchors:",
        "probes: [{x: 0, y: 0, gauge: {length: 1}}]\nanchors:",
        5,
        "gauge",
    ),
    "unrestrained": ("anchors:", "far_end: free\nanchors:", 5, "unrestrained"),
    "rollers": ("width: 4}", "width: 4, angle: 5}\nfar_end: roller", 7, "unrestrained"),
    "pushed row": ("width: 4}", "width: 4, angle: 5}\nsides: periodic", 7, "no net force"),
    "too fine": ("anchors:", "mesh: {size: 0.001}\nanchors:", 5, "limit of 5,000,000"),
    "no load": ("force: 120", "force: 0", 5, "nothing loads"),
    "syntax": ("thickness: 10}", "thickness: 10", 4, "not valid YAML"),
}


@pytest.mark.parametrize(("old", "new", "line", "cause"), FAULTS.values(), ids=FAULTS)
def test_fault_exits_2_with_its_line_and_cause(cli, tmp_path, old, new, line, cause):
    (tmp_path / "bad.yaml").write_text(PLAIN.replace(old, new))
    outcome = cli("run", "bad.yaml")
    assert outcome.exit_code == 2
    assert f"bad.yaml, line {line}:" in outcome.stderr
    assert cause in outcome.stderr
    assert outcome.stdout == ""
    assert not (tmp_path / "results").exists()


def test_missing_file(cli):
    outcome = cli("run", "absent.yaml")
    assert (outcome.exit_code, "absent.yaml: cannot be read" in outcome.stderr) == (2, True)
