"""The loads at their design factors, in every stage.

Everything is kept over the tendons' factor, so that an anchor's force is as the case gives it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from anchorage.case.design import Design
from anchorage.inputs.errors import brief, refuse
from anchorage.measures.stages import Solved
from anchorage.model.loading import Loading
from fem.arrays import Floats, length
from fem.solver import UnrestrainedError


@dataclass(frozen=True, eq=False)
class Combinations:
    """Each of the `stages`, with any choice of the `extras` added."""

    factor: float  # the tendons'
    stages: tuple[Loading, ...]  # with every load at its least
    extras: tuple[Loading, ...]  # what each load with two factors adds at its most
    heaviest: tuple[Loading, ...]  # the stages with every extra; none if there are no extras
    total_load: float  # of the last stage, at its most and factored

    @classmethod
    def of(cls, solved: Solved, design: Design) -> "Combinations":
        model, factor = solved.model, design.tendon_factor
        factors = [
            np.broadcast_to(factor if load.factor is None else load.factor, 2) / factor
            for load in model.case.loads
        ]
        if np.all(np.equal(factors, 1)):
            return cls(factor, solved.loadings, (), (), factor * solved.loadings[-1].total_load)

        def loading(like: Loading, forces: Floats) -> Loading:
            try:
                return Loading(
                    model, like.anchors, solved.solver.solve(model.loads.balanced(forces))
                )
            except UnrestrainedError as error:
                cause = f"with these factors the loads no longer balance: {error}"
                raise refuse(("loads",), cause, "Add a support, or use far_end: beam.") from None

        def applied(stage: Loading, side: int) -> Floats:
            changes = ((f[side] - 1) * model.loads.of_load(i) for i, f in enumerate(factors))
            return sum(changes, model.loads.applied_forces(stage.anchors))

        last = solved.loadings[-1]
        extras = tuple(
            loading(last, (most - least) * model.loads.of_load(index))
            for index, (least, most) in enumerate(factors)
            if most > least
        )
        return cls(
            factor,
            tuple(loading(stage, applied(stage, 0)) for stage in solved.loadings),
            extras,
            tuple(loading(stage, applied(stage, 1)) for stage in solved.loadings if extras),
            factor * float(length(applied(last, 1)).sum()),
        )


def factor_warnings(solved: Solved, design: Design) -> Iterator[str]:
    if bare := [load.name for load in solved.model.case.loads if load.factor is None]:
        yield (
            f"No factor is given for the load {brief(', '.join(bare))}, so it takes "
            f"{design.tendon_factor:g}, which is a tendon's. Give each load its own `factor`."
        )
