"""Small image filters in float32. NaN is nodata. Pixel (i, j) covers [i, i + 1) x [j, j + 1)."""

from __future__ import annotations

import numpy as np

from ..progress import SILENT, Progress

STRIP_ROWS = 64
# A coarse pixel exists if this share of the fine ones does, so that stripes and specks close up.
LEAST_COVER = 0.3


def blur(image: np.ndarray, passes: int) -> np.ndarray:
    """Return the binomial mean over the last two axes, of variance passes / 2. Outside is zero."""
    rows, columns = image.shape[-2:]
    width = columns + 2 * passes
    padded = np.zeros((*image.shape[:-2], rows + 2 * passes + 1, width), np.float32)
    np.multiply(
        image, np.float32(16.0**-passes), out=padded[..., passes : passes + rows, passes:-passes]
    )
    # Sums of neighbours in the flattened array run over contiguous memory, twice as fast.
    flat = padded.reshape(*image.shape[:-2], -1)
    for step in (1, width) * (2 * passes):
        flat = flat[..., :-step] + flat[..., step:]
    return flat[..., : rows * width].reshape(*image.shape[:-2], rows, width)[..., :columns]


def halve(image: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
    """Return the next level of the pyramid: smoothed, with half the rows and columns."""
    rows, columns = (image.shape[0] + 1) // 2, (image.shape[1] + 1) // 2
    coarse = np.empty((rows, columns), np.float32)
    for top in range(0, rows, STRIP_ROWS):
        progress.check()
        bottom = min(top + STRIP_ROWS, rows)
        fine = window(image, 2 * top - 2, 2 * bottom + 2, -2, 2 * columns + 2)
        valid = np.isfinite(fine)
        fine[~valid] = 0
        cover = _decimate(_decimate(valid.astype(np.float32)).T).T
        coarse[top:bottom] = _decimate(_decimate(fine).T).T / np.where(
            cover > LEAST_COVER, cover, np.nan
        )
    return coarse


def _decimate(image: np.ndarray) -> np.ndarray:
    outer, near = image[:-5:2] + image[5::2], image[1:-4:2] + image[4:-1:2]
    return (outer + 5 * near + 10 * (image[2:-3:2] + image[3:-2:2])) / 32


def window(image: np.ndarray, top: int, bottom: int, left: int, right: int) -> np.ndarray:
    """Return a copy of a rectangle that may reach past the image, where it is NaN."""
    part = np.full((bottom - top, right - left), np.nan, np.float32)
    inner = image[max(top, 0) : max(bottom, 0), max(left, 0) : max(right, 0)]
    row, column = max(-top, 0), max(-left, 0)
    part[row : row + inner.shape[0], column : column + inner.shape[1]] = inner
    return part


def differences(image: np.ndarray) -> np.ndarray:
    """Return the central differences along columns and along rows, zero on the border."""
    slopes = np.zeros((2, *image.shape), image.dtype)
    np.subtract(image[:, 2:], image[:, :-2], out=slopes[0, :, 1:-1])
    np.subtract(image[2:], image[:-2], out=slopes[1, 1:-1])
    slopes *= 0.5
    return slopes


def largest_around(image: np.ndarray) -> np.ndarray:
    """Return the 3 x 3 maximum."""
    lines = np.pad(image, 1, mode="edge")
    for _ in range(2):
        lines = np.maximum(np.maximum(lines[:-2], lines[1:-1]), lines[2:]).T
    return lines


def close_specks(image: np.ndarray) -> None:
    """Fill voids one pixel wide in place, with the mean of the two pixels either side."""
    for lines in (image, image.T):
        void = np.isnan(lines[1:-1])
        if void.any():
            lines[1:-1][void] = (lines[:-2][void] + lines[2:][void]) / 2


def median_filter(field: np.ndarray) -> np.ndarray:
    """Return the 3 x 3 median of each component, which leaves an affine field as it is."""
    padded = np.pad(field, ((0, 0), (1, 1), (1, 1)), mode="reflect", reflect_type="odd")
    low, middle, high = _sorted(padded[:, :-2], padded[:, 1:-1], padded[:, 2:])
    low = np.maximum(np.maximum(low[..., :-2], low[..., 1:-1]), low[..., 2:])
    high = np.minimum(np.minimum(high[..., :-2], high[..., 1:-1]), high[..., 2:])
    return _sorted(low, _sorted(middle[..., :-2], middle[..., 1:-1], middle[..., 2:])[1], high)[1]


def _sorted(a: np.ndarray, b: np.ndarray, c: np.ndarray) -> tuple[np.ndarray, ...]:
    low, high = np.minimum(a, b), np.maximum(a, b)
    return np.minimum(low, c), np.maximum(low, np.minimum(high, c)), np.maximum(high, c)
