"""The nodal forces that hold a displacement, from the elements' stresses and not from K.

K u loses its digits where u is mostly a rigid motion, as toward the tip of a slender cantilever:
round-off in K then acts as a bed of springs. The sum of B^T f t dA over the elements does not.
"""

import numpy as np

from fem.arrays import Floats, sum_by
from fem.mesh import Body, jacobians
from fem.recovery import element_stress


def internal_forces(body: Body, displacement: Floats) -> Floats:
    """(nodes, 2), from the displacement (nodes, 2)."""
    mesh, forces = body.mesh, np.zeros_like(displacement)
    for block, (element, cells, first) in enumerate(mesh.numbered_blocks()):
        points, weights = element.quadrature
        weight = weights * body.gauss_thickness(element, cells, first)
        f_x, f_y, f_xy = (
            np.moveaxis(element_stress(body, displacement, block, points), -1, 0) * weight
        )
        j = jacobians(element, mesh.nodes[cells], points)
        along_xi, along_eta = element.gradient(points).transpose(1, 0, 2)
        shares = [
            (on_x * j.y_eta - on_y * j.x_eta) @ along_xi
            + (on_y * j.x_xi - on_x * j.y_xi) @ along_eta
            for on_x, on_y in ((f_x, f_xy), (f_xy, f_y))
        ]
        forces += sum_by(cells, np.stack(shares, axis=-1), len(mesh.nodes))
    return forces
