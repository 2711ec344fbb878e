"""Thins a DEM of any size into a `.patches` file."""

from __future__ import annotations

import os

import numpy as np
from numpy.typing import ArrayLike

from ..cleaning.arrays import as_shaped
from ..errors import InputError
from ..parallel import ordered_map
from ..progress import SILENT, Progress
from .fit.recipe import Recipe, choose_recipe
from .fit.relief import Relief, measure_relief
from .fit.seams import tile_tasks
from .forecast import Forecast, is_too_fine, next_round
from .formats.draft import DraftFile
from .formats.patches import Header, PatchWriter
from .patches.deviation import Deviation
from .patches.grid import Dem, as_dem
from .patches.layout import Layout, keep_scratch_memory
from .patches.summary import CornerMethod, Criterion, Summary
from .tile_thinning import thin_tile

# The sample that chooses a tolerance may miss by this factor before the DEM is thinned again.
_SLACK = 1.2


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
        No valid cell comes back farther off, even as Float32. By default it suits the DEM's
        relief, and leaves about a tenth as many patches as cells, or fewer.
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
    given, chosen = tolerance is not None, tolerance is None and patch_size is None
    if chosen:
        tolerance = Forecast(dem, relief, method, criterion, progress).default_tolerance()
    elif tolerance is None:
        tolerance = relief.suggest_tolerance(dem.quantum)
    tolerance = float(as_shaped(tolerance, "tolerance", ()))
    keep_scratch_memory()
    with DraftFile(path) as file:
        while True:
            recipe = choose_recipe(
                dem, relief, layout, tolerance, CornerMethod(method), Criterion(criterion)
            )
            writer = PatchWriter(file)
            summary = _write_tiles(
                writer, dem, layout, recipe, relief, threads, progress.part(0.05, 1)
            )
            if not (chosen and is_too_fine(tolerance, summary.patch_count, relief, _SLACK)):
                break
            tolerance = next_round(tolerance, 1)
        writer.finish(Header(dem.grid, layout, recipe.quantiser, summary))
    if not given:
        progress.info(
            "Tolerance {tolerance:g}, chosen for heights from {lowest:g} to {highest:g} and for "
            "their roughness.",
            tolerance=tolerance,
            lowest=relief.lowest,
            highest=relief.highest,
        )
    _report(summary, progress)
    return summary


def _write_tiles(
    writer: PatchWriter,
    dem: Dem,
    layout: Layout,
    recipe: Recipe,
    relief: Relief,
    threads: int | None,
    progress: Progress,
) -> Summary:
    tasks = tile_tasks(dem, layout, recipe, threads, progress)
    results = ordered_map(lambda task: thin_tile(task, layout, recipe), tasks, threads)
    errors, patches = Deviation(), np.zeros(len(layout.spacings), np.int64)
    for done, (data, deviation, counts) in enumerate(results, start=1):
        writer.add(data)
        errors, patches = errors + deviation, patches + counts
        progress.update(done / (layout.tile_rows * layout.tile_columns))
    return Summary(
        method=recipe.method,
        criterion=recipe.criterion,
        tolerance=recipe.tolerance,
        lowest=relief.lowest,
        highest=relief.highest,
        max_error=errors.max_error,
        rmse=errors.rmse,
        mean_error=errors.signed / errors.cells,
        sum_error=errors.sizes,
        valid_cells=errors.cells,
        patches_by_level=tuple(patches.tolist()),
    )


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
