"""Reading an image between its pixels, with voids that neither spread nor leak into values."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

# The pixels that a window needs around the places that are read.
BORDER = 2


class Resampling(IntEnum):
    """Numbered as the RESAMPLING parameter, whose 0 is automatic."""

    NEAREST = 1
    BILINEAR = 2
    CUBIC = 3


class Resampler:
    """Reads windows of so many `columns` at (m, 2) pixel coordinates, whose 0 is the corner."""

    def __init__(self, places: np.ndarray, columns: int, method: Resampling) -> None:
        self._method, self._width = method, columns + 2 * BORDER
        self._nearest = self._index(np.floor(places))
        if method != Resampling.NEAREST:
            corner = np.floor(places - 0.5)
            self._corner = self._index(corner)
            self._fractions = np.ascontiguousarray((places - 0.5 - corner).T, np.float32)

    def read(self, values: np.ndarray, void: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the (m,) values in the window's type, and which of them lie on a void pixel."""
        has_voids = bool(void.any())
        flat = _padded(np.where(void, 0, values).astype(values.dtype) if has_voids else values)
        valid = _padded(~void) if has_voids else None
        lost = np.zeros(len(self._nearest), bool) if valid is None else ~valid.take(self._nearest)
        if self._method == Resampling.NEAREST:
            return flat.take(self._nearest), lost
        real = flat.astype(np.result_type(flat.dtype, np.float32), copy=False)
        cubic = self._method == Resampling.CUBIC
        result = self._cubic(real) if cubic else self._bilinear(real)
        if valid is not None:
            # Beside a void the valid ones of the four nearest pixels share all the weight.
            share = np.maximum(self._bilinear(valid.astype(real.real.dtype)), 0.25)
            if cubic:
                beside = np.isnan(self._cubic(np.where(valid, 0, np.nan).astype(np.float32)))
                result[beside] = self._bilinear(real)[beside]
            result /= share
        return _as_type(result, values.dtype), lost

    def _index(self, pixels: np.ndarray) -> np.ndarray:
        column, row = (pixels.astype(np.intp) + BORDER).T
        return row * self._width + column

    def _bilinear(self, flat: np.ndarray) -> np.ndarray:
        across, down = self._fractions
        lines = []
        for offset in (0, self._width):
            left, right = (flat[offset + step :].take(self._corner) for step in (0, 1))
            lines.append(left + across * (right - left))
        return lines[0] + down * (lines[1] - lines[0])

    def _cubic(self, flat: np.ndarray) -> np.ndarray:
        across, down = self._fractions
        first = self._corner - self._width - 1
        lines = [
            _catmull_rom(
                [flat[row * self._width + step :].take(first) for step in range(4)], across
            )
            for row in range(4)
        ]
        return _catmull_rom(lines, down)


def _padded(values: np.ndarray) -> np.ndarray:
    return np.pad(values, BORDER, mode="edge").ravel()


def _catmull_rom(values: list[np.ndarray], share: np.ndarray) -> np.ndarray:
    """Keys' cubic convolution, in differences so that a constant stays exactly constant."""
    before, after, far = values[0] - values[1], values[2] - values[1], values[3] - values[1]
    cubic = far - before - 3 * after
    return values[1] + share / 2 * (
        after - before + share * (before + after - cubic + share * cubic)
    )


def _as_type(values: np.ndarray, dtype: np.dtype) -> np.ndarray:
    if dtype.kind in "iu":
        limits = np.iinfo(dtype)
        # The largest 64-bit integers round up to a float that no longer fits.
        values = np.clip(np.rint(values), limits.min, limits.max - (limits.max >> 52))
    return values.astype(dtype, copy=False)
