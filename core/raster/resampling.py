"""Reading an image between its pixels, without letting voids leak into values.

There are three kernels, since none serves all. Keys' cubic in `Resampler` is what GIS users mean by
cubic, but moves a wave of five pixels by up to 0.027 px. `ShiftSampler` moves it by 0.005 px in a
third of the time, and motion is measured with it. The spline of `spline_values` takes as long as
Keys' cubic, and is part of the definition of the interpolation error.
"""

from __future__ import annotations

from enum import IntEnum

import numpy as np

# The pixels that a window needs around the places that are read.
BORDER = 2
# Lanczos weights of the three pixels on either side of a point half way between two.
HALF_WAY = (0.6114, -0.1359, 0.0245)
# Pixels of nodata round a doubled image, where whatever points outside it ends up.
FRAME = 4
# Rows beyond those sampled, over which the cubic spline forgets that the image was cut.
_SPLINE_MARGIN = 12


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
        return _bilinear(flat, self._width, self._corner, *self._fractions)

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


class ShiftSampler:
    """Lanczos interpolation to half a pixel, and bilinear from there.

    Points outside the image or beside nodata give NaN.
    """

    def __init__(self, image: np.ndarray) -> None:
        self._fine = doubled(image)

    def at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the values at columns `x` and rows `y`, counted from the first pixel's centre."""
        height, width = self._fine.shape
        (left, across), (top, down) = _split(x, width), _split(y, height)
        top *= width
        top += left
        return _bilinear(self._fine.ravel(), width, top.astype(np.intp), across, down)


def doubled(image: np.ndarray) -> np.ndarray:
    """Return the image at every half pixel, inside its `FRAME`."""
    framed = np.pad(image, FRAME, constant_values=np.nan)
    rows, columns = framed.shape
    fine = np.empty((rows, 2, columns, 2), np.float32)
    for half, lines in enumerate((framed, _half_way(framed, columns))):
        fine[:, half, :, 0] = lines
        fine[:, half, :, 1] = _half_way(lines, 1)
    return fine.reshape(2 * rows, 2 * columns)


def _half_way(framed: np.ndarray, step: int) -> np.ndarray:
    """Return the values half way to the pixel `step` further on in memory.

    Near nodata, which includes the frame, they are the plain mean of the two.
    """
    flat = framed.ravel()
    taps = [flat[index * step : flat.size - (5 - index) * step] for index in range(6)]
    result = np.full(flat.size, np.nan, np.float32)
    sharp = result[2 * step : -3 * step]
    inner = taps[2] + taps[3]
    np.multiply(inner, HALF_WAY[0], out=sharp)
    sharp += HALF_WAY[1] * (taps[1] + taps[4])
    sharp += HALF_WAY[2] * (taps[0] + taps[5])
    void = np.flatnonzero(np.isnan(sharp))
    sharp[void] = inner[void] / 2
    return result.reshape(framed.shape)


def _split(position: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the whole and the fractional part of a position in the doubled image."""
    fine = position + FRAME
    fine *= 2
    whole = np.floor(fine)
    fine -= whole
    return whole.clip(0, size - 2, out=whole).astype(np.int32), fine


def _bilinear(
    flat: np.ndarray, width: int, corner: np.ndarray, across: np.ndarray, down: np.ndarray
) -> np.ndarray:
    upper = _blend(flat.take(corner), flat[1:].take(corner), across)
    lower = _blend(flat[width:].take(corner), flat[width + 1 :].take(corner), across)
    return _blend(upper, lower, down)


def _blend(first: np.ndarray, second: np.ndarray, share: np.ndarray) -> np.ndarray:
    second -= first
    second *= share
    second += first
    return second


def spline_values(image: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Return the bicubic spline at places counted from the first pixel's centre."""
    from scipy.ndimage import distance_transform_edt, map_coordinates

    top = max(int(y.min()) - _SPLINE_MARGIN, 0)
    strip, places = image[top : int(y.max()) + _SPLINE_MARGIN].astype(float), [y - top, x]
    void = np.isnan(strip)
    if not void.any():
        return map_coordinates(strip, places, order=3, mode="mirror")
    nearest = distance_transform_edt(void, return_distances=False, return_indices=True)
    values = map_coordinates(strip[tuple(nearest)], places, order=3, mode="mirror")
    return np.where(map_coordinates(void.astype(float), places, order=1) > 0, np.nan, values)
