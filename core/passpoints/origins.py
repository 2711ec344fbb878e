"""Where in a source image each cell of a warped one comes from, at little cost for each cell.

Every 16th cell each way is traced, and cubic polynomials fill the blocks between. A block that
holds a passpoint or a crease is traced at every 4th cell, and then at every cell if need be.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..raster.lagrange import lagrange_weights

# In source pixels: what interpolating may add to a position.
TOLERANCE = 0.04
# A multiple of GeoTIFF's tiles, so that none is written twice.
TILE = 512

_BLOCK, _FINE = 16, 4
# The nodes around a tile that its fourth differences need.
_RIM = 2
# Every so many nodes are inverted outright. They give the others a start and a slope.
_COARSE = 8
# In source pixels. After a step this short, what the slope gets wrong no longer matters,
# unless there is a crease.
_LAST_STEP = 0.1
_MOST_STEPS = 3
_LINEAR = np.maximum(1 - np.abs(np.arange(_BLOCK)[:, None] / _FINE - range(_BLOCK // _FINE + 1)), 0)


@dataclass(frozen=True)
class Origins:
    """The source pixel coordinates of a tile of this `shape`, from `row` and `column` on.

    `nodes` is (2, r, c), with one node to spare all round. The blocks in the (r - 3, c - 3) mask
    `rough` have their cells in the (n, 2, 16, 16) `patches`.
    """

    row: int
    column: int
    shape: tuple[int, int]
    nodes: np.ndarray
    rough: np.ndarray
    patches: np.ndarray

    def outline(self) -> np.ndarray:
        """Return (2, m) pixel coordinates whose box holds those of all cells, within a pixel."""
        inner = self.patches.swapaxes(0, 1).reshape(2, -1)
        return np.hstack([self.nodes[:, 1:-1, 1:-1].reshape(2, -1), inner])

    def cells(self, corner: tuple[int, int] = (0, 0)) -> np.ndarray:
        """Return the (2, rows, columns) column and row of each cell, counted from `corner`."""
        start = np.reshape(corner, (2, 1, 1))
        cells = _cubic((self.nodes - start).astype(np.float32), _BLOCK)
        blocks = cells.reshape(2, self.rough.shape[0], _BLOCK, -1, _BLOCK)
        blocks.transpose(1, 3, 0, 2, 4)[self.rough] = self.patches - start
        return cells[:, : self.shape[0], : self.shape[1]]


@dataclass(frozen=True)
class Tracer:
    """`backward` turns the (m, 2) column and row of cells into pixel coordinates of the source.

    It does so to a tolerance in pixels. `forward` does the reverse, at a fifth of the cost.
    `seeds` are the cells of the passpoints, and `size` is the source's width and height.
    """

    backward: Callable[[np.ndarray, float], np.ndarray]
    forward: Callable[[np.ndarray], np.ndarray]
    seeds: np.ndarray
    size: tuple[int, int]

    def strip(self, rows: slice, columns: slice) -> list[Origins]:
        """Return the tiles of a window that is one tile high."""
        height, width = rows.stop - rows.start, columns.stop - columns.start
        blocks = (-(-height // _BLOCK), -(-width // _BLOCK))
        first = np.array([columns.start, rows.start])
        nodes, slopes = self._nodes(first - _RIM * _BLOCK, np.add(blocks, 2 * _RIM + 1))
        rough = self._rough(nodes, first)
        nodes, slopes = nodes[:, 1:-1, 1:-1], slopes[_RIM : -_RIM - 1, _RIM : -_RIM - 1]
        row, column = np.nonzero(rough)
        around = sliding_window_view(nodes, (2, 4, 4))[0, row, column]
        patches = self._patches(first + _BLOCK * np.c_[column, row], around, slopes[rough])
        tiles, count = [], TILE // _BLOCK
        for at in range(0, blocks[1], count):
            place = (
                rows.start,
                columns.start + at * _BLOCK,
                (height, min(TILE, width - at * _BLOCK)),
            )
            own = patches[column // count == at // count]
            tiles.append(
                Origins(*place, nodes[..., at : at + count + 3], rough[:, at : at + count], own)
            )
        return tiles

    def _nodes(self, first: np.ndarray, shape: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the (2, r, c) nodes from the cell `first` on, and their (r, c, 2, 2) slopes."""
        coarse = _lattice(shape // _COARSE + 4) - 1
        found = self.backward(first + _BLOCK * _COARSE * coarse.reshape(-1, 2), 3 * _LAST_STEP)
        nodes = _cubic(found.T.reshape(2, *coarse.shape[:2]), _COARSE)[:, : shape[0], : shape[1]]
        slopes = np.array(np.gradient(nodes, _BLOCK, axis=(2, 1))).transpose(2, 3, 1, 0)
        # Far beside the source, as in the corners of a turned map, the start is good enough.
        near = ~self._beside(nodes, _BLOCK * _COARSE * np.abs(slopes).max(axis=(2, 3)))
        cells = first + _BLOCK * _lattice(shape)[near]
        nodes[:, near] = self._traced(cells, nodes[:, near].T, slopes[near], _LAST_STEP).T
        return nodes, slopes

    def _beside(self, nodes: np.ndarray, margin: np.ndarray) -> np.ndarray:
        half = np.reshape(self.size, (2, 1, 1)) / 2
        return (np.abs(nodes - half) > half + margin).any(axis=0)

    def _rough(self, nodes: np.ndarray, first: np.ndarray) -> np.ndarray:
        """Return the blocks on the source whose cubic is in doubt."""
        down, across = np.diff(nodes[..., 2:-2], 4, axis=1), np.diff(nodes[:, 2:-2], 4, axis=2)
        # At a crease a cubic misses by up to 3/8 of the fourth difference.
        marks = ~(3 / 8 * (np.hypot(*down) + np.hypot(*across)) <= TOLERANCE)
        inner = nodes[:, 2:-2, 2:-2]
        reach = 2 * np.fmax(*(np.hypot(*np.gradient(inner, axis=axis)) for axis in (1, 2)))
        column, row = np.rint((self.seeds - first) / _BLOCK).T
        seen = (column >= 0) & (column < marks.shape[1]) & (row >= 0) & (row < marks.shape[0])
        marks[row[seen].astype(int), column[seen].astype(int)] = True
        marks &= ~self._beside(inner, reach)
        return marks[1:, 1:] | marks[1:, :-1] | marks[:-1, 1:] | marks[:-1, :-1]

    def _patches(self, corners: np.ndarray, around: np.ndarray, slopes: np.ndarray) -> np.ndarray:
        """Return the (n, 2, 16, 16) cells of blocks that have (n, 2, 4, 4) nodes `around` them."""

        def traced(rows: np.ndarray | slice, starts: np.ndarray, step: int) -> np.ndarray:
            side = starts.shape[-1]
            cells = (corners[rows, None, None] + step * _lattice((side, side))).reshape(-1, 2)
            own = np.repeat(slopes[rows], side * side, axis=0)
            found = self._traced(cells, np.moveaxis(starts, 1, 3).reshape(-1, 2), own, TOLERANCE)
            return np.moveaxis(found.reshape(-1, side, side, 2), 3, 1)

        weights = lagrange_weights(np.arange(0, _BLOCK + 1, _FINE) / _BLOCK, range(-1, 3))
        fine = traced(slice(None), weights.T @ around @ weights, _FINE)
        patches = _LINEAR @ fine @ _LINEAR.T
        # A line misses by up to the second difference if the crease is next to the block's edge.
        bends = [np.hypot(*np.diff(fine, 2, axis).swapaxes(0, 1)).max((1, 2)) for axis in (2, 3)]
        bent = ~(np.add(*bends) <= TOLERANCE)
        patches[bent] = traced(bent, patches[bent], 1)
        return patches

    def _traced(
        self, cells: np.ndarray, starts: np.ndarray, slopes: np.ndarray, last: float
    ) -> np.ndarray:
        """Improve (m, 2) pixel coordinates by going forward, until a step is shorter than `last`.

        Where that fails, the cell is inverted outright.
        """
        pixels, rows = starts.copy(), np.arange(len(cells))
        for _ in range(_MOST_STEPS):
            if not len(rows):
                break
            moves = np.einsum("mij,mj->mi", slopes[rows], cells[rows] - self.forward(pixels[rows]))
            pixels[rows] += moves
            rows = rows[~(np.hypot(*moves.T) < last)]
        if len(rows):
            pixels[rows] = self.backward(cells[rows], TOLERANCE / 4)
        return pixels


def _lattice(shape: np.ndarray | tuple[int, int]) -> np.ndarray:
    """Return the (rows, columns, 2) column and row of each node."""
    return np.moveaxis(np.indices(tuple(shape))[::-1], 0, 2)


def _cubic(nodes: np.ndarray, step: int) -> np.ndarray:
    """Divide each interval of (2, r, c) nodes by `step`, but for the first and the last."""
    weights = lagrange_weights(np.arange(step) / step, range(-1, 3)).astype(nodes.dtype)
    lines = sliding_window_view(nodes, 4, 2).reshape(-1, 4) @ weights
    lines = lines.reshape(*nodes.shape[:2], -1)
    cells = weights.T.copy() @ sliding_window_view(lines, 4, 1).swapaxes(2, 3).copy()
    return cells.reshape(2, -1, lines.shape[2])
