"""Small windows from all over a DEM, from which a result's size can be told beforehand."""

from __future__ import annotations

import math

import numpy as np

from ...progress import Progress
from .grid import Dem

_WINDOWS = 25


def sample_windows(
    dem: Dem, progress: Progress, side: int = 65, skip_voids: bool = True
) -> np.ndarray:
    """Return (n, rows, columns) windows of at most `side` cells, evenly spread.

    With `skip_voids` each has a height, and a DEM that is mostly void is searched more closely.
    """
    shape = np.minimum(dem.grid.shape, side)
    room, generator = dem.grid.shape - shape, np.random.default_rng(0)
    fitting = np.ceil(dem.grid.shape / shape).astype(int)
    for wanted in (_WINDOWS, 4 * _WINDOWS, 64 * _WINDOWS):
        down = int(
            np.clip(round(math.sqrt(wanted * fitting[0] / fitting[1])), 1, min(fitting[0], wanted))
        )
        strata = np.array([down, min(wanted // down, fitting[1])])
        windows = []
        for stratum in np.ndindex(*strata):
            progress.check()
            row, column = (
                np.rint((stratum + generator.random(2)) / strata * room).astype(int).tolist()
            )
            heights = dem.window(row, column, tuple(shape))
            if not (skip_voids and np.isnan(heights).all()):
                windows.append(heights)
        if len(windows) >= min(_WINDOWS, fitting.prod()) / 2:
            break
    chosen = np.linspace(0, len(windows) - 1, min(len(windows), _WINDOWS)).astype(int)
    return np.array([windows[index] for index in chosen], float).reshape(-1, *shape)


def mosaic(windows: np.ndarray, pitch: int) -> np.ndarray:
    """Lay windows out in a square, one every `pitch` cells, with voids between them."""
    across = max(math.ceil(math.sqrt(len(windows))), 1)
    cells = np.full((across * across, pitch, pitch), np.nan)
    cells[: len(windows), : windows.shape[1], : windows.shape[2]] = windows
    return cells.reshape(across, across, pitch, pitch).swapaxes(1, 2).reshape(across * pitch, -1)
