import numpy as np
import pytest

import classical


def test_naamans_stirrups():
    force = classical.gergely_sozen(1553.69, 40, 10)  # only the lever arm, 30 in, is his
    assert (force, force / 20) == pytest.approx((51.79, 2.59), abs=0.005)


def test_rectangle_agrees_with_the_deep_beam():
    forces = [(2, 0.1, -0.4), (1, 0.2, 0.35)]
    moments = -classical.section_forces(np.linspace(-0.5, 0.5, 2001), forces, 1).moment
    found = classical.splitting_moment(forces, [(-0.5, 0.1, 3, 3), (0.1, 0.5, 3, 3)])
    assert found.moment == pytest.approx(moments.max())


def test_tapered_section():
    """t = y and P at y = 1 give a pressure 12 y - 6, so M = y^3 (1 - y): 27/256 at 3/4."""
    found = classical.splitting_moment([(1, 1e-7, 1)], [(0, 1, 0, 1)])
    assert found == pytest.approx((27 / 256, 0.75), rel=1e-5)


def test_concentric_force_does_not_open_the_face():
    assert classical.splitting_moment([(1, 0.1, 0.5)], [(0, 1, 1, 1)]).moment == 0


@pytest.mark.parametrize(
    ("forces", "layers", "cause"),
    [
        ([], [(0, 1, 1, 1)], "rows of 3"),
        ([(1, 0.1, 2)], [(0, 1, 1, 1)], "outside"),
        ([(1, 0.1, 0.5)], [(0, 1, 1, 1), (0.5, 2, 1, 1)], "overlap"),
        ([(1, 0.1, 0.5)], [(1, 0, 1, 1)], "top above"),
    ],
)
def test_impossible_section(forces, layers, cause):
    with pytest.raises(ValueError, match=cause):
        classical.splitting_moment(forces, layers)
