"""Adaptive triangulation of a terrain surface of any size, tile by tile."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...cleaning.arrays import as_shaped
from ...errors import InputError, LimitError
from ...parallel import ordered_map, thread_count
from ...progress import SILENT, Progress
from ..fit.relief import measure_relief
from ..patches.deviation import Deviation
from ..patches.grid import Dem, DemGrid, as_dem
from ..patches.sample import sample_windows
from .estimate import ToleranceSearch, triangle_densities
from .mesh import Mesh
from .mesh_tile import MARGIN, MeshTile, TileJob, mesh_tile

MOST_TRIANGLES = 20_000_000
TILE_SIZE = 1024
# Each thread holds a tile's arrays. With two, the largest mesh still fits in about 2 GB.
MOST_THREADS = 2
# Up to here a mesh takes seconds, and its size matters more than that.
_MOST_CELLS_AT_LEISURE = 10_000_000
# The search for a budget's tolerance ends when this share of it is used, or after so many meshes.
_FULL_BUDGET, _MOST_TRIALS = 0.98, 12


def triangulate(
    surface: Any,
    tolerance: float = 0.0,
    dem: Any = None,
    progress: Progress = SILENT,
    *,
    max_triangles: int | None = None,
) -> Mesh:
    """Return a mesh whose vertices stand on cell centres, with holes at the voids.

    Parameters
    ----------
    surface : PatchModel, Dem or (rows, columns) array-like
    tolerance : float, optional
        The largest difference of height between mesh and surface at any cell centre.
    dem : PatchModel, Dem or array-like, optional
        Other heights on the same grid, against which the mesh is measured too.
    progress : Progress, optional
    max_triangles : int, optional
        If the tolerance needs more, it is raised until these suffice.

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
    if max_triangles is not None:
        budget = float(as_shaped(max_triangles, "max_triangles", ()))
        if not 2 <= budget <= MOST_TRIANGLES:
            raise InputError("The number of triangles must be 2 to {most:,}.", most=MOST_TRIANGLES)
        return _within_budget(surface, dem, tolerance, int(budget), progress).finish(progress)
    if _is_clearly_too_large(surface, tolerance, progress):
        raise _too_many(tolerance)
    assembly = _assemble(surface, dem, tolerance, True, MOST_TRIANGLES, progress)
    if assembly.triangle_count > MOST_TRIANGLES:
        raise _too_many(tolerance)
    return assembly.finish(progress)


def _assemble(
    surface: Dem, dem: Dem | None, tolerance: float, water: bool, most: int, progress: Progress
) -> _Assembly:
    """Mesh tile after tile, and give up past `most` triangles."""
    grid = surface.grid
    windows = [(rows, columns) for rows in _spans(grid.rows) for columns in _spans(grid.columns)]
    tiles = ordered_map(
        lambda job: mesh_tile(job, tolerance, water, progress),
        (_read_job(surface, dem, *window) for window in windows),
        min(thread_count(), MOST_THREADS),
    )
    assembly = _Assembly(grid, tolerance)
    for done, tile in enumerate(tiles, 1):
        assembly.add(tile)
        if assembly.triangle_count > most:
            break
        progress.update(done / len(windows))
    return assembly


def _within_budget(
    surface: Dem, dem: Dem | None, least: float, budget: int, progress: Progress
) -> _Assembly:
    """Search for the smallest tolerance, from `least` on, whose mesh fits the budget."""
    relief = measure_relief(surface, progress.part(0, 0.02))
    widest = max(2 * (relief.highest - relief.lowest), least)
    windows, cells = sample_windows(surface, progress), relief.cells

    def estimate(tolerance: float) -> float:
        return max(triangle_densities(windows, tolerance, progress).mean() * cells, 1)

    search = ToleranceSearch(least, widest, budget)
    tolerance = search.first_guess(estimate)
    best: _Assembly | None = None
    for trial in range(_MOST_TRIALS + 1):
        if trial == _MOST_TRIALS and best is None:
            tolerance = widest
        step = progress.part(1 - 0.7**trial, 1 - 0.7 ** (trial + 1))
        # Fencing off open water would take triangles from the land.
        found = _assemble(surface, dem, tolerance, False, 2 * budget + 100_000, step)
        if (count := found.triangle_count) <= budget:
            if best is None or found.from_surface.max_error < best.from_surface.max_error:
                best = found
            if (
                count >= _FULL_BUDGET * budget
                or min(tolerance, found.from_surface.max_error) <= least
            ):
                break
        elif tolerance >= widest:
            raise InputError(
                "The outline of the terrain and of its voids alone takes {count:,} triangles. "
                "Allow more, or fill the voids first.",
                count=count,
            )
        if (following := search.after(tolerance, count)) is None:
            break
        tolerance = following
    return best or found


