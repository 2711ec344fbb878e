"""Single passes of the B-spline levels over millions of points, without their full matrices."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ...parallel import ordered_map
from ...progress import Progress
from .lattice import Lattice, cubic_weights

# Points in one task: its arrays stay near the processor's cache.
CHUNK = 32_768
# Up to this many runs in a task, a dense product for each is faster than one sparse product.
FEW_RUNS = 160


class Stream:
    """Does what one pass of `LevelOperator` does. It is fast on points in Z-order."""

    def __init__(self, points: np.ndarray, weights: np.ndarray | None) -> None:
        self._chunks = [
            _Chunk(points, weights, slice(first, first + CHUNK))
            for first in range(0, len(points), CHUNK)
        ]

    def absorb(self, lattice: Lattice, residuals: np.ndarray, progress: Progress) -> np.ndarray:
        """Fit the (n,) residuals and reduce them in place. Return the control values."""
        sums = np.zeros((2, lattice.y.size, lattice.x.size))
        for window, part in ordered_map(lambda c: c.propose(lattice, residuals), self._chunks):
            progress.check()
            sums[:, window[0], window[1]] += part
        control = sums[0] / np.maximum(sums[1], 1e-300)
        for _ in ordered_map(lambda chunk: chunk.reduce(control, residuals), self._chunks):
            progress.check()
        return control.ravel()


class _Chunk:
    """Some points, in runs that share a cell. A run's 4 by 4 sums are one product."""

    def __init__(self, points: np.ndarray, weights: np.ndarray | None, rows: slice) -> None:
        self._rows, self._points = rows, points[rows]
        self._weights = None if weights is None else weights[rows]
        self._along = np.empty((2, 4, len(self._points)))
        self._columns = np.tile(np.arange(len(self._points), dtype=np.int32), 4)

    def propose(
        self, lattice: Lattice, residuals: np.ndarray
    ) -> tuple[tuple[slice, ...], np.ndarray]:
        """Return a window of the lattice, and its sums of the proposals and of their weights."""
        self._place(lattice)
        along_x, along_y = self._along
        squares_x, squares_y = self._along * self._along
        scale = residuals[self._rows] / (squares_x.sum(axis=0) * squares_y.sum(axis=0))
        if self._weights is not None:
            squares_y *= self._weights
        cubes_y = squares_y * along_y
        cubes_y *= scale
        nodes, size = self._nodes().ravel(), self._shape[0] * self._shape[1]
        sums = [
            np.bincount(nodes, self._sum_runs(down, across).ravel(), size)
            for down, across in ((cubes_y, squares_x * along_x), (squares_y, squares_x))
        ]
        return self._window, np.reshape(sums, (2, *self._shape))

    def reduce(self, control: np.ndarray, residuals: np.ndarray) -> None:
        """Take the surface of the lattice's control values off the residuals."""
        near = control[self._window].take(self._nodes()).reshape(4, -1, 4)
        along_x, along_y = self._along
        if self._runs:
            lines = np.hstack([near[:, i].T @ along_y[:, run] for i, run in enumerate(self._runs)])
        else:
            lines = (self._by_run(along_y).T @ near.reshape(-1, 4)).T
        residuals[self._rows] -= np.einsum("in,in->n", lines, along_x)

    def _sum_runs(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        """Return each run's sums of the outer products of two (4, points) arrays."""
        if self._runs:
            return np.stack([down[:, run] @ across[:, run].T for run in self._runs], axis=1)
        return self._by_run(down) @ np.stack(list(across), axis=1)

    def _place(self, lattice: Lattice) -> None:
        cells: list[np.ndarray] = []
        for axis, coordinates, out in zip((lattice.x, lattice.y), self._points.T, self._along):
            position = (coordinates - axis.start) / axis.spacing
            cells.insert(0, np.minimum(position.astype(np.int32), axis.cells - 1))
            cubic_weights(position - cells[0], out=out)
        starts = np.flatnonzero(np.diff(cells[0] * lattice.x.size + cells[1], prepend=-1))
        rows, columns = cells[0][starts], cells[1][starts]
        self._window = tuple(slice(index.min(), index.max() + 4) for index in (rows, columns))
        self._shape = [int(part.stop - part.start) for part in self._window]
        self._first = (rows - rows.min()) * self._shape[1] + (columns - columns.min())
        count = len(self._points)
        ends = np.append(starts[1:], count)
        self._runs = list(map(slice, starts, ends)) if len(starts) <= FEW_RUNS else []
        self._starts = np.append(starts + count * np.arange(4)[:, None], 4 * count).astype(np.int32)

    def _nodes(self) -> np.ndarray:
        """Return the (4, 4 runs) places in the window: by row of the stencil, run and column."""
        top = np.stack([self._first + column for column in range(4)], axis=1).ravel()
        return top + self._shape[1] * np.arange(4, dtype=np.intp)[:, None]

    def _by_run(self, weights: np.ndarray) -> sparse.csr_matrix:
        """Return the (4 runs, points) matrix that sums over each run with (4, points) weights."""
        shape = len(self._starts) - 1, len(self._points)
        return sparse.csr_matrix((weights.ravel(), self._columns, self._starts), shape)
