"""Filling a grid with a correction's shifts, and measuring what the grid loses."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..parallel import ordered_map
from ..progress import Progress
from .shift_grid import ShiftGrid

PointFunction = Callable[[np.ndarray], np.ndarray]

_CHUNK = 20_000
_RANDOM_POINTS = 40_000
_CLIMBERS = 400
_CLIMBING_STEPS = 15
_COMPASS = np.array([(x, y) for x in (0, -1, 1) for y in (0, -1, 1)], float)


@dataclass(frozen=True)
class GridAccuracy:
    """Lengths of the difference between a grid's result and the correction's own."""

    largest: float
    rms: float


def fill_nodes(grid: ShiftGrid, shifts_at: PointFunction, progress: Progress) -> None:
    """Set the shift of every node from a function of (m, 2) positions."""
    rows, columns, components = grid.shifts.shape
    flat = grid.shifts.reshape(-1, components)

    def fill(part: slice) -> None:
        row, column = np.divmod(np.arange(part.start, part.stop), columns)
        flat[part] = shifts_at(np.column_stack([column, row]) * grid.step + grid.origin)

    for _ in ordered_map(fill, progress.chunks(rows * columns, _CHUNK)):
        progress.check()


def evaluated(function: PointFunction, points: np.ndarray, progress: Progress) -> np.ndarray:
    """Return a function's values at (m, 2) points, computed on all cores."""
    chunks = (points[rows] for rows in progress.chunks(len(points), _CHUNK))
    return np.concatenate(list(ordered_map(function, chunks)))


def gridding_error(
    error_at: PointFunction,
    grid: ShiftGrid,
    passpoints: np.ndarray,
    progress: Progress,
    suspects: np.ndarray | None = None,
) -> GridAccuracy:
    """Search the area of a grid for the largest of the (m,) errors that a function gives.

    The RMS is that of points spread evenly over the area. The largest error lies at a passpoint
    or between nodes near one, so the search starts there too, and climbs from the worst places.
    `suspects` are further (s, 2) places to start from.
    """
    corners = grid.corners()
    low, high, cell = corners.min(axis=0), corners.max(axis=0), np.abs(grid.step)
    generator = np.random.default_rng(0)
    spread = generator.uniform(low, high, (_RANDOM_POINTS, 2))
    copies = max(_RANDOM_POINTS // len(passpoints), 1)
    near = np.repeat(passpoints, min(copies, 200), axis=0)
    near = near + generator.uniform(-1, 1, near.shape) * cell
    # The outer half cell is extrapolated, so its rim has errors of its own.
    rim = spread[: _RANDOM_POINTS // 4].copy()
    for side, edge in enumerate((low[0], low[1], high[0], high[1])):
        rim[side::4, side % 2] = edge
    starts = [spread, passpoints, near, rim, corners, corners if suspects is None else suspects]
    points = np.clip(np.vstack(starts), low, high)
    errors = np.nan_to_num(evaluated(error_at, points, progress.part(0, 0.7)))
    rms = float(np.sqrt(np.mean(errors[:_RANDOM_POINTS] ** 2)))
    climbers = points[np.argsort(errors)[-_CLIMBERS:]]
    for step in progress.part(0.7, 1).each(range(_CLIMBING_STEPS)):
        trials = np.clip(climbers[:, None] + _COMPASS * cell * 1.85 * 0.6**step, low, high)
        errors = np.nan_to_num(error_at(trials.reshape(-1, 2))).reshape(len(climbers), -1)
        climbers = trials[np.arange(len(climbers)), errors.argmax(axis=1)]
    return GridAccuracy(float(errors.max()), rms)
