"""An image at the pixel centres of another grid."""

from __future__ import annotations

from typing import Callable

import numpy as np

from .filters import halve
from .sampling import Sampler

# An image so many times finer than the grid is halved first, against aliasing.
HALVING_RATIO = 1.6
MARGIN = 6


def pixel_ratio(x: np.ndarray, y: np.ndarray) -> float:
    """Return the image's pixels per step of a mesh that has positions `x` and `y` in it."""
    (x_down, x_across), (y_down, y_across) = np.gradient(x), np.gradient(y)
    areas = np.abs(x_across * y_down - x_down * y_across)
    areas = areas[np.isfinite(areas)]
    return float(np.sqrt(np.median(areas))) if len(areas) else np.nan


def resample(
    read: Callable[[slice, slice], np.ndarray],
    shape: tuple[int, int],
    x: np.ndarray,
    y: np.ndarray,
    ratio: float,
) -> np.ndarray:
    """Return an image of `shape` at columns `x` and rows `y`, counted from its corner.

    `read(rows, columns)` gives its windows, and `ratio` is its pixels per pixel of the grid.
    """
    inside = (x > 0) & (x < shape[1]) & (y > 0) & (y < shape[0])
    values = np.full(x.shape, np.nan, np.float32)
    if not inside.any():
        return values
    factor = 1
    while ratio / factor >= HALVING_RATIO:
        factor *= 2
    x, y = x[inside] / factor, y[inside] / factor
    left, top = (max(int(axis.min()) - MARGIN, 0) for axis in (x, y))
    right, bottom = (int(axis.max()) + MARGIN + 1 for axis in (x, y))
    image = read(slice(top * factor, bottom * factor), slice(left * factor, right * factor))
    for _ in range(factor.bit_length() - 1):
        image = halve(image)
    values[inside] = Sampler(image).at(x - left - 0.5, y - top - 0.5)
    return values
