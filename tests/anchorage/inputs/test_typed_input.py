"""Files as people save and type them."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import endblock
from anchorage.case import examples
from anchorage.inputs.reader import as_data
from anchorage.inputs.units import COMMON, from_pint
from endblock.section_and_beam.continuous_beam import load_beam
from endblock.section_and_beam.cracked_section import load_section
from tests.blocks import PLAIN


def reader(name):
    return {"beam": load_beam, "section": load_section}.get(
        name.partition("-")[0], endblock.load_case
    )


@pytest.fixture
def read(tmp_path):
    def read(content, load=endblock.load_case):
        path = tmp_path / "un café.yaml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path)

    return read


def respell(pattern, replacement):
    return lambda text: re.sub(pattern, replacement, text)


SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": respell("\n", "\r\n"),
    "quoted numbers": respell(r"(?<=: )(-?[\d.]+)(?=[,}])", r'"\1"'),
    "leading zeros": respell(r"(?<=: )(\d+)(?=[,}])", r"0\1"),
    "exponents": respell(r"(?<=: )(\d+)(?=[,}])", r"\g<1>0e-1"),
    "Unicode minus": respell(r"(?<=[ \[])-(?=\d)", "\u2212"),
    "no-break space before units": respell(r"(?<=\d) (?=(GPa|ft|kip|m)[,}\]])", "\xa0"),
    "no-break indentation": respell(r"(?m)^ +", lambda found: "\xa0" * len(found[0])),
    "units' spellings": lambda text: (
        text.replace("MPa}", "Mpa}").replace("kN,", "KN,").replace("kip,", "kips,")
    ),
    "capitals": respell(
        "roller|rigid",
        lambda found: found[0].title() if found.string[found.start() - 2] == ":" else found[0],
    ),
}


@pytest.mark.parametrize("change", SAVED_AS.values(), ids=SAVED_AS)
def test_every_bundled_file_reads_the_same(read, tmp_path, change):
    for name in ("corbel.inp", "missouri-gauges.csv"):
        (tmp_path / name).write_bytes(examples.example("own-mesh").with_name(name).read_bytes())
    for name in examples.names():
        text = examples.example(name).read_text(encoding="utf-8") + "description: Béton ±\n"
        assert read(change(text), reader(name)) == read(text, reader(name)), name


@pytest.mark.parametrize(
    ("typed", "inches"),
    [
        ("4in", 4),
        ('4"', 4),
        ("6'-6\"", 78),
        ("6′ 6″", 78),
        ("1'-2 1/2\"", 14.5),
        ("13/16 in", 0.8125),
        ("0240", 240),
        ("1e2", 100),
        ("254 MM", 10),
        ("1 yard", 36),
    ],
)
def test_lengths(read, typed, inches):
    text = PLAIN.replace("{depth: 20, thickness: 10}", f"\n  depth: 20\n  thickness: {typed}")
    assert read(text).geometry.thickness == pytest.approx(inches)


@pytest.mark.parametrize(
    "typed", ["31 N/mm2", "31 N/mm²", "31 N/mm^2", "31Mpa", "0.031 GPa", "310 bar", "31000 kN/m2"]
)
def test_stresses(read, typed):
    modulus = read(PLAIN.replace("4.5e6", typed)).material.E
    assert modulus == pytest.approx(31e6 / 6894.757293)


def test_choices_and_forces(read):
    case = read(PLAIN.replace("120", "120000 lbs") + "mesh: {element: q8}\nfar_end: Roller\n")
    assert (case.anchors[0].force, case.mesh.element, case.far_end) == (120, "Q8", "roller")


def test_unit_table_agrees_with_pint():
    names = {"kp": "kgf", "lb": "lbf", "tf": "force_metric_ton"}
    for unit in COMMON.values():
        if unit.name not in (
            "psf",
            "ksf",
            "pcf",
            "plf",
            "klf",
            "Nm",
            "kNm",
            "MNm",
            "Nmm",
        ):  # not pint's
            theirs = from_pint(names.get(unit.name, unit.name))
            assert (theirs.size, theirs.dimension) == (pytest.approx(unit.size), unit.dimension)


ALIASES = "a: &a [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{b}: &{b} [{', '.join(['*' + a] * 9)}]\n" for a, b in zip("abcdefgh", "bcdefghi", strict=True)
)
MESSAGES = {
    "thousands in braces": (
        PLAIN.replace("120", "1,000"),
        "'1,000' could mark thousands or decimals",
    ),
    "decimals in braces": (PLAIN.replace("nu: 0.2", "nu: 0,2"), "'0,2' could mark"),
    "with a unit": (PLAIN.replace("120", "1,200 kN"), "'1,200' could mark"),
    "in a block": (PLAIN.replace("{E: 4.5e6, nu: 0.2}", "\n  E: 4,500"), "'4,500' could mark"),
    "in a list": (PLAIN + "sweep: {anchors.A1.force: [500, 1,000]}", "'1,000' could mark"),
    "spaced thousands": (PLAIN.replace("120", "1 200"), "no space between the digits"),
    "tab": (PLAIN.replace("  - ", "\t- "), "does not allow a tab"),
    "bar in a block": (PLAIN + "design:\n  method: is1343\n  fy: 6e4\n  bar: #5\n", 'quotes: "#5"'),
    "bar in braces": (PLAIN + "design: {method: is1343, fy: 6e4, bar: #5}\n", 'quotes: "#5"'),
    "no space": (PLAIN.replace("nu: 0.2", "nu:0.2"), "space after the colon"),
    "ambiguous ton": (PLAIN.replace("120", "60 t"), "metric, a short or a long ton"),
    "tag": (PLAIN.replace("Block", "!run ls"), "means nothing here"),
    "size": (PLAIN + "#" * 300_000, "limit of 256 KiB"),
    "nesting": ("a: " + "[" * 5000, "limit of 20 levels"),
    "aliases": (ALIASES, "limit of 20,000 values"),
    "anchors": (PLAIN + "  - {force: 1, width: 0.01}\n" * 500, "limit of 500"),
}


@pytest.mark.parametrize(("content", "cause"), MESSAGES.values(), ids=MESSAGES)
def test_one_message_names_the_cause(read, content, cause):
    with pytest.raises(endblock.InputError) as caught:
        read(content)
    assert cause in str(caught.value)
    assert len(caught.value.problems) == 1


def test_all_faults_at_once(read):
    text = (
        PLAIN.replace("thickness", "thikness")
        .replace("0.2", "0.7")
        .replace("width: 4", "width: 4 kN")
    )
    with pytest.raises(endblock.InputError) as caught:
        read(text + "name: again\n")
    assert [problem.line for problem in caught.value.problems] == [3, 4, 6, 7]


def test_aliases_and_merges(read):
    text = PLAIN.replace("- {", "- &plate {") + "  - {<<: *plate, y: 6}\n"
    assert [(a.name, a.width, a.y) for a in read(text).anchors] == [("A1", 4, 0), ("A2", 4, 6)]


@pytest.mark.parametrize(
    ("modulus", "warning"), [("2000", "is above E"), ("1e5", "strain of 3.0%")]
)
def test_slip_of_units_is_a_warning(read, modulus, warning):
    assert warning in " ".join(
        read(PLAIN.replace("4.5e6", modulus) + "mesh: {size: 8}", endblock.run).warnings
    )


JUNK = st.one_of(
    st.none(),
    st.booleans(),
    st.floats(),
    st.integers(),
    st.text(max_size=6),
    st.sampled_from(
        [0, -1, 1e-13, 1e17, "1e-400", "4 in", "1/0", "in", [], {}, [1], [[1, 2]], {"x": 1}]
    ),
)


def paths_in(data, path=()):
    parts = (
        data.items()
        if isinstance(data, dict)
        else enumerate(data)
        if isinstance(data, list)
        else ()
    )
    return [
        found for key, value in parts for found in ((*path, key), *paths_in(value, (*path, key)))
    ]


@settings(max_examples=600)
@given(st.sampled_from(examples.names()), st.data())
def test_no_value_gives_a_traceback(name, data):
    load = reader(name)
    case = holder = as_data(load(examples.example(name)))
    *path, last = data.draw(st.sampled_from(paths_in(case)))
    for key in path:
        holder = holder[key]
    holder[last] = data.draw(JUNK)
    try:
        accepted = load(case)
    except endblock.InputError as error:
        assert str(error)  # noqa: PT017
    else:
        assert load(json.loads(json.dumps(as_data(accepted), allow_nan=False))) == accepted


@settings(max_examples=400)
@given(
    st.integers(0, len(PLAIN)),
    st.integers(0, 9),
    st.text("{}[],:#&*!|>'\"-?%@\t\n 1a<\0\x85", max_size=4),
)
def test_no_text_gives_a_traceback(tmp_path_factory, place, cut, typed):
    path = tmp_path_factory.getbasetemp() / "typed.yaml"
    path.write_text(PLAIN[:place] + typed + PLAIN[place + cut :], encoding="utf-8")
    try:
        assert endblock.load_case(path).geometry.thickness > 0
    except endblock.InputError as error:
        assert str(error).startswith(str(path))  # noqa: PT017


@settings(max_examples=5)
@given(
    st.sampled_from(["mm", "m", "ft"]),
    st.sampled_from(["N", "MN", "kp"]),
    st.sampled_from(["Pa", "GPa", "ksi"]),
)
def test_same_block_in_any_units_gives_the_same_forces(patel, length, force, stress):
    result = endblock.run(
        {
            "units": {"length": length, "force": force, "stress": stress},
            "geometry": {"depth": "20 in", "thickness": "10 in"},
            "material": {"E": "4.5e6 psi"},
            "anchors": [{"force": "120 kip", "width": "4 in"}],
        }
    )
    to_kip, to_psi = (
        COMMON[force.lower()].size / COMMON["kip"].size,
        COMMON[stress.lower()].size / COMMON["psi"].size,
    )
    for found, expected in zip(
        result.bursting + result.spalling, patel.bursting + patel.spalling, strict=True
    ):
        assert (found.force * to_kip, found.peak_stress * to_psi) == pytest.approx(
            (expected.force, expected.peak_stress), rel=1e-6
        )
