"""Coarser corrections where the DEM's noise is far above the tolerance.

Nearly every cell there gets a correction of its own anyway, so storing the patches above it more
finely than the noise would cost bits twice.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .quadtree import around_nodes, quarters

NOISE_BLOCK = 8
# The mean size of the 3 x 3 second difference, for white noise of standard deviation 1.
_RESPONSE = 4.8
_STEPS_PER_DEVIATION = 4.0
# From this standard deviation on, correcting single cells is cheaper than patches of two.
_DROWNING = 0.6


@dataclass(frozen=True)
class Noise:
    """The noise's standard deviation in blocks of a window, in units of the allowed deviation."""

    deviation: np.ndarray

    def strides(self, spacing: int) -> np.ndarray | int:
        """Return the power of two that each node's corrections should be a multiple of."""
        if spacing == 2 or self.deviation.max() * _STEPS_PER_DEVIATION < 2:
            return 1
        steps = np.maximum(self._at_nodes(spacing) * _STEPS_PER_DEVIATION, 1)
        return np.ldexp(np.float32(0.5), np.frexp(steps)[1])

    def worthwhile(self, spacing: int) -> np.ndarray | bool:
        """Return the nodes whose corrections can save more than they cost."""
        return spacing > 2 or self._at_nodes(spacing) < _DROWNING

    def _at_nodes(self, spacing: int) -> np.ndarray:
        """The quietest block around a node decides, so that water beside rough land stays flat."""
        deviation, size = self.deviation, NOISE_BLOCK
        while size < spacing:
            deviation, size = _merge(np.minimum, deviation), size * 2
        while size > spacing:
            deviation, size = quarters(deviation), size // 2
        return around_nodes(np.minimum, deviation)


def measure_noise(residual: np.ndarray) -> Noise:
    """Estimate the noise from second differences, which smooth terrain hardly has."""
    bends = residual[:-2:2] + residual[2::2] - 2 * residual[1:-1:2]
    sizes = np.abs(bends[:, :-2:2] + bends[:, 2::2] - 2 * bends[:, 1:-1:2])
    return Noise(_merge(np.add, _merge(np.add, sizes)) / (16 * _RESPONSE))


def _merge(operation: np.ufunc, blocks: np.ndarray) -> np.ndarray:
    pairs = operation(blocks[::2], blocks[1::2])
    return operation(pairs[:, ::2], pairs[:, 1::2])
