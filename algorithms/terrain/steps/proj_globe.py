"""The way from a DEM's CRS to WGS 84 and its ellipsoid, through PROJ. Needs no QGIS."""

from __future__ import annotations

import threading
from contextlib import suppress
from typing import Any

import numpy as np
from osgeo import osr

from ....core.errors import InputError
from ....core.raster.ellipsoid import wrap_longitude
from ...layers.gdal_errors import reading


class ProjGlobe:
    """The core's `Globe` for a CRS as WKT. `middle` is the DEM's own x there.

    With `vertical`, heights are converted too, and PROJ may not fall back on leaving them.
    """

    def __init__(self, wkt: str, middle: float, height_unit: float, vertical: bool) -> None:
        self._wkt, self._middle, self.height_unit, self._vertical = (
            wkt,
            middle,
            height_unit,
            vertical,
        )
        self._thread = threading.local()

    def __reduce__(self) -> tuple[Any, ...]:
        return ProjGlobe, (self._wkt, self._middle, self.height_unit, self._vertical)

    def to_globe(self, x: np.ndarray, y: np.ndarray, height: float = 0.0) -> np.ndarray:
        """Return (3, n) longitudes, latitudes, and the metres of a height above the ellipsoid."""
        places = _transform(self._ways()[0], np.column_stack([x, y, np.full(len(x), height)]))
        places[2] *= self._vertical
        return np.where(np.abs(places[1]) <= 90 + 1e-9, places, np.nan)

    def from_globe(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (2, n) x and y."""
        _, backward, turn = self._ways()
        x, y, _ = _transform(backward, np.column_stack([wrap_longitude(lon), lat, 0 * lon]))
        return np.stack([x - turn * np.floor((x - self._middle) / turn + 0.5) if turn else x, y])

    def _ways(self) -> tuple[Any, Any, float]:
        """Return this thread's transformations, and the units in a turn of a geographic CRS."""
        if not hasattr(self._thread, "ways"):
            forward = backward = None
            source, flat, globe, plane = (osr.SpatialReference() for _ in range(4))
            with suppress(InputError), reading("CRS"):
                source.ImportFromWkt(self._wkt)
                flat.ImportFromWkt(self._wkt)
                flat.DemoteTo2D(None)
                globe.ImportFromEPSG(4979)
                plane.ImportFromEPSG(4326)
                for reference in (source, flat, globe, plane):
                    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
                options = osr.CoordinateTransformationOptions()
                options.SetBallparkAllowed(not self._vertical)
                ends = (source, globe) if self._vertical else (flat, plane)
                backward = osr.CreateCoordinateTransformation(plane, flat)
                forward = osr.CreateCoordinateTransformation(*ends, options)
            turn = round(2 * np.pi / flat.GetAngularUnits(), 6) if flat.IsGeographic() else 0.0
            self._thread.ways = forward, backward, turn
        return self._thread.ways


def _transform(transformation: Any, points: np.ndarray) -> np.ndarray:
    """Return (3, n) results for (n, 3) points, with NaN where PROJ fails."""
    found = None
    if transformation is None or not len(points):
        return np.full(points.T.shape, np.nan)
    with suppress(InputError), reading("CRS"):
        found = np.array(transformation.TransformPoints(points.tolist())).T
    if found is not None:
        return np.where(np.isfinite(found).all(axis=0), found, np.nan)
    # Another plugin has switched on GDAL's exceptions, so one failure spoils all.
    if len(points) == 1:
        return np.full((3, 1), np.nan)
    return np.hstack([_transform(transformation, half) for half in np.array_split(points, 2)])
