"""One tile of a mesh, with its measured errors."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...progress import Progress
from ..patches.deviation import Deviation
from .greedy_insertion import corner_of, triangulate_tile, void_corners
from .triangle_scan import scan_triangles


@dataclass(frozen=True)
class TileJob:
    """A window of the surface. Neighbouring windows share a row or column of cells.

    `heights` has one more cell on each side where the grid goes on. `at_edge` tells where it does
    not: ((top, bottom), (left, right)). `dem` is the window itself, without those cells.
    """

    row: int
    column: int
    heights: np.ndarray
    at_edge: tuple[tuple[bool, bool], ...]
    dem: np.ndarray | None


@dataclass(frozen=True)
class MeshTile:
    """Vertices by row and column in the whole grid, and triangles that index them."""

    rows: np.ndarray
    columns: np.ndarray
    heights: np.ndarray
    on_border: np.ndarray
    triangles: np.ndarray
    from_surface: Deviation
    from_dem: Deviation
    valid_cells: int


def mesh_tile(job: TileJob, tolerance: float, progress: Progress) -> MeshTile:
    """Triangulate a window and measure the result. A cell on a seam counts for the later tile."""
    framed = np.pad(job.heights.astype(np.float64), np.array(job.at_edge, int), mode="edge")
    heights = framed[1:-1, 1:-1].copy()
    corners = triangulate_tile(framed, tolerance, progress)
    is_vertex = np.zeros(heights.shape, bool)
    is_vertex.ravel()[corners] = True
    rows, columns = np.nonzero(is_vertex)

    # Cells that no scan reaches are vertices, here or in the next tile, or are not covered.
    meshed = heights.copy()
    y, x = np.divmod(corners, heights.shape[1])
    for scan in scan_triangles(x, y, heights):
        progress.check()
        meshed.ravel()[scan.cells] = scan.heights
    own = np.zeros(heights.shape, bool)
    own[tuple(slice(None if last else -1) for _, last in job.at_edge)] = True
    counted = own & _covered(job)

    return MeshTile(
        rows + job.row,
        columns + job.column,
        heights[is_vertex],
        (rows % (heights.shape[0] - 1) == 0) | (columns % (heights.shape[1] - 1) == 0),
        (np.cumsum(is_vertex, dtype=np.int32) - 1)[corners],
        Deviation.of((meshed - heights)[counted]),
        Deviation() if job.dem is None else Deviation.of((meshed - job.dem)[counted]),
        int(np.count_nonzero(own & ~np.isnan(heights))),
    )


def _covered(job: TileJob) -> np.ndarray:
    """Mark the valid cells that belong to a square with at least three valid corners."""
    void = np.pad(np.isnan(job.heights), np.array(job.at_edge, int), constant_values=True)
    return corner_of(void_corners(void) <= 1) & ~void[1:-1, 1:-1]
