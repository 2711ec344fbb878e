"""The arithmetic of bicubic Hermite lattices.

A lattice of n x m nodes is one array of 2n x 2m: along each axis a value alternates with its
derivative per patch side. So [::2, ::2] holds heights, [1::2, ::2] slopes along rows,
[::2, 1::2] slopes along columns and [1::2, 1::2] twists.

Stored files depend on every bit that `halve` and `cell_heights` give. They use only elementwise
operations, which IEEE 754 defines exactly; a matrix product or another order would not do.
"""

from __future__ import annotations

import numpy as np

# Where the three stored numbers of a node lie in a lattice.
COMPONENTS = (np.s_[::2, ::2], np.s_[1::2, ::2], np.s_[::2, 1::2])
TWISTS = np.s_[1::2, 1::2]


def cell_weights(spacing: int) -> np.ndarray:
    """Return the (spacing, 4) weights of first value, first slope, last value and last slope."""
    done = np.arange(spacing, dtype=np.int64)
    left = spacing - done
    weights = [
        left * left * (spacing + 2 * done),
        left * left * done,
        done * done * (spacing + 2 * left),
        -done * done * left,
    ]
    return np.stack(weights, axis=1) / float(spacing**3)


def halve(lattice: np.ndarray) -> np.ndarray:
    """Return the same surface on a lattice of half the spacing."""
    return _halve_rows(_halve_rows(lattice.T).T)


def _halve_rows(lattice: np.ndarray) -> np.ndarray:
    lattice = np.ascontiguousarray(lattice)
    values, slopes = lattice[::2], lattice[1::2]
    finer = np.empty((2 * len(lattice) - 2, lattice.shape[1]))
    finer[::4] = values
    finer[1::4] = slopes * 0.5
    finer[2::4] = (values[:-1] + values[1:]) * 0.5 + (slopes[:-1] - slopes[1:]) * 0.125
    finer[3::4] = (values[1:] - values[:-1]) * 0.75 - (slopes[:-1] + slopes[1:]) * 0.125
    return finer


def cell_heights(lattice: np.ndarray, spacing: int) -> np.ndarray:
    """Return the heights at all cells that a lattice covers."""
    weights = cell_weights(spacing)
    return _cell_rows(_cell_rows(lattice.T, weights).T, weights)


def _cell_rows(lattice: np.ndarray, weights: np.ndarray) -> np.ndarray:
    lattice = np.ascontiguousarray(lattice)
    values, slopes = lattice[::2], lattice[1::2]
    spacing = len(weights)
    rows = np.empty(((len(values) - 1) * spacing + 1, lattice.shape[1]))
    rows[::spacing] = values
    for k in range(1, spacing):
        a, b, c, d = weights[k]
        rows[k::spacing] = values[:-1] * a + slopes[:-1] * b + values[1:] * c + slopes[1:] * d
    return rows


def stencil(positions: np.ndarray, spacing: int, length: int) -> tuple[np.ndarray, np.ndarray]:
    """Return where along one axis of a lattice the four numbers of each position start, and
    their weights (2, 4, ...) for the value and for the derivative per cell.

    Before the first node and after the last, the surface goes on along its tangent.
    """
    scaled = positions / spacing
    patch = np.clip(np.floor(scaled), 0, length // 2 - 2)
    t = np.clip(scaled - patch, 0, 1)
    s = 1 - t
    value = np.stack([s * s * (1 + 2 * t), s * s * t, t * t * (1 + 2 * s), -t * t * s])
    slope = np.stack([-6 * s * t, s * (1 - 3 * t), 6 * s * t, t * (3 * t - 2)])
    value += slope * (scaled - patch - t)
    return 2 * patch.astype(np.intp), np.stack([value, slope / spacing])


def sample(
    lattice: np.ndarray, spacing: int, rows: np.ndarray, columns: np.ndarray, orders: int
) -> np.ndarray:
    """Return the first `orders` of height, d/drow, d/dcolumn and twist at positions in cells.

    A column of rows with a row of columns is a grid, which is evaluated much faster.
    """
    top, down = stencil(rows, spacing, lattice.shape[0])
    left, across = stencil(columns, spacing, lattice.shape[1])
    is_grid = rows.ndim == columns.ndim == 2 and rows.shape[1] == columns.shape[0] == 1
    result = np.zeros((orders, *np.broadcast(rows, columns).shape))
    for order in range(orders):
        by_row, by_column = down[order % 2], across[order // 2]
        if is_grid:
            lines = sum(by_row[a] * lattice[top[:, 0] + a] for a in range(4))
        for b in range(4):
            if is_grid:
                line = np.take(lines, left[0] + b, axis=1)
            else:
                line = sum(by_row[a] * lattice[top + a, left + b] for a in range(4))
            result[order] += by_column[b] * line
    return result
