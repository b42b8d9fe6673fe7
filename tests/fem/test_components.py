import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fem.mesh import components


@pytest.mark.parametrize("joints", [0, 300, 1000, 3000])
def test_components_are_those_that_scipy_finds(joints):
    first, second = np.random.default_rng(joints).integers(2000, size=(2, joints))
    graph = sparse.coo_array((np.ones(joints), (first, second)), (2000, 2000))
    expected = connected_components(graph, directed=False)[1]
    assert np.array_equal(components(first, second, 2000), expected)


def test_long_shuffled_chain_is_one_component():
    chain = np.random.default_rng(0).permutation(100_000)
    assert not components(chain[:-1], chain[1:], len(chain)).any()
