"""An order of elimination that keeps the factor sparse: nested dissection by METIS."""

import numpy as np
from scipy import sparse

from fem.arrays import Ints
from fem.mesh import Mesh

_MIN_DOFS = 300_000  # below this, finding the order takes as long as it saves


def dissection_order(mesh: Mesh) -> Ints | None:
    """The degrees of freedom in order, or None for a small mesh or without `pymetis`."""
    if mesh.dof_count < _MIN_DOFS:
        return None
    try:
        import pymetis
    except ImportError:
        return None
    # Only the vertices are dissected, which is six times quicker than all the nodes.
    sides = mesh.sides
    vertices, vertex = np.unique(sides.nodes[:, 0], return_inverse=True)
    incidence = sparse.csr_array((np.ones(len(vertex), dtype=bool), (sides.element, vertex)))
    graph = (incidence.T @ incidence).tocsr()
    graph.setdiag(False)
    graph.eliminate_zeros()
    adjacency = pymetis.CSRAdjacency(graph.indptr.astype(np.int64), graph.indices.astype(np.int64))
    rank = np.zeros(len(mesh.nodes))
    rank[vertices] = pymetis.nested_dissection(adjacency)[1]
    if mesh.order == 2:  # the middle of a side goes just before the earlier of its ends
        rank[sides.nodes[:, 2]] = rank[sides.nodes[:, :2]].min(axis=1) - 0.5
    return np.ravel(2 * np.argsort(rank, kind="stable")[:, None] + np.arange(2))
