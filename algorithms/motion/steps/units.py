"""The units of a motion raster, and the size of its pixels in them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsUnitTypes

from ....core.raster.ground import GroundGrid
from ....core.text.units import metres_in
from ...layers.grid import MapGrid
from ...layers.ground import ground_of
from ...layers.reprojection import is_geographic

# The raster's metadata: what turns velocities back into displacements, and the mark of lengths on
# the ground, which the results of release 0.1.0 lack.
TIME_SPAN_KEY, LENGTHS_KEY, ON_GROUND = "TIME_SPAN", "LENGTHS", "ground"
# In the order of TIME_UNIT's options.
TIME_UNITS = ("day", "yr", "h", "s")
MAP_UNITS, PIXELS = "map units", "px"


@dataclass(frozen=True)
class LengthUnit:
    """A unit on the ground under a grid. `distorted` tells that the map's unit is another."""

    name: str
    metres: float
    distorted: bool
    _ground: GroundGrid

    @classmethod
    def of(cls, grid: MapGrid) -> LengthUnit:
        """Return the CRS's own unit, and metres for degrees."""
        steps = np.linspace(0, 1, 5)
        mesh = grid.to_map(grid.columns * steps, grid.rows * steps[:, None]).reshape(-1, 2)
        ground = ground_of(grid.crs, mesh)
        metres = 1.0 if is_geographic(grid.crs) else ground.unit
        known = grid.crs.mapUnits() != QgsUnitTypes.DistanceUnit.DistanceUnknownUnit
        sizes = {key: (metres_in(key) or 0) / metres for key in ("m", "ft", "km")}
        own = next((key for key, size in sizes.items() if abs(size - 1) < 1e-3), None)
        name = own if own and known else MAP_UNITS
        return cls(name, metres, ground.locate is not None, GroundGrid(ground, grid))

    def per_map_unit(self, rows: slice = slice(None), columns: slice = slice(None)) -> np.ndarray:
        """Return the (rows, columns, 2, 2) matrices, or fewer, from map units to this one."""
        return self._ground.stretch(rows, columns) / self.metres


def transformed(matrices: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Return (2, ...) vectors in the type of x and y, after (..., 2, 2) matrices."""
    (a, b), (c, d) = np.moveaxis(matrices, (-2, -1), (0, 1)).astype(x.dtype)
    return np.stack([a * x + b * y, c * x + d * y])
