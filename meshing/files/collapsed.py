"""Triangles that a file stores as quadrilaterals with a repeated corner."""

import numpy as np

from fem.arrays import Ints

# From a quadrilateral whose side 0 has no length: the triangle's corners, then its middle nodes.
_CORNERS, _MIDDLES = np.array([1, 2, 3]), np.array([5, 6, 7])


def with_triangles(blocks: list[Ints]) -> tuple[list[Ints], int]:
    """The blocks with each collapsed quadrilateral made a triangle, and the number of those."""
    found, count = [], 0
    for cells in blocks:
        if cells.shape[1] not in (4, 8, 9):
            found.append(cells)
            continue
        closed = cells[:, :4] == cells[:, [1, 2, 3, 0]]
        collapsed = closed.sum(axis=1) == 1
        side = closed[collapsed].argmax(axis=1)[:, None]
        columns = (_CORNERS + side) % 4
        if cells.shape[1] > 4:
            columns = np.hstack([columns, 4 + (_MIDDLES + side) % 4])
        found += [cells[~collapsed], np.take_along_axis(cells[collapsed], columns, axis=1)]
        count += len(side)
    return [cells for cells in found if len(cells)], count
