"""One pass of one B-spline level over millions of points, without building its matrices."""

from __future__ import annotations

import numpy as np

from ..parallel import ordered_map
from ..progress import Progress
from .lattice import Lattice, cubic_weights

# Points in one task: its arrays stay within the processor's cache.
CHUNK = 16_384


def absorb_stream(
    lattice: Lattice,
    points: np.ndarray,
    weights: np.ndarray | None,
    residuals: np.ndarray,
    progress: Progress,
) -> np.ndarray:
    """Do one pass of `LevelOperator` on millions of points, and return the control values.

    `residuals` is (n,) and is reduced in place. It is fastest on points sorted by y.
    """

    def propose(rows: slice) -> tuple[_Band, np.ndarray]:
        band = _Band(lattice, points[rows], rows)
        return band, band.sums(residuals[rows], None if weights is None else weights[rows])

    def reduce(band: _Band) -> None:
        residuals[band.rows] -= band.evaluate(control)

    sums = np.zeros((2, lattice.size))
    bands = []
    chunks = (slice(first, first + CHUNK) for first in range(0, len(points), CHUNK))
    for band, part in ordered_map(propose, chunks):
        progress.check()
        sums[:, band.offset : band.offset + band.size] += part
        bands.append(band)
    control = sums[0] / np.maximum(sums[1], 1e-300)
    for _ in ordered_map(reduce, bands):
        progress.check()
    return control


class _Band:
    """The stencils of some points, within the run of control points that they touch."""

    def __init__(self, lattice: Lattice, points: np.ndarray, rows: slice) -> None:
        cells, weights = [], []
        for axis, coordinates in zip((lattice.x, lattice.y), points.T):
            position = (coordinates - axis.start) / axis.spacing
            cell = np.minimum(position.astype(np.intp), axis.cells - 1)
            cells.append(cell)
            weights.append(cubic_weights(position - cell))
        self.rows = rows
        self._width = lattice.x.size
        self._along_x, self._along_y = weights
        self._first = cells[1] * self._width + cells[0]
        self.offset = int(self._first.min())
        self._first -= self.offset
        self._span = int(self._first.max()) + 1
        self.size = self._span + 3 * self._width + 3

    def sums(self, residuals: np.ndarray, weights: np.ndarray | None) -> np.ndarray:
        """Return the (2, size) sums of the weighted proposals and of their weights."""
        squares_x, squares_y = self._along_x**2, self._along_y**2
        scale = residuals / (squares_x.sum(axis=0) * squares_y.sum(axis=0))
        if weights is not None:
            squares_x *= weights
        sums = np.zeros((2, self.size))
        factors = (
            (squares_x * self._along_x * scale, squares_y * self._along_y),
            (squares_x, squares_y),
        )
        for total, (along_x, along_y) in zip(sums, factors):
            for row in range(4):
                for column in range(4):
                    start = row * self._width + column
                    products = along_y[row] * along_x[column]
                    total[start : start + self._span] += np.bincount(self._first, products)
        return sums

    def evaluate(self, control: np.ndarray) -> np.ndarray:
        """Return the values at the points."""
        near = np.empty((4, 4, len(self._first)))
        for row in range(4):
            for column in range(4):
                shifted = control[self.offset + row * self._width + column :]
                shifted.take(self._first, out=near[row, column], mode="clip")
        return np.einsum("in,in->n", np.einsum("ijn,jn->in", near, self._along_x), self._along_y)
