"""Writes a raster block by block, in the format that its extension names."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from types import TracebackType

import numpy as np
from osgeo import gdal, gdal_array
from qgis.core import QgsRasterFileWriter

from ...core.errors import LimitError, OutputError
from ..framework.job import Job
from .gdal_errors import writing
from .grid import MapGrid
from .reprojection import wkt

NODATA = float(np.finfo(np.float32).min)
_SAMPLE_CELLS = 40_000
# Formats that hold one band of any type, though GDAL would take more without complaint.
_SINGLE_BAND_DRIVERS = {"AAIGrid", "XYZ", "SAGA", "GS7BG", "GSBG", "GSAG", "GPKG", "USGSDEM"}


@dataclass(frozen=True)
class Band:
    """`name` becomes the band's description."""

    name: str
    unit: str


class RasterWriter:
    """A context manager for the raster output `name`. NaN is written as `nodata`.

    Blocks of whole rows are fastest. Set `tiled` to write windows instead.
    `dataset` is the GDAL dataset, for palettes and metadata.
    """

    def __init__(
        self,
        job: Job,
        name: str,
        grid: MapGrid,
        bands: Sequence[Band],
        dtype: type | np.dtype = np.float32,
        nodata: float | None = NODATA,
        tiled: bool = False,
    ) -> None:
        self._progress = job.progress
        self._path, self._shown = job.outputs.path(name), job.outputs.final_path(name)
        self._dtype, self._nodata = np.dtype(dtype), nodata
        self._stride = max(int((grid.columns * grid.rows / _SAMPLE_CELLS) ** 0.5), 1)
        self._samples: dict[str, list[np.ndarray]] = {band.name: [] for band in bands}
        self._names = [band.name for band in bands]
        data_type = gdal_array.NumericTypeCodeToGDALTypeCode(self._dtype.type)
        self._driver = self._pick_driver(len(bands), data_type)
        self._copied = self._driver.ShortName != "GTiff"
        self._tiff = self._path.with_name("blocks.part") if self._copied else self._path
        self._check_space(grid.columns * grid.rows * len(bands) * self._dtype.itemsize)
        # Without SPARSE_OK, closing a cancelled file would first fill all its missing blocks.
        options = ["INTERLEAVE=BAND", "BIGTIFF=IF_SAFER", "SPARSE_OK=YES", f"TILED={tiled}"]
        with writing(self._shown):
            self.dataset = gdal.GetDriverByName("GTiff").Create(
                str(self._tiff), grid.columns, grid.rows, len(bands), data_type, options
            )
        with writing(self._shown):
            self.dataset.SetGeoTransform(grid.transform)
            if grid.crs.isValid():
                self.dataset.SetProjection(wkt(grid.crs))
            for number, band in enumerate(bands, 1):
                target = self.dataset.GetRasterBand(number)
                target.SetDescription(band.name)
                target.SetUnitType(band.unit)
                if self._driver.ShortName == "netCDF":
                    target.SetMetadataItem("NETCDF_VARNAME", band.name)
                if nodata is not None:
                    target.SetNoDataValue(nodata)

    def __enter__(self) -> RasterWriter:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if kind is not None:
            with suppress(OutputError), writing(self._shown):
                self.dataset = None
            return
        try:
            with writing(self._shown):
                self.dataset.FlushCache()
                if self._copied:
                    self._driver.CreateCopy(
                        str(self._path),
                        self.dataset,
                        strict=0,
                        callback=lambda *_: not self._progress.cancelled(),
                    )
                self.dataset = None
        finally:
            self.dataset = None
            self._progress.check()
        if self._copied:
            for part in self._path.parent.glob("blocks.part*"):
                part.unlink()

    def write(self, bands: Iterable[np.ndarray], row: int, column: int = 0) -> None:
        """Write one (rows, columns) array per band, with its first cell at `row` and `column`."""
        step = self._stride
        for number, (name, values) in enumerate(zip(self._names, bands), 1):
            block = np.array(values, self._dtype, order="C")
            self._samples[name].append(block[-row % step :: step, -column % step :: step].flatten())
            if self._nodata is not None and self._dtype.kind == "f":
                block[~np.isfinite(block)] = self._nodata
            with writing(self._shown):
                band = self.dataset.GetRasterBand(number)
                band.WriteArray(block, column, row)
                # Otherwise GDAL's cache grows with the output.
                band.FlushCache()

    def sample(self, band: str) -> np.ndarray:
        """Return an even sample of the values written to a band, to scale its style by."""
        values = np.concatenate(self._samples[band])
        return values[np.isfinite(values)]

    def _pick_driver(self, band_count: int, data_type: int) -> gdal.Driver:
        extension = self._path.suffix[1:].lower()
        if extension in ("tif", "tiff"):
            return gdal.GetDriverByName("GTiff")
        name = QgsRasterFileWriter.driverForExtension(extension)
        driver = gdal.GetDriverByName(name) if name and name != "VRT" else None
        about = driver.GetMetadata() if driver else {}
        type_name = gdal.GetDataTypeName(data_type)
        if (
            not (about.get("DCAP_CREATE") or about.get("DCAP_CREATECOPY"))
            or type_name not in about.get("DMD_CREATIONDATATYPES", type_name).split()
            or (band_count > 1 and name in _SINGLE_BAND_DRIVERS and type_name != "Byte")
        ):
            raise OutputError(
                "'{path}': the format '.{extension}' cannot hold {count} band(s) of type {type}. "
                "Use .tif.",
                path=self._shown,
                extension=extension,
                count=band_count,
                type=type_name,
            )
        return driver

    def _check_space(self, size: int) -> None:
        needed = size * (2 if self._copied else 1)
        free = shutil.disk_usage(self._path.parent).free
        if needed > free:
            raise LimitError(
                "'{path}' needs {needed:,.1f} MB, but its disk has {free:,.1f} MB free. "
                "Use larger cells, a smaller extent or another disk.",
                path=self._shown,
                needed=needed / 1e6,
                free=free / 1e6,
            )
