"""The elements themselves: patch test, convergence, Cook's membrane, MacNeal and Harder's beam."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from anchorage.presentation.charts import Chart, Panel, Series
from fem.arrays import Floats
from fem.constraints import Constraints
from fem.elements import CST, ELEMENTS, Q8, Element
from fem.field import StressField
from fem.loads import Strip
from fem.mesh import Body, Mesh
from fem.solver import Solution
from meshing.structured import grid
from validation.common import solve, solve_floating, tractions, upright_edge
from validation.outcome import Check, Outcome, compare, verify

_MODULUS, _POISSON = 200.0, 0.25
_TEXT = (
    "A patch of distorted cells must carry a constant stress, and store its energy, to rounding "
    "error. Under a smooth load the energy error must fall as the cell size to twice the element's "
    "order; the rate is measured between two finite meshes, hence 5%.",
    "Cook's membrane and the MacNeal-Harder cantilever are solved on meshes fine enough for the "
    "reference's last digit to matter: 0.2% for Q8 and 1% for CST. The cantilever's original six "
    "cells are shown too: CST locks on them, which is why it is not the default.",
)


def loaded_by(mesh: Mesh, stress: Callable[[Floats], Floats]) -> tuple[Solution, StressField]:
    """A body whose whole boundary carries the tractions of an exact stress field."""
    forces = tractions(Strip.of_sides(mesh, mesh.boundary), stress)
    return solve_floating(Body.uniform(mesh, 1, _MODULUS, _POISSON), forces)


def wave(points: Floats) -> Floats:
    """The stress of the harmonic Airy function exp(2x) cos(2y) / 4."""
    x, y = 2 * points[..., 0], 2 * points[..., 1]
    return np.stack([np.exp(x) * part for part in (-np.cos(y), np.cos(y), np.sin(y))], axis=-1)


def patch_test(elements: Sequence[Element]) -> Iterator[Check]:
    f_x, f_y, f_xy = stress = np.array([3.0, -2.0, 1.5])
    solution, field = loaded_by(
        grid(elements, 4, 3, jitter=0.25), lambda p: 0 * p[..., :1] + stress
    )
    name = f"Patch test, {' with '.join(element.name for element in elements)}"
    yield verify(f"{name}: stress error", np.abs(field.stress - stress).max(), 0, "exact", 1e-9, 3)
    work = (f_x**2 + f_y**2 - 2 * _POISSON * f_x * f_y + 2 * (1 + _POISSON) * f_xy**2) / _MODULUS
    yield verify(f"{name}: work", _work(solution), work, "Hooke's law", 1e-9)


def _work(solution: Solution) -> float:
    return float(np.vdot(solution.forces, solution.displacement))


def _convergence(element: Element) -> tuple[Check, Series]:
    exact = 2 * (1 + _POISSON) / _MODULUS * np.expm1(4) / 4
    meshes = [grid([element], count, count) for count in (2, 4, 8, 16, 32)]
    errors = [abs(1 - _work(loaded_by(mesh, wave)[0]) / exact) for mesh in meshes]
    rate = np.log2(errors[-2] / errors[-1])
    check = verify(
        f"Convergence rate of energy, {element.name}", rate, 2 * element.order, "theory", 0.05
    )
    return check, Series(element.name, [mesh.dof_count for mesh in meshes], errors, "o-")


def _tip_deflection(mesh: Mesh, thickness: float, modulus: float, poisson: float) -> float:
    """At the middle of the right edge, under a unit shear there, with the left edge clamped."""
    root, tip = upright_edge(mesh, 0), upright_edge(mesh, mesh.nodes[:, 0].max())
    clamped = Constraints(np.concatenate([2 * root.nodes, 2 * root.nodes + 1]))
    forces = tip.nodal_forces(np.array([0, 1 / tip.length]))
    _, field = solve(Body.uniform(mesh, thickness, modulus, poisson), clamped, forces)
    middle = mesh.nodes[tip.nodes].mean(axis=0, keepdims=True)
    return float(field.displacement_on(field.domain.locator.locate(middle))[0, 1])


def _cook(element: Element) -> tuple[Check, Series]:
    dofs, deflections = [], []
    for count in np.array([2, 4, 8, 16, 32]) * (1 if element.order == 2 else 4):
        square = grid([element], count, count)
        u, v = square.nodes.T
        nodes = np.column_stack([48 * u, 44 * u + v * (44 - 28 * u)])
        dofs.append(square.dof_count)
        deflections.append(_tip_deflection(Mesh(nodes, square.blocks), 1, 1, 1 / 3))
    tolerance = 0.002 if element.order == 2 else 0.01
    check = verify(
        f"Cook's membrane, {element.name}", deflections[-1], 23.97, "converged value", tolerance
    )
    return check, Series(element.name, dofs, np.abs(np.array(deflections) / 23.97 - 1), "o-")


def _cantilever() -> Iterator[Check]:
    def deflection(element: Element, columns: int, rows: int) -> float:
        return _tip_deflection(grid([element], columns, rows, (6, 0.2)), 0.1, 1e7, 0.3)

    name, source = "MacNeal-Harder cantilever", "MacNeal and Harder (1985)"
    yield verify(f"{name}, 120 x 4 Q8", deflection(Q8, 120, 4), 0.1081, source, 0.002)
    yield verify(f"{name}, 960 x 32 x 2 CST", deflection(CST, 960, 32), 0.1081, source, 0.01)
    for element in ELEMENTS.values():
        yield compare(
            f"{name}, 6 x 1 cells of {element.name}", deflection(element, 6, 1), 0.1081, source
        )


def elements() -> Outcome:
    rates, rate_series = zip(*map(_convergence, ELEMENTS.values()), strict=True)
    cooks, cook_series = zip(*map(_cook, ELEMENTS.values()), strict=True)
    patches = [check for element in ELEMENTS.values() for check in patch_test([element])]
    panels = [
        Panel("Degrees of freedom", "Energy error, smooth load", rate_series, logarithmic=True),
        Panel(
            "Degrees of freedom", "Deflection error, Cook's membrane", cook_series, logarithmic=True
        ),
    ]
    chart = Chart(
        "Convergence of each element. Cook's corner is singular, which slows all of them.", panels
    )
    return Outcome(_TEXT, [*patches, *rates, *cooks, *_cantilever()], [chart])
