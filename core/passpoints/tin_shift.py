"""Shifts at the corners of triangles, interpolated linearly as PROJ's tinshift does."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..progress import SILENT, Progress
from .shift_grid import shifted

_CHUNK = 16_384
_FAN = 4
# In triangle sizes. A point on the border stays inside despite rounding.
_SLACK = 1e-9
_MOST_PAIRS = 1_000_000


@dataclass(frozen=True)
class TinShift:
    """(n, 2) `vertices` with (n, k) `shifts` as in a `ShiftGrid`, joined by (t, 3) `triangles`.

    Outside, `fallback` may prolong the plane of the triangle with the "nearest_side" or the
    "nearest_centroid". With "none" a point gets the shift at the nearest border, continued by the
    overall rotation and scale.
    """

    vertices: np.ndarray
    shifts: np.ndarray
    triangles: np.ndarray
    fallback: str = "none"

    @property
    def components(self) -> int:
        """The k of the shifts."""
        return int(self.shifts.shape[1])

    def forward(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the targets of (m, 2) or (m, 3) points."""
        result = np.array(points, float)
        for part in progress.chunks(len(result), _CHUNK):
            result[part] = shifted(result[part], self._shifts(result[part, :2], progress))
        return result

    def inverse(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the sources of (m, 2) or (m, 3) points."""
        return self._reversed.forward(points, progress)

    def outside(self, points: np.ndarray) -> np.ndarray:
        """Return which source positions no triangle holds."""
        parts = np.array_split(points[:, :2], 1 + len(points) // _CHUNK)
        return np.concatenate([self._find(part) < 0 for part in parts])

    @cached_property
    def _reversed(self) -> TinShift:
        return replace(self, vertices=shifted(self.vertices, self.shifts), shifts=-self.shifts)

    def _shifts(self, points: np.ndarray, progress: Progress) -> np.ndarray:
        found, places = self._find(points), points.copy()
        rows = np.flatnonzero((found < 0) & np.isfinite(points).all(axis=1))
        if len(rows) and self.fallback == "nearest_centroid":
            found[rows] = cKDTree(self._corners.mean(axis=1)).query(points[rows])[1]
        elif len(rows):
            found[rows], border = self._nearest_side(points[rows], progress)
            if self.fallback == "none":
                places[rows] = border
        weights = self._weights(found, places)
        shifts = np.einsum("mc,mck->mk", weights, self.shifts[self.triangles[found]])
        if len(rows) and self.components > 1:
            offsets, rises = (
                part - part.mean(axis=0) for part in (self.vertices, self.shifts[:, :2])
            )
            shifts[:, :2] += (points - places) @ np.linalg.lstsq(offsets, rises, rcond=None)[0]
        return shifts

    @cached_property
    def _corners(self) -> np.ndarray:
        return self.vertices[self.triangles]

    def _weights(self, triangles: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Return the (m, 3) barycentric weights: NaN in a triangle without an area."""
        corners = self._corners[triangles]
        (ax, ay), (bx, by) = (corners[:, :2] - corners[:, 2:]).transpose(1, 2, 0)
        (x, y), area = (points - corners[:, 2]).T, ax * by - ay * bx
        area[area == 0] = np.nan
        first, second = (x * by - y * bx) / area, (ax * y - ay * x) / area
        return np.column_stack([first, second, 1 - first - second])

    @cached_property
    def _tree(self) -> tuple[np.ndarray, list[np.ndarray]]:
        """Return the triangles in an order that keeps neighbours together, and nested boxes.

        A file's triangles need not be Delaunay's, so scipy cannot search them. A box is
        (west, south, -east, -north), and holds `_FAN` boxes of the next level.
        """
        order = cKDTree(self._corners.mean(axis=1), leafsize=1).indices
        corners = self._corners[order]
        boxes = np.vstack([corners.min(axis=1).T, -corners.max(axis=1).T])
        levels = [boxes - _SLACK * np.ptp(corners, axis=1).max(axis=1)]
        while len(levels) == 1 or levels[0].shape[1] > 1:
            spare = -levels[0].shape[1] % _FAN
            levels[0] = np.pad(levels[0], ((0, 0), (0, spare)), constant_values=np.inf)
            levels.insert(0, levels[0].reshape(4, -1, _FAN).min(axis=2))
        return order, [level.reshape(4, -1, _FAN) for level in levels[1:]]

    def _find(self, points: np.ndarray) -> np.ndarray:
        """Return the first triangle that holds each point, or -1."""
        order, levels = self._tree
        rows, boxes = np.arange(len(points)), np.zeros(len(points), np.intp)
        for level in levels:
            if len(rows) > _MOST_PAIRS and len(points) > 1:
                # Long slivers overlap many boxes.
                return np.concatenate([self._find(half) for half in np.array_split(points, 2)])
            x, y = points[rows, :1], points[rows, 1:]
            west, south, east, north = level.take(boxes, axis=1)
            pairs, child = np.nonzero((x >= west) & (y >= south) & (-x >= east) & (-y >= north))
            rows, boxes = rows[pairs], boxes[pairs] * _FAN + child
        held = (self._weights(order[boxes], points[rows]) >= -_SLACK).all(axis=1)
        found = np.full(len(points), len(order))
        np.minimum.at(found, rows[held], order[boxes[held]])
        return np.where(found < len(order), found, -1)

    @cached_property
    def _border(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the triangle and the two ends of each side that touches the border."""
        solid = np.isfinite(self._weights(np.arange(len(self.triangles)), self._corners[:, 0]))
        owners = np.flatnonzero(solid[:, 0])
        sides = self.triangles[owners][:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
        distinct, counts = np.unique(np.sort(sides), axis=0, return_counts=True)
        rows = np.flatnonzero(np.isin(sides, distinct[counts == counts.min()]).any(axis=1))
        return owners[rows // 3], self.vertices[sides[rows]] @ (1, 1j)

    def _nearest_side(self, points: np.ndarray, progress: Progress) -> tuple[np.ndarray, ...]:
        """Return the first of the nearest triangles to points outside, and its nearest place."""
        owners, (start, end) = self._border[0], self._border[1].T
        found, border = np.empty(len(points), np.intp), np.empty(len(points), complex)
        for part in progress.cancel_only().chunks(len(points), _MOST_PAIRS // len(owners)):
            places = (points[part] @ (1, 1j))[:, None]
            shares = np.maximum(((places - start) / (end - start)).real, 0)
            feet = np.where(shares < 1, start + shares * (end - start), end)
            best = np.abs(feet - places).argmin(axis=1)
            found[part], border[part] = owners[best], feet[np.arange(len(best)), best]
        return found, np.column_stack([border.real, border.imag])
