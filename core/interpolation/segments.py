"""Samples along the straight segments of lines, whose vertices alone would leave them open."""

from __future__ import annotations

import numpy as np

from ..cleaning.coincident import equal_rows
from ..runs import ranges
from .samples import Samples

# Steps in the mean distance between the lines, and the most in the extent and in all the lines.
PER_GAP, PER_EXTENT, MOST_STEPS = 8, 2000, 500_000


def densified(samples: Samples, ends: np.ndarray) -> tuple[Samples, np.ndarray]:
    """Return the samples followed by new ones between the (s, 2) pairs of rows in `ends`.

    Values and sigmas change linearly along a segment. Also return the row at which each starts.
    """
    ends = np.sort(ends, axis=1)
    ends = ends[equal_rows(ends).first]
    lengths = np.linalg.norm(np.subtract(*samples.points[ends.T]), axis=1)
    if not (total := lengths.sum()):
        return samples, np.arange(len(samples))
    sides = np.ptp(samples.points, axis=0)
    step = max(sides.prod() / total / PER_GAP, sides.max() / PER_EXTENT, total / MOST_STEPS)
    added = np.maximum(np.rint(lengths / step).astype(int) - 1, 0)
    segments, turns = ranges(added)
    shares = (turns + 1) / (added[segments] + 1)
    first, second = ends[segments].T

    def along(column: np.ndarray) -> np.ndarray:
        between = column[first] + shares[:, None] * (column[second] - column[first])
        return np.concatenate([column, between])

    sigmas = None if samples.sigmas is None else along(samples.sigmas)
    dense = Samples(along(samples.points), along(samples.values), sigmas)
    # Lines may cross at a new point.
    dense, repeats = dense.distinct()
    return dense, np.concatenate([np.arange(len(samples)), first])[repeats.first]
