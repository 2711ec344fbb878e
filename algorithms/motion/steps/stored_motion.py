"""A raster of dx and dy, read as displacements in pixels."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ....core.errors import InputError
from ....core.text.units import is_unit, metres_in, split_unit, unknown_unit
from ...framework.job import Job
from ...layers.overlay import Overlay, is_placed
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import is_geographic
from .units import LENGTHS_KEY, MAP_UNITS, ON_GROUND, PIXELS, TIME_SPAN_KEY, LengthUnit, transformed

_PIXEL_NAMES = (PIXELS, "pix", "pixel", "pixels")
_DEGREES = ("°", "deg", "degree", "degrees")


class StoredMotion:
    """The motion in `reader`, on the grid of `flow` if it is the truth for that.

    `span` turns its values into displacements, and is `days` long if it holds velocities. A truth
    without a span of its own gets that of the flow.
    """

    def __init__(self, job: Job, reader: RasterReader, flow: StoredMotion | None = None) -> None:
        target = flow.reader if flow else reader
        own, other = reader.grid.crs, target.grid.crs
        if own.isValid() and other.isValid() and own != other:
            raise InputError(
                "'{name}' and '{other}' have different CRSs, so their vectors cannot be compared. "
                "Give both in one CRS.",
                name=reader.name,
                other=target.name,
            )
        self.reader: RasterReader = reader
        self._progress = job.progress.cancel_only()
        self._overlay = Overlay(job, reader, target, "bilinear")
        self._bands = _motion_bands(reader)
        self._grid = (target if is_placed(reader) == is_placed(target) else reader).grid
        unit = reader.band(self._bands[0]).GetUnitType()
        name, days = split_unit(unit) if is_unit(unit) else ("", None)
        metres, length = metres_in(name), LengthUnit.of(self._grid)
        in_pixels = name in _PIXEL_NAMES
        is_mapped = name in ("", MAP_UNITS) or (name in _DEGREES and is_geographic(self._grid.crs))
        if math.isnan(days or 0) or not (metres or in_pixels or is_mapped):
            raise unknown_unit(unit, f"'{reader.name}'")
        self.span = _time_span(reader, days, flow.days if flow else None)
        self.days: float | None = self.span * days if days else None
        self.labelled = is_unit(unit) or self.span != 1
        if in_pixels and is_placed(reader):
            job.progress.info(
                "'{name}' is in its own pixels: dx is taken to the right, and dy upwards.",
                name=reader.name,
            )
        self._to_map = reader.grid.axes * (1, -1) if in_pixels else np.eye(2)
        marked = reader.dataset.GetMetadataItem(LENGTHS_KEY) == ON_GROUND
        # Release 0.1.0 wrote map units under the name of the CRS's unit.
        is_old = _band_names(reader) == ["dx", "dy", "quality"] and name == length.name
        on_ground = not in_pixels and (marked or (metres and not is_old))
        self._length = replace(length, metres=metres or length.metres) if on_ground else None
        if length.distorted and not (on_ground or in_pixels):
            job.progress.warn(
                "'{name}' is taken to hold map units, which in its CRS are not lengths on the "
                "ground. If it holds metres on the ground, give its bands the unit m.",
                name=reader.name,
            )

    def read(self, rows: slice) -> np.ndarray:
        """Return (2, rows, columns): u along the columns and v down the rows."""
        windows = (partial(self.reader.read, band, dtype=np.float32) for band in self._bands)
        dx, dy = (self._overlay.read(window, self._progress, rows) for window in windows)
        stretch = self._length.per_map_unit(rows) if self._length else np.eye(2)
        to_pixels = np.linalg.inv(stretch @ self._grid.axes) @ self._to_map
        return transformed(self.span * to_pixels, dx, dy)


def _band_names(reader: RasterReader) -> list[str]:
    return [reader.band(band + 1).GetDescription().lower() for band in range(reader.band_count)]


def _motion_bands(reader: RasterReader) -> tuple[int, int]:
    if reader.band_count < 2:
        raise InputError(
            "'{name}' has one band. A motion raster needs two: dx and dy.", name=reader.name
        )
    names = _band_names(reader)
    return (names.index("dx") + 1, names.index("dy") + 1) if {"dx", "dy"} <= set(names) else (1, 2)


def _time_span(reader: RasterReader, days: float | None, other_days: float | None) -> float:
    """Return the factor that turns the raster's values into displacements."""
    text = reader.dataset.GetMetadataItem(TIME_SPAN_KEY)
    if text is None and not days:
        return 1.0
    try:
        span = float(text) if text else (other_days or math.nan) / (days or math.nan)
    except ValueError:
        span = math.nan
    if not 0 < span < math.inf:
        raise InputError(
            "'{name}' holds velocities but no valid TIME_SPAN in its metadata. "
            "Give displacements instead.",
            name=reader.name,
        )
    return span
