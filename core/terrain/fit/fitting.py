"""Fits one window of a DEM, level by level, keeping to what its neighbours have fixed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..patches.hermite import COMPONENTS, cell_heights, halve
from ..patches.quadtree import around_nodes, over_patches, quarters
from ..patches.summary import CornerMethod, Criterion
from .filters import corner_values
from .leastsquares import SMALLEST_BLOCK, LatticeFit, fit_plane
from .recipe import Recipe

# The solver stops when a step gains less than this share. The next level takes up the rest, and
# the last one has single cells to do so; a fixed grid has nothing.
_LEVEL_GAIN, _LAST_GAIN, _FIXED_GRID_GAIN = 0.01, 0.05, 1e-4
# Corrections are rounded towards zero unless they are within this of the next step.
_ROUNDING = 0.35


@dataclass(frozen=True)
class Pin:
    """Fixed corrections for each level. Their first node lies at the given fractions of the
    window's height and width."""

    down: float
    across: float
    levels: Sequence[np.ndarray]


@dataclass(frozen=True)
class Fit:
    """The integer corrections (3 or 1, n, m) of each level, and the heights that they give."""

    levels: list[np.ndarray]
    heights: np.ndarray


def fit_window(
    heights: np.ndarray, recipe: Recipe, pins: Sequence[Pin] = (), narrow: Sequence[int] = ()
) -> Fit:
    """Fit a window that holds whole patches of the coarsest level, with NaN at voids.

    Along the axes in `narrow` only the middle matters, so the window closes in on it as the
    patches get smaller.
    """
    window = _FitState(heights, recipe, pins)
    levels = []
    for level in range(len(recipe.quantiser.steps)):
        for axis in narrow if level else ():
            window.narrow(axis, recipe.spacings[level - 1])
        levels.append(window.add_level(level))
    smooth = cell_heights(window.lattice, recipe.spacings[len(levels) - 1])
    if not recipe.adaptive:
        return Fit(levels, smooth)
    cells = window.cell_level(smooth)
    return Fit([*levels, cells], recipe.quantiser.correct_cells(smooth, cells[0]))


