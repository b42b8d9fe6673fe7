"""Nodal stresses by superconvergent patch recovery (Zienkiewicz and Zhu, 1992).

A patch is the elements round an inner vertex. On each, a polynomial f* = P(x, y) a of the elements'
order is fitted by least squares to their stresses f at the superconvergent points:

    (sum of P^T P) a = sum of P^T f

A vertex takes the value of its own patch, and a mid-side node the mean of the patches at the ends
of its side. A node with no such patch, as on the boundary, takes the mean of those that cover it.
"""

from collections.abc import Iterator

import numpy as np

from fem.arrays import Bools, Floats, Ints, chunks, cross, sum_by
from fem.elements import LINEAR_TERMS, QUADRATIC_TERMS, Element
from fem.material import stress_from_strain
from fem.mesh import Block, Body, Mesh, jacobians

_CHUNK = 2048
_FALLBACK_WEIGHT = 1e-9  # so small that a distant patch counts only where no nearer one exists


def element_stress(body: Body, displacement: Floats, block: int, xi: Floats) -> Floats:
    """The unsmoothed stress f = D B u of the elements of one block, shape (elements, points, 3).

    `displacement` is (nodes, 2), and `xi` (points, 2) the same reference points in every element.
    """
    element, cells, first = list(body.mesh.numbered_blocks())[block]
    stress = np.empty((len(cells), len(xi), 3))
    for chunk in chunks(len(cells), _CHUNK):
        x = jacobians(element, body.mesh.nodes[cells[chunk]], xi)
        u = jacobians(element, displacement[cells[chunk]], xi)
        e_x = u.x_xi * x.y_eta - u.x_eta * x.y_xi
        e_y = u.y_eta * x.x_xi - u.y_xi * x.x_eta
        g_xy = u.x_eta * x.x_xi - u.x_xi * x.x_eta + u.y_xi * x.y_eta - u.y_eta * x.y_xi
        strain = np.stack([e_x, e_y, g_xy], axis=-1) / x.det[..., None]
        modulus, poisson = body.modulus[first:][chunk, None], body.poisson[first:][chunk, None]
        stress[chunk] = stress_from_strain(strain, modulus, poisson)
    return stress


def recover(body: Body, displacement: Floats) -> Floats:
    """The recovered stress (nodes, 3) from the displacement (nodes, 2).

    The mesh must already be split wherever the stress may jump.
    """
    mesh = body.mesh
    fitted, coefficients, scales = _fit_patches(body, displacement)
    totals = np.zeros((len(mesh.nodes), 4))
    for element, cells in mesh.blocks:
        shares = np.zeros((*cells.shape, 4))
        patch_weights = _patch_weights(element)
        for chunk in chunks(len(cells), _CHUNK):
            nodes = cells[chunk]
            vertices = nodes[:, : element.corners]
            offsets = mesh.nodes[nodes][:, None] - mesh.nodes[vertices][:, :, None]
            values = (
                _monomials(offsets / scales[vertices, None], mesh.order) @ coefficients[vertices]
            )
            weights = fitted[vertices, None] * patch_weights
            shares[chunk, :, :3] = np.einsum("ecn,ecnk->enk", weights, values)
            shares[chunk, :, 3] = weights.sum(axis=1)
        totals += sum_by(cells, shares, len(mesh.nodes))
    # In a strip one element wide no patch exists, and at a corner a quadratic one is stretched too
    # far. There the elements' own stresses are averaged.
    lonely = (totals[:, 3] == 0) | (_convex_corners(mesh) & (mesh.order == 2))
    totals[lonely] = 0
    touching = np.unique(mesh.sides.element[lonely[mesh.sides.nodes].any(axis=1)])
    for _, cells, own in own_nodal_stress(body, displacement, touching):
        shares = np.concatenate([own, np.ones((*cells.shape, 1))], axis=-1)
        totals[lonely] += sum_by(cells, shares, len(mesh.nodes))[lonely]
    return totals[:, :3] / totals[:, 3:]


def own_nodal_stress(
    body: Body, displacement: Floats, elements: Ints
) -> Iterator[tuple[Ints, Ints, Floats]]:
    """By block: places in `elements`, their cells, and their unsmoothed stress (n, nodes, 3)."""
    for element, cells, places in body.mesh.select(elements):
        own = elements[places]
        part = Body(
            Mesh(body.mesh.nodes, (Block(element, cells),)),
            body.thickness[own],
            body.modulus[own],
            body.poisson[own],
        )
        # Just inside the nodes, since a cell with a flat corner has no Jacobian there.
        inside = element.nodes + 1e-6 * (element.centre - element.nodes)
        yield places, cells, element_stress(part, displacement, 0, inside)


