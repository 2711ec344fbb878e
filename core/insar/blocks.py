"""Pixels averaged into blocks: small ones near the place of interest, large ones far from it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Callable

import numpy as np
from scipy.spatial import cKDTree

from ..progress import Progress

# A block stands for its pixels to within this share of their variance, whatever its shape.
_SHAPE_ERROR = 0.003
# A cell whose pixels scatter by more than this many times the usual variance loses weight.
_USUAL_SCATTER = 4.0
_NEIGHBOURS = 9
_MOST_ANCHOR_CELLS = 250


@dataclass(frozen=True)
class Blocks:
    """Observations of the mean velocity along one direction, each over a patch of ground.

    A patch is a Gaussian bell at `points` (n, 2) with the variance `spread` along each axis, in
    the working plane. `look` is (n, 3), in the plane's axes. `source` numbers the tracks, then
    the stations' horizontal, then their vertical. The uncorrelated noise has the variance
    `known` plus `relative` times a factor that is estimated for each source.
    """

    points: np.ndarray
    spread: np.ndarray
    look: np.ndarray
    values: np.ndarray
    source: np.ndarray
    relative: np.ndarray
    known: np.ndarray

    def __len__(self) -> int:
        return len(self.values)

    def take(self, rows: np.ndarray | slice) -> Blocks:
        """Return the blocks picked by an index array, a slice or a mask."""
        return Blocks(*(array[rows] for array in vars(self).values()))

    def turned(self, axes: np.ndarray) -> Blocks:
        """Return the blocks in a plane with other axes."""
        look = np.column_stack([self.look[:, :2] @ axes, self.look[:, 2]])
        return replace(self, points=self.points @ axes, look=look)

    @classmethod
    def join(cls, parts: Sequence[Blocks]) -> Blocks:
        """Return the blocks of all parts, in their order."""
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts))))


@dataclass(frozen=True)
class Box:
    """A rectangle in the working plane, by its lower left and upper right corners."""

    low: np.ndarray
    high: np.ndarray

    @classmethod
    def around(cls, points: np.ndarray) -> Box:
        """Return the smallest box that holds (n, 2) points."""
        return cls(points.min(axis=0), points.max(axis=0))

    @property
    def size(self) -> np.ndarray:
        """Width and height."""
        return self.high - self.low

    def corners(self) -> np.ndarray:
        """Return the (4, 2) corners."""
        return self.low + self.size * np.array([[0, 0], [1, 0], [1, 1], [0, 1]])

    def grown(self, margin: float) -> Box:
        """Return the box with a margin on each side."""
        return Box(self.low - margin, self.high + margin)

    def distances(self, points: np.ndarray) -> np.ndarray:
        """Return how far each point lies outside, along the worse axis."""
        return np.maximum(np.maximum(self.low - points, points - self.high).max(axis=1), 0)


def cell_index(points: np.ndarray, size: float) -> np.ndarray:
    """Number the occupied cells of a square grid, and return each point's cell."""
    corners = np.floor(points / size).astype(np.int64)
    corners -= corners.min(axis=0)
    keys = corners[:, 0] * (corners[:, 1].max() + 1) + corners[:, 1]
    return np.unique(keys, return_inverse=True)[1]


def average_pixels(pixels: Blocks, size: float) -> Blocks:
    """Return one track's cells. A spike or an unwrapping error takes weight from its cell."""
    index = cell_index(pixels.points, size)
    cells, scatter = average_blocks(pixels, index, 1 / pixels.relative)
    counts = np.bincount(index)
    expected = cells.relative * np.maximum(counts - 1, 1)
    usual = np.median((scatter / expected)[counts > 1]) if (counts > 1).any() else 0.0
    allowed = _USUAL_SCATTER * usual * expected
    rows = np.flatnonzero(scatter > allowed)
    if usual > 0 and len(rows) and len(cells) > _NEIGHBOURS:
        # On a steep slope the neighbouring cells differ as well, and the scatter is no flaw.
        tree = cKDTree(cells.points, balanced_tree=False)
        near = cells.values[tree.query(cells.points[rows], _NEIGHBOURS)[1]]
        slope = np.median(np.abs(near - np.median(near, axis=1, keepdims=True)), axis=1)
        cells.relative[rows] *= np.maximum((scatter[rows] - slope**2) / allowed[rows], 1)
    return cells


