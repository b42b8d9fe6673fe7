"""Abaqus decks. Expected values follow from the geometry of a 400 x 100 bar of two cells."""

import random
import re

import numpy as np
import pytest

import endblock
from endblock.mesh_summary import describe_mesh
from endblock.sweeping.grid import Grid
from endblock.sweeping.journal import Journal
from meshing.errors import MeshingError
from meshing.files.reading import read_mesh

NODES = "1, 0, 0\n2, 200, 0\n3, 400, 0\n4, 0, 100\n5, 200, 100\n6, 400, 100\n"
CELLS = "*Element, type=CPS4R, elset=All\n1, 1, 2, 5, 4\n2, 2, 3, 6, 5\n"
BAR = f"*Node\n{NODES}{CELLS}"
LEFT = [[0, 0], [0, 100]]
SECOND = "*Instance, name=J, part=P\n0, 200\n*End Instance\n"


def assembly(cards="", placing=""):
    return (
        f"*Part, name=P\n{BAR}*Nset, nset=Set-1, generate\n1, 6, 1\n*Nset, nset=End\n1, 4\n"
        f"*End Part\n*Assembly, name=A\n*Instance, name=I, part=P\n{placing}*End Instance\n"
        f"{cards}*End Assembly\n"
    )


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "m.inp").write_text(text)
        return read_mesh(tmp_path / "m.inp")

    return read


def places(file, name):
    mesh, group = file.mesh, file.mesh.groups[name]
    return sorted(mesh.nodes[np.union1d(group.nodes, mesh.sides.nodes[group.sides])].tolist())


def pulled(folder, deck, support):
    (folder / "m.inp").write_text(deck)
    return {
        "units": {"length": "mm", "force": "N", "stress": "MPa"},
        "geometry": {"thickness": 10},
        "material": {"E": 30000, "nu": 0.2},
        "mesh": {"file": str(folder / "m.inp")},
        "supports": [{"at": support, "fix": ["x"]}, {"at": [0, 0], "fix": ["y"]}],
        "loads": [{"at": [[400, 0], [400, 100]], "force": [10000, 0]}],
        "probes": [{"x": 180, "y": 40}],
    }


@pytest.mark.parametrize("support", ["Set-1", "End", "i.end"])
def test_the_assemblys_set_hides_the_parts(tmp_path, support):
    deck = assembly("*Nset, nset=Set-1, instance=I\n1, 4\n")
    assert endblock.run(pulled(tmp_path, deck, support)).probes[0].f_x == pytest.approx(10)


@pytest.mark.parametrize(
    ("cards", "cause"),
    [
        (SECOND, "'End' is ambiguous"),
        ("*Nset, nset=End\nGone\n", "'Gone' is used but not defined"),
        ("*Surface, name=End, combine=union\na, b\n", "'combine' is not supported"),
        ("*Nset, nset=End\nI.1\n*Surface, name=End\nI.2, S2\n", "both have this name"),
    ],
)
def test_a_name_that_cannot_be_read_is_refused_where_it_is_used(tmp_path, cards, cause):
    case = pulled(tmp_path, assembly(cards), "End")
    assert "I.End" in read_mesh(tmp_path / "m.inp").group_names
    with pytest.raises(endblock.InputError, match=cause):
        endblock.run(case)


@pytest.mark.parametrize(
    "cards",
    [
        "*Nset, nset=G\nI.1, I.4\n",
        '*Nset, nset=G\n"I".1, A.I.4\n',
        "*Nset, nset=G\nI.End\n",
        "*Nset, nset=G, instance=I\nEnd\n",
        "*Nset, nset=a\nI.1\n*Nset, nset=b\na, I.4\n*Nset, nset=G\nB\n*Nset, nset=b\nI.2\n",
        "*NSET, NS=G, INST=I, GEN\n1, 4, 3\n",
        "*Nset, nset=G, \n instance=I,\n generate\n1, 4, 3\n",
        "*Nset, nset=G, instance=I\n1,, 4, 99\n",
        "*Surface, type=NODE, name=G\nI.End, 1.\n",
        "*Surface, name=G\nI.1, S4\n",
        "*Element, type=B31, elset=b\n1, I.1, I.4, I.2\n*Nset, nset=G, elset=b\n",
        "*Element, type=SPRINGA, elset=G\n1, I.1, I.4\n",
    ],
)
def test_ways_to_name_the_left_end(read, cards):
    assert places(read(assembly(SECOND + cards)), "G") == LEFT


