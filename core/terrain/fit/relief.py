"""A first pass over a DEM: its range of heights, and the tolerance that suits it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass
from itertools import product

import numpy as np

from ...errors import InputError
from ...progress import SILENT, Progress
from ...round_numbers import nearest_round
from ..patches.grid import Dem

_BLOCK_ROWS, _BLOCK_COLUMNS = 256, 1024
_LARGEST_HEIGHT = 1e15
_SMALLEST_ROUNDING = 1e-15
_TOLERANCES_IN_RELIEF = 400


@dataclass(frozen=True)
class Relief:
    """The range of a DEM's heights, whether all are multiples of its quantum, and their number."""

    lowest: float
    highest: float
    whole: bool
    cells: int

    def rounding(self, tolerance: float) -> float:
        """Return the gap between Float32 numbers at the largest height that can come back."""
        largest = max(abs(self.lowest), abs(self.highest)) + tolerance
        return max(float(np.spacing(np.float32(largest))), _SMALLEST_ROUNDING)

    def suggest_tolerance(self, quantum: float) -> float:
        """Return a round tolerance that keeps the landforms."""
        relief = self.highest - self.lowest
        # Below one step of integer heights, patches would only follow the rounding.
        noise = min(quantum, relief / 20) if self.whole else 0.0
        wanted = max(relief / _TOLERANCES_IN_RELIEF or 0.01, noise, 16 * self.rounding(0.0))
        return nearest_round(wanted)


def measure_relief(dem: Dem, progress: Progress) -> Relief:
    """Read the whole DEM once. Refuses one that has no heights, or impossible ones."""
    return joined_relief(
        relief_of(part, dem, progress) for part in progress.each(relief_parts(dem))
    )


def relief_parts(dem: Dem) -> list[tuple[range, range]]:
    """Return the first rows and columns of the blocks of a DEM, in parts that are worth a task."""
    rows, columns = range(0, dem.grid.rows, _BLOCK_ROWS), range(0, dem.grid.columns, _BLOCK_COLUMNS)
    return [
        (rows[i : i + 16], columns[j : j + 8])
        for i in range(0, len(rows), 16)
        for j in range(0, len(columns), 8)
    ]


def relief_of(part: tuple[range, range], dem: Dem, progress: Progress = SILENT) -> Relief:
    """Return the relief of one of the `relief_parts`."""
    lowest, highest, whole, cells = math.inf, -math.inf, True, 0
    for row, column in product(*part):
        progress.check()
        rows = slice(row, min(row + _BLOCK_ROWS, dem.grid.rows))
        heights = dem.read(rows, slice(column, min(column + _BLOCK_COLUMNS, dem.grid.columns)))
        lowest = float(np.fmin.reduce(heights, axis=None, initial=lowest))
        highest = float(np.fmax.reduce(heights, axis=None, initial=highest))
        cells += int(np.count_nonzero(heights == heights))
        if whole:
            nearest = np.rint((heights - dem.offset) / dem.quantum) * dem.quantum + dem.offset
            whole = not (np.abs(nearest - heights) > 0).any()
    return Relief(lowest, highest, whole, cells)


def joined_relief(parts: Iterable[Relief]) -> Relief:
    """Return the relief of a whole DEM from that of its parts, and check it."""
    lows, highs, wholes, counts = zip(*map(astuple, parts))
    lowest, highest, whole, cells = min(lows), max(highs), all(wholes), sum(counts)
    if lowest > highest:
        raise InputError("The DEM holds only nodata. Check its band and its nodata value.")
    if max(-lowest, highest) > _LARGEST_HEIGHT:
        raise InputError(
            "The DEM holds the height {height:g}. If that marks voids, set it as the nodata value.",
            height=max(lowest, highest, key=abs),
        )
    return Relief(lowest, highest, whole, cells)
