"""The stiffness matrix K = sum over the elements of the integral of t B^T D B dA.

t is the thickness, B the strain-displacement matrix and D the plane-stress material matrix. B is
never formed. The 2 x 2 block of nodes a and b is the sum over Gauss points and reference axes r, s
of factor[r, s] dN_a/dr dN_b/ds. The factors hold the geometry and the material, and the products of
gradients are one table for an element type, so a chunk of elements is one matrix product.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
from scipy import sparse

from fem.arrays import Floats, chunks
from fem.elements import Element
from fem.material import elastic_constants
from fem.mesh import Body, jacobians
from fem.pattern import pattern_of

_CHUNK = 192  # small enough to stay in the cache, and for BLAS not to start threads


def assemble(body: Body) -> sparse.csr_array:
    """The upper triangle of the stiffness matrix K, shape (dofs, dofs)."""
    mesh = body.mesh
    with ThreadPoolExecutor(1) as helper:  # NumPy lets go of the interpreter while it sorts
        finding = helper.submit(pattern_of, mesh)
        expanding = helper.submit(lambda: finding.result().expanded())
        blocks, pattern = _pair_blocks(body), finding.result()
        data = np.zeros(4 * len(pattern.columns))
        # Each row of a block is two neighbouring numbers, so it is added as one complex number.
        for chunk in chunks(len(blocks), 1 << 15):
            places = pattern.places.view(np.int64)[pattern.slots[chunk], 0].view(np.int32)
            np.add.at(data.view(complex), places, blocks[chunk].view(complex).ravel())
        indices, row_starts = expanding.result()
    data[row_starts[1:-1:2]] = 0  # the one entry of each diagonal block that is below the diagonal
    return sparse.csr_array((data, indices, row_starts), (mesh.dof_count, mesh.dof_count))


def multiply(upper: sparse.csr_array, vectors: Floats) -> Floats:
    """K v = U v + U^T v - diag(U) v, from the upper triangle U of K. `vectors` is (dofs, k)."""
    return np.asarray(upper @ vectors + upper.T @ vectors - upper.diagonal()[:, None] * vectors)


def symmetric(upper: sparse.csr_array) -> sparse.csr_array:
    """The whole matrix K = U + U^T - diag(U), from its upper triangle U."""
    return (upper + upper.T - sparse.diags_array(upper.diagonal())).tocsr()


def _pair_blocks(body: Body) -> Floats:
    """The 2 x 2 stiffness block of every node pair of every element, shape (pairs, 4).

    The columns are K_xx, K_xy, K_yx, K_yy. Each block is transposed if need be so that its rows
    belong to the lower-numbered node, which puts it in the upper triangle of K.
    """
    mesh = body.mesh
    constants = np.array(elastic_constants(body.modulus, body.poisson))
    count = sum(len(cells) * _gradient_products(element).shape[1] for element, cells in mesh.blocks)
    blocks, filled = np.empty((count, 4)), 0
    for element, cells, first in mesh.numbered_blocks():
        a, b = np.triu_indices(len(element.nodes))
        for chunk in chunks(len(cells), _CHUNK):
            nodes = cells[chunk]
            xx, xy, yx, yy = _element_blocks(
                element,
                mesh.nodes[nodes],
                body.gauss_thickness(element, nodes, first + chunk.start),
                constants[:, first:][:, chunk, None],
            )
            swapped = nodes[:, a] > nodes[:, b]
            own = blocks[filled : filled + xx.size].reshape(*xx.shape, 4)
            np.stack(
                [xx, np.where(swapped, yx, xy), np.where(swapped, xy, yx), yy], axis=-1, out=own
            )
            filled += xx.size
    return blocks


def _element_blocks(
    element: Element, coordinates: Floats, thickness: Floats, constants: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """K_xx, K_xy, K_yx and K_yy for the local node pairs a <= b, each of shape (elements, pairs).

    With I_ij the integral of t dN_a/di dN_b/dj over the element:

        K_xx = D11 I_xx + D33 I_yy      K_xy = D12 I_xy + D33 I_yx
        K_yx = D12 I_yx + D33 I_xy      K_yy = D11 I_yy + D33 I_xx

    `coordinates` is (elements, nodes, 2), and `thickness` is at the Gauss points.
    `constants` is D11, D12, D33, as (3, elements, 1).
    """
    jacobian = jacobians(element, coordinates, element.quadrature.points)
    weight = element.quadrature.weights * thickness / jacobian.det
    # d(xi, eta)/dx and d(xi, eta)/dy, each times the determinant.
    to_x = (jacobian.y_eta, -jacobian.y_xi)
    to_y = (-jacobian.x_eta, jacobian.x_xi)
    table = _gradient_products(element)

    def integral(left: tuple[Floats, Floats], right: tuple[Floats, Floats]) -> Floats:
        return np.hstack([weight * r * s for r in left for s in right]) @ table

    dx_dx, dy_dy = integral(to_x, to_x), integral(to_y, to_y)
    dx_dy, dy_dx = integral(to_x, to_y), integral(to_y, to_x)
    direct, coupling, shear = constants
    return (
        direct * dx_dx + shear * dy_dy,
        coupling * dx_dy + shear * dy_dx,
        coupling * dy_dx + shear * dx_dy,
        direct * dy_dy + shear * dx_dx,
    )


@cache
def _gradient_products(element: Element) -> Floats:
    """dN_a/dr dN_b/ds, with rows (r, s, Gauss point) and a column for each pair a <= b."""
    gradient = element.gradient(element.quadrature.points)
    a, b = np.triu_indices(len(element.nodes))
    products = np.einsum("grp,gsp->rsgp", gradient[:, :, a], gradient[:, :, b])
    return np.ascontiguousarray(products.reshape(-1, len(a)))
