"""Brings one raster onto the grid of another, whatever their cells and CRSs."""

from __future__ import annotations

from itertools import product
from typing import Callable

import numpy as np
from osgeo import gdal, gdal_array

from ...core.errors import InputError
from ...core.parallel import thread_count
from ...core.progress import Progress
from ...core.raster.ellipsoid import whole_turns
from ...core.raster.grid import PIXEL_TRANSFORM, Grid
from ..framework.job import Job
from .gdal_errors import reading
from .grid import MapGrid
from .raster_reader import RasterReader
from .reprojection import full_turn, reproject, wkt

_PIECE = 1024
_MESH_STEPS = 16
# In pixels: grids that agree as well as this are aligned, and positions are warped as well.
_EXACT = 1e-3
# A source so many times finer than the target is smoothed.
_ALIASING = 1.6

# Gives the values of a raster's rows and columns, with NaN where there are none.
Window = Callable[[slice, slice], np.ndarray]


def is_placed(reader: RasterReader) -> bool:
    """Tell a georeferenced raster from a plain image, or from a result on such an image's grid."""
    grid = reader.grid
    return reader.georeferenced and (grid.crs.isValid() or grid.transform != PIXEL_TRANSFORM)


def pixels_in(grid: MapGrid, points: np.ndarray) -> np.ndarray:
    """Return the column and row of (n, 2) points, also if the grid runs past 180° or to 360°."""
    if turn := full_turn(grid.crs):
        middle = grid.to_xy(grid.columns / 2, grid.rows / 2)[0]
        points = points - whole_turns(points[:, :1] - middle, turn) * (1, 0)
    return grid.to_pixels(points)


def memory_raster(values: np.ndarray, grid: Grid, top: int, left: int = 0) -> gdal.Dataset:
    """Return a dataset without a CRS that shares its memory with a window of a grid."""
    dataset = gdal_array.OpenArray(values)
    dataset.SetGeoTransform(np.column_stack([grid.to_xy(left, top), grid.axes]).ravel().tolist())
    return dataset


