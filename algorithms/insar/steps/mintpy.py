"""MintPy's HDF5 files, whose georeferencing and unit stand in attributes that GDAL leaves alone."""

from __future__ import annotations

import re
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsProcessingUtils

from ....core.errors import InputError
from ...framework.job import Job
from ...layers.gdal_errors import reading

# Files beside the velocity or in its folder "inputs", and their datasets that belong to a track.
_COMPANIONS = {
    ("geometryGeo.h5", "geo_geometryRadar.h5"): ("incidenceAngle", "azimuthAngle"),
    ("maskTempCoh.h5", "geo_maskTempCoh.h5"): ("mask",),
}


def geocoded(velocity: Path) -> Path:
    """Return the geocoded copy that MintPy keeps of a file in radar coordinates, or the file."""
    copy = velocity.parent / "geo" / f"geo_{velocity.name}"
    return copy if copy.is_file() else velocity


def unpack(job: Job, velocity: Path) -> Path:
    """Write a track's datasets as temporary GeoTIFFs by their names, and return the velocity."""
    first = Path(QgsProcessingUtils.generateTempFilename("velocity.tif"))
    if not _export(job, velocity, ("velocity", "velocityStd"), first.parent):
        raise InputError(
            "'{path}' is not geocoded. Run MintPy's geocode.py on it and on its geometry file.",
            path=velocity,
        )
    if not first.is_file():
        raise InputError(
            "'{path}' has no dataset 'velocity'. Give MintPy's velocity.h5.", path=velocity
        )
    for names, datasets in _COMPANIONS.items():
        files = [velocity.parent / folder / name for folder in ("", "inputs") for name in names]
        any(_export(job, file, datasets, first.parent) for file in files if file.is_file())
    return first


def _export(job: Job, path: Path, datasets: tuple[str, ...], folder: Path) -> bool:
    """Write those of the datasets that a file has. Tell whether it is geocoded."""
    job.outputs.protect([path])
    with reading(path):
        # Only this interface reads a mask, whose type is an enumeration.
        file = gdal.OpenEx(str(path), gdal.OF_MULTIDIM_RASTER | gdal.OF_VERBOSE_ERROR)
    root = file.GetRootGroup()
    about = {one.GetName(): one.ReadAsString() or "" for one in root.GetAttributes()}
    if "X_FIRST" not in about:
        return False
    try:
        west, north, width, height = (
            float(about[key]) for key in ("X_FIRST", "Y_FIRST", "X_STEP", "Y_STEP")
        )
        # MintPy takes the azimuth from the heading where its geometry has none.
        turn = -90 if about.get("ANTENNA_SIDE") == "1" else 90
        azimuth = [f"azimuthAngle={turn - float(about['HEADING'])}"] if "HEADING" in about else []
    except (KeyError, ValueError) as error:
        raise InputError(
            "'{path}' has a missing or damaged attribute: {cause}. Write it again with MintPy.",
            path=path,
            cause=error,
        ) from error
    for name in sorted(set(datasets) & set(root.GetMDArrayNames() or ())):
        job.progress.check()
        with reading(path):
            source = root.OpenMDArray(name).AsClassicDataset(1, 0)
            columns, rows = source.RasterXSize, source.RasterYSize
            written = gdal.Translate(
                str(folder / f"{name}.tif"),
                source,
                outputBounds=[west, north, west + columns * width, north + rows * height],
                outputSRS=_crs(about),
                metadataOptions=azimuth,
            )
            if name.startswith("velocity"):
                written.GetRasterBand(1).SetUnitType(about.get("UNIT", "m/year"))
            del written
    return True


def _crs(about: dict[str, str]) -> str:
    zone = re.fullmatch(r"(\d\d?)([NS])", about.get("UTM_ZONE", "").upper())
    if about.get("EPSG", "").isdigit():
        return f"EPSG:{about['EPSG']}"
    return f"EPSG:{(32600 if zone[2] == 'N' else 32700) + int(zone[1])}" if zone else "EPSG:4326"
