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
    return _with_half_rows(np.ascontiguousarray(_with_half_rows(np.ascontiguousarray(framed.T)).T))


def _with_half_rows(image: np.ndarray) -> np.ndarray:
    """Insert a row between each two; near nodata, their plain mean."""
    fine = np.empty((2 * len(image) - 1, image.shape[1]), np.float32)
    fine[::2] = image
    inner = image[:-1] + image[1:]
    fine[1::2] = inner / 2
    sharp = HALF_WAY[0] * inner[2:-2]
    sharp += HALF_WAY[1] * (image[1:-4] + image[4:-1])
    sharp += HALF_WAY[2] * (image[:-5] + image[5:])
    np.copyto(fine[5:-5:2], sharp, where=np.isfinite(sharp))
    return fine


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
