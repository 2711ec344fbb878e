"""The pixels of one track, from a raster and its companions or from a point layer."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsProcessingUtils,
    QgsRasterLayer,
)

from ....core.errors import InputError
from ....core.messages import Message
from ....core.progress import Progress
from ....core.text.columns import with_stated_sign
from ....core.text.units import is_unit, stated_unit
from ....core.velocity.formats.columns import velocity_columns
from ...framework.input_files import layer_path
from ...framework.job import Job
from ...layers.area_of_use import check_area_of_use
from ...layers.overlay import Overlay
from ...layers.point_reader import PointTable, as_numbers, features, field_index, read_points
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import reproject
from .listing import TrackLayer
from .names import (
    companion,
    has_egms_fields,
    interferogram_unit,
    is_mintpy_export,
    matching_files,
    only_one,
    part_in_file_name,
    part_named,
)
from .parameters import AZIMUTH, MASK, SIGMA, VELOCITY

_GLOBE = "EPSG:4326"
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


class RasterSource:
    """A velocity raster. Its other parts may have any grid and CRS."""

    is_absolute = False

    def __init__(self, job: Job, track: TrackLayer, most_pixels: int) -> None:
        self._job, self._name, self._most_pixels = job, track.name, most_pixels
        self._reader, self._path = self._placed(track.layer), Path(layer_path(track.layer))
        self._folder = (track.file or self._path).parent
        self.crs = self._reader.grid.crs
        self.is_mintpy = self._path.is_file() and is_mintpy_export(self._path)
        numbers = range(1, self._reader.band_count + 1)
        self._bands = {number: self._reader.band(number).GetDescription() for number in numbers}

    def recognise(self, part: str) -> RasterBand | float | None:
        """Return the band or the file that has a usual name of the part, or a stated azimuth."""
        found = [str(number) for number, name in self._bands.items() if part_named(name) == part]
        number = only_one(found, self._name, part)
        if number or part == VELOCITY:
            return RasterBand(self._reader, int(number or 1))
        path = companion(self._path, part) if self._path.is_file() else None
        stated = self._reader.dataset.GetMetadataItem(AZIMUTH) if part == AZIMUTH else None
        return self._open(str(path)) if path else float(stated) if stated else None

    def find(self, entry: str) -> RasterBand | None:
        """Return the band, the file beside the velocity, or the layer that the user named."""
        numbered = re.fullmatch(r"band\s*(\d+)", entry, re.IGNORECASE)
        for number, name in self._bands.items():
            if name.lower() == entry.lower() or (numbered and number == int(numbered[1])):
                return RasterBand(self._reader, number)
        paths = matching_files(self._path.parent, entry) or matching_files(self._folder, entry)
        files = [str(path) for path in paths]
        return self._open(only_one(files, self._name, entry) or entry)

    def unit(self, band: RasterBand) -> float | None:
        """Return the mm/yr in one unit if the band or the file's name states it, NaN if unknown."""
        text = band.reader.band(band.number).GetUnitType()
        unit = stated_unit(f"({text})")
        return interferogram_unit(self._path) or (
            unit.rate if unit else np.nan if is_unit(text) else None
        )

    def label(self, band: RasterBand) -> str:
        """Return the name that may qualify a part, as "95 %" does."""
        file = Path(band.reader.dataset.GetDescription())
        return band.reader.band(band.number).GetDescription() or file.stem

    def part_of(self, band: RasterBand) -> str | None:
        """Return the part that a band's description or its file's name stands for."""
        return part_named(self.label(band)) or part_in_file_name(Path(f"{self.label(band)}.tif"))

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
        overlays = {
            part: Overlay(self._job, band.reader, velocity.reader, "near")
            for part, band in parts.items()
            if part != VELOCITY
        }
        height = side * max(_STRIP_PIXELS // (side * grid.columns), 1)
        for strip in progress.chunks(grid.rows, height):
            block = velocity.reader.read(velocity.number, strip)
            rows, columns = np.nonzero(np.isfinite(block))
            points = grid.to_map(columns + 0.5, rows + strip.start + 0.5)
            values = {VELOCITY: block[rows, columns]}
            for part, overlay in overlays.items():
                band, coded = parts[part], part not in _AS_STORED
                window = partial(band.reader.read, band.number, without_codes=coded)
                values[part] = overlay.read(window, progress.cancel_only(), strip)[rows, columns]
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
        return RasterBand(self._placed(layer), 1)

    def _placed(self, layer: QgsRasterLayer) -> RasterReader:
        reader = RasterReader(self._job, layer)
        if not reader.georeferenced:
            raise InputError(
                "The raster '{name}' is not georeferenced. Geocode it first.", name=reader.name
            )
        if not reader.grid.crs.isValid() and _is_in_degrees(reader):
            self._job.progress.info("A grid in degrees without a CRS is taken to be in WGS 84.")
            reader.grid = replace(reader.grid, crs=QgsCoordinateReferenceSystem(_GLOBE))
        return reader


def _is_in_degrees(reader: RasterReader) -> bool:
    """Tell GMT's grids of longitude and latitude, by their axes' unit or by GMTSAR's ending."""
    said = "degrees_east" in reader.dataset.GetMetadata().values()
    corners = reader.grid.to_map(*np.multiply.outer(reader.grid.shape[::-1], (0, 1)))
    named = Path(reader.dataset.GetDescription()).stem.endswith("_ll")
    return (said or named) and bool((np.abs(corners) <= (361, 91)).all())


class PointSource:
    """A point layer, or a table with longitudes and latitudes, whose fields hold the parts.

    `is_absolute` tells whether it is one of EGMS's calibrated products, as far as can be seen.
    """

    is_mintpy = False

    def __init__(self, job: Job, track: TrackLayer) -> None:
        # The point reader takes a parameter, so the layer stands in for the stations.
        self._job = copy.copy(job)
        self._job.parameters = {"INPUT": track.layer}
        self._name, self._fields = track.name, track.layer.fields().names()
        self._position = (
            {} if track.layer.isSpatial() else _position_fields(track.name, self._fields)
        )
        self.crs = QgsCoordinateReferenceSystem(_GLOBE) if self._position else track.layer.crs()
        is_basic = "l2a" in (track.name + Path(layer_path(track.layer)).name).lower()
        self.is_absolute = has_egms_fields(self._fields) and not is_basic

    def recognise(self, part: str) -> str | None:
        """Return the field that has a usual name of the part."""
        return only_one(
            [name for name in self._fields if part_named(name) == part], self._name, part
        )

    def find(self, entry: str) -> str | None:
        """Return the field that the user named."""
        return next((name for name in self._fields if name.lower() == entry.lower()), None)

    def unit(self, field: str) -> float | None:
        """Return the mm/yr in one unit, if the field's name states it, and NaN if unknown."""
        unit = stated_unit(field)
        return unit.rate if unit else None

    def label(self, field: str) -> str:
        return field

    def part_of(self, field: str) -> str | None:
        return part_named(field)

    def read(self, parts: Mapping[str, str], progress: Progress) -> Iterator[Pixels]:
        """Yield all points at once."""
        fields = sorted({*parts.values(), *self._position.values()})
        if self._position:
            table = self._read_table(fields, progress)
        else:
            table = read_points(self._job, "INPUT", fields, progress=progress)
        values = {
            part: table.numbers[name] if part in _AS_STORED else table.measured(name, progress)
            for part, name in parts.items()
        }
        yield Pixels(table.points, values)

    def _read_table(self, fields: list[str], progress: Progress) -> PointTable:
        source = self._job.source("INPUT")
        indices = [field_index(source, field) for field in fields]
        request = QgsFeatureRequest().setSubsetOfAttributes(indices)
        ids, rows = [], []
        for feature in features(source, progress, request):
            ids.append(feature.id())
            rows.append([feature.attribute(index) for index in indices])
        columns = {field: [row[at] for row in rows] for at, field in enumerate(fields)}
        numbers = as_numbers(columns, ids, self._name)
        where = Message("Layer '{layer}'", layer=self._name)
        points = np.column_stack(
            [
                with_stated_sign(numbers[field], field, axis, where, progress)
                for axis, field in self._position.items()
            ]
        )
        check_area_of_use(points, self.crs, where, progress, ids)
        return PointTable(self._name, self.crs, np.array(ids), points, points[:, 0], numbers, {})


def _position_fields(track: str, names: list[str]) -> dict[str, str]:
    roles = {name: velocity_columns([name]) for name in names}
    found: dict[str, str] = {
        axis: name for axis in ("lon", "lat") for name in names[::-1] if axis in roles[name]
    }
    if len(found) < 2:
        raise InputError(
            "Track {name} is a table without the columns longitude and latitude. Make points of "
            "it with 'Create points layer from table'.",
            name=track,
        )
    return found
