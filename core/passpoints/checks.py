"""Whether a fitted correction behaves between its passpoints, and where they end."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import ConvexHull, Delaunay, cKDTree

from ..cleaning.collinearity import on_one_line, width_ratio, width_ratios
from ..interpolation.shepard.classic import OriginalShepard, RadiusShepard
from ..interpolation.surface import Surface
from ..progress import Progress
from .transformation import Transformation

# A surface overshoots where it leaves the residuals' range by this share of that range.
OVERSHOOT = 0.25
MOST_TRIANGLES = 25_000
# Pairs of probe and node, for the methods that can visit every node.
MOST_VISITS = 20_000_000
# Passpoints form a corridor if all of them, or most groups of six, are this narrow.
NARROW, NARROW_NEARBY = 0.1, 0.2
# Barycentric places of the probes in a triangle: its centre, and the quarter and the middle of
# each edge. The neighbouring triangle has the edge's other quarter.
PLACES = (
    np.array([[4, 4, 4], [9, 3, 0], [0, 9, 3], [3, 0, 9], [6, 6, 0], [0, 6, 6], [6, 0, 6]]) / 12
)


@dataclass(frozen=True)
class Flaws:
    """Places where a surface misbehaves, worst first.

    `points` is (f, 2), `nodes` holds the node next to each, and `sizes` says how bad it is.
    """

    points: np.ndarray
    nodes: np.ndarray
    sizes: np.ndarray

    def __len__(self) -> int:
        return len(self.points)


def find_flaws(
    surface: Surface, transformation: Transformation | None, floor: float, progress: Progress
) -> tuple[Flaws, Flaws]:
    """Return the overshoots, by their excess, and the folds, by their negative scale of area.

    Folds need the `transformation` of positions. The surface is probed at seven places
    in each triangle of the nodes, or in the steepest triangles if there are very many.
    """
    points, values = surface.samples.points, surface.samples.values
    most = MOST_TRIANGLES
    if isinstance(surface.method, (OriginalShepard, RadiusShepard)):
        most = max(MOST_VISITS // (len(PLACES) * len(points)), 200)
    triangles = _steepest_triangles(points, values, most, progress)
    probes = (PLACES @ points[triangles]).reshape(-1, 2)
    nodes = triangles[:, PLACES.argmax(axis=1)].ravel()

    def flaws(sizes: np.ndarray, limit: float) -> Flaws:
        rows = np.flatnonzero(sizes > limit)
        rows = rows[np.argsort(-sizes[rows], kind="stable")]
        rows = rows[np.sort(np.unique(nodes[rows], return_index=True)[1])]
        return Flaws(probes[rows], nodes[rows], sizes[rows])

    found = surface.values_and_gradients(probes, progress)
    low, high = values.min(axis=0), values.max(axis=0)
    excess = np.maximum(found[:, :, 0] - high, low - found[:, :, 0]).max(axis=1)
    areas = np.ones(len(probes))
    if transformation is not None and values.shape[1] == 2:
        slopes = transformation.slopes(probes) + found[:, :, 1:]
        areas = np.linalg.det(slopes) / np.linalg.det(transformation.matrix)
    return flaws(excess, max(OVERSHOOT * (high - low).max(), floor)), flaws(-areas, 0.0)


def in_a_corridor(points: np.ndarray) -> bool:
    """Tell whether (n, 2) points follow a line, which may bend or branch, as along roads."""
    if len(points) < 10 or width_ratio(points) < NARROW:
        return len(points) > 2 and width_ratio(points) < NARROW
    groups = cKDTree(points).query(points[:: 1 + len(points) // 100], 6)[1]
    return bool(np.median(width_ratios(points[groups])) < NARROW_NEARBY)


class Hull:
    """The convex hull of (n, 2) points. Points on one line enclose nothing but that line."""

    def __init__(self, points: np.ndarray) -> None:
        self._origin = points.mean(axis=0)
        offsets = points - self._origin
        if on_one_line(points):
            axes = np.linalg.eigh(offsets.T @ offsets)[1].T
            self._normals = np.vstack([axes, -axes])
        else:
            self._normals = ConvexHull(offsets).equations[:, :2]
        slack = 1e-9 * np.abs(offsets).max() + 1e-13 * np.abs(points).max()
        self._limits = np.array([np.max(offsets @ normal) for normal in self._normals]) + slack

    def outside(self, points: np.ndarray) -> np.ndarray:
        """Return the (m,) mask of the points that lie outside."""
        result = np.empty(len(points), dtype=bool)
        step = max(200_000 // len(self._limits), 1)
        for first in range(0, len(points), step):
            heights = self._normals @ (points[first : first + step] - self._origin).T
            result[first : first + step] = (heights > self._limits[:, None]).any(axis=0)
        return result


def _steepest_triangles(
    points: np.ndarray, values: np.ndarray, most: int, progress: Progress
) -> np.ndarray:
    progress.check()
    if on_one_line(points):
        order = np.lexsort(points.T[np.argsort(np.ptp(points, axis=0))])
        triangles = np.column_stack([order[:-1], order[1:], order[1:]])
    else:
        triangles = Delaunay(points - points.mean(axis=0)).simplices
    progress.check()
    following = np.roll(triangles, 1, axis=1)
    lengths = np.linalg.norm(points[triangles] - points[following], axis=2)
    rises = np.linalg.norm(values[triangles] - values[following], axis=2)
    slopes = (rises / np.where(lengths > 0, lengths, np.inf)).max(axis=1)
    return triangles[np.argsort(-slopes, kind="stable")[:most]]
