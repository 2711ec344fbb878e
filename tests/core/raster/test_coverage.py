import numpy as np
import pytest
from scipy.spatial import cKDTree
from surface_cases import ORIGIN, SIDE, scatter

from geospline.core.raster.coverage import Coverage


@pytest.mark.parametrize("count", [3000, 50_000])
@pytest.mark.parametrize("distance", [900, 8000, 1e5])
def test_the_mask_in_a_plane_is_exactly_the_cells_within_the_distance(count, distance):
    def locate(rows, columns):
        return ORIGIN[0] + SIDE * (columns / 110 - 0.4), ORIGIN[1] + SIDE * (rows / 110 - 0.4)

    points = scatter(count)
    nearest = cKDTree(points).query(np.dstack(locate(*np.indices((190, 200)))))[0]
    coverage = Coverage(*points.T, distance, lambda x, y: np.column_stack([x, y]))
    assert np.array_equal(coverage.cells(locate, (190, 200)), nearest <= distance)


def test_the_distance_on_the_globe_runs_along_the_ground():
    # 45 degrees of the equator are 5009 km, and their chord is 4882 km.
    coverage = Coverage(np.zeros(1), np.zeros(1), 5.009e6)
    assert coverage.contains(np.array([44.9, 45.1]), np.zeros(2)).tolist() == [True, False]
