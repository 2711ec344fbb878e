"""Coarser corrections where the DEM's noise is far above the tolerance.

Nearly every cell there gets a correction of its own anyway, so storing the patches above it more
finely than the noise would cost bits twice.
"""

from __future__ import annotations

import numpy as np

from .quadtree import around_nodes, quarters

_BLOCK = 8
# The mean size of the 3 x 3 second difference, for white noise of standard deviation 1.
_RESPONSE = 4.8
_STEPS_PER_DEVIATION = 2.0


class Noise:
    """The noise in blocks of a window, from its residual in units of the allowed deviation."""

    def __init__(self, residual: np.ndarray) -> None:
        bends = residual[:-2:2] + residual[2::2] - 2 * residual[1:-1:2]
        sizes = np.abs(bends[:, :-2:2] + bends[:, 2::2] - 2 * bends[:, 1:-1:2])
        sums = _merge(np.add, _merge(np.add, sizes))
        self._steps = sums * (_STEPS_PER_DEVIATION / _RESPONSE / 16)

    def strides(self, spacing: int) -> np.ndarray | int:
        """Return the power of two that each node's corrections should be a multiple of.

        The quietest block around a node decides, so that water beside rough land stays flat.
        """
        steps, size = self._steps, _BLOCK
        if steps.max() < 2:
            return 1
        while size < spacing:
            steps, size = _merge(np.minimum, steps), size * 2
        while size > spacing:
            steps, size = quarters(steps), size // 2
        exponents = np.frexp(np.maximum(around_nodes(np.minimum, steps), 1))[1]
        return np.ldexp(np.float32(0.5), exponents)


def _merge(operation: np.ufunc, blocks: np.ndarray) -> np.ndarray:
    pairs = operation(blocks[::2], blocks[1::2])
    return operation(pairs[:, ::2], pairs[:, 1::2])
