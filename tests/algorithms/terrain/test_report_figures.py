"""The numbers and the maps in the report of a thinning."""

from types import SimpleNamespace

import numpy as np
import pytest
from helpers import make_raster, read_raster, run
from report_tables import figures, headed, rms, run_for_tables

from geospline.algorithms.terrain.steps import plots
from geospline.core.terrain.error_survey import BlockMap
from geospline.core.terrain.patches.grid import DemGrid

# The CRS, the transform, and the lengths on the ground of a unit of x and of y, up to a factor.
GRIDS = {
    "oblong cells": ("EPSG:32632", (4e5, 10, 0, 56e5, 0, -15), (1, 1)),
    "turned": ("EPSG:32632", (4e5, 8, 6, 56e5, 6, -8), (1, 1)),
    "degrees at 60° S": ("EPSG:4326", (20, 0.002, 0, -59.99, 0, -0.001), (0.5, 1)),
}


def test_errors_size_and_peaks_are_those_of_the_restored_dem(tmp_path):
    row, column = np.indices((40, 70))
    heights = np.random.default_rng(0).normal(100, 0.05, row.shape)
    for top, across in ((30, 20), (20, 50)):
        heights += top * np.exp(-np.hypot(row - 18, column - across) / 6)
    heights[:2, :3] = -9999
    dem = make_raster(tmp_path / "dem.tif", heights, (4e5, 10, 0, 56e5, 0, -10), nodata=-9999)
    path = tmp_path / "dem.patches"
    _, tables = run_for_tables("thindem", tmp_path, INPUT=dem, TOLERANCE=0.5, OUTPUT=path)
    restored = read_raster(run("restoredem", INPUT=path)["OUTPUT"]).values[0]
    errors, size = (restored - heights)[heights > 0], path.stat().st_size
    at_peaks = (restored - heights)[18, [20, 50]]
    for header, label, expected in (
        ("Columns and rows", "Voids", 6),
        ("Columns and rows", "Largest error", np.abs(errors).max()),
        ("Columns and rows", "RMSE", rms(errors)),
        ("Columns and rows", "Mean error", errors.mean()),
        ("Columns and rows", "Sum of", np.abs(errors).sum()),
        ("Patches file", "Patches file", size),
        ("Patches file", "The same cells", 11_200),
        ("Patches file", "Saved", 100 - size / 112),
        ("Patches file", "Bits", 8 * size / 2794),
        ("Peaks", "Mean error", at_peaks.mean()),
        ("Peaks", "RMSE", rms(at_peaks)),
        ("Peaks", "Largest loss", max(0, -at_peaks.min())),
    ):
        found = figures(next(rows for rows in tables if rows[0][0].startswith(header)), label)
        assert found == pytest.approx([expected], rel=0.005, abs=1e-4), label
    (peaks,) = headed(tables, "Restored")
    expected = [400_505, 5_599_815, heights[18, 50], restored[18, 50], at_peaks[1]]
    assert figures(peaks, "2") == pytest.approx(expected, abs=6e-4)


@pytest.mark.parametrize("name", GRIDS)
def test_a_square_on_the_ground_is_square_on_maps_of_a_readable_size(name):
    crs, transform, lengths = GRIDS[name]
    grid, blocks = DemGrid(20, 20, transform, crs), BlockMap(1, np.indices((20, 20))[0] / 20)
    survey = SimpleNamespace(
        mean_heights=blocks, largest_errors=blocks, bin_edges=[-1, 1], highest_peaks=[]
    )
    backend = pytest.importorskip("matplotlib.backends.backend_agg")
    figure = pytest.importorskip("matplotlib.figure").Figure(
        plots.map_size(grid), constrained_layout=True
    )
    plots.draw_maps(figure, survey, grid)
    backend.FigureCanvasAgg(figure).draw()
    for axes in figure.axes[:2]:
        start, end = axes.transData.transform([(0, 0), np.divide(1, lengths)])
        assert (end - start)[0] == pytest.approx((end - start)[1], rel=0.01)
        assert axes.bbox.width / figure.dpi > 2


@pytest.mark.parametrize("name", GRIDS)
def test_a_dome_darkens_steadily_towards_the_south_east(name):
    crs, transform, lengths = GRIDS[name]
    grid = DemGrid(20, 20, transform, crs)
    places = zip(grid.centre_of(*np.indices((20, 20))), lengths)
    east, north = ((values - values.mean()) * length for values, length in places)
    darkness = plots._shadows(-(east**2) - north**2, grid)[1:-1, 1:-1, 3].ravel()
    ranked = darkness[np.argsort((east - north)[1:-1, 1:-1].ravel())]
    assert np.diff(ranked).min() > -1e-6 and ranked[-1] - ranked[0] > 0.2
