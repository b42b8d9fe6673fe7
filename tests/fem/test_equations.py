"""The two-level solve against the direct one, and the choice between them."""

import sys

import numpy as np
import pytest

import endblock
from fem import equations, factor
from fem.assembly import assemble, symmetric
from fem.constraints import Constraints, Link
from fem.elements import CST, Q4, Q8, T6
from fem.mesh import Body, Mesh
from fem.ordering import dissection_order
from fem.solver import Solver
from fem.subspace import Subspace
from fem.two_level import TwoLevel
from meshing.structured import grid


def dofs_at(mesh, axis, place):
    """(nodes, 2), in order along the line."""
    nodes = np.flatnonzero(np.isclose(mesh.nodes[:, axis], place))
    return 2 * nodes[np.argsort(mesh.nodes[nodes, 1 - axis])][:, None] + np.arange(2)


def problem(kind, elements=(Q8,), rows=8):
    """A body, its constraints, its datum and a load: a block held at x = 0 unless said."""
    length, columns, rows = (200, 400, 2) if kind == "slender" else (2, 2 * rows, rows)
    mesh = grid(elements, columns, rows, (length, 1), jitter=0 if kind == "slivers" else 0.2)
    near, far, datum = dofs_at(mesh, 0, 0), dofs_at(mesh, 0, length), None
    fixed, links, load = near.ravel(), (), np.zeros(mesh.dof_count)
    load[far[:5]] = -1, 0.3
    if kind == "rigid plate":
        links = (Link.straight(far[1:8, 0], np.arange(7.0)), Link.tie(far[1:8, 1]))
    elif kind == "periodic":
        pairs = np.stack([dofs_at(mesh, 1, 0)[1:], dofs_at(mesh, 1, 1)[1:]], axis=-1)
        links = tuple(map(Link.tie, pairs.reshape(-1, 2)))
    elif kind == "floating":
        fixed, datum = fixed[:0], np.ones(len(mesh.nodes))
        load[near[:5]], load[far[:5]] = (1, 0), (-1, 0)
    elif kind == "held at mid-sides":
        fixed = near[[1, -2]].ravel()
    elif kind == "graded":  # and so curved
        arms = mesh.nodes - [2.1, -0.1]
        mesh = Mesh(arms * np.linalg.norm(arms, axis=1, keepdims=True), mesh.blocks)
    elif kind == "slivers":  # one row of cells, 250 times as long as deep
        mesh.nodes[:, 1] = np.interp(mesh.nodes[:, 1], [0, 0.5, 0.625, 1], [0, 0.5, 0.5005, 1])
    body = Body.uniform(mesh, 1, 1, 0.2)
    if kind == "insert":
        body.modulus[np.abs(mesh.centres - [1.5, 0.4]).max(axis=1) < 0.25] = 1e3
    return body, Constraints(fixed, links), datum, load.reshape(-1, 2)


def solver_for(body, constraints, datum, **more):
    return Solver(body, assemble(body), constraints, datum, **more)


@pytest.fixture
def two_level(monkeypatch):
    """Call it to treat every mesh as large. It returns a list of what is factorised after that."""
    sizes, factorised = [], Subspace.factorised

    def spy(self, upper):
        found = factorised(self, upper)
        sizes.append("whole" if self.basis.shape[1] > 0.8 * upper.shape[0] else "coarse")
        return found

    def start():
        for name in ("_CHOLMOD", "_SUPERLU"):
            monkeypatch.setattr(equations, name, equations._Costs(0, 60))
        monkeypatch.setattr(Subspace, "factorised", spy)
        return sizes

    return start


@pytest.fixture
def scipy_alone(monkeypatch):
    monkeypatch.setitem(sys.modules, "fem.cholmod", None)


@pytest.mark.parametrize("elements", [(Q8,), (T6,), (Q8, T6)], ids=["Q8", "T6", "mixed"])
@pytest.mark.parametrize(
    "kind",
    [
        "plain",
        "graded",
        "slivers",
        "insert",
        "rigid plate",
        "periodic",
        "floating",
        "held at mid-sides",
    ],
)
def test_two_levels_agree_with_the_direct_solve(two_level, kind, elements):
    *model, forces = problem(kind, elements)
    expected = solver_for(*model).solve(forces)
    factorised = two_level()
    found = solver_for(*model).solve(forces)
    assert factorised == ["coarse"]
    # The iterations leave about 1e-9 in energy, and a single value may be a few times worse.
    size = np.abs(expected.displacement).max()
    assert found.displacement == pytest.approx(expected.displacement, abs=1e-8 * size)
    assert found.reactions == pytest.approx(expected.reactions, abs=1e-8 * np.abs(forces).sum())
    assert found.imbalance < 2 * expected.imbalance + 1e-12  # both are the round-off in K


