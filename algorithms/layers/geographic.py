"""Between a map's coordinates and longitude and latitude, also across 180° and at the poles."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...core.errors import InputError
from ...core.raster.ellipsoid import (
    MEAN_RADIUS,
    arc_length,
    normals,
    whole_turns,
    wrap_longitude,
)
from ..framework.job import Job
from .reprojection import crs_name, degrees_per_unit, is_geographic, metres_per_unit, reproject

# The share of the data's size by which the default extent reaches past it.
_MARGIN = 0.04
# A map this many times as wide as the data are on the ground holds them at its two edges.
_TORN = 5.0


class MapFrame:
    """One CRS, for arrays of positions. A position that has no place in it is NaN."""

    def __init__(self, job: Job, crs: QgsCoordinateReferenceSystem) -> None:
        self.crs = crs
        self._context, self._progress = job.context, job.progress
        self._globe = QgsCoordinateReferenceSystem("EPSG:4326")
        self._degrees = degrees_per_unit(crs) or 1.0
        self._geographic = is_geographic(crs)

    def to_lonlat(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the longitudes and latitudes of (m, 2) map positions."""
        turns = 0.0
        if self._geographic and self.crs != self._globe:
            # Whole turns go around the transformation, so that 0 to 360 stays 0 to 360.
            turns = whole_turns(points[:, 0] * self._degrees)
            points = np.column_stack([points[:, 0] - turns / self._degrees, points[:, 1]])
        lon, lat = reproject(points, self.crs, self._globe, self._context).T
        on_globe = np.abs(lat) <= 90
        return np.where(on_globe, lon + turns, np.nan), np.where(on_globe, lat, np.nan)

    def from_lonlat(
        self, lon: np.ndarray, lat: np.ndarray, near: np.ndarray | float = 0.0
    ) -> np.ndarray:
        """Return (m, 2) map positions. A longitude among them is within 180° of `near`."""
        lonlat = np.column_stack([wrap_longitude(lon), lat])
        points = reproject(lonlat, self._globe, self.crs, self._context)
        if self._geographic:
            points[:, 0] = wrap_longitude(points[:, 0] * self._degrees, near * self._degrees)
            points[:, 0] /= self._degrees
        return points

    def bounds(self, lon: np.ndarray, lat: np.ndarray) -> tuple[float, float, float, float]:
        """Return (west, south, east, north) around some positions, with a margin.

        In degrees the box keeps the convention of most of the longitudes, 0 to 360 or -180 to
        180, so that a result lies under its input. It passes 180 if they do.
        """
        points = self.from_lonlat(lon, lat)
        known = np.isfinite(points).all(axis=1)
        if not known.any():
            raise InputError(
                "The data have no place in {crs}. Choose another output CRS.",
                crs=crs_name(self.crs),
            )
        x, y = points[known].T * self._degrees
        geographic = self._geographic
        if geographic:
            x = _unbroken(x, lon[known])
        margin = _MARGIN * max(np.ptp(x), np.ptp(y))
        west, south, east, north = (
            x.min() - margin,
            y.min() - margin,
            x.max() + margin,
            y.max() + margin,
        )
        if not geographic:
            self.warn_if_torn(points[known])
            return west, south, east, north
        if np.ptp(x) > 180 and (y.min() > 0 or y.max() < 0):
            margin = _MARGIN * np.ptp(y)
            south, north = (y.min() - margin, 90) if y.min() > 0 else (-90, y.max() + margin)
            west, east = -180, 180
        west, south, east, north = np.divide(
            (west, max(south, -90), east, min(north, 90)), self._degrees
        )
        return west, south, east, north

    def warn_if_torn(self, points: np.ndarray) -> None:
        """Warn if the edge of a projection's map runs through the (m, 2) map positions."""
        width = np.ptp(points[:, 0]) * metres_per_unit(self.crs)
        if width < np.pi * MEAN_RADIUS:
            return
        try:
            places = normals(*self.to_lonlat(points[:: len(points) // 1000 + 1]))
        except InputError:
            # A site grid or another planet has no way to the Earth.
            return
        if width > _TORN * 2 * arc_length(places, places[0]).max():
            self._progress.warn(
                "The edge of the map of {crs} runs through the data, so they lie at its two "
                "sides. Choose an output CRS that is centred on them, or a geographic one.",
                crs=crs_name(self.crs),
            )


def _unbroken(lon: np.ndarray, given: np.ndarray) -> np.ndarray:
    """Return longitudes that break in their widest gap, and as many as possible as `given`."""
    ranked = np.sort(lon)
    gaps = np.diff(ranked, append=ranked[0] + 360)
    lon = wrap_longitude(lon, ranked[gaps.argmax()] + gaps.max() / 2 - 180)
    turns = whole_turns(given - lon)
    values, counts = np.unique(turns, return_counts=True)
    return lon + values[counts.argmax()]
