"""Fills a large grid from a costly smooth function, calling it only where that is needed.

The function is evaluated on a coarse lattice, whose spacing is then halved again and again.
Each new node is predicted by cubic interpolation. It is computed instead wherever the previous
halving missed the tolerance nearby, so errors are watched one scale above the one that is used.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..progress import SILENT, Progress
from .lagrange import lagrange_weights

GridFunction = Callable[[np.ndarray, np.ndarray], np.ndarray]

# The spacing, in cells, of the first lattice. All nodes of the next one are computed too.
COARSEST = 32
# A grid of fewer cells is computed in full.
DIRECT = 20_000
# Halving divides a smooth function's error by 16, and the error at a kink by 2.
GAIN = 2.0
# A node that was missed by this many tolerances also disturbs the ends of its stencil.
RINGING = 12.0
BATCH = 8192


def fill_grid(
    function: GridFunction,
    shape: tuple[int, int],
    tolerance: np.ndarray | float,
    seeds: np.ndarray | None = None,
    wanted: np.ndarray | None = None,
    progress: Progress = SILENT,
) -> np.ndarray:
    """Return the (rows, columns, c) values of `function(rows, columns)`, which gives (m, c).

    `tolerance` is the absolute error allowed, for all channels or for each. `seeds` are the
    (s, 2) rows and columns of places with detail too small for a coarse lattice to notice:
    the result is checked there. Cells outside the mask `wanted` hold no reliable value.
    The function is only called within the grid. Where it gives NaN, so does the result.
    """
    if shape[0] * shape[1] <= DIRECT or min(shape) < 7:
        rows, columns = np.indices(shape).reshape(2, -1)
        return _call(function, rows, columns, progress).reshape(*shape, -1)
    step = COARSEST
    while 3 * step >= min(shape):
        step //= 2
    axes = [_nodes(size, step) for size in shape]
    rows, columns = (index.ravel() for index in np.meshgrid(*axes, indexing="ij"))
    values = _call(function, rows, columns, progress.part(0, 0.05))
    values = values.reshape(len(axes[0]), len(axes[1]), -1)
    probes = _Probes(function, shape, seeds, wanted, progress.part(0.05, 0.1))
    rough = np.full(values.shape[:2], np.inf, dtype=np.float32)
    halvings = step.bit_length() - 1
    for index in range(halvings):
        step //= 2
        finer = [_nodes(size, step) for size in shape]
        known = np.outer(np.isin(finer[0], axes[0]), np.isin(finer[1], axes[1]))
        active = _spread(np.maximum(rough, probes.misses(values, axes, tolerance)), axes, finer)
        values = _interpolate(_interpolate(values, axes[1], finer[1], 1), axes[0], finer[0], 0)
        active |= np.isnan(np.einsum("rck->rc", values))
        if wanted is not None:
            active &= _near(wanted, finer)
        rows, columns = np.nonzero(active & ~known)
        rough = np.zeros(active.shape, dtype=np.float32)
        if len(rows):
            part = progress.part(0.1 + 0.9 * index / halvings, 0.1 + 0.9 * (index + 1) / halvings)
            exact = _call(function, finer[0][rows], finer[1][columns], part)
            rough[rows, columns] = _in_tolerances(exact - values[rows, columns], tolerance)
            values[rows, columns] = exact
        axes = finer
    return values


class _Probes:
    """Exact values in the cells at and beside the seeds, which every lattice is tested against."""

    def __init__(
        self,
        function: GridFunction,
        shape: tuple[int, int],
        seeds: np.ndarray | None,
        wanted: np.ndarray | None,
        progress: Progress,
    ) -> None:
        seeds = np.empty((0, 2)) if seeds is None else seeds[np.isfinite(seeds).all(axis=1)]
        # A seed just outside still shapes the border. A gradient may vanish right at a seed.
        seeds = seeds[((seeds > -COARSEST / 2) & (seeds < np.add(shape, COARSEST / 2))).all(axis=1)]
        cells = np.floor(np.concatenate([seeds, seeds + 1])).astype(np.int64)
        cells = np.unique(np.clip(cells, 0, np.subtract(shape, 1)), axis=0)
        self._cells = cells if wanted is None else cells[wanted[cells[:, 0], cells[:, 1]]]
        if len(self._cells):
            self._exact = _call(function, self._cells[:, 0], self._cells[:, 1], progress)

    def misses(
        self, values: np.ndarray, axes: list[np.ndarray], tolerance: np.ndarray | float
    ) -> np.ndarray:
        """Return for each node by how much `values` misses the probes that are nearest to it."""
        marks = np.zeros(values.shape[:2], dtype=np.float32)
        if len(self._cells):
            (rows, down), (columns, across) = map(_stencil, axes, self._cells.T)
            near = values[rows[:, :, None], columns[:, None]]
            predicted = np.einsum("sijk,si,sj->sk", near, down, across)
            # A probe may sit beside the worst place, so it has to meet half the tolerance.
            misses = 2 * GAIN * _in_tolerances(predicted - self._exact, tolerance)
            np.maximum.at(marks, tuple(map(_nearest, axes, self._cells.T)), misses)
        return marks


def _in_tolerances(errors: np.ndarray, tolerance: np.ndarray | float) -> np.ndarray:
    ratios = np.abs(errors) / np.maximum(tolerance, 1e-100)
    return np.fmin(np.fmax.reduce(ratios, axis=1, initial=0), RINGING + 1)


def _call(
    function: GridFunction, rows: np.ndarray, columns: np.ndarray, progress: Progress
) -> np.ndarray:
    return np.concatenate(
        [
            function(rows[part].astype(float), columns[part].astype(float))
            for part in progress.chunks(len(rows), BATCH)
        ]
    )


def _nodes(size: int, step: int) -> np.ndarray:
    """Return every `step`th index and the last, without a very short interval before it."""
    return np.append(np.arange(0, size - 1 - step // 2, step), size - 1)


def _nearest(nodes: np.ndarray, indices: np.ndarray) -> np.ndarray:
    return np.searchsorted((nodes[:-1] + nodes[1:]) / 2, indices)


def _stencil(nodes: np.ndarray, indices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the nodes around each index, up to four, and their Lagrange weights."""
    width = min(4, len(nodes))
    first = np.clip(np.searchsorted(nodes, indices, side="right") - 2, 0, len(nodes) - width)
    used = first[:, None] + np.arange(width)
    return used, lagrange_weights(indices, nodes[used.T]).T


