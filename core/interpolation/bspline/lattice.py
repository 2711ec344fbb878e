"""Uniform bicubic B-splines on control lattices, and their refinement."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
from scipy import sparse

# The orders of the derivatives by x and y: the value, then the gradient.
TERMS = ((0, 0), (1, 0), (0, 1))


def cubic_weights(t: np.ndarray, order: int = 0, out: np.ndarray | None = None) -> np.ndarray:
    """Return the (4, m) basis functions, or with order 1 their slopes, at `t` in [0, 1]."""
    weights = np.empty((4, len(t))) if out is None else out
    s = 1 - t
    tt, ss = t * t, s * s
    if order:
        weights[:] = -ss / 2, 1.5 * tt - 2 * t, 2 * s - 1.5 * ss, tt / 2
        return weights
    np.multiply(ss, s * (1 / 6), out=weights[0])
    np.multiply(tt, t * (1 / 6), out=weights[3])
    np.add(3 * weights[3] - tt, 2 / 3, out=weights[1])
    np.add(3 * weights[0] - ss, 2 / 3, out=weights[2])
    return weights


@dataclass(frozen=True)
class Axis:
    """Control points along one direction: `cells` intervals from `start`, and three more."""

    start: float
    spacing: float
    cells: int

    @property
    def size(self) -> int:
        """The number of control points."""
        return self.cells + 3

    def covers(self, x: np.ndarray) -> np.ndarray:
        """Return which coordinates lie within the cells."""
        position = (x - self.start) / self.spacing
        return (position >= 0) & (position <= self.cells)

    def stencil(self, x: np.ndarray, order: int = 0) -> tuple[np.ndarray, np.ndarray]:
        """Return the (4, m) control points and weights. Those beyond the ends count as zero."""
        position = np.clip((x - self.start) / self.spacing, -4, self.cells + 4)
        first = np.floor(position)
        weights = cubic_weights(position - first, order) / self.spacing**order
        nodes = first.astype(np.int64) + np.arange(4)[:, None]
        kept = np.clip(nodes, 0, self.size - 1)
        weights[kept != nodes] = 0
        return kept, weights

    def matrix(self, x: np.ndarray) -> sparse.csr_matrix:
        """Return the (m, size) matrix that takes control values to values at `x`."""
        return _rows_matrix(*self.stencil(x), self.size)


@dataclass(frozen=True)
class Lattice:
    """Control points in rows along y and columns along x."""

    x: Axis
    y: Axis

    @staticmethod
    def levels(points: np.ndarray) -> Iterator[Lattice]:
        """Yield lattices of square cells over the points: 1, 2, 4... along the longer side."""
        ranges = [(float(column.min()), float(np.ptp(column))) for column in points.T]
        spacing = max(extent for _, extent in ranges)
        while True:
            x, y = (Axis(low, spacing, max(ceil(extent / spacing), 1)) for low, extent in ranges)
            yield Lattice(x, y)
            spacing /= 2

    @property
    def size(self) -> int:
        """The number of control points."""
        return self.x.size * self.y.size

    def matrix(self, points: np.ndarray, term: tuple[int, int] = (0, 0)) -> sparse.csr_matrix:
        """Return the (m, size) matrix that takes control values to one of `TERMS` at points."""
        columns, along_x = self.x.stencil(points[:, 0], term[0])
        rows, along_y = self.y.stencil(points[:, 1], term[1])
        nodes = (rows * self.x.size)[:, None] + columns
        weights = along_y[:, None] * along_x
        return _rows_matrix(nodes.reshape(16, -1), weights.reshape(16, -1), self.size)

    def grid(self, control: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return (len(y), len(x), k) values from (size, k) control values, axis by axis."""
        rows = self.y.matrix(y)
        used = np.unique(rows.indices)
        band = control.reshape(self.y.size, self.x.size, -1)[used].transpose(1, 0, 2)
        channels = control.shape[1]
        across = self.x.matrix(x) @ band.reshape(self.x.size, len(used) * channels)
        across = across.reshape(len(x), len(used), channels).transpose(1, 0, 2)
        values = rows[:, used] @ across.reshape(len(used), len(x) * channels)
        return values.reshape(len(y), len(x), channels)

    def refine(self, control: np.ndarray, finer: Lattice) -> np.ndarray:
        """Return the control values of the same function on the lattice of half the spacing."""
        values = control.reshape(self.y.size, self.x.size, -1)
        values = subdivided(values.transpose(1, 0, 2), finer.x.size).transpose(1, 0, 2)
        return subdivided(values, finer.y.size).reshape(finer.size, -1)


class LatticeSum:
    """The sum of the B-splines of several levels, each with (size, k) control values.

    Refinement folds them into one lattice. That holds only within its cells, so beyond them
    the levels are added one by one, and each fades to zero.
    """

    def __init__(self, lattices: Sequence[Lattice], controls: Sequence[np.ndarray]) -> None:
        self._levels = list(zip(lattices, controls))
        self._finest, self._folded = self._levels[0]
        for lattice, control in self._levels[1:]:
            self._folded = self._finest.refine(self._folded, lattice) + control
            self._finest = lattice

    def evaluate(self, points: np.ndarray, term: tuple[int, int]) -> np.ndarray:
        """Return one of `TERMS` at points, as (m, k)."""
        result = self._finest.matrix(points, term) @ self._folded
        outside = ~(self._finest.x.covers(points[:, 0]) & self._finest.y.covers(points[:, 1]))
        if outside.any():
            result[outside] = sum(
                lattice.matrix(points[outside], term) @ control for lattice, control in self._levels
            )
        return result

    def grid(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the (len(y), len(x), k) values."""
        result = self._finest.grid(self._folded, x, y)
        columns, rows = ~self._finest.x.covers(x), ~self._finest.y.covers(y)
        if columns.any():
            result[:, columns] = sum(one.grid(c, x[columns], y) for one, c in self._levels)
        if rows.any():
            result[rows] = sum(one.grid(c, x, y[rows]) for one, c in self._levels)
        return result


def _rows_matrix(nodes: np.ndarray, weights: np.ndarray, size: int) -> sparse.csr_matrix:
    width, count = nodes.shape
    starts = np.arange(0, width * count + 1, width)
    return sparse.csr_matrix((weights.T.ravel(), nodes.T.ravel(), starts), shape=(count, size))


def subdivided(control: np.ndarray, size: int) -> np.ndarray:
    """Return the first `size` control values of the same spline at half the spacing, by axis 0."""
    finer = np.empty((2 * len(control) - 3, *control.shape[1:]), control.dtype)
    finer[0::2] = (control[:-1] + control[1:]) / 2
    finer[1::2] = (control[:-2] + 6 * control[1:-1] + control[2:]) / 8
    return finer[:size]
