"""The part of a map that lies near enough to the data to be shown."""

from __future__ import annotations

from typing import Callable

import numpy as np
from scipy.spatial import cKDTree

from .ellipsoid import MEAN_RADIUS, to_geocentric

# Gives the longitudes and latitudes of row and column indices, NaN where there are none.
Locator = Callable[[np.ndarray, np.ndarray], "tuple[np.ndarray, np.ndarray]"]

_LARGEST_TILE = 16
_SPLIT = 4


def default_mask_distance(lon: np.ndarray, lat: np.ndarray) -> float:
    """Return the metres that close the ordinary gaps between sites, even in the sparser parts."""
    positions = to_geocentric(lon, lat)
    third = cKDTree(positions).query(positions, [min(4, len(positions))])[0]
    return float(f"{1.5 * np.percentile(third, 90):.2g}")


class Coverage:
    """The places within `distance` metres of any of some points. 0 means all places."""

    def __init__(self, lon: np.ndarray, lat: np.ndarray, distance: float) -> None:
        self.distance = distance
        self._tree = cKDTree(to_geocentric(lon, lat))
        half_angle = distance / (2 * MEAN_RADIUS)
        self._chord = 2 * MEAN_RADIUS * np.sin(half_angle) if 0 < half_angle < 1.5 else np.inf

    def contains(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the mask of the covered positions."""
        return self._chords(to_geocentric(lon, lat)) <= self._chord

    def cells(self, locate: Locator, shape: tuple[int, int]) -> np.ndarray:
        """Return `contains` for every cell of a grid, testing single cells only at the border."""
        size = _LARGEST_TILE
        covered = np.zeros([-(-length // size) for length in shape], dtype=bool)
        undecided = ~covered
        while size > 1:
            rows, columns = np.nonzero(undecided)
            corners = [
                to_geocentric(*locate(rows * size + down, columns * size + across))
                for down in (0, size - 1)
                for across in (0, size - 1)
            ]
            centre = to_geocentric(*locate((rows + 0.5) * size - 0.5, (columns + 0.5) * size - 0.5))
            # The margin allows for tiles whose edges bulge on the globe.
            radius = 1.2 * np.linalg.norm(np.array(corners) - centre, axis=2).max(axis=0)
            excess = self._chords(centre) - self._chord
            covered[rows, columns] = excess < 0
            undecided[rows, columns] = ~(np.abs(excess) > radius)
            covered, undecided = (
                a.repeat(_SPLIT, 0).repeat(_SPLIT, 1) for a in (covered, undecided)
            )
            size //= _SPLIT
        rows, columns = np.nonzero(undecided[: shape[0], : shape[1]])
        covered[rows, columns] = self.contains(*locate(rows, columns))
        return covered[: shape[0], : shape[1]]

    def _chords(self, positions: np.ndarray) -> np.ndarray:
        known = np.isfinite(positions).all(axis=1)
        chords = np.full(len(positions), np.nan)
        if known.any():
            chords[known] = self._tree.query(positions[known])[0]
        return chords
