"""Where the pixels of a raster go under a correction, and where each new pixel comes from."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from scipy.ndimage import binary_dilation

from ....core.errors import InputError
from ....core.progress import Progress
from ....core.raster.adaptivegrid import GridFunction, fill_grid
from ...framework.job import Job
from ...layers.grid import MapGrid, read_grid
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import reproject
from .fit import PasspointFit

# In source pixels: what interpolating the inverse correction may add to a position.
TOLERANCE_PIXELS = 0.02

_RIM_POINTS = 1025
# A window that needed more than this share of exact cells has creases, and is probed for more.
_SMOOTH_SHARE = 0.006
_PROBE_STEP = 4


class Placement:
    """`source` is the raster's grid as the passpoints see it, and `target` that of the result."""

    def __init__(self, job: Job, raster: RasterReader, fit: PasspointFit) -> None:
        self._fit, self._context = fit, job.context
        self.source = self._frame(raster, job.progress)
        bounds, self._pixel = self._footprint(raster.name)
        self.target = read_grid(job, fit.target_crs, bounds, self._default_cell())
        self._seeds = self.target.to_pixels(fit.correction.passpoints.target)[:, ::-1] - 0.5

    def origins(self, rows: slice, columns: slice, progress: Progress) -> np.ndarray:
        """Return the (rows, columns, 2) source pixel coordinates of a window's cell centres."""
        correction, computed = self._fit.correction, 0
        tolerance = (
            self._pixel * correction.target_plane.unit_lengths().min() * TOLERANCE_PIXELS / 2
        )

        def centres(row: np.ndarray, column: np.ndarray) -> np.ndarray:
            return self.target.to_map(column + columns.start + 0.5, row + rows.start + 0.5)

        def exact(row: np.ndarray, column: np.ndarray) -> np.ndarray:
            nonlocal computed
            computed += len(row)
            sources = correction.inverse(centres(row, column), progress, tolerance)
            sources = reproject(sources, self._fit.source_crs, self.source.crs, self._context)
            return self.source.to_pixels(sources)

        shape = (rows.stop - rows.start, columns.stop - columns.start)
        if self._misses_source(exact, shape):
            return np.full((*shape, 2), -1.0)
        seeds = self._seeds - (rows.start, columns.start)
        origins = fill_grid(exact, shape, TOLERANCE_PIXELS, seeds, progress=progress)
        if _SMOOTH_SHARE < computed / origins[..., 0].size < 1:
            doubtful = np.nonzero(self._doubtful(origins, centres))
            origins[doubtful] = exact(*doubtful)
        return origins

    def _doubtful(self, origins: np.ndarray, centres: GridFunction) -> np.ndarray:
        """Return the cells near a crease that the lattice missed, found by going forward again."""
        height, width = origins.shape[:2]
        axes = [
            np.minimum(np.arange(0, size + 1, _PROBE_STEP) + 1, size - 1)
            for size in (height, width)
        ]
        row, column = np.meshgrid(*axes, indexing="ij")
        moved = self._forward(origins[row, column].reshape(-1, 2)).reshape(*row.shape, 2)
        missed = (
            np.linalg.norm(moved - centres(row, column), axis=2)
            > 1.5 * TOLERANCE_PIXELS * self._pixel
        )
        near = binary_dilation(missed, np.ones((3, 3), bool))
        return near.repeat(_PROBE_STEP, axis=0).repeat(_PROBE_STEP, axis=1)[:height, :width]

    def _misses_source(self, exact: GridFunction, shape: tuple[int, int]) -> bool:
        """Tell a window well beyond one edge of the source, as a turned map's corners are."""
        probes = exact(*_lattice(*(np.linspace(0, size - 1, 9) for size in shape)).T)
        margin = np.ptp(probes, axis=0).max() / 8
        beyond = probes > np.add((self.source.columns, self.source.rows), margin)
        return bool(beyond.all(axis=0).any() or (probes < -margin).all(axis=0).any())

    def _frame(self, raster: RasterReader, progress: Progress) -> MapGrid:
        """Return the raster's own grid, unless only its pixel coordinates hold the passpoints."""
        grid = raster.grid if raster.georeferenced else replace(raster.grid, crs=Crs())
        sources = self._fit.correction.passpoints.source
        held = _holds(grid, reproject(sources, self._fit.source_crs, grid.crs, self._context))
        # A passpoint on a scan's top edge lies on it whichever way the rows are counted.
        if held.any() if raster.georeferenced else held.all():
            return grid
        for down in (-1.0, 1.0):
            pixels = replace(grid, transform=(0.0, 1.0, 0.0, 0.0, 0.0, down), crs=Crs())
            if _holds(pixels, sources).all():
                progress.warn(
                    "The passpoints lie beside '{name}', but fit its columns and rows, so their "
                    "sources were taken as pixel coordinates.",
                    name=raster.name,
                )
                return pixels
        if not held.any():
            progress.warn(
                "No passpoint lies on '{name}'. Check that both are in the same system.",
                name=raster.name,
            )
        return grid

    def _forward(self, pixels: np.ndarray) -> np.ndarray:
        points = self.source.to_map(*pixels.T)
        points = reproject(points, self.source.crs, self._fit.source_crs, self._context)
        return self._fit.correction.forward(points)

    def _footprint(self, name: str) -> tuple[list[float], float]:
        """Return the bounds of the corrected raster, and the usual shorter side of its pixels."""
        size = np.array([self.source.columns, self.source.rows])
        along, ends = np.linspace(0, 1, _RIM_POINTS), np.array([0.0, 1.0])
        inner = _lattice(along[32::64], along[32::64]) * size
        rim = np.vstack([_lattice(along, ends), _lattice(ends, along)]) * size
        moved = self._forward(np.vstack([inner, rim]))
        steps = [self._forward(inner + step) - moved[: len(inner)] for step in np.eye(2)]
        sides = np.linalg.norm(steps, axis=2).min(axis=0)
        moved, sides = moved[np.isfinite(moved).all(axis=1)], sides[sides > 0]
        if not len(sides):
            raise InputError(
                "The raster '{name}' has no place in the passpoints' CRS. Check both CRSs.",
                name=name,
            )
        return [*moved.min(axis=0), *moved.max(axis=0)], float(np.median(sides))

    def _default_cell(self) -> float:
        """Keep the cell size that the raster has, if the correction hardly changes it."""
        own, pixel = abs(self.source.transform[1]), self._pixel
        return own if abs(own / pixel - 1) < 0.01 else float(f"{pixel:.3g}")


def _lattice(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)


def _holds(grid: MapGrid, points: np.ndarray) -> np.ndarray:
    pixels = grid.to_pixels(points)
    return ((pixels >= -1) & (pixels <= (grid.columns + 1, grid.rows + 1))).all(axis=1)
