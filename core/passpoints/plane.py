"""The plane in which a system's coordinates are adjusted."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..raster.ellipsoid import MEAN_RADIUS, wrap_longitude
from ..raster.projection import WorkingProjection


@dataclass(frozen=True)
class Plane:
    """Plane coordinates as they are, or longitude and latitude projected to metres.

    Degrees are not equally long both ways, so a Helmert transformation of them would shear.
    `degrees` is the size of an angular unit, and longitudes come back within 180 degrees of
    `meridian`.
    """

    projection: WorkingProjection | None = None
    degrees: float = 1.0
    meridian: float = 0.0

    @classmethod
    def around(cls, positions: np.ndarray, degrees: float | None) -> Plane:
        """Return the plane for (n, 2) positions, whose unit is so many degrees, or a length."""
        if degrees is None:
            return cls()
        lon, lat = (positions[np.isfinite(positions).all(axis=1)] * degrees).T
        middle = (lon.min() + lon.max()) / 2
        # Longitudes that jump within the data keep their range; others run on across its end.
        meridian = middle if np.ptp(lon) <= 180 else 180.0 if lon.max() > 180 else 0.0
        return cls(WorkingProjection.centred_on(lon, lat), degrees, float(meridian))

    def project(self, positions: np.ndarray) -> np.ndarray:
        """Return the (m, 2) plane coordinates of positions."""
        if self.projection is None:
            return positions
        return self.projection.forward(*(positions * self.degrees).T)

    def unproject(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, 2) positions of plane coordinates."""
        if self.projection is None:
            return points
        lon, lat = self.projection.inverse(points)
        return np.column_stack([wrap_longitude(lon, self.meridian), lat]) / self.degrees

    def unit_lengths(self) -> np.ndarray:
        """Return how long a unit of x and a unit of y are at the plane's centre."""
        if self.projection is None:
            return np.ones(2)
        metres = np.radians(self.degrees) * MEAN_RADIUS
        return metres * np.array([np.cos(np.radians(self.projection.lat)), 1.0])
