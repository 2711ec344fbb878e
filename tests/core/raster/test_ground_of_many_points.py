import numpy as np
import pytest

from geospline.core.raster.ground import Ground


def flat(points):
    """Locate a map whose x is too long by 1 % for each 1000 of y."""
    x, y = points.T
    return np.column_stack([x * (1 - y / 1e5), y, 0 * x])


@pytest.mark.parametrize("count", [2, 199, 200, 399, 400, 5000])
@pytest.mark.parametrize("reach, true_to_scale", [(400, True), (600, False)])
def test_any_number_of_points_tells_a_scale_error_of_half_a_per_cent(count, reach, true_to_scale):
    points = np.linspace((0, 0), (0, reach), count)
    assert (Ground(1.0, flat).around(points).locate is None) == true_to_scale
