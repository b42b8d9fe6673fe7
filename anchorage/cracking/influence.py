"""The force across a line of the mesh, as it depends on the load and on the line's opening.

The body stays linear, so force = factor * elastic - stiffness @ opening. An opening w moves the
elements on each side of a node by w / 2. With J that jump, and u the ordinary displacement,

    elastic = -J^T K u        stiffness = J^T K J - (K J)^T K^-1 (K J)

where each element's K acts with its own side's sign. One factorisation gives all the columns.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Ints, chunks, cross, length
from fem.assembly import assemble, symmetric
from fem.loads import Strip
from fem.mesh import Body
from fem.solver import Solver


@dataclass(frozen=True, eq=False)
class Influence:
    """By node that can open, in order along the line."""

    stations: Floats  # distances from the line's start
    lengths: Floats  # of the line, that each node stands for
    areas: Floats
    elastic: Floats
    stiffness: Floats

    @classmethod
    def of(
        cls,
        body: Body,
        solver: Solver,
        displacement: Floats,
        strip: Strip,
        line: Floats,
        held: Ints,
    ) -> "Influence":
        """`strip` is the inner sides along `line` (2, 2), and `held` the supported DOF."""
        mesh, along = body.mesh, (line[1] - line[0]) / length(line[1] - line[0])
        normal = along[::-1] * [-1, 1]
        nodes = _opening_nodes(strip, normal, held)
        nodes = nodes[np.argsort(mesh.nodes[nodes] @ along)]
        rows = (2 * nodes[:, None] + np.arange(2)).ravel()
        entries = np.tile(normal / 2, len(nodes)), (rows, np.repeat(np.arange(len(nodes)), 2))
        jump = sparse.csr_array(entries, (mesh.dof_count, len(nodes)))
        touching = np.unique(mesh.sides.element[np.isin(mesh.sides.nodes, nodes).any(axis=1)])
        above = cross(along, mesh.centres[touching] - line[0]) > 0
        upper, lower = (_stiffness_of(body, touching[side]) @ jump for side in (above, ~above))
        coupling = (upper - lower).tocsc()
        stiffness = (jump.T @ (upper + lower)).toarray()
        for columns in chunks(len(nodes), 64):
            stiffness[:, columns] -= coupling.T @ solver.displacements(
                coupling[:, columns].toarray()
            )
        # Where the thickness steps along the line, the crack takes the thinner side.
        thickness = np.minimum(
            *(
                body.thickness_at(e, strip.points)
                for e in (strip.elements, mesh.sides.element[mesh.sides.twin[strip.sides]])
            )
        )
        lengths, areas = strip.nodal_forces(
            np.stack([np.ones_like(thickness), thickness], axis=-1)
        )[nodes].T
        stations = (mesh.nodes[nodes] - line[0]) @ along
        return cls(
            stations,
            lengths,
            areas,
            -coupling.T @ displacement.ravel(),
            (stiffness + stiffness.T) / 2,
        )


def _stiffness_of(body: Body, elements: Ints) -> sparse.csr_array:
    part, nodes = body.part(elements)
    own, dofs = symmetric(assemble(part)).tocoo(), (2 * nodes[:, None] + np.arange(2)).ravel()
    return sparse.csr_array((own.data, (dofs[own.row], dofs[own.col])), (body.mesh.dof_count,) * 2)


def _opening_nodes(strip: Strip, normal: Floats, held: Ints) -> Ints:
    """Not those where the line stops inside the body, nor those that a support holds across it."""
    mesh = strip.mesh
    ends, uses = np.unique(mesh.sides.nodes[strip.sides, :2], return_counts=True)
    tips = np.setdiff1d(ends[uses == 1], mesh.sides.nodes[mesh.boundary])
    return np.setdiff1d(strip.nodes, np.append(tips, held[np.abs(normal[held % 2]) > 1e-6] // 2))
