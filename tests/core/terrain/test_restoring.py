from dataclasses import replace

import numpy as np
import pytest
from dem_cases import hills, thinned, town, with_voids

from geospline.core.errors import FormatError, InputError
from geospline.core.raster.ground import Ground, GroundGrid
from geospline.core.terrain.model import PatchModel
from geospline.core.terrain.patches.grid import Dem, DemGrid
from geospline.core.terrain.restoring import restore, slope_and_aspect

TRANSFORMS = {
    "north-up": (1000.0, 10.0, 0.0, 9000.0, 0.0, -10.0),
    "south-up": (1000.0, 10.0, 0.0, 9000.0, 0.0, 5.0),
    "rotated": (1000.0, 8.0, 6.0, 9000.0, 6.0, -8.0),
}


def assemble(model, target=None, ground=None):
    bands = np.zeros((3 if ground else 1, *(target or model.grid).shape))
    for block in restore(model, target, ground):
        _, rows, columns = block.bands.shape
        bands[:, block.row : block.row + rows, block.column : block.column + columns] = block.bands
    return bands


@pytest.mark.parametrize("name", TRANSFORMS)
def test_another_grid_gets_the_terrain_its_slope_and_its_voids(tmp_path, name):
    heights = hills(*np.indices((60, 560)))[0]
    heights[20:30, 505:520] = np.nan
    dem = Dem.from_array(heights, transform=TRANSFORMS[name])
    x, y = dem.grid.centre_of(25, 512)
    target = DemGrid(150, 600, (x - 1011.3, 3.1, 0, y + 230.4, 0, -3.1))
    x, y = target.centre_of(*np.indices(target.shape))
    x0, xc, xr, y0, yc, yr = dem.grid.transform

    def cells(x, y):
        inverse = np.linalg.inv([[xr, xc], [yr, yc]])
        return np.einsum("ab,b...->a...", inverse, [x - x0, y - y0]) - 0.5

    east = hills(*cells(x + 0.5, y))[0] - hills(*cells(x - 0.5, y))[0]
    north = hills(*cells(x, y + 0.5))[0] - hills(*cells(x, y - 0.5))[0]
    with thinned(tmp_path, dem, 0.005) as model:
        height, slope, aspect = assemble(model, target, GroundGrid(Ground(), target))
        np.testing.assert_array_equal(assemble(model)[0], model.read())
    row, column = np.rint(cells(x, y)).astype(int)
    inside = (row >= 0) & (row < 60) & (column >= 0) & (column < 560)
    valid = inside & ~np.isnan(heights[row % 60, column % 560])
    np.testing.assert_array_equal(~np.isnan(height), valid)
    assert np.abs(height - hills(*cells(x, y))[0])[valid].max() < 0.15
    gradient, downhill = np.tan(np.radians(slope)), np.radians(aspect)
    misses = np.hypot(gradient * np.sin(downhill) + east, gradient * np.cos(downhill) + north)
    assert misses[valid].mean() < 5e-4


def test_cells_beside_a_void_keep_likely_heights_in_a_cellwise_tile(tmp_path):
    heights = with_voids(town(120, 620)[:, 500:])
    with thinned(tmp_path, heights, 0.1) as model:
        fine = assemble(model, DemGrid(480, 480, (0, 0.25, 0, 0, 0, -0.25)))
    assert np.nanmin(fine) > 477 and np.nanmax(fine) < np.nanmax(heights) + 3


def test_level_ground_and_the_pole_have_no_aspect():
    steps = np.array([np.diag([1, -1]), np.diag([0, -1]), np.diag([1, -1])])
    slope, aspect = slope_and_aspect(steps, np.zeros(3), np.array([0.0, 1.0, 1.0]), np.eye(2)[1])
    np.testing.assert_array_equal(aspect, [np.nan, np.nan, 0])
    np.testing.assert_array_equal(slope, [0, np.nan, 45])


def test_a_window_reads_only_its_tiles(tmp_path):
    with thinned(tmp_path, hills(*np.indices((30, 1100)))[0], 0.1) as model:
        expected = model.read(slice(5, 15), slice(600, 700))
    path = tmp_path / "dem.patches"
    content = bytearray(path.read_bytes())
    content[40] ^= 1  # in the first tile
    path.write_bytes(content)
    with PatchModel(path) as model:
        window = replace(model.grid, rows=10, columns=100, transform=(600, 1, 0, -5, 0, -1))
        np.testing.assert_array_equal(assemble(model, window)[0], expected)
        with pytest.raises(FormatError, match="checksum"):
            restore(model)


def test_an_extent_outside_the_dem_is_refused(tmp_path):
    with thinned(tmp_path, np.ones((5, 5)), 1) as model, pytest.raises(InputError, match="outside"):
        restore(model, DemGrid(5, 5, (5, 1, 0, 0, 0, -1)))
