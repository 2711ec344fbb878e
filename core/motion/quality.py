"""How far a field can be trusted, from the images alone.

The expected endpoint error is a sum of the known ways to go wrong. Its weights were chosen on
the true errors of real and synthetic pairs, so it ranks errors but is no standard deviation.
"""

from __future__ import annotations

import numpy as np

from .filters import blur, differences
from .tiles import TileImages

PASSES = 2
# Pixels of error for noise against texture, and for little texture.
NOISE, BLANK = 0.03, 0.005
# The same for a mismatch where the motion changes, a kink in the motion, a step that the images
# still ask for, and images that have nothing in common.
EDGE, KINK, UNFINISHED, UNRELATED = 1.1, 0.1, 1.0, 3.0
# The expected error, in pixels, at which the quality is one half.
HALF_QUALITY = 0.5


def expected_error(images: TileImages, field: np.ndarray) -> np.ndarray:
    """Return the two parts of each node's expected endpoint error, in pixels: noise and misfit."""
    comparison = images.compare(field)
    x, y = comparison.slopes()
    before, after = comparison.before, comparison.after
    change = before - after
    products = (change**2, before**2 + after**2, x * x, y * y, x * y, change * x, change * y)
    residual, power, xx, yy, xy, pull_x, pull_y = (
        node_mean(images.lattice.gather(product)) for product in products
    )
    # One minus the correlation; and the texture in the direction that has least.
    mismatch = (residual + 1e-4) / (power + 1e-4)
    weakest = np.maximum((xx + yy) / 2 - np.hypot((xx - yy) / 2, xy), 0) + 1e-5
    padded = np.pad(field, ((0, 0), (1, 1), (1, 1)), mode="reflect", reflect_type="odd")
    slopes = np.stack([differences(component)[:, 1:-1, 1:-1] for component in padded])
    around = padded[:, :-2, 1:-1] + padded[:, 2:, 1:-1] + padded[:, 1:-1, :-2] + padded[:, 1:-1, 2:]
    noise = (NOISE * np.sqrt(residual) + BLANK) / np.sqrt(weakest)
    misfit = (
        EDGE * mismatch * node_mean(np.sqrt((slopes * slopes).sum(axis=(0, 1))))
        + KINK * node_mean(np.hypot(*(around - 4 * field)))
        + UNFINISHED * np.hypot(pull_x, pull_y) / (xx + yy + 1e-3)
        + UNRELATED * mismatch**5
    )
    return np.stack([noise, misfit])


def node_mean(nodes: np.ndarray) -> np.ndarray:
    """Return the weighted mean of the 5 x 5 nodes round each."""
    return blur(nodes, PASSES) / blur(np.ones_like(nodes), PASSES)


def as_quality(error: np.ndarray) -> np.ndarray:
    """Return an expected error in pixels on the scale from 0, a guess, to 1."""
    return 1 / (1 + error / HALF_QUALITY)
