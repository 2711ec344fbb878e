"""What a warped copy of a raster keeps of its bands, and how it marks cells without a value."""

from __future__ import annotations

import numpy as np
from osgeo import gdal

from ....core.progress import Progress
from ....core.raster.resampling import Resampling
from ...layers.gdal_errors import gdal_option, reading
from ...layers.raster_reader import RasterReader
from ...layers.raster_writer import NODATA, Band

_FEW_VALUES = 50


class BandLayout:
    """Voids are marked by `nodata`, by an alpha band, or else by a mask (`masked`).

    `method` follows from `choice`, the number of RESAMPLING. `suffix` is the output's.
    """

    def __init__(self, raster: RasterReader, choice: int, suffix: str, progress: Progress) -> None:
        self._raster = raster
        self.numbers = range(1, raster.band_count + 1)
        corner = slice(0, 1)
        self.dtype = np.result_type(
            *(raster.read_stored(n, corner, corner)[0].dtype for n in self.numbers)
        )
        if self.dtype == np.int8:
            # GDAL has signed bytes only from 3.7 on.
            self.dtype = np.dtype(np.int16)
        with reading(raster.name):
            sources = [raster.band(number) for number in self.numbers]
            self.bands = [Band(band.GetDescription(), band.GetUnitType()) for band in sources]
            self.alpha = any(
                band.GetColorInterpretation() == gdal.GCI_AlphaBand for band in sources
            )
            stated = {repr(raster.nodata(number)) for number in self.numbers}
            nodata = raster.nodata(1) if len(stated) == 1 else None
            self.classes = any(band.GetColorTable() or band.GetCategoryNames() for band in sources)
            photo = sources[0].GetColorInterpretation() == gdal.GCI_RedBand
        self.method = self._resampling(choice, progress)
        # Among classes 999 is a class, and in a photograph 65535 is white.
        whole = self.method == Resampling.NEAREST and self.dtype.kind in "iu"
        self._measured = not (photo or self.classes or (whole and self._has_few_values()))
        if nodata is not None and self.dtype.kind in "iu":
            limits = np.iinfo(self.dtype)
            nodata = nodata if limits.min <= nodata <= limits.max and nodata % 1 == 0 else None
        # A GeoPackage of bytes knows neither nodata nor masks, and GDAL shows it in true colour.
        picture = suffix.lower() == ".gpkg" and self.dtype == np.uint8 and not self.alpha
        self._added_alpha, self._colours = picture and len(sources) in (1, 3), None
        if self._added_alpha:
            self.alpha, nodata = True, None
            if len(sources) == 1 and (palette := sources[0].GetColorTable()):
                entries = [palette.GetColorEntry(index) for index in range(palette.GetCount())]
                self._colours = np.array((entries + [(0, 0, 0, 0)] * 256)[:256], np.uint8).T
                self.bands *= 3
            self.bands.append(Band("alpha", ""))
        self.nodata = nodata if nodata is not None or self.alpha else self._free_value(progress)
        self.masked = self.nodata is None and not self.alpha

    def read(self, number: int, rows: slice, columns: slice) -> tuple[np.ndarray, np.ndarray]:
        """Return a window of a source band, and its voids."""
        return self._raster.read_stored(number, rows, columns, self._measured)

    def _has_few_values(self) -> bool:
        blocks = self._raster.grid.blocks()
        values, _ = self._raster.read_stored(1, blocks[len(blocks) // 2], slice(None))
        return len(self.numbers) == 1 and len(np.unique(values)) <= _FEW_VALUES

    def _resampling(self, choice: int, progress: Progress) -> Resampling:
        if self.classes:
            if choice > Resampling.NEAREST:
                progress.warn(
                    "'{name}' has a palette or named classes, whose numbers cannot be blended. "
                    "Nearest neighbour is used instead.",
                    name=self._raster.name,
                )
            return Resampling.NEAREST
        if not choice and self.dtype.kind in "iu" and self._has_few_values():
            progress.warn(
                "'{name}' has few different values, and bilinear resampling blends them. "
                "If they are classes, set the resampling to nearest neighbour.",
                name=self._raster.name,
            )
        return Resampling(choice or Resampling.BILINEAR)

    def describe(self, dataset: gdal.Dataset) -> None:
        """Copy palettes, colours, scales and classes to a new dataset, and give it its mask."""
        for number in self.numbers if self._colours is None else ():
            source, target = self._raster.band(number), dataset.GetRasterBand(number)
            if source.GetColorTable() and len(self.numbers) == 1 and self.dtype.kind == "u":
                palette = source.GetColorTable().Clone()
                # PNG refuses a number that its palette lacks.
                if (self.nodata or 0) >= palette.GetCount():
                    palette.SetColorEntry(int(self.nodata or 0), (0, 0, 0, 0))
                target.SetColorTable(palette)
            elif not source.GetColorTable():
                target.SetColorInterpretation(source.GetColorInterpretation())
            if source.GetCategoryNames():
                target.SetCategoryNames(source.GetCategoryNames())
            if (source.GetScale() or 1.0, source.GetOffset() or 0.0) != (1.0, 0.0):
                target.SetScale(source.GetScale() or 1.0)
                target.SetOffset(source.GetOffset() or 0.0)
        if self._added_alpha:
            dataset.GetRasterBand(len(self.bands)).SetColorInterpretation(gdal.GCI_AlphaBand)
        if self.masked:
            with gdal_option("GDAL_TIFF_INTERNAL_MASK", "YES"):
                dataset.CreateMaskBand(gdal.GMF_PER_DATASET)

    def finished(self, values: np.ndarray, void: np.ndarray) -> tuple[list[np.ndarray], np.ndarray]:
        """Return the bands of a tile with their voids marked, and the cells that have a value."""
        has_voids = void.any()
        if self.alpha and has_voids:
            # Otherwise a blended alpha would show the black of void colours.
            void[:] = void.any(axis=0)
        if self.nodata is not None and self.dtype.kind in "iu":
            # No value may be taken for a void.
            code = int(self.nodata)
            values[values == code] = code - 1 if code > 0 else code + 1
        if has_voids:
            np.copyto(values, np.array(self.nodata or 0, values.dtype), where=void)
        valid = ~void.all(axis=0)
        if self._colours is not None:
            return list(self._colours[:, values[0]] * valid), valid
        return [*values, *([valid * np.uint8(255)] if self._added_alpha else [])], valid

    def _free_value(self, progress: Progress) -> float | None:
        """Return the largest or smallest value of the type, if no cell has it."""
        if self.dtype.kind == "f":
            return NODATA
        if self.dtype.kind == "c" or self.dtype.itemsize == 8:
            return None
        limits = np.iinfo(self.dtype)
        free = [limits.max, limits.min] if self.dtype.kind == "u" else [limits.min, limits.max]
        for rows in progress.each(self._raster.grid.blocks(4_000_000)):
            for number in self.numbers:
                values, void = self.read(number, rows, slice(None))
                free = [code for code in free if not ((values == code) & ~void).any()]
            if not free:
                return None
        return free[0]
