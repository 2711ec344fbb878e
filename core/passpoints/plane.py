"""The plane in which a system's coordinates are adjusted."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Callable, cast

import numpy as np

from ..cleaning.arrays import as_lonlat
from ..raster.ellipsoid import (
    ECCENTRICITY_SQUARED,
    SEMI_MAJOR_AXIS,
    prime_vertical_radius,
    whole_turns,
    wrap_longitude,
)
from ..raster.ground import TRUE_TO_SCALE, Ground
from ..raster.projection import PlaneFrame, WorkingProjection

_TRUE_MAP = Ground()
# Metres in a degree.
_EQUATOR = float(np.radians(SEMI_MAJOR_AXIS))


@dataclass(frozen=True)
class Chart:
    """The way from a map's (m, 2) coordinates to degrees of longitude and latitude, and back."""

    to_degrees: Callable[[np.ndarray], np.ndarray]
    from_degrees: Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Plane:
    """Plane coordinates as they are, or longitude and latitude projected to metres.

    Degrees are not equally long both ways, so a Helmert transformation of them would shear. That
    is why they get a `projection`, unless a map was drawn in plain degrees; then they are only
    scaled as at the equator. `degrees` is the size of an angular unit, and longitudes count within
    180 degrees of the `centre`. Lengths are those on the `ground`: in the map's unit, or in metres
    for an angle.
    """

    centre: np.ndarray
    ground: Ground = _TRUE_MAP
    projection: WorkingProjection | None = None
    degrees: float | None = None

    @classmethod
    def around(
        cls, positions: np.ndarray, degrees: float | None, ground: Ground | None, plain: bool
    ) -> Plane:
        """Return the plane for (n, 2) positions, whose unit is so many degrees, or a length."""
        positions = positions[np.isfinite(positions).all(axis=1)]
        centre = (positions.min(axis=0) + positions.max(axis=0)) / 2
        if degrees is None:
            return cls(centre, ground or _TRUE_MAP)
        lon, lat, _ = as_lonlat(*positions.T * degrees)
        ground = ground or Ground(_EQUATOR * degrees)
        if plain:
            return cls(centre, ground, None, degrees)
        if np.ptp(lon) > 180:
            # Longitudes that jump within the data keep their range; others run on across its end.
            centre[0] = 180 / degrees * (lon.max() > 180)
        return cls(centre, ground, WorkingProjection.centred_on(lon, lat), degrees)

    def project(self, positions: np.ndarray) -> np.ndarray:
        """Return the (m, 2) plane coordinates of positions."""
        if self.degrees is None:
            return positions
        lon, lat = (positions * self.degrees).T
        if self.projection is not None:
            return self.projection.forward(lon, lat)
        # Both edges of a world map stay where they are.
        turns = whole_turns(lon - self.centre[0] * self.degrees)
        return _EQUATOR * np.column_stack([lon - turns, lat])

    def unproject(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, 2) positions of plane coordinates."""
        if self.degrees is None:
            return points
        if self.projection is None:
            return points / (_EQUATOR * self.degrees)
        lon, lat = self.projection.inverse(points)
        lon = wrap_longitude(lon, self.centre[0] * self.degrees)
        return np.column_stack([lon, lat]) / self.degrees

    def stretch(self, positions: np.ndarray) -> np.ndarray:
        """Return the (m, 2, 2) matrices that turn steps in the plane into steps on the ground."""
        if self.degrees is None:
            stretch = self.ground.stretch(positions) / self.ground.unit
            # A wrong target may lie off the globe, and still needs a residual.
            return np.where(np.isfinite(stretch), stretch, np.eye(2))
        # The plane is one of the Earth, and another body is smaller or larger.
        body = self.ground.unit / (_EQUATOR * self.degrees)
        body = body if abs(body - 1) > TRUE_TO_SCALE else 1.0
        lon, lat = (positions * self.degrees).T
        if self.projection is not None:
            return np.eye(2) * (body / self.projection.frame(lon, lat).scale)[:, None, None]
        radii = prime_vertical_radius(lat) / SEMI_MAJOR_AXIS
        scales = [radii * np.cos(np.radians(lat)), radii**3 * (1 - ECCENTRICITY_SQUARED)]
        return body * np.eye(2) * np.column_stack(scales)[:, None]

    def distances(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Return the (m,) lengths on the ground between (m, 2) positions that lie close."""
        steps = self.project(second) - self.project(first)
        return np.linalg.norm(stretched(self.stretch(first), steps), axis=1)

    def unit_lengths(self) -> np.ndarray:
        """Return how long a unit of x and a unit of y are on the ground, at the centre."""
        if self.degrees is None:
            return np.linalg.norm(self.stretch(self.centre[None])[0], axis=0)
        return self.ground.unit * np.array([np.cos(np.radians(self.centre[1] * self.degrees)), 1.0])


@dataclass(frozen=True)
class ChartPlane(Plane):
    """A conformal plane in place of a map that distorts shapes, as Web Mercator does by 0.2 %.

    At the centre it has the map's coordinates, and by the (2, 2) `turn` its scale and its axes.
    """

    chart: Chart = field(default_factory=lambda: Chart(np.array, np.array))
    turn: np.ndarray = field(default_factory=lambda: np.eye(2))

    @classmethod
    def instead_of(cls, plane: Plane, chart: Chart) -> ChartPlane:
        projection = WorkingProjection(*chart.to_degrees(plane.centre[None])[0].tolist())
        steps = chart.from_degrees(np.column_stack(projection.inverse(np.eye(2)))) - plane.centre
        left, sizes, right = np.linalg.svd(steps)
        return cls(plane.centre, plane.ground, projection, None, chart, left @ right * sizes.mean())

    def project(self, positions: np.ndarray) -> np.ndarray:
        return self.centre + _times(self._frame(positions).points, self.turn)

    def unproject(self, points: np.ndarray) -> np.ndarray:
        offsets = _times(points - self.centre, np.linalg.inv(self.turn))
        return self.chart.from_degrees(np.column_stack(self._projection.inverse(offsets)))

    def stretch(self, positions: np.ndarray) -> np.ndarray:
        scales = self._frame(positions).scale * np.hypot(*self.turn[0]) * self.ground.unit
        return np.eye(2) / scales[:, None, None]

    @property
    def _projection(self) -> WorkingProjection:
        return cast(WorkingProjection, self.projection)

    def _frame(self, positions: np.ndarray) -> PlaneFrame:
        return self._projection.frame(*self.chart.to_degrees(positions).T)


def _times(points: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    # The rounding of a matrix product may depend on a point's place in the array.
    return points[:, :1] * matrix[0] + points[:, 1:] * matrix[1]


def stretched(matrices: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Return (m, k) steps, each multiplied by its one of (m, k, k) matrices."""
    return np.einsum("mij,mj->mi", matrices, steps)
