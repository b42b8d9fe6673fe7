"""What the topics share: the stated accuracy, ordinary cases, published data, and bare models."""

import csv
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from anchorage.analysis import Analysis, analyse
from anchorage.inputs.reader import Given
from anchorage.read_case import load_case
from fem.arrays import Floats
from fem.assembly import assemble
from fem.constraints import Constraints
from fem.field import Domain, StressField
from fem.loads import Strip
from fem.mesh import Body, Mesh
from fem.solver import Solution, Solver

# The accuracy that the documentation claims for default meshes.
FORCE_TOLERANCE = {"Q8": 0.002, "CST": 0.01}
STRESS_TOLERANCE = {"Q8": 0.005, "CST": 0.03}


def run(case: Given) -> Analysis:
    """The same path as a user's case."""
    return analyse(load_case(case))


def unit_block(
    plates: Sequence[Sequence[float]], element: str = "Q8", **keys: Any
) -> dict[str, Any]:
    """A long block of unit depth and thickness, with plates of (force, width, y)."""
    return {
        "units": {"length": "m", "force": "N", "stress": "Pa"},
        "geometry": {"depth": 1, "thickness": 1},
        "material": {"E": 3e10, "nu": 0.2},
        "anchors": [dict(zip(("force", "width", "y"), plate, strict=False)) for plate in plates],
        "mesh": first_mesh(element, 1),
    } | keys


def first_mesh(element: str, size: float) -> dict[str, Any]:
    """The mesh that a default run of a member this size starts from, with no refinement."""
    return {"element": element, "size": size * {"Q8": 0.2, "CST": 0.14}[element]}


def published(name: str) -> list[dict[str, str]]:
    """The rows of a data file, whose opening comment says where it comes from."""
    text = (Path(__file__).parent / "data" / f"{name}.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def solve(
    body: Body, constraints: Constraints, forces: Floats, datum: Floats | None = None
) -> tuple[Solution, StressField]:
    solution = Solver(body, assemble(body), constraints, datum).solve(forces)
    return solution, Domain.of(body).field(solution)


def solve_floating(body: Body, forces: Floats) -> tuple[Solution, StressField]:
    """For loads that balance."""
    return solve(body, Constraints(np.empty(0, int)), forces, np.ones(len(body.mesh.nodes)))


def tractions(strip: Strip, stress: Callable[[Floats], Floats]) -> Floats:
    """The nodal forces that a field (..., 2) -> (..., 3) puts on a strip of unit thickness."""
    f_x, f_y, f_xy = np.moveaxis(stress(strip.points), -1, 0)
    n_x, n_y = np.moveaxis(strip.normals, -1, 0)
    return strip.nodal_forces(np.stack([f_x * n_x + f_xy * n_y, f_xy * n_x + f_y * n_y], axis=-1))


def upright_edge(mesh: Mesh, x: float) -> Strip:
    low, high = mesh.nodes[:, 1].min(), mesh.nodes[:, 1].max()
    return Strip.along(mesh, np.array([x, low]), np.array([x, high]))
