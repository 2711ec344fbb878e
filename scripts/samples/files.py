"""Writes the sample files through GDAL."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array, ogr, osr

gdal.UseExceptions()
# A fixed date keeps a GeoPackage's bytes the same from run to run.
gdal.SetConfigOption("OGR_CURRENT_DATE", "2026-01-01T00:00:00.000Z")

LABEL = "Synthetic sample data made by GeoSpline"


def _crs(code: int) -> osr.SpatialReference:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    return crs


def write_layer(
    path: Path, epsg: int, shapes: Sequence[str], columns: Mapping[str, Sequence]
) -> None:
    """Write WKT geometries, with columns of text or floats, as a GeoPackage."""
    path.unlink(missing_ok=True)
    geometries = [ogr.CreateGeometryFromWkt(shape) for shape in shapes]
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    options = [f"DESCRIPTION={LABEL}", "SPATIAL_INDEX=NO"]
    layer = dataset.CreateLayer(path.stem, _crs(epsg), geometries[0].GetGeometryType(), options)
    for name, values in columns.items():
        kind = ogr.OFTString if isinstance(values[0], str) else ogr.OFTReal
        layer.CreateField(ogr.FieldDefn(name, kind))
    layer.StartTransaction()
    for row, geometry in enumerate(geometries):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(geometry)
        for name, values in columns.items():
            feature.SetField(name, values[row])
        layer.CreateFeature(feature)
    layer.CommitTransaction()


def write_raster(
    path: Path,
    epsg: int,
    west: float,
    north: float,
    cell: float,
    values: np.ndarray,
    unit: str = "",
) -> None:
    """Write one band as a GeoTIFF. In a float band NaN is nodata."""
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype.type)
    options = ["COMPRESS=DEFLATE", "PREDICTOR=2"]
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), *values.shape[::-1], 1, kind, options)
    dataset.SetGeoTransform((west, cell, 0, north, 0, -cell))
    dataset.SetSpatialRef(_crs(epsg))
    dataset.SetMetadataItem("TIFFTAG_IMAGEDESCRIPTION", LABEL)
    band = dataset.GetRasterBand(1)
    band.SetUnitType(unit)
    if values.dtype.kind == "f":
        band.SetNoDataValue(np.nan)
    band.WriteArray(values)