def test_nodes_of_an_element_set(read):
    file = read(f"{BAR}*Elset, elset=One\n1\n*Nset, nset=G, elset=One\n")
    assert places(file, "G") == [*LEFT, [200, 0], [200, 100]]


def test_a_surface_with_no_face_is_the_free_sides(read):
    # The middle cell of a row of three touches the boundary above and below only.
    more = "*Node\n7, 500, 0\n8, 500, 100\n*Element, type=CPS4\n3, 3, 7, 8, 6\n"
    mesh = read(f"{BAR}{more}*Surface, name=G\n2,\n*Surface, name=Ends\n1\n3\n").mesh
    middles = mesh.nodes[mesh.sides.nodes[mesh.groups["G"].sides]].mean(axis=1)
    assert sorted(middles.tolist()) == [[300, 0], [300, 100]]
    assert len(mesh.groups["Ends"].sides) == 6


@pytest.mark.parametrize(
    ("deck", "bounds"),
    [
        (assembly(placing=",50.,\n"), [0, 50, 400, 150]),
        (assembly(placing="1.D1\n0,0,0,,,1,90\n"), [-100, 10, 0, 410]),
        ("*System\n10, 20\n" + BAR, [10, 20, 410, 120]),
        ("*System\n10, 20, 0, 10, 21, 5\n" + BAR, [-90, 20, 10, 420]),
        ("*System\n0, 0, 0, 1, 0, 0\n0, -1, 0\n" + BAR, [0, -100, 400, 0]),
        ("*System\n10, 20\n*System\n" + BAR, [0, 0, 400, 100]),
        (
            "*Node\n1,,\n2,2.d2\n3,4.+2,,0\n4,,1D+2,\n5,200,100\n6,400,100\n" + CELLS,
            [0, 0, 400, 100],
        ),
        ("*Parameter\nE = 3\n" + BAR + "*Elastic\n<E>\n*Node Output\nU\n", [0, 0, 400, 100]),
        (BAR.replace("*Element, type", "* ELEM , TY"), [0, 0, 400, 100]),
    ],
)
def test_nodes_are_put_in_their_places(read, deck, bounds):
    mesh = read(deck).mesh
    assert [*mesh.nodes.min(axis=0), *mesh.nodes.max(axis=0)] == pytest.approx(bounds, abs=1e-9)
    assert mesh.areas.sum() == pytest.approx(40000)


def test_cylindrical_nodes(read):
    deck = "*Node, sys=C\n1,100,0\n2,200,0\n3,200,30\n4,100,30\n*Element, type=CPS4\n1,1,2,3,4\n"
    assert read(deck).mesh.areas.sum() == pytest.approx(0.25 * (200**2 - 100**2))


@pytest.mark.parametrize(
    ("cards", "warning"),
    [
        ("*Element, type=MASS\n9, 4\n", "MASS elements are left out: 1"),
        ("*Element, type=SPRING1\n9, 4\n10, 1\n", "SPRING1 elements are left out: 2"),
        ("*Element, type=CONN2D2, elset=c\n9, , 4\n", "CONN2D2 elements"),
        ("*Element, type=B23\n9, 1, 4\n", "B23 elements"),
        ("*Element, type=T2D2\n9, 1, 3\n*Solid Section\n", "T2D2 elements"),
        ("*Elset, elset=Old\n77\n", "dropped from 'Old'"),
        ("*Rigid Body, ref node=1\n", "*Rigid Body is not applied"),
    ],
)
def test_what_is_left_out_is_named(read, cards, warning):
    file = read(BAR + cards)
    assert file.mesh.areas.sum() == pytest.approx(40000)
    assert warning in file.warnings[0]


