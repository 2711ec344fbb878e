"""What the stored integers mean: the steps of each level, and the rule for single cells."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .hermite import COMPONENTS, halve


@dataclass(frozen=True)
class Quantiser:
    """Turns stored integers into heights.

    `steps` holds the step of heights and of slopes for each level of patches larger than a
    cell. Single cells are corrected by `correction_step`s, and the heights of a cell-by-cell tile
    are rounded to `cell_step`s; both count `quantum`s. If `whole`, these heights land on `offset`
    plus a whole number of `quantum`s, as in an integer source, which allows a wider step.
    """

    steps: tuple[tuple[float, float], ...]
    whole: bool
    correction_step: float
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
        moved = np.flatnonzero(counts != 0)
        count = counts.ravel()[moved]
        quanta = self._start(smooth.ravel()[moved], count > 0) + count * self.correction_step
        heights = smooth.copy()
        heights.ravel()[moved] = quanta * self.quantum + self.offset
        return heights

    def cell_counts(self, smooth: np.ndarray, heights: np.ndarray) -> np.ndarray:
        """Return the least corrections that bring `smooth` within half a cell step of `heights`."""
        missing = self._quanta(heights) - self._start(smooth, heights > smooth)
        missing = np.rint(missing) if self.whole else missing
        excess = np.maximum(np.abs(missing) - (self.cell_step - self.whole) / 2, 0)
        return np.sign(missing) * np.ceil(excess / self.correction_step)

    def heights(self, origin: float, counts: np.ndarray) -> np.ndarray:
        """Return the heights that lie `counts` cell steps above `origin`, which is in quanta."""
        return (origin + counts * self.cell_step) * self.quantum + self.offset

    def round_heights(self, origin: float, heights: np.ndarray) -> np.ndarray:
        """Return the counts for which `heights` gives the nearest to these."""
        return np.rint((self._quanta(heights) - origin) / self.cell_step)

    def origin(self, height: np.ndarray) -> float:
        """Return a height of the source in quanta."""
        quanta = self._quanta(height)
        return float(np.rint(quanta) if self.whole else quanta)

    def _quanta(self, heights: np.ndarray) -> np.ndarray:
        return (heights - self.offset) / self.quantum

    def _start(self, smooth: np.ndarray, upwards: np.ndarray) -> np.ndarray:
        quanta = self._quanta(smooth)
        return np.where(upwards, np.floor(quanta), np.ceil(quanta)) if self.whole else quanta
