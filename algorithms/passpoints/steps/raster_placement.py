"""Where the pixels of a raster go under a correction, and where each new pixel comes from."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from ....core.errors import InputError
from ....core.parallel import ordered_map
from ....core.passpoints.origins import TILE, Origins, Tracer
from ....core.progress import SILENT, Progress
from ...framework.job import Job
from ...layers.grid import MapGrid, read_grid
from ...layers.overlay import pixels_in
from ...layers.reprojection import reproject
from .fit import PasspointFit

_RIM_POINTS = 1025
# Cells that are traced together. Whole strips keep to the order in which a JPEG can be read.
_STRIP = 32 * TILE


class Placement:
    """`source` is the raster's grid as the passpoints see it, and `target` that of the result."""

    def __init__(self, job: Job, name: str, source: MapGrid, fit: PasspointFit) -> None:
        self._fit, self._context, self.source = fit, job.context, source
        bounds, self._pixel = self._footprint(name)
        self.target = read_grid(job, fit.target_crs, bounds, self._default_cell())

    def tiles(self, progress: Progress) -> Iterator[Origins]:
        """Yield the tiles of the result, row by row. They are traced on all cores."""
        grid, side = self.target, progress.cancel_only()
        seeds = grid.to_pixels(self._fit.correction.passpoints.target) - 0.5
        tracer = Tracer(
            partial(self._backward, side),
            lambda pixels: pixels_in(grid, self._forward(pixels, side)) - 0.5,
            seeds,
            (self.source.columns, self.source.rows),
        )
        windows = [
            (slice(row, min(row + TILE, grid.rows)), slice(at, min(at + _STRIP, grid.columns)))
            for row in range(0, grid.rows, TILE)
            for at in range(0, grid.columns, _STRIP)
        ]
        for strip in ordered_map(lambda window: tracer.strip(*window), windows):
            yield from strip

    def _backward(self, progress: Progress, cells: np.ndarray, pixels: float) -> np.ndarray:
        correction, centres = self._fit.correction, self.target.to_map(*cells.T + 0.5)
        tolerance = self._pixel * correction.target_plane.unit_lengths().min() * pixels
        sources = correction.inverse(centres, progress, tolerance)
        sources = reproject(sources, self._fit.source_crs, self.source.crs, self._context)
        return pixels_in(self.source, sources)

    def _forward(self, pixels: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        points = self.source.to_map(*pixels.T)
        points = reproject(points, self.source.crs, self._fit.source_crs, self._context)
        return self._fit.correction.forward(points, progress)

    def _footprint(self, name: str) -> tuple[list[float], float]:
        """Return the bounds of the corrected raster, and the usual shorter side of its pixels."""
        size = np.array([self.source.columns, self.source.rows])
        along, ends = np.linspace(0, 1, _RIM_POINTS), np.array([0.0, 1.0])
        inner = inner_pixels(self.source)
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
        # Rounding must not add an empty row or column to an edge that lies between two cells.
        side = float(np.median(sides))
        return [*moved.min(axis=0) + side / 100, *moved.max(axis=0) - side / 100], side

    def _default_cell(self) -> float:
        """Keep the cell size that the raster has, if the correction hardly changes it."""
        own, pixel = float(f"{abs(self.source.transform[1]):.12g}"), self._pixel
        return own if abs(own / pixel - 1) < 0.01 else float(f"{pixel:.3g}")


def inner_pixels(grid: MapGrid) -> np.ndarray:
    """Return the (256, 2) pixel coordinates of places spread evenly over a raster."""
    shares = (np.arange(16) + 0.5) / 16
    return _lattice(shares, shares) * (grid.columns, grid.rows)


def _lattice(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