def _interpolate(values: np.ndarray, nodes: np.ndarray, finer: np.ndarray, axis: int) -> np.ndarray:
    from scipy import sparse

    used, weights = _stencil(nodes, finer)
    starts = np.arange(0, used.size + 1, used.shape[1])
    matrix = sparse.csr_matrix((weights.ravel(), used.ravel(), starts), (len(finer), len(nodes)))
    # A known node must not pick up the NaN of a neighbour.
    matrix.eliminate_zeros()
    lines = values.swapaxes(0, axis)
    result = matrix @ lines.reshape(len(nodes), -1)
    return result.reshape(len(finer), *lines.shape[1:]).swapaxes(0, axis)


def _spread(misses: np.ndarray, axes: list[np.ndarray], finer: list[np.ndarray]) -> np.ndarray:
    """Return the nodes of the finer lattice to compute, around the nodes that were missed."""

    def cells_of(marks: np.ndarray) -> np.ndarray:
        for nodes, indices in zip(axes, finer):
            before = np.searchsorted(nodes, indices, side="right") - 1
            marks = (marks[before] | marks[np.searchsorted(nodes, indices)]).T
        return marks

    return _widen(cells_of(misses > GAIN) | _widen(cells_of(misses > RINGING)))


def _near(wanted: np.ndarray, axes: list[np.ndarray]) -> np.ndarray:
    """Return the nodes that the interpolation of the wanted cells can draw on."""
    if wanted.shape == (len(axes[0]), len(axes[1])):
        return wanted
    for nodes in axes:
        wanted = np.logical_or.reduceat(wanted, nodes, axis=0).T
    return _widen(_widen(_widen(wanted)))


def _widen(marks: np.ndarray) -> np.ndarray:
    # scipy's binary_dilation takes 5 to 10 times as long on 512 by 512 nodes.
    for _ in range(2):
        wider = marks.copy()
        wider[1:] |= marks[:-1]
        wider[:-1] |= marks[1:]
        marks = wider.T
    return marks
