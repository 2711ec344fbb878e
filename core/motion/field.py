"""The motion between two images, as every method returns it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..cleaning.arrays import as_floats, as_shaped
from ..cleaning.codes import without_codes
from ..errors import InputError
from ..progress import SILENT, Progress
from .quality import as_quality
from .tiles import ImagePair

LEAST_PIXELS_ACROSS = 8

# Gives u, v and the logarithm of their expected error for a block of rows.
Rows = Callable[[slice], np.ndarray]


@dataclass(frozen=True)
class Flow:
    """Where each pixel of the earlier image went, in pixels, with NaN where that is unknown.

    `u` runs along the columns and `v` down the rows: after(x + u, y + v) shows what
    before(x, y) showed. `quality` runs from 0, a guess, to 1.
    """

    u: np.ndarray
    v: np.ndarray
    quality: np.ndarray


class FlowField:
    """A fitted motion field. `read` evaluates it, whole or in blocks of rows."""

    def __init__(self, pair: ImagePair, motion: Rows) -> None:
        self.shape = pair.shape
        self._pair, self._motion = pair, motion

    def read(self, rows: slice = slice(None)) -> Flow:
        """Return a block of rows.

        A pixel has no value where the earlier image has none, nor where the later one has none
        both at the pixel and at its destination.
        """
        if not isinstance(rows, slice) or rows.step not in (None, 1):
            raise InputError("'rows' must be a slice without a step.")
        top, bottom, _ = rows.indices(self.shape[0])
        rows = slice(top, max(top, bottom))
        u, v, log_error = self._motion(rows)
        quality = as_quality(np.exp(log_error))
        row = np.rint(v + np.arange(rows.start, rows.stop, dtype=np.float32)[:, None])
        column = np.rint(u + np.arange(self.shape[1], dtype=np.float32))
        inside = (row >= 0) & (row < self.shape[0]) & (column >= 0) & (column < self.shape[1])
        index = row.astype(np.intp) * self.shape[1] + column.astype(np.intp)
        lost = ~inside | np.isnan(self._pair.after.ravel().take(index, mode="clip"))
        quality[lost] = 0
        void = np.isnan(self._pair.before[rows]) | (lost & np.isnan(self._pair.after[rows]))
        u[void] = v[void] = quality[void] = np.nan
        return Flow(u, v, quality)


def checked_pair(before: ArrayLike, after: ArrayLike, progress: Progress = SILENT) -> ImagePair:
    """Return two images as a pair, or say why no motion can be measured between them."""
    before, after = _as_image(before, "before", progress), _as_image(after, "after", progress)
    if before.ndim != 2 or before.shape != after.shape:
        raise InputError(
            "The images have the shapes {before} and {after}. Give two single bands of one shape.",
            before=before.shape,
            after=after.shape,
        )
    if min(before.shape) < LEAST_PIXELS_ACROSS:
        raise InputError(
            "The images have {columns} by {rows} pixels. Give at least {least} on each side.",
            columns=before.shape[1],
            rows=before.shape[0],
            least=LEAST_PIXELS_ACROSS,
        )
    if not any(np.isfinite(first + second).any() for first, second in zip(before, after)):
        raise InputError(
            "No pixel has a value in both images. Check their extents, CRSs and nodata values."
        )
    pair = ImagePair(before, after)
    if not pair.floors[0]:
        raise InputError(
            "The earlier image has no texture to follow. Choose another band or image."
        )
    if not pair.floors[1]:
        raise InputError("The later image has no texture to follow. Choose another band or image.")
    return pair


def as_mask(value: ArrayLike, name: str, shape: tuple[int, ...]) -> np.ndarray:
    """Return where an array of an image's shape is true, and no copy of one that is a mask."""
    if type(value) is np.ndarray and value.dtype == bool and value.shape == shape:
        return value
    return np.abs(as_shaped(value, name, shape)) > 0


def _as_image(value: ArrayLike, name: str, progress: Progress) -> np.ndarray:
    """Return float32, and no copy of an image that is that already and has only NaN for nodata."""
    plain = type(value) is np.ndarray and value.dtype.kind in "iuf"
    with np.errstate(over="ignore"):
        image = np.ascontiguousarray(value if plain else as_floats(value, name), np.float32)
    image = without_codes(image.ravel(), name, progress).reshape(image.shape)
    void = np.isinf(image)
    return np.where(void, np.float32(np.nan), image) if void.any() else image
