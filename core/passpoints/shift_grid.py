"""Shifts at the nodes of a regular grid, and the polynomials that interpolate them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..errors import LimitError
from ..raster.lagrange import lagrange_weights

# Grids are held in memory, at 16 bytes a node.
MOST_NODES = 25_000_000


def check_node_count(count: int) -> None:
    """Refuse a grid that is too large, before it is read or computed."""
    if count > MOST_NODES:
        raise LimitError(
            "The grid has {count:,} nodes, and the limit is {most:,}. "
            "Use larger cells or a smaller extent.",
            count=count,
            most=MOST_NODES,
        )


def shifted(points: np.ndarray, shifts: np.ndarray) -> np.ndarray:
    """Return (m, 2) or (m, 3) points plus the (m, k) shifts of a `ShiftGrid`."""
    result, first = points.copy(), 2 if shifts.shape[1] == 1 else 0
    axes = result[:, first : first + shifts.shape[1]]
    axes += shifts[:, : axes.shape[1]]
    return result


class GridInterpolation(IntEnum):
    """The polynomial through the 2 by 2, 3 by 3 or 4 by 4 nodes around a point."""

    BILINEAR = 0
    BIQUADRATIC = 1
    BICUBIC = 2


@dataclass(frozen=True)
class ShiftGrid:
    """`shifts` is (rows, columns, k): dz alone, or dx, dy and perhaps dz. NaN is nodata.

    Node (row, column) is at `origin + step * (column, row)`; a step may be negative. The grid
    covers `margin` cells more than its nodes do, and x repeats after `period` if that is given.
    """

    origin: tuple[float, float]
    step: tuple[float, float]
    shifts: np.ndarray
    margin: float = 0.0
    period: float | None = None

    @property
    def last(self) -> np.ndarray:
        """The column and the row of the last node."""
        return np.array(self.shifts.shape[1::-1], float) - 1

    def corners(self) -> np.ndarray:
        """Return two opposite corners of the area that the grid covers."""
        return np.array([[-self.margin] * 2, self.last + self.margin]) * self.step + self.origin

    def nodes(self, rows: slice = slice(None), columns: slice = slice(None)) -> np.ndarray:
        """Return the (rows, columns, 2) positions of a window of nodes."""
        down, across = (np.arange(size) for size in self.shifts.shape[:2])
        return np.stack(np.meshgrid(across[columns], down[rows]), axis=-1) * self.step + self.origin

    def overhang(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, 2) vectors to points from the nearest place that the grid covers."""
        cells = self._cells(points)
        # A point on the border stays inside despite rounding, as it does in PROJ.
        reach = self.margin + 2e-5
        return (cells - np.clip(cells, -reach, self.last + reach)) * self.step

    def interpolate(self, points: np.ndarray, interpolation: GridInterpolation) -> np.ndarray:
        """Return the (m, k) shifts at finite points. Beside nodata they are bilinear.

        In a cell with nodata they are NaN, but a dz alone comes from the other nodes, as in PROJ.
        """
        cells = self._cells(points)
        shifts = self._polynomial(cells, interpolation + 2)
        holes = np.isnan(shifts).any(axis=1)
        if holes.any():
            shifts[holes] = self._polynomial(cells[holes], 2, self.shifts.shape[2] == 1)
        return shifts

    def _cells(self, points: np.ndarray) -> np.ndarray:
        offsets = points[:, :2] - self.origin
        if self.period is not None:
            middle = self.last[0] * self.step[0] / 2
            offsets[:, 0] -= self.period * np.round((offsets[:, 0] - middle) / self.period)
        return offsets / self.step

    def _polynomial(self, cells: np.ndarray, width: int, skip: bool = False) -> np.ndarray:
        rows, columns, components = self.shifts.shape
        left, across = _nearest_nodes(cells[:, 0], columns, width)
        top, down = _nearest_nodes(cells[:, 1], rows, width)
        flat, corner = self.shifts.reshape(-1, components), top * columns + left
        result, total = np.zeros((len(cells), components)), np.zeros((len(cells), 1))
        for row, row_weight in enumerate(down):
            for column, column_weight in enumerate(across):
                values = flat.take(corner + (row * columns + column), axis=0)
                weights = (row_weight * column_weight)[:, None]
                if skip:
                    total += weights * np.isfinite(values)
                    values = np.nan_to_num(values)
                result += values * weights
        return result / np.where(total > 0, total, np.nan) if skip else result


def _nearest_nodes(cells: np.ndarray, size: int, width: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the first of the nearest `width` nodes along one axis, and the weight of each."""
    width = min(width, size)
    first = np.clip(np.floor(cells + 1 - width / 2), 0, size - width)
    return first.astype(np.intp), lagrange_weights(cells - first, range(width))
