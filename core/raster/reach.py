"""The cells of a grid in the plane that lie near enough to the samples to be shown."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from scipy.spatial import cKDTree

MOST_BINS = 1_000_000


def default_reach(points: np.ndarray) -> float:
    """Return a distance that closes the ordinary gaps: at least a twentieth of the extent."""
    some = points[:: 1 + len(points) // 20_000]
    some = some[np.random.default_rng(0).permutation(len(some))[:2000]]
    squares = (some[:500, 0, None] - some[:, 0]) ** 2 + (some[:500, 1, None] - some[:, 1]) ** 2
    rank = min(3, len(some) - 1)
    third = np.sqrt(np.partition(squares, rank, axis=1)[:, rank])
    extent = max(np.ptp(column) for column in points.T)
    return float(f"{max(1.5 * np.percentile(third, 90), extent / 20):.2g}")


class Reach:
    """The places within `distance` of any point.

    The points are binned, so that most cells are decided without searching millions of them.
    """

    def __init__(self, points: np.ndarray, distance: float) -> None:
        self._points, self._distance = points, distance
        self._low = [column.min() for column in points.T]
        extent = max(np.ptp(column) for column in points.T)
        self._side = max(distance / 3, extent / MOST_BINS**0.5)
        columns, rows = (self._bins(points[:, axis], axis) for axis in (0, 1))
        # One point of each bin, or -1.
        self._members = np.full((rows.max() + 1, columns.max() + 1), -1)
        self._members[rows, columns] = np.arange(len(points))
        self._delegates = points[self._members[self._members >= 0]]

    def cells(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the (len(y), len(x)) mask of the grid's covered cells."""
        height, width = self._members.shape
        rows, columns = (
            np.clip(self._bins(y, 1), 0, height - 1),
            np.clip(self._bins(x, 0), 0, width - 1),
        )
        # Cells at most one bin beyond an occupied one are within two of its diagonals.
        close = self._side <= self._distance / 3
        covered = (close & (self._members >= 0))[rows][:, columns]
        covered[np.abs(self._bins(y, 1) - rows) > 1] = False
        covered[:, np.abs(self._bins(x, 0) - columns) > 1] = False
        if not covered.all():
            rows, columns = np.nonzero(~covered)
            covered[rows, columns] = self._contains(np.column_stack([x[columns], y[rows]]))
        return covered

    def _contains(self, places: np.ndarray) -> np.ndarray:
        limit = self._distance + 1.5 * self._side
        distances = self._delegate_tree.query(places, distance_upper_bound=limit)[0]
        unsure = np.isfinite(distances) & (distances > self._distance)
        if unsure.any():
            distances[unsure] = self._tree.query(places[unsure], distance_upper_bound=limit)[0]
        return distances <= self._distance

    def _bins(self, coordinates: np.ndarray, axis: int) -> np.ndarray:
        return np.floor((coordinates - self._low[axis]) / self._side).astype(np.int64)

    @cached_property
    def _delegate_tree(self) -> cKDTree:
        return _tree_of(self._delegates)

    @cached_property
    def _tree(self) -> cKDTree:
        return _tree_of(self._points)


def _tree_of(points: np.ndarray) -> cKDTree:
    from scipy.spatial import cKDTree

    return cKDTree(points, balanced_tree=False)
