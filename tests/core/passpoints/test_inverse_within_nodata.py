import numpy as np
import pytest

from geospline.core.passpoints.shift_grid import ShiftGrid
from geospline.core.passpoints.shift_grid_set import GridShift


@pytest.mark.parametrize("origin", [(6e5, 52e5), (-6e5, -52e5)])
def test_the_inverse_finds_sources_in_a_grid_that_nodata_surrounds(origin):
    def shifts(points):
        return np.array([900, -1400]) + (points - origin) @ [[0.01, 0.2], [-0.2, 0.03]]

    grid = ShiftGrid(origin, (100, 100), np.full((9, 11, 2), np.nan))
    grid.shifts[1:-1, 1:-1] = shifts(grid.nodes())[1:-1, 1:-1]
    sources = origin + np.random.default_rng(0).uniform(101, (899, 699), (50, 2))
    found = GridShift([grid]).inverse(sources + shifts(sources))
    assert found == pytest.approx(sources, abs=1e-6)
