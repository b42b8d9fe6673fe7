"""Split a mesh along chosen sides by duplicating nodes, so that a nodal field may jump there."""

import numpy as np

from fem.arrays import Ints
from fem.mesh import Block, Mesh, components


def split(mesh: Mesh, barriers: Ints) -> tuple[Mesh, Ints]:
    """Give the elements on either side of the `barriers` (side numbers) their own nodes.

    Returns the new mesh, and each new node's number in the old one (new nodes,). Elements and sides
    keep their numbers.
    """
    if not len(barriers):
        return mesh, np.arange(len(mesh.nodes))
    # Number every use of a node by a cell, then join the uses that meet across an unsplit side.
    starts = np.cumsum([0, *(block.cells.size for block in mesh.blocks)])
    uses = [
        start + np.arange(cells.size).reshape(cells.shape)
        for start, (_, cells) in zip(starts, mesh.blocks, strict=False)
    ]
    side_uses = np.concatenate(
        [
            use[:, block.element.sides].reshape(-1, mesh.order + 1)
            for use, block in zip(uses, mesh.blocks, strict=True)
        ]
    )
    twin = mesh.sides.twin
    joined = twin >= 0
    joined[barriers] = joined[twin[barriers][twin[barriers] >= 0]] = False
    reversed_twin = side_uses[twin[joined]][:, [1, 0, 2][: mesh.order + 1]]
    labels = components(side_uses[joined].ravel(), reversed_twin.ravel(), starts[-1])
    origin = np.empty(labels.max() + 1, dtype=np.intp)
    origin[labels] = np.concatenate([block.cells.ravel() for block in mesh.blocks])
    blocks = (Block(b.element, labels[use]) for use, b in zip(uses, mesh.blocks, strict=True))
    return Mesh(mesh.nodes[origin], tuple(blocks)), origin
