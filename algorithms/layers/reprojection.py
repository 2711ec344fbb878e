"""A CRS's units, and coordinate arrays from one CRS to another."""

from __future__ import annotations

import numpy as np
from osgeo import osr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsGeometry,
    QgsProcessingContext,
)

from ...core import wkb
from ...core.errors import InputError
from .gdal_errors import reading

_CHUNK = 65_536


def wkt(crs: QgsCoordinateReferenceSystem) -> str:
    """Return the WKT to hand to GDAL, or "" for no CRS."""
    variant = QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED_GDAL
    return crs.toWkt(variant) if crs.isValid() else ""


def crs_name(crs: QgsCoordinateReferenceSystem) -> str:
    return crs.authid() or crs.description() or crs.toProj()


def degrees_per_unit(crs: QgsCoordinateReferenceSystem) -> float | None:
    """Return the degrees in one unit of a geographic CRS, and None for any other."""
    if not crs.isValid():
        return None
    with reading(crs_name(crs)):
        reference = osr.SpatialReference(wkt(crs))
        radians = reference.GetAngularUnits() if reference.IsGeographic() else None
    return radians and round(float(np.degrees(radians)), 12)


def is_geographic(crs: QgsCoordinateReferenceSystem) -> bool:
    """Tell a CRS of longitudes and latitudes. QGIS 3.22's own answer is no if it has no code."""
    return degrees_per_unit(crs) is not None


def full_turn(crs: QgsCoordinateReferenceSystem) -> float | None:
    """Return the full circle in a geographic CRS's unit, which may be grads."""
    degrees = degrees_per_unit(crs)
    return degrees and 360 / degrees


def metres_per_unit(crs: QgsCoordinateReferenceSystem) -> float:
    """Return the metres in one unit of a CRS, whatever its distortion; 1 without a CRS."""
    if not crs.isValid():
        return 1.0
    with reading(crs_name(crs)):
        reference = osr.SpatialReference(wkt(crs))
        if reference.IsGeographic():
            return reference.GetSemiMajor() * reference.GetAngularUnits()
        return reference.GetLinearUnits()


def reproject(
    points: np.ndarray,
    source: QgsCoordinateReferenceSystem,
    target: QgsCoordinateReferenceSystem,
    context: QgsProcessingContext | None = None,
) -> np.ndarray:
    """Return (n, 2) points in `target`, with NaN where they have no place in it.

    The points come back as they are if the two are the same, or if either is no CRS.
    `context` holds the user's choices among datum transformations.
    """
    if source == target or not source.isValid() or not target.isValid():
        return points
    choices = context.transformContext() if context else QgsCoordinateTransformContext()
    transform = QgsCoordinateTransform(source, target, choices)
    if not transform.isValid():
        raise InputError(
            "There is no transformation from {source} to {target}. Choose another CRS.",
            source=crs_name(source),
            target=crs_name(target),
        )
    result = np.full((len(points), 2), np.nan)
    known = np.flatnonzero(np.isfinite(points).all(axis=1))
    for first in range(0, len(known), _CHUNK):
        rows = known[first : first + _CHUNK]
        result[rows] = _through_line(points[rows], transform)
    result[~np.isfinite(result).all(axis=1)] = np.nan
    return result


def _through_line(points: np.ndarray, transform: QgsCoordinateTransform) -> np.ndarray:
    """Transform the points as one line's vertices, which takes a single call into PROJ."""
    line = QgsGeometry()
    line.fromWkb(wkb.encode(wkb.LINE_STRING, points[None])[0])
    try:
        line.transform(transform)
    except QgsCsException:
        if len(points) == 1:
            return np.full((1, 2), np.nan)
        parts = np.array_split(points, min(len(points), 16))
        return np.concatenate([_through_line(part, transform) for part in parts])
    return wkb.Geometries([line.asWkb().data()]).coordinates()