def _convex_corners(mesh: Mesh) -> Bools:
    """(nodes,): where the boundary turns toward the body by over 45 degrees."""
    start, end = mesh.sides.nodes[mesh.boundary, :2].T
    leaving, arriving = np.zeros((2, *mesh.nodes.shape))
    leaving[start] = arriving[end] = mesh.nodes[end] - mesh.nodes[start]
    return np.asarray(cross(arriving, leaving) > np.maximum(np.sum(arriving * leaving, axis=1), 0))


def _patch_weights(element: Element) -> Floats:
    """Weight of each corner's patch at each node, shape (corners, nodes).

    It is 1 at the corner itself and at the mid-side nodes next to it, and negligible elsewhere.
    """
    weights = np.full((element.corners, len(element.nodes)), _FALLBACK_WEIGHT)
    np.fill_diagonal(weights, 1)
    if element.order == 2:
        start, end, middle = element.sides.T
        weights[start, middle] = weights[end, middle] = 1
    return weights


def _monomials(offsets: Floats, order: int) -> Floats:
    """The polynomial terms P(x, y) at `offsets` (..., 2), shape (..., terms)."""
    x, y = ([np.ones_like(axis), axis, axis * axis] for axis in np.moveaxis(offsets, -1, 0))
    terms = QUADRATIC_TERMS if order == 2 else LINEAR_TERMS
    return np.stack([x[i] * y[j] for i, j in terms], axis=-1)


def _stress_samples(body: Body, displacement: Floats) -> tuple[Floats, Floats]:
    """Coordinates (elements, points, 2) and stresses (elements, points, 3) at the stress points.

    In a mixed mesh, an element with fewer stress points repeats them to fill its row.
    """
    mesh = body.mesh
    count = max(len(block.element.stress_points) for block in mesh.blocks)
    points, stresses = [], []
    for block, (element, cells) in enumerate(mesh.blocks):
        xi = np.resize(element.stress_points, (count, 2))
        points.append(element.shape(xi) @ mesh.nodes[cells])
        stresses.append(element_stress(body, displacement, block, xi))
    return np.concatenate(points), np.concatenate(stresses)


def _fit_patches(body: Body, displacement: Floats) -> tuple[Bools, Floats, Floats]:
    """Fit the polynomial of every inner vertex that has three or more elements.

    Returns a mask of those vertices (nodes,), the coefficients a (nodes, terms, 3), and the scales
    (nodes, 2) that divide x and y, measured from the vertex, to keep the fit well conditioned.
    """
    mesh = body.mesh
    points, stresses = _stress_samples(body, displacement)
    valence, first, around = _elements_around(mesh)
    fitted = valence >= 3
    fitted[mesh.sides.nodes[mesh.boundary]] = False
    terms = 3 * mesh.order
    coefficients = np.zeros((len(mesh.nodes), terms, 3))
    scales = np.ones_like(mesh.nodes)
    for count in np.unique(valence[fitted]):
        alike = np.flatnonzero(fitted & (valence == count))
        for chunk in chunks(len(alike), _CHUNK):
            vertices = alike[chunk]
            patch = around[first[vertices, None] + np.arange(count)]
            offsets = points[patch].reshape(len(vertices), -1, 2) - mesh.nodes[vertices, None]
            scales[vertices] = np.abs(offsets).max(axis=1)
            design = _monomials(offsets / scales[vertices, None], mesh.order)
            transposed = design.transpose(0, 2, 1)
            coefficients[vertices] = np.linalg.solve(
                transposed @ design + 1e-13 * np.eye(terms),
                transposed @ stresses[patch].reshape(len(vertices), -1, 3),
            )
    return fitted, coefficients, scales


def _elements_around(mesh: Mesh) -> tuple[Ints, Ints, Ints]:
    """The elements at each vertex, as (counts, starts, elements).

    Those at node n are elements[starts[n] : starts[n] + counts[n]].
    """
    vertex = mesh.sides.nodes[:, 0]
    valence = np.bincount(vertex, minlength=len(mesh.nodes))
    return valence, np.cumsum(valence) - valence, mesh.sides.element[np.argsort(vertex)]
