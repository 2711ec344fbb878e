"""A DEM's band as the core reads it, also on a worker. Needs no QGIS."""

from __future__ import annotations

from typing import Any

import numpy as np
from osgeo import gdal

from ....core.messages import Message
from ....core.progress import Progress
from ...layers.raster_file import RasterFile


class DemBand:
    """A `Dem.read`. Once pickled, it keeps its warnings in `notes` for the client to collect."""

    def __init__(self, file: RasterFile, number: int) -> None:
        self.file, self._number = file, number
        self.notes: list[Message] = []

    def __call__(self, rows: slice, columns: slice) -> np.ndarray:
        return self.file.read(self._number, rows, columns)

    def revision(self) -> str:
        """Return how the band is read, and the sizes and times of its files."""
        names = [n for n in self.file.dataset.GetFileList() or [] if not n.endswith(".aux.xml")]
        states = [(state.size, state.mtime) for state in map(gdal.VSIStatL, names) if state]
        return repr((self.file.__reduce__()[1][1:], self._number, states))

    def __reduce__(self) -> tuple[Any, ...]:
        return _reopened, (self.file.__reduce__()[1], self._number)


def _reopened(arguments: tuple[Any, Any, Any, Any], number: int) -> DemBand:
    notes: list[Message] = []
    band = DemBand(
        RasterFile(*arguments, Progress(listener=lambda note, _: notes.append(note))), number
    )
    band.notes = notes
    return band
