"""Drop unused nodes, make cells counter-clockwise, and measure their distortion."""

import numpy as np

from fem.arrays import Floats, Ints
from fem.mesh import Block, Mesh, jacobians


def compact(mesh: Mesh) -> tuple[Mesh, Ints]:
    """The mesh without nodes that no cell uses, and each old node's new number, or -1."""
    used = np.zeros(len(mesh.nodes), dtype=bool)
    for _, cells in mesh.blocks:
        used[cells] = True
    number = np.where(used, np.cumsum(used) - 1, -1).astype(np.int32)
    blocks = tuple(Block(element, number[cells]) for element, cells in mesh.blocks)
    return Mesh(mesh.nodes[used], blocks), number


def oriented(mesh: Mesh) -> tuple[Mesh, int]:
    """The mesh with every cell counter-clockwise, and the number of cells that were reversed."""
    clockwise = mesh.areas < 0
    blocks = []
    for element, cells, first in mesh.numbered_blocks():
        corners = np.arange(element.corners)
        middles = element.sides[::-1, 2:].ravel()
        mirrored = np.r_[-corners % element.corners, middles, element.inner_nodes]
        turned = clockwise[first : first + len(cells), None]
        blocks.append(Block(element, np.where(turned, cells[:, mirrored], cells)))
    return Mesh(mesh.nodes, tuple(blocks)), int(clockwise.sum())


def shape_quality(mesh: Mesh) -> Floats:
    """min(det J) / mean(|det J|) over each cell's nodes and Gauss points, shape (elements,).

    It is 1 for an undistorted cell and below 0 for a tangled one.
    """
    quality = []
    for element, cells in mesh.blocks:
        points = np.vstack([element.nodes, element.quadrature.points])
        det = jacobians(element, mesh.nodes[cells], points).det
        quality.append(det.min(axis=1) / np.maximum(np.abs(det).mean(axis=1), np.finfo(float).tiny))
    return np.concatenate(quality)
