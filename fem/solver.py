"""Solve K u = f + r for displacements u and reactions r, under any number of loads f.

The constraints are written as u = T q, and T^T K T q = T^T f is solved by `Equations`. The
reactions are r = K u - f at the constrained degrees of freedom.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from fem.arrays import Bools, Floats, Ints, length
from fem.assembly import multiply
from fem.constraints import Constraints, free_motions, loose_piece, rigid_modes
from fem.equations import Equations
from fem.internal_forces import internal_forces
from fem.mesh import Body, Mesh

_BALANCE_TOLERANCE = 1e-7  # net load on a free motion, over the whole load, that is only rounding
_ROUND_OFF = 1e-8  # an imbalance, over the whole load, past which a solution is polished
_MOST_POLISHES = 30


class UnrestrainedError(ValueError):
    """The model can move without straining."""


class LoosePieceError(UnrestrainedError):
    """A piece of the mesh is neither joined to the rest nor supported."""

    def __init__(self, point: Floats) -> None:
        super().__init__(
            f"the piece at ({point[0]:g}, {point[1]:g}) is loose: "
            "it shares no side with the rest and its own supports do not hold it"
        )


@dataclass(frozen=True, eq=False)
class Solution:
    """The response to one load. Forces, displacement and reactions are (nodes, 2)."""

    forces: Floats
    displacement: Floats
    reactions: Floats
    bare: Bools  # nodes with neither load nor constraint
    imbalance: float  # net force and moment of loads and reactions, over the load


class Solver:
    """A constrained stiffness matrix, ready for loads. `stiffness` is its upper triangle.

    `loads` is how many are expected, which helps to choose the quickest way to solve.

    Without a `datum`, any rigid-body motion that the constraints leave free is an error. With one,
    a weight for each node (nodes,), such motions are allowed but the loads must be in equilibrium.
    The displacement is then the one with no weighted mean rigid-body motion: R^T W u = 0, where the
    columns of R are the free motions and W is the diagonal matrix of the weights.
    """

    def __init__(
        self,
        body: Body,
        stiffness: sparse.csr_array,
        constraints: Constraints,
        datum: Floats | None = None,
        loads: int = 1,
    ) -> None:
        self._body, mesh = body, body.mesh
        self._stiffness, self._constrained = stiffness, constraints.dofs
        self._modes = rigid_modes(mesh)
        self._motions = check_restraint(mesh, constraints, floats=datum is not None)
        self._free = self._modes @ self._motions
        self._datum = np.zeros(mesh.dof_count) if datum is None else np.repeat(datum, 2)
        pinned = replace(constraints, fixed=np.union1d(constraints.fixed, self._pinned_dofs()))
        self._held = pinned.dofs
        self._solve = Equations(mesh, stiffness, pinned, loads).solve

    def solve(self, forces: Floats, loaded: Bools | None = None) -> Solution:
        """The response to nodal forces (nodes, 2).

        `loaded` marks the nodes with a traction or a point force, if some forces act on volume.
        Raises `UnrestrainedError` if they do work on a rigid-body motion that is left free.
        """
        load = forces.ravel()
        scale = float(length(forces).sum()) or 1.0
        if np.any(np.abs(self._free.T @ load) > _BALANCE_TOLERANCE * scale):
            raise UnrestrainedError(
                f"it is free to {_motion_names(self._motions)}, and is pushed so"
            )
        displacement = self._solve(load[:, None])
        residual: Floats = multiply(self._stiffness, displacement)[:, 0] - load
        if self._imbalance(load, residual) > _ROUND_OFF * scale:
            displacement, residual = self._polished(load, displacement, scale)
        reactions = np.zeros_like(load)
        reactions[self._constrained] = residual[self._constrained]
        imbalance = self._imbalance(load, residual) / scale
        weighted = self._free.T * self._datum
        displacement -= self._free @ np.linalg.solve(weighted @ self._free, weighted @ displacement)
        bare = length(forces) == 0 if loaded is None else ~loaded
        bare[self._constrained // 2] = False
        return Solution(
            forces, displacement.reshape(-1, 2), reactions.reshape(-1, 2), bare, imbalance
        )

    def displacements(self, loads: Floats) -> Floats:
        """(dofs, k), for many loads at once that each balance. Any rigid motion is left in."""
        return self._solve(loads)

    def _imbalance(self, load: Floats, residual: Floats) -> float:
        net = self._modes.T @ load + self._modes[self._held].T @ residual[self._held]
        return float(np.abs(net).max())

    def _polished(self, load: Floats, displacement: Floats, scale: float) -> tuple[Floats, Floats]:
        """The displacement (dofs, 1) and K u - f, once round-off has been worked out of them.

        Conjugate gradients on the elements' own forces, with K's solve as the preconditioner.
        """

        def forces_of(vector: Floats) -> Floats:
            return internal_forces(self._body, vector.reshape(-1, 2)).ravel()

        found = displacement[:, 0].copy()
        residual, direction, previous = forces_of(found) - load, np.zeros_like(load), np.inf
        for _ in range(_MOST_POLISHES):
            step = -self._solve(residual[:, None])[:, 0]
            if not (work := float(-residual @ step)):
                break
            direction = step + work / previous * direction
            response, previous = forces_of(direction), work
            distance = work / (direction @ response)
            found += distance * direction
            residual += distance * response
            if self._imbalance(load, residual) < _ROUND_OFF * scale / 10:
                break
        return found[:, None], residual

    def _pinned_dofs(self) -> Ints:
        """Degrees of freedom to fix so that K is not singular, one for each free rigid-body motion.

        Gram-Schmidt with pivoting picks the most independent ones among those of the datum's nodes.
        """
        candidates = np.flatnonzero(self._datum)
        rest, picked = self._free[candidates], []
        for _ in range(self._free.shape[1]):
            picked.append(np.einsum("dm,dm->d", rest, rest).argmax())
            pivot = rest[picked[-1]]
            rest = rest - np.outer(rest @ pivot, pivot / (pivot @ pivot))
        return np.asarray(candidates[np.array(picked, dtype=int)])


def check_restraint(mesh: Mesh, constraints: Constraints, *, floats: bool) -> Floats:
    """The rigid-body motions that the constraints leave free, shape (3, motions).

    Raises `UnrestrainedError` if there are any, unless `floats` allows them. A mesh in several
    pieces must have every piece held, or `LoosePieceError` is raised.
    """
    modes = rigid_modes(mesh)
    if mesh.pieces.any() and (point := loose_piece(mesh, modes, constraints)) is not None:
        raise LoosePieceError(point)
    motions = free_motions(modes, constraints)
    if motions.size and not floats:
        raise UnrestrainedError(f"it is free to {_motion_names(motions)}")
    return motions


def _motion_names(motions: Floats) -> str:
    """Free rigid-body motions (3, motions) in words, such as "slide along y and turn"."""
    unit = motions / np.linalg.norm(motions, axis=0)
    share = np.linalg.norm(unit, axis=1)
    found = [share[0] > 1 - 1e-6, share[1] > 1 - 1e-6, share[2] > 1e-6]
    names = ("slide along x", "slide along y", "turn")
    return " and ".join(name for name, free in zip(names, found, strict=True) if free) or "slide"
