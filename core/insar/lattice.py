"""The lattice that holds the result, and the overlapping tiles that fill it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .blocks import Box

# A tile's side, and how far it fades into its neighbour on either side of their border, in cells.
TILE_CELLS = 14
_FADE_CELLS = 2


@dataclass(frozen=True)
class LatticeTile:
    """A part of a lattice: its own square, its nodes, and their weights, which fade at the rim."""

    box: Box
    window: tuple[slice, slice]
    x: np.ndarray
    y: np.ndarray
    weights: np.ndarray


@dataclass(frozen=True)
class NodeLattice:
    """Nodes from `origin` on, `density` of them to a cell's side, over `cells` (along x and y)."""

    origin: np.ndarray
    cell: float
    cells: tuple[int, int]
    density: int = 1

    @classmethod
    def over(cls, box: Box, cell: float) -> NodeLattice:
        """Return the lattice on the corners of the cells that cover a box."""
        first = np.floor(box.low / cell)
        columns, rows = np.maximum(np.ceil(box.high / cell) - first, 1).astype(int)
        return cls(first * cell, cell, (int(columns), int(rows)))

    @property
    def shape(self) -> tuple[int, int]:
        """The number of rows and columns of nodes."""
        return self.cells[1] * self.density + 1, self.cells[0] * self.density + 1

    def nodes(self) -> np.ndarray:
        """Return the (rows * columns, 2) positions."""
        rows, columns = np.indices(self.shape).reshape(2, -1)
        return self.origin + np.column_stack([columns, rows]) * (self.cell / self.density)

    def indices(self, points: np.ndarray) -> np.ndarray:
        """Return the (2, m) fractional rows and columns of points."""
        return ((points - self.origin) * (self.density / self.cell)).T[::-1]

    def tiles(self) -> list[LatticeTile]:
        """Return tiles whose weights add up to one at every node."""
        return [
            LatticeTile(
                Box(np.array([left, bottom]), np.array([right, top])),
                (rows, columns),
                x,
                y,
                np.outer(down, across),
            )
            for bottom, top, rows, y, down in self._spans(1)
            for left, right, columns, x, across in self._spans(0)
        ]

    def _spans(self, axis: int) -> list[tuple[float, float, slice, np.ndarray, np.ndarray]]:
        length = self.cells[axis]
        count = max(round(length / TILE_CELLS), 1)
        borders = np.linspace(0, length, count + 1)
        at = np.arange(length * self.density + 1) / self.density
        steps = np.clip((at - borders[1:-1, None]) / (2 * _FADE_CELLS) + 0.5, 0, 1)
        past = np.vstack([np.ones_like(at), steps**2 * (3 - 2 * steps), np.zeros_like(at)])
        start, spans = self.origin[axis], []
        for low, high, weights in zip(borders, borders[1:], past[:-1] - past[1:]):
            first, last = np.flatnonzero(weights)[[0, -1]]
            own = slice(first, last + 1)
            ends = start + low * self.cell, start + high * self.cell
            spans.append((*ends, own, start + at[own] * self.cell, weights[own]))
        return spans
