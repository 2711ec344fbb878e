"""How directions change under a correction."""

from __future__ import annotations

import numpy as np


def turned(angles: np.ndarray, slopes: np.ndarray) -> np.ndarray:
    """Turn (n,) radians, anticlockwise from x, by the rotation within (n, 2, 2) derivatives.

    That is the mean turn of all directions, so it does not matter where angles are counted from.
    Derivatives that reflect also reverse the sense of the angles.
    """
    (a, b), (c, d) = slopes.transpose(1, 2, 0)
    sense = np.where(a * d < b * c, -1, 1)
    return sense * angles + np.arctan2(c - sense * b, a + sense * d)
