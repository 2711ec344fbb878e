import numpy as np
import pytest

from geospline.core.terrain.mesh.grid_cells import GridCells


@pytest.mark.parametrize("kind", [np.float32, np.float64])
@pytest.mark.parametrize("size", [4, 14, 150, 1025])
def test_a_scan_has_the_inner_cells_and_the_first_half_of_each_edge(kind, size):
    random, side = np.random.default_rng(size), 1025
    x, y = side - 1 - random.integers(0, size, (2, 3, 3 if size == side else 120))
    x[:, ::3], y[:, ::3] = x[:, ::3] + x[:, ::3] % 2, y[:, ::3] + y[:, ::3] % 2
    areas = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
    x, y = (np.where(areas > 0, axis, axis[::-1])[:, areas != 0] for axis in (x, y))
    rows, columns = np.indices((size, size)).reshape(2, -1) + side - size
    cells, grid, seen = rows * side + columns, np.zeros((side, side), kind), []
    for scan in GridCells(grid, grid).scan(x, y):
        np.testing.assert_allclose(scan.planes(x.astype(kind)), scan.points % side, atol=1e-3)
        for triangle, points in zip(scan.which, scan.points.T):
            dx, dy = x[:, triangle, None] - columns, y[:, triangle, None] - rows
            weights = dx[[1, 2, 0]] * dy[[2, 0, 1]] - dy[[1, 2, 0]] * dx[[2, 0, 1]]
            covered = (weights >= 0).all(axis=0)
            late = ((weights == 0) & (weights[[1, 2, 0]] < weights[[2, 0, 1]])).any(axis=0)
            assert np.isin(points, cells[covered]).all()
            assert np.isin(cells[covered & ~late], points).all()
            seen.append(triangle)
    assert sorted(seen) == list(range(x.shape[1]))
