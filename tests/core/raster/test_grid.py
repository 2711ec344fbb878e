import numpy as np
import pytest

from geospline.core.raster.grid import Grid


@pytest.mark.parametrize(
    ("transform", "point"), [((10, 2, 0, 50, 0, -3), (18, 29)), ((10, 2, 1, 50, 0.5, 3), (25, 73))]
)
def test_pixels_go_to_the_map_and_back(transform, point):
    grid = Grid(9, 5, transform)
    assert tuple(grid.to_map(4, 7)) == point
    np.testing.assert_allclose(grid.to_pixels(np.array(point)), (4, 7))
    np.testing.assert_allclose(grid.axes @ (4, 7), np.subtract(point, (10, 50)))
