"""The locally weighted fit of Shen, Wang, Zeng and Wang (2015)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import Voronoi, cKDTree

from ...errors import InputError
from ...messages import Message
from ...progress import SILENT, Progress
from ..propagation import Influence
from ..samples import Samples
from ..surface import Method, Surface
from .judged import JudgedSurface

_CANDIDATES = (3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 24.0, 36.0)
_MOST_WITHHELD = 1000
# The Gaussian weights of n samples add up to less than n.
_LARGEST_SHARE = 0.8
# Among evenly spread samples, the last of so many for each unit of weight has e^-8 of the first's.
_NEIGHBOURS_PER_WEIGHT = 8
_WEIGHTS_AT_ONCE = 200_000


@dataclass(frozen=True)
class ShenFit(Method):
    """A plane at each place, weighted by Gaussian distance, Voronoi area and variance.

    The Gaussian's range is that at which the weights add up to `total_weight`, which is chosen
    by cross-validation if it is None. Gradients are the plane's, as in the paper, and so are
    smoother than the derivatives of the values.
    """

    total_weight: float | None = None

    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        samples.check()
        if self.total_weight is not None and not self.total_weight >= 2:
            raise InputError("The total weight must be at least 2.")
        planes, most = _LocalPlanes(samples), _LARGEST_SHARE * len(samples)
        weight = self.total_weight or _best_weight(planes, samples, progress)
        return _ShenSurface(ShenFit(min(weight, most)), samples, planes, min(weight, most))


class _LocalPlanes:
    def __init__(self, samples: Samples) -> None:
        self._tree = cKDTree(samples.points)
        self._weights = _areas(self._tree)[:, None] / samples.relative_variances()

    def weights(
        self, points: np.ndarray, total: float, skip: int = 0
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the (m, c) rows of the samples near each point, and their (m, k, 3, c) weights
        in the value and the slopes. The `skip` nearest are withheld."""
        count = min(int(_NEIGHBOURS_PER_WEIGHT * total) + 16 + skip, self._tree.n)
        distances, rows = self._tree.query(points, np.arange(1 + skip, count + 1))
        squares = distances**2
        decay = _decay(squares, min(total, _LARGEST_SHARE * (count - skip)))
        gaussian = np.exp(-decay * squares)
        if count < self._tree.n:
            # The farthest has no weight, so the surface is continuous where neighbours change.
            gaussian -= (1 - 1e-9) * gaussian[:, -1:]
        offsets = (self._tree.data[rows] - points[:, None]).transpose(0, 2, 1)[:, None]
        shares = gaussian[:, None] * self._weights[rows].transpose(0, 2, 1)
        shares = (shares / shares.sum(axis=2, keepdims=True))[:, :, None]
        centre = np.sum(shares * offsets, axis=3, keepdims=True)
        weighted = shares * (offsets - centre)
        spread = weighted @ (offsets - centre).swapaxes(2, 3)
        # Neighbours on one line leave the slope across it open.
        spread += 1e-9 / decay[:, :, None, None] * np.eye(2)
        slopes = np.linalg.inv(spread) @ weighted
        return rows, np.concatenate([shares - centre.swapaxes(2, 3) @ slopes, slopes], axis=2)


class _ShenSurface(JudgedSurface):
    def __init__(
        self, method: Method, samples: Samples, planes: _LocalPlanes, total: float
    ) -> None:
        super().__init__(method, samples)
        self._planes, self._total = planes, total
        self.description = (
            Message("Shen's weighted fit with a total weight of {weight:g}.", weight=total),
        )

    def evaluate(self, points: np.ndarray, gradients: bool, progress: Progress) -> np.ndarray:
        values = self.samples.values
        result = np.empty((len(points), values.shape[1], 3))
        size = int(_WEIGHTS_AT_ONCE / (_NEIGHBOURS_PER_WEIGHT * self._total + 16))
        for part in progress.chunks(len(points), size):
            rows, weights = self._planes.weights(points[part], self._total)
            result[part] = np.einsum("mkdc,mck->mkd", weights, values[rows])
        return result[:, :, : 1 + 2 * gradients]

    def influence(self, points: np.ndarray, gradients: bool, progress: Progress) -> list[Influence]:
        rows, weights = self._planes.weights(points, self._total)
        used, places = np.unique(rows.ravel(), return_inverse=True)
        count, terms = weights.shape[1], 1 + 2 * gradients
        dense = np.zeros((count, len(points), terms, len(used)))
        at = places.reshape(1, len(points), 1, -1)
        np.put_along_axis(dense, at, weights[:, :, :terms].swapaxes(0, 1), axis=3)
        return [Influence(used * count + k, dense[k]) for k in range(count)]


def _best_weight(planes: _LocalPlanes, samples: Samples, progress: Progress) -> float:
    """Return the candidate with the least mean error at samples withheld one at a time."""
    order = np.lexsort(samples.points.T)
    tested = order[:: len(order) // _MOST_WITHHELD + 1]
    scores = []
    for total in progress.each(_CANDIDATES):
        rows, weights = planes.weights(samples.points[tested], total, skip=1)
        fitted = np.einsum("mkc,mck->mk", weights[:, :, 0], samples.values[rows])
        errors = np.linalg.norm(samples.values[tested] - fitted, axis=1)
        scores.append(samples.credence()[tested] @ errors)
    return _CANDIDATES[int(np.argmin(scores))]


def _decay(squares: np.ndarray, total: float) -> np.ndarray:
    """Return the (m, 1) values of t at which exp(-t r²) adds up to `total` over (m, c) r²."""
    decay = np.zeros((len(squares), 1))
    # The logarithm of the sum is convex in t, so Newton's method rises to the root.
    for _ in range(30):
        gaussian = np.exp(-decay * squares)
        found = gaussian.sum(axis=1, keepdims=True)
        if found.max() < total * (1 + 1e-9):
            break
        slope = np.sum(gaussian * squares, axis=1, keepdims=True) / found
        decay += np.log(found / total) / np.maximum(slope, 1e-9 * squares[:, -1:] + 1e-300)
    return decay


def _areas(tree: cKDTree) -> np.ndarray:
    """Return each point's Voronoi area, or for an open or oversized cell that of a circle."""
    cells = Voronoi(tree.data - tree.data.mean(axis=0))
    ends, pairs = np.array(cells.ridge_vertices), cells.ridge_points
    # A side of a cell spans a triangle with each of the two points that it separates.
    sides, gaps = (
        np.linalg.norm(np.subtract(*places[rows.T]), axis=1)
        for places, rows in ((cells.vertices, ends), (cells.points, pairs))
    )
    triangles = np.where((ends < 0).any(axis=1), np.inf, sides * gaps / 4)
    areas = np.bincount(pairs.ravel(), triangles.repeat(2), tree.n)
    nearest = tree.query(tree.data, np.arange(2, min(7, tree.n) + 1))[0]
    circles = np.pi * nearest.mean(axis=1) ** 2
    return np.maximum(np.where(areas > 2 * circles, circles, areas), 1e-9 * circles.max())
