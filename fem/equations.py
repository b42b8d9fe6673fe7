"""K u = f under constraints, by whichever of the direct and the two-level solve is quicker."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from fem.arrays import Floats
from fem.constraints import Constraints
from fem.factor import Factor, TooLargeError, has_cholmod
from fem.mesh import Mesh
from fem.subspace import Subspace
from fem.two_level import TwoLevel


class _Costs(NamedTuple):
    least_dofs: int  # below this the direct solve is as quick on a graded mesh, for one load
    factor: int  # iterations that take as long as factorising the whole matrix


_CHOLMOD, _SUPERLU = _Costs(200_000, 36), _Costs(20_000, 60)
_SET_UP, _PER_LOAD = 10, 11  # in iterations too
_STALLED = 60  # iterations for one load
_MOST = 2_000  # and when the whole matrix cannot be factorised


class Equations:
    """`upper` is the upper triangle of K, and `loads` is how many loads are expected.

    A large quadratic mesh is solved on two levels until that has cost as much as a factorisation
    would, whether through many loads or through one that stalls. Then it is factorised.
    """

    def __init__(
        self, mesh: Mesh, upper: sparse.csr_array, constraints: Constraints, loads: int = 1
    ) -> None:
        self._upper, self._allowed = upper, Subspace.allowed(mesh, constraints)
        self._direct: Factor | None = None
        self._two_level: TwoLevel | None = None
        self._refusal: Exception | None = None  # why the whole matrix cannot be factorised
        self._costs = _CHOLMOD if has_cholmod() else _SUPERLU
        if mesh.order == 1 or mesh.dof_count < self._costs.least_dofs:
            self._direct = self._allowed.factorised(upper)
        elif _SET_UP + _PER_LOAD * loads > self._costs.factor:
            self._factorise()

    def solve(self, loads: Floats) -> Floats:
        """The displacements under these loads, both (dofs, k)."""
        spent = self._two_level.iterations if self._two_level else 0
        if spent + _PER_LOAD * loads.shape[1] > self._costs.factor:
            self._factorise()
        if self._direct:
            return self._direct(loads)
        return np.column_stack([self._iterated(load) for load in loads.T])

    def _iterated(self, load: Floats) -> Floats:
        if self._direct:
            return self._direct(load[:, None])[:, 0]
        self._two_level = self._two_level or TwoLevel(self._upper, self._allowed)
        found = self._two_level.solve(load, _MOST if self._refusal else _STALLED)
        if found is not None:
            return found
        if self._refusal:
            raise self._refusal
        self._factorise()
        return self._iterated(load)

    def _factorise(self) -> None:
        if self._direct or self._refusal:
            return
        self._two_level = None  # its memory is needed
        try:
            self._direct = self._allowed.factorised(self._upper)
        except (TooLargeError, MemoryError) as error:
            self._refusal = error.with_traceback(None)
