"""The cells of a grid under triangles whose corners are cells, found without a search.

The first edge of a triangle passes through g cells, and the third corner lies h lines of cells
away from it, sheared by m. The weights of all cells in the triangle follow from these three
numbers: the cells of the parallelogram on its two edges are counted off line by line up to the
middle, and those outside the triangle are mirrored into it.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np

from ...runs import ranges
from .scan import Scan, batches

# Edges up to this length, and triangles up to this double area, are looked up in tables.
_SHORT, _SMALL = 48, 96


class GridCells:
    """`Targets` for at most 1025 x 1025 cells, up to which Float32 holds their numbers exactly.

    A scan has a triangle's inner cells, and of each edge at least the half that starts it. The
    other half belongs to the triangle across the edge.
    """

    whole_area = _SMALL

    def __init__(self, heights: np.ndarray, level: np.ndarray) -> None:
        self.heights, self.level, self._columns = heights.ravel(), level.ravel(), heights.shape[1]

    def place(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the columns and rows of cells."""
        rows = points // self._columns
        return points - rows * self._columns, rows

    def scan(self, x: np.ndarray, y: np.ndarray, most: int | None = None) -> Iterator[Scan]:
        """Yield the cells under triangles with (3, n) corners; of large ones only `most`."""
        kind, bands = self.heights.dtype, y[0] >> 5
        x, y = x.astype(np.float32), y.astype(np.float32)
        cells = (y * self._columns + x).astype(kind, copy=False)
        cells[1:] -= cells[0]
        cells[0] += 0.5
        shapes = g, h, m = _shapes(x[1:] - x[0], y[1:] - y[0])
        counts, is_small = (g * (np.floor(h / 2) + 1)).astype(np.intp), g * h <= _SMALL
        firsts, *tables = _weight_tables(kind)
        entries = firsts.take((g * _SMALL + h).astype(np.intp), mode="clip") + m.astype(np.intp)

        def scan_of(which: np.ndarray, second: np.ndarray, third: np.ndarray) -> Scan:
            first, along, across = cells.take(which, axis=1)
            points = second * along
            points += third * across
            points += first
            return Scan(which, points.astype(np.intp), second, third)

        small, large = np.flatnonzero(is_small), np.flatnonzero(~is_small)
        for places, size in batches(counts.take(small), bands.take(small)):
            which = small.take(places)
            columns = entries.take(which)
            yield scan_of(which, *(table[:size].take(columns, axis=1) for table in tables))
        for places, size in batches(counts.take(large).clip(max=most or 1 << 30), bands[large]):
            which = large.take(places)
            # numpy is quick along the longer axis only.
            turns = np.empty((size, len(which)), order="F" if size > len(which) else "C")
            np.multiply(np.arange(size)[:, None], counts[which] / size, out=turns)
            weights = _weights(shapes[:, which].astype(float), np.floor(turns + 1e-6))
            yield scan_of(which, *(w.astype(kind, copy=False) for w in weights))


def cells_between(
    x: np.ndarray, y: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return the cells on lines with (2, n) ends but the last: line, share of it, column, row."""
    dx, dy = x[1] - x[0], y[1] - y[0]
    counts = np.gcd(dx, dy)
    line, step = ranges(counts)
    column, row = (a[0][line] + step * (d // counts)[line] for a, d in ((x, dx), (y, dy)))
    return line, step / counts[line], column, row


def _shapes(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Return g, h and m of triangles, given the (2, n) edges from their first corners."""
    entries = (y[0] + _SHORT) * (2 * _SHORT + 1) + (x[0] + _SHORT)
    g, px, py = steps = _short_edges().take(entries.astype(np.intp), axis=1, mode="clip")
    long = np.flatnonzero(np.maximum(np.abs(x[0]), np.abs(y[0])) > _SHORT)
    if len(long):
        steps[:, long] = _euclid(x[0, long].astype(np.intp), y[0, long].astype(np.intp))
    h, m = (x[0] * y[1] - y[0] * x[1]) / g, x[1] * py - y[1] * px
    return np.stack([g, h, m - h * np.floor(m / h)])


def _euclid(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Return the greatest common divisor g, and px and py for which x py - y px = g."""
    old, new = np.stack([np.abs(x), 0 * x, np.sign(x)]), np.stack([np.abs(y), -np.sign(y), 0 * y])
    while (going := new[0] > 0).any():
        rest = old - old[0] // np.maximum(new[0], 1) * new
        old, new = np.where(going, new, old), np.where(going, rest, new)
    return old


def _weights(shapes: np.ndarray, turn: np.ndarray) -> list[np.ndarray]:
    """Return the weights of the second and third corner at the cells of the given turns."""
    g, h, m = shapes
    area = g * h
    line = np.floor((turn + 0.5) / g)
    second = turn * h - line * m
    second -= area * np.floor((second - 0.5) / area)
    third = line * g
    mirror = (second + third > area) * area
    return [np.abs(mirror - second) / area, np.abs(mirror - third) / area]


@cache
def _short_edges() -> np.ndarray:
    y, x = np.indices((2 * _SHORT + 1,) * 2).reshape(2, -1) - _SHORT
    return _euclid(x, y).astype(np.float32)


@cache
def _weight_tables(kind: np.dtype) -> tuple[np.ndarray, ...]:
    """Return the first entry of each g and h, and the two weights by turn and entry."""
    sizes = np.array([(g, h) for g in range(1, _SMALL + 1) for h in range(1, _SMALL // g + 1)])
    owners, m = ranges(sizes[:, 1])
    firsts = np.zeros(_SMALL**2 + 2, np.intp)
    firsts[sizes @ (_SMALL, 1)] = np.flatnonzero(m == 0)
    g, h = sizes[owners].T
    turns = np.minimum(np.arange(_SMALL)[:, None], g * (h // 2 + 1) - 1)
    return firsts, *(weights.astype(kind) for weights in _weights(np.stack([g, h, m]), turns))
