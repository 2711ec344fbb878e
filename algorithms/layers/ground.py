"""The scale of a CRS on the ground of its own ellipsoid, which may be another planet's."""

from __future__ import annotations

import numpy as np
from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem

from ...core.raster.ellipsoid import to_geocentric
from ...core.raster.ground import Ground
from .gdal_errors import reading
from .reprojection import crs_name, metres_per_unit, reproject, wkt


def ground_of(crs: QgsCoordinateReferenceSystem, points: np.ndarray) -> Ground:
    """Return the ground under data at (n, 2) points. Without a CRS a unit counts as a metre."""
    if not crs.isValid():
        return Ground()
    with reading(crs_name(crs)):
        reference = osr.SpatialReference(wkt(crs))
        geographic = reference.IsGeographic()
        if not (geographic or reference.IsProjected()):
            return Ground(metres_per_unit(crs))
        body = reference.CloneGeogCS()
        major, minor, radians = body.GetSemiMajor(), body.GetSemiMinor(), body.GetAngularUnits()
        text = body.ExportToWkt()
    angles = crs if geographic else QgsCoordinateReferenceSystem.fromWkt(text)

    def locate(places: np.ndarray) -> np.ndarray:
        lon, lat = np.degrees(radians * reproject(places, crs, angles)).T
        return to_geocentric(lon, lat, major, 1 - (minor / major) ** 2)

    if geographic:
        return Ground(metres_per_unit(crs), locate)
    return Ground(metres_per_unit(crs), locate if angles.isValid() else None).around(points)
