"""Evaluates a thinned DEM on any grid, block by block."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..parallel import ordered_map
from ..progress import SILENT, Progress
from ..raster.ground import GroundGrid
from .model import PatchModel
from .patches.grid import DemGrid

_BLOCK = 512
# Positions this near to a cell centre are on it, in spite of the rounding of map coordinates.
_ON_CENTRE = 1e-6
# Below this gradient, what is left of the slope's direction is rounding.
_LEVEL = 1e-10


@dataclass(frozen=True)
class RestoredBlock:
    """Cells of the target grid from (`row`, `column`) on. `bands` has NaN at voids."""

    row: int
    column: int
    bands: np.ndarray


def restore(
    model: PatchModel,
    target: DemGrid | None = None,
    ground: GroundGrid | None = None,
    height_unit: float = 1.0,
    progress: Progress = SILENT,
) -> Iterator[RestoredBlock]:
    """Yield the heights at the cell centres of `target`, by default the original grid.

    With the target's `ground` and the metres in a unit of height, slope and aspect in degrees
    follow as further bands. A cell is void if its centre lies in a void cell of the DEM, or
    outside it. Only the tiles under `target` are read.
    """
    target = target or model.grid
    model.verify(*_footprint(model.grid, target), progress)
    starts = [
        (row, column)
        for row in range(0, target.rows, _BLOCK)
        for column in range(0, target.columns, _BLOCK)
    ]

    def block(start: tuple[int, int]) -> RestoredBlock:
        rows = np.arange(start[0], min(start[0] + _BLOCK, target.rows))[:, None]
        columns = np.arange(start[1], min(start[1] + _BLOCK, target.columns))[None]
        rows, columns = _source_cells(model.grid, target, rows, columns)
        bands = _sample(model, rows, columns, ground is not None, progress)
        if ground is not None:
            stretch = ground.stretch(*(slice(first, first + _BLOCK) for first in start))
            steps = stretch @ model.grid.axes / height_unit
            bands[1:] = slope_and_aspect(steps, bands[2], bands[1], stretch[..., 1])
        return RestoredBlock(*start, bands)

    return ordered_map(block, progress.each(starts))


def slope_and_aspect(
    steps: np.ndarray, by_column: np.ndarray, by_row: np.ndarray, north: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return both in degrees, from the change of height per column and per row.

    The (..., 2, 2) `steps` turn columns and rows into lengths on the ground, in the unit of the
    heights. Aspect is the downhill direction, clockwise from the (..., 2) vectors `north`, and NaN
    on level ground. On a pole, where a cell has no width, both are NaN.
    """
    (xc, xr), (yc, yr) = np.moveaxis(steps, (-2, -1), (0, 1))
    area = xc * yr - xr * yc
    area = np.where(np.abs(area) > 1e-7 * (steps**2).sum(axis=(-2, -1)), area, np.nan)
    by_x, by_y = (yr * by_column - yc * by_row) / area, (xc * by_row - xr * by_column) / area
    gradient = np.hypot(by_x, by_y)
    aspect = np.degrees(np.arctan2(by_x, by_y) - np.arctan2(north[..., 0], north[..., 1])) + 180
    # numpy 1.20 warns of the remainder of NaN.
    with np.errstate(invalid="ignore"):
        aspect %= 360
    aspect[aspect.astype(np.float32) == 360] = 0
    aspect[gradient < _LEVEL] = np.nan
    return np.degrees(np.arctan(gradient)), aspect


def _source_cells(
    source: DemGrid, target: DemGrid, rows: np.ndarray, columns: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return where a column of rows and a row of columns of the target lie in the source.

    They keep those shapes unless the grids are turned against each other.
    """
    first = source.cell_at(*target.centre_of(0, 0))
    if target.transform[1:3] + target.transform[4:] == source.transform[1:3] + source.transform[4:]:
        positions = rows + first[0], columns + first[1]
    elif source.rotated or target.rotated:
        positions = source.cell_at(*target.centre_of(rows, columns))
    else:
        positions = source.cell_at(target.centre_of(0, columns)[0], target.centre_of(rows, 0)[1])
    rows, columns = (np.where(abs(p - np.rint(p)) < _ON_CENTRE, np.rint(p), p) for p in positions)
    return rows, columns


def _footprint(source: DemGrid, target: DemGrid) -> tuple[slice, slice]:
    """Return the window of the source that the target's cell centres need."""
    corners = np.array([[0], [target.rows - 1]]), np.array([[0, target.columns - 1]])
    window = []
    for positions, cells in zip(_source_cells(source, target, *corners), source.shape):
        if positions.max() < -0.5 or positions.min() >= cells - 0.5:
            raise InputError("The extent lies outside the DEM. Check the extent and its CRS.")
        first, last = np.clip([positions.min(), positions.max()], 0, cells - 1)
        window.append(slice(int(first), int(np.ceil(last)) + 1))
    return window[0], window[1]


def _sample(
    model: PatchModel, rows: np.ndarray, columns: np.ndarray, slopes: bool, progress: Progress
) -> np.ndarray:
    layout = model.layout
    bands = np.full((3 if slopes else 1, *np.broadcast(rows, columns).shape), np.nan)
    down = _tile_numbers(rows, layout.rows, layout.tile_size, layout.tile_rows)
    across = _tile_numbers(columns, layout.columns, layout.tile_size, layout.tile_columns)
    is_grid = rows.shape[1] == columns.shape[0] == 1
    for i in np.unique(down[down >= 0]).tolist():
        in_row = across if is_grid else across[down == i]
        for j in np.unique(in_row[in_row >= 0]).tolist():
            progress.check()
            if is_grid:
                tall, wide = _run(down[:, 0] == i), _run(across[0] == j)
                values = _in_tile(model, (i, j), rows[tall], columns[:, wide], slopes)
                bands[:, tall, wide] = values
            else:
                inside = (down == i) & (across == j)
                bands[:, inside] = _in_tile(model, (i, j), rows[inside], columns[inside], slopes)
    return bands


def _in_tile(
    model: PatchModel,
    position: tuple[int, int],
    rows: np.ndarray,
    columns: np.ndarray,
    slopes: bool,
) -> np.ndarray:
    tile = model.tile(*position)
    nearest_row, nearest_column = (np.floor(p + 0.5).astype(np.intp) for p in (rows, columns))
    heights = tile.heights[nearest_row - tile.row, nearest_column - tile.column]
    if not slopes and (nearest_row == rows).all() and (nearest_column == columns).all():
        return heights[None]
    return np.where(np.isnan(heights), np.nan, tile.sample(rows, columns, slopes))


def _tile_numbers(positions: np.ndarray, cells: int, size: int, tiles: int) -> np.ndarray:
    """Return the tile of each position along one axis, or -1 outside the grid."""
    nearest = np.floor(positions + 0.5)
    numbers = np.clip(positions // size, 0, tiles - 1).astype(np.intp)
    return np.where((nearest >= 0) & (nearest < cells), numbers, -1)


def _run(chosen: np.ndarray) -> slice:
    indices = np.flatnonzero(chosen)
    return slice(indices[0], indices[-1] + 1)
