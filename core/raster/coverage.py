"""The part of a map that lies near enough to the data to be shown."""

from __future__ import annotations

from functools import cached_property
from typing import Callable

import numpy as np
from scipy.spatial import cKDTree

from .ellipsoid import to_geocentric

# Gives the two coordinates of row and column indices, NaN where there are none.
Locator = Callable[[np.ndarray, np.ndarray], "tuple[np.ndarray, np.ndarray]"]
# Gives the (m, 3) geocentric or (m, 2) plane positions, in metres, of two coordinates.
Placer = Callable[[np.ndarray, np.ndarray], np.ndarray]

_LARGEST_TILE = 16
_SPLIT = 4
# So many of the points settle most cells, which saves searching millions.
_DELEGATES = 20_000


def default_mask_distance(x: np.ndarray, y: np.ndarray, place: Placer = to_geocentric) -> float:
    """Return the metres that close the ordinary gaps between sites, even in the sparser parts."""
    positions = place(x, y)
    third = cKDTree(positions).query(positions, [min(4, len(positions))])[0]
    return float(f"{1.5 * np.percentile(third, 90):.2g}")


class Coverage:
    """The places within `distance` metres of any of some points. 0 means all places.

    x and y are longitude and latitude, unless `place` says otherwise.
    """

    def __init__(
        self, x: np.ndarray, y: np.ndarray, distance: float, place: Placer = to_geocentric
    ) -> None:
        self.distance = distance
        self._x, self._y, self._place = x, y, place
        step = 1 + len(x) // _DELEGATES
        self._delegates = self._tree_of(slice(None, None, step))
        self._chord = distance or np.inf
        if self._delegates.m == 3:
            diameter = 2 * np.linalg.norm(self._delegates.data[0])
            angle = self._chord / diameter
            self._chord = diameter * np.sin(angle) if angle < 1.5 else np.inf

    def contains(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the mask of the covered positions."""
        return self._excess(self._place(x, y), 0) <= 0

    def cells(self, locate: Locator, shape: tuple[int, int]) -> np.ndarray:
        """Return `contains` for every cell of a grid, testing single cells only at the border."""
        size = _LARGEST_TILE
        covered = np.zeros([-(-length // size) for length in shape], dtype=bool)
        undecided = ~covered
        while size > 1:
            rows, columns = np.nonzero(undecided)
            corners = [
                self._place(*locate(rows * size + down, columns * size + across))
                for down in (0, size - 1)
                for across in (0, size - 1)
            ]
            centre = self._place(*locate((rows + 0.5) * size - 0.5, (columns + 0.5) * size - 0.5))
            # The margin allows for tiles whose edges bulge on the globe.
            radius = 1.2 * np.linalg.norm(np.array(corners) - centre, axis=2).max(axis=0)
            excess = self._excess(centre, radius)
            covered[rows, columns] = excess < 0
            undecided[rows, columns] = ~(np.abs(excess) > radius)
            covered, undecided = (
                a.repeat(_SPLIT, 0).repeat(_SPLIT, 1) for a in (covered, undecided)
            )
            size //= _SPLIT
        rows, columns = np.nonzero(undecided[: shape[0], : shape[1]])
        covered[rows, columns] = self.contains(*locate(rows, columns))
        return covered[: shape[0], : shape[1]]

    def _excess(self, positions: np.ndarray, margin: np.ndarray | float) -> np.ndarray:
        """Return how far positions lie beyond reach; only roughly if `margin` or more within it."""
        excess = np.full(len(positions), np.nan)
        rows = np.isfinite(positions).all(axis=1)
        if rows.any():
            excess[rows] = self._delegates.query(positions[rows])[0] - self._chord
        rows = excess >= -margin
        if rows.any() and len(self._x) >= _DELEGATES:
            excess[rows] = self._tree.query(positions[rows])[0] - self._chord
        return excess

    @cached_property
    def _tree(self) -> cKDTree:
        return self._tree_of(slice(None))

    def _tree_of(self, rows: slice) -> cKDTree:
        positions = self._place(self._x[rows], self._y[rows])
        return cKDTree(positions[np.isfinite(positions).all(axis=1)], balanced_tree=False)
