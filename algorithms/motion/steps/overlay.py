"""Brings one raster onto the grid of another, whatever their cells and CRSs."""

from __future__ import annotations

from itertools import product
from typing import Callable

import numpy as np

from ....core.errors import InputError, LimitError
from ....core.motion.resampling import pixel_ratio, resample
from ....core.progress import Progress
from ...framework.job import Job
from ...layers.grid import MapGrid
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import reproject

MOST_PIXELS = 400_000_000
# Between CRSs, positions are transformed every so many pixels and are linear in between.
_MESH_STEP = 16
_PIECE = 512
# Grids whose corners agree to this share of a pixel are taken as aligned.
_ALIGNED = 1e-4

Window = Callable[[slice, slice], np.ndarray]


def is_placed(reader: RasterReader) -> bool:
    """Tell a georeferenced raster from a plain image, or from a result on such an image's grid."""
    grid = reader.grid
    return reader.georeferenced and (grid.crs.isValid() or grid.transform != (0, 1, 0, 0, 0, -1))


def to_pixels(grid: MapGrid, points: np.ndarray) -> np.ndarray:
    """Return the (..., 2) column and row of map points, counted from the grid's corner."""
    return (points - (grid.transform[0], grid.transform[3])) @ np.linalg.inv(pixel_axes(grid)).T


def pixel_axes(grid: MapGrid) -> np.ndarray:
    """Return the matrix that turns a step in (columns, rows) into map units (east, north)."""
    return np.reshape(grid.transform, (2, 3))[:, 1:]


class Overlay:
    """How the raster `source` lies on the grid of `target`.

    `ratio` is the number of the source's pixels along one of the target's.
    """

    def __init__(self, job: Job, source: RasterReader, target: RasterReader) -> None:
        self._job, self._target = job, target.grid
        self._source = _comparable_grid(job, source, target)
        rows, columns = self._target.rows, self._target.columns
        if rows * columns > MOST_PIXELS:
            raise LimitError(
                "'{name}' has {count:,} pixels, and the limit is {most:,}. Clip it first.",
                name=target.name,
                count=rows * columns,
                most=MOST_PIXELS,
            )
        mesh = np.stack(np.meshgrid(np.linspace(0, columns, 17), np.linspace(0, rows, 17)))
        places = self._locate(*mesh)
        self.ratio = pixel_ratio(*places) * 16 / (rows * columns) ** 0.5
        offset = np.rint(places[:, 0, 0])
        aligned = np.abs(places - mesh - offset[:, None, None]).max() < _ALIGNED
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
        shape = (self._source.rows, self._source.columns)
        size = max(int(_PIECE / self.ratio), _MESH_STEP) if self.ratio > 1 else _PIECE
        for row, column in progress.each(
            list(product(range(top, bottom, size), range(0, width, size)))
        ):
            piece = image[row - top : row - top + size, column : column + size]
            x, y = self._centres(row, column, piece.shape)
            piece[:] = resample(window, shape, x, y, self.ratio)
        return image

    def _copy(
        self, window: Window, image: np.ndarray, top: int, offset: list[int], progress: Progress
    ) -> None:
        column, row = offset[0], offset[1] + top
        left, right = max(column, 0), min(column + image.shape[1], self._source.columns)
        first, last = max(row, 0), min(row + image.shape[0], self._source.rows)
        if left < right:
            for block in progress.chunks(last - first, _PIECE**2 * 8 // (right - left)):
                start, stop = first + block.start, first + block.stop
                values = window(slice(start, stop), slice(left, right))
                image[start - row : stop - row, left - column : right - column] = values

    def _centres(self, top: int, left: int, shape: tuple[int, ...]) -> np.ndarray:
        """Return where the pixel centres of a piece of the target lie in the source."""
        rows, columns = (np.arange(0, size + _MESH_STEP, _MESH_STEP) for size in shape)
        places = self._locate(*np.meshgrid(left + columns + 0.5, top + rows + 0.5))
        for size in shape[::-1]:
            node, rest = np.divmod(np.arange(size), _MESH_STEP)
            places = places[..., node] + np.diff(places)[..., node] * (rest / _MESH_STEP)
            places = places.swapaxes(1, 2)
        return places

    def _locate(self, columns: np.ndarray, rows: np.ndarray) -> np.ndarray:
        points = self._target.to_map(columns, rows).reshape(-1, 2)
        points = reproject(points, self._target.crs, self._source.crs, self._job.context)
        if self._source.crs.isGeographic():
            # A raster may run from 0° to 360°, or across 180°.
            middle = self._source.to_map(np.array(self._source.columns / 2), np.array(0))[0]
            points[:, 0] -= 360 * np.rint((points[:, 0] - middle) / 360)
        return to_pixels(self._source, points).T.reshape(2, *rows.shape)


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
