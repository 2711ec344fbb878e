"""Searches for motion that gradients cannot lead to: far, narrow, or seen only in fine texture."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..progress import Progress
from ..raster.resampling import FRAME, doubled
from .bending import median_filter
from .contrast import texture
from .correlation import BLOCK, PEAK_RADIUS, match_blocks
from .filters import blur, window
from .lattice import SPACING, node_count
from .tiles import TileImages

# Costs are mean absolute differences of normalised images; unrelated ones give about 1.
# Blocks are matched where the cost is doubtful.
DOUBTFUL = 0.65
# Blank ground matches anything, so another motion must cost less than this share of the texture.
CONVINCING = 1.0
LEAST_OVERLAP = 0.3
# A block's match is only good to a pixel, so it may cost this much more than what it replaces.
BLOCK_CREDIT = 0.1
# In pixels: a match nearer than this to the field is within the gradients' reach anyway.
NEW_MOTION = 1.5
BLOCK_STEP = BLOCK // 2
# A node takes a neighbour's motion, from so many nodes away, if that lowers its cost to this share.
NEIGHBOURS = (6, 2)
GAIN = 0.95


class Matcher:
    """Tries other motions at the nodes of a tile, and keeps those that match better."""

    def __init__(self, images: TileImages) -> None:
        self._origin = images.origin
        self._before, self._after = texture(images.before), texture(images.after)
        self._fine = doubled(self._after)
        self._shape = rows, columns = images.lattice.shape
        # Each node is judged by every other pixel of its own square: (pixel, row, column).
        first = -3 * SPACING // 2
        squares = window(
            self._before, first, first + rows * SPACING, first, first + columns * SPACING
        )
        y, x = np.nonzero(np.indices((SPACING, SPACING)).sum(axis=0) % 2 == 0)
        self._squares = squares.reshape(rows, SPACING, columns, SPACING)[:, y, :, x]
        self._offsets = (2 * (y * self._fine.shape[1] + x))[:, None, None]
        corners = np.indices(self._shape, np.float32)[::-1] * SPACING + first
        self._corners = corners + np.array(self._origin, np.float32)[:, None, None]

    def improve(self, field: np.ndarray, shift: np.ndarray, progress: Progress) -> np.ndarray:
        """Return the field after trying block matches, the dominant `shift` and neighbours."""
        field = self._with_block_matches(field, progress)
        best = np.minimum(
            GAIN * self._cost(field), CONVINCING * _node_means(np.abs(self._squares), 1)
        )
        result = field.copy()
        rows, columns = self._shape
        candidates = [np.broadcast_to(shift[:, None, None], field.shape)]
        for step in NEIGHBOURS:
            padded = np.pad(field, ((0, 0), (step, step), (step, step)), mode="edge")
            starts = ((0, step), (2 * step, step), (step, 0), (step, 2 * step))
            candidates += [
                padded[:, top : top + rows, left : left + columns] for top, left in starts
            ]
        for candidate in candidates:
            cost = self._cost(candidate)
            better = cost < best
            np.copyto(best, cost, where=better)
            np.copyto(result, candidate, where=better)
        return median_filter(result)

    def _cost(self, field: np.ndarray, passes: int = 1) -> np.ndarray:
        """Return the mean absolute difference round each node; NaN where too little overlaps."""
        height, width = self._fine.shape
        x, y = np.rint(2 * (self._corners + field + FRAME)).astype(np.intp)
        first = y.clip(0, height - 2 * SPACING) * width + x.clip(0, width - 2 * SPACING)
        difference = self._fine.ravel().take(first + self._offsets)
        difference -= self._squares
        return _node_means(np.abs(difference, out=difference), passes)

    def _with_block_matches(self, field: np.ndarray, progress: Progress) -> np.ndarray:
        (centre_rows, block_rows), (centre_columns, block_columns) = map(
            _blocks, self._before.shape
        )
        cost = self._cost(field, 2)
        rows, columns = np.nonzero(cost[np.ix_(centre_rows, centre_columns)] > DOUBTFUL)
        if not len(rows):
            return field
        corners = np.column_stack([columns, rows]) * BLOCK_STEP - BLOCK_STEP // 2
        unmoved = corners + self._origin
        guesses = unmoved + field[:, centre_rows[rows], centre_columns[columns]].T
        places = match_blocks(self._before, self._after, corners, guesses, progress)
        matches = np.full((2, len(centre_rows), len(centre_columns)), np.nan, np.float32)
        matches[:, rows, columns] = (places - unmoved).T
        matches = _confirmed(matches)[:, block_rows[:, None], block_columns]
        new = np.abs(matches - field).max(axis=0) > NEW_MOTION
        new_cost = self._cost(np.where(np.isnan(matches), field, matches), 2)
        return np.where(new & (new_cost < cost + BLOCK_CREDIT), matches, field)


def _node_means(sizes: np.ndarray, passes: int) -> np.ndarray:
    """Return the mean round each node of (pixel, row, column) sizes, which are overwritten."""
    count = blur(np.isfinite(sizes).sum(axis=0, dtype=np.uint8), passes)
    total = blur(np.fmax(sizes, 0, out=sizes).sum(axis=0), passes)
    return total / np.where(count > LEAST_OVERLAP * len(sizes), count, np.float32(np.nan))


def _blocks(pixels: int) -> tuple[np.ndarray, np.ndarray]:
    """Return, along a side, the node at each block's centre and the block nearest to each node."""
    blocks, nodes, step = -(-pixels // BLOCK_STEP), node_count(pixels), BLOCK_STEP // SPACING
    centres = np.minimum(np.arange(blocks) * step + 1 + step // 2, nodes - 1)
    return centres, ((np.arange(nodes) - 1) // step).clip(0, blocks - 1)


def _confirmed(matches: np.ndarray) -> np.ndarray:
    """Keep the matches that an adjacent block bears out."""
    padded = np.pad(matches, ((0, 0), (1, 1), (1, 1)), constant_values=np.nan)
    around = sliding_window_view(padded, (1, 3, 3))[:, :, :, 0]
    agreeing = np.abs(around - matches[..., None, None]).max(axis=0) <= PEAK_RADIUS
    return np.where(agreeing.sum(axis=(2, 3)) > 1, matches, np.float32(np.nan))
