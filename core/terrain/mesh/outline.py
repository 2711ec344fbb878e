"""The triangulation that a tile starts from: its border and its holes."""

from __future__ import annotations

import numpy as np

from ...progress import Progress
from .grid_cells import cells_between
from .tin import OUTSIDE, Tin, double_areas, following

# A void's edge counts as straight where it is so for this many cells each way.
_STRAIGHT = 12
_SIDES = np.s_[0, :], np.s_[-1, :], np.s_[:, 0], np.s_[:, -1]


def start_tile(framed: np.ndarray, fence: np.ndarray, tolerance: float, progress: Progress) -> Tin:
    """Return triangles that cover a tile's valid ground, and whose outline is within tolerance.

    `framed` holds the heights, with NaN at voids, of the tile and of one more cell all round.
    The vertices on a border follow from that border and the cells next to it alone, so tiles
    that share a border share its vertices. The cells of `fence` become vertices too.
    """
    heights, framed_void = framed[1:-1, 1:-1], np.isnan(framed)
    void = framed_void[1:-1, 1:-1]
    # With the cells on both sides of a void's edge as vertices, that edge is a Delaunay edge, so
    # no triangle reaches from valid ground over a void.
    beside = framed_void[:-2, 1:-1] | framed_void[2:, 1:-1] | framed_void[1:-1, :-2]
    required = fence | beside | framed_void[1:-1, 2:] | void
    required &= corner_of(void_corners(framed_void) < 4)
    for side in _SIDES:
        required[side] = simplify_line(heights[side], required[side], tolerance)
    required[[0, 0, -1, -1], [0, -1, 0, -1]] = False
    rows, columns = heights.shape
    tin = Tin.of_rectangles(np.zeros((2, 1), int), (columns - 1, rows - 1))
    y, x = np.nonzero(required)
    tin.add(np.zeros(len(x), np.intp), x, y, progress)
    return _cut_holes(tin, heights, tolerance, progress) if void.any() else tin


def void_corners(void: np.ndarray) -> np.ndarray:
    """Return the number of voids in each square of 2 x 2 cells."""
    count = void.astype(np.int8)
    return count[:-1, :-1] + count[:-1, 1:] + count[1:, :-1] + count[1:, 1:]


def corner_of(squares: np.ndarray) -> np.ndarray:
    """Tell for each inner cell whether one of the four squares around it is marked."""
    return squares[:-1, :-1] | squares[:-1, 1:] | squares[1:, :-1] | squares[1:, 1:]


def simplify_line(
    heights: np.ndarray,
    required: np.ndarray,
    tolerance: float,
    positions: np.ndarray | None = None,
    step: float = 0.0,
) -> np.ndarray:
    """Mark the vertices of a profile by Douglas and Peucker's rule, in vertical distance.

    With a `step`, the tolerance holds for vertices that are rounded to its multiples.
    """
    kept = required.copy()
    kept[[0, -1]] = True
    positions = np.arange(len(heights)) if positions is None else positions
    rounded = np.rint(heights / step) * step if step else heights
    while True:
        vertices = np.flatnonzero(kept)
        errors = np.abs(heights - np.interp(positions, positions[vertices], rounded[vertices]))
        errors[kept | np.isnan(errors)] = 0
        segment = np.cumsum(kept) - 1
        is_worst = errors == np.maximum.reduceat(errors, vertices)[segment]
        worst = np.flatnonzero(is_worst & (errors > tolerance))
        if not len(worst):
            return kept
        # Of a segment's equally bad cells, as on a terrace, one is enough.
        kept[worst[np.diff(segment[worst], prepend=-1) > 0]] = True


