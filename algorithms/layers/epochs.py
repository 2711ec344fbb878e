"""The coordinate epoch of a CRS, which its WKT leaves out."""

from __future__ import annotations

import math

from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem

from ...core.progress import Progress
from .reprojection import wkt

_DRIVERS = ("GTiff", "COG", "GPKG", "FlatGeobuf")


def with_epoch(crs: QgsCoordinateReferenceSystem) -> osr.SpatialReference:
    """Return a valid CRS for GDAL, which knows epochs from 3.4 on."""
    reference = osr.SpatialReference(wkt(crs))
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    if math.isfinite(crs.coordinateEpoch()) and hasattr(reference, "SetCoordinateEpoch"):
        reference.SetCoordinateEpoch(crs.coordinateEpoch())
    return reference


def warn_of_lost_epoch(
    crs: QgsCoordinateReferenceSystem, driver: str, name: str, progress: Progress
) -> None:
    is_stored = driver in _DRIVERS and hasattr(osr.SpatialReference, "SetCoordinateEpoch")
    if math.isfinite(crs.coordinateEpoch()) and not is_stored:
        progress.warn(
            "{name} does not store the coordinate epoch {epoch:.8g}, which takes a GeoTIFF or a "
            "GeoPackage and GDAL 3.4. Set it in the layer's CRS.",
            name=name,
            epoch=crs.coordinateEpoch(),
        )
