"""The least-squares correction of one level, by a few steps of conjugate gradients.

All of it runs in Float32, in units of the allowed deviation. Its rounding can only change the
size of the file: the bound is enforced afterwards, on the heights as they are decoded.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import as_strided

from .hermite import cell_weights

# Small patches are taken several at a time, since matrix products of 2 x 4 are slow.
_SMALLEST_BLOCK = 16
# Stop when a step lowers the mean squared deviation by less than this.
_NEGLIGIBLE = 1e-7


class LatticeFit:
    """Fits lattices of one spacing to the `valid` cells of a window."""

    def __init__(self, valid: np.ndarray, spacing: int) -> None:
        self._weights = None if valid.all() else valid.astype(np.float32)
        self._enough = _NEGLIGIBLE * valid.size
        fits = all((side - 1) % _SMALLEST_BLOCK == 0 for side in valid.shape)
        several = fits and _SMALLEST_BLOCK % spacing == 0
        self._basis = _block_basis(spacing, _SMALLEST_BLOCK // spacing if several else 1)
        squares = (cell_weights(spacing) ** 2).sum(axis=0)
        inverse = (1 / (squares[:2] + squares[2:])).astype(np.float32)
        rows, columns = (np.tile(inverse, (side - 1) // spacing + 1) for side in valid.shape)
        self._inverse_diagonal = np.outer(rows, columns)
        self._inverse_diagonal[1::2, 1::2] = 0  # corrections have no twist

    def evaluate(self, lattice: np.ndarray) -> np.ndarray:
        """Return a lattice's heights at the cells, and zero at voids."""
        heights = _spread(_spread(lattice.T, self._basis).T, self._basis)
        if self._weights is not None:
            heights *= self._weights
        return heights

    def solve(self, residual: np.ndarray, free: np.ndarray, iterations: int) -> np.ndarray:
        """Return the lattice, zero but at the `free` nodes, that comes nearest to `residual`."""
        scaling = self._inverse_diagonal.reshape(len(free), 2, -1) * free.repeat(2, 1)[:, None]
        scaling = scaling.reshape(self._inverse_diagonal.shape)
        gradient = self._project(residual)
        solution = np.zeros_like(gradient)
        direction = gradient * scaling
        size = _dot(gradient, direction)
        for left in reversed(range(iterations)):
            change = self.evaluate(direction)
            curvature = _dot(change, change)
            if size <= 0 or curvature <= 0:
                break
            length = size / curvature
            solution += length * direction
            if left == 0 or length * size < self._enough:
                break
            gradient -= length * self._project(change)
            scaled = gradient * scaling
            size, before = _dot(gradient, scaled), size
            direction *= size / before
            direction += scaled
        return solution

    def _project(self, cells: np.ndarray) -> np.ndarray:
        across = _gather(cells.T, self._basis)
        return _gather(across.T, self._basis)


def fit_plane(heights: np.ndarray, valid: np.ndarray, spacing: int) -> np.ndarray:
    """Return the height and slopes (3, n, m) at the nodes of the plane through a window."""
    stride = max(1, min(heights.shape) // 32)
    if np.count_nonzero(valid[::stride, ::stride]) < 32:
        stride = 1
    rows, columns = (index * stride for index in np.nonzero(valid[::stride, ::stride]))
    z = heights[rows, columns]
    r, c, dz = rows - rows.mean(), columns - columns.mean(), z - z.mean()
    # The added 1 keeps the plane level across cells that lie in one line.
    rr, rc, cc = (r * r).sum() + 1, (r * c).sum(), (c * c).sum() + 1
    rz, cz = (r * dz).sum(), (c * dz).sum()
    down, across = np.array([cc * rz - rc * cz, rr * cz - rc * rz]) / (rr * cc - rc * rc)
    node_rows, node_columns = np.ogrid[: heights.shape[0] : spacing, : heights.shape[1] : spacing]
    plane = z.mean() + down * (node_rows - rows.mean()) + across * (node_columns - columns.mean())
    return np.stack(np.broadcast_arrays(plane, down * spacing, across * spacing))


@lru_cache(maxsize=32)
def _block_basis(spacing: int, patches: int) -> np.ndarray:
    basis = np.zeros((patches * spacing, 2 * patches + 2), np.float32)
    for k in range(patches):
        basis[k * spacing : (k + 1) * spacing, 2 * k : 2 * k + 4] = cell_weights(spacing)
    return basis


def _blocks(rows: np.ndarray, count: int, length: int, step: int) -> np.ndarray:
    return as_strided(rows, (count, length, rows.shape[1]), (step * rows.strides[0], *rows.strides))


def _spread(lattice: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """Evaluate along the first axis."""
    cells, width = basis.shape
    count = (len(lattice) - 2) // (width - 2)
    rows = np.empty((count * cells + 1, lattice.shape[1]), np.float32)
    blocks = _blocks(lattice, count, width, width - 2)
    np.matmul(basis, blocks, out=rows[:-1].reshape(count, cells, -1))
    rows[-1] = lattice[-2]
    return rows


def _gather(rows: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """Apply the transpose of `_spread`."""
    cells, width = basis.shape
    count, step = (len(rows) - 1) // cells, width - 2
    blocks = _blocks(rows, count, cells, cells)
    lattice = np.zeros((count * step + 2, rows.shape[1]), np.float32)
    sums = basis.T @ blocks
    lattice[:-2].reshape(count, step, -1)[:] = sums[:, :-2]
    lattice[step::step] += sums[:, -2]
    lattice[step + 1 :: step] += sums[:, -1]
    lattice[-2] += rows[-1]
    return lattice


def _dot(first: np.ndarray, second: np.ndarray) -> float:
    # Not BLAS, whose sums depend on its number of threads.
    return float(np.einsum("ij,ij->", first, second))
