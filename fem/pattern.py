"""The sparsity pattern of the upper triangle of the stiffness matrix.

It has a 2 x 2 block for each pair of nodes that share an element.
"""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Ints, chunks, run_starts
from fem.mesh import Mesh


@dataclass(frozen=True, eq=False)
class Pattern:
    """The blocks in compressed sparse row form, with a row and a column for each node."""

    slots: Ints  # (pairs,): the block that each node pair of each element adds to
    columns: Ints  # (blocks,)
    row_starts: Ints  # (nodes + 1,)
    places: Ints  # (blocks, 2): where each row of a block starts in the CSR data of K, halved

    def expanded(self) -> tuple[Ints, Ints]:
        """CSR column indices and row starts with a row and a column for each degree of freedom."""
        indices = np.empty((2 * len(self.columns), 2), dtype=np.int32)
        for chunk in chunks(len(self.columns), 1 << 16):
            pairs = np.column_stack([2 * self.columns[chunk], 2 * self.columns[chunk] + 1])
            indices.view(np.int64)[self.places[chunk], 0] = pairs.view(np.int64)
        widths = np.repeat(2 * np.diff(self.row_starts), 2)
        return indices.ravel(), np.append(0, np.cumsum(widths)).astype(np.int32)


def pattern_of(mesh: Mesh) -> Pattern:
    """Find the blocks by sorting the node pairs of all elements and merging equal ones."""
    bits = len(mesh.nodes).bit_length()
    keys = _pair_keys(mesh, bits)
    order = _sort_in_place(keys, 2 * bits)
    new = run_starts(keys)
    slots = np.empty(len(keys), dtype=np.int32)
    slots[order] = np.cumsum(new, dtype=np.int32)
    slots -= 1
    keys = keys[new]
    row_starts = np.searchsorted(keys, np.arange(len(mesh.nodes) + 1) << bits).astype(np.int32)
    keys &= (1 << bits) - 1
    places = np.repeat(
        np.column_stack([row_starts[:-1], row_starts[1:]]), np.diff(row_starts), axis=0
    )
    places += np.arange(len(places), dtype=np.int32)[:, None]
    return Pattern(slots, keys.astype(np.int32), row_starts, places)


def _pair_keys(mesh: Mesh, bits: int) -> Ints:
    """A sort key for each node pair of each element: (lower node << bits) | higher node."""
    pairs = [np.triu_indices(len(element.nodes)) for element, _ in mesh.blocks]
    sizes = [len(block.cells) * len(a) for block, (a, _) in zip(mesh.blocks, pairs, strict=True)]
    keys = np.empty(sum(sizes), dtype=np.int64)
    for (_, cells), (a, b), own in zip(
        mesh.blocks, pairs, np.split(keys, np.cumsum(sizes)), strict=False
    ):
        for chunk in chunks(len(cells), 2048):
            one, other = cells[chunk, a].astype(np.int64), cells[chunk, b]
            own.reshape(-1, len(a))[chunk] = np.minimum(one, other) << bits | np.maximum(one, other)
    return keys


def _sort_in_place(keys: Ints, key_bits: int) -> Ints:
    """Sort `keys` in place, and return the permutation that sorted them.

    Packing each key's index into its spare low bits and sorting that is far faster than `argsort`.
    """
    spare = len(keys).bit_length()
    if key_bits + spare > 63:
        order = np.argsort(keys)
        keys[:] = keys[order]
        return order
    keys <<= spare
    keys |= np.arange(len(keys), dtype=np.int32)
    keys.sort(kind="stable")  # which profits from the long runs already in order
    order = keys.astype(np.int32)
    order &= (1 << spare) - 1
    keys >>= spare
    return order
