"""The format of a raster output, and the options with which it is created."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array
from qgis.core import QgsProcessingOutputLayerDefinition, QgsRasterFileWriter

from ...core.errors import InputError, OutputError
from ..framework.job import Job
from ..framework.parameters import CREATION_OPTIONS
from .gdal_errors import gdal_option, writing

# Formats that hold one band of any type, though GDAL would take more without complaint.
_SINGLE_BAND_DRIVERS = {"AAIGrid", "XYZ", "SAGA", "GS7BG", "GSBG", "GSAG", "USGSDEM"}
_LAYOUTS = {
    "GTiff": "TILED=YES BIGTIFF=IF_SAFER NUM_THREADS=ALL_CPUS",
    # Overviews must not blend classes or azimuths.
    "COG": "BIGTIFF=IF_SAFER NUM_THREADS=ALL_CPUS RESAMPLING=NEAREST",
    "netCDF": "FORMAT=NC4",
}
# GDAL's usual level takes half as long again on a strain raster, and saves 3 %.
_COMPRESSIONS = {
    "GTiff": "COMPRESS=DEFLATE ZLEVEL=1",
    "COG": "COMPRESS=DEFLATE LEVEL=1",
    "netCDF": "COMPRESS=DEFLATE",
    "HFA": "COMPRESSED=YES",
}
_KEEPING_THE_LAYOUT = {"COMPRESS", "PREDICTOR", "ZLEVEL", "ZSTD_LEVEL", "BIGTIFF", "NUM_THREADS"}


class RasterFormat:
    """What the file's extension and the user's options ask for, for bands of these `names`."""

    def __init__(self, job: Job, output: str, names: Sequence[str], dtype: np.dtype) -> None:
        self._progress, self._shown = job.progress, job.outputs.final_path(output)
        self.data_type = gdal_array.NumericTypeCodeToGDALTypeCode(dtype.type)
        is_layer = job.algorithm.parameterDefinition(output).type() == "rasterDestination"
        self.asked = _parse(job.text(CREATION_OPTIONS) if is_layer else "")
        # QGIS 4 offers COG as a format of its own, with the same extension.
        value = job.parameters[output]
        is_cog = self.asked.pop("COG", "NO").upper() in ("YES", "TRUE", "ON", "1")
        if isinstance(value, QgsProcessingOutputLayerDefinition) and hasattr(value, "format"):
            is_cog |= value.format() == "COG"
        self.driver = self._pick_driver(len(names), is_cog)
        self.options = {**self._defaults(dtype), **self.asked}
        # netCDF holds a band as a variable, and a GeoPackage as a table unless it is a picture's.
        apart = self.driver == "netCDF" or (self.driver == "GPKG" and dtype != np.uint8)
        self.parts = _part_names(names, self.driver == "GPKG") if apart else []

    def part_sources(self) -> list[str]:
        """Return how QGIS opens each band, if it cannot open them together."""
        file, sources = self._shown.as_posix(), []
        for number, part in enumerate(self.parts if len(self.parts) > 1 else [], 1):
            # GDAL appends the band's number to a variable's name.
            is_table = self.driver == "GPKG"
            sources.append(f"GPKG:{file}:{part}" if is_table else f'NETCDF:"{file}":{part}{number}')
        return sources

    def takes_tiles(self) -> bool:
        """Tell whether the file can be written in squares of 512 cells, with no copy."""
        return self.driver == "GTiff" and self.asked.keys() <= _KEEPING_THE_LAYOUT

    def listed_options(self, palette: bool) -> list[str]:
        """Return the options as GDAL takes them."""
        # A palette's numbers cannot be predicted, and are quick to compress at the usual level.
        unused = {"ZLEVEL", "LEVEL", "PREDICTOR"} if palette else set()
        kept = {key: value for key, value in self.options.items() if key not in unused}
        return [f"{key}={value}" for key, value in {**kept, **self.asked}.items()]

    def copy(self, source: gdal.Dataset, path: Path) -> None:
        """Write a dataset in this format."""
        options = self.listed_options(bool(source.GetRasterBand(1).GetColorTable()))
        remarks: list[str] = []

        def go_on(*_: object) -> bool:
            return not self._progress.cancelled()

        try:
            with writing(self._shown, remarks), gdal_option("GDAL_TIFF_INTERNAL_MASK", "YES"):
                if self.driver == "GPKG" and len(self.parts) > 1:
                    for number, part in enumerate(self.parts, 1):
                        own = [f"RASTER_TABLE={part}", f"APPEND_SUBDATASET={number > 1}", *options]
                        one = {"bandList": [number], "creationOptions": own, "callback": go_on}
                        gdal.Translate(str(path), source, format="GPKG", **one)
                else:
                    driver = gdal.GetDriverByName(self.driver)
                    driver.CreateCopy(str(path), source, 0, options, go_on)
        finally:
            source = None
            self._progress.check()
        for remark in remarks:
            if any(re.search(rf"\b{key}\b", remark, re.IGNORECASE) for key in self.asked):
                self._progress.warn("A creation option was not used: {cause}", cause=remark)

    def _defaults(self, dtype: np.dtype) -> dict[str, str]:
        options = _parse(_LAYOUTS.get(self.driver, ""))
        if self.driver == "GTiff":
            options["INTERLEAVE"] = "PIXEL" if dtype == np.uint8 else "BAND"
        if self.driver == "GPKG" and dtype == np.uint8:
            options["TILE_FORMAT"] = "PNG"  # GDAL would choose JPEG.
        if "COMPRESS" not in self.asked:
            options.update(_parse(_COMPRESSIONS.get(self.driver, "")))
            predicts = dtype.kind == "f" or (dtype.kind in "iu" and dtype.itemsize <= 4)
            if predicts and self.driver in ("GTiff", "COG"):
                own = "3" if dtype.kind == "f" else "2"
                options["PREDICTOR"] = own if self.driver == "GTiff" else "YES"
        return options

    def _pick_driver(self, band_count: int, is_cog: bool) -> str:
        extension = self._shown.suffix[1:].lower()
        if extension in ("tif", "tiff"):
            return "COG" if is_cog else "GTiff"
        if is_cog:
            self._progress.warn(
                "'{path}' is no .tif, so it is not written as a COG.", path=self._shown
            )
        name = QgsRasterFileWriter.driverForExtension(extension)
        # GDAL has other drivers for these extensions too.
        name = {"nc": "netCDF", "gpkg": "GPKG"}.get(extension, name)
        driver = gdal.GetDriverByName(name) if name and name != "VRT" else None
        about = driver.GetMetadata() if driver else {}
        type_name = gdal.GetDataTypeName(self.data_type)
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
        return name


def _parse(text: str) -> dict[str, str]:
    options = {}
    for item in filter(None, re.split(r"\s*\|\s*|[\s,;]+(?=\w+=)", text.strip())):
        if not (match := re.fullmatch(r"(\w+)=(.*)", item)):
            raise InputError(
                "The creation option '{option}' cannot be read. Write options as in "
                "COMPRESS=ZSTD|PREDICTOR=3.",
                option=item,
            )
        options[match[1].upper()] = match[2]
    return options


def _part_names(names: Sequence[str], numbered: bool) -> list[str]:
    """Return the bands' names if each can name a table or a variable, or else GDAL's."""
    plain = all(re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) for name in names)
    # netCDF's coordinates take some names.
    taken = {name.lower() for name in names} - {"x", "y", "lon", "lat", "crs"}
    return (
        list(names)
        if plain and len(taken) == len(names)
        else [f"Band{number if numbered else ''}" for number in range(1, len(names) + 1)]
    )
