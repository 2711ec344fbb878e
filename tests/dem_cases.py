"""Synthetic DEMs for the tests of thinning."""

import numpy as np

from geospline.core.terrain.model import PatchModel
from geospline.core.terrain.patches.grid import Dem
from geospline.core.terrain.thinning import thin


def rugged(rows, columns, seed=0, relief=300.0):
    """Fractal terrain around 1000."""
    random = np.random.default_rng(seed)
    shape = max(rows, 8), max(columns, 8)
    frequency = np.hypot(np.fft.fftfreq(shape[0])[:, None], np.fft.rfftfreq(shape[1]))
    spectrum = np.fft.rfft2(random.normal(size=shape)) / (frequency + 0.01) ** 2.2
    heights = np.fft.irfft2(spectrum, shape)
    heights -= heights.mean()
    return 1000 + relief * heights[:rows, :columns] / np.ptp(heights)


def hills(rows, columns):
    """Smooth hills at any position in cells: the height, d/drow and d/dcolumn."""
    a, b = rows / 23 + columns / 61, columns / 17
    return (
        500 + 40 * np.sin(a) + 25 * np.cos(b),
        40 / 23 * np.cos(a),
        40 / 61 * np.cos(a) - 25 / 17 * np.sin(b),
    )


def town(rows, columns):
    """Hills on the left, and level ground with blocks of houses from column 500 on."""
    row, column = np.indices((rows, columns))
    houses = (row % 23 < 9) * (column % 19 < 8) * (5 + (row // 23 * 7 + column // 19 * 3) % 11)
    return np.where(column < 500, hills(row, column)[0], 480.0 + houses)


def with_voids(heights):
    """Cut out a lake, a line and scattered cells."""
    row, column = np.indices(heights.shape)
    lake = np.hypot(row - len(heights) / 3, column - heights.shape[1] / 2) < min(heights.shape) / 5
    void = lake | (row == 7) | ((row * 31 + column * 17) % 97 == 0)
    return np.where(void, np.nan, heights)


def thinned(folder, heights, tolerance, name="dem.patches", **options):
    """Thin an array or a `Dem`, and open the file."""
    dem = heights if isinstance(heights, Dem) else Dem.from_array(heights)
    thin(dem, folder / name, tolerance, **options)
    return PatchModel(folder / name)


def largest_error(model, heights):
    """Compare as a user would, in Float32, and insist on the same voids."""
    restored = model.read().astype(np.float32)
    np.testing.assert_array_equal(np.isnan(restored), np.isnan(heights))
    return np.nanmax(np.abs(restored - np.asarray(heights, float)))


def cells_on_the_ground(crs, lon, lat, shape, cell=10):
    """Return a geotransform around a place, and its cells' true metres east and north of it."""
    from osgeo import osr

    local, target = osr.SpatialReference(), osr.SpatialReference()
    local.SetFromUserInput(f"+proj=aeqd +lon_0={lon} +lat_0={lat} +datum=WGS84")
    target.SetFromUserInput(crs)
    target.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    x, y, _ = osr.CoordinateTransformation(local, target).TransformPoint(0, 0)
    west, north = x - cell * shape[1] / 2, y + cell * shape[0] / 2
    row, column = np.indices(shape).reshape(2, -1) + 0.5
    centres = np.column_stack([west + cell * column, north - cell * row]).tolist()
    metres = np.array(osr.CoordinateTransformation(target, local).TransformPoints(centres))
    return (west, cell, 0, north, 0, -cell), *metres.T[:2].reshape(2, *shape)
