"""An order of elimination that keeps the factor sparse: nested dissection by straight cuts.

The elements are cut in two, and each half again. The nodes on a cut are eliminated after both of
its halves. The factor is about as quick to make as with METIS, and the order is far quicker.
"""

import numpy as np

from fem.arrays import Bools, Floats, Ints
from fem.mesh import Mesh

# Where a cut is tried, in standard deviations from the mean. A choice lets it miss fine elements.
_OFFSETS = (0.0, -0.3, 0.3)
_PLAIN_CUTS = 7  # the last few are too short for the choice to pay


def dissection_order(mesh: Mesh) -> Ints:
    """The degrees of freedom in order."""
    paths = _paths(mesh)
    low, high = np.full(len(mesh.nodes), paths.max()), np.zeros(len(mesh.nodes), dtype=np.int64)
    for _, cells, first in mesh.numbered_blocks():
        own = np.repeat(paths[first : first + len(cells)], cells.shape[1])
        np.minimum.at(low, cells.ravel(), own)
        np.maximum.at(high, cells.ravel(), own)
    # A node is on the first cut that parts its elements, which is this many cuts from the last.
    height = np.frexp(low ^ high)[1].astype(np.int64)
    last_below = high | ((1 << height) - 1)
    order = np.argsort(last_below << 6 | height, kind="stable")
    return np.ravel(2 * order[:, None] + np.arange(2))


def _paths(mesh: Mesh) -> Ints:
    """For each element, a bit for the side that it is on of each cut, the first cut highest."""
    centres, sizes = np.ascontiguousarray(mesh.centres.T), mesh.sizes
    paths = np.zeros(mesh.element_count, dtype=np.int64)
    for left in range(mesh.element_count.bit_length(), 1, -1):
        part = (np.cumsum(np.bincount(paths) > 0) - 1)[paths]
        offsets = _OFFSETS if left > _PLAIN_CUTS else _OFFSETS[:1]
        paths = 2 * paths + _beyond_best_cut(part, centres, sizes, offsets)
    return paths


def _beyond_best_cut(
    part: Ints, centres: Floats, sizes: Floats, offsets: tuple[float, ...]
) -> Bools:
    """Cut every part where it crosses the fewest elements for the pairs of them that it parts."""
    counts = np.bincount(part)
    least, beyond = np.full(len(counts), np.inf), np.zeros(len(part), dtype=bool)
    for along in centres:
        centred = along - (np.bincount(part, along) / counts)[part]
        spread = np.sqrt(np.bincount(part, centred**2) / counts)[part]
        for offset in offsets:
            distance = (centred - offset * spread) / sizes
            past = np.bincount(part, distance > 0)
            crossed = np.bincount(part, np.maximum(1 - np.abs(distance), 0))
            cost = (crossed + 1e-3) / (past * (counts - past) + 1e-9)
            beyond = np.where((cost < least)[part], distance > 0, beyond)
            least = np.minimum(least, cost)
    return beyond
