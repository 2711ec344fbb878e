"""The GRS80 ellipsoid. Longitudes and geodetic latitudes are in degrees, lengths in metres."""

from __future__ import annotations

from typing import Any

import numpy as np

SEMI_MAJOR_AXIS = 6378137.0
FLATTENING = 1 / 298.257222101
ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING)
MEAN_RADIUS = 6371008.8


def wrap_longitude(lon: np.ndarray, centre: np.ndarray | float = 0.0) -> np.ndarray:
    """Return the same meridians as longitudes within 180 degrees of `centre`."""
    return (np.asarray(lon, dtype=float) - centre + 180.0) % 360.0 - 180.0 + centre


def whole_turns(offset: Any, turn: float = 360.0) -> Any:
    """Return the nearest whole number of turns in a difference of longitudes, as an angle."""
    return turn * np.round(offset / turn)


def prime_vertical_radius(
    lat: np.ndarray, major: float = SEMI_MAJOR_AXIS, squared: float = ECCENTRICITY_SQUARED
) -> np.ndarray:
    """Return the radius of curvature in the east-west direction."""
    return major / np.sqrt(1 - squared * np.sin(np.radians(lat)) ** 2)


def normals(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    """Return the (..., 3) geocentric unit vectors that point up."""
    lam, phi = np.radians(lon), np.radians(lat)
    cos_phi = np.cos(phi)
    return np.stack([cos_phi * np.cos(lam), cos_phi * np.sin(lam), np.sin(phi)], axis=-1)


def from_normals(vectors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the longitudes and latitudes at which (..., 3) vectors of any length point up."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))


def local_axes(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    """Return (..., 3, 3) matrices whose rows are east, north and up in geocentric axes."""
    lam, phi = np.radians(lon), np.radians(lat)
    sin_lam, cos_lam, sin_phi = np.sin(lam), np.cos(lam), np.sin(phi)
    east = np.stack([-sin_lam, cos_lam, np.zeros_like(lam)], axis=-1)
    north = np.stack([-sin_phi * cos_lam, -sin_phi * sin_lam, np.cos(phi)], axis=-1)
    return np.stack([east, north, normals(lon, lat)], axis=-2)


def to_geocentric(
    lon: np.ndarray,
    lat: np.ndarray,
    major: float = SEMI_MAJOR_AXIS,
    squared: float = ECCENTRICITY_SQUARED,
) -> np.ndarray:
    """Return (..., 3) geocentric positions. Another ellipsoid has its own axis and eccentricity."""
    positions = (
        normals(lon, lat) * np.asarray(prime_vertical_radius(lat, major, squared))[..., None]
    )
    positions[..., 2] *= 1 - squared
    return positions


def from_geocentric(positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the longitudes and latitudes of (..., 3) positions near the surface (Bowring)."""
    x, y, z = np.moveaxis(positions, -1, 0)
    axis_distance = np.hypot(x, y)
    reduced = np.arctan2(z, axis_distance * (1 - FLATTENING))
    offset = ECCENTRICITY_SQUARED * SEMI_MAJOR_AXIS
    lat = np.arctan2(
        z + offset / (1 - FLATTENING) * np.sin(reduced) ** 3,
        axis_distance - offset * np.cos(reduced) ** 3,
    )
    return np.degrees(np.arctan2(y, x)), np.degrees(lat)


def arc_length(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Return the distance between two `normals` on the mean sphere, good to 0.6 %."""
    chord = np.linalg.norm(first - second, axis=-1)
    return 2 * MEAN_RADIUS * np.arcsin(np.minimum(chord / 2, 1.0))


def displace(
    lon: np.ndarray, lat: np.ndarray, offsets: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the (m, p) positions at (m, p, 2) metres east and north, in the tangent plane."""
    return from_geocentric(to_geocentric(lon, lat)[:, None] + offsets @ local_axes(lon, lat)[:, :2])
