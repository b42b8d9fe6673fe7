"""Regular grids of cells, for benchmarks whose mesh must be exactly known."""

from collections.abc import Sequence

import numpy as np

from fem.elements import Element
from fem.mesh import Block, Mesh
from meshing.cells import compact


def grid(
    elements: Sequence[Element],
    columns: int,
    rows: int,
    size: tuple[float, float] = (1.0, 1.0),
    jitter: float = 0.0,
) -> Mesh:
    """A rectangle from (0, 0) to `size`, its columns divided evenly among the element types.

    Inner vertices are moved at random, with a fixed seed, by up to `jitter` times the cell size.
    """
    shape = (2 * columns + 1, 2 * rows + 1)
    points = np.moveaxis(np.indices(shape), 0, -1) / (np.array(shape) - 1) * size
    corners = points[::2, ::2]
    shifts = np.random.default_rng(1).uniform(-1, 1, corners[1:-1, 1:-1].shape)
    corners[1:-1, 1:-1] += jitter * shifts * size / (columns, rows)
    points[1::2, ::2] = (corners[1:] + corners[:-1]) / 2
    points[::2, 1::2] = (corners[:, 1:] + corners[:, :-1]) / 2
    points[1::2, 1::2] = (corners[1:, 1:] + corners[:-1, :-1]) / 2
    number = np.arange(shape[0] * shape[1]).reshape(shape)
    blocks = []
    for element, own in zip(
        elements, np.array_split(np.arange(columns), len(elements)), strict=True
    ):
        origins = number[2 * own][:, :-1:2].reshape(-1, 1)
        if element.corners == 4:
            layouts = [element.nodes + 1]
        else:
            layouts = [element.nodes @ [[2, 0], [2, 2]], element.nodes @ [[2, 2], [0, 2]]]
        cells = [origins + layout.astype(int) @ [shape[1], 1] for layout in layouts]
        blocks.append(Block(element, np.vstack(cells)))
    return compact(Mesh(points.reshape(-1, 2), tuple(blocks)))[0]
