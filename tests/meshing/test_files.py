import json

import meshio
import numpy as np
import pytest

import endblock
from meshing.files.reading import read_mesh
from meshing.session import gmsh_model

CASE = """\
units: {length: mm, force: N, stress: MPa}
mesh: {file: %s}
geometry: {thickness: 2, regions: [{group: %s, thickness: 4}]}
material: {E: 1000, nu: 0}
loads: [{at: %s, force: [12, 0]}]
supports: [{at: %s, fix: [x, y]}]
probes: [{x: 0.5, y: 0.4}, {x: 1.5, y: 0.6}]
"""
HEADER = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"


def write_bar(path, order=2, *, joined=True, **options):
    """Two unit squares: triangles, then clockwise quads. Groups: 1 left, 2 right, 7 thick."""
    options = {f"Mesh.{name}": value for name, value in options.items()}
    with gmsh_model({"Mesh.MeshSizeMax": 0.3, "Mesh.ElementOrder": order, **options}) as gmsh:
        occ, model = gmsh.model.occ, gmsh.model
        first, second = occ.addRectangle(0, 0, 0, 1, 1), occ.addRectangle(1, 0, 0, 1, 1)
        if joined:
            occ.fragment([(2, first)], [(2, second)])
        occ.synchronize()
        model.mesh.setRecombine(2, second)
        model.mesh.setReverse(2, second)
        for tag, name, x in ((1, "left", 0), (2, "right", 2)):
            (edge,) = model.getEntitiesInBoundingBox(x - 0.01, -0.01, -1, x + 0.01, 1.01, 1, 1)
            model.addPhysicalGroup(1, [edge[1]], tag, name)
        model.addPhysicalGroup(2, [first, second], 6, "all")
        model.addPhysicalGroup(2, [second], 7, "thick")
        model.mesh.generate(2)
        gmsh.write(str(path))
    return path


def run_bar(path, names=("thick", "right", "left")):
    case = path.with_name("bar.yaml")
    case.write_text(CASE % (path.name, *names))
    return endblock.run(case)


FORMATS = {
    "4.1": ("bar.msh", 2, {}),
    "4.1 binary, all saved": ("bar.msh", 1, {"Binary": 1, "SaveAll": 1}),
    "2.2": ("bar.msh", 2, {"MshFileVersion": 2.2, "SecondOrderIncomplete": 1}),
    "2.2 binary": ("bar.msh", 1, {"MshFileVersion": 2.2, "Binary": 1}),
    "Abaqus": ("bar.inp", 2, {"SecondOrderIncomplete": 1, "SaveGroupsOfNodes": 1}),
    "Abaqus, 9 nodes": ("bar.inp", 2, {}),
    "Abaqus, linear": ("bar.inp", 1, {}),
}


@pytest.mark.parametrize(("name", "order", "options"), FORMATS.values(), ids=FORMATS)
def test_stepped_bar_in_each_format(tmp_path, name, order, options):
    result = run_bar(write_bar(tmp_path / name, order, **options))
    assert result.mesh.element == ("Q8+T6" if order == 2 else "CST+Q4")
    assert [probe.f_x for probe in result.probes] == pytest.approx([6, 3])
    assert result.reactions[0].force == pytest.approx((-12, 0), abs=1e-9)
    assert any("clockwise" in warning for warning in result.warnings)


def test_groups_by_number_and_places_by_coordinates(tmp_path):
    path = write_bar(tmp_path / "bar.msh")
    for names in (("7", "2", "curve 1"), ("THICK", "[[2, 0], [2, 1]]", "[[0, 0], [0, 1]]")):
        assert [probe.f_x for probe in run_bar(path, names).probes] == pytest.approx([6, 3])


def test_vtu_with_numbered_groups(tmp_path):
    meshio.read(write_bar(tmp_path / "bar.msh", MshFileVersion=2.2)).write(tmp_path / "bar.vtu")
    result = run_bar(tmp_path / "bar.vtu", ("7", "2", "1"))
    assert [probe.f_x for probe in result.probes] == pytest.approx([6, 3])


def test_mesh_command_reports_repairs(cli, tmp_path):
    found = json.loads(
        cli("mesh", write_bar(tmp_path / "bar.msh", MshFileVersion=2.2), "--json").stdout
    )
    assert found["area"] == pytest.approx(2)
    assert set(found["groups"]) == {"left", "right", "all", "thick"}
    for repair in ("9-node", "repeated", "clockwise"):
        assert f"{found['cells']['Q8']}" in next(
            line for line in found["repairs"] if repair in line
        )
    assert "Area     2" in cli("mesh", "bar.msh").stdout


