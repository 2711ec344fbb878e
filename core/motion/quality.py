"""How far a field can be trusted, from the images alone.

The expected endpoint error is a sum of the known ways to go wrong. Its weights were fitted to the
true errors of real and synthetic pairs, so it is a typical error and no standard deviation.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .filters import blur, differences, largest_around
from .tiles import Comparison, TileImages

PASSES = 2
# Pixels of error for noise against texture, and for little texture.
NOISE, BLANK = 0.014, 0.005
# The same for a mismatch where the motion changes, a kink in the motion, a step that the images
# still ask for, and images that have nothing in common.
EDGE, KINK, UNFINISHED, UNRELATED = 1.5, 0.25, 0.5, 4.0
# Noise alone lets the mismatch scatter up to this many times the root of its usual level.
SCATTER = 1.55
# Pixels of error for a mismatch beyond that, and for one that no slope of the field explains,
# since something narrow then moves unseen. `EXPLAINING` is in pixels from node to node.
UNUSUAL, UNSEEN, EXPLAINING = 0.85, 7.5, 0.07
# The power of the normalised images below which a node has seen nothing.
EMPTY = 0.05
# The expected error, in pixels, at which the quality is one half.
HALF_QUALITY = 0.5
# The quality from which a result counts as measured.
TRUSTED = 0.5


@dataclass(frozen=True)
class NodeErrors:
    """The parts of each node's expected endpoint error, in pixels.

    A coarser level may do better than the level's `own` error. It cannot make up for `anomaly`, a
    mismatch that the rest of the tile does not have: there it may match what stands still.
    """

    noise: np.ndarray
    blank: np.ndarray
    misfit: np.ndarray
    anomaly: np.ndarray

    @property
    def own(self) -> np.ndarray:
        """All but the anomaly."""
        return self.noise + self.blank + self.misfit


def expected_error(images: TileImages, field: np.ndarray) -> NodeErrors:
    """Judge a field on a tile."""
    comparison, gather = images.compare(field), images.lattice.gather
    before, after = comparison.before, comparison.after
    change = before - after
    x, y = comparison.slopes()
    # The slopes of half the difference are as large as those of the mean if nothing matches.
    p, q = Comparison(comparison.valid, before, -after).slopes()
    residual, power = gather(change**2), gather(before**2 + after**2)
    products = (x * x, y * y, x * y, p * p, q * q, p * q, change * x, change * y)
    sums = node_mean(np.stack([residual, *map(gather, products)]))
    mean_residual, xx, yy, xy, pp, qq, pq, pull_x, pull_y = sums

    # One minus the correlation along the direction of least texture, where a straight edge or
    # stripe that matches at any motion along it counts for nothing.
    uneven = np.hypot((xx - yy) / 2, xy)
    weakest = np.maximum((xx + yy) / 2 - uneven, 0) + 1e-5
    apart = (pp + qq) / 2 - ((pp - qq) * (xx - yy) / 4 + pq * xy) / (uneven + 1e-9) + 1e-5
    mismatch = 2 * apart / (apart + weakest)
    # The same for the worst single node nearby, since a mean would hide a narrow band.
    single = residual / (power + EMPTY)
    worst = largest_around(single)
    usual = SCATTER * usual_level(np.where(power > 10 * EMPTY, single, np.nan)) ** 0.5 + 0.01

    padded = np.pad(field, ((0, 0), (1, 1), (1, 1)), mode="reflect", reflect_type="odd")
    slopes = np.stack([differences(component)[:, 1:-1, 1:-1] for component in padded])
    slope = np.sqrt((slopes * slopes).sum(axis=(0, 1)))
    around = padded[:, :-2, 1:-1] + padded[:, 2:, 1:-1] + padded[:, 1:-1, :-2] + padded[:, 1:-1, 2:]
    return NodeErrors(
        noise=NOISE * np.sqrt(mean_residual / weakest) + UNRELATED * mismatch**8,
        blank=BLANK / np.sqrt(weakest),
        misfit=EDGE * worst * slope
        + KINK * np.hypot(*(around - 4 * field))
        + UNFINISHED * np.hypot(pull_x, pull_y) / (xx + yy + 1e-3),
        anomaly=UNUSUAL * np.maximum(mismatch - usual, 0)
        + UNSEEN * np.maximum(worst - usual, 0) / (1 + (largest_around(slope) / EXPLAINING) ** 2),
    )


def node_mean(nodes: np.ndarray) -> np.ndarray:
    """Return the weighted mean of the 5 x 5 nodes round each."""
    return blur(nodes, PASSES) / blur(np.ones(nodes.shape[-2:], np.float32), PASSES)


def usual_level(mismatch: np.ndarray) -> float:
    """Return what a tile's sound matches reach, which tells the images' noise. NaN is unknown."""
    known = mismatch[np.isfinite(mismatch)]
    return float(np.quantile(known, 0.3)) if len(known) else 1.0


def as_quality(error: np.ndarray) -> np.ndarray:
    """Return an expected error in pixels on the scale from 0, a guess, to 1."""
    return 1 / (1 + error / HALF_QUALITY)
