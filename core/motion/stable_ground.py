"""What the motion measured on ground that stands still says about offset and noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import InputError

LEAST_PIXELS = 25
# The median absolute deviation of a normal distribution, in standard deviations.
NORMAL_DEVIATION = 0.6745


@dataclass(frozen=True)
class StableGround:
    """Each component's median and robust standard deviation, and the RMS about the median."""

    offset: np.ndarray
    noise: np.ndarray
    rms: float


def stable_ground(motion: np.ndarray) -> StableGround:
    """Return the figures of the (2, n) motion of pixels that should not have moved."""
    if motion.shape[1] < LEAST_PIXELS:
        raise InputError(
            "The stable ground covers {count} pixels with a result, and {least} are needed. "
            "Check that its polygons lie on both images and have the right CRS.",
            count=motion.shape[1],
            least=LEAST_PIXELS,
        )
    offset = np.median(motion, axis=1).astype(float)
    rest = motion - offset[:, None]
    noise = np.median(np.abs(rest), axis=1) / NORMAL_DEVIATION
    return StableGround(offset, noise, float(np.sqrt((rest * rest).sum(axis=0).mean())))