PARTS = """\
*Heading
*Part, name=P
*Node
10, 0., 0.
20, 1., 0.
30, 1., 1.
40, 0., 1.
*Element, type=CPS4R
** a comment
5, 10, 20,
30, 40
*Nset, nset=Base, generate
10, 20, 10
*End Part
*Assembly, name=A
*Instance, name=P-1, part=P
*End Instance
*Instance, name=P-2, part=P
5., 0., 0.
5., 0., 0., 5., 0., 1., 90.
*End Instance
*Elset, elset=_Top_S3, internal, instance=P-1
5,
*Surface, type=ELEMENT, name="the top"
_Top_S3, S3
*End Assembly
"""


def test_abaqus_parts_instances_sets_and_surfaces(tmp_path):
    (tmp_path / "parts.inp").write_text(PARTS)
    file = read_mesh(tmp_path / "parts.inp")
    mesh = file.mesh
    assert mesh.centres == pytest.approx(np.array([[0.5, 0.5], [4.5, 0.5]]))
    assert set(file.group_names) == {"P-1.Base", "P-2.Base", "the top"}
    assert mesh.nodes[mesh.sides.nodes[mesh.groups["the top"].sides]].tolist() == [[[1, 1], [0, 1]]]
    assert [len(mesh.groups[name].sides) for name in ("P-1.Base", "P-2.Base")] == [1, 1]


def msh(points, *cells):
    nodes = "".join(f"{n} {' '.join(map(str, [*p, 0][:3]))}\n" for n, p in enumerate(points, 1))
    rows = "".join(f"{n} {kind} 2 1 1 {own}\n" for n, (kind, own) in enumerate(cells, 1))
    nodes = f"$Nodes\n{len(points)}\n{nodes}$EndNodes\n"
    return f"{HEADER}{nodes}$Elements\n{len(cells)}\n{rows}$EndElements\n"


SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
BAD_FILES = {
    "tangled": ("a.msh", msh(SQUARE, (3, "1 2 4 3"))),
    "overlaps its neighbour": ("a.msh", msh(SQUARE, (2, "1 2 3"), (2, "1 2 4"))),
    "3D (it has tetra": ("a.msh", msh([*SQUARE, (0, 0, 1)], (4, "1 2 4 5"))),
    "3D (its nodes": ("a.msh", msh([*SQUARE, (0, 0, 1)], (2, "1 2 5"), (2, "1 2 3"))),
    "tilted": ("a.msh", msh([*SQUARE, (0, 1, 1)], (2, "1 2 5"))),
    "truncated": ("a.msh", msh(SQUARE, (3, "1 2 3 4"))[:-20]),
    "no triangles": ("a.msh", msh(SQUARE, (1, "1 2"))),
    "is used but not defined": ("a.inp", "*Node\n1, 0, 0\n*Element, type=CPS3\n1, 1, 2, 3\n"),
    "incomplete": ("a.inp", "*Node\n1, 0, 0\n2, 1"),
    "damaged": ("a.vtu", "<VTKFile"),
    "not a mesh format": ("a.geo", "Point(1) = {0, 0, 0};"),
}


@pytest.mark.parametrize(("cause", "file"), BAD_FILES.items(), ids=BAD_FILES)
def test_bad_file_exits_2(cli, tmp_path, cause, file):
    (tmp_path / file[0]).write_text(file[1])
    outcome = cli("mesh", file[0])
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert cause in outcome.stderr


def test_binary_file_damaged_in_the_middle_exits_2(cli, tmp_path):
    data = write_bar(tmp_path / "bar.msh", Binary=1).read_bytes()
    start = data.index(b"$Nodes") + 40
    (tmp_path / "bar.msh").write_bytes(data[:start] + data[start + 333 :])
    assert cli("mesh", "bar.msh").exit_code == 2


def test_unknown_group_lists_those_there_are(tmp_path):
    with pytest.raises(endblock.InputError, match=r"line 5: loads\[0\].at: .*'rihgt'.*left, right"):
        run_bar(write_bar(tmp_path / "bar.msh"), ("thick", "rihgt", "left"))


def test_loose_piece(tmp_path):
    with pytest.raises(endblock.InputError, match="is loose"):
        run_bar(write_bar(tmp_path / "bar.msh", joined=False))


def test_a_mesh_file_is_never_run_as_a_script(cli, tmp_path):
    script = f'Printf("ran") > "{tmp_path / "ran.txt"}";\n'
    (tmp_path / "script.msh").write_text(script)
    assert cli("mesh", "script.msh").exit_code == 2
    write_bar(tmp_path / "bar.msh")
    (tmp_path / "bar.msh.opt").write_text(script)
    assert cli("mesh", "bar.msh").exit_code == 0
    assert not (tmp_path / "ran.txt").exists()
