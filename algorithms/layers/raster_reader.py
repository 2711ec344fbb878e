"""Reads windows of a raster layer as real values, with NaN wherever there are none."""

from __future__ import annotations

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer

from ...core.cleaning.codes import find_codes, looks_like_code, usual_range
from ...core.errors import InputError
from ...core.messages import Message, listed
from ...core.raster.grid import PIXEL_TRANSFORM
from ..framework.job import Job, known_crs
from ..framework.translation import tr
from .area_of_use import check_area_of_use
from .gdal_errors import reading
from .grid import MapGrid

_MOST_CACHED_BYTES = 128_000_000
# A band is sampled in patches, since every n-th cell would take unpacking all of its blocks.
_PATCH = 32
_FEWEST_SAMPLES = 2000
_MOST_NAMED_CODES = 10


class RasterReader:
    """A raster layer's file, as QGIS shows it. Use it from one thread at a time.

    The CRS, the open options and the nodata settings are the layer's, which the user may have set.
    """

    def __init__(self, job: Job, layer: QgsRasterLayer) -> None:
        self.name, self._progress = layer.name(), job.progress
        if layer.providerType() != "gdal":
            raise InputError(
                "The layer '{name}' is not a raster file. Export it as a GeoTIFF first.",
                name=self.name,
            )
        source, *options = layer.source().split("|option:")
        with reading(self.name):
            flags = gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR
            self.dataset = gdal.OpenEx(source, flags, open_options=options)
        job.outputs.protect(self.dataset.GetFileList() or [])
        transform = self.dataset.GetGeoTransform(can_return_null=True)
        self.georeferenced = transform is not None
        self.grid = MapGrid(
            self.dataset.RasterYSize,
            self.dataset.RasterXSize,
            tuple(transform or PIXEL_TRANSFORM),
            known_crs(layer.crs()),
        )
        self.band_count: int = self.dataset.RasterCount
        provider, numbers = layer.dataProvider(), range(1, self.band_count + 1)
        self._user_nodata = {n: provider.userNoDataValues(n) for n in numbers}
        self._unticked = {
            n: provider.sourceNoDataValue(n)
            for n in numbers
            if provider.sourceHasNoDataValue(n) and not provider.useSourceNoDataValue(n)
        }
        self._usual: dict[int, tuple[float, float]] = {}
        self._is_code: dict[int, dict[float, bool]] = {n: {} for n in numbers}
        self._cached_bytes = 0
        if self.georeferenced:
            columns, rows = np.outer((self.grid.columns, self.grid.rows), (1, 3)) // 4
            cells = [tr("cell {x}/{y}", x=x, y=y) for x, y in zip(columns, rows)]
            places = self.grid.to_map(columns + 0.5, rows + 0.5)
            where = Message("Layer '{layer}'", layer=self.name)
            check_area_of_use(places, self.grid.crs, where, job.progress, cells)

    def band(self, number: int) -> gdal.Band:
        if not 1 <= number <= self.band_count:
            raise InputError(
                "'{name}' has no band {band}. Choose one from 1 to {count}.",
                name=self.name,
                band=number,
                count=self.band_count,
            )
        return self.dataset.GetRasterBand(number)

    def nodata(self, number: int) -> float | None:
        """Return the stored value that the file declares as nodata, unless the user unticked it."""
        return None if number in self._unticked else self.band(number).GetNoDataValue()

    def read(
        self,
        number: int = 1,
        rows: slice = slice(None),
        columns: slice = slice(None),
        dtype: type = np.float64,
        without_codes: bool = True,
    ) -> np.ndarray:
        """Return a window of a band, with its scale and offset applied."""
        stored, void = self.read_stored(number, rows, columns, without_codes)
        stored[void] = 0
        values: np.ndarray = self._scaled(number, stored).astype(dtype, copy=False)
        values[void] = np.nan
        return values

    def read_stored(
        self, number: int, rows: slice, columns: slice, without_codes: bool = False
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return a window in the band's own type, and the mask of its cells without a value.

        `without_codes` adds the undeclared codes to the mask. Among classes, 999 is a class.
        """
        band = self.band(number)
        top, bottom, _ = rows.indices(self.grid.rows)
        left, right, _ = columns.indices(self.grid.columns)
        window = (left, top, right - left, bottom - top)
        unmasked = gdal.GMF_ALL_VALID | (gdal.GMF_NODATA if number in self._unticked else 0)
        with reading(self.name):
            stored = band.ReadAsArray(*window)
            all_valid = band.GetMaskFlags() & unmasked
            mask = None if all_valid else band.GetMaskBand().ReadAsArray(*window)
        void = ~np.isfinite(stored)
        if mask is not None:
            void |= mask == 0
        for span in self._user_nodata[number]:
            # Users type what Identify shows: the scaled value, in single precision.
            shown = self._scaled(number, stored)
            with np.errstate(over="ignore"):
                if shown.dtype != stored.dtype:
                    shown = shown.astype(np.float32)
                # QGIS writes an open end as NaN.
                void |= ~(shown < span.min()) & ~(shown > span.max())
        # No code fits in a byte.
        if without_codes and stored.itemsize > 1 and stored.dtype.kind != "c":
            self._mask_codes(number, stored, void)
        self._limit_cache(stored.nbytes)
        return stored, void

    def _scaled(self, number: int, stored: np.ndarray) -> np.ndarray:
        scale, offset = self.band(number).GetScale() or 1.0, self.band(number).GetOffset() or 0.0
        return stored if (scale, offset) == (1.0, 0.0) else stored.astype(float) * scale + offset

    def _mask_codes(self, number: int, stored: np.ndarray, void: np.ndarray) -> None:
        """The first verdict on a value holds for the band, so that all windows agree."""
        if number not in self._usual:
            self._usual[number] = usual_range(self._sample(number))
        (low, high), is_code = self._usual[number], self._is_code[number]
        outer = stored[~(void | ((stored >= low) & (stored <= high)))]
        values = np.unique(outer)
        suspects = set(values[looks_like_code(values)].tolist()) - {self._unticked.get(number)}
        if new := suspects - is_code.keys():
            found = new & set(np.unique(outer[find_codes(outer, (low, high))]).tolist())
            if found and sum(is_code.values()) < _MOST_NAMED_CODES:
                self._progress.warn(
                    "'{name}', band {band}: cells of {codes} stand apart from the rest, and are "
                    "taken to mean that there is no value.",
                    name=self.name,
                    band=number,
                    codes=listed(f"{code:.10g}" for code in sorted(found)),
                )
            is_code.update({value: value in found for value in new})
        if codes := [value for value in suspects if is_code[value]]:
            void |= np.isin(stored, np.array(codes, stored.dtype))

    def _sample(self, number: int) -> np.ndarray:
        """Return values from all over a band. One that is mostly void is searched more closely."""
        for across in (10, 40):
            rows, columns = (_patches(size, across) for size in self.grid.shape)
            windows = (self.read_stored(number, row, column) for row in rows for column in columns)
            values = np.concatenate([stored[~void] for stored, void in windows])
            if np.count_nonzero(~looks_like_code(values)) >= _FEWEST_SAMPLES:
                break
            self._progress.check()
        return values

    def _limit_cache(self, size: int) -> None:
        """Drop GDAL's blocks now and then. Its own limit is a share of the machine's memory."""
        self._cached_bytes += size
        if self._cached_bytes > _MOST_CACHED_BYTES:
            self._cached_bytes = 0
            self.dataset.FlushCache()


def _patches(size: int, count: int) -> list[slice]:
    """Return `count` evenly spread stretches of an axis, or the whole of a short one."""
    if size <= 2 * count * _PATCH:
        return [slice(None)]
    starts = [(2 * index + 1) * size // (2 * count) // _PATCH * _PATCH for index in range(count)]
    return [slice(start, start + _PATCH) for start in starts]
