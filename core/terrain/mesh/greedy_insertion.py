"""Triangulation of one tile: the worst cells become vertices until all are within tolerance.

This is the greedy insertion of Garland and Heckbert, in rounds that each add many vertices.
"""

from __future__ import annotations

import numpy as np

from ...progress import SILENT, Progress
from .delaunay import GridDelaunay, following, preceding
from .triangle_scan import scan_triangles

# An error beyond any real one, which puts the required vertices first.
REQUIRED = 1e100


def triangulate_tile(
    framed: np.ndarray, tolerance: float, progress: Progress = SILENT
) -> np.ndarray:
    """Return the corners of the triangles, shape (n, 3), as flat indices into the tile.

    `framed` holds the heights, with NaN at voids, of the tile and of one more cell all round.
    The vertices on a border follow from that border and the cells next to it alone, so tiles
    that share a border share its vertices. Triangles have a positive area in (column, row).
    """
    tile = framed[1:-1, 1:-1]
    void = np.isnan(tile)
    if void.all():
        return np.empty((0, 3), np.intp)
    rng = np.random.default_rng(0)
    required = _around_voids(np.isnan(framed))
    for side in (np.s_[0, :], np.s_[-1, :], np.s_[:, 0], np.s_[:, -1]):
        required[side] = _simplify_line(tile[side], required[side], tolerance)

    # NaN marks the cells that cannot become vertices: voids, the border's rest, and vertices.
    targets = np.full(tile.shape, np.nan)
    targets[1:-1, 1:-1] = tile[1:-1, 1:-1]
    targets[required] = REQUIRED * (1 + rng.random(np.count_nonzero(required)))
    targets[[0, 0, -1, -1], [0, -1, 0, -1]] = np.nan
    delaunay = GridDelaunay(tile.shape[0], tile.shape[1], rng)
    _refine(delaunay, np.where(void, 0.0, tile), targets.ravel(), tolerance, rng, progress)

    if void.any():
        _turn_diagonals_off_voids(delaunay, void)
    x, y = delaunay.corners(delaunay.triangles())
    corners = y * tile.shape[1] + x
    return corners[~void.ravel()[corners].any(axis=1)]


def void_corners(void: np.ndarray) -> np.ndarray:
    """Return the number of voids in each square of 2 x 2 cells."""
    count = void.astype(np.int8)
    return count[:-1, :-1] + count[:-1, 1:] + count[1:, :-1] + count[1:, 1:]


def corner_of(squares: np.ndarray) -> np.ndarray:
    """Tell for each inner cell whether one of the four squares around it is marked."""
    return squares[:-1, :-1] | squares[:-1, 1:] | squares[1:, :-1] | squares[1:, 1:]


def _around_voids(framed_void: np.ndarray) -> np.ndarray:
    """Mark the corners of all squares that are partly void.

    Such a square is then a face of the Delaunay triangulation, so that no triangle reaches
    from valid ground over a void.
    """
    count = void_corners(framed_void)
    return corner_of((count > 0) & (count < 4))


def _simplify_line(heights: np.ndarray, required: np.ndarray, tolerance: float) -> np.ndarray:
    """Mark the vertices of a profile by Douglas and Peucker's rule, in vertical distance."""
    kept = required.copy()
    kept[[0, -1]] = True
    positions = np.arange(len(heights))
    while True:
        vertices = np.flatnonzero(kept)
        errors = np.abs(heights - np.interp(positions, vertices, heights[vertices]))
        errors[kept | np.isnan(errors)] = 0
        segment = np.cumsum(kept) - 1
        is_worst = errors == np.maximum.reduceat(errors, vertices)[segment]
        worst = np.flatnonzero(is_worst & (errors > tolerance))
        if not len(worst):
            return kept
        # Of a segment's equally bad cells, as on a terrace, one is enough.
        kept[worst[np.diff(segment[worst], prepend=-1) > 0]] = True


def _refine(
    delaunay: GridDelaunay,
    heights: np.ndarray,
    targets: np.ndarray,
    tolerance: float,
    rng: np.random.Generator,
    progress: Progress,
) -> None:
    errors = np.zeros(2 * heights.size)
    worst_cells = np.zeros(2 * heights.size, np.int32)
    while True:
        changed = delaunay.take_changed()
        errors[changed] = 0
        for scan in scan_triangles(*delaunay.corners(changed), heights):
            progress.check()
            triangles = changed[scan.triangles]
            deviations = np.fmax(np.abs(targets[scan.cells] - scan.heights), 0)
            largest = np.maximum.reduceat(deviations, scan.starts)
            sizes = np.diff(scan.starts, append=len(deviations))
            hits = np.flatnonzero(deviations == np.repeat(largest, sizes))
            # The middle one of equally bad cells, as along a ridge, halves the work left.
            bounds = np.append(np.searchsorted(hits, scan.starts), len(hits))
            worst_cells[triangles] = scan.cells[hits[(bounds[:-1] + bounds[1:]) // 2]]
            errors[triangles] = largest
        chosen = _choose(delaunay, errors[: delaunay.count], tolerance, rng)
        if not len(chosen):
            return
        errors[chosen] = 0
        targets[worst_cells[chosen]] = np.nan
        delaunay.insert(chosen, worst_cells[chosen])


def _choose(
    delaunay: GridDelaunay, errors: np.ndarray, tolerance: float, rng: np.random.Generator
) -> np.ndarray:
    """Return the triangles out of tolerance that are worse than their three neighbours."""
    candidates = np.flatnonzero(errors > tolerance)
    # Jitter breaks up the long runs of equal or rising errors in which only one triangle wins.
    order = np.argsort(errors[candidates] * (1 + 0.05 * rng.random(len(candidates))))
    rank = np.zeros(len(errors) + 1, np.int32)
    rank[candidates[order]] = np.arange(1, len(candidates) + 1)
    return candidates[rank[candidates] > rank[delaunay.neighbours(candidates)].max(axis=1)]


def _turn_diagonals_off_voids(delaunay: GridDelaunay, void: np.ndarray) -> None:
    """In squares with one void, make the three valid cells a triangle."""
    size = 3 * delaunay.count
    at_void = void[delaunay.y[:size], delaunay.x[:size]]
    edges = np.flatnonzero(at_void & (delaunay.twin[:size] >= 0))
    ends = following(edges)
    diagonal = (delaunay.x[edges] != delaunay.x[ends]) & (delaunay.y[edges] != delaunay.y[ends])
    edges = edges[diagonal]
    others = [following(edges), preceding(edges), preceding(delaunay.twin[edges])]
    delaunay.flip(edges[~at_void[np.stack(others)].any(axis=0)])
