"""The schema agrees with the reader, on files parsed as an editor parses them."""

import pytest
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML

import endblock
from anchorage.case import examples
from tests.test_docs import blocks

SCHEMA = endblock.Case.model_json_schema()
FILES = blocks("yaml") | {
    name: examples.example(name).read_text("utf-8") for name in examples.names()
}
CASES = {name: text for name, text in FILES.items() if "prestress:" not in text}
BASE = """
units: {length: mm, force: kN, stress: MPa}
geometry: {depth: 1000, length: 2000, thickness: 300}
material: {E: 32 GPa}
anchors: [{force: 1000, width: 200}]
"""
OPTIONAL = [name for name in SCHEMA["properties"] if name not in [*SCHEMA["required"], "anchors"]]


def parsed(text):
    return YAML(typ="safe").load(text)


def test_schema_is_valid_and_offers_the_choices():
    Draft202012Validator.check_schema(SCHEMA)
    assert {"enum": ["free", "periodic"]} in SCHEMA["properties"]["sides"]["anyOf"]


@pytest.mark.parametrize("text", CASES.values(), ids=CASES)
def test_bundled_and_documented_cases(text):
    Draft202012Validator(SCHEMA).validate(parsed(text))


@pytest.mark.parametrize(
    "text",
    [
        "geometry: {depth: 1 m, thickness: 300, holes: [{center: [900, 0], diameter: 100}]}",
        "geometry: {depth: 1 m, thickness: 300, regions: [{x: [500, end], thickness: 100}]}",
        "mesh: {element: q8, size: null}",
        "far_end: Roller",
        "supports: [{at: [[2000, -500], [2000, 500]], fix: x}, {at: [2000, 0], fix: [Y]}]",
        "stages: [A1]",
        "anchors: [{name: null, force: 1 MN, width: 200, plate: RIGID}]",
        "design: {method: AASHTO_LRFD, fy: 420, fc: 30, bar: 16}",
        "name: 12",
        *(f"{key}:" for key in OPTIONAL),
    ],
)
def test_spellings_that_the_reader_takes(text):
    case = parsed(BASE) | parsed(text)
    endblock.load_case(case)
    Draft202012Validator(SCHEMA).validate(case)


@pytest.mark.parametrize(
    "text", ["mesh: {element: q88}", "sids: free", "material: {E: 1, nu: null}", "geometry:"]
)
def test_faults_that_the_reader_refuses(text):
    case = parsed(BASE) | parsed(text)
    assert not Draft202012Validator(SCHEMA).is_valid(case)
    with pytest.raises(endblock.InputError):
        endblock.load_case(case)
