"""Bilinear resampling of 8-bit images without voids, which is most of the work on a scan.

Three bands share one 64-bit integer, so each pixel is fetched and weighted once for all three.
"""

from __future__ import annotations

import numpy as np

# A band has 20 bits: 8 for its value and 12 for the weight. Two of the results are whole bytes.
_BITS, _LANES = 12, (4, 44, 24)
_HALVES = np.uint64(sum(1 << (_BITS - 1 + lane) for lane in _LANES))
# Cells at a time, so that the arrays stay in the processor's cache.
_CELLS = 16_384
# Positions are 32-bit integers with `_BITS` bits after the point.
LONGEST_SIDE = 2 ** (30 - _BITS)


def bilinear_bytes(image: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Read a (bands, rows, columns) image at (2, r, c) pixel coordinates, whose 0 is the corner.

    The places have to lie on the image. Its edge values hold in the outer half pixel.
    """
    result = np.empty((len(image), *places.shape[1:]), np.uint8)
    width, step = image.shape[2] + 2, max(_CELLS // places.shape[2], 1)
    for first in range(0, len(image), len(_LANES)):
        bands = slice(first, first + len(_LANES))
        flat = _packed(image[bands])
        for top in range(0, places.shape[1], step):
            x, y = (places[:, top : top + step] * 2**_BITS + (2**_BITS + 1) / 2).astype(np.int32)
            index = ((y >> _BITS) * width + (x >> _BITS)).astype(np.intp)
            x &= 2**_BITS - 1
            y &= 2**_BITS - 1
            both = x * y >> _BITS
            x -= both
            weights = (2**_BITS - x - y, x, y - both, both)
            sums = np.full(index.shape, _HALVES, "<u8")
            for at, weight in zip((0, 1, width, width + 1), weights):
                values = flat[at:].take(index, mode="clip")
                values *= weight.view(np.uint32)
                sums += values
            for lane, band in zip(_LANES, result[bands]):
                byte, shift = divmod(lane + _BITS, 8)
                own = sums >> np.uint64(lane + _BITS) if shift else sums.view(np.uint8)[:, byte::8]
                band[top : top + step] = own
    return result


def _packed(bands: np.ndarray) -> np.ndarray:
    """Return up to three bands as flat integers, with their edge repeated once all round."""
    padded = np.pad(bands, ((0, 0), (1, 1), (1, 1)), mode="edge").reshape(len(bands), -1)
    flat = np.empty(padded.shape[1], "<u8")
    for first in range(0, len(flat), _CELLS):
        part = flat[first : first + _CELLS]
        part[:] = 0
        for lane, band in zip(_LANES, padded[:, first : first + _CELLS]):
            part += np.multiply(band, np.uint64(1 << lane), dtype=np.uint64)
    return flat