def _cut_holes(tin: Tin, heights: np.ndarray, tolerance: float, progress: Progress) -> Tin:
    """Drop the triangles at voids, and then the vertices that the rims can do without."""
    x, y = tin.x[: tin.vertex_count], tin.y[: tin.vertex_count]
    at_void = np.isnan(heights[y, x])
    # In a square with one void, the three valid cells become a triangle.
    edges = tin.around(at_void)
    edges = edges[tin.twin[edges] != OUTSIDE]
    start, end, *apexes = tin.quadrilaterals(edges)
    diagonal = (x[start] != x[end]) & (y[start] != y[end])
    tin.flip(edges[diagonal & ~at_void[np.stack([end, *apexes])].any(axis=0)])
    corners = tin.corners(tin.triangles())
    corners = corners[:, ~at_void[corners].any(axis=0)]

    inside = (x % (heights.shape[1] - 1) > 0) & (y % (heights.shape[0] - 1) > 0)
    rim = _Rim(Tin(x, y, corners), inside)
    corners = rim.thin(corners, heights, tolerance, progress)
    used, numbers = np.unique(corners, return_inverse=True)
    tin = Tin(x[used], y[used], numbers.reshape(3, -1))
    tin.restore_delaunay(tin.around(np.ones(len(used), bool)))
    return tin


class _Rim:
    """The vertices of an outline, each with the one before and after it. Ground is on the left."""

    def __init__(self, tin: Tin, removable: np.ndarray) -> None:
        self._x, self._y, self._random = tin.x, tin.y, tin.random
        edges = tin.outline()
        starts, ends = tin.origin[edges], tin.origin[following(edges)]
        self._before, self._after = np.arange(len(tin.x)), np.arange(len(tin.x))
        self._after[starts], self._before[ends] = ends, starts
        # Where two pieces of ground touch, the outline passes a vertex twice.
        self._removable = removable & (np.bincount(starts, minlength=len(tin.x)) == 1)
        behind, ahead = self._before, self._after
        for _ in range(_STRAIGHT - 1):
            behind, ahead = self._before[behind], self._after[ahead]
        triples = np.stack([behind, np.arange(len(ahead)), ahead])
        x, y = tin.x[triples], tin.y[triples]
        length = np.maximum(np.abs(x[2] - x[0]), np.abs(y[2] - y[0]))
        self._straight = (length == 2 * _STRAIGHT) & (np.abs(double_areas(x, y)) <= length)

    def thin(
        self, corners: np.ndarray, heights: np.ndarray, tolerance: float, progress: Progress
    ) -> np.ndarray:
        """Slide vertices onto their neighbours, and return the triangles that are left."""
        idle = 0
        while idle < 2 and len(vertices := self._dispensable(heights, tolerance)):
            progress.check()
            ranks = np.zeros(len(self._x), np.intp)
            ranks[vertices] = 1 + self._random.permutation(len(vertices))
            touched = np.flatnonzero(ranks[corners].any(axis=0))
            old, onto = corners[:, touched], np.arange(len(self._x))
            onto[vertices] = (self._before if idle else self._after)[vertices]
            for corner in range(3):
                new = old.copy()
                new[corner] = onto[old[corner]]
                vanishes = (new == new[[1, 2, 0]]).any(axis=0)
                ranks[old[corner, (double_areas(self._x[new], self._y[new]) <= 0) & ~vanishes]] = 0
            rivals = ranks[old]
            ranks[old[rivals < rivals.max(axis=0)]] = 0
            gone = np.flatnonzero(ranks)
            idle = 0 if len(gone) else idle + 1
            before, after = self._before[gone], self._after[gone]
            self._after[before], self._before[after], self._removable[gone] = after, before, False
            corners = np.where(ranks[corners] > 0, onto[corners], corners)
            corners = corners[:, (corners != corners[[1, 2, 0]]).all(axis=0)]
        return corners

    def _dispensable(self, heights: np.ndarray, tolerance: float) -> np.ndarray:
        """Return the vertices in line with their neighbours, or in a stair of a straight rim."""
        vertices = np.flatnonzero(self._removable)
        triples = np.stack([self._before[vertices], vertices, self._after[vertices]])
        x, y = self._x[triples], self._y[triples]
        turn, cells = double_areas(x, y), np.gcd(np.diff(x, axis=0), np.diff(y, axis=0))
        # By Pick's theorem, filling such a stair covers no further cell.
        is_stair = (-turn == cells.sum(axis=0) - 1) & (np.gcd(x[2] - x[0], y[2] - y[0]) == 1)
        wanted = (turn == 0) | (is_stair & self._straight[vertices])
        x, y = x[::2, wanted], y[::2, wanted]
        line, share, column, row = cells_between(x, y)
        first, last = heights[y, x][:, line]
        misses = np.abs(first + share * (last - first) - heights[row, column]) > tolerance
        return np.delete(vertices[wanted], line[misses])
