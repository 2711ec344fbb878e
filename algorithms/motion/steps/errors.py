"""Reads stored motion as displacements in pixels, and compares it with a truth or with images."""

from __future__ import annotations

import math
from functools import partial
from typing import Callable

import numpy as np

from ....core.errors import InputError
from ....core.motion.error_measures import (
    InterpolationErrors,
    TruthErrors,
    interpolation_errors,
    truth_errors,
)
from ....core.motion.formats.flo import flo_shape, read_flo
from ....core.progress import Progress
from ...framework.job import Job
from ...layers.raster_reader import RasterReader
from .images import open_raster, read_images
from .motion_map import TIME_SPAN_KEY
from .overlay import Overlay, is_placed, pixel_axes

_BLOCK_PIXELS = 1_000_000

# Gives (2, rows, columns) for a block of rows: u along the columns and v down the rows.
Rows = Callable[[slice], np.ndarray]


def compare_with_truth(job: Job, flow: RasterReader, progress: Progress) -> TruthErrors:
    field, truth = _raster_rows(job, flow, flow), _truth_rows(job, flow)
    errors = TruthErrors()
    for rows in progress.each(flow.grid.blocks()):
        errors += truth_errors(field(rows), truth(rows))
    if not errors.count:
        raise InputError(
            "No pixel has both a motion and a true one. Check the extents and nodata values."
        )
    progress.info(
        "AE is {ae:.4f} radians and AEE {aee:.4f} pixels, over {count:,} of {total:,} pixels.",
        ae=errors.ae,
        aee=errors.aee,
        count=errors.count,
        total=flow.grid.rows * flow.grid.columns,
    )
    return errors


def compare_with_images(job: Job, flow: RasterReader, progress: Progress) -> InterpolationErrors:
    field, images = _raster_rows(job, flow, flow), read_images(job, flow, progress.part(0, 0.2))
    errors = InterpolationErrors()
    for rows in progress.part(0.2, 1).each(flow.grid.blocks(_BLOCK_PIXELS)):
        errors += interpolation_errors(field(rows), images.before, images.after, rows.start)
    if not errors.count:
        raise InputError(
            "No pixel has a motion that stays within both images. Check the extents and units."
        )
    progress.info(
        "IE is {ie:.4g} and NIE {nie:.4g}, over {count:,} of {total:,} pixels.",
        ie=errors.ie,
        nie=errors.nie,
        count=errors.count,
        total=flow.grid.rows * flow.grid.columns,
    )
    return errors


def _raster_rows(job: Job, reader: RasterReader, target: RasterReader) -> Rows:
    """Return the reader of a raster of dx and dy in map units, east and north."""
    own, other = reader.grid.crs, target.grid.crs
    if own.isValid() and other.isValid() and own != other:
        raise InputError(
            "'{name}' and '{other}' have different CRSs, so their vectors cannot be compared. "
            "Give both in one CRS.",
            name=reader.name,
            other=target.name,
        )
    windows = [partial(reader.read, band, dtype=np.float32) for band in _motion_bands(reader)]
    overlay = Overlay(job, reader, target)
    axes = pixel_axes((target if is_placed(reader) == is_placed(target) else reader).grid)
    matrix = np.linalg.inv(axes) * _time_span(reader)
    checks = job.progress.cancel_only()
    return lambda rows: np.tensordot(
        matrix, [overlay.read(window, checks, rows) for window in windows], 1
    )


def _truth_rows(job: Job, flow: RasterReader) -> Rows:
    """Return the reader of TRUTH, which is a .flo file or a raster like FLOW."""
    if not job.text("TRUTH").lower().endswith(".flo"):
        return _raster_rows(job, open_raster(job, "TRUTH"), flow)
    path = job.file("TRUTH")
    rows, columns = flo_shape(path)
    if (rows, columns) != (flow.grid.rows, flow.grid.columns):
        raise InputError(
            "'{path}' has {columns} by {rows} pixels, but '{name}' has {own_columns} by "
            "{own_rows}. Give the truth of the same images.",
            path=path,
            columns=columns,
            rows=rows,
            name=flow.name,
            own_columns=flow.grid.columns,
            own_rows=flow.grid.rows,
        )
    return partial(read_flo, path)


def _motion_bands(reader: RasterReader) -> tuple[int, int]:
    if reader.band_count < 2:
        raise InputError(
            "'{name}' has one band. A motion raster needs two: dx and dy.", name=reader.name
        )
    names = [reader.band(band + 1).GetDescription().lower() for band in range(reader.band_count)]
    return (names.index("dx") + 1, names.index("dy") + 1) if {"dx", "dy"} <= set(names) else (1, 2)


def _time_span(reader: RasterReader) -> float:
    """Return the factor that turns the raster's values into displacements."""
    text, unit = reader.dataset.GetMetadataItem(TIME_SPAN_KEY), reader.band(1).GetUnitType()
    if text is None and "/" not in unit:
        return 1.0
    try:
        span = float(text or "nan")
    except ValueError:
        span = math.nan
    if not 0 < span < math.inf:
        raise InputError(
            "'{name}' holds velocities but no valid TIME_SPAN in its metadata. "
            "Give displacements instead.",
            name=reader.name,
        )
    return span