def test_slender_cantilever_bends_as_a_beam_and_balances(two_level):
    two_level()
    *model, forces = problem("slender")
    found = solver_for(*model).solve(forces * [0, 1])
    # P L^3 / 3 E I. Shear adds 2e-5 of that, and the clamp's hold on Poisson's ratio takes 1e-4.
    assert found.displacement[:, 1].max() == pytest.approx(1.5 * 200**3 * 4, rel=3e-4)
    assert found.imbalance < 1e-8


def test_iterations_do_not_grow_with_the_mesh():
    counts = []
    for rows in (8, 48):
        body, constraints, _, forces = problem("plain", rows=rows)
        solver = TwoLevel(assemble(body), Subspace.allowed(body.mesh, constraints))
        assert solver.solve(forces.ravel(), 15) is not None
        counts.append(solver.iterations)
    assert counts[1] <= counts[0] + 1


def test_a_load_that_the_constraints_carry_moves_nothing(two_level):
    two_level()
    body, constraints, datum, forces = problem("plain")
    forces[:] = 0
    forces.ravel()[constraints.fixed] = 1
    found = solver_for(body, constraints, datum).solve(forces)
    assert not found.displacement.any()
    assert found.reactions == pytest.approx(-forces)


def test_stalled_solve_is_finished_directly(two_level, monkeypatch):
    monkeypatch.setattr(equations, "_STALLED", 3)
    *model, forces = problem("plain")
    expected = solver_for(*model).solve(forces)
    factorised = two_level()
    assert solver_for(*model).solve(forces).displacement == pytest.approx(expected.displacement)
    assert factorised == ["coarse", "whole"]


def test_many_loads_are_solved_directly(two_level):
    *model, forces = problem("plain")
    factorised = two_level()
    solver_for(*model, loads=20).solve(forces)
    solver_for(*model).displacements(np.tile(forces.reshape(-1, 1), 20))
    assert factorised == ["whole", "whole"]
    unwarned = solver_for(*model)
    for _ in range(20):
        unwarned.solve(forces)
    assert factorised[2:] == ["coarse", "whole"]


@pytest.mark.parametrize("element", [Q4, CST], ids=["Q4", "CST"])
def test_linear_elements_are_solved_directly(two_level, element):
    *model, forces = problem("rigid plate", (element,))
    factorised = two_level()
    assert solver_for(*model).solve(forces).imbalance < 1e-10
    assert factorised == ["whole"]


@pytest.mark.usefixtures("scipy_alone")
def test_many_loads_past_the_limit_of_superlu_stay_on_two_levels(two_level, monkeypatch):
    *model, forces = problem("plain")
    loads = forces.reshape(-1, 1) * np.arange(8)
    expected = solver_for(*model).displacements(loads)
    factorised = two_level()
    monkeypatch.setattr(factor, "_SUPERLU_NONZEROS", assemble(model[0]).nnz)
    assert solver_for(*model).displacements(loads) == pytest.approx(expected, abs=1e-6)
    assert factorised == ["coarse"]


@pytest.mark.usefixtures("scipy_alone")
def test_the_limit_of_superlu_is_named(monkeypatch):
    monkeypatch.setattr(factor, "_SUPERLU_NONZEROS", 100)
    case = endblock.load_case(endblock.example("patel-concentric")).model_dump(exclude_none=True)
    with pytest.raises(endblock.InputError, match=r"(?s)SuperLU cannot.*endblock\[fast\]"):
        endblock.run(case | {"mesh": {"element": "Q4", "size": 4}})


def test_order_fills_in_no_more_than_nested_dissection_should():
    from scipy.sparse.linalg import splu

    side = 96
    mesh = grid([Q4], side, side, jitter=0.2)
    order = dissection_order(mesh)
    assert np.array_equal(np.sort(order), np.arange(mesh.dof_count))
    matrix = symmetric(assemble(Body.uniform(mesh, 1, 1, 0.2)))
    matrix.setdiag(2 * matrix.diagonal())
    lower = splu(matrix[order][:, order].tocsc(), "NATURAL", diag_pivot_thresh=0).L
    # George's bound for a square grid, 31/4 n^2 log2 n, in 2 x 2 blocks. A band has n^3: twice it.
    assert lower.nnz < 4 * 31 / 4 * side**2 * np.log2(side)
