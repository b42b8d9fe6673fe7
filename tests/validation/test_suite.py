import json
import math
import os
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pytest

import fem.assembly
import fem.loads
import fem.material
from fem.elements import Q8
from validation import suite
from validation.common import published
from validation.elements import elements, patch_test
from validation.outcome import Check, Outcome, compare, verify


@pytest.fixture
def validate(cli, tmp_path, monkeypatch):
    """Run the command on these topics: its exit status, and the checks that it wrote."""

    def run(**topics):
        monkeypatch.setattr(suite, "TOPICS", topics)
        status = cli("validate", "--out", "report", "--jobs", 1).exit_code
        return status, json.loads((tmp_path / "report" / "validation.json").read_text())["checks"]

    return run


def test_elements_pass_and_every_file_is_written(validate, tmp_path):
    status, checks = validate(Elements=elements)
    assert status == 0
    junit = ElementTree.parse(tmp_path / "report" / "junit.xml")
    assert len(junit.findall(".//testcase")) == len(checks)
    assert len(junit.findall(".//skipped")) == sum(c["kind"] == "comparison" for c in checks)
    assert "data:image/png" in (tmp_path / "report" / "validation.html").read_text()
    assert "Cook's membrane, Q8" in (tmp_path / "report" / "validation.md").read_text()


def test_plane_strain_material_is_caught(validate, monkeypatch):
    plane_stress = fem.material.elastic_constants
    for module in (fem.assembly, fem.material):
        monkeypatch.setattr(
            module, "elastic_constants", lambda e, nu: plane_stress(e / (1 - nu**2), nu / (1 - nu))
        )
    status, checks = validate(Elements=elements)
    assert status == 1
    assert "Patch test, Q8: work" in [c["name"] for c in checks if c["verdict"] == "fail"]


def test_edge_loads_shared_equally_are_caught(validate, monkeypatch):
    def in_thirds(strip, line_load):
        nodes = strip.mesh.sides.nodes[strip.sides]
        forces = np.zeros_like(strip.mesh.nodes)
        np.add.at(
            forces,
            nodes,
            (strip.weights[..., None] * line_load).sum(1, keepdims=True) / nodes.shape[1],
        )
        return forces

    monkeypatch.setattr(fem.loads.Strip, "nodal_forces", in_thirds)
    status, checks = validate(Patch=lambda: Outcome([], list(patch_test([Q8]))))
    assert status == 1
    assert checks[0]["verdict"] == "fail"


def test_topic_that_raises_fails_and_the_rest_go_on(validate):
    status, checks = validate(
        Broken=lambda: 1 / 0, Fine=lambda: Outcome([], [verify("a", 1, 1, "", 0)])
    )
    assert (status, [check["verdict"] for check in checks]) == (1, ["fail", "pass"])


def test_topic_whose_worker_dies_fails_and_the_rest_go_on(monkeypatch):
    fine = partial(Outcome, [], [verify("a", 1, 1, "", 0)])
    monkeypatch.setattr(suite, "TOPICS", {"A": fine, "Dies": partial(os._exit, 9), "B": fine})
    verdicts = {title: outcome.checks[0].verdict for title, outcome in suite.run_suite(2)}
    assert verdicts == {"A": "pass", "Dies": "fail", "B": "pass"}


def test_only_agreement_passes():
    off = {"name": "", "value": 2, "reference": 1, "source": "", "tolerance": 0.1}
    assert Check(kind="experiment", **off).verdict == "fail"
    assert Check(kind="experiment", explanation="why", **off).verdict == "known disagreement"
    assert Check(kind="verification", explanation="why", **off).verdict == "fail"
    assert compare("", 1, 1, "").verdict == "reported"
    assert verify("", math.nan, 1, "", 1).verdict == "fail"


def test_failure_loads_average_as_the_report_says():
    rows = published("missouri_failures")
    printed = {
        "centre": 15_100,
        "near-corner": 15_900,
        "corner": 6_680,
        "two-loads": 7_040,
    }  # lb/in
    means = {
        k: np.mean([float(r["pounds"]) for r in rows if r["loading"] == k]) / 4 for k in printed
    }
    assert len(rows) == 27
    assert means == pytest.approx(printed, rel=0.003)
