"""The fields of several regions as one model of motion."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..raster.ellipsoid import normals
from .field import VelocityField
from .region import Regions


@dataclass(frozen=True)
class Atlas:
    """A `MotionModel` that blends `fields`, which are keyed by their number in `regions`."""

    regions: Regions
    fields: dict[int, VelocityField]

    @property
    def has_up(self) -> bool:
        return any(field.has_up for field in self.fields.values())

    def velocities(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        return self._blend("velocities", (2 + self.has_up,), lon, lat)

    def velocity_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        return self._blend("velocity_covariances", (2 + self.has_up,) * 2, lon, lat)

    def strains(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        return self._blend("strains", (4,), lon, lat)

    def strain_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        return self._blend("strain_covariances", (4, 4), lon, lat)

    def averaged_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        return self._blend("averaged_covariances", (4, 4), lon, lat)

    def unresolved_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        return self._blend("unresolved_covariances", (4, 4), lon, lat)

    def resolutions(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        return self._blend("resolutions", (), lon, lat)

    def joint_covariance(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return that of the field which has the largest share in the places."""
        field = list(self.fields.values())[self.shares(lon, lat).sum(axis=0).argmax()]
        return field.joint_covariance(lon, lat)

    def shares(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, fields) weight of each field."""
        return self.regions.shares(normals(lon, lat), list(self.fields))

    def _blend(
        self, quantity: str, shape: tuple[int, ...], lon: np.ndarray, lat: np.ndarray
    ) -> np.ndarray:
        """Neighbouring fields share their stations and so their errors: covariances blend too."""
        if len(self.fields) == 1:
            return getattr(next(iter(self.fields.values())), quantity)(lon, lat)
        result = np.zeros((len(lon), *shape))
        for field, share in zip(self.fields.values(), self.shares(lon, lat).T):
            rows = np.flatnonzero(share)
            if len(rows):
                part = getattr(field, quantity)(lon[rows], lat[rows])
                missing = [(0, 0), *((0, a - b) for a, b in zip(shape, part.shape[1:]))]
                result[rows] += (np.pad(part, missing, constant_values=np.nan).T * share[rows]).T
        return result
