"""Linear interpolation in the Delaunay triangles of the points."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import Delaunay

from ..cleaning.coincident import equal_rows
from ..progress import SILENT, Progress
from .crossvalidation import z_order
from .samples import Samples
from .surface import Method, Surface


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
        return _TriangleSurface(self, samples, progress)


class _TriangleSurface(Surface):
    def __init__(self, method: Method, samples: Samples, progress: Progress) -> None:
        super().__init__(method, samples)
        places = equal_rows(samples.points)
        self._values = places.sums(samples.values) / np.bincount(places.index)[:, None]
        # Where four points share a circle, their order decides the diagonal.
        order = np.lexsort(samples.points[places.first].T[::-1])
        points, self._values = samples.points[places.first[order]], self._values[order]
        # Qhull squares the coordinates, which would cost seven-digit ones their millimetres.
        self._origin = points.mean(axis=0)
        self._mesh = Delaunay(points - self._origin)
        progress.check()
        # Asking for it here fills scipy's cache before threads can race for it.
        self._barycentric = self._mesh.transform
        self._edges = self._mesh.convex_hull

    def values(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        return self.values_and_gradients(points, progress)[:, :, 0]

    def gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        return self.values_and_gradients(points, progress)[:, :, 1:]

    def values_and_gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        result = np.empty((len(points), self._values.shape[1], 3))
        # The search walks from one point's triangle to the next, so neighbours go together.
        order = z_order(points)
        for part in progress.chunks(len(points), max(2_000_000 // len(self._edges), 1)):
            rows = order[part]
            local = points[rows] - self._origin
            triangles = self._mesh.find_simplex(local)
            inside = triangles >= 0
            result[rows[inside]] = self._inside(local[inside], triangles[inside])
            result[rows[~inside]] = self._outside(local[~inside])
        return result

    def _inside(self, points: np.ndarray, triangles: np.ndarray) -> np.ndarray:
        corners = self._values[self._mesh.simplices[triangles]]
        maps = self._barycentric[triangles]
        slopes = np.einsum("mck,mcd->mkd", corners[:, :2] - corners[:, 2:], maps[:, :2])
        values = corners[:, 2] + np.einsum("mkd,md->mk", slopes, points - maps[:, 2])
        return np.dstack([values, slopes])

    def _outside(self, points: np.ndarray) -> np.ndarray:
        starts, ends = self._mesh.points[self._edges.T]
        spans = ends - starts
        steps = spans / np.sum(spans**2, axis=1, keepdims=True)
        offsets = points[:, None] - starts
        along = np.clip(np.einsum("med,ed->me", offsets, steps), 0, 1)
        gaps = offsets - along[..., None] * spans
        nearest = np.argmin(np.einsum("med,med->me", gaps, gaps), axis=1)
        share = along[np.arange(len(points)), nearest][:, None]
        first, second = self._values[self._edges[nearest].T]
        slopes = (second - first)[..., None] * (steps[nearest] * (share % 1 > 0))[:, None]
        return np.dstack([first + share * (second - first), slopes])
