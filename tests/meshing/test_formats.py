"""The same few shapes, written in each of the ways that programs and people write them."""

import random
from contextlib import suppress

import meshio
import numpy as np
import pytest

from anchorage.inputs.errors import InputError
from endblock.mesh_summary import describe_mesh
from meshing.errors import MeshingError
from meshing.files.raw import RawMesh
from meshing.files.reading import read_mesh
from meshing.files.repair import repaired
from meshing.session import gmsh_model

# A 400 x 100 rectangle: corners, middles of the sides, centre.
NODES = [
    (0, 0),
    (400, 0),
    (400, 100),
    (0, 100),
    (200, 0),
    (400, 50),
    (200, 100),
    (0, 50),
    (200, 50),
]


def read(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    return read_mesh(tmp_path / name)


def area(file):
    return file.mesh.areas.sum()


def edge_length(file, group):
    lines = file.mesh.side_lines(file.mesh.groups[group].sides)
    return np.linalg.norm(lines[:, -1] - lines[:, 0], axis=1).sum()


def from_gmsh(path, order, group=7, **options):
    options = {f"Mesh.{name}": value for name, value in options.items()}
    options |= {"Mesh.ElementOrder": order, "Mesh.SaveElementTagType": 2}
    with gmsh_model(options) as gmsh:
        gmsh.model.occ.addRectangle(0, 0, 0, 400, 100)
        gmsh.model.occ.synchronize()
        gmsh.model.addPhysicalGroup(1, [2, -3], group)
        gmsh.model.addPhysicalGroup(2, [-1], 8)
        gmsh.model.mesh.generate(2)
        gmsh.write(str(path))
    return path


GMSH = [
    ("m.vtk", 1, {}),
    ("m.vtk", 1, {"group": 1}),
    ("m.vtk", 2, {"Binary": 1, "RecombineAll": 1, "SaveAll": 1}),
    ("m.mesh", 1, {"RecombineAll": 1}),
    ("m.msh", 2, {}),
    ("m.msh", 2, {"MshFileVersion": 2.2, "SaveParametric": 1}),
    ("m.msh", 2, {"MshFileVersion": 2.2, "SaveParametric": 1, "Binary": 1}),
    ("m.bdf", 2, {"BdfFieldFormat": 0, "RecombineAll": 1, "SecondOrderIncomplete": 1}),
    ("m.bdf", 2, {"BdfFieldFormat": 1, "RecombineAll": 1}),
    ("m.bdf", 2, {"BdfFieldFormat": 2}),
]


@pytest.mark.parametrize(("name", "order", "options"), GMSH, ids=str)
def test_gmsh_files_keep_reversed_curves_and_surfaces(tmp_path, name, order, options):
    file = read_mesh(from_gmsh(tmp_path / name, order, **options))
    group = str(options.get("group", 7))
    assert (area(file), edge_length(file, group)) == pytest.approx((40000, 500))
    assert len(file.mesh.groups["8"].elements) == file.mesh.element_count
    assert (set(file.group_names), file.warnings) == ({group, "8"}, ())


def test_medit_of_order_2_is_refused_by_name(tmp_path):
    with pytest.raises(MeshingError, match="Medit cells above order 1"):
        read_mesh(from_gmsh(tmp_path / "m.mesh", 2, RecombineAll=1))


def test_untested_format_warns(tmp_path):
    points = np.pad(np.array(NODES[:3], float), ((0, 0), (0, 1)))
    meshio.write_points_cells(tmp_path / "m.off", points, [("triangle", [[0, 1, 2]])])
    assert "the .off format is untested" in read_mesh(tmp_path / "m.off").warnings[0]


def words(values):
    return " ".join(map(str, np.ravel(values)))


def vtu(code, cell, shifts=(0,)):
    def array(name, values, kind="Int32"):
        return f'<DataArray type="{kind}" Name="{name}">{words(values)}</DataArray>'

    pieces = "".join(
        '<Piece NumberOfPoints="9" NumberOfCells="1"><Points>'
        + array("p", [(x, y + shift, 0) for x, y in NODES], "Float32")
        + f"</Points><Cells>{array('connectivity', cell)}{array('offsets', len(cell))}"
        + f"{array('types', code)}</Cells><CellData>{array('part', shift)}</CellData></Piece>"
        for shift in shifts
    )
    grid = f"<UnstructuredGrid>{pieces}</UnstructuredGrid>"
    return f'<VTKFile type="UnstructuredGrid">{grid}</VTKFile>'


def vtk(code, cell):
    return (
        "# vtk DataFile Version 2.0\ntitle\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 9 float\n"
        f"{words([(*p, 0) for p in NODES])}\nCELLS 1 {len(cell) + 1}\n{len(cell)} {words(cell)}\n"
        f"CELL_TYPES 1\n{code}\n"
    )


@pytest.mark.parametrize("write", [vtu, vtk])
@pytest.mark.parametrize(
    ("code", "cell", "expected"),
    [
        *((code, [0, 1, 2], 20000) for code in (7, 69, 76)),
        *((code, [0, 1, 2, 3], 40000) for code in (7, 70, 77)),
        (69, [0, 1, 2, 4, 5, 8], 20000),
        (70, list(range(9)), 40000),
        (8, [0, 1, 3, 2], 40000),
        (6, [3, 0, 6, 4, 2, 1, 1], 40000),
    ],
)
def test_other_vtk_names_for_the_same_cells(tmp_path, write, code, cell, expected):
    file = read(tmp_path, f"m.{write.__name__}", write(code, cell))
    assert area(file) == pytest.approx(expected)
    assert not any("clockwise" in repair for repair in file.repairs)


@pytest.mark.parametrize(
    ("code", "count", "cause"), [(7, 5, "polygon cells of 5"), (76, 6, "Bezier"), (11, 8, "3D")]
)
def test_other_vtk_cells_are_refused_by_name(tmp_path, code, count, cause):
    with pytest.raises(MeshingError, match=cause):
        read(tmp_path, "m.vtu", vtu(code, range(count)))


def test_vtu_pieces_are_joined(tmp_path):
    file = read(tmp_path, "m.vtu", vtu(23, range(8), (0, 100, 200)))
    assert (area(file), len(file.mesh.nodes), file.warnings) == (pytest.approx(120000), 18, ())
    assert file.mesh.centres[file.mesh.groups["100"].elements[0]] == pytest.approx([200, 150])


@pytest.mark.parametrize("kind", ["vtk42", "vtk51", "vtu"])
def test_binary_vtk(tmp_path, kind):
    mesh = meshio.read(from_gmsh(tmp_path / "m.msh", 2, MshFileVersion=2.2))
    mesh.write(tmp_path / f"m.{kind[:3]}", kind)
    file = read_mesh(tmp_path / f"m.{kind[:3]}")
    assert (area(file), edge_length(file, "7")) == pytest.approx((40000, 500))


def small(*fields):
    return "".join(f"{each!s:8}" for each in fields) + "\n"


GRIDS = "".join(f"GRID,{n},,{x}.,{y}.\n" for n, (x, y) in enumerate(NODES, 1))
QUAD = "CQUAD4,1,1,1,2,3,4\n"
Q8 = ("CQUAD8", 1, 1, 1, 2, 3, 4, 5, 6)
DECKS = {
    "unmarked": GRIDS + small(*Q8) + "$ a comment\n" + small("", 7, 8, 0.1, 0.1),
    "marked, apart": small(*Q8, "+A") + GRIDS + small("+A", 7, 8),
    "free": GRIDS + "cquad8,1,1,1,2,3,4,5,6,\n,7,8\n",
    "one long line": GRIDS + "CQUAD8,1,1,1,2,3,4,5,6,7,8\n",
    "no middles": GRIDS + "CQUAD8\t1\t\t1\t2\t3\t4\n",
    "optional fields": GRIDS + small("CQUADR", 1, 1, 1, 2, 3, 4, 30.0, 0.5) + "CONM2,9,1,,5.\n",
    "case control": "SOL 101\nCEND\nSET 1 = 1,2\nBEGIN BULK\n"
    + GRIDS
    + "CTRIAR,1,1,1,2,3,0.\nCTRIA3,2,1,1,3,4\n",
    "short exponents": GRIDS.replace("400.", "4.+2").replace("100.", "1.D2") + QUAD,
    "large": GRIDS + f"CQUAD4* {1:16}{1:16}{1:16}{2:16}*A\n*A      {3:16}{4:16}\n",
}


@pytest.mark.parametrize("deck", DECKS.values(), ids=DECKS)
def test_nastran_as_people_write_it(tmp_path, deck):
    file = read(tmp_path, "m.dat", deck + "ENDDATA\n")
    assert area(file) == pytest.approx(40000)
    assert file.mesh.order == (2 if "8,1,1" in deck or small(*Q8)[:-1] in deck else 1)


# System 1 is at (10, 20), turned a quarter. System 2, on it, has corners at 0 and 90 degrees.
SYSTEMS = (
    "CORD2R,1,,10.,20.,0.,10.,20.,1.\n,10.,21.,0.\nGRDSET,,2\nCTRIA3,1,1,1,2,3\nGRID,1,0,10.,20.\n"
)
LOCAL = [
    "CORD2C,2,1,0.,0.,0.,0.,0.,1.\n,1.\nGRID,2,,100.,0.\nGRID,3,,50.,90.\n",
    "CORD2S,2,1,0.,0.,0.,0.,0.,1.\n,1.\nGRID,2,,100.,90.,0.\nGRID,3,,50.,90.,90.\n",
    "CORD1R,2,1,4,2\nGRID,4,1,0.,0.,1.\nGRID,2,1,100.\nGRID,3,,0.,50.\n",
]


@pytest.mark.parametrize("local", LOCAL)
def test_nastran_coordinate_systems(tmp_path, local):
    nodes = read(tmp_path, "m.bdf", SYSTEMS + local).mesh.nodes
    assert nodes == pytest.approx(np.array([[10, 20], [10, 120], [-40, 20]]))


def test_nastran_include_is_read_again_when_it_changes(tmp_path):
    (tmp_path / "Grids.inc").write_text(GRIDS)
    assert area(read(tmp_path, "m.nas", f"INCLUDE 'Grids\n  .inc'\n{QUAD}")) == pytest.approx(40000)
    (tmp_path / "Grids.inc").write_text(GRIDS.replace("400", "1000"))
    assert area(read_mesh(tmp_path / "m.nas")) == pytest.approx(100000)


@pytest.mark.parametrize(
    ("card", "cause"),
    [
        ("INCLUDE '../a.bdf'", "outside the mesh's folder"),
        ("INCLUDE 'a.bdf'", "not found"),
        ("INCLUDE 'm.fem'", "includes itself"),
        ("CTETRA,2,1,1,2,3,4", "3D"),
        ("CSHEAR,2,1,1,2,3,4", "CSHEAR"),
        ("BEGIN SUPER=1", "BEGIN"),
        ("=,*1,=,*10.", "'='"),
        ("GRID 10 0 1. 2. 0.", "columns"),
        ("GRID,10,4", "system 4 is used but not defined"),
        ("GRID,1,,5.", "defined twice"),
        ("CQUAD8,2,1,1,2,3,4,5", "lacks some of its nodes"),
    ],
)
def test_nastran_refusals_name_the_cause(tmp_path, card, cause):
    with pytest.raises(MeshingError, match=cause):
        read(tmp_path, "m.fem", f"{GRIDS}{QUAD}{card}\n")


@pytest.mark.parametrize("name", ["m.bdf", "m.vtu", "m.vtk", "m.msh"])
def test_mutated_files_give_a_result_or_an_input_error(tmp_path, name):
    path, chance = tmp_path / name, random.Random(1)
    if name == "m.msh":
        seeds = [from_gmsh(path, 1, MshFileVersion=2.2, SaveParametric=1).read_text()]
    else:
        seeds = {
            "m.bdf": [*DECKS.values(), *(SYSTEMS + local for local in LOCAL)],
            "m.vtu": [vtu(23, range(8), (0, 100)), vtu(6, [3, 0, 2, 1])],
            "m.vtk": [vtk(70, range(9)), vtk(8, [0, 1, 3, 2])],
        }[name]
    junk = ["", " ", "\n", "nan", "1e400", "1e300", "9" * 20, "INCLUDE ", *"0123-+*,.$'\0é"]
    results = 0
    for _ in range(300):
        text = chance.choice(seeds)
        for _ in range(chance.randint(1, 2)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(junk) + text[at + chance.choice([0, 1, 1, 9]) :]
        path.write_text(text, encoding="utf-8")
        with suppress(InputError):
            assert describe_mesh(path)["area"] > 0
            results += 1
    assert 0 < results < 300


@pytest.mark.parametrize(("axes", "named"), [([0, 2], "x-z"), ([1, 2], "y-z")])
def test_any_coordinate_plane_flat_to_its_digits(axes, named):
    points = np.tile([[7.33], [7.34], [7.33], [7.33]], 3)
    points[:, axes] = NODES[:4]
    file = repaired(RawMesh(points, [np.array([[0, 1, 2, 3]])]))
    assert file.mesh.nodes == pytest.approx(np.array(NODES[:4]))
    assert f"the {named} plane" in file.repairs[0]


@pytest.mark.parametrize("turn", range(4))
@pytest.mark.parametrize("kind", ["quad", "quad8"])
def test_collapsed_quadrilateral_keeps_its_groups(kind, turn):
    cell = np.roll([[0, 1, 2, 2], [4, 5, 2, 8]], turn, axis=1).reshape(1, 8)
    cell = cell[:, :4] if kind == "quad" else cell
    raw = RawMesh(np.array(NODES, float), [cell])
    raw.add_to_group("cell", kind, cell)
    raw.add_to_group("edge", "line", np.array([[1, 2]]))
    raw.groups["set"].node_sets.append(np.array([1, 2, 5]))
    file = repaired(raw)
    assert file.mesh.blocks[0].element.name == ("CST" if kind == "quad" else "T6")
    assert (area(file), edge_length(file, "edge"), edge_length(file, "set")) == pytest.approx(
        (20000, 100, 100)
    )
    assert file.mesh.groups["cell"].elements.tolist() == [0]


def hanging(written, gap=0.0):
    """Two triangles meet a third of the way along the sloping side of another."""
    points = [(0, 0), (200, 0), (230, 100), (210 + gap, 100 / 3), (400, 50)]
    cells = np.array([[0, 1, 2], [1, 4, 3], [3, 4, 2]])
    return repaired(RawMesh(np.vectorize(written)(np.array(points, float)), [cells]))


@pytest.mark.parametrize(
    ("written", "error"),
    [
        (lambda v: round(v, 1), 0.034),
        (lambda v: round(v, 3), 3.4e-4),
        (lambda v: round(v / 1000, 4), 3.4e-5),
        (lambda v: float(f"{v:f}"[:8]), 3.4e-6),
        (lambda v: float(np.float32(v)), 1.3e-6),
    ],
)
def test_hanging_node_written_to_few_digits(written, error):
    file = hanging(written)
    assert any("crack" in warning for warning in file.warnings)
    # The last digit may be that of the largest coordinate, which is ten times coarser.
    assert error <= file.rounding <= 100 * error


def test_a_real_gap_is_not_a_crack():
    file = hanging(float, gap=0.5)
    assert not any("crack" in warning for warning in file.warnings)
    assert file.rounding < 1e-9
