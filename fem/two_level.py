"""Conjugate gradients for quadratic elements, preconditioned on two levels.

The coarse level is the vertices and the links' modes, a third of the unknowns or fewer, and it is
factorised. What it cannot represent varies within an element, and Jacobi steps before and after it
smooth that away. So the number of iterations does not grow with the mesh.
"""

from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np
from scipy import sparse

from fem.arrays import Floats
from fem.assembly import multiply
from fem.constraints import rigid_modes
from fem.subspace import Subspace

_TOLERANCE = 1e-8  # the last step over the displacement, in the energy norm; a tenth of it is left
# Each Jacobi step divides by the sum of |K| along the row, which leaves every eigenvalue x in
# (0, 1]. These two steps multiply an error by (1 - 1.15 x)(1 - 3.5 x): near Chebyshev's polynomial
# for x > 1/6, and below 1 in size on any mesh, so that the preconditioner is positive definite.
_STEPS = (1.15, 3.5)


class TwoLevel:
    """Solves K u = f among the `allowed` displacements. `upper` is the upper triangle of K."""

    def __init__(self, upper: sparse.csr_array, allowed: Subspace) -> None:
        self.iterations = 0  # over all loads so far
        self._upper, self._lower, self._diagonal = upper, upper.T, upper.diagonal()
        self._held = np.delete(np.arange(upper.shape[0]), allowed.dofs)
        self._links = allowed.basis[self._held][:, len(allowed.dofs) :].tocsc()
        self._rigid = rigid_modes(allowed.mesh)
        self._rigid[self._held] = 0
        with ThreadPoolExecutor(1) as helper:
            summing = helper.submit(_row_sums, upper, self._diagonal)
            pushing = helper.submit(multiply, upper, self._rigid)
            self._coarse = allowed.on_vertices().factorised(upper)
        self._rigid_forces, self._jacobi = pushing.result(), 1 / summing.result()
        self._jacobi[self._held] = 0

    def solve(self, load: Floats, most: int) -> Floats | None:
        """The displacement (dofs,), or None if `most` iterations do not find it."""
        residual = self._without_reactions(load)
        found, direction = np.zeros_like(residual), np.zeros_like(residual)
        energy, previous = 0.0, np.inf
        if not residual.any():
            return found
        with ThreadPoolExecutor(1) as helper:
            for _ in range(most):
                self.iterations += 1
                step = self._cycle(residual, helper)
                work = _dot(residual, step)
                if abs(work) <= _TOLERANCE**2 * energy:
                    return self._balanced(found + step, load)
                direction = step + work / previous * direction
                response, previous = self._times(direction, helper), work
                stiffness = _dot(direction, response)
                if not (work > 0 and stiffness > 0):  # round-off has made K indefinite
                    break
                found += work / stiffness * direction
                residual -= work / stiffness * response
                energy += work**2 / stiffness
        return None

    def _cycle(self, residual: Floats, helper: Executor) -> Floats:
        """An estimate of K^-1 r: smooth, solve on the vertices, and smooth again."""
        step = _STEPS[0] * self._jacobi * residual

        def left() -> Floats:
            forces = self._times(step, helper)
            return np.subtract(residual, forces, out=forces)

        for size in _STEPS[1:]:
            step += left() * self._jacobi * size
        step += self._coarse(left()[:, None])[:, 0]
        for size in _STEPS:
            step += left() * self._jacobi * size
        return step

    def _times(self, vector: Floats, helper: Executor) -> Floats:
        """K v, a triangle on each of two threads."""
        below = helper.submit(self._lower.dot, vector)
        forces: Floats = self._upper @ vector
        forces -= self._diagonal * vector
        forces += below.result()
        return forces

    def _balanced(self, found: Floats, load: Floats) -> Floats:
        """Move the free nodes as one body until the residual has no net force or moment.

        The reactions then balance the load to round-off. Like any Galerkin step, it can only
        lessen the error's energy.
        """
        rigid, forces = self._rigid, self._rigid_forces
        net = rigid.T @ load - forces.T @ found
        return found + rigid @ np.linalg.solve(rigid.T @ forces, net)

    def _without_reactions(self, load: Floats) -> Floats:
        """The load less what the constraints carry, whose round-off could swamp the rest."""
        from scipy.sparse.linalg import spsolve

        links, rest = self._links, load.astype(float)
        rest[self._held] = 0
        if links.shape[1]:
            rest[self._held] = links @ spsolve(links.T @ links, links.T @ load[self._held])
        return rest


def _row_sums(upper: sparse.csr_array, diagonal: Floats) -> Floats:
    """The sum over j of |K_ij| sqrt(K_ii / K_jj), which bounds K as Gershgorin's circles do."""
    sizes = sparse.csr_array((np.abs(upper.data), upper.indices, upper.indptr), upper.shape)
    scale = diagonal**-0.5
    return np.asarray((sizes @ scale + sizes.T @ scale) / scale - diagonal)


def _dot(one: Floats, other: Floats) -> float:
    """Not by BLAS, whose idle threads would spin on the core that the helper needs."""
    return float(np.einsum("i,i", one, other))
