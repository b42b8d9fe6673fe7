"""Every measure of every stage, on one mesh."""

from dataclasses import dataclass

from anchorage.measures import tensions
from anchorage.measures.cuts import cuts
from anchorage.measures.governing import governing
from anchorage.measures.probes import probes
from anchorage.measures.reactions import reactions
from anchorage.model import Model
from anchorage.model.loading import Loading
from anchorage.model.solve import Stopwatch, solve
from anchorage.results import Measures, MeshStep, MeshSummary
from fem.solver import Solver


@dataclass(frozen=True, eq=False)
class Solved:
    """One loading and its measures for each stage."""

    model: Model
    solver: Solver
    loadings: tuple[Loading, ...]
    measures: tuple[Measures, ...]

    @property
    def step(self) -> MeshStep:
        found = self.measures[-1]
        kinds = {
            "bursting": found.bursting,
            "spalling": found.spalling,
            "edge_tension": found.edge_tension.values(),
        }
        largest = {
            kind: max((e.force for e in entries), default=0.0) for kind, entries in kinds.items()
        }
        return MeshStep(dofs=self.model.mesh.dof_count, **largest)

    @property
    def mesh_summary(self) -> MeshSummary:
        mesh = self.model.mesh
        names = "+".join(block.element.name for block in mesh.blocks)
        return MeshSummary(element=names, elements=mesh.element_count, dofs=mesh.dof_count)


def solve_and_measure(model: Model, watch: Stopwatch) -> Solved:
    solver, loadings = solve(model, watch)
    with watch.timing("post"):
        return Solved(model, solver, loadings, tuple(map(measure_stage, loadings)))


def measure_stage(loading: Loading) -> Measures:
    return Measures(
        governing=governing(loading),
        bursting=tensions.bursting(loading, loading.anchors),
        spalling=tensions.spalling(loading),
        edge_tension=tensions.edge_tension(loading),
        tie_back=tensions.tie_back(loading),
        probes=probes(loading),
        cuts=cuts(loading),
        reactions=reactions(loading),
        equilibrium=loading.solution.imbalance,
    )
