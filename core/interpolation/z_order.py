"""An order of points in which neighbours stay together."""

from __future__ import annotations

import numpy as np


def z_order(points: np.ndarray) -> np.ndarray:
    """Return the order of the points along a curve that keeps neighbours together."""
    if not len(points):
        return np.arange(0)
    offsets = [column - column.min() for column in points.T[:2]]
    scale = 65535 / (max(offset.max() for offset in offsets) or 1.0)
    x, y = ((offset * scale).astype(np.uint16) for offset in offsets)
    # Two keys of 16 bits each, which numpy sorts in linear time.
    return np.lexsort([_apart(x >> by) | (_apart(y >> by) << 1) for by in (0, 8)])


def _apart(numbers: np.ndarray) -> np.ndarray:
    """Return the lowest eight bits of each number, with a zero between every two."""
    bits = numbers & 0xFF
    for shift, mask in ((4, 0x0F0F), (2, 0x3333), (1, 0x5555)):
        bits = (bits | (bits << shift)) & mask
    return bits
