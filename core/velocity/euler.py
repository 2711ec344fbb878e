"""Rigid rotations of a plate about the Earth's centre."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ..cleaning.arrays import as_lonlat, as_shaped
from ..errors import InputError
from ..raster.ellipsoid import from_normals, local_axes, normals, to_geocentric

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# One degree per million years, and one milliarcsecond per year, in nanoradian/yr.
DEGREE_PER_MYR = np.radians(1.0) * 1e3
MAS_PER_YEAR = DEGREE_PER_MYR / 3.6


@dataclass(frozen=True)
class EulerPole:
    """The rigid rotation of a plate.

    Parameters
    ----------
    vector : (3,) array_like
        The rates about the geocentric X, Y and Z axes in nanoradian/yr.
    covariance : (3, 3) array_like, optional
        The covariance of `vector`.

    Examples
    --------
    >>> from geospline import core
    >>> core.EulerPole.from_degrees(-99, 55, 0.26).velocities(10, 50).round(1).tolist()
    [19.4, 15.7]
    """

    vector: np.ndarray
    covariance: np.ndarray = field(default_factory=lambda: np.zeros((3, 3)))

    def __post_init__(self) -> None:
        for name, shape in (("vector", (3,)), ("covariance", (3, 3))):
            object.__setattr__(self, name, as_shaped(getattr(self, name), name, shape))

    @classmethod
    def from_degrees(cls, lon: float, lat: float, rate: float) -> EulerPole:
        """Return the rotation about a pole.

        Parameters
        ----------
        lon, lat, rate : float
            The longitude and geocentric latitude in degrees, and the anticlockwise rate in °/Myr.

        Returns
        -------
        EulerPole
        """
        place = as_lonlat(as_shaped(lon, "lon", ()), as_shaped(lat, "lat", ()))[:2]
        return cls(as_shaped(rate, "rate", ()) * DEGREE_PER_MYR * normals(*place)[0])

    def to_degrees(self) -> tuple[float, float, float]:
        """Return the pole about which the rate is positive.

        Returns
        -------
        lon, lat, rate : float
            As `from_degrees` takes them.
        """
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

    def velocities(self, lon: ArrayLike, lat: ArrayLike) -> np.ndarray:
        """Return the plate's velocity on the GRS80 ellipsoid.

        Parameters
        ----------
        lon, lat : array_like
            Degrees, in any shape.

        Returns
        -------
        (..., 2) ndarray
            East and north in mm/yr.
        """
        lon, lat, shape = as_lonlat(lon, lat)
        return (velocity_design(lon, lat) @ self.vector).reshape(*shape, 2)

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