def _spans(cells: int) -> list[slice]:
    """Cut an axis into equal tiles, each of which repeats the last cell of the one before."""
    cuts = np.linspace(0, cells - 1, math.ceil((cells - 1) / TILE_SIZE) + 1).round().astype(int)
    return [slice(first, last + 1) for first, last in zip(cuts.tolist(), cuts[1:].tolist())]


def _read_job(surface: Dem, dem: Dem | None, rows: slice, columns: slice) -> TileJob:
    margins = tuple(
        (min(span.start, MARGIN), min(size - span.stop, MARGIN))
        for span, size in zip((rows, columns), surface.grid.shape)
    )
    wider = (slice(s.start - m[0], s.stop + m[1]) for s, m in zip((rows, columns), margins))
    other = None if dem is None else dem.read(rows, columns)
    hasty = math.prod(surface.grid.shape) > _MOST_CELLS_AT_LEISURE
    return TileJob(rows.start, columns.start, surface.read(*wider), margins, other, hasty)


def _is_clearly_too_large(surface: Dem, tolerance: float, progress: Progress) -> bool:
    """Judge by small windows, so that a hopeless job is refused in seconds."""
    cells = surface.grid.rows * surface.grid.columns
    if 2 * cells <= MOST_TRIANGLES or min(surface.grid.shape) < 2:
        return False
    windows = sample_windows(surface, progress, 33, skip_voids=False)
    densities = triangle_densities(windows, tolerance, progress)
    at_least = densities.mean() - 3 * densities.std() / math.sqrt(len(densities))
    return bool(at_least * cells > MOST_TRIANGLES)


def _too_many(tolerance: float) -> LimitError:
    return LimitError(
        "With a tolerance of {tolerance:g} the mesh would have more than {millions:g} million "
        "triangles, which is the limit. Raise the tolerance, or set a largest number of triangles.",
        tolerance=tolerance,
        millions=MOST_TRIANGLES / 1e6,
    )


class _Assembly:
    """Joins tiles into one mesh, in which a vertex on a seam exists once."""

    def __init__(self, grid: DemGrid, tolerance: float) -> None:
        self.triangle_count, self.tolerance = 0, tolerance
        self._grid = grid
        self._vertex_count = 0
        self._valid_cells = 0
        self._vertices: list[np.ndarray] = []
        self._triangles: list[np.ndarray] = []
        self._border_vertices: dict[int, int] = {}
        self.from_surface = self._from_dem = Deviation()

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
        self.from_surface += tile.from_surface
        self._from_dem += tile.from_other

    def finish(self, progress: Progress) -> Mesh:
        if not self.triangle_count:
            raise InputError(
                "The terrain has no three neighbouring cells with heights that form a triangle. "
                "A mesh needs a DEM of at least 2 x 2 cells."
            )
        if self.from_surface.cells < self._valid_cells:
            progress.warn(
                "Valid cells left out of the mesh: {count}. They stand alone or in lines one "
                "cell wide between voids, where no triangle fits.",
                count=self._valid_cells - self.from_surface.cells,
            )
        return Mesh(
            _drain(self._vertices),
            _drain(self._triangles),
            self._grid.crs,
            self._grid.unit,
            self.from_surface,
            self._from_dem if self._from_dem.cells else None,
            self.tolerance,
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
