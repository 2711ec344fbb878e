"""The pixels of one track, from a raster and its companions or from a point layer."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from qgis.core import QgsProcessingUtils, QgsRasterLayer, QgsVectorLayer

from ....core.errors import InputError
from ....core.progress import Progress
from ....core.raster.ellipsoid import wrap_longitude
from ....core.text.columns import header_unit
from ...framework.job import Job
from ...layers.point_reader import read_points
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import reproject
from .names import companion, matching_files, only_one, part_named
from .parameters import MASK, SIGMA, VELOCITY

_STRIP_PIXELS = 500_000
# In these parts 999 is no code: a huge sigma stays huge, and a mask keeps all but 0.
_AS_STORED = (SIGMA, MASK)


@dataclass(frozen=True)
class Pixels:
    """(n, 2) positions in the layer's CRS, and the values of some parts of a track there.

    Pixels with the same number in `groups`, if given, are to be averaged.
    """

    points: np.ndarray
    parts: dict[str, np.ndarray]
    groups: np.ndarray | None = None


@dataclass(frozen=True)
class RasterBand:
    reader: RasterReader
    number: int

    def __str__(self) -> str:
        name = Path(self.reader.dataset.GetDescription()).name
        return name if self.reader.band_count == 1 else f"{name}[{self.number}]"

    def at(self, points: np.ndarray, without_codes: bool) -> np.ndarray:
        """Return the values of the cells that hold (n, 2) points of this raster's CRS, or NaN."""
        grid = self.reader.grid
        points = np.nan_to_num(points, nan=-1e30)
        if grid.crs.isGeographic():
            points[:, 0] = wrap_longitude(points[:, 0], grid.to_xy(grid.columns / 2, 0)[0])
        where = np.floor(grid.to_pixels(points))
        inside = ((where >= 0) & (where < (grid.columns, grid.rows))).all(axis=1)
        values = np.full(len(points), np.nan)
        if inside.any():
            columns, rows = where[inside].T.astype(int)
            window = slice(rows.min(), rows.max() + 1), slice(columns.min(), columns.max() + 1)
            block = self.reader.read(self.number, *window, without_codes=without_codes)
            values[inside] = block[rows - rows.min(), columns - columns.min()]
        return values


class RasterSource:
    """A velocity raster. Its other parts may have any grid and CRS."""

    def __init__(self, job: Job, layer: QgsRasterLayer, name: str, most_pixels: int) -> None:
        self._job, self._name, self._most_pixels = job, name, most_pixels
        self._reader, self._path = RasterReader(job, layer), Path(layer.source())
        self.crs = self._reader.grid.crs
        numbers = range(1, self._reader.band_count + 1)
        self._bands = {number: self._reader.band(number).GetDescription() for number in numbers}
        self._require_place(self._reader)

    def recognise(self, part: str) -> RasterBand | None:
        """Return the band or the file that has a usual name of the part."""
        found = [str(number) for number, name in self._bands.items() if part_named(name) == part]
        number = only_one(found, self._name, part)
        if number or part == VELOCITY:
            return RasterBand(self._reader, int(number or 1))
        path = companion(self._path, part) if self._path.is_file() else None
        return self._open(str(path)) if path else None

    def find(self, entry: str) -> RasterBand | None:
        """Return the band, the file beside the velocity, or the layer that the user named."""
        numbered = re.fullmatch(r"band\s*(\d+)", entry, re.IGNORECASE)
        for number, name in self._bands.items():
            if name.lower() == entry.lower() or (numbered and number == int(numbered[1])):
                return RasterBand(self._reader, number)
        files = [str(path) for path in matching_files(self._path.parent, entry)]
        return self._open(only_one(files, self._name, entry) or entry)

    def unit(self, band: RasterBand) -> float | None:
        """Return the mm/yr in one unit, if the band states its unit."""
        return header_unit(f"v ({band.reader.band(band.number).GetUnitType()})")

    def read(self, parts: Mapping[str, RasterBand], progress: Progress) -> Iterator[Pixels]:
        """Yield the pixels that have a velocity, strip by strip."""
        velocity = parts[VELOCITY]
        grid = velocity.reader.grid
        side = int(np.ceil(np.sqrt(grid.rows * grid.columns / self._most_pixels)))
        if side > 1:
            progress.info(
                "Track {name} is read in averages of {side} by {side} pixels. For finer detail, "
                "clip it to a smaller area.",
                name=self._name,
                side=side,
            )
        height = side * max(_STRIP_PIXELS // (side * grid.columns), 1)
        for strip in progress.chunks(grid.rows, height):
            block = velocity.reader.read(velocity.number, strip)
            rows, columns = np.nonzero(np.isfinite(block))
            points = grid.to_map(columns + 0.5, rows + strip.start + 0.5)
            values = {VELOCITY: block[rows, columns]}
            for part in parts.keys() - {VELOCITY}:
                progress.check()
                crs = parts[part].reader.grid.crs
                places = reproject(points, grid.crs, crs, self._job.context)
                values[part] = parts[part].at(places, part not in _AS_STORED)
            groups = rows // side * grid.columns + columns // side if side > 1 else None
            yield Pixels(reproject(points, grid.crs, self.crs, self._job.context), values, groups)

    def _open(self, source: str) -> RasterBand | None:
        hint = QgsProcessingUtils.LayerHint.Raster
        layer = QgsProcessingUtils.mapLayerFromString(source, self._job.context, True, hint)
        if not isinstance(layer, QgsRasterLayer):
            if Path(source).is_file():
                raise InputError(
                    "'{path}' cannot be opened as a raster. Check the file.", path=source
                )
            return None
        reader = RasterReader(self._job, layer)
        self._require_place(reader)
        return RasterBand(reader, 1)

    def _require_place(self, reader: RasterReader) -> None:
        if not reader.georeferenced:
            raise InputError(
                "The raster '{name}' is not georeferenced. Geocode it first.", name=reader.name
            )


class PointSource:
    """A point layer, whose fields hold the parts."""

    def __init__(self, job: Job, layer: QgsVectorLayer, name: str) -> None:
        # The point reader takes a parameter, so the layer stands in for the stations.
        self._job = copy.copy(job)
        self._job.parameters = {"INPUT": layer}
        self._name, self._fields = name, layer.fields().names()
        self.crs = self._job.source("INPUT").sourceCrs()

    def recognise(self, part: str) -> str | None:
        """Return the field that has a usual name of the part."""
        return only_one(
            [name for name in self._fields if part_named(name) == part], self._name, part
        )

    def find(self, entry: str) -> str | None:
        """Return the field that the user named."""
        return next((name for name in self._fields if name.lower() == entry.lower()), None)

    def unit(self, field: str) -> float | None:
        """Return the mm/yr in one unit, if the field's name states its unit."""
        return header_unit(field)

    def read(self, parts: Mapping[str, str], progress: Progress) -> Iterator[Pixels]:
        """Yield all points at once."""
        table = read_points(self._job, "INPUT", sorted(set(parts.values())), progress=progress)
        values = {
            part: table.numbers[name] if part in _AS_STORED else table.measured(name, progress)
            for part, name in parts.items()
        }
        yield Pixels(table.points, values)
