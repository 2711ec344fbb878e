"""A Delaunay triangulation of grid points that takes many new points at a time.

The points have integer coordinates, so every geometric test is exact. That matters on a grid,
where collinear and cocircular points are the rule.
"""

from __future__ import annotations

import numpy as np

OUTSIDE = -1


def following(edges: np.ndarray) -> np.ndarray:
    """Return the next half-edge of the same triangle."""
    return edges + 1 - 3 * (edges % 3 == 2)


def preceding(edges: np.ndarray) -> np.ndarray:
    """Return the previous half-edge of the same triangle."""
    return edges - 1 + 3 * (edges % 3 == 0)


class GridDelaunay:
    """Triangles that cover a grid of at least 2 x 2 and at most 16,384 x 16,384 points.

    Triangle t owns the half-edges 3t, 3t + 1 and 3t + 2. Half-edge e starts at column `x[e]` and
    row `y[e]`, and `twin[e]` runs the other way in the neighbouring triangle, or is `OUTSIDE`.
    Every triangle has a positive area in (x, y).
    """

    def __init__(self, rows: int, columns: int, rng: np.random.Generator) -> None:
        # An insertion adds two triangles. The memory is not touched until they are needed.
        capacity = 2 * rows * columns
        self._columns = columns
        self.count = 2
        self.x = np.zeros(3 * capacity, np.int16)
        self.y = np.zeros(3 * capacity, np.int16)
        self.x[:6] = np.array([0, 1, 1, 1, 0, 0]) * (columns - 1)
        self.y[:6] = np.array([0, 0, 1, 1, 1, 0]) * (rows - 1)
        # The spare last element takes whatever is written to the index OUTSIDE.
        self.twin = np.zeros(3 * capacity + 1, np.int32)
        self.twin[:6] = [OUTSIDE, OUTSIDE, 5, OUTSIDE, OUTSIDE, 2]
        self._shift = np.zeros(3 * capacity + 1, np.int32)
        self._claim = np.zeros(capacity, np.int32)
        self._dropped = np.zeros(capacity, bool)
        self._changed = np.zeros(capacity, bool)
        self._changed[:2] = True
        self._rng = rng

    def corners(self, triangles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the columns and the rows of the triangles' corners, each of shape (n, 3)."""
        x, y = (axis.reshape(-1, 3).take(triangles, axis=0) for axis in (self.x, self.y))
        return x.astype(np.intp), y.astype(np.intp)

    def neighbours(self, triangles: np.ndarray) -> np.ndarray:
        """Return the three triangles next to each one, with `OUTSIDE` beyond the border."""
        return self.twin[:-1].reshape(-1, 3).take(triangles, axis=0) // 3

    def triangles(self) -> np.ndarray:
        """Return the numbers of all triangles."""
        return np.flatnonzero(~self._dropped[: self.count])

    def take_changed(self) -> np.ndarray:
        """Return the triangles that are new or have changed since the last call."""
        changed = np.flatnonzero(self._changed[: self.count] & ~self._dropped[: self.count])
        self._changed[: self.count] = False
        return changed

    def insert(self, triangles: np.ndarray, cells: np.ndarray) -> None:
        """Add a point, given by its flat index, inside or on an edge of each triangle.

        No two of the triangles may share an edge.
        """
        count = len(triangles)
        x, y = self.corners(triangles)
        new = self.count + np.arange(2 * count).reshape(count, 2)
        self.count += 2 * count
        parts = np.column_stack([triangles, new])
        bases = 3 * parts
        self._move((bases[:, :1] + [1, 2]).ravel(), bases[:, 1:].ravel())
        row, column = np.divmod(cells[:, None], self._columns)
        for axis, old, point in ((self.x, x, column), (self.y, y, row)):
            axis[bases], axis[bases + 1], axis[bases + 2] = old, np.roll(old, -1, axis=1), point
        self._join(bases + 1, np.roll(bases, -1, axis=1) + 2)
        self._changed[parts] = True

        # A point on an edge leaves one part without area. Inside the grid the first flip
        # mends it. On the border there is nothing to flip with, so the part is dropped.
        dx, dy = x - column, y - row
        flat = dx * np.roll(dy, -1, axis=1) == dy * np.roll(dx, -1, axis=1)
        empty = bases[flat & (self.twin[bases] == OUTSIDE)]
        sides = np.concatenate([empty + 1, empty + 2])
        self.twin[np.concatenate([sides, self.twin[sides]])] = OUTSIDE
        self._dropped[empty // 3] = True
        self._restore_delaunay(bases.ravel())

    def flip(self, edges: np.ndarray) -> np.ndarray:
        """Swap each edge for the other diagonal of its two triangles; return the edges around.

        No triangle may take part twice.
        """
        both = np.concatenate([edges, self.twin[edges]])
        before = preceding(both)
        across = np.roll(before, len(edges))
        self.x[both], self.y[both] = self.x[across], self.y[across]
        self._move(across, both)
        self.twin[before] = across
        self._changed[both // 3] = True
        return np.concatenate([both, following(both)])

    def _restore_delaunay(self, edges: np.ndarray) -> None:
        while len(edges):
            twins = self.twin[edges]
            inner = twins != OUTSIDE
            edges = np.minimum(edges[inner], twins[inner])
            edges = self._rng.permutation(np.unique(edges[self._is_illegal(edges)]))
            # Where flips compete for a triangle the last one wins, and the others wait.
            pairs = np.column_stack([edges, self.twin[edges]]) // 3
            order = np.arange(len(edges))
            self._claim[pairs.ravel()] = np.repeat(order, 2)
            wins = (self._claim[pairs[:, 0]] == order) & (self._claim[pairs[:, 1]] == order)
            edges = np.concatenate([edges[~wins], self.flip(edges[wins])])

    def _is_illegal(self, edges: np.ndarray) -> np.ndarray:
        """Tell whether the point across each edge lies strictly inside the circumcircle."""
        twins = self.twin[edges].astype(np.intp)
        points = np.stack([edges, twins, preceding(edges), preceding(twins)])
        x, y = self.x[points].astype(np.int64), self.y[points].astype(np.int64)
        (ax, bx, cx), (ay, by, cy) = x[:3] - x[3], y[:3] - y[3]
        return (
            (ax * ax + ay * ay) * (bx * cy - by * cx)
            + (bx * bx + by * by) * (cx * ay - cy * ax)
            + (cx * cx + cy * cy) * (ax * by - ay * bx)
        ) > 0

    def _move(self, old: np.ndarray, new: np.ndarray) -> None:
        """Hand the twins of the half-edges `old` to `new`. The twins may be moving as well."""
        self._shift[old] = new - old
        twins = self.twin[old]
        self._join(new, twins + self._shift[twins])
        self._shift[old] = 0

    def _join(self, edges: np.ndarray, twins: np.ndarray) -> None:
        self.twin[edges] = twins
        self.twin[twins] = edges
