import numpy as np
import pytest

from geospline.core.interpolation.samples import Samples
from geospline.core.interpolation.trend import spread_about_plane

CORNERS = np.array([[0, 0], [4, 0], [0, 3], [4, 3]])
PLANE = 7 + CORNERS @ [[2], [-5]]


def test_the_spread_is_that_of_the_saddle_on_a_plane():
    saddle = 0.3 * np.array([[1], [-1], [-1], [1]])
    assert spread_about_plane(Samples(CORNERS, PLANE + saddle, 0.02)) == pytest.approx(0.3)


def test_the_floor_for_an_exact_plane_has_the_unit_of_the_values():
    metres, millimetres = (
        spread_about_plane(Samples(CORNERS, unit * PLANE, unit * 0.02)) for unit in (1, 1000)
    )
    assert 0 < metres < 0.02 and millimetres == pytest.approx(1000 * metres)
