"""Rows that repeat each other, and points that stand at one place.

A repeated row is the same measurement again and counts once. Different values at one place are
merged by weight, and are withheld together in cross-validation.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Groups:
    """n rows in m groups: `first` holds each group's first row, and `index` each row's group.

    The groups are in the order of their first rows.
    """

    first: np.ndarray
    index: np.ndarray

    @classmethod
    def led_by(cls, leaders: np.ndarray) -> Groups:
        """Return the groups in which each row belongs to the row that `leaders` names."""
        leads = leaders == np.arange(len(leaders))
        return cls(np.flatnonzero(leads), (np.cumsum(leads) - 1)[leaders])

    def __len__(self) -> int:
        return len(self.first)

    def sums(self, values: np.ndarray) -> np.ndarray:
        """Return the (m, ...) sums of each group's (n, ...) values."""
        order = np.argsort(self.index, kind="stable")
        starts = np.flatnonzero(np.diff(self.index[order], prepend=-1))
        return np.add.reduceat(values[order].astype(float, copy=False), starts)

    def shares(self, weights: np.ndarray) -> np.ndarray:
        """Return each of the (n, ...) weights as a share of its group's, and 0 where that is 0."""
        return weights / np.maximum(self.sums(weights), 1e-300)[self.index]


def equal_rows(*columns: np.ndarray) -> Groups:
    """Group the rows that agree exactly in all of the (n,) or (n, k) columns. NaN equals NaN."""
    table = np.column_stack(columns).astype(float, copy=False)
    # Adding zero makes one number of 0 and -0.
    bits = (np.where(np.isnan(table), np.nan, table) + 0.0).view(np.uint64)
    # Sorting one hash is ten times faster than sorting rows, and clears most of them.
    hashes = np.zeros(len(table), np.uint64)
    for column in bits.T:
        hashes = (hashes ^ (hashes >> np.uint64(29)) ^ column) * _MIXER
    ranked, leaders = np.sort(hashes), np.arange(len(table))
    if (repeats := ranked[1:] == ranked[:-1]).any():
        rows, starts = np.argsort(hashes), np.r_[True, ~repeats]
        firsts = np.minimum.reduceat(rows, np.flatnonzero(starts))
        leaders[rows] = firsts[np.cumsum(starts) - 1]
        # The few rows that only share a hash with their leader are sorted in full.
        rows = np.unique(np.nonzero(bits.take(leaders, axis=0) != bits)[0])
        if len(rows):
            rows = rows[np.lexsort(bits[rows].T)]
            starts = np.r_[True, (bits[rows[1:]] != bits[rows[:-1]]).any(axis=1)]
            leaders[rows] = rows[starts][np.cumsum(starts) - 1]
    return Groups.led_by(leaders)


def near_points(points: np.ndarray, distance: float) -> Groups:
    """Group each of (n, d) points with the first within `distance`. Neighbours do not chain."""
    from scipy.spatial import cKDTree

    tree, leaders = cKDTree(points), np.arange(len(points))
    free = tree.query(points, k=2)[0][:, 1] <= distance
    for row in np.flatnonzero(free):
        if free[row]:
            near = np.array(tree.query_ball_point(points[row], distance))
            leaders[near[free[near]]] = row
            free[near] = False
    return Groups.led_by(leaders)
