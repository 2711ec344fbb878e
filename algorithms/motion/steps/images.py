"""Reads BEFORE and AFTER as grey images on one grid."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
from osgeo import gdal

from ....core.motion.field import FILL
from ....core.progress import Progress
from ...framework.job import Job
from ...layers.raster_reader import RasterReader
from .overlay import Overlay, Window

_LUMINANCE = {gdal.GCI_RedBand: 0.299, gdal.GCI_GreenBand: 0.587, gdal.GCI_BlueBand: 0.114}


@dataclass(frozen=True)
class Images:
    """`ratio` is the number of the later raster's own pixels along one of the grid's."""

    before: np.ndarray
    after: np.ndarray
    ratio: float


def open_raster(job: Job, name: str) -> RasterReader:
    return RasterReader(job, job.raster_layer(name))


def read_images(job: Job, target: RasterReader, progress: Progress) -> Images:
    """Return BEFORE and AFTER as grey images on the grid of `target`."""
    band = job.optional_integer("BAND")
    bands = {"BEFORE": band, "AFTER": job.optional_integer("AFTER_BAND") or band}
    images = []
    for index, (name, number) in enumerate(bands.items()):
        reader = open_raster(job, name)
        overlay = Overlay(job, reader, target)
        window = _without_fill(_grey_window(job, reader, number), job.optional_number("NODATA"))
        images.append(overlay.read(window, progress.part(index / 2, (index + 1) / 2)))
    return Images(images[0], images[1], overlay.ratio)


def _without_fill(grey: Window, nodata: float | None) -> Window:
    def window(rows: slice, columns: slice) -> np.ndarray:
        with np.errstate(over="ignore"):
            values = grey(rows, columns)
        values[np.abs(values) > FILL] = np.nan
        if nodata is not None:
            values[np.isclose(values, nodata, rtol=2e-7, atol=0)] = np.nan
        return values

    return window


def _grey_window(job: Job, reader: RasterReader, band: int | None) -> Window:
    """Return the reader of one band or, without a choice, of a colour image's luminance."""
    read = partial(reader.read, dtype=np.float32)
    numbers = range(1, reader.band_count + 1)
    colours = {reader.band(number).GetColorInterpretation(): number for number in numbers}
    if band is None and all(colour in colours for colour in _LUMINANCE):
        job.progress.info("'{name}' is in colour, and its luminance is used.", name=reader.name)
        return lambda rows, columns: np.sum(
            [share * read(colours[colour], rows, columns) for colour, share in _LUMINANCE.items()],
            axis=0,
        )
    if band is None and reader.band_count > 1:
        job.progress.info("'{name}' has several bands, and the first is used.", name=reader.name)
    values = partial(read, band or 1)
    table = reader.band(band or 1).GetColorTable()
    if table is None:
        return values
    entries = np.array([table.GetColorEntry(index) for index in range(table.GetCount())])
    greys = entries[:, :3] @ list(_LUMINANCE.values())
    return lambda rows, columns: np.interp(
        values(rows, columns), np.arange(len(greys)), greys
    ).astype(np.float32)
