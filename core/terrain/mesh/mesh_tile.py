"""One tile of a mesh, with its measured errors."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...progress import Progress
from ..patches.deviation import Deviation
from .grid_cells import GridCells, cells_between
from .outline import corner_of, start_tile, void_corners
from .refinement import Refinement
from .tin import Tin, following
from .water import OPEN_WATER, level_cells, water_fence

# The rest of the tolerance is left for rounding, in the search and in mesh files.
TOLERANCE_SHARE = 0.999
# The search must never find a cell of the outline out of tolerance.
_OUTLINE_SHARE = 0.99
# Up to this relief, in tolerances, Float32 is exact enough for the search.
_SINGLE_PRECISION = 2000
# Cells around a tile that tell whether its own are water.
MARGIN = OPEN_WATER


@dataclass(frozen=True)
class TileJob:
    """A window of the surface. Neighbouring windows share a row or column of cells.

    `heights` has `MARGIN` more cells on each side, as far as the grid goes on: `margins` is
    ((top, bottom), (left, right)). `other` holds heights of the window itself to compare with.
    """

    row: int
    column: int
    heights: np.ndarray
    margins: tuple[tuple[int, int], ...]
    other: np.ndarray | None
    hasty: bool


@dataclass(frozen=True)
class MeshTile:
    """Vertices by row and column in the whole grid, and triangles that index them."""

    rows: np.ndarray
    columns: np.ndarray
    heights: np.ndarray
    on_border: np.ndarray
    triangles: np.ndarray
    from_surface: Deviation
    from_other: Deviation
    valid_cells: int


def mesh_tile(job: TileJob, tolerance: float, water: bool, progress: Progress) -> MeshTile:
    """Triangulate a window and measure the result. A cell on a seam counts for the later tile."""
    inner, outer = (
        tuple(
            slice(max(before - more, 0), size - max(after - more, 0))
            for (before, after), size in zip(job.margins, job.heights.shape)
        )
        for more in (0, 1)
    )
    missing = (np.array(job.margins) == 0).astype(int)
    framed = np.pad(job.heights[outer].astype(float, copy=False), missing, mode="edge")
    heights = framed[1:-1, 1:-1]
    fence = water_fence(job.heights, *inner) if water else np.zeros(heights.shape, bool)
    tin = start_tile(framed, fence, _OUTLINE_SHARE * tolerance, progress)
    # Without a tolerance, all vertices keep their heights as those on water do.
    level = level_cells(job.heights)[inner] | (tolerance == 0)
    z = (
        refine_on_grid(tin, heights, level, tolerance, progress, job.hasty)
        if tin.count
        else np.empty(0)
    )
    columns, rows = tin.x[: len(z)].copy(), tin.y[: len(z)].copy()
    corners = tin.corners(tin.triangles())

    meshed = _rasterise(tin, corners, z, heights.shape, progress)
    own = tuple(slice(-1 if after else None) for _, after in job.margins)
    void = np.pad(np.isnan(job.heights[outer]), missing, constant_values=True)
    # These cells may be vertices of the next tile only.
    covered = corner_of(void_corners(void) <= 1)
    np.copyto(meshed, heights, where=covered & np.isnan(meshed))
    return MeshTile(
        rows + job.row,
        columns + job.column,
        z,
        (rows % (heights.shape[0] - 1) == 0) | (columns % (heights.shape[1] - 1) == 0),
        corners.T.astype(np.int32),
        Deviation.of(meshed[own] - heights[own]),
        Deviation() if job.other is None else Deviation.of(meshed[own] - job.other[own]),
        int(np.count_nonzero(~np.isnan(heights[own]))),
    )


def refine_on_grid(
    tin: Tin,
    heights: np.ndarray,
    level: np.ndarray,
    tolerance: float,
    progress: Progress,
    hasty: bool = False,
) -> np.ndarray:
    """Refine the triangulation, and return the heights of its vertices."""
    low, high = np.fmin.reduce(heights, axis=None), np.fmax.reduce(heights, axis=None)
    kind = np.float32 if high - low < _SINGLE_PRECISION * tolerance else np.float64
    centred = np.subtract(heights, (low + high) / 2, out=np.empty(heights.shape, kind))
    noise = 16 * np.spacing(max(-low, high, 1e-100))
    start = centred[tin.y[: tin.vertex_count], tin.x[: tin.vertex_count]]
    limit = float(TOLERANCE_SHARE * tolerance + noise)
    search = Refinement(tin, start, GridCells(centred, level), limit)
    search.run(progress, hasty)
    count = tin.vertex_count
    return heights[tin.y[:count], tin.x[:count]] + (search.z[:count] - search.ground[:count])


def _rasterise(
    tin: Tin, corners: np.ndarray, z: np.ndarray, shape: tuple[int, ...], progress: Progress
) -> np.ndarray:
    """Return the mesh's heights at the cells in double precision, and NaN where it has holes."""
    meshed, heights = np.full(shape, np.nan), z.take(corners)
    for scan in GridCells(meshed, meshed).scan(tin.x.take(corners), tin.y.take(corners)):
        progress.check()
        meshed.ravel()[scan.points] = scan.planes(heights)
    edges = tin.outline()
    ends = tin.origin[np.stack([edges, following(edges)])]
    line, share, column, row = cells_between(tin.x[ends], tin.y[ends])
    first, last = z[ends[:, line]]
    meshed[row, column] = first + share * (last - first)
    meshed[tin.y[: len(z)], tin.x[: len(z)]] = z
    return meshed
