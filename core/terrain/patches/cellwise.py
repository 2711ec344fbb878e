"""Tiles that store a rounded height for each cell instead of a hierarchy of corrections.

That is smaller where patches cannot save anything: among walls and cliffs, or at a tolerance far
below the DEM's noise. The surface is still C1, and joins its neighbours at the same seams.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .quadtree import over_patches
from .quantisation import Quantiser

# With this many corrections of single cells per slope between neighbouring cells, patches no
# longer smooth anything.
_MANY_CORRECTIONS = 0.01
# Else rounding may level no more than this share of those slopes.
_MOST_TERRACED = 0.25
# A change of slope takes at least two bits.
_LEAST_BYTES_PER_BEND = 0.25


@dataclass(frozen=True)
class CellHeights:
    """For each cell of a tile, the number of steps that it lies above `origin`."""

    origin: float
    counts: np.ndarray


def round_cells(
    heights: np.ndarray, quantiser: Quantiser, corrected: int, size: int
) -> CellHeights | None:
    """Round a tile's heights, unless that cannot beat `size` bytes or would make terraces.

    `corrected` is the number of cells that the patches had to correct singly.
    """
    void = np.isnan(heights)
    filled = _fill_rows(heights, void) if void.any() else heights
    origin = quantiser.origin(_typical(filled[::8, ::8]))
    pairs = len(filled[1::8])
    upper, lower = (quantiser.round_heights(origin, filled[row::8][:pairs]) for row in (0, 1))
    if 8 * np.count_nonzero(np.diff(upper - lower)) * _LEAST_BYTES_PER_BEND > size:
        return None
    counts = quantiser.round_heights(origin, filled)
    slopes = _changes(filled)
    if corrected < _MANY_CORRECTIONS * slopes and _changes(counts) < (1 - _MOST_TERRACED) * slopes:
        return None
    return CellHeights(origin, counts.astype(np.int64))


def cell_lattice(heights: np.ndarray, valid: np.ndarray) -> np.ndarray:
    """Return the lattice of spacing 1 through the valid heights, without twist."""
    lattice = np.zeros((2 * heights.shape[0], 2 * heights.shape[1]))
    lattice[::2, ::2] = heights if valid.all() else _fill_rim(heights, valid)
    known = np.where(valid, heights, np.nan)
    lattice[1::2, ::2] = _limited_slopes(known)
    lattice[::2, 1::2] = _limited_slopes(known.T).T
    return lattice


def uneven_patches(lattice: np.ndarray, spacings: Sequence[int]) -> list[np.ndarray]:
    """Return, for each level but the last, the patches that are not exactly level."""
    heights = np.ascontiguousarray(lattice[::2, ::2])
    sloping = (lattice[1::2, ::2] != 0) | (lattice[::2, 1::2] != 0) | (lattice[1::2, 1::2] != 0)
    return [
        over_patches(np.logical_or, sloping, spacing)
        | (over_patches(np.maximum, heights, spacing) > over_patches(np.minimum, heights, spacing))
        for spacing in spacings[:-1]
    ]


def _typical(heights: np.ndarray) -> np.ndarray:
    """Return the height of a sea or lake, which then comes back exactly, or else the median."""
    values, repeats = np.unique(heights, return_counts=True)
    if repeats.max() > heights.size / 10:
        return values[repeats.argmax()]
    return values[np.searchsorted(repeats.cumsum(), heights.size / 2)]


def _changes(cells: np.ndarray) -> int:
    return np.count_nonzero(cells[1:] != cells[:-1]) + np.count_nonzero(
        cells[:, 1:] != cells[:, :-1]
    )


def _fill_rows(heights: np.ndarray, void: np.ndarray) -> np.ndarray:
    """Repeat valid heights into the voids, where differences then cost nothing."""

    def sources(missing: np.ndarray) -> np.ndarray:
        first = missing.argmin(axis=-1)[..., None]
        return np.maximum.accumulate(
            np.where(missing, first, np.arange(missing.shape[-1])), axis=-1
        )

    return np.take_along_axis(heights, sources(void), axis=1)[sources(void.all(axis=1))]


def _fill_rim(heights: np.ndarray, valid: np.ndarray) -> np.ndarray:
    """Give each void the mean of its valid neighbours, or zero if it has none."""
    sums = np.pad(np.stack([np.where(valid, heights, 0), valid]), ((0, 0), (1, 1), (1, 1)))
    sums = sums[:, :-2] + sums[:, 1:-1] + sums[:, 2:]
    total, count = sums[..., :-2] + sums[..., 1:-1] + sums[..., 2:]
    return np.where(valid, heights, total / np.maximum(count, 1))


def _limited_slopes(heights: np.ndarray) -> np.ndarray:
    """Central differences down the rows, limited so that walls do not overshoot."""
    steps = np.diff(heights, axis=0, prepend=np.nan, append=np.nan)
    before = np.where(np.isnan(steps[:-1]), steps[1:], steps[:-1])
    after = np.where(np.isnan(steps[1:]), before, steps[1:])
    limit = 3 * np.minimum(np.abs(before), np.abs(after))
    return np.where(before * after > 0, np.clip((before + after) / 2, -limit, limit), 0.0)
