"""What the stored integers mean: the steps of each level, and the rule for single cells."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from .hermite import COMPONENTS, halve


class CellRule(IntEnum):
    """How the correction of a single cell changes its height."""

    STEPS = 0  # it moves by whole steps
    WHOLE = 1  # it lands on a height that the integer source could hold, which allows wider steps
    EXACT = 2  # as WHOLE, and uncorrected cells are rounded too, so that nothing is lost


@dataclass(frozen=True)
class Quantiser:
    """Turns stored integers into heights.

    `steps` holds the step of heights and of slopes for each level of patches larger than a
    cell. `cell_step` is a height under `CellRule.STEPS`, and else a number of `quantum`s, which
    are counted from `offset`.
    """

    steps: tuple[tuple[float, float], ...]
    cell_rule: CellRule
    cell_step: float
    quantum: float = 1.0
    offset: float = 0.0

    def refine(self, lattice: np.ndarray | None, level: int, counts: np.ndarray) -> np.ndarray:
        """Return the lattice of `level`, given that of the level before and its corrections."""
        shape = 2 * counts.shape[1], 2 * counts.shape[2]
        lattice = np.zeros(shape) if lattice is None else halve(lattice)
        for component, numbers, step in zip(COMPONENTS, counts, self.component_steps(level)):
            lattice[component] += numbers * step
        return lattice

    def component_steps(self, level: int) -> tuple[float, float, float]:
        """Return the steps of a node's height and of its two slopes."""
        height, slope = self.steps[level]
        return height, slope, slope

    def correct_cells(self, smooth: np.ndarray, counts: np.ndarray) -> np.ndarray:
        """Return the final heights, given those of the last lattice and the cells' corrections."""
        if self.cell_rule == CellRule.STEPS:
            return smooth + counts * self.cell_step
        if self.cell_rule == CellRule.EXACT:
            return (np.floor(self._whole(smooth) + 0.5) + counts) * self.quantum + self.offset
        moved = np.flatnonzero(counts != 0)
        count = counts.ravel()[moved]
        start = self._start(smooth.ravel()[moved], count > 0)
        heights = smooth.copy()
        heights.ravel()[moved] = (start + count * self.cell_step) * self.quantum + self.offset
        return heights

    def cell_counts(self, smooth: np.ndarray, heights: np.ndarray) -> np.ndarray:
        """Return the corrections that bring `smooth` nearest to `heights`."""
        if self.cell_rule == CellRule.STEPS:
            return np.rint((heights - smooth) / self.cell_step)
        target = np.rint(self._whole(heights))
        if self.cell_rule == CellRule.EXACT:
            return target - np.floor(self._whole(smooth) + 0.5)
        return np.rint((target - self._start(smooth, heights > smooth)) / self.cell_step)

    def _whole(self, heights: np.ndarray) -> np.ndarray:
        return (heights - self.offset) / self.quantum

    def _start(self, smooth: np.ndarray, upwards: np.ndarray) -> np.ndarray:
        whole = self._whole(smooth)
        return np.where(upwards, np.floor(whole), np.ceil(whole))
