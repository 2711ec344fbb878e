"""Tells samples that stray together, which are signal, from those that stray alone."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree
from scipy.special import bdtrc

from ..samples import Samples

# The samples that give a place its regional plane, and those among them that can bear one out.
REGION, WITNESSES = 24, 8
# One witness is enough only if it is among the nearest.
NEAREST = 3
# A witness strays by this share at least, in one component and in more, and within this cosine.
LEAST_SHARE, LEAST_SHARE_OF_VECTOR, LEAST_COSINE = 0.2, 0.5, 0.8
# It also stands out from its own noise by this many sigmas.
LEAST_SCORE = 2.5
# So many neighbours have the value of a suspect beside a step, to this share of its residual,
# or of a fifth of the step if that is more.
SAME_SIDE, SAME_VALUE = 3, 0.2
# Of the suspects that are followed, chance may have grouped this share.
FALSE_DISCOVERIES = 0.1


def borne_out(
    samples: Samples, residuals: np.ndarray, noise: np.ndarray, suspects: np.ndarray
) -> np.ndarray:
    """Return the mask of the `suspects` whose neighbours stray their way more than chance would.

    `residuals` are those of a fit that discounts the suspects, and `noise` holds the variances
    that the samples would have without suspicion. Chance is judged by the rest of the network:
    where blunders are common, it takes more neighbours to bear one out.
    """
    rows, found = np.flatnonzero(suspects), np.zeros(len(samples), dtype=bool)
    if not len(rows):
        return found
    near = cKDTree(samples.points).query(samples.points, min(REGION, len(samples)))[1]
    anomalies, slopes = _regional_planes(samples, near)
    sizes = np.linalg.norm(anomalies, axis=1)
    share = LEAST_SHARE if anomalies.shape[1] == 1 else LEAST_SHARE_OF_VECTOR
    directions = anomalies[rows] / np.maximum(sizes[rows, None], 1e-300)

    def alike(others: np.ndarray) -> np.ndarray:
        along = np.einsum("sk,sok->so", directions, anomalies[others])
        least = np.maximum(LEAST_COSINE * sizes[others], LEAST_SCORE * np.sqrt(noise[others]))
        return (along > np.maximum(least, share * sizes[rows, None])) & (others != rows[:, None])

    witnesses = near[rows, 1 : WITNESSES + 1]
    agree, ranks = alike(witnesses), np.arange(1, witnesses.shape[1] + 1)
    counts = np.cumsum(agree, axis=1)
    some = np.arange(0, len(samples), 1 + len(samples) // 2000)
    elsewhere = alike(some[None]).mean(axis=1) - counts[:, -1] / len(samples)
    rate = np.maximum(elsewhere, 0) + 0.5 / len(samples)
    chances = bdtrc(np.maximum(counts - 1, 0), ranks, rate[:, None])
    chances = np.where(counts > (ranks > NEAREST), chances, 1).min(axis=1)
    # Vectors beside a fault all stray from a plane, which bears out none that falls short of that.
    lengths = np.linalg.norm(residuals[rows], axis=1)
    outward = np.sum(directions * residuals[rows], axis=1) > 0.5 * lengths
    outward |= anomalies.shape[1] == 1
    chances[~outward] = 1
    # Benjamini and Hochberg's rule.
    ranked = np.sort(chances)
    passed = ranked <= FALSE_DISCOVERIES * np.arange(1, len(rows) + 1) / len(rows)
    found[rows] = chances <= ranked[passed].max(initial=-1)
    # Beside a step there is no regional plane, but a sample has the value of its own side.
    level = samples.values - samples.points @ np.median(slopes, axis=0)
    gaps = np.linalg.norm(level[near[rows, 1 : REGION // 2 + 1]] - level[rows, None], axis=2)
    step = np.maximum(lengths, 0.2 * gaps.max(axis=1))
    found[rows] |= np.sum(gaps < SAME_VALUE * step[:, None], axis=1) >= SAME_SIDE
    found[rows] |= outward & (agree & found[witnesses]).any(axis=1)
    return found


def _regional_planes(samples: Samples, near: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each value less the robust plane of the (n, j) samples `near` it, and its slopes."""
    offsets = samples.points[near] - samples.points[:, None]
    reach = np.maximum(np.abs(offsets).max(axis=(1, 2), keepdims=True), 1e-100)
    design = np.dstack([np.ones(near.shape), offsets / reach])
    values = samples.values[near] - np.median(samples.values[near], axis=1, keepdims=True)
    rest = values
    for _ in range(6):
        squares = np.sum(rest**2, axis=2)
        typical = np.median(squares, axis=1, keepdims=True) + 1e-200
        weighted = design.swapaxes(1, 2) * (typical / (typical + squares))[:, None]
        planes = np.linalg.solve(weighted @ design + 1e-9 * np.eye(3), weighted @ values)
        rest = values - design @ planes
    return samples.values - samples.values[near[:, 0]] + rest[:, 0], planes[:, 1:] / reach
