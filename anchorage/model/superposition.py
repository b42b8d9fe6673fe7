"""Every subset of the anchors, as a sum of each one's stress.

A subset is a whole number whose bit i is set if the case's anchor i is stressed.
"""

from dataclasses import dataclass

import numpy as np

from anchorage.model import Model
from anchorage.model.loading import Loading
from anchorage.model.loads import Actions
from fem.arrays import Floats
from fem.locate import CellPoints
from fem.solver import Solver


def subset_loading(model: Model, solver: Solver, subset: int, standing: Actions) -> Loading:
    """`standing` acts whichever anchors are stressed."""
    anchors = tuple(a for i, a in enumerate(model.case.anchors) if subset >> i & 1)
    tendons = {model.loads.anchors[anchor.name]: 1.0 for anchor in anchors}
    return Loading.solved(model, solver, anchors, standing | tendons)


@dataclass(frozen=True, eq=False)
class Superposition:
    model: Model
    solver: Solver
    standing: Actions  # the loads, the strands and the weight
    parts: tuple[Loading, ...]  # those together, and then each anchor alone

    @classmethod
    def of(cls, model: Model, solver: Solver, standing: Actions) -> "Superposition":
        alone = (subset_loading(model, solver, 1 << i, {}) for i in range(len(model.case.anchors)))
        return cls(model, solver, standing, (subset_loading(model, solver, 0, standing), *alone))

    @property
    def multiples(self) -> Floats:
        """(subset, part), from the empty subset on."""
        count = len(self.parts) - 1
        stressed = np.arange(2**count)[:, None] >> np.arange(count) & 1
        return np.column_stack([np.ones(len(stressed)), stressed])

    def loading(self, subset: int) -> Loading:
        return subset_loading(self.model, self.solver, subset, self.standing)

    def stress_on(self, cell_points: CellPoints) -> Floats:
        """(part, point, 3)."""
        return np.array([part.field.stress_on(cell_points) for part in self.parts])
