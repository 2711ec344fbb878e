"""Where a patch surface differs from its DEM: a map, a histogram and the peaks."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..progress import SILENT, Progress
from .model import PatchModel
from .patches.grid import Dem, DemGrid
from .patches.tile import PatchTile

HEIGHT_MAP_SIZE = 1000
# Coarse enough that a single bad cell shows on a page.
ERROR_MAP_SIZE = 240
BINS = 41
# A peak is the highest cell within this many rows and columns.
PEAK_RADIUS = 7
LISTED_PEAKS = 10


@dataclass(frozen=True)
class BlockMap:
    """One value for each block of `step` x `step` cells, and NaN where all are void."""

    step: int
    values: np.ndarray

    @classmethod
    def filled(cls, grid: DemGrid, size: int, value: float) -> BlockMap:
        """Return a map of at most `size` blocks along either side."""
        step = math.ceil(max(grid.rows, grid.columns) / size)
        return cls(step, np.full((-(-grid.rows // step), -(-grid.columns // step)), value))

    def fold(self, combine: Any, tile: PatchTile, values: np.ndarray) -> None:
        """Combine, with a ufunc, the values of a tile's cells into the blocks that they lie in."""
        window = []
        for axis, start in enumerate((tile.row, tile.column)):
            block = (start + np.arange(values.shape[axis])) // self.step
            values = combine.reduceat(values, np.flatnonzero(np.diff(block, prepend=-1)), axis)
            window.append(slice(block[0], block[-1] + 1))
        self.values[tuple(window)] = combine(self.values[tuple(window)], values)


@dataclass(frozen=True)
class ErrorSurvey:
    """`histogram` counts the valid cells by their error, restored height minus DEM.

    `highest_peaks` has rows of row, column, DEM height and error, for the highest peaks first.
    """

    largest_errors: BlockMap
    mean_heights: BlockMap
    bin_edges: np.ndarray
    histogram: np.ndarray
    peak_errors: np.ndarray
    highest_peaks: np.ndarray


def survey_errors(model: PatchModel, dem: Dem, progress: Progress = SILENT) -> ErrorSurvey:
    """Compare the restored surface with the DEM, one tile at a time."""
    grid, summary = model.grid, model.summary
    largest = BlockMap.filled(grid, ERROR_MAP_SIZE, np.nan)
    sums, counts = (BlockMap.filled(grid, HEIGHT_MAP_SIZE, 0.0) for _ in range(2))
    reach = summary.max_error or 1.0
    histogram = np.zeros(BINS, np.int64)
    at_peaks, highest = [np.empty(0)], np.empty((0, 4))
    for tile in model.tiles(progress):
        errors = tile.errors(dem)[tile.own]
        valid = ~np.isnan(errors)
        if not valid.any():
            continue
        largest.fold(np.fmax, tile, np.abs(errors))
        sums.fold(np.add, tile, np.where(valid, tile.heights[tile.own], 0))
        counts.fold(np.add, tile, valid.astype(float))
        histogram += np.histogram(errors[valid].clip(-reach, reach), BINS, (-reach, reach))[0]
        peaks = _find_peaks(tile, dem, errors, summary.tolerance)
        at_peaks.append(peaks[:, 3].copy())
        highest = np.concatenate([highest, peaks])
        highest = highest[np.argsort(-highest[:, 2], kind="stable")[:LISTED_PEAKS]]
    means = BlockMap(sums.step, sums.values / np.where(counts.values, counts.values, np.nan))
    edges = np.linspace(-reach, reach, BINS + 1)
    return ErrorSurvey(largest, means, edges, histogram, np.concatenate(at_peaks), highest)


def _find_peaks(tile: PatchTile, dem: Dem, errors: np.ndarray, least_relief: float) -> np.ndarray:
    """Return row, column, height and error of the tile's peaks.

    A cell next to a void or the DEM's edge is no peak, since the ground may rise there.
    """
    from scipy.ndimage import maximum_filter, minimum_filter

    margin, size = 2 * PEAK_RADIUS, 2 * PEAK_RADIUS + 1
    top, left = max(tile.row - margin, 0), max(tile.column - margin, 0)
    bottom = min(tile.row + errors.shape[0] + margin, dem.grid.rows)
    right = min(tile.column + errors.shape[1] + margin, dem.grid.columns)
    heights = dem.read(slice(top, bottom), slice(left, right))
    void = np.isnan(heights)
    is_summit = heights == maximum_filter(np.where(void, -np.inf, heights), size)
    is_summit &= heights > minimum_filter(np.where(void, np.inf, heights), size) + least_relief
    is_summit &= ~maximum_filter(void, 3, mode="constant", cval=True)
    # Of equally high cells on one summit the last one stands for all.
    order = np.where(is_summit, np.arange(heights.size).reshape(heights.shape), -1)
    is_summit &= order == maximum_filter(order, size)
    own = np.s_[tile.row - top :, tile.column - left :]
    rows, columns = np.nonzero(is_summit[own][: errors.shape[0], : errors.shape[1]])
    return np.column_stack(
        [rows + tile.row, columns + tile.column, heights[own][rows, columns], errors[rows, columns]]
    )
