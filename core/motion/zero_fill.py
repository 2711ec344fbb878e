"""Zeros that fill the gaps and the border of a scene without having been declared nodata."""

from __future__ import annotations

import numpy as np

# The shares of the zeros that lie in runs, and of the other pixels that lie beside a zero.
LEAST_IN_RUNS, MOST_BESIDE = 0.4, 0.4
LEAST_EDGES = 8
# At fill the image drops by this share of its usual level, or by so many of its usual steps.
DROP_OF_LEVEL, DROP_IN_STEPS = 0.6, 8.0


def has_zero_fill(lines: np.ndarray) -> bool:
    """Judge rows and columns of an image, joined end to end, by how their zeros lie.

    `is_filled_with_zeros` counts alone. It would miss gaps of 3 % of a scene, which already
    mislead the motion, and would take the dry ground of a rain radar for fill, whose edges move.
    """
    zero = lines == 0
    ground = np.isfinite(lines) & ~zero
    beside = zero[:-2] | zero[2:]
    edges = np.abs(lines[1:-1][ground[1:-1] & beside])
    if not LEAST_EDGES <= len(edges) < MOST_BESIDE * ground.sum():
        return False
    # Speckle and rounding give single zeros.
    if (zero[1:-1] & beside).sum() < LEAST_IN_RUNS * zero.sum():
        return False
    steps = np.abs(np.diff(lines)[ground[1:] & ground[:-1]])
    # A plain shape on black has nothing but its edge to follow.
    if np.count_nonzero(steps) < len(steps) / 4:
        return False
    # Into a shadow or the sea an image falls gently.
    step, level = np.median(steps[steps > 0]), np.median(np.abs(lines[ground]))
    drop = np.median(edges)
    return bool(drop > min(DROP_OF_LEVEL * level, DROP_IN_STEPS * step) and drop > step)