class BlockPyramid:
    """The cells of all tracks, and their averages over squares of 2, 4, 8... cells a side."""

    def __init__(self, cells: Sequence[Blocks], size: float, progress: Progress) -> None:
        self.size = size
        self.cells = Blocks.join(cells)
        self.levels = [self.cells]
        self._parents: list[np.ndarray] = []
        # Weights nearer to equal than the noise asks for keep a block's centre near its middle.
        weights = np.concatenate([1 / (c.relative + np.median(c.relative)) for c in cells])
        points, source = self.cells.points, self.cells.source
        self._origin = np.floor(points.min(axis=0) / size) * size
        below = np.arange(len(points))
        while len(self.levels[-1]) > len(cells):
            progress.check()
            squares = cell_index(points - self._origin, size * 2 ** len(self.levels))
            index = np.unique(squares * len(cells) + source, return_inverse=True)[1]
            blocks, scatter = average_blocks(self.cells, index, weights)
            # A few scattered cells average out less than the full bell that stands for them.
            lumps = np.bincount(index, weights**2) / np.bincount(index, weights) ** 2
            gaps = np.maximum(lumps - size**2 / (12 * blocks.spread + size**2), 0)
            blocks.known[:] += (_SHAPE_ERROR + 2 * gaps) * scatter
            self._parents.append(np.empty(len(self.levels[-1]), dtype=int))
            self._parents[-1][below] = index
            self.levels.append(blocks)
            below = index

    def overview(self, most: int, anchors: np.ndarray | None = None) -> Blocks:
        """Return the finest level of at most so many blocks, but cells around (a, 2) anchors."""
        sizes = [len(level) for level in self.levels]
        finest = next((n for n, size in enumerate(sizes) if size <= most), len(sizes) - 1)
        if anchors is None or not len(anchors):
            return self.levels[finest]
        return self._view(lambda level, points: level > finest, most, anchors)

    def coarse(self, level: int) -> Blocks:
        """Return the blocks of 2 to the power of `level` cells a side, or the largest."""
        return self.levels[min(level, len(self.levels) - 1)]

    def seen_from(self, box: Box, most: int, anchors: np.ndarray) -> Blocks:
        """Return every pixel once, in blocks that grow with their distance from the box.

        Where very many tracks overlap, blocks are split only while there are at most `most`.
        The cells around (a, 2) anchors come on top of that.
        """
        return self._view(
            lambda level, points: box.distances(points) < self.size * 2**level, most, anchors
        )

    def _holders(self, anchors: np.ndarray) -> list[np.ndarray]:
        """Return the rows, on each level, of the blocks that hold the cells around the anchors."""
        rows = [np.zeros(0, dtype=int)]
        count = max(min(_NEIGHBOURS, _MOST_ANCHOR_CELLS // max(len(anchors), 1)), 1)
        for track in np.unique(self.cells.source) if len(anchors) else ():
            own = np.flatnonzero(self.cells.source == track)
            tree = cKDTree(self.cells.points[own], balanced_tree=False)
            near = tree.query(anchors, count, distance_upper_bound=4 * self.size)[1].ravel()
            rows[0] = np.union1d(rows[0], own[near[near < len(own)]])
        for parents in self._parents:
            rows.append(np.unique(parents[rows[-1]]))
        return rows

    def _view(
        self,
        is_split: Callable[[int, np.ndarray], np.ndarray | bool],
        most: int,
        anchors: np.ndarray,
    ) -> Blocks:
        holders = self._holders(anchors)
        most += 3 * sum(map(len, holders[1:]))
        parts: list[Blocks] = []
        rows = np.arange(len(self.levels[-1]))
        for level in range(len(self.levels) - 1, 0, -1):
            blocks = self.levels[level]
            split = np.zeros(len(blocks), dtype=bool)
            split[rows] = is_split(level, blocks.points[rows])
            split[holders[level]] = True
            children = np.flatnonzero(split[self._parents[level - 1]])
            kept = rows[~split[rows]]
            if sum(len(part) for part in parts) + len(kept) + len(children) > most:
                return Blocks.join([*parts, blocks.take(rows)])
            parts.append(blocks.take(kept))
            rows = children
        return Blocks.join([*parts, self.cells.take(rows)])


def average_blocks(
    blocks: Blocks, index: np.ndarray, weights: np.ndarray
) -> tuple[Blocks, np.ndarray]:
    """Return the weighted means of the groups in `index`, and the variance of values in each."""
    shares = weights / np.bincount(index, weights)[index]

    def mean(values: np.ndarray) -> np.ndarray:
        return np.bincount(index, shares * values)

    points = np.column_stack([mean(axis) for axis in blocks.points.T])
    values = mean(blocks.values)
    source = np.empty(len(values), dtype=int)
    source[index] = blocks.source
    averaged = Blocks(
        points=points,
        spread=mean(blocks.spread + ((blocks.points - points[index]) ** 2).mean(axis=1)),
        look=np.column_stack([mean(axis) for axis in blocks.look.T]),
        values=values,
        source=source,
        relative=mean(shares * blocks.relative),
        known=mean(shares * blocks.known),
    )
    return averaged, mean((blocks.values - values[index]) ** 2)
