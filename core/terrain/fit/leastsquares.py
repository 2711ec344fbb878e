"""The least-squares correction of one level, by a few steps of conjugate gradients.

All of it runs in Float32, in units of the allowed deviation. Its rounding can only change the
size of the file: the bound is enforced afterwards, on the heights as they are decoded.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from ...parallel import dot
from ..patches.hermite import COMPONENTS, cell_weights

# Small patches are taken several at a time, since matrix products of 2 x 4 are slow.
SMALLEST_BLOCK = 8
# Rough terrain is done after a few steps. Smooth terrain leaves so little that the slow
# convergence at edges and voids shows, so the steps go on while they gain enough.
_FEWEST_STEPS, _MOST_STEPS = 3, 150
_NEGLIGIBLE = 1e-7
# In a patch of two cells, equal slopes at both ends leave no trace at any cell. Undamped, such
# ripples would spread far from every cliff.
_SLOPE_DAMPING = 0.05


class LatticeFit:
    """Fits lattices of one spacing to the `valid` cells of a window."""

    def __init__(self, valid: np.ndarray, spacing: int) -> None:
        self._weights = None if valid.all() else valid.astype(np.float32, order="C")
        self._enough = _NEGLIGIBLE * valid.size
        fits = all((side - 1) % SMALLEST_BLOCK == 0 for side in valid.shape)
        several = fits and SMALLEST_BLOCK % spacing == 0
        self._basis = _block_basis(spacing, SMALLEST_BLOCK // spacing if several else 1)
        self._spacing = spacing

    def evaluate(self, lattice: np.ndarray) -> np.ndarray:
        """Return a lattice's heights at the cells, and zero at voids."""
        heights = _spread(_spread(lattice.T, self._basis).T, self._basis)
        if self._weights is not None:
            heights *= self._weights
        return heights

    def solve(self, residual: np.ndarray, free: np.ndarray, worthwhile: float) -> np.ndarray:
        """Return the lattice, zero but at the `free` nodes, that comes nearest to `residual`.

        Stops when a step removes less than the share `worthwhile` of the squared deviations.
        """
        gradient = self._project(residual)
        solution, scaling = np.zeros_like(gradient), np.zeros_like(gradient)
        for component, inverse in zip(COMPONENTS, _inverse_diagonal(self._spacing)):
            scaling[component] = free * inverse
        direction = gradient * scaling
        size = dot(gradient, direction)
        squares = dot(residual, residual)
        for step in range(1, _MOST_STEPS + 1):
            response = self._normal(direction)
            if self._spacing == 2:
                for slopes in COMPONENTS[1:]:
                    response[slopes] += _SLOPE_DAMPING * direction[slopes]
            curvature = dot(direction, response)
            if size <= 0 or curvature <= 0:
                break
            length = size / curvature
            solution += length * direction
            gain = length * size
            squares -= gain
            if gain < self._enough or (step >= _FEWEST_STEPS and gain < worthwhile * squares):
                break
            gradient -= length * response
            scaled = gradient * scaling
            size, before = dot(gradient, scaled), size
            direction *= size / before
            direction += scaled
        return solution

    def _project(self, cells: np.ndarray) -> np.ndarray:
        return _gather(_gather(cells.T, self._basis).T, self._basis)

    def _normal(self, lattice: np.ndarray) -> np.ndarray:
        """Multiply by the normal matrix. Without voids, that works one axis at a time."""
        if self._weights is not None:
            return self._project(self.evaluate(lattice))
        for _ in range(2):
            lattice = _gather(_spread(lattice.T, self._basis), self._basis)
        return lattice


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


@lru_cache(maxsize=32)
def _inverse_diagonal(spacing: int) -> np.ndarray:
    """Return the preconditioner of a node's three numbers, each as an array of one."""
    squares = (cell_weights(spacing) ** 2).sum(axis=0)
    value, slope = squares[:2] + squares[2:]
    return (1 / np.array([[value * value], [slope * value], [slope * value]])).astype(np.float32)


def _blocks(rows: np.ndarray, count: int, length: int, step: int) -> np.ndarray:
    """View a contiguous array, or the transpose of one, as blocks of rows that may overlap."""
    shape, strides = (count, length, rows.shape[1]), (step * rows.strides[0], *rows.strides)
    return np.ndarray(shape, np.float32, rows, 0, strides)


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
    lattice = np.empty((count + 1, step, rows.shape[1]), np.float32)
    np.matmul(basis.T[:-2], blocks, out=lattice[:-1])
    lattice[-1, 0], lattice[-1, 1] = rows[-1], 0
    lattice[1:, :2] += basis.T[-2:] @ blocks
    return lattice.reshape(-1, rows.shape[1])[: count * step + 2]