class _FitState:
    """The state of a fit. `residual` is what is left to fit, in units of the recipe's scale.

    `unfinished` marks the patches of the last level whose parents broke the criterion.
    """

    lattice: np.ndarray
    residual: np.ndarray
    unfinished: np.ndarray

    def __init__(self, heights: np.ndarray, recipe: Recipe, pins: Sequence[Pin]) -> None:
        self.heights, self.recipe, self.pins = heights, recipe, pins
        self.valid = ~np.isnan(heights)

    def add_level(self, level: int) -> np.ndarray:
        """Choose the corrections of a level, apply them and return them."""
        spacing, quantiser = self.recipe.spacings[level], self.recipe.quantiser
        counts, free = self._pinned(level, 3)
        fit = LatticeFit(self.valid, spacing)
        if level == 0:
            self._start(fit, counts, free)
        else:
            free &= self._corners_to_correct(spacing)
            self._subtract(fit, level, counts)
        least_squares = self.recipe.method == CornerMethod.LEAST_SQUARES
        # A fixed grid starts from filtered values, since small patches leave slopes undetermined.
        if free.any() and not (least_squares and self.recipe.adaptive):
            counts += self._subtract(fit, level, self._filter(level, free))
        if free.any() and least_squares:
            counts += self._subtract(fit, level, self._least_squares(fit, level, free))
        self.lattice = quantiser.refine(self.lattice if level else None, level, counts)
        return counts

    def cell_level(self, smooth: np.ndarray) -> np.ndarray:
        """Return the corrections of the single cells that are still too far off."""
        counts, free = self._pinned(len(self.recipe.spacings) - 1, 1)
        free &= np.abs(self.heights - smooth) > self.recipe.reach
        if self.recipe.criterion != Criterion.MAXIMUM:
            free &= self._corners_to_correct(1)
        cells = np.flatnonzero(free)
        counts.ravel()[cells] = self.recipe.quantiser.cell_counts(
            smooth.ravel()[cells], self.heights.ravel()[cells]
        )
        return counts

    def narrow(self, axis: int, spacing: int) -> None:
        """Keep one patch of the last level, whose side is `spacing`, either side of the middle."""
        margin = self.heights.shape[axis] // 2 - max(spacing, SMALLEST_BLOCK)
        if margin == 0:
            return

        def cut(values: np.ndarray, count: int) -> np.ndarray:
            return np.ascontiguousarray(values[:, count:-count] if axis else values[count:-count])

        self.heights, self.valid = cut(self.heights, margin), cut(self.valid, margin)
        self.residual = cut(self.residual, margin)
        self.lattice = cut(self.lattice, 2 * margin // spacing)
        self.unfinished = cut(self.unfinished, margin // spacing)

    def _pinned(self, level: int, numbers: int) -> tuple[np.ndarray, np.ndarray]:
        """Return a level's corrections as far as the pins fix them, and the other nodes."""
        spacing = self.recipe.spacings[level]
        rows, columns = ((side - 1) // spacing + 1 for side in self.heights.shape)
        counts, free = np.zeros((numbers, rows, columns), np.int64), np.ones((rows, columns), bool)
        for pin in self.pins:
            fixed = pin.levels[level]
            row, column = int(pin.down * (rows - 1)), int(pin.across * (columns - 1))
            nodes = slice(row, row + fixed.shape[1]), slice(column, column + fixed.shape[2])
            counts[:, nodes[0], nodes[1]] = fixed
            free[nodes] = False
        return counts, free

    def _start(self, fit: LatticeFit, counts: np.ndarray, free: np.ndarray) -> None:
        """Put the free nodes on a plane, so that those over voids get a likely height."""
        spacing, quantiser = self.recipe.spacings[0], self.recipe.quantiser
        if self.valid.any():
            steps = np.array(quantiser.component_steps(0))[:, None]
            counts[:, free] = np.rint(fit_plane(self.heights, self.valid, spacing)[:, free] / steps)
        self.lattice = quantiser.refine(None, 0, counts)
        self.residual = self.heights.astype(np.float32, order="C")
        self.residual -= fit.evaluate(self.lattice.astype(np.float32))
        self.residual[~self.valid] = 0
        self.residual *= 1 / self.recipe.scale
        self.unfinished = np.ones(np.subtract(free.shape, 1), bool)

    def _corners_to_correct(self, spacing: int) -> np.ndarray:
        """Return the corners of those patches of a level that break the criterion."""
        size = np.abs(self.residual)
        if self.recipe.criterion == Criterion.MAXIMUM:
            self.unfinished = over_patches(np.logical_or, size > 1, spacing)
        else:
            limit = self.recipe.tolerance / self.recipe.scale
            if self.recipe.criterion == Criterion.RMSE:
                size, limit = np.square(size, dtype=float) - limit**2 * self.valid, 0.0
            broken = over_patches(np.add, size, 2 * spacing) > limit
            self.unfinished = quarters(self.unfinished & broken)
        return around_nodes(np.logical_or, self.unfinished)

    def _least_squares(self, fit: LatticeFit, level: int, free: np.ndarray) -> np.ndarray:
        gain = _LEVEL_GAIN if self.recipe.spacings[level] > 2 else _LAST_GAIN
        solution = fit.solve(
            self.residual, free, gain if self.recipe.adaptive else _FIXED_GRID_GAIN
        )
        wanted = np.stack([solution[component] for component in COMPONENTS])
        wanted /= self._steps(level)[:, None, None]
        wanted += np.copysign(np.float32(_ROUNDING if level else 0.5), wanted)
        return wanted.astype(np.int64)

    def _filter(self, level: int, free: np.ndarray) -> np.ndarray:
        spacing, quantiser = self.recipe.spacings[level], self.recipe.quantiser
        current = halve(self.lattice) if level else self.lattice
        wanted = corner_values(self.heights, spacing, free, self.recipe.method)
        change = np.zeros((3, *free.shape), np.int64)
        for k, step in enumerate(quantiser.component_steps(level)):
            missing = np.nan_to_num(wanted[k] - current[COMPONENTS[k]][free])
            change[k][free] = np.rint(missing / step)
        return change

    def _subtract(self, fit: LatticeFit, level: int, counts: np.ndarray) -> np.ndarray:
        """Take corrections off the residual, and return them."""
        if counts.any():
            lattice = np.zeros((2 * counts.shape[1], 2 * counts.shape[2]), np.float32)
            for component, numbers, step in zip(COMPONENTS, counts, self._steps(level)):
                lattice[component] = numbers.astype(np.float32) * step
            self.residual -= fit.evaluate(lattice)
        return counts

    def _steps(self, level: int) -> np.ndarray:
        steps = np.array(self.recipe.quantiser.component_steps(level)) / self.recipe.scale
        return steps.astype(np.float32)
