import numpy as np
import pytest

from fem.arrays import length
from fem.elements import ELEMENTS, Q8
from meshing.generate import generate, generate_pair
from meshing.shape import Circle, Shape, Sizing, spots_at

HOLE = Circle(1.1, 0.4, 0.2)
SHAPE = Shape(np.array([[0.0, 0], [2, 0], [2, 1], [0, 1]]), (HOLE,))
SIZING = Sizing(0.05, 0.2, spots_at(np.array([[0.0, 0.5]]), 0.01))


@pytest.mark.parametrize("name", ELEMENTS)
def test_every_node_round_a_hole_is_on_its_circle(name):
    mesh = generate(SHAPE, SIZING, ELEMENTS[name])
    radii = length(mesh.nodes[mesh.sides.nodes[mesh.boundary]] - HOLE[:2])
    assert radii[radii < 0.3] == pytest.approx(HOLE.radius, rel=1e-8)


def test_the_coarse_mesh_of_a_pair_is_the_fine_one_before_quartering():
    fine, coarse = generate_pair(SHAPE, SIZING, Q8)
    assert fine.element_count == sum(len(cells) * e.corners for e, cells in coarse.blocks)
    assert fine.nodes[: len(coarse.nodes)] == pytest.approx(coarse.nodes)
    # A dozen parabolas round the circle lose 1e-4 of its area; chords would lose 4%.
    assert coarse.areas.sum() == pytest.approx(2 - np.pi * HOLE.radius**2, abs=1e-4)
