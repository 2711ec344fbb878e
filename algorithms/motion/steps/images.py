"""Reads BEFORE and AFTER as grey images on one grid."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from osgeo import gdal

from ....core.errors import LimitError
from ....core.motion.zero_fill import has_zero_fill
from ....core.progress import Progress
from ...framework.job import Job
from ...layers.overlay import Overlay, Window
from ...layers.raster_reader import RasterReader

MOST_PIXELS = 400_000_000
_JUDGED_PIXELS = 500_000
_LUMINANCE = {gdal.GCI_RedBand: 0.299, gdal.GCI_GreenBand: 0.587, gdal.GCI_BlueBand: 0.114}


@dataclass(frozen=True)
class Images:
    """`ratio` is the number of the later raster's own pixels along one of the grid's."""

    before: np.ndarray
    after: np.ndarray
    ratio: float


def open_raster(job: Job, name: str, most_pixels: float = math.inf) -> RasterReader:
    reader = RasterReader(job, job.raster_layer(name))
    grid = reader.grid
    if grid.rows * grid.columns > most_pixels:
        raise LimitError(
            "'{name}' has {count:,} pixels, and the limit is {most:,}. Clip it first.",
            name=reader.name,
            count=grid.rows * grid.columns,
            most=most_pixels,
        )
    return reader


def read_images(job: Job, before: RasterReader, target: RasterReader, progress: Progress) -> Images:
    """Return `before` and AFTER as grey images on the grid of `target`."""
    band = job.optional_integer("BAND")
    bands = {before: band, open_raster(job, "AFTER"): job.optional_integer("AFTER_BAND") or band}
    images = []
    for index, (reader, number) in enumerate(bands.items()):
        overlay = Overlay(job, reader, target, "lanczos")
        share = progress.part(index / 2, (index + 1) / 2)
        nodata = job.optional_number("NODATA")
        grey = _grey_window(job, reader, number, nodata)
        if nodata is None:
            images.append(_without_zero_fill(reader, number or 1, grey, overlay, share))
        else:
            images.append(overlay.read(grey, share))
    return Images(images[0], images[1], overlay.ratio)


def _without_zero_fill(
    reader: RasterReader, band: int, grey: Window, overlay: Overlay, progress: Progress
) -> np.ndarray:
    """Read an image, and once more if its zeros prove to be fill, which resampling would smear."""
    zero = np.float32(reader.band(band).GetOffset() or 0)
    step, lines = 1 + math.prod(reader.grid.shape) // _JUDGED_PIXELS, [np.empty(0, np.float32)]

    def watched(rows: slice, columns: slice) -> np.ndarray:
        values = grey(rows, columns)
        lines.extend(turned[::step].ravel() - zero for turned in (values, values.T))
        return values

    image = overlay.read(watched, progress)
    if not has_zero_fill(np.concatenate(lines)):
        return image
    progress.warn(
        "'{name}' has gaps or a border filled with zeros, which are taken as nodata. Give "
        "NODATA={zero:g} to confirm that, or a value that does not occur to keep them.",
        name=reader.name,
        zero=float(zero),
    )
    del image
    return overlay.read(_without(grey, float(zero)), progress.cancel_only())


def _without(grey: Window, nodata: float | None) -> Window:
    if nodata is None:
        return grey

    def window(rows: slice, columns: slice) -> np.ndarray:
        values = grey(rows, columns)
        values[np.isclose(values, nodata, rtol=2e-7, atol=0)] = np.nan
        return values

    return window


def _grey_window(job: Job, reader: RasterReader, band: int | None, nodata: float | None) -> Window:
    """Return the reader of one band or, without a choice, of a colour image's luminance."""
    read = partial(reader.read, dtype=np.float32)
    numbers = range(1, reader.band_count + 1)
    colours = {reader.band(number).GetColorInterpretation(): number for number in numbers}
    if band is None and all(colour in colours for colour in _LUMINANCE):
        job.progress.info("'{name}' is in colour, and its luminance is used.", name=reader.name)

        def luminance(rows: slice, columns: slice) -> np.ndarray:
            parts = [share * read(colours[one], rows, columns) for one, share in _LUMINANCE.items()]
            return np.sum(parts, axis=0)

        return _without(luminance, nodata)
    if band is None and reader.band_count > 1:
        job.progress.info("'{name}' has several bands, and the first is used.", name=reader.name)
    values = _without(partial(read, band or 1), nodata)
    table = reader.band(band or 1).GetColorTable()
    if table is None:
        return values
    entries = np.array([table.GetColorEntry(index) for index in range(table.GetCount())])
    greys = entries[:, :3] @ list(_LUMINANCE.values())
    return lambda rows, columns: np.interp(
        values(rows, columns), np.arange(len(greys)), greys
    ).astype(np.float32)
