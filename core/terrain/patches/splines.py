"""The patches of a tile, joined into a few cubic B-spline surfaces of exactly the same shape.

A surface has a double knot wherever one of its patches has an edge, which makes it C1 as they are.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .tile import PatchTile

# CAD programs are slow to draw a surface of more control points.
_MOST_POLES = 300_000
# A surface is quartered if that saves this share of its points, down to this many cells a side.
_SAVING, _SMALLEST = 0.5, 64


@dataclass(frozen=True)
class SplineSurface:
    """The `rows` and `columns` of the knots, and the control heights: two for each knot line."""

    rows: np.ndarray
    columns: np.ndarray
    heights: np.ndarray
    spanned_voids: int

    @property
    def pole_rows(self) -> np.ndarray:
        """The rows on which the control points stand."""
        return _poles(self.rows, np.ones(len(self.rows)), self.rows)

    @property
    def pole_columns(self) -> np.ndarray:
        """The columns on which the control points stand."""
        return _poles(self.columns, np.ones(len(self.columns)), self.columns)


def spline_surfaces(tile: PatchTile, window: tuple[slice, slice]) -> list[SplineSurface]:
    """Return the surfaces over those cells of a window that the tile has."""
    patches = tile.patches()
    boxes = np.array([[patches.row, patches.column], tile.bounds(patches)])
    first = np.array([tile.row, tile.column])
    limits = np.array([[span.start, span.stop - 1] for span in window]).T
    whole = np.array([first, first + tile.void.shape - 1])
    return [_surface(tile, boxes, *knots) for knots in _pieces(tile, boxes, whole, limits)]


def _pieces(
    tile: PatchTile, boxes: np.ndarray, box: np.ndarray, limits: np.ndarray
) -> list[list[np.ndarray]]:
    """Return the knot rows and columns of the surfaces in a box: its first and its last cell."""
    low, high = np.maximum(box[0], limits[0]), np.minimum(box[1], limits[1])
    if (low >= high).any() or (void := _voids(tile, low, high)).all():
        return []
    # The surface ends one cell into the voids, so that it holds the whole of each valid cell.
    used = np.array([np.flatnonzero(~void.all(axis=axis))[[0, -1]] for axis in (1, 0)]).T + low
    low, high = np.maximum(used[0] - 1, low), np.minimum(used[1] + 1, high)
    boxes = boxes[..., ((high > boxes[0].T) & (low < boxes[1].T)).all(axis=1)]
    knots = [
        np.unique(np.r_[start, boxes[:, axis].ravel(), end].clip(start, end))
        for axis, (start, end) in enumerate(zip(low, high))
    ]
    if (side := (box[1] - box[0]).max()) <= _SMALLEST:
        return [knots]
    half = 1 << int(side - 1).bit_length() - 1
    starts = [box[0] + half * np.array(corner) for corner in np.ndindex(2, 2)]
    quarters = [np.array([start, np.minimum(start + half, box[1])]) for start in starts]
    parts = [part for quarter in quarters for part in _pieces(tile, boxes, quarter, limits)]
    poles, *others = (4 * len(rows) * len(columns) for rows, columns in (knots, *parts))
    return parts if poles > _MOST_POLES or sum(others) < (1 - _SAVING) * poles else [knots]


def _voids(tile: PatchTile, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    (top, left), (bottom, right) = np.array([low, high]) - (tile.row, tile.column)
    return tile.void[top : bottom + 1, left : right + 1]


def _surface(
    tile: PatchTile, boxes: np.ndarray, rows: np.ndarray, columns: np.ndarray
) -> SplineSurface:
    nodes = tile.derivatives(rows[:, None], columns[None])
    void = _voids(tile, np.array([rows[0], columns[0]]), np.array([rows[-1], columns[-1]]))
    if void.any():
        _bridge(nodes, boxes, rows, columns)
    height, down, across, twist = nodes
    lines = _poles(height, down, rows).T, _poles(across, twist, rows).T
    return SplineSurface(rows, columns, _poles(*lines, columns).T, int(void[:-1, :-1].sum()))


def _bridge(nodes: np.ndarray, boxes: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> None:
    """Level the nodes that lie in no patch, at the height of the nearest one that does."""
    from scipy.ndimage import distance_transform_edt

    marks = np.zeros((len(rows) + 1, len(columns) + 1), np.intp)
    for (down, sign), (across, other) in (
        (a, b) for a in _ends(rows, boxes[:, 0]) for b in _ends(columns, boxes[:, 1])
    ):
        np.add.at(marks, (down, across), sign * other)
    bare = marks.cumsum(axis=0).cumsum(axis=1)[:-1, :-1] == 0
    nearest = distance_transform_edt(bare, return_distances=False, return_indices=True)
    nodes[0], nodes[1:, bare] = nodes[0][tuple(nearest)], 0


def _ends(knots: np.ndarray, spans: np.ndarray) -> list[tuple[np.ndarray, int]]:
    return [(knots.searchsorted(spans[0]), 1), (knots.searchsorted(spans[1], "right"), -1)]


def _poles(values: np.ndarray, slopes: np.ndarray, knots: np.ndarray) -> np.ndarray:
    """Return control values along the first axis: a third of a span before and after each knot."""
    thirds = np.diff(knots, prepend=knots[0], append=knots[-1]) / 3
    thirds = thirds.reshape(-1, *[1] * (values.ndim - 1))
    pairs = np.stack([values - thirds[:-1] * slopes, values + thirds[1:] * slopes], axis=1)
    return pairs.reshape(-1, *values.shape[1:])
