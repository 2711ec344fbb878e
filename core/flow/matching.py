"""Searches for motion that gradients cannot lead to: far, narrow, or seen only in fine texture."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from ..progress import Progress
from .bending import median_filter
from .contrast import texture
from .filters import blur, window
from .lattice import SPACING
from .sampling import FRAME, doubled
from .tiles import ImagePair, TileImages

# Blocks of the earlier image are sought this far round the motion known so far, in pixels.
BLOCK = 32
REACH = 32
BATCH = 32
# A block's best correlation counts if it is this many times the best one away from its peak.
PEAK_RATIO = 1.15
PEAK_RADIUS = 3
# Mean absolute differences of normalised images. Unrelated ones give about 1.
DOUBTFUL = 0.65
CONVINCING = 0.8
BLOCK_CREDIT = 0.1
# A node takes a neighbour's motion, from so many nodes away, if that lowers its cost to this share.
NEIGHBOURS = (6, 2)
GAIN = 0.95


def dominant_shift(pair: ImagePair) -> np.ndarray:
    """Return the shift (columns, rows) of the whole image with the greatest correlation."""
    rows, columns = pair.shape
    size = (fft.next_fast_len(2 * rows), fft.next_fast_len(2 * columns))
    before, after = (
        fft.rfft2(np.nan_to_num(texture(pair.scaled(index, 0, rows, 0, columns))), size)
        for index in (0, 1)
    )
    peak = np.array(np.unravel_index(fft.irfft2(after * before.conj(), size).argmax(), size))
    half = np.array(size) // 2
    return ((peak + half) % size - half)[::-1].astype(np.float32)


class Matcher:
    """Tries other motions at the nodes of a tile, and keeps those that match better."""

    def __init__(self, images: TileImages) -> None:
        self._origin = images.origin
        self._before, self._after = texture(images.before), texture(images.after)
        self._fine = doubled(self._after)
        self._shape = rows, columns = images.lattice.shape
        # Each node is judged by its own square of pixels, moved rigidly: (pixel, row, column).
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
        uniform = np.broadcast_to(shift[:, None, None], field.shape)
        best = np.minimum(GAIN * self._cost(field), CONVINCING)
        result = field.copy()
        # Motion that has strayed out of the image has no cost to beat.
        strayed = np.isnan(best) & (self._cost(uniform, 2) < DOUBTFUL)
        np.copyto(result, uniform, where=strayed)
        rows, columns = self._shape
        candidates = [uniform]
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
        known = np.isfinite(difference)
        np.fmax(np.abs(difference, out=difference), 0, out=difference)
        total = blur(difference.sum(axis=0), passes)
        count = blur(known.view(np.uint8).sum(axis=0, dtype=np.uint8), passes)
        return total / np.where(count > 0.3 * len(known), count, np.float32(np.nan))

    def _with_block_matches(self, field: np.ndarray, progress: Progress) -> np.ndarray:
        step = BLOCK // 2
        nodes = step // SPACING
        counts = [-(-pixels // step) for pixels in self._before.shape]
        centres = np.ix_(
            *(
                np.minimum(np.arange(n) * nodes + 1 + nodes // 2, size - 1)
                for n, size in zip(counts, self._shape)
            )
        )
        cost = self._cost(field, 2)
        blocks = np.argwhere(cost[centres] > DOUBTFUL)
        if not len(blocks):
            return field
        known = (
            np.rint(field[::-1][(slice(None), *centres)])
            .astype(int)[:, blocks[:, 0], blocks[:, 1]]
            .T
        )
        matches = np.full((2, *counts), np.nan, np.float32)
        found = self._match(blocks * step - step // 2, known, progress)
        matches[:, blocks[:, 0], blocks[:, 1]] = found.T[::-1]
        nearest = np.ix_(
            *(
                ((np.arange(size) - 1) // nodes).clip(0, n - 1)
                for n, size in zip(counts, self._shape)
            )
        )
        matches = _confirmed(matches)[(slice(None), *nearest)]
        new = np.abs(matches - field).max(axis=0) > 1.5
        limit = cost + BLOCK_CREDIT
        better = new & (self._cost(np.where(np.isnan(matches), field, matches), 2) < limit)
        return np.where(better, matches, field)

    def _match(self, corners: np.ndarray, known: np.ndarray, progress: Progress) -> np.ndarray:
        """Return each block's motion (rows, columns), or NaN if no peak stands out."""
        size = BLOCK + 2 * REACH
        blocks = sliding_window_view(np.pad(np.nan_to_num(self._before), BLOCK), (BLOCK, BLOCK))
        areas = sliding_window_view(np.pad(np.nan_to_num(self._after), BLOCK + REACH), (size, size))
        unmoved = corners + self._origin[::-1]
        moved = (unmoved + known).clip(-BLOCK, self._after.shape)
        peaks = np.empty(corners.shape, np.float32)
        for first in range(0, len(corners), BATCH):
            progress.check()
            batch = slice(first, first + BATCH)
            block = fft.fft(fft.rfft(blocks[tuple(corners[batch].T + BLOCK)], size), size, axis=1)
            spectrum = fft.rfft2(areas[tuple(moved[batch].T + BLOCK)])
            spectrum *= block.conj()
            lags = 2 * REACH + 1
            peaks[batch] = _clear_peaks(fft.irfft(fft.ifft(spectrum, axis=1)[:, :lags])[..., :lags])
        return peaks - REACH + moved - unmoved


def _clear_peaks(correlations: np.ndarray) -> np.ndarray:
    count, lags, _ = correlations.shape
    peaks = np.stack(np.divmod(correlations.reshape(count, -1).argmax(axis=1), lags), axis=1)
    best = correlations[np.arange(count), peaks[:, 0], peaks[:, 1]]
    near = np.abs(np.arange(lags) - peaks[..., None]) <= PEAK_RADIUS
    correlations[near[:, 0, :, None] & near[:, 1, None, :]] = 0
    clear = best > PEAK_RATIO * correlations.max(axis=(1, 2))
    return np.where(clear[:, None], peaks, np.nan)


def _confirmed(matches: np.ndarray) -> np.ndarray:
    """Keep the matches that an adjacent block bears out."""
    padded = np.pad(matches, ((0, 0), (1, 1), (1, 1)), constant_values=np.nan)
    around = sliding_window_view(padded, (1, 3, 3))[:, :, :, 0]
    agreeing = (np.abs(around - matches[..., None, None]).max(axis=0) <= PEAK_RADIUS).sum(
        axis=(2, 3)
    )
    return np.where(agreeing > 1, matches, np.float32(np.nan))
