"""The transformation that one shift grid, or a set of nested ones, defines."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from ..progress import SILENT, Progress
from .shift_grid import GridInterpolation, ShiftGrid, shifted

_CHUNK = 32_768
_MOST_STEPS = 30
_CONVERGED_CELLS = 1e-9
# Where the polynomials jump, a target may have no source. It then gets one this close.
_ACCEPTED_CELLS = 1e-4


def in_order_of_use(
    grids: Sequence[ShiftGrid], names: Sequence[str], parents: Sequence[str]
) -> tuple[ShiftGrid, ...]:
    """Put each sub-grid before its parent, and leave all others in the file's order, as PROJ does.

    A grid that has no name, or whose parent is not known, belongs to the grids that contain it.
    """
    lineages: list[tuple[int, ...]] = []
    known: dict[str, int] = {}
    boxes = np.array([np.sort(grid.corners(), axis=0) * [[1], [-1]] for grid in grids])
    for index, (name, parent) in enumerate(zip(names, parents)):
        above = [lineages[known[parent]]] if parent in known else []
        if not above and (parent or not name):
            around = (boxes[:index] <= boxes[index] + 1e-9).all(axis=(1, 2))
            above = [lineages[row] for row in np.flatnonzero(around)]
        lineages.append((*max(above, key=len, default=()), index))
        if name:
            known[name] = index
    return tuple(grids[line[-1]] for line in sorted(lineages, key=lambda line: (*line, len(grids))))


class GridShift:
    """Moves points by the first of the grids that covers them.

    A point that none covers gets the shift at the nearest border, continued by the grid's
    overall rotation and scale. Ask `outside` which points those are.
    """

    def __init__(
        self,
        grids: Sequence[ShiftGrid],
        interpolation: GridInterpolation = GridInterpolation.BILINEAR,
    ) -> None:
        self.grids, self.interpolation = grids, interpolation
        self.components: int = grids[0].shifts.shape[2]
        self._widest = max(grids, key=lambda grid: np.ptp(grid.corners(), axis=0).prod())
        if self.components > 1:
            self._centre, self._mean, self._slope = _trend(self._widest)

    def forward(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the targets of (m, 2) or (m, 3) points. On nodata they are NaN."""
        result = np.array(points, float)
        for part in progress.chunks(len(result), _CHUNK):
            result[part] = shifted(result[part], self._shifts(result[part]))
        return result

    def inverse(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the sources of (m, 2) or (m, 3) points, or NaN where none is found."""
        result = np.array(points, float)
        for part in progress.chunks(len(result), _CHUNK):
            if self.components > 1:
                result[part, :2] = self._sources(result[part, :2])
            if self.components != 2 and result.shape[1] > 2:
                result[part, 2] -= self._shifts(result[part])[:, -1]
        return result

    def outside(self, points: np.ndarray) -> np.ndarray:
        """Return which source positions no grid covers."""
        return np.logical_and.reduce([grid.overhang(points).any(axis=1) for grid in self.grids])

    def _shifts(self, points: np.ndarray) -> np.ndarray:
        shifts = np.full((len(points), self.components), np.nan)
        rows = np.flatnonzero(np.isfinite(points[:, 0] + points[:, 1]))
        for grid in self.grids:
            if not len(rows):
                break
            inside = ~grid.overhang(points[rows]).any(axis=1)
            shifts[rows[inside]] = grid.interpolate(points[rows[inside]], self.interpolation)
            rows = rows[~inside]
        if len(rows):
            shifts[rows] = self._continued(points[rows, :2])
        return shifts

    def _continued(self, points: np.ndarray) -> np.ndarray:
        shifts = np.empty((len(points), self.components))
        nearest = np.full(len(points), np.inf)
        for grid in self.grids:
            overhang = grid.overhang(points)
            distance = np.hypot(*overhang.T)
            closer = distance < nearest
            nearest[closer] = distance[closer]
            shifts[closer] = grid.interpolate((points - overhang)[closer], self.interpolation)
            if self.components > 1:
                shifts[closer, :2] += overhang[closer] @ self._slope
        return shifts

    def _sources(self, targets: np.ndarray) -> np.ndarray:
        """Iterate with the slope of the trend, which also undoes a large rotation or scale."""
        back = np.linalg.pinv(np.eye(2) + self._slope)
        offsets = targets - self._mean - self._centre
        period, cell = self._widest.period, np.abs([grid.step for grid in self.grids]).min()
        turns = np.zeros_like(offsets)
        if period is not None:
            turns[:, 0] = period * np.round(offsets[:, 0] / period)
        sources = (offsets - turns) @ back + turns + self._centre
        rows, steps = np.arange(len(targets)), np.zeros(len(targets))
        for _ in range(_MOST_STEPS):
            moves = (targets[rows] - sources[rows] - self._shifts(sources[rows])[:, :2]) @ back
            sources[rows] += moves
            steps[rows] = np.hypot(*moves.T) / cell
            rows = rows[steps[rows] > _CONVERGED_CELLS]
            if not len(rows):
                break
        sources[steps > _ACCEPTED_CELLS] = np.nan
        return sources


def _trend(grid: ShiftGrid) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the centre, the mean shift and the (2, 2) slope of the plane that fits the shifts."""
    window = tuple(slice(None, None, size // 200 + 1) for size in grid.shifts.shape[:2])
    shifts = grid.shifts[window][..., :2].reshape(-1, 2)
    known = np.isfinite(shifts).all(axis=1)
    if not known.any():
        raise InputError("The grid holds next to nothing but nodata. Choose another grid.")
    nodes, shifts = grid.nodes(*window).reshape(-1, 2)[known], shifts[known]
    centre, mean = nodes.mean(axis=0), shifts.mean(axis=0)
    return centre, mean, np.linalg.lstsq(nodes - centre, shifts - mean, rcond=None)[0]
