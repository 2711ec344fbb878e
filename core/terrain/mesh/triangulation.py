"""Adaptive triangulation of a terrain surface of any size, tile by tile."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...cleaning.arrays import as_shaped
from ...errors import InputError, LimitError
from ...parallel import ordered_map, thread_count
from ...progress import SILENT, Progress
from ..patches.deviation import Deviation
from ..patches.grid import Dem, DemGrid, as_dem
from .mesh import Mesh
from .mesh_tile import MeshTile, TileJob, mesh_tile

MOST_TRIANGLES = 20_000_000
TILE_SIZE = 1024
# Each thread holds a tile's arrays. With two, the largest mesh still fits in about 2 GB.
MOST_THREADS = 2
# The rest of the tolerance is left for the rounding of coordinates in mesh files.
TOLERANCE_SHARE = 0.999
SAMPLES_PER_AXIS = 6
SAMPLE_SIZE = 32


def triangulate(
    surface: Any,
    tolerance: float,
    dem: Dem | ArrayLike | None = None,
    progress: Progress = SILENT,
) -> Mesh:
    """Return a mesh whose vertices stand on cell centres, with holes at the voids.

    Parameters
    ----------
    surface : PatchModel, Dem or (rows, columns) array-like
    tolerance : float
        The largest difference of height between mesh and surface at any cell centre.
    dem : Dem or array-like, optional
        Other heights on the same grid, against which the mesh is measured too.
    progress : Progress, optional

    Returns
    -------
    Mesh
        `vertices`, `triangles`, and `max_error` and `rmse` in `from_surface` and `from_dem`.

    Examples
    --------
    >>> from geospline import core
    >>> len(core.triangulate([[1, 2, 3], [2, 3, 4]], 0.1).triangles)
    2
    """
    surface, dem = as_dem(surface, progress), None if dem is None else as_dem(dem, progress)
    if dem is not None and dem.grid.shape != surface.grid.shape:
        raise InputError("'dem' must have as many rows and columns as 'surface'.")
    tolerance = float(as_shaped(tolerance, "tolerance", ()))
    if not (math.isfinite(tolerance) and tolerance >= 0):
        raise InputError(
            "The mesh tolerance must be a number of at least 0, not {value}.", value=tolerance
        )
    grid = surface.grid
    if _is_clearly_too_large(surface, tolerance, progress):
        raise _too_many(tolerance)
    windows = [(rows, columns) for rows in _spans(grid.rows) for columns in _spans(grid.columns)]
    tiles = ordered_map(
        lambda job: mesh_tile(job, tolerance * TOLERANCE_SHARE, progress),
        (_read_job(surface, dem, *window) for window in windows),
        min(thread_count(), MOST_THREADS),
    )
    assembly = _Assembly(grid)
    for done, tile in enumerate(tiles, 1):
        assembly.add(tile)
        if assembly.triangle_count > MOST_TRIANGLES:
            raise _too_many(tolerance)
        progress.update(done / len(windows))
    return assembly.finish(progress)


def _spans(cells: int) -> list[slice]:
    """Cut an axis into equal tiles, each of which repeats the last cell of the one before."""
    cuts = np.linspace(0, cells - 1, math.ceil((cells - 1) / TILE_SIZE) + 1).round().astype(int)
    return [slice(first, last + 1) for first, last in zip(cuts.tolist(), cuts[1:].tolist())]


def _read_job(surface: Dem, dem: Dem | None, rows: slice, columns: slice) -> TileJob:
    axes = ((rows, surface.grid.rows), (columns, surface.grid.columns))
    wider = (slice(max(span.start - 1, 0), min(span.stop + 1, size)) for span, size in axes)
    return TileJob(
        rows.start,
        columns.start,
        surface.read(*wider),
        tuple((span.start == 0, span.stop == size) for span, size in axes),
        None if dem is None else dem.read(rows, columns),
    )


def _is_clearly_too_large(surface: Dem, tolerance: float, progress: Progress) -> bool:
    """Judge by small windows, so that a hopeless job is refused in seconds."""
    grid = surface.grid
    if 2 * grid.rows * grid.columns <= MOST_TRIANGLES or min(grid.rows, grid.columns) < 2:
        return False
    rng = np.random.default_rng(0)
    sizes = np.minimum([grid.rows, grid.columns], SAMPLE_SIZE)
    densities = []
    for stratum in np.ndindex(SAMPLES_PER_AXIS, SAMPLES_PER_AXIS):
        place = (stratum + rng.random(2)) / SAMPLES_PER_AXIS * ([grid.rows, grid.columns] - sizes)
        window = (slice(int(first), int(first) + int(size)) for first, size in zip(place, sizes))
        tile = mesh_tile(_read_job(surface, None, *window), tolerance, progress)
        # Two triangles for each inner vertex. The window's border would add some of its own.
        densities.append(2 * np.count_nonzero(~tile.on_border) / sizes.prod())
    at_least = np.mean(densities) - 3 * np.std(densities) / SAMPLES_PER_AXIS
    return bool(at_least * grid.rows * grid.columns > MOST_TRIANGLES)


def _too_many(tolerance: float) -> LimitError:
    return LimitError(
        "With a tolerance of {tolerance:g} the mesh would have more than {millions:g} million "
        "triangles, which is the limit. Raise the mesh tolerance, or thin a part of the DEM.",
        tolerance=tolerance,
        millions=MOST_TRIANGLES / 1e6,
    )


class _Assembly:
    """Joins tiles into one mesh, in which a vertex on a seam exists once."""

    def __init__(self, grid: DemGrid) -> None:
        self.triangle_count = 0
        self._grid = grid
        self._vertex_count = 0
        self._valid_cells = 0
        self._vertices: list[np.ndarray] = []
        self._triangles: list[np.ndarray] = []
        self._border_vertices: dict[int, int] = {}
        self._from_surface = self._from_dem = Deviation()

    def add(self, tile: MeshTile) -> None:
        border = np.flatnonzero(tile.on_border)
        cells = (
            tile.rows[border].astype(np.int64) * self._grid.columns + tile.columns[border]
        ).tolist()
        numbers = np.full(len(tile.heights), -1, np.int32)
        numbers[border] = [self._border_vertices.get(cell, -1) for cell in cells]
        new = np.flatnonzero(numbers < 0)
        numbers[new] = self._vertex_count + np.arange(len(new))
        self._border_vertices.update(zip(cells, numbers[border].tolist()))

        x, y = self._grid.centre_of(tile.rows[new], tile.columns[new])
        self._vertices.append(np.column_stack([x, y, tile.heights[new]]))
        mirrored = self._grid.signed_area < 0
        self._triangles.append(numbers[tile.triangles[:, ::-1] if mirrored else tile.triangles])
        self._vertex_count += len(new)
        self.triangle_count += len(tile.triangles)
        self._valid_cells += tile.valid_cells
        self._from_surface += tile.from_surface
        self._from_dem += tile.from_dem

    def finish(self, progress: Progress) -> Mesh:
        if not self.triangle_count:
            raise InputError(
                "The terrain has no three neighbouring cells with heights that form a triangle. "
                "A mesh needs a DEM of at least 2 x 2 cells."
            )
        if self._from_surface.cells < self._valid_cells:
            progress.warn(
                "Valid cells left out of the mesh: {count}. They stand alone or in lines one "
                "cell wide between voids, where no triangle fits.",
                count=self._valid_cells - self._from_surface.cells,
            )
        return Mesh(
            _drain(self._vertices),
            _drain(self._triangles),
            self._grid.crs,
            self._grid.unit,
            self._from_surface,
            self._from_dem if self._from_dem.cells else None,
        )


def _drain(parts: list[np.ndarray]) -> np.ndarray:
    """Concatenate, and let go of each part as soon as it is copied."""
    end = sum(map(len, parts))
    whole = np.empty((end, 3), parts[0].dtype)
    while parts:
        part = parts.pop()
        whole[end - len(part) : end] = part
        end -= len(part)
    return whole
