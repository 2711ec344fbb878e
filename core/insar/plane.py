"""The working plane, turned so that its x axis runs along the strike of the deformation."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..raster.projection import PlaneFrame, WorkingProjection


@dataclass(frozen=True)
class TurnedPlane:
    """A projection whose x axis points `angle` radians anticlockwise from east at its centre."""

    projection: WorkingProjection
    angle: float = 0.0

    @property
    def axes(self) -> np.ndarray:
        """The matrix by which (m, 2) vectors of the projection are multiplied from the right."""
        cos, sin = np.cos(self.angle), np.sin(self.angle)
        return np.array([[cos, -sin], [sin, cos]])

    def forward(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 2) plane coordinates in metres."""
        return self.projection.forward(lon, lat) @ self.axes

    def inverse(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the longitudes and latitudes of (m, 2) plane coordinates."""
        return self.projection.inverse(points @ self.axes.T)

    def frame(self, lon: np.ndarray, lat: np.ndarray) -> PlaneFrame:
        """Return the plane coordinates of (m,) positions, with scale and orientation."""
        frame, axes = self.projection.frame(lon, lat), self.axes
        return PlaneFrame(
            frame.points @ axes, frame.east @ axes, frame.scale, frame.log_scale_gradient @ axes
        )
