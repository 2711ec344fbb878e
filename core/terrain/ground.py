"""The size of map units on the ground, and with it slope and aspect."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .patches.grid import DemGrid

# Below this gradient, what is left of the slope's direction is rounding.
_LEVEL = 1e-10


@dataclass(frozen=True)
class GroundScale:
    """`height_unit` is in metres, and so is the `map_unit` of a projected grid.

    A geographic grid has the `semi_major` axis (metres) and `flattening` of its body, and its
    `map_unit` is in radians.
    """

    map_unit: float = 1.0
    height_unit: float = 1.0
    semi_major: float | None = None
    flattening: float = 0.0

    def metres(self, y: Any) -> tuple[Any, Any]:
        """Return the metres per unit of x and per unit of y, at the map coordinate `y`."""
        if self.semi_major is None:
            return self.map_unit, self.map_unit
        latitude = np.multiply(y, self.map_unit)
        squared = self.flattening * (2 - self.flattening)
        shrink = 1 - squared * np.sin(latitude) ** 2
        normal = self.semi_major * self.map_unit / np.sqrt(shrink)
        return normal * np.cos(latitude), normal * (1 - squared) / shrink

    def slope_and_aspect(
        self, grid: DemGrid, y: np.ndarray, by_row: np.ndarray, by_column: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return both in degrees, from the change of height per row and per column of `grid`.

        Aspect is the downhill direction, clockwise from the map's north, and NaN on level ground.
        On a pole, where east has no meaning, both are NaN.
        """
        _, xc, xr, _, yc, yr = grid.transform
        along_x, along_y = self.metres(y)
        along_x = np.where(along_x > 1e-9 * along_y, along_x, np.nan)
        factor = self.height_unit / grid.signed_area
        east = (yr * by_column - yc * by_row) * (factor / along_x)
        north = (xc * by_row - xr * by_column) * (factor / along_y)
        gradient = np.hypot(east, north)
        aspect = np.degrees(np.arctan2(east, north)) + 180
        aspect[aspect.astype(np.float32) == 360] = 0
        aspect[gradient < _LEVEL] = np.nan
        return np.degrees(np.arctan(gradient)), aspect
