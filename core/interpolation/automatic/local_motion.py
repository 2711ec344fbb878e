"""A second, short-ranged signal around the samples that stray together."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..kernels.functions import Places, decay
from .local_shape import LocalShapeKernel, within_discs

# A disc's radius and the signal's length, over the mean distance of a sample's four neighbours.
REACH, LENGTH = 2.0, 0.5
# The share of that length over which the exponential covariance's tip is rounded.
CORE = 0.1


class LocalMotion:
    """Discs around some `rows` of the points, in which the signal has about the given `sizes`.

    Discs that overlap form a group, which has one correlation length.
    """

    def __init__(self, points: np.ndarray, rows: np.ndarray, sizes: np.ndarray) -> None:
        self._centres = points[rows]
        places = np.unique(points, axis=0)
        spacings = cKDTree(places).query(self._centres, min(5, len(places)))[0][:, 1:].mean(axis=1)
        self._radii = REACH * spacings
        # The larger disc of two that overlap has the other's centre within twice its radius.
        first, second, dx, dy = within_discs(self._centres, self._centres, 2 * self._radii)
        apart = 2 * np.hypot(dx, dy)
        touch = apart * self._radii[second] < self._radii[first] + self._radii[second]
        links = sparse.coo_matrix((touch[touch], (first[touch], second[touch])), (len(rows),) * 2)
        groups = connected_components(links, directed=False)[1]
        self._lengths = LENGTH * np.exp(np.bincount(groups, np.log(spacings)) / np.bincount(groups))
        self._lengths = self._lengths[groups]
        self._heights = sizes / np.bincount(first, np.maximum(1 - apart**2, 0) ** 3)

    def locate(self, points: np.ndarray) -> np.ndarray:
        """Return the (4, m) size, length, and the size's derivatives by x and y."""
        rows, discs, dx, dy = within_discs(points, self._centres, self._radii)
        rest = 1 - dx * dx - dy * dy
        square = self._heights[discs] * rest * rest
        slope = -6 * square / self._radii[discs]
        result = np.zeros((4, len(points)))
        for index, term in ((0, square * rest), (2, slope * dx), (3, slope * dy)):
            result[index] = np.bincount(rows, term, len(points))
        result[1, rows] = self._lengths[discs]
        return result


@dataclass(frozen=True, eq=False)
class LocalMotionKernel(LocalShapeKernel):
    """The learnt covariance plus that of `motion`, whose four properties come last."""

    motion: LocalMotion

    def between(self, a: Places, b: Places) -> np.ndarray:
        return _add_motion([super().between(a, b)], a, b)[0]

    def slopes(self, a: Places, b: Places) -> list[np.ndarray]:
        return _add_motion(super().slopes(a, b), a, b)

    def _locate(self, points: np.ndarray, gradients: bool) -> np.ndarray:
        return np.vstack([super()._locate(points, gradients), self.motion.locate(points)])


def _add_motion(terms: list[np.ndarray], a: Places, b: Places) -> list[np.ndarray]:
    """Add to the covariance, and to its derivatives if they follow, for pairs within one group."""
    if not a[-4].any():
        return terms
    shape = terms[0].shape[2:]
    pairs = np.nonzero(np.broadcast_to((a[-3] == b[-3]) & (a[-4] > 0), shape))
    x, y, size, length, by_x, by_y, other_x, other_y, other_size = (
        np.broadcast_to(each, shape)[pairs] for each in (*a[:2], *a[-4:], *b[:2], b[-4])
    )
    dx, dy = (x - other_x) / length, (y - other_y) / length
    distance = np.sqrt(dx * dx + dy * dy + CORE**2)
    profile, fall = other_size * decay(distance - CORE), size / (distance * length)
    for term, factor in zip(terms, (size, by_x - fall * dx, by_y - fall * dy)):
        term[0, 0][pairs] += factor * profile
    return terms
