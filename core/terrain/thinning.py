"""Thins a DEM of any size into a `.patches` file."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..cleaning.arrays import as_shaped
from ..errors import InputError
from ..parallel import ordered_map
from ..progress import SILENT, Progress
from .cluster import Cluster
from .cluster_thinning import cluster_tiles
from .fit.recipe import Recipe, choose_recipe
from .fit.relief import Relief, joined_relief, measure_relief, relief_of, relief_parts
from .fit.seams import tile_tasks
from .forecast import Forecast, is_too_fine, next_round
from .formats.draft import DraftFile
from .formats.patches import Header, PatchWriter
from .patches.deviation import Deviation
from .patches.grid import Dem, as_dem
from .patches.layout import Layout
from .patches.sample import sample_windows
from .patches.summary import CornerMethod, Criterion, Summary
from .tile_thinning import ThinnedTile, thin_tile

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
    client: Any = None,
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
    client : distributed.Client, optional
        Computes the tiles on this Dask cluster, whose workers call the `read` of the DEM.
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
    cluster = None if client is None else Cluster(client, dem, progress)
    relief = _relief(dem, cluster, progress.part(0, 0.05))
    given, chosen = tolerance is not None, tolerance is None and patch_size is None
    if chosen:
        windows = sample_windows(dem, progress)
        tolerance = Forecast(
            dem, windows, relief, (method, criterion), progress
        ).default_tolerance()
    elif tolerance is None:
        tolerance = relief.suggest_tolerance(dem.quantum)
    tolerance = float(as_shaped(tolerance, "tolerance", ()))
    with DraftFile(path) as file:
        while True:
            recipe = choose_recipe(
                dem, relief, layout, tolerance, CornerMethod(method), Criterion(criterion)
            )
            writer = PatchWriter(file)
            if cluster is None:
                tasks = tile_tasks(dem, layout, recipe, threads, progress)
                tiles = ordered_map(
                    partial(thin_tile, layout=layout, recipe=recipe), tasks, threads
                )
            else:
                tiles = cluster_tiles(cluster, dem, layout, recipe)
            summary = _write_tiles(writer, tiles, layout, recipe, relief, progress.part(0.05, 1))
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


def _relief(dem: Dem, cluster: Cluster | None, progress: Progress) -> Relief:
    if cluster is None:
        return measure_relief(dem, progress)
    shared, parts = cluster.share(dem), progress.each(relief_parts(dem))
    return joined_relief(
        cluster.results(cluster.submit(partial(relief_of, p), shared) for p in parts)
    )


def _write_tiles(
    writer: PatchWriter,
    tiles: Iterator[ThinnedTile],
    layout: Layout,
    recipe: Recipe,
    relief: Relief,
    progress: Progress,
) -> Summary:
    errors, patches = Deviation(), np.zeros(len(layout.spacings), np.int64)
    for done, (data, deviation, counts) in enumerate(tiles, start=1):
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
