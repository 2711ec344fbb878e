"""The grid on which patches are restored, and its nodata value."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ....core.errors import LimitError
from ....core.terrain.model import PatchModel
from ....core.terrain.patches.grid import DemGrid
from ...framework.job import Job
from ...layers.grid import MOST_CELLS, MOST_CELLS_ACROSS, read_extent, read_grid
from ...layers.raster_writer import NODATA
from .dem import grid_crs

# An extent that ends on a cell's edge must not gain a cell by rounding.
_ON_EDGE = 1e-6


def read_target(job: Job, source: DemGrid) -> DemGrid:
    """Return the grid that EXTENT and CELL_SIZE ask for.

    Without a cell size it is a window of the original grid, however that is turned. With one it
    is north-up, and starts in the north-west corner of the extent or of the DEM.
    """
    crs = grid_crs(source)
    if not job.optional_number("CELL_SIZE"):
        extent = read_extent(job, crs)
        return source if extent is None else _window(source, *_edges(source, *extent))
    x, y = source.corners
    west, north = float(x.min()), float(y.max())
    # Bounds that start at zero are not widened to multiples of the cell size.
    grid = read_grid(job, crs, (0, y.min() - north, x.max() - west, 0))
    transform = list(grid.transform)
    if not job.given("EXTENT"):
        transform[0], transform[3] = west, north
    return replace(source, rows=grid.rows, columns=grid.columns, transform=tuple(transform))


def restored_nodata(model: PatchModel) -> float:
    """Return the source's nodata value, unless a height, slope or aspect could equal it."""
    summary, nodata = model.summary, model.grid.nodata
    margin = summary.max_error + (summary.highest - summary.lowest) / 4 + 1
    clear = nodata < min(summary.lowest - margin, 0) or nodata > max(summary.highest + margin, 360)
    return (
        nodata
        if clear and abs(nodata) < -NODATA and float(np.float32(nodata)) == nodata
        else NODATA
    )


def read_window(job: Job, source: DemGrid) -> tuple[slice, slice]:
    """Return the rows and columns of the DEM that EXTENT covers."""
    extent = read_extent(job, grid_crs(source))
    edges = _edges(source, *extent) if extent else (0, 0, *source.shape)
    top, left, bottom, right = np.clip(edges, 0, source.shape * 2).tolist()
    return slice(top, bottom), slice(left, right)


def _edges(source: DemGrid, west: float, south: float, east: float, north: float) -> list[int]:
    """Return the top, left, bottom and right edge of the cells that cover an extent."""
    corners = source.from_xy(np.array([west, east]), np.array([[south], [north]]))[::-1]
    first = [math.floor(pixels.min() + _ON_EDGE) for pixels in corners]
    return first + [math.ceil(pixels.max() - _ON_EDGE) for pixels in corners]


def _window(source: DemGrid, top: int, left: int, bottom: int, right: int) -> DemGrid:
    rows, columns = max(bottom - top, 1), max(right - left, 1)
    if max(rows, columns) > MOST_CELLS_ACROSS or rows * columns > max(
        MOST_CELLS, source.rows * source.columns
    ):
        raise LimitError(
            "The extent covers {columns:,} by {rows:,} cells, far more than the DEM has. "
            "Check the extent and its CRS.",
            columns=columns,
            rows=rows,
        )
    transform = list(source.transform)
    transform[0], transform[3] = map(float, source.to_xy(left, top))
    return replace(source, rows=rows, columns=columns, transform=tuple(transform))