class Overlay:
    """How the raster `source` lies on the grid of `target`.

    `kernel` is one of gdalwarp's, such as "near". `ratio` is the number of the source's pixels
    along one of the target's.
    """

    def __init__(self, job: Job, source: RasterReader, target: RasterReader, kernel: str) -> None:
        self._job, self._name, self._kernel, self._target = job, source.name, kernel, target.grid
        self._source = _comparable_grid(job, source, target)
        mesh, places = self._locate(0, 0, self._target.shape)
        (x_down, x_across), (y_down, y_across) = map(np.gradient, places)
        areas = np.abs(x_across * y_down - x_down * y_across) / np.prod(self._target.shape)
        areas = areas[areas > 0]
        self.ratio = _MESH_STEPS * float(np.median(areas)) ** 0.5 if len(areas) else 1.0
        offset = np.rint(places[:, 0, 0])
        aligned = np.abs(places - mesh - offset[:, None, None]).max() < _EXACT
        self._offset = offset.astype(int).tolist() if aligned else None
        if not aligned:
            job.progress.info(
                "'{name}' is resampled to the grid of '{other}'.",
                name=source.name,
                other=target.name,
            )

    def read(self, window: Window, progress: Progress, rows: slice = slice(None)) -> np.ndarray:
        """Return a block of the target's rows as float32, with NaN where the source has nothing."""
        top, bottom, _ = rows.indices(self._target.rows)
        width = self._target.columns
        image = np.full((bottom - top, width), np.nan, np.float32)
        if self._offset is not None:
            self._copy(window, image, top, self._offset, progress)
            return image
        size = max(int(_PIECE / max(self.ratio, 1)), 1)
        corners = list(product(range(top, bottom, size), range(0, width, size)))
        for row, column in progress.each(corners):
            piece = image[row - top : row - top + size, column : column + size]
            self._warp(window, piece, row, column)
        return image

    def _copy(
        self, window: Window, image: np.ndarray, top: int, offset: list[int], progress: Progress
    ) -> None:
        column, row = offset[0], offset[1] + top
        left, right = max(column, 0), min(column + image.shape[1], self._source.columns)
        first, last = max(row, 0), min(row + image.shape[0], self._source.rows)
        if left < right:
            for block in progress.chunks(last - first, 2 * _PIECE**2 // (right - left)):
                start, stop = first + block.start, first + block.stop
                values = window(slice(start, stop), slice(left, right))
                image[start - row : stop - row, left - column : right - column] = values

    def _warp(self, window: Window, piece: np.ndarray, row: int, column: int) -> None:
        places = self._locate(row, column, piece.shape)[1].reshape(2, -1)
        places = places[:, np.isfinite(places[0])]
        # Left alone, GDAL would choose the kernel's width anew for each piece.
        scale = 1 / self.ratio if self.ratio >= _ALIASING else 1
        # Widened, GDAL's Lanczos kernel misplaces an image by up to half of its pixel.
        kernel = "cubic" if scale < 1 and self._kernel == "lanczos" else self._kernel
        ends = places.min(1, initial=np.inf) - 6 / scale, places.max(1, initial=-np.inf) + 6 / scale
        (left, top), (right, bottom) = np.clip(ends, 0, self._source.shape[::-1]).astype(int)
        if left >= right or top >= bottom:
            return
        values = np.ascontiguousarray(window(slice(top, bottom), slice(left, right)), np.float32)
        with reading(self._name):
            gdal.Warp(
                memory_raster(piece, self._target, row, column),
                memory_raster(values, self._source, top, left),
                resampleAlg=kernel,
                srcNodata=np.nan,
                errorThreshold=_EXACT,
                warpOptions=[f"XSCALE={scale}", f"YSCALE={scale}", f"NUM_THREADS={thread_count()}"],
                **self._transformation(),
            )

    def _transformation(self) -> dict[str, str]:
        """Return the two CRSs, or the datum transformation that the project has for them."""
        systems, choices = (
            (self._source.crs, self._target.crs),
            self._job.context.transformContext(),
        )
        if not all(crs.isValid() for crs in systems):
            return {}
        operation = choices.calculateCoordinateOperation(*systems)
        if not operation:
            return {"srcSRS": wkt(systems[0]), "dstSRS": wkt(systems[1])}
        if choices.mustReverseCoordinateOperation(*systems):
            steps = operation.replace("+proj=pipeline", "").split("+step")[::-1]
            operation = "+proj=pipeline" + "".join(
                f" +step {step.replace('+inv ', '')}" if "+inv " in step else f" +step +inv {step}"
                for step in steps
                if step.strip()
            )
        # Without CRSs GDAL keeps x before y, as QGIS's operations expect.
        return {"coordinateOperation": operation}

    def _locate(self, top: int, left: int, shape: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
        """Return the columns and rows of a mesh over a window, in the target and in the source."""
        rows, columns = (np.linspace(0, size, _MESH_STEPS + 1) for size in shape)
        mesh = np.stack(np.meshgrid(left + columns, top + rows))
        points = self._target.to_map(*mesh).reshape(-1, 2)
        points = reproject(points, self._target.crs, self._source.crs, self._job.context)
        return mesh, pixels_in(self._source, points).T.reshape(mesh.shape)


def _comparable_grid(job: Job, source: RasterReader, target: RasterReader) -> MapGrid:
    """Return the source's grid, or the target's where only the sizes can be compared."""
    if is_placed(source) != is_placed(target):
        placed, plain = (source, target) if is_placed(source) else (target, source)
        if (source.grid.rows, source.grid.columns) != (target.grid.rows, target.grid.columns):
            raise InputError(
                "'{placed}' is georeferenced, '{plain}' is not, and their sizes differ. "
                "Georeference both.",
                placed=placed.name,
                plain=plain.name,
            )
        job.progress.warn(
            "'{plain}' is not georeferenced. It is taken to match '{placed}' pixel by pixel.",
            placed=placed.name,
            plain=plain.name,
        )
        return target.grid
    if source.grid.crs.isValid() != target.grid.crs.isValid():
        job.progress.warn(
            "Only one of '{name}' and '{other}' has a CRS. Both are taken to be in it.",
            name=source.name,
            other=target.name,
        )
    return source.grid