KEYWORDS = "Ngen,Nfill,Ncopy,Nmap,Elgen,Elcopy,Imperfection,Tie,Equation,MPC,Model Change"
REFUSED = {f"*{name} is not": f"*{name.upper()}\n1\n" for name in KEYWORDS.split(",")} | {
    "*Imperfection is not supported": "*Imperf, file=a\n",
    "system=S": "*Node, system=S\n9, 1, 2, 3\n",
    "*Parameter": "*Parameter\nw = 1\n*Node\n9, <w>, 0\n",
    "*Contact Pair with adjust": "*Contact Pair, adjust=0.1\n",
    "'offset' of *Element": "*Element, type=CPS4, offset=3\n",
    "type COH2D4": "*Element, type=COH2D4\n",
    "element 7 does not have the 3 nodes": "*Element, type=CPS3\n7,1,2\n8,1,2,3,4\n",
    "node 2 is defined twice": "*Node\n2, 5, 5\n",
    "'x' where a number": "*Node\n9, x, 5\n",
    "'gone.inp' is not found": "*Include, input=gone.inp\n",
    "outside the mesh file's folder": "*Include, input=../other.inp\n",
    "includes itself": "*Include, input=m.inp\n",
}


@pytest.mark.parametrize(("cause", "cards"), REFUSED.items(), ids=REFUSED)
def test_refusals_name_the_cause(read, cause, cards):
    with pytest.raises(MeshingError, match=re.escape(cause)) as caught:
        read(BAR + cards)
    assert "damaged" not in str(caught.value)


@pytest.mark.parametrize("nodes", ["*Node, input=sub\\n.txt\n", "*Node\n*Include, inp=sub/n.txt\n"])
def test_included_files_are_read_and_watched(read, tmp_path, nodes):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/n.txt").write_text(NODES.strip())
    (tmp_path / "cells.inp").write_text(CELLS)
    assert read(nodes + "*Include, input=cells.inp").mesh.areas.sum() == pytest.approx(40000)
    (tmp_path / "sub/n.txt").write_text(NODES.replace("100", "50"))
    assert read_mesh(tmp_path / "m.inp").mesh.areas.sum() == pytest.approx(20000)


def test_a_link_out_of_the_folder_is_refused(tmp_path):
    (tmp_path / "job").mkdir()
    (tmp_path / "bar.inp").write_text(BAR)
    (tmp_path / "job/link.inp").symlink_to(tmp_path / "bar.inp")
    (tmp_path / "job/m.inp").write_text("*Include, input=link.inp\n")
    with pytest.raises(MeshingError, match="outside"):
        read_mesh(tmp_path / "job/m.inp")


def test_mutated_decks_give_a_result_or_an_input_error(tmp_path):
    cards = (
        "*Nset, nset=G\nI.End, J.1\n*Surface, name=S\nI.All\nJ.1, S2\n*Element, "
        "type=MASS, elset=M\n"
        "1, I.2\n*Nset, nset=H, elset=M\n*System\n0,0,0,1,1,0\n0,1,0\n*Node, system=C\n1, 5, 30\n"
    )
    pieces = re.findall(r"[\w.]+|\W", assembly(SECOND + cards, "1,2\n0,0,0,0,0,1,30\n"))
    odd = [*pieces, "", "-1", "1e400", "nan", "9" * 30, '"', "\0", "²", "*Include, input=", "1.5"]
    chance, outcomes = random.Random(0), set()
    for number in range(500):
        deck = pieces.copy()
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(deck))
            deck[start : start + chance.choice([0, 1, 1, 8])] = [chance.choice(odd)]
        path = tmp_path / f"{number}.inp"
        path.write_text("".join(deck), encoding="utf-8")
        try:
            outcomes.add(describe_mesh(path)["area"] > 0)
        except endblock.InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_a_sweep_forgets_its_answers_when_an_included_file_changes(tmp_path):
    grid = Grid(pulled(tmp_path, "*Include, input=bar.inp\n", "All"), [])
    (tmp_path / "bar.inp").write_text(BAR)
    Journal(tmp_path, grid).record({}, {"status": "ok"})
    assert Journal(tmp_path, grid).recall({}) == {"status": "ok"}
    (tmp_path / "bar.inp").write_text(BAR.replace("100", "50"))
    assert Journal(tmp_path, grid).recall({}) is None
