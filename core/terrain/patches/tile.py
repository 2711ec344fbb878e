"""One tile of a thinned DEM: its heights, its surface between the cells, and its patches."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import hermite
from .cellwise import CellHeights, cell_lattice, uneven_patches
from .grid import Dem
from .layout import Layout
from .quadtree import leaf_masks, over_patches, split_patches
from .quantisation import Quantiser

# From a value and its derivative at both ends to the four Bézier ordinates.
_TO_BEZIER = np.array([[1, 0, 0, 0], [1, 1 / 3, 0, 0], [0, 0, 1, -1 / 3], [0, 0, 1, 0]])


@dataclass(frozen=True)
class Patches:
    """Square patches: the cell of the first corner, the side in cells, and the level."""

    row: np.ndarray
    column: np.ndarray
    size: np.ndarray
    level: np.ndarray

    def __len__(self) -> int:
        return len(self.row)


@dataclass(frozen=True)
class StoredTile:
    """What a file holds of a tile: its voids, and the corrections (3 or 1, n, m) of each level.

    If it has `cells`, these give the heights, and the corrections only those of the seams.
    """

    void: np.ndarray
    levels: Sequence[np.ndarray]
    cells: CellHeights | None = None


class PatchTile:
    """A decoded tile. Positions are cell indices of the whole grid.

    `heights` has NaN where `void` is true, and includes the border cells that the tile shares
    with its neighbours. `own` cuts off those that the next tiles repeat.
    """

    def __init__(
        self, layout: Layout, position: tuple[int, int], quantiser: Quantiser, stored: StoredTile
    ) -> None:
        self.row, self.column = (index * layout.tile_size for index in position)
        self.own = (
            slice(None if position[0] == layout.tile_rows - 1 else layout.tile_size),
            slice(None if position[1] == layout.tile_columns - 1 else layout.tile_size),
        )
        self.void, levels = stored.void, stored.levels
        self._spacings, self._seams = layout.spacings, layout.seams(*position)
        self._inside = slice(self.void.shape[0]), slice(self.void.shape[1])
        self._changed = [(counts != 0).any(axis=0) for counts in levels]
        self._cellwise = stored.cells is not None
        self._coarse = quantiser.refine(None, 0, levels[0])
        for level in range(1, len(quantiser.steps)):
            self._coarse = quantiser.refine(self._coarse, level, levels[level])
        self._fine: np.ndarray | None = None
        self._padded = hermite.cell_heights(self._coarse, layout.spacings[len(quantiser.steps) - 1])
        if layout.spacings[-1] == 1:
            self._padded = quantiser.correct_cells(self._padded, levels[-1][0])
        if stored.cells is not None:
            seams = [self._padded[side].copy() for side in self._seams]
            self._padded[self._inside] = quantiser.heights(stored.cells.origin, stored.cells.counts)
            for side, heights in zip(self._seams, seams):
                self._padded[side] = heights
        self.heights = np.where(self.void, np.nan, self._padded[self._inside])

    def errors(self, dem: Dem) -> np.ndarray:
        """Return the heights, as Float32 holds them, minus those of the DEM."""
        return self.heights.astype(np.float32) - dem.window(self.row, self.column, self.void.shape)

    def sample(self, rows: Any, columns: Any, slopes: bool = False) -> np.ndarray:
        """Return (1, ...) heights, or (3, ...) with d/drow and d/dcolumn. Voids are ignored."""
        return self._sample(rows, columns, 3 if slopes else 1)

    def derivatives(self, rows: Any, columns: Any) -> np.ndarray:
        """Return (4, ...) heights, d/drow, d/dcolumn and twists."""
        return self._sample(rows, columns, 4)

    def leaves(self) -> list[np.ndarray]:
        """Return a mask for each level of the patches that hold a valid cell."""
        spacings, valid = self._spacings, self._valid()
        if self._cellwise:
            splits = uneven_patches(self._lattice(), spacings)
        else:
            splits = split_patches(self._changed)
        masks = leaf_masks(splits, (len(valid) // spacings[0], valid.shape[1] // spacings[0]))
        if not valid.all():
            for mask, spacing in zip(masks, spacings):
                mask &= over_patches(np.logical_or, valid, spacing)
                rows, columns = (max(1, -(-(side - 1) // spacing)) for side in self.void.shape)
                mask[rows:] = mask[:, columns:] = False
        return masks

    def patches(self) -> Patches:
        """Return the patches that hold a valid cell. The last ones may overhang the grid."""
        parts = []
        for level, leaves in enumerate(self.leaves()):
            size = self._spacings[level]
            rows, columns = np.nonzero(leaves)
            first = rows * size + self.row, columns * size + self.column
            parts.append(np.stack(np.broadcast_arrays(*first, size, level)))
        return Patches(*np.concatenate(parts, axis=1))

    def bounds(self, patches: Patches) -> tuple[np.ndarray, np.ndarray]:
        """Return the last row and column of each patch that lie in the grid."""
        return (
            np.minimum(patches.row + patches.size, self.row + self.void.shape[0] - 1),
            np.minimum(patches.column + patches.size, self.column + self.void.shape[1] - 1),
        )

    def controls(self, patches: Patches) -> np.ndarray:
        """Return Bézier control heights [patch, along rows, along columns] up to `bounds`."""
        last_row, last_column = self.bounds(patches)
        high, wide = last_row - patches.row, last_column - patches.column
        corners = np.empty((len(patches), 4, 4))
        for a, row in ((0, patches.row), (2, last_row)):
            for b, column in ((0, patches.column), (2, last_column)):
                height, down, across, twist = self.derivatives(row, column)
                corners[:, a, b], corners[:, a, b + 1] = height, across * wide
                corners[:, a + 1, b], corners[:, a + 1, b + 1] = down * high, twist * high * wide
        return _TO_BEZIER @ corners @ _TO_BEZIER.T

    def largest(self, patches: Patches, values: np.ndarray) -> np.ndarray:
        """Return each patch's largest absolute value, given values shaped like `heights`."""
        sizes = np.full(self._padded.shape, np.nan)
        sizes[self._inside] = np.abs(values)
        largest = np.empty(len(patches))
        for size in np.unique(patches.size):
            chosen = patches.size == size
            rows, columns = patches.row[chosen] - self.row, patches.column[chosen] - self.column
            largest[chosen] = over_patches(np.fmax, sizes, size)[rows // size, columns // size]
        return largest

    def _valid(self) -> np.ndarray:
        valid = np.zeros(self._padded.shape, bool)
        valid[self._inside] = ~self.void
        return valid

    def _lattice(self) -> np.ndarray:
        """Return the lattice of the last level. Restoring the original grid never needs it."""
        if self._spacings[-1] > 1:
            return self._coarse
        if self._fine is None:
            lattice = hermite.halve(self._coarse)
            lattice[::2, ::2] = self._padded
            if self._cellwise:
                seams, lattice = lattice, cell_lattice(self._padded, self._valid())
                for side in self._seams:
                    for part in (*hermite.COMPONENTS, hermite.TWISTS):
                        lattice[part][side] = seams[part][side]
            self._fine = lattice
        return self._fine

    def _sample(self, rows: Any, columns: Any, orders: int) -> np.ndarray:
        rows, columns = np.asarray(rows, float) - self.row, np.asarray(columns, float) - self.column
        return hermite.sample(self._lattice(), self._spacings[-1], rows, columns, orders)
