"""Thins a DEM of any size into a `.patches` file."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass

import numpy as np

from ..formats.patches import Header, PatchWriter
from ..formats.patches_tile import StoredTile, encode_tile, height_checksum
from ..parallel import ordered_map
from ..progress import SILENT, Progress
from .fitting import fit_window
from .grid import Dem
from .layout import Layout
from .quantisation import CellRule
from .recipe import Recipe, choose_recipe
from .relief import Relief, measure_relief
from .seams import Task, tile_tasks
from .summary import CornerMethod, Criterion, Summary
from .tile import Tile, changed_nodes, own_cells, valid_leaves

_SCRATCH_BYTES = 24_000_000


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
    if recipe.quantiser.cell_rule == CellRule.EXACT and patch_size is None:
        progress.info(
            "The heights come in steps of {quantum:g}, over twice the tolerance, "
            "so they are kept as they are. A larger tolerance gives far fewer patches.",
            quantum=dem.quantum,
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
        "{patches:,} patches stand for {cells:,} cells. Largest error {largest:.4g}, "
        "RMS error {rmse:.4g}, summed deviation {total:.6g}.",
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
    fit = fit_window(task.heights, recipe, task.pins)
    restored = fit.heights[:rows, :columns]
    data = encode_tile(StoredTile(fit.levels, void, height_checksum(restored, void)))
    if recipe.quantiser.cell_rule == CellRule.EXACT:
        # Rounding moves cells that have no correction, and only a decoded tile knows which.
        levels = Tile(layout, position, recipe.quantiser, fit.levels, void).patches().level
        patches = np.bincount(levels, minlength=len(layout.spacings))
    else:
        leaves = valid_leaves(changed_nodes(fit.levels), void, layout.spacings)
        patches = np.array([np.count_nonzero(mask) for mask in leaves])
    own = own_cells(layout, position)
    errors = restored[own].astype(np.float32) - heights[own]
    errors[void[own]] = 0
    sizes = np.abs(errors)
    sums = np.array([errors.sum(), sizes.sum(), np.einsum("ij,ij->", errors, errors)])
    return data, _Tally(int(np.count_nonzero(~void[own])), float(sizes.max()), sums, patches)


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
