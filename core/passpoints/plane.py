"""The plane in which a system's coordinates are adjusted."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..cleaning.arrays import as_lonlat
from ..raster.ellipsoid import SEMI_MAJOR_AXIS, wrap_longitude
from ..raster.ground import TRUE_TO_SCALE, Ground
from ..raster.projection import WorkingProjection

_TRUE_MAP = Ground()


@dataclass(frozen=True)
class Plane:
    """Plane coordinates as they are, or longitude and latitude projected to metres.

    Degrees are not equally long both ways, so a Helmert transformation of them would shear.
    `degrees` is the size of an angular unit, and longitudes come back within 180 degrees of the
    `centre`. Lengths are those on the `ground`: in the map's unit, or in metres for an angle.
    """

    centre: np.ndarray
    ground: Ground = _TRUE_MAP
    projection: WorkingProjection | None = None
    degrees: float = 1.0

    @classmethod
    def around(cls, positions: np.ndarray, degrees: float | None, ground: Ground | None) -> Plane:
        """Return the plane for (n, 2) positions, whose unit is so many degrees, or a length."""
        positions = positions[np.isfinite(positions).all(axis=1)]
        centre = (positions.min(axis=0) + positions.max(axis=0)) / 2
        if degrees is None:
            return cls(centre, ground or _TRUE_MAP)
        lon, lat, _ = as_lonlat(*positions.T * degrees)
        if np.ptp(lon) > 180:
            # Longitudes that jump within the data keep their range; others run on across its end.
            centre[0] = 180 / degrees * (lon.max() > 180)
        ground = ground or Ground(np.radians(degrees) * SEMI_MAJOR_AXIS)
        return cls(centre, ground, WorkingProjection.centred_on(lon, lat), degrees)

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
        lon = wrap_longitude(lon, self.centre[0] * self.degrees)
        return np.column_stack([lon, lat]) / self.degrees

    def stretch(self, positions: np.ndarray) -> np.ndarray:
        """Return the (m, 2, 2) matrices that turn steps in the plane into steps on the ground."""
        if self.projection is None:
            stretch = self.ground.stretch(positions) / self.ground.unit
            # A wrong target may lie off the globe, and still needs a residual.
            return np.where(np.isfinite(stretch), stretch, np.eye(2))
        # The projection is one of the Earth, and another body is smaller or larger.
        body = self.ground.unit / (np.radians(self.degrees) * SEMI_MAJOR_AXIS)
        body = body if abs(body - 1) > TRUE_TO_SCALE else 1.0
        scales = self.projection.frame(*(positions * self.degrees).T).scale
        return np.eye(2) * (body / scales)[:, None, None]

    def distances(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Return the (m,) lengths on the ground between (m, 2) positions that lie close."""
        steps = self.project(second) - self.project(first)
        return np.linalg.norm(stretched(self.stretch(first), steps), axis=1)

    def unit_lengths(self) -> np.ndarray:
        """Return how long a unit of x and a unit of y are on the ground, at the centre."""
        if self.projection is None:
            return np.linalg.norm(self.stretch(self.centre[None])[0], axis=0)
        return self.ground.unit * np.array([np.cos(np.radians(self.projection.lat)), 1.0])


def stretched(matrices: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Return (m, k) steps, each multiplied by its one of (m, k, k) matrices."""
    return np.einsum("mij,mj->mi", matrices, steps)
