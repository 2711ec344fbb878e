"""Reads windows of a raster layer as real values, with NaN wherever there are none."""

from __future__ import annotations

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer

from ...core.errors import InputError
from ...core.raster.grid import PIXEL_TRANSFORM
from ..framework.job import Job, known_crs
from .gdal_errors import reading
from .grid import MapGrid

_MOST_CACHED_BYTES = 128_000_000


class RasterReader:
    """A raster layer's file. Use it from one thread at a time.

    `grid.crs` is the layer's, which the user may have set in QGIS, and the nodata values set
    there count too.
    """

    def __init__(self, job: Job, layer: QgsRasterLayer) -> None:
        self.name = layer.name()
        if layer.providerType() != "gdal":
            raise InputError(
                "The layer '{name}' is not a raster file. Export it as a GeoTIFF first.",
                name=self.name,
            )
        with reading(self.name):
            self.dataset = gdal.Open(layer.source())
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
        provider = layer.dataProvider()
        self._user_nodata = {
            band: [(span.min(), span.max()) for span in provider.userNoDataValues(band)]
            for band in range(1, self.band_count + 1)
        }
        self._cached_bytes = 0

    def band(self, number: int) -> gdal.Band:
        if not 1 <= number <= self.band_count:
            raise InputError(
                "'{name}' has no band {band}. Choose one from 1 to {count}.",
                name=self.name,
                band=number,
                count=self.band_count,
            )
        return self.dataset.GetRasterBand(number)

    def read(
        self,
        number: int = 1,
        rows: slice = slice(None),
        columns: slice = slice(None),
        dtype: type = np.float64,
    ) -> np.ndarray:
        """Return a window of a band, with its scale and offset applied."""
        stored, void = self.read_stored(number, rows, columns)
        band = self.band(number)
        stored[void] = 0
        scale, offset = band.GetScale() or 1.0, band.GetOffset() or 0.0
        if (scale, offset) != (1.0, 0.0):
            stored = stored.astype(np.float64) * scale + offset
        values: np.ndarray = stored.astype(dtype, copy=False)
        values[void] = np.nan
        return values

    def read_stored(
        self, number: int, rows: slice, columns: slice
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return a window in the band's own type, and the mask of its cells without a value."""
        band = self.band(number)
        top, bottom, _ = rows.indices(self.grid.rows)
        left, right, _ = columns.indices(self.grid.columns)
        window = (left, top, right - left, bottom - top)
        with reading(self.name):
            stored = band.ReadAsArray(*window)
            all_valid = band.GetMaskFlags() & gdal.GMF_ALL_VALID
            mask = None if all_valid else band.GetMaskBand().ReadAsArray(*window)
        void = ~np.isfinite(stored)
        if mask is not None:
            void |= mask == 0
        for low, high in self._user_nodata[number]:
            # QGIS writes an open end as NaN.
            void |= ~(stored < low) & ~(stored > high)
        self._limit_cache(stored.nbytes)
        return stored, void

    def _limit_cache(self, size: int) -> None:
        """Drop GDAL's blocks now and then. Its own limit is a share of the machine's memory."""
        self._cached_bytes += size
        if self._cached_bytes > _MOST_CACHED_BYTES:
            self._cached_bytes = 0
            self.dataset.FlushCache()
