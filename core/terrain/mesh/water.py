"""Level water, which a mesh has to keep level."""

from __future__ import annotations

import numpy as np

from .outline import corner_of

# Water is open where squares of this side are level.
OPEN_WATER = 32


def level_cells(heights: np.ndarray) -> np.ndarray:
    """Mark water: blocks of 3 x 3 equal heights, and the cells of that height next to them."""
    across, down = heights[:, 1:] == heights[:, :-1], heights[1:] == heights[:-1]
    lines, level = across[:, 1:] & across[:, :-1], np.zeros(heights.shape, bool)
    level[1:-1, 1:-1] = lines[2:] & lines[1:-1] & lines[:-2] & down[1:, 1:-1] & down[:-1, 1:-1]
    for _ in range(3 * level.any()):
        for marks, equal in ((level, down), (level.T, across.T)):
            joined = (marks[1:] | marks[:-1]) & equal
            marks[1:] |= joined
            marks[:-1] |= joined
    return level


def water_fence(heights: np.ndarray, rows: slice, columns: slice) -> np.ndarray:
    """Mark vertices for a tile that keep triangles from reaching from land into open water.

    `heights` goes on around the tile. Its borders are judged by strips that reach to both sides,
    so that two tiles agree on them.
    """
    tile = heights[rows, columns]
    level, fence = _level_squares(tile, OPEN_WATER), np.zeros(tile.shape, bool)
    mixed = corner_of(np.pad(level, 1)) & corner_of(np.pad(~level, 1))
    fence[OPEN_WATER:-1:OPEN_WATER, OPEN_WATER:-1:OPEN_WATER] = mixed[1:-1, 1:-1]
    for marks, lines, span in (
        (fence, heights[:, columns], rows),
        (fence.T, heights[rows].T, columns),
    ):
        for side, line in ((0, span.start), (-1, span.stop - 1)):
            strip = lines[max(line - OPEN_WATER, 0) : line + OPEN_WATER + 1]
            (level,) = _level_squares(strip, len(strip))
            marks[side, OPEN_WATER:-1:OPEN_WATER] = level[1:] != level[:-1]
    return fence


def _level_squares(heights: np.ndarray, rows: int) -> np.ndarray:
    low = high = heights
    for side in (rows, OPEN_WATER):
        nodes = np.append(np.arange(0, len(low) - 1, side), len(low) - 1)
        low = np.minimum(np.minimum.reduceat(low, nodes[:-1]), low[nodes[1:]]).T
        high = np.maximum(np.maximum.reduceat(high, nodes[:-1]), high[nodes[1:]]).T
    return low == high
