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

# Blocks of this size are sought so far each way, in pixels.
BLOCK = 32
REACH = 32
BATCH = 32
# The whole image's shift is sought on the levels of at most so many pixels.
SHIFT_PIXELS = 150_000
# A peak counts if it is so many times the best correlation outside this radius.
BLOCK_CLARITY = 1.15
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
    progress: Progress,
) -> np.ndarray:
    """Return where in `after` the blocks at (n, 2) `corners` of `before` lie, or NaN if unclear.

    The images are normalised, and each block is sought round its guess.
    """
    size, lags = BLOCK + 2 * REACH, 2 * REACH + 1
    blocks = sliding_window_view(np.pad(np.nan_to_num(before), BLOCK), (BLOCK, BLOCK))
    areas = sliding_window_view(np.pad(np.nan_to_num(after), BLOCK + REACH), (size, size))
    guesses = np.rint(guesses).astype(int).clip(-BLOCK, after.shape[::-1])
    places = np.empty(corners.shape)
    for first in range(0, len(corners), BATCH):
        progress.check()
        batch = slice(first, first + BATCH)
        (left, top), (x, y) = corners[batch].T + BLOCK, guesses[batch].T + BLOCK
        # One axis at a time, so that rows of padding and unwanted lags are never transformed.
        spectrum = fft.fft(fft.rfft(blocks[top, left], size), size, axis=1).conj()
        spectrum *= fft.rfft2(areas[y, x])
        peaks, clarity = _peaks(fft.irfft(fft.ifft(spectrum, axis=1)[:, :lags])[..., :lags])
        places[batch] = np.where(clarity[:, None] > BLOCK_CLARITY, peaks - REACH, np.nan)
    return guesses + places


def _peaks(correlations: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each surface's peak and its ratio to the best rival. The surfaces are overwritten."""
    count, height, width = correlations.shape
    rows, columns = np.divmod(correlations.reshape(count, -1).argmax(axis=1), width)
    best = correlations[np.arange(count), rows, columns]
    near_rows = np.abs(np.arange(height) - rows[:, None]) <= PEAK_RADIUS
    near_columns = np.abs(np.arange(width) - columns[:, None]) <= PEAK_RADIUS
    correlations[near_rows[:, :, None] & near_columns[:, None]] = 0
    return np.column_stack([columns, rows]), best / (correlations.max(axis=(1, 2)) + 1e-6)
