"""Thins one tile, and stores it in the smaller of two ways."""

from __future__ import annotations

import numpy as np

from .fit.fitting import fit_window
from .fit.recipe import Recipe
from .fit.seams import Task
from .formats.patches_tile import encode_tile, height_checksum
from .patches.cellwise import round_cells
from .patches.deviation import Deviation
from .patches.layout import Layout
from .patches.summary import CornerMethod, Criterion
from .patches.tile import PatchTile, StoredTile

# Patches are preferred to single cells unless those take less than this share of their bytes.
_CLEAR_SAVING = 0.9

ThinnedTile = tuple[bytes, Deviation, list[int]]


def thin_tile(task: Task, layout: Layout, recipe: Recipe) -> ThinnedTile:
    """Return a tile's bytes, its errors as a reader will get it, and its patches by level."""
    position = task.part[0] // 2, task.part[1] // 2
    rows, columns = layout.shape(*position)
    heights = task.heights[:rows, :columns]
    if np.isnan(heights).all():
        return b"", Deviation(), [0] * len(layout.spacings)
    levels = fit_window(task.heights, recipe, task.pins).levels
    tile, data = smallest_tile(heights, levels, layout, position, recipe)
    errors = Deviation.of(tile.heights[tile.own].astype(np.float32) - heights[tile.own])
    return data, errors, [np.count_nonzero(mask) for mask in tile.leaves()]


def smallest_tile(
    heights: np.ndarray,
    levels: list[np.ndarray],
    layout: Layout,
    position: tuple[int, int],
    recipe: Recipe,
) -> tuple[PatchTile, bytes]:
    """Return the tile of fitted `levels` with its bytes, or one of single cells if smaller."""
    stored = StoredTile(np.isnan(heights), levels)
    tile = PatchTile(layout, position, recipe.quantiser, stored)
    data = encode_tile(stored, height_checksum(tile))
    cellwise = _cellwise(stored, heights, len(data), layout.seams(*position), recipe)
    if cellwise is not None:
        other = PatchTile(layout, position, recipe.quantiser, cellwise)
        other_data = encode_tile(cellwise, height_checksum(other))
        if len(other_data) < _CLEAR_SAVING * len(data):
            tile, data = other, other_data
    return tile, data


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
