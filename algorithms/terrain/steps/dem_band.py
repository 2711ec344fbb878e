"""A DEM's band as the core reads it, also on a worker. Needs no QGIS."""

from __future__ import annotations

import re
import zlib
from typing import Any

import numpy as np
from osgeo import gdal

from ....core.messages import Message
from ....core.progress import Progress
from ...layers.gdal_errors import reading
from ...layers.raster_file import RasterFile

_STATISTICS = re.compile(r"<(Metadata|Histograms)\b.*?</\1>|<SourceProperties.*?>|\s", re.DOTALL)


class DemBand:
    """A `Dem.read`. Once pickled, it keeps its warnings in `notes` for the client to collect."""

    def __init__(self, file: RasterFile, number: int) -> None:
        self.file, self._number = file, number
        self.notes: list[Message] = []

    def __call__(self, rows: slice, columns: slice) -> np.ndarray:
        return self.file.read(self._number, rows, columns)

    def revision(self) -> str:
        """Return how the band is read, and the state of its files."""
        names = [n for n in self.file.dataset.GetFileList() or [] if not n.endswith(".aux.xml")]
        return repr((self.file.__reduce__()[1][1:], self._number, [*map(_state, names)]))

    def __reduce__(self) -> tuple[Any, ...]:
        return _reopened, (self.file.__reduce__()[1], self._number)


def _state(name: str) -> object:
    """Return a file's size and time. A VRT counts by its text, as QGIS stores statistics in it."""
    if name.lower().endswith(".vrt"):
        with reading(name):
            dataset = gdal.OpenEx(name, gdal.OF_RASTER)
            text = dataset.GetMetadata("xml:VRT") if dataset else None
        if text:
            return zlib.crc32(_STATISTICS.sub("", text[0]).encode(errors="replace"))
    state = gdal.VSIStatL(name)
    return state and (state.size, state.mtime)


def _reopened(arguments: tuple[Any, Any, Any, Any], number: int) -> DemBand:
    notes: list[Message] = []
    band = DemBand(
        RasterFile(*arguments, Progress(listener=lambda note, _: notes.append(note))), number
    )
    band.notes = notes
    return band
