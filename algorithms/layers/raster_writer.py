"""Writes a raster block by block, in the format that its extension names."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from osgeo import gdal

from ...core.errors import LimitError, OutputError
from ..framework.job import Job
from .epochs import warn_of_lost_epoch, with_epoch
from .gdal_errors import writing
from .grid import MapGrid
from .raster_format import RasterFormat

NODATA = float(np.finfo(np.float32).min)
_SAMPLE_CELLS = 40_000


@dataclass(frozen=True)
class Band:
    """`name` becomes the band's description."""

    name: str
    unit: str


class RasterWriter:
    """A context manager for the raster output `name`. NaN is written as `nodata`.

    Blocks of whole rows are fastest. Set `tiled` to write windows instead.
    `dataset` is the GDAL dataset, for palettes and metadata. It is a plain GeoTIFF, which is
    copied at the end: a compressed tile that is written twice would take its space twice.
    The promise of `whole_tiles`, squares of 512 cells with no palette, can spare that copy.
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
        whole_tiles: bool = False,
    ) -> None:
        self._progress = job.progress
        self._path, self._shown = job.outputs.path(name), job.outputs.final_path(name)
        self._dtype, self._nodata = np.dtype(dtype), nodata
        self._stride = max(int((grid.columns * grid.rows / _SAMPLE_CELLS) ** 0.5), 1)
        self._samples: dict[str, list[np.ndarray]] = {band.name: [] for band in bands}
        self._names = [band.name for band in bands]
        self._format = RasterFormat(job, name, self._names, self._dtype)
        job.outputs.set_parts(name, self._format.part_sources())
        warn_of_lost_epoch(grid.crs, self._format.driver, name, job.progress)
        self._check_space(grid.columns * grid.rows * len(bands) * self._dtype.itemsize)
        self._scratch = self._path.parent / ".part"
        self._scratch.mkdir()
        form = (len(bands), self._format.data_type)
        if self._format.asked:
            self._try_options(grid, *form)
        self._direct = whole_tiles and self._format.takes_tiles()
        # Without SPARSE_OK, closing a cancelled file would first fill all its missing blocks.
        options = ["INTERLEAVE=BAND", "BIGTIFF=IF_SAFER", "SPARSE_OK=YES", f"TILED={tiled}"]
        path = self._scratch / "a.tif"
        if self._direct:
            path, options = self._path, self._format.listed_options(palette=False)
            options += ["BLOCKXSIZE=512", "BLOCKYSIZE=512"]
        with writing(self._shown):
            driver = gdal.GetDriverByName("GTiff")
            self.dataset = driver.Create(str(path), grid.columns, grid.rows, *form, options)
        with writing(self._shown):
            self.dataset.SetGeoTransform(grid.transform)
            if grid.crs.isValid():
                self.dataset.SetSpatialRef(with_epoch(grid.crs))
            for number, band in enumerate(bands, 1):
                target = self.dataset.GetRasterBand(number)
                target.SetDescription(band.name)
                target.SetUnitType(band.unit)
                if self._format.driver == "netCDF":
                    about = {"NETCDF_VARNAME": self._format.parts[number - 1], "units": band.unit}
                    target.SetMetadata({**about, "long_name": band.name})
                if nodata is not None:
                    target.SetNoDataValue(nodata)

    def __enter__(self) -> RasterWriter:
        return self

    def __exit__(self, failure: type | None, *_: object) -> None:
        try:
            if failure is None:
                with writing(self._shown):
                    self.dataset.FlushCache()
                    if self._direct:
                        self.dataset = None
                if not self._direct:
                    self._format.copy(self.dataset, self._path)
                if self._format.driver in ("GTiff", "COG"):
                    self._read_the_end()
        finally:
            with suppress(OutputError), writing(self._shown):
                self.dataset = None
        if failure is None:
            shutil.rmtree(self._scratch)

    def write(self, bands: Iterable[np.ndarray], row: int, column: int = 0) -> None:
        """Write one (rows, columns) array per band, with its first cell at `row` and `column`."""
        step = self._stride
        for number, (name, values) in enumerate(zip(self._names, bands), 1):
            has_nan = self._nodata is not None and self._dtype.kind == "f"
            block = (np.array if has_nan else np.asarray)(values, self._dtype, order="C")
            self._samples[name].append(block[-row % step :: step, -column % step :: step].flatten())
            if has_nan:
                block[~np.isfinite(block)] = self._nodata
            with writing(self._shown):
                self.dataset.GetRasterBand(number).WriteArray(block, column, row)
        # Otherwise GDAL's cache grows with the output. Interleaved bands have to go together.
        with writing(self._shown):
            for number in range(1, len(self._names) + 1):
                self.dataset.GetRasterBand(number).FlushCache()

    def sample(self, band: str) -> np.ndarray:
        """Return an even sample of the values written to a band, to scale its style by."""
        values = np.concatenate(self._samples[band])
        return values[np.isfinite(values)]

    def _read_the_end(self) -> None:
        """Read the last tiles back: GDAL 3.10 is silent if the disk fills at the last bytes."""
        with writing(self._shown):
            written = gdal.OpenEx(str(self._path), gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR)
            try:
                if written is not None:
                    corner = written.RasterXSize - 1, written.RasterYSize - 1, 1, 1
                    written.ReadRaster(*corner)
                    written.GetRasterBand(1).GetMaskBand().ReadRaster(*corner)
            finally:
                written = None

    def _try_options(self, grid: MapGrid, band_count: int, data_type: int) -> None:
        """Fail now, and not after the work, if the format cannot follow the user's options."""
        with writing(self._shown):
            trial = gdal.GetDriverByName("MEM").Create("", 16, 16, band_count, data_type)
            trial.SetGeoTransform(grid.transform)
        self._format.copy(trial, self._scratch / f"b{self._path.suffix}")

    def _check_space(self, size: int) -> None:
        # How far the copy will shrink is not known.
        needed = size * (1 if self._format.options.get("COMPRESS", "NONE") != "NONE" else 2)
        free = shutil.disk_usage(self._path.parent).free
        if needed > free:
            raise LimitError(
                "'{path}' needs {needed:,.1f} MB, but its disk has {free:,.1f} MB free. "
                "Use larger cells, a smaller extent or another disk.",
                path=self._shown,
                needed=needed / 1e6,
                free=free / 1e6,
            )
