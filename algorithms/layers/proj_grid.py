"""Writes a Geodetic TIFF grid, the format in which PROJ keeps its grids."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from osgeo import gdal

from ..framework.job import Job
from .gdal_errors import writing
from .grid import MapGrid
from .raster_writer import NODATA, Band
from .reprojection import wkt

_TILE = 256


def write_proj_grid(
    job: Job,
    name: str,
    grid: MapGrid,
    kind: str,
    bands: Sequence[Band],
    values: np.ndarray,
    description: str,
    **metadata: str,
) -> None:
    """Write the file output `name` from (bands, rows, columns) values at the cells' centres.

    `grid` is north up, in degrees. `kind` is PROJ's TYPE, such as HORIZONTAL_OFFSET, and the
    bands have PROJ's names and units. The user's creation options do not apply: PROJ reads only
    some, and a lossy one would spoil the grid.
    """
    shown = job.outputs.final_path(name)
    options = ["COMPRESS=DEFLATE", "PREDICTOR=3", "INTERLEAVE=BAND"]
    options += [f"TILED={max(grid.shape) > _TILE}", "GEOTIFF_VERSION=1.1"]
    with writing(shown):
        dataset = gdal.GetDriverByName("GTiff").Create(
            str(job.outputs.path(name)), *grid.shape[::-1], len(bands), gdal.GDT_Float32, options
        )
    try:
        with writing(shown):
            about = {"TIFFTAG_IMAGEDESCRIPTION": description, "AREA_OR_POINT": "Point"}
            dataset.SetMetadata({"TYPE": kind, **about, **metadata})
            dataset.SetGeoTransform(grid.transform)
            dataset.SetProjection(wkt(grid.crs))
            for number, band in enumerate(bands, 1):
                target = dataset.GetRasterBand(number)
                target.SetDescription(band.name)
                target.SetUnitType(band.unit)
                if band.name == "longitude_offset":
                    target.SetMetadataItem("positive_value", "east")
                if np.isnan(values).any():
                    target.SetNoDataValue(NODATA)
            for number, top in np.ndindex(len(bands), -(-grid.rows // _TILE)):
                job.progress.check()
                block = values[number, top * _TILE : (top + 1) * _TILE]
                target = dataset.GetRasterBand(number + 1)
                target.WriteArray(np.nan_to_num(block, nan=NODATA), 0, top * _TILE)
                target.FlushCache()
    finally:
        with writing(shown):
            target = dataset = None
