"""Rigid rotations of a plate about the Earth's centre."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ..errors import InputError
from ..raster.ellipsoid import from_normals, local_axes, normals, to_geocentric

# One degree per million years in nanoradian/yr.
DEGREE_PER_MYR = np.radians(1.0) * 1e3


@dataclass(frozen=True)
class EulerPole:
    """A geocentric rotation vector in nanoradian/yr, with its (3, 3) covariance."""

    vector: np.ndarray
    covariance: np.ndarray = field(default_factory=lambda: np.zeros((3, 3)))

    @classmethod
    def from_degrees(cls, lon: float, lat: float, rate: float) -> EulerPole:
        """Return the rotation of `rate` degrees/Myr, anticlockwise about a geocentric pole."""
        return cls(rate * DEGREE_PER_MYR * normals(np.asarray(lon), np.asarray(lat)))

    def to_degrees(self) -> tuple[float, float, float]:
        """Return the pole's longitude and geocentric latitude, and the rate in degrees/Myr."""
        lon, lat = from_normals(self.vector)
        return float(lon), float(lat), float(np.linalg.norm(self.vector) / DEGREE_PER_MYR)

    def sigmas_in_degrees(self) -> tuple[float, float, float]:
        """Return the first-order standard deviations of the three numbers of `to_degrees`."""
        lon, lat = from_normals(self.vector)
        axes = local_axes(lon, lat)
        east, north, along = np.sqrt(np.maximum(np.diag(axes @ self.covariance @ axes.T), 0))
        length = max(float(np.linalg.norm(self.vector)), 1e-30)
        return (
            float(min(np.degrees(east / (length * np.cos(np.radians(lat)))), 180.0)),
            float(min(np.degrees(north / length), 180.0)),
            float(along / DEGREE_PER_MYR),
        )

    def velocities(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 2) east and north velocities in mm/yr."""
        return velocity_design(lon, lat) @ self.vector

    def velocity_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 2, 2) covariances of `velocities`."""
        design = velocity_design(lon, lat)
        return design @ self.covariance @ design.transpose(0, 2, 1)

    def spin(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the rate of rotation about the local vertical, in nanoradian/yr."""
        return normals(lon, lat) @ self.vector


def velocity_design(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    """Return the (m, 2, 3) maps from a rotation vector to east and north velocity in mm/yr."""
    positions = to_geocentric(lon, lat)[:, None, :]
    return 1e-6 * np.cross(positions, local_axes(lon, lat)[:, :2])


def rotation_estimator(lon: np.ndarray, lat: np.ndarray, covariance: np.ndarray) -> np.ndarray:
    """Return the (3, 2n) least-squares map from velocities (e, n, e, n...) to a rotation vector.

    `covariance` is (n, 2, 2) for independent stations, or (2n, 2n).
    """
    design = velocity_design(lon, lat)
    try:
        root = np.linalg.cholesky(covariance)
    except np.linalg.LinAlgError as error:
        raise InputError(
            "The covariance of the station velocities is not positive definite, so it cannot "
            "weight a rotation. Check the matrix, or leave it out to use the stations' sigmas."
        ) from error
    if covariance.ndim == 2:
        design = design.reshape(-1, 3)
    white = np.linalg.solve(root, design).reshape(-1, 3)
    # Normal equations would square the poor condition of a network a few metres wide.
    left, singular, right = np.linalg.svd(white, full_matrices=False)
    if len(singular) < 3 or singular[2] < 1e-11 * singular[0]:
        raise InputError("A rotation needs at least two stations at different places.")
    inverse = ((left / singular) @ right).reshape(design.shape)
    return np.linalg.solve(np.swapaxes(root, -1, -2), inverse).reshape(-1, 3).T


def fit_rotation(lon: np.ndarray, lat: np.ndarray, velocities: np.ndarray) -> EulerPole:
    """Return the rotation closest to (n, 2) velocities of equal weight, to serve as a trend."""
    equal = np.broadcast_to(np.eye(2), (len(lon), 2, 2))
    return EulerPole(rotation_estimator(lon, lat, equal) @ velocities.ravel())
