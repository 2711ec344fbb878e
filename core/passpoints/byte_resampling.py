"""Bilinear resampling of 8-bit images without voids, which is most of the work on a scan.

Up to four bands share one 32-bit integer, so each pixel is fetched once for all of them.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

# Positions and weights are integers with so many bits after the point.
_BITS = 12
_ONE = 2**_BITS
LONGEST_SIDE = 2 ** (30 - _BITS)
# Cells at a time, so that the arrays stay in the processor's cache.
_CELLS = 131_072


def bilinear_bytes(image: Sequence[np.ndarray], places: np.ndarray) -> np.ndarray:
    """Read a (bands, rows, columns) image at (2, r, c) pixel coordinates, whose 0 is the corner.

    The places have to lie on the image. Its edge values hold in the outer half pixel.
    """
    result = np.empty((len(image), *places.shape[1:]), np.uint8)
    width, step = image[0].shape[1] + 2, max(_CELLS // places.shape[2], 1)
    for first in range(0, len(image), 4):
        flat, bands = _packed(image[first : first + 4]), result[first : first + 4]
        # Every second band stays in the second byte, which saves shifting it there and back.
        offsets = (0, 8, 0, 8)[: len(bands)]
        for top in range(0, places.shape[1], step):
            x, y = (
                (axis[top : top + step] * _ONE + (_ONE + 1) / 2).astype(np.int32) for axis in places
            )
            index = ((y >> _BITS) * width + (x >> _BITS)).astype(np.intp)
            x &= _ONE - 1
            y &= _ONE - 1
            both = x * y >> _BITS
            x -= both
            sums = [np.full(x.shape, _ONE // 2 << place, np.int32) for place in offsets]
            for at, weight in zip((0, 1, width, width + 1), (_ONE - x - y, x, y - both, both)):
                pixels = flat[at:].take(index, mode="clip")
                for band, total in enumerate(sums):
                    if band == 2:
                        pixels >>= 16
                    share = pixels & (255 << offsets[band])
                    share *= weight
                    total += share
            for band, total in enumerate(sums):
                bands[band, top : top + step] = total >> (_BITS + offsets[band])
    return result


def _packed(bands: Sequence[np.ndarray]) -> np.ndarray:
    """Return up to four bands as flat integers, with their edge repeated once all round."""
    pixels = np.empty((*np.add(bands[0].shape, 2), 4), np.uint8)
    for number, band in enumerate(bands):
        pixels[1:-1, 1:-1, number] = band
    whole = pixels.view("<i4")[..., 0]
    whole[[0, -1]] = whole[[1, -2]]
    whole[:, [0, -1]] = whole[:, [1, -2]]
    return whole.ravel()
