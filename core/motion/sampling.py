"""An image's values between its pixels."""

from __future__ import annotations

import numpy as np

# Lanczos weights of the three pixels on either side of a point half way between two.
HALF_WAY = (0.6114, -0.1359, 0.0245)
# Pixels of nodata round a doubled image, where whatever points outside it ends up.
FRAME = 4


class Sampler:
    """Lanczos interpolation to half a pixel, and bilinear from there.

    That costs four look-ups a point and, unlike plain bilinear or cubic interpolation, hardly
    draws shifts towards whole pixels. Points outside the image or beside nodata give NaN.
    """

    def __init__(self, image: np.ndarray) -> None:
        self._fine = doubled(image)

    def at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the values at columns `x` and rows `y`, counted from the first pixel's centre."""
        height, width = self._fine.shape
        (left, across), (top, down) = _split(x, width), _split(y, height)
        top *= width
        top += left
        index, flat = top.astype(np.intp), self._fine.ravel()
        upper = _blend(flat.take(index), flat[1:].take(index), across)
        lower = _blend(flat[width:].take(index), flat[width + 1 :].take(index), across)
        return _blend(upper, lower, down)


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


def _blend(first: np.ndarray, second: np.ndarray, share: np.ndarray) -> np.ndarray:
    second -= first
    second *= share
    second += first
    return second
