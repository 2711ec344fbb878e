"""Searches for motion that gradients cannot lead to: far, narrow, or seen only in fine texture."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..progress import Progress
from ..raster.resampling import FRAME, doubled
from .contrast import texture
from .correlation import PEAK_RADIUS, match_blocks
from .filters import blur, largest_around, median_filter, window
from .lattice import SPACING, node_count
from .quality import usual_level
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
# The size of the blocks, and the step between them. Each is sought its own size each way.
WIDE, NARROW = (32, 16), (12, 8)
# A peak counts if it is so many times the best rival.
WIDE_CLARITY, NARROW_CLARITY = 1.15, 1.05
# Narrow blocks are matched where the cost is this much above the tile's usual one, and within so
# many nodes of the usual one. Chance matches are common, so they must lower it to this share.
UNUSUAL, NEAR_USUAL, NARROW_GAIN = 0.35, 4, 0.8
# A node takes a neighbour's motion if that lowers its cost to this share.
GAIN = 0.95


class Matcher:
    """Tries other motions at the nodes of a tile, and keeps those that match better."""

    def __init__(self, images: TileImages) -> None:
        self._origin = images.origin
        before, after = texture(images.before), texture(images.after)
        self._fine = doubled(after)
        self._before, self._after = (np.where(np.isnan(x), 0, x) for x in (before, after))
        self._shape = rows, columns = images.lattice.shape
        # Each node is judged by every other pixel of its own square: (pixel, row, column).
        first = -3 * SPACING // 2
        squares = window(before, first, first + rows * SPACING, first, first + columns * SPACING)
        y, x = np.nonzero(np.indices((SPACING, SPACING)).sum(axis=0) % 2 == 0)
        self._squares = squares.reshape(rows, SPACING, columns, SPACING)[:, y, :, x]
        self._offsets = (2 * (y * self._fine.shape[1] + x))[:, None, None]
        corners = np.indices(self._shape, np.float32)[::-1] * SPACING + first
        self._corners = corners + np.array(self._origin, np.float32)[:, None, None]

    def with_wide_blocks(self, field: np.ndarray, progress: Progress) -> np.ndarray:
        """Return the field with the block matches where it matches poorly."""
        cost = self._cost(field, 2)
        matches = self._matches(field, cost > DOUBTFUL, *WIDE, WIDE_CLARITY, progress)
        new = np.abs(matches - field).max(axis=0) > NEW_MOTION
        if not new.any():
            return field
        return np.where(new & (self._cost(matches, 2) < cost + BLOCK_CREDIT), matches, field)

    def with_narrow_blocks(self, field: np.ndarray, progress: Progress) -> np.ndarray:
        """Return the field with what moves in narrow bands between ground that matches well."""
        cost = self._cost(field)
        unusual = cost > usual_level(cost) + UNUSUAL
        doubtful = unusual & (blur(~unusual, NEAR_USUAL) > 0)
        matches = self._matches(field, doubtful, *NARROW, NARROW_CLARITY, progress)
        if np.array_equal(matches, field):
            return field
        return self._cheapest(field, NARROW_GAIN * cost, [matches])

    def with_neighbours(
        self, field: np.ndarray, shift: np.ndarray, steps: tuple[int, ...]
    ) -> np.ndarray:
        """Return the field after trying the dominant `shift`, and the nodes `steps` away."""
        best = np.minimum(
            GAIN * self._cost(field), CONVINCING * _node_means(np.abs(self._squares), 1)
        )
        candidates = [np.broadcast_to(shift[:, None, None], field.shape)]
        for step in steps:
            candidates += _neighbours(field, step)
        return median_filter(self._cheapest(field, best, candidates))

    def _cheapest(
        self, field: np.ndarray, best: np.ndarray, candidates: list[np.ndarray]
    ) -> np.ndarray:
        """Return the field with the candidates that cost less than `best`, which is lowered."""
        result = field.copy()
        for candidate in candidates:
            cost = self._cost(candidate)
            better = cost < best
            np.copyto(best, cost, where=better)
            np.copyto(result, candidate, where=better)
        return result

    def _cost(self, field: np.ndarray, passes: int = 1) -> np.ndarray:
        """Return the mean absolute difference round each node; NaN where too little overlaps."""
        height, width = self._fine.shape
        x, y = np.rint(2 * (self._corners + field + FRAME)).astype(np.intp)
        first = y.clip(0, height - 2 * SPACING) * width + x.clip(0, width - 2 * SPACING)
        difference = self._fine.ravel().take(first + self._offsets)
        difference -= self._squares
        return _node_means(np.abs(difference, out=difference), passes)

    def _matches(
        self,
        field: np.ndarray,
        doubtful: np.ndarray,
        size: int,
        step: int,
        clarity: float,
        progress: Progress,
    ) -> np.ndarray:
        """Return the field with the confirmed matches of the blocks round doubtful nodes."""
        centre_rows, centre_columns = (_centres(pixels, step) for pixels in self._before.shape)
        wanted = doubtful[np.ix_(centre_rows, centre_columns)]
        if not wanted.any():
            return field
        matches = np.full((2, *wanted.shape), np.nan, np.float32)
        # A match needs a neighbour's, so every other block is only tried beside a clear peak.
        turn = even = np.indices(wanted.shape).sum(axis=0) % 2 == 0
        for _ in range(2):
            rows, columns = np.nonzero(wanted & turn)
            corners = np.column_stack([columns, rows]) * step - (size - step) // 2
            unmoved = corners + self._origin
            guesses = unmoved + field[:, centre_rows[rows], centre_columns[columns]].T
            places, found = match_blocks(
                self._before, self._after, corners, guesses, size, progress
            )
            matches[:, rows, columns] = np.where(found > clarity, (places - unmoved).T, np.nan)
            turn = ~even & largest_around(np.isfinite(matches[0]))
        matches = _on_nodes(_confirmed(matches), field.shape, step)
        return np.where(np.isnan(matches), field, matches)


def _neighbours(field: np.ndarray, step: int) -> list[np.ndarray]:
    rows, columns = field.shape[1:]
    padded = np.pad(field, ((0, 0), (step, step), (step, step)), mode="edge")
    starts = ((0, step), (2 * step, step), (step, 0), (step, 2 * step))
    return [padded[:, top : top + rows, left : left + columns] for top, left in starts]


def _node_means(sizes: np.ndarray, passes: int) -> np.ndarray:
    """Return the mean round each node of (pixel, row, column) sizes, which are overwritten."""
    count = blur(np.isfinite(sizes).sum(axis=0, dtype=np.uint8), passes)
    total = blur(np.fmax(sizes, 0, out=sizes).sum(axis=0), passes)
    return total / np.where(count > LEAST_OVERLAP * len(sizes), count, np.float32(np.nan))


def _centres(pixels: int, step: int) -> np.ndarray:
    """Return the node at the centre of each block along a side."""
    return np.minimum(
        (np.arange(0, pixels, step) + step // 2) // SPACING + 1, node_count(pixels) - 1
    )


def _on_nodes(matches: np.ndarray, shape: tuple[int, ...], step: int) -> np.ndarray:
    """Give each node the match of the nearest block."""
    for axis in (1, 2):
        matches = matches.take((np.arange(shape[axis]) - 1) * SPACING // step, axis, mode="clip")
    return matches


def _confirmed(matches: np.ndarray) -> np.ndarray:
    """Keep the matches that an adjacent block bears out."""
    padded = np.pad(matches, ((0, 0), (1, 1), (1, 1)), constant_values=np.nan)
    around = sliding_window_view(padded, (1, 3, 3))[:, :, :, 0]
    agreeing = np.abs(around - matches[..., None, None]).max(axis=0) <= PEAK_RADIUS
    return np.where(agreeing.sum(axis=(2, 3)) > 1, matches, np.float32(np.nan))
