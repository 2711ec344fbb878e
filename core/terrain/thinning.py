"""Thins a DEM of any size into a `.patches` file."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass

import numpy as np

from ..parallel import ordered_map
from ..progress import SILENT, Progress
from .fit.fitting import fit_window
from .fit.recipe import Recipe, choose_recipe
from .fit.relief import Relief, measure_relief
from .fit.seams import Task, tile_tasks
from .formats.patches import Header, PatchWriter
from .formats.patches_tile import encode_tile, height_checksum
from .patches.cellwise import round_cells
from .patches.grid import Dem
from .patches.layout import Layout
from .patches.summary import CornerMethod, Criterion, Summary
from .patches.tile import StoredTile, Tile

_SCRATCH_BYTES = 24_000_000
# Patches are preferred to single cells unless those take less than this share of their bytes.
_CLEAR_SAVING = 0.9


@dataclass(frozen=True)
class _Tally:
    """Errors and patches of some tiles. `sums` are of the errors, their sizes and squares."""

    cells: int
    largest: float
    sums: np.ndarray
    patches: np.ndarray

    @classmethod
    def empty(cls, levels: int) -> _Tally:
        return cls(0, 0.0, np.zeros(3), np.zeros(levels, np.int64))

    def __add__(self, other: _Tally) -> _Tally:
        return _Tally(
            self.cells + other.cells,
            max(self.largest, other.largest),
            self.sums + other.sums,
            self.patches + other.patches,
        )


def thin(
    dem: Dem,
    path: str | os.PathLike[str],
    tolerance: float | None = None,
    *,
    method: CornerMethod = CornerMethod.LEAST_SQUARES,
    criterion: Criterion = Criterion.MAXIMUM,
    patch_size: int | None = None,
    threads: int | None = None,
    progress: Progress = SILENT,
) -> Summary:
    """Replace a DEM by C1 bicubic patches, write them to `path`, and return what was reached.

    Patches are quartered until they meet the `criterion`. With the default one, no valid cell
    comes back more than `tolerance` off, even as Float32. Without a tolerance, one is chosen from
    the relief. `patch_size` gives a fixed grid of patches instead, which guarantees nothing.
    The file does not depend on `threads`, and replaces an older one only when it is complete.
    """
    layout = Layout.plan(dem.grid.rows, dem.grid.columns, patch_size)
    relief = measure_relief(dem, progress.part(0, 0.05))
    if tolerance is None:
        tolerance = relief.suggest_tolerance(dem.quantum)
        progress.info(
            "Tolerance {tolerance:g}, chosen for heights from {lowest:g} to {highest:g}.",
            tolerance=tolerance,
            lowest=relief.lowest,
            highest=relief.highest,
        )
    recipe = choose_recipe(
        dem, relief, layout, float(tolerance), CornerMethod(method), Criterion(criterion)
    )
    # Having freed one large block, glibc keeps a tile's scratch arrays for the next tile instead
    # of mapping them anew, which takes a fifth of the time. The block is never touched.
    np.empty(_SCRATCH_BYTES, np.uint8)
    tasks = tile_tasks(dem, layout, recipe, threads, progress)
    results = ordered_map(lambda task: _thin_tile(task, layout, recipe), tasks, threads)
    total = _Tally.empty(len(layout.spacings))
    with PatchWriter(path) as writer:
        for done, (data, tally) in enumerate(results, start=1):
            writer.add(data)
            total += tally
            progress.part(0.05, 1).update(done / (layout.tile_rows * layout.tile_columns))
        summary = _summarise(total, recipe, relief)
        writer.finish(Header(dem.grid, layout, recipe.quantiser, summary))
    _report(summary, progress)
    return summary


def _report(summary: Summary, progress: Progress) -> None:
    progress.info(
        "Patches: {patches:,}. Cells: {cells:,}. Largest error: {largest:.4g}. "
        "RMSE: {rmse:.4g}. Summed deviation: {total:,.2f}.",
        patches=summary.patch_count,
        cells=summary.valid_cells,
        largest=summary.max_error,
        rmse=summary.rmse,
        total=summary.sum_error,
    )
    if summary.criterion == Criterion.MAXIMUM and summary.max_error > summary.tolerance:
        progress.warn(
            "A fixed grid does not keep the tolerance of {tolerance:g}: cells are up to "
            "{largest:.4g} off. Leave the patch size empty for a guaranteed bound.",
            tolerance=summary.tolerance,
            largest=summary.max_error,
        )


def _thin_tile(task: Task, layout: Layout, recipe: Recipe) -> tuple[bytes, _Tally]:
    position = task.part[0] // 2, task.part[1] // 2
    rows, columns = layout.shape(*position)
    heights = task.heights[:rows, :columns]
    void = np.isnan(heights)
    if void.all():
        return b"", _Tally.empty(len(layout.spacings))
    stored = StoredTile(void, fit_window(task.heights, recipe, task.pins).levels)
    tile = Tile(layout, position, recipe.quantiser, stored)
    data = encode_tile(stored, height_checksum(tile))
    cellwise = _cellwise(stored, heights, len(data), layout.seams(*position), recipe)
    if cellwise is not None:
        other = Tile(layout, position, recipe.quantiser, cellwise)
        other_data = encode_tile(cellwise, height_checksum(other))
        if len(other_data) < _CLEAR_SAVING * len(data):
            tile, data = other, other_data
    return data, _measure(tile, heights)


def _cellwise(
    stored: StoredTile,
    heights: np.ndarray,
    size: int,
    seams: list[tuple[slice, slice]],
    recipe: Recipe,
) -> StoredTile | None:
    """Return the tile with a height for each cell, if that is allowed and might be smaller."""
    default = recipe.method == CornerMethod.LEAST_SQUARES and recipe.criterion == Criterion.MAXIMUM
    if not default or not recipe.adaptive:
        return None
    corrected = np.count_nonzero(stored.levels[-1])
    cells = round_cells(heights, recipe.quantiser, corrected, size) if corrected else None
    if cells is None:
        return None
    levels = [np.zeros_like(counts) for counts in stored.levels]
    for kept, counts in zip(levels, stored.levels):
        for rows, columns in seams:
            kept[:, rows, columns] = counts[:, rows, columns]
    return StoredTile(stored.void, levels, cells)


def _measure(tile: Tile, heights: np.ndarray) -> _Tally:
    """Measure the tile as a reader will get it."""
    errors = tile.heights[tile.own].astype(np.float32) - heights[tile.own]
    void = tile.void[tile.own]
    errors[void] = 0
    sizes = np.abs(errors)
    sums = np.array([errors.sum(), sizes.sum(), np.einsum("ij,ij->", errors, errors)])
    patches = np.array([np.count_nonzero(mask) for mask in tile.leaves()])
    return _Tally(int(np.count_nonzero(~void)), float(sizes.max()), sums, patches)


def _summarise(total: _Tally, recipe: Recipe, relief: Relief) -> Summary:
    signed, sizes, squares = total.sums.tolist()
    return Summary(
        method=recipe.method,
        criterion=recipe.criterion,
        tolerance=recipe.tolerance,
        lowest=relief.lowest,
        highest=relief.highest,
        max_error=total.largest,
        rmse=math.sqrt(squares / total.cells),
        mean_error=signed / total.cells,
        sum_error=sizes,
        valid_cells=total.cells,
        patches_by_level=tuple(total.patches.tolist()),
    )
