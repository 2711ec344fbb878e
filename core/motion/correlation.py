"""Whole-pixel shifts by cross-correlation: of a whole image, and of blocks.

Shifts are (columns, rows).
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from ..progress import Progress
from .contrast import texture
from .tiles import ImagePair

BATCH_PIXELS = 150_000
# The whole image's shift is sought on the levels of at most so many pixels.
SHIFT_PIXELS = 150_000
# A peak counts if it is so many times the best correlation outside this radius.
IMAGE_CLARITY = 1.5
PEAK_RADIUS = 3


def dominant_shift(pyramid: Sequence[ImagePair]) -> np.ndarray:
    """Return the clearest shift that a level shows, in the first one's pixels; zero if none is."""
    shift, best = np.zeros(2), IMAGE_CLARITY
    for level, pair in enumerate(pyramid):
        if pair.before.size > SHIFT_PIXELS and pair is not pyramid[-1]:
            continue
        rows, columns = pair.shape
        size = (fft.next_fast_len(2 * rows), fft.next_fast_len(2 * columns))
        before, after = (
            fft.rfft2(np.nan_to_num(texture(pair.scaled(index, 0, rows, 0, columns))), size)
            for index in (0, 1)
        )
        (peak,), (clarity,) = _peaks(fft.fftshift(fft.irfft2(after * before.conj(), size))[None])
        if clarity > best:
            shift, best = (peak - np.array(size[::-1]) // 2) * 2**level, clarity
    return shift.astype(np.float32)


def match_blocks(
    before: np.ndarray,
    after: np.ndarray,
    corners: np.ndarray,
    guesses: np.ndarray,
    block: int,
    progress: Progress,
) -> tuple[np.ndarray, np.ndarray]:
    """Return where in `after` the blocks at (n, 2) `corners` of `before` lie, and how clearly.

    The images are normalised, with 0 for nodata. A block is sought its own size round its guess.
    """
    size, lags = 3 * block, 2 * block + 1
    blocks = sliding_window_view(np.pad(before, block), (block, block))
    areas = sliding_window_view(np.pad(after, 2 * block), (size, size))
    guesses = np.rint(guesses).astype(int).clip(-block, after.shape[::-1])
    peaks, clarity = np.empty(corners.shape), np.empty(len(corners))
    for batch in progress.cancel_only().chunks(len(corners), BATCH_PIXELS // size**2):
        (left, top), (x, y) = corners[batch].T + block, guesses[batch].T + block
        # One axis at a time, so that rows of padding and unwanted lags are never transformed.
        spectrum = fft.fft(fft.rfft(blocks[top, left], size), size, axis=1).conj()
        spectrum *= fft.rfft2(areas[y, x])
        correlations = fft.irfft(fft.ifft(spectrum, axis=1)[:, :lags])[..., :lags]
        peaks[batch], clarity[batch] = _peaks(correlations)
    return guesses + peaks - block, clarity


def _peaks(correlations: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each surface's peak and its ratio to the best rival. The surfaces are overwritten."""
    count, height, width = correlations.shape
    rows, columns = np.divmod(correlations.reshape(count, -1).argmax(axis=1), width)
    best = correlations[np.arange(count), rows, columns]
    near_rows = np.abs(np.arange(height) - rows[:, None]) <= PEAK_RADIUS
    near_columns = np.abs(np.arange(width) - columns[:, None]) <= PEAK_RADIUS
    correlations[near_rows[:, :, None] & near_columns[:, None]] = 0
    return np.column_stack([columns, rows]), best / (correlations.max(axis=(1, 2)) + 1e-6)
