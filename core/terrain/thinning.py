"""Thins a DEM of any size into a `.patches` file."""

from __future__ import annotations

import os

import numpy as np
from numpy.typing import ArrayLike

from ..cleaning.arrays import as_shaped
from ..errors import InputError
from ..parallel import ordered_map
from ..progress import SILENT, Progress
from .fit.fitting import fit_window
from .fit.recipe import Recipe, choose_recipe
from .fit.relief import measure_relief
from .fit.seams import Task, tile_tasks
from .formats.draft import DraftFile
from .formats.patches import Header, PatchWriter
from .formats.patches_tile import encode_tile, height_checksum
from .patches.cellwise import round_cells
from .patches.deviation import Deviation
from .patches.grid import Dem, as_dem
from .patches.layout import Layout
from .patches.summary import CornerMethod, Criterion, Summary
from .patches.tile import PatchTile, StoredTile

_SCRATCH_BYTES = 24_000_000
# Patches are preferred to single cells unless those take less than this share of their bytes.
_CLEAR_SAVING = 0.9


def thin(
    dem: Dem | ArrayLike,
    path: str | os.PathLike[str],
    tolerance: float | None = None,
    *,
    method: CornerMethod = CornerMethod.LEAST_SQUARES,
    criterion: Criterion = Criterion.MAXIMUM,
    patch_size: int | None = None,
    threads: int | None = None,
    progress: Progress = SILENT,
) -> Summary:
    """Replace a DEM by C1 bicubic patches, and write them to a `.patches` file.

    Parameters
    ----------
    dem : Dem or (rows, columns) array-like
    path : path-like
        An older file is replaced only when the new one is complete.
    tolerance : float, optional
        No valid cell comes back farther off, even as Float32. By default it suits the DEM.
    method, criterion : int, optional
        As METHOD and CRITERION of `thindem`. Only the default criterion bounds every cell.
    patch_size : int, optional
        Gives a fixed grid of patches, which guarantees nothing.
    threads : int, optional
        The file does not depend on their number.
    progress : Progress, optional

    Returns
    -------
    Summary
        `max_error`, `rmse` and `patch_count`, among others.

    Examples
    --------
    >>> from geospline import core
    >>> core.thin([[10, 12, 15], [11, 14, 19]], "slope.patches", 0.5).max_error <= 0.5
    True
    """
    if method not in list(CornerMethod) or criterion not in list(Criterion):
        raise InputError("'method' must be 0 to 4, and 'criterion' 0 to 2.")
    if threads is not None and threads not in range(1025):
        raise InputError("'threads' must be a whole number from 1 to 1024.")
    dem = as_dem(dem, progress)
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
    tolerance = float(as_shaped(tolerance, "tolerance", ()))
    recipe = choose_recipe(
        dem, relief, layout, tolerance, CornerMethod(method), Criterion(criterion)
    )
    # Having freed one large block, glibc keeps a tile's scratch arrays for the next tile instead
    # of mapping them anew, which takes a fifth of the time. The block is never touched.
    np.empty(_SCRATCH_BYTES, np.uint8)
    tasks = tile_tasks(dem, layout, recipe, threads, progress)
    results = ordered_map(lambda task: _thin_tile(task, layout, recipe), tasks, threads)
    errors, patches = Deviation(), np.zeros(len(layout.spacings), np.int64)
    with DraftFile(path) as file:
        writer = PatchWriter(file)
        for done, (data, deviation, counts) in enumerate(results, start=1):
            writer.add(data)
            errors, patches = errors + deviation, patches + counts
            progress.part(0.05, 1).update(done / (layout.tile_rows * layout.tile_columns))
        summary = Summary(
            method=recipe.method,
            criterion=recipe.criterion,
            tolerance=tolerance,
            lowest=relief.lowest,
            highest=relief.highest,
            max_error=errors.max_error,
            rmse=errors.rmse,
            mean_error=errors.signed / errors.cells,
            sum_error=errors.sizes,
            valid_cells=errors.cells,
            patches_by_level=tuple(patches.tolist()),
        )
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


def _thin_tile(task: Task, layout: Layout, recipe: Recipe) -> tuple[bytes, Deviation, list[int]]:
    """Return a tile's bytes, its errors as a reader will get it, and its patches by level."""
    position = task.part[0] // 2, task.part[1] // 2
    rows, columns = layout.shape(*position)
    heights = task.heights[:rows, :columns]
    void = np.isnan(heights)
    if void.all():
        return b"", Deviation(), [0] * len(layout.spacings)
    stored = StoredTile(void, fit_window(task.heights, recipe, task.pins).levels)
    tile = PatchTile(layout, position, recipe.quantiser, stored)
    data = encode_tile(stored, height_checksum(tile))
    cellwise = _cellwise(stored, heights, len(data), layout.seams(*position), recipe)
    if cellwise is not None:
        other = PatchTile(layout, position, recipe.quantiser, cellwise)
        other_data = encode_tile(cellwise, height_checksum(other))
        if len(other_data) < _CLEAR_SAVING * len(data):
            tile, data = other, other_data
    errors = Deviation.of(tile.heights[tile.own].astype(np.float32) - heights[tile.own])
    return data, errors, [np.count_nonzero(mask) for mask in tile.leaves()]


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
