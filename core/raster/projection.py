"""The conformal plane in which fields are fitted, and the way back to east and north."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .ellipsoid import (
    ECCENTRICITY_SQUARED,
    from_normals,
    local_axes,
    normals,
    prime_vertical_radius,
)

# (mm/yr)/m in nanostrain/yr.
NANO = 1e6


@dataclass(frozen=True)
class PlaneFrame:
    """Points in the working plane, and how the plane lies on the ellipsoid at each.

    `points` is (m, 2), in metres. `east` is the (m, 2) unit vector of true east in the plane,
    `scale` the length in the plane of a true metre, and `log_scale_gradient` the (m, 2)
    gradient of its logarithm.
    """

    points: np.ndarray
    east: np.ndarray
    scale: np.ndarray
    log_scale_gradient: np.ndarray

    def rotations(self) -> np.ndarray:
        """Return the (m, 2, 2) matrices that turn east and north components into x and y."""
        cos, sin = self.east.T
        return np.stack([cos, -sin, sin, cos], axis=-1).reshape(-1, 2, 2)

    def to_plane(self, vectors: np.ndarray) -> np.ndarray:
        """Turn (m, 2) east and north components into the plane's axes, keeping their length."""
        cos, sin = self.east.T
        east, north = vectors.T
        return np.column_stack([cos * east - sin * north, sin * east + cos * north])

    def to_local(self, vectors: np.ndarray) -> np.ndarray:
        """Turn (m, 2) components along the plane's axes into east and north."""
        cos, sin = self.east.T
        x, y = vectors.T
        return np.column_stack([cos * x + sin * y, cos * y - sin * x])

    def kinematic_operator(self) -> np.ndarray:
        """Return the (m, 6, 6) linear maps from a field in the plane to motion on the ellipsoid.

        They take (u, du/dx, du/dy, v, dv/dx, dv/dy), where u and v are the result of `to_plane`
        in mm/yr, to (ve, vn, exx, eyy, exy, rotation) in mm/yr and 1e-9/yr.
        """
        cos, sin = self.east.T
        cos2, sin2 = cos * cos - sin * sin, 2 * cos * sin
        by_x, by_y = self.log_scale_gradient.T
        one, zero = np.ones_like(cos), np.zeros_like(cos)
        half = NANO * self.scale / 2
        # Covariant derivatives in a conformal metric; the undifferentiated terms are curvature.
        mean = half * np.array([-by_x, one, zero, -by_y, zero, one])
        stretch = half * np.array([by_x, one, zero, -by_y, zero, -one])
        shear = half * np.array([by_y, zero, one, by_x, one, zero])
        spin = half * np.array([by_y, zero, -one, -by_x, one, zero])
        stretch, shear = cos2 * stretch + sin2 * shear, cos2 * shear - sin2 * stretch
        ve = np.array([cos, zero, zero, sin, zero, zero])
        vn = np.array([-sin, zero, zero, cos, zero, zero])
        return np.moveaxis(np.array([ve, vn, mean + stretch, mean - stretch, shear, spin]), -1, 0)


@dataclass(frozen=True)
class WorkingProjection:
    """The oblique stereographic projection of the conformal sphere, true to scale at its centre.

    It is conformal on the ellipsoid and regular everywhere but at the centre's antipode, so
    neither 180 degrees nor the poles are special.
    """

    lon: float
    lat: float

    @classmethod
    def centred_on(cls, lon: np.ndarray, lat: np.ndarray) -> WorkingProjection:
        """Return the projection around the mean position of some points."""
        centre_lon, centre_lat = from_normals(normals(lon, lat).mean(axis=0))
        return cls(float(centre_lon), float(centre_lat))

    def forward(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 2) plane coordinates in metres."""
        return self.frame(lon, lat).points

    def frame(self, lon: np.ndarray, lat: np.ndarray) -> PlaneFrame:
        """Return the plane coordinates of (m,) positions, with scale and orientation."""
        sin0, cos0, radius0 = _conformal_sphere(np.asarray(self.lat, dtype=float))
        sin_chi, cos_chi, radius = _conformal_sphere(lat)
        lam = np.radians(lon - self.lon)
        sin_lam, cos_lam = np.sin(lam), np.cos(lam)
        divisor = np.maximum(1 + sin0 * sin_chi + cos0 * cos_chi * cos_lam, 1e-12)
        x = 2 * radius0 * cos_chi * sin_lam / divisor
        y = 2 * radius0 * (cos0 * sin_chi - sin0 * cos_chi * cos_lam) / divisor
        cos = (cos0 * cos_chi + (1 + sin0 * sin_chi) * cos_lam) / divisor
        sin = (sin0 + sin_chi) * sin_lam / divisor
        scale = 2 * radius0 / (radius * divisor)
        # The scale changes outwards on the sphere, and northwards from ellipsoid to sphere.
        outward = divisor / (4 * radius0**2)
        phi = np.radians(lat)
        northward = (np.sin(phi) - sin_chi) / (np.maximum(cos_chi, 1e-9) * radius * scale)
        gradient = [outward * x - northward * sin, outward * y + northward * cos]
        return PlaneFrame(
            np.column_stack([x, y]), np.column_stack([cos, sin]), scale, np.column_stack(gradient)
        )

    def inverse(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the longitudes (-180 to 180) and latitudes of (m, 2) plane coordinates."""
        sin0, cos0, radius0 = _conformal_sphere(np.asarray(self.lat, dtype=float))
        axes = local_axes(np.asarray(self.lon), np.degrees(np.arctan2(sin0, cos0)))
        reduced = points / (2 * radius0)
        height = 1 - (reduced**2).sum(axis=1)
        lon, chi = from_normals(np.column_stack([2 * reduced, height]) @ axes)
        lat = chi
        # The two latitudes differ by under 0.2 degrees, and each step gains two digits.
        for _ in range(7):
            sin_chi, cos_chi, _radius = _conformal_sphere(lat)
            lat = lat + chi - np.degrees(np.arctan2(sin_chi, cos_chi))
        return lon, lat


def _conformal_sphere(lat: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return sine and cosine of the conformal latitude, and true metres per radian there."""
    phi = np.radians(lat)
    sin_phi = np.sin(phi)
    eccentricity = np.sqrt(ECCENTRICITY_SQUARED)
    shift = eccentricity * np.arctanh(eccentricity * sin_phi)
    cosh, sinh = np.cosh(shift), np.sinh(shift)
    divisor = cosh - sin_phi * sinh
    radius = prime_vertical_radius(lat) * divisor
    return (sin_phi * cosh - sinh) / divisor, np.cos(phi) / divisor, radius
