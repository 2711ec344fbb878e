"""Overlapping tiles of an image pair, and the blending of their lattices into one spline."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Callable

import numpy as np

from ..parallel import ordered_map
from ..progress import Progress
from ..raster.resampling import ShiftSampler
from .contrast import contrast_floor, normalise
from .filters import close_specks, differences, halve, window
from .lattice import SPACING, PixelLattice, nodes_of

# In pixels. Tiles fit the processor's cache, and start where the matching blocks do.
TILE = 480
OVERLAP = 32
# How far the later image is kept beyond the motion known so far, and beyond the tile's usual one.
MARGIN = 48
WIDEST_SPREAD = 400


class ImagePair:
    """Two float32 images of one shape with NaN for nodata: one level of the pyramid."""

    def __init__(self, before: np.ndarray, after: np.ndarray) -> None:
        self.before, self.after = before, after
        self.shape = before.shape
        self.floors = (contrast_floor(before), contrast_floor(after))

    def halved(self, progress: Progress) -> ImagePair:
        return ImagePair(*ordered_map(partial(halve, progress=progress), (self.before, self.after)))

    def within(self, area: np.ndarray) -> ImagePair:
        """Return the pair with nodata outside a mask."""
        return ImagePair(
            *(np.where(area, x, np.float32(np.nan)) for x in (self.before, self.after))
        )

    def scaled(self, index: int, top: int, bottom: int, left: int, right: int) -> np.ndarray:
        """Return a window of the earlier (0) or later (1) image in units of its contrast floor."""
        part = window((self.before, self.after)[index], top, bottom, left, right)
        close_specks(part)
        part /= self.floors[index] or 1.0
        # A wild value must not overflow when it is squared.
        return part.clip(-1e15, 1e15, out=part)


@dataclass(frozen=True)
class ImageTile:
    """A tile's pixels, and the share that its nodes have in the whole lattice."""

    rows: slice
    columns: slice
    share: np.ndarray

    @property
    def nodes(self) -> tuple[slice, slice, slice]:
        """The index of the tile's part of a (components, rows, columns) lattice."""
        return slice(None), nodes_of(self.rows), nodes_of(self.columns)


def tiles_of(shape: tuple[int, ...]) -> list[ImageTile]:
    """Return tiles whose shares fade into each other and add up to one at every node."""
    return [
        ImageTile(rows, columns, np.outer(row_share, column_share))
        for (rows, row_share), (columns, column_share) in product(*map(_runs, shape))
    ]


def _runs(pixels: int) -> list[tuple[slice, np.ndarray]]:
    count = max(-(-(pixels - 2 * OVERLAP) // TILE), 1)
    cuts = [round(pixels * index / count / OVERLAP) * OVERLAP for index in range(count)] + [pixels]
    runs = []
    for first, last in zip(cuts, cuts[1:]):
        run = slice(max(first - OVERLAP, 0), min(last + OVERLAP, pixels))
        nodes = nodes_of(run)
        position = (np.arange(nodes.start, nodes.stop, dtype=np.float32) - 1) * SPACING
        share = np.ones_like(position)
        if first > 0:
            share *= ((position - first) / OVERLAP + 0.5).clip(0, 1)
        if last < pixels:
            share *= ((last - position) / OVERLAP + 0.5).clip(0, 1)
        runs.append((run, share))
    return runs


@dataclass(frozen=True)
class Comparison:
    """The normalised earlier image beside the later one drawn back along a field."""

    valid: np.ndarray
    before: np.ndarray
    after: np.ndarray

    def slopes(self) -> np.ndarray:
        """Return the two images' mean gradient, or 0 beside a pixel that is not valid."""
        slopes = differences((self.before + self.after) * 0.5)
        slopes[0, :, 1:-1] *= self.valid[:, 2:] & self.valid[:, :-2]
        slopes[1, 1:-1] *= self.valid[2:] & self.valid[:-2]
        return slopes


class TileImages:
    """One tile of the earlier image, and the part of the later one that `field` may reach.

    `origin` is the column and row, in `after`, of the first pixel of `before`.
    """

    def __init__(self, pair: ImagePair, tile: ImageTile, field: np.ndarray) -> None:
        rows, columns = tile.rows, tile.columns
        (left, right), (top, bottom) = (_reach(component) for component in field[:2])
        self.before = pair.scaled(0, rows.start, rows.stop, columns.start, columns.stop)
        top, bottom = _within(rows.start + top, rows.stop + bottom, pair.shape[0])
        left, right = _within(columns.start + left, columns.stop + right, pair.shape[1])
        self.after = pair.scaled(1, top, bottom, left, right)
        self.origin = (columns.start - left, rows.start - top)
        self.lattice = PixelLattice(self.before.shape)
        self._sampler = ShiftSampler(self.after)
        self._x = np.arange(self.before.shape[1], dtype=np.float32) + self.origin[0]
        self._y = np.arange(self.before.shape[0], dtype=np.float32)[:, None] + self.origin[1]

    def compare(self, field: np.ndarray) -> Comparison:
        x, y = (self.lattice.evaluate(component) for component in field)
        x += self._x
        y += self._y
        valid, details = normalise(self.before, self._sampler.at(x, y))
        return Comparison(valid, *details)


def over_tiles(
    function: Callable[[TileImages, np.ndarray], np.ndarray],
    pair: ImagePair,
    field: np.ndarray,
    progress: Progress,
) -> np.ndarray:
    """Apply a function of a tile's images and field to all tiles, and blend the lattices it gives.

    The result is one lattice, so the spline is as smooth across tiles as within them.
    """

    def run(tile: ImageTile) -> np.ndarray:
        start = np.ascontiguousarray(field[tile.nodes])
        return function(TileImages(pair, tile, start), start) * tile.share

    tiles = tiles_of(pair.shape)
    result = np.empty(0)
    for tile, part in zip(progress.each(tiles), ordered_map(run, tiles)):
        if not result.size:
            result = np.zeros((len(part), *field.shape[1:]), np.float32)
        result[tile.nodes] += part
    return result


def _reach(motion: np.ndarray) -> tuple[int, int]:
    usual = float(np.median(motion))
    low, high = max(motion.min(), usual - WIDEST_SPREAD), min(motion.max(), usual + WIDEST_SPREAD)
    return int(low) - MARGIN, int(high) + MARGIN


def _within(first: int, last: int, pixels: int) -> tuple[int, int]:
    first = min(max(first, 0), pixels - 1)
    return first, min(max(last, first + 1), pixels)
