"""The paper's cross-validation of patches: how well they predict cells that they never saw."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..parallel import ordered_map
from ..progress import SILENT, Progress
from .fit.fitting import fit_window
from .fit.recipe import choose_recipe
from .fit.relief import measure_relief
from .model import PatchModel
from .patches.deviation import Deviation
from .patches.grid import Dem
from .patches.summary import CornerMethod, Criterion
from .patches.tile import PatchTile

# Smaller patches share one draw, or the fit would lose most of its cells.
_SMALLEST_DRAW = 4


def cross_validate_patches(model: PatchModel, dem: Dem, progress: Progress = SILENT) -> Deviation:
    """Withhold one random cell under each patch, fit each tile again, and compare.

    The draws are seeded, so the result can be repeated. They are not the shared folds, which
    spread evenly and so test the ground and not the patches.
    """
    layout, summary = model.layout, model.summary
    relief = measure_relief(dem, progress.part(0, 0.05).quiet())
    method, criterion = CornerMethod(summary.method), Criterion(summary.criterion)
    recipe = choose_recipe(dem, relief, layout, summary.tolerance, method, criterion)

    def windows() -> Iterator[tuple[tuple[int, int], np.ndarray]]:
        for i, j in progress.part(0.05, 1).each(layout.positions()):
            first = i * layout.tile_size, j * layout.tile_size
            yield (i, j), dem.window(*first, layout.padded_shape(i, j))

    def compare(window: tuple[tuple[int, int], np.ndarray]) -> Deviation:
        position, heights = window
        withheld = _draw(model.tile(*position), np.random.default_rng(position))
        rest = heights.copy()
        rest[withheld] = np.nan
        if np.isnan(rest).all():
            return Deviation()
        return Deviation.of(fit_window(rest, recipe).heights[withheld] - heights[withheld])

    return sum(ordered_map(compare, windows()), Deviation())


def _draw(tile: PatchTile, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows and columns within a tile of one valid cell for each patch."""
    patches = tile.patches()
    size = patches.size * -(-_SMALLEST_DRAW // patches.size)
    rows, columns = patches.row - tile.row, patches.column - tile.column
    # The patch in the first corner of a shared square draws for all of it.
    first = (rows % size == 0) & (columns % size == 0)
    rows, columns = (start[first] + random.integers(size[first]) for start in (rows, columns))
    inside = (rows < tile.void.shape[0]) & (columns < tile.void.shape[1])
    rows, columns = rows[inside], columns[inside]
    valid = ~tile.void[rows, columns]
    return rows[valid], columns[valid]
