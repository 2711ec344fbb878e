"""The distinct places among the samples, how far apart they are, and groups of neighbours."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..cleaning.coincident import equal_rows
from .propagation import Influence


class Sites:
    """Merges samples at the very same point by weight, since they would make a fit singular.

    `points` and `noise` belong to the sites, and `of_sample` is each sample's site.
    """

    def __init__(self, points: np.ndarray, noise: np.ndarray) -> None:
        self._places = equal_rows(points)
        self.points, self.of_sample = points[self._places.first], self._places.index
        weights = 1 / np.maximum(noise, 1e-200)
        self.noise = 1 / self._places.sums(weights)
        self._shares = self._places.shares(weights)

    def merge(self, values: np.ndarray) -> np.ndarray:
        """Return the sites' weighted means of (n, k) values."""
        return self._places.sums(self._shares * values)

    def influence(self, sites: np.ndarray, components: list[int], weights: np.ndarray) -> Influence:
        """Turn (m, d, components, sites) weights of sorted sites into weights of the samples."""
        rows = np.flatnonzero(np.isin(self.of_sample, sites))
        weights = weights.take(np.searchsorted(sites, self.of_sample[rows]), axis=3)
        weights *= self._shares[rows][:, components].T
        columns = rows * self.noise.shape[1] + np.array(components)[:, None]
        return Influence(columns.ravel(), weights.reshape(*weights.shape[:2], -1))


def typical_spacing(points: np.ndarray) -> float:
    """Return the median distance to the second nearest other place, which ignores twin sites."""
    tree = cKDTree(points[equal_rows(points).first])
    some = tree.data[np.lexsort(tree.data.T[::-1])[:: 1 + tree.n // 5000]]
    return float(np.median(tree.query(some, [3])[0]))


def clusters(points: np.ndarray, most: float) -> list[np.ndarray]:
    """Return the rows of compact groups of at most `most` points, by halving along their length."""
    pending, groups = [np.lexsort(points.T)], []
    while pending:
        rows = pending.pop()
        if len(rows) <= most:
            groups.append(rows)
            continue
        offsets = points[rows] - points[rows].mean(axis=0)
        (xx, xy), (_, yy) = offsets.T @ offsets
        angle = np.arctan2(2 * xy, xx - yy) / 2
        rows = rows[np.argsort(offsets @ [np.cos(angle), np.sin(angle)], kind="stable")]
        pending += [rows[: len(rows) // 2], rows[len(rows) // 2 :]]
    return groups
