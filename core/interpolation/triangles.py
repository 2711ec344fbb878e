"""Linear interpolation in the Delaunay triangles of the points."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import Delaunay

from ..cleaning.coincident import equal_rows
from ..progress import SILENT, Progress
from .propagation import Influence, LinearSurface
from .samples import Samples
from .surface import Method, Surface
from .z_order import z_order


@dataclass(frozen=True)
class Triangles(Method):
    """A plane in each triangle, as in the official transformations of Finland and Norway.

    Outside the hull a point takes the value of the nearest place on it, so the surface is
    continuous everywhere and never leaves the range of the values. Coincident points get their
    mean. It has no settings.

    Examples
    --------
    >>> from geospline import core
    >>> surface = core.Triangles().fit(core.Samples([[0, 0], [4, 0], [0, 4]], [1, 9, 5]))
    >>> surface.values([[1, 1], [50, 0]]).round(6)
    array([4., 9.])
    """

    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        samples.check()
        return TriangleSurface(self, samples, progress)


class TriangleSurface(LinearSurface):
    def __init__(self, method: Method, samples: Samples, progress: Progress) -> None:
        super().__init__(method, samples)
        places = equal_rows(samples.points)
        self._values = places.sums(samples.values) / np.bincount(places.index)[:, None]
        # Where four points share a circle, their order decides the diagonal.
        order = np.lexsort(samples.points[places.first].T[::-1])
        points, self._values = samples.points[places.first[order]], self._values[order]
        self._places, self._ranks = places, np.argsort(order)
        # Qhull squares the coordinates, which would cost seven-digit ones their millimetres.
        self._origin = points.mean(axis=0)
        self._mesh = Delaunay(points - self._origin)
        progress.check()
        # Asking for it here fills scipy's cache before threads can race for it.
        self._barycentric = self._mesh.transform
        self._edges = self._mesh.convex_hull

    def evaluate(self, points: np.ndarray, gradients: bool, progress: Progress) -> np.ndarray:
        result = np.empty((len(points), self._values.shape[1], 3))
        # The search walks from one point's triangle to the next, so neighbours go together.
        order = z_order(points)
        for part in progress.chunks(len(points), max(2_000_000 // len(self._edges), 1)):
            corners, weights = self._weights(points[order[part]])
            result[order[part]] = np.einsum("mck,mdc->mkd", self._values[corners], weights)
        return result[:, :, : 1 + 2 * gradients]

    def influence(self, points: np.ndarray, gradients: bool, progress: Progress) -> list[Influence]:
        corners, weights = self._weights(points)
        corner_of = self._ranks[self._places.index]
        rows = np.flatnonzero(np.isin(corner_of, corners))
        shares = (corners[:, :, None] == corner_of[rows]) / np.bincount(corner_of)[corner_of[rows]]
        dense, count = weights[:, : 1 + 2 * gradients] @ shares, self._values.shape[1]
        return [Influence(rows * count + k, dense) for k in range(count)]

    def _weights(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return (m, 3) corners, and their (m, 3, 3) weights in the value and its two slopes."""
        points = points - self._origin
        triangles = self._mesh.find_simplex(points)
        corners, maps = self._mesh.simplices[triangles], self._barycentric[triangles]
        weights = np.empty((len(points), 3, 3))
        weights[:, 0, :2] = np.einsum("mcd,md->mc", maps[:, :2], points - maps[:, 2])
        weights[:, 1:, :2] = maps[:, :2].transpose(0, 2, 1)
        outside = triangles < 0
        edges, second = self._outside(points[outside])
        corners[outside], weights[outside] = edges[:, [1, 1, 0]], second[:, :, None] * [1, 0, 0]
        weights[:, :, 2] = [1, 0, 0] - weights[:, :, 0] - weights[:, :, 1]
        return corners, weights

    def _outside(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the nearest edges of the hull, and the (m, 3) weights of their second ends."""
        starts, ends = self._mesh.points[self._edges.T]
        spans = ends - starts
        steps = spans / np.sum(spans**2, axis=1, keepdims=True)
        offsets = points[:, None] - starts
        along = np.clip(np.einsum("med,ed->me", offsets, steps), 0, 1)
        gaps = offsets - along[..., None] * spans
        nearest = np.argmin(np.einsum("med,med->me", gaps, gaps), axis=1)
        share = along[np.arange(len(points)), nearest][:, None]
        return self._edges[nearest], np.hstack([share, steps[nearest] * (share % 1 > 0)])
