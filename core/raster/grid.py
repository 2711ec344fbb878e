"""Where the cells of a raster lie on the map, and the way back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

# Where QGIS puts an image without georeferencing: y is minus the row.
PIXEL_TRANSFORM = (0.0, 1.0, 0.0, 0.0, 0.0, -1.0)


@dataclass(frozen=True)
class Grid:
    """`transform` is GDAL's geotransform, so it may be south-up or rotated.

    Pixel coordinates count from the grid's corner, and values stand at the cells' centres.
    """

    rows: int
    columns: int
    transform: tuple[float, ...] = PIXEL_TRANSFORM

    @property
    def shape(self) -> tuple[int, int]:
        """The rows and the columns."""
        return self.rows, self.columns

    @property
    def axes(self) -> np.ndarray:
        """The matrix that turns a step in (columns, rows) into one in (x, y)."""
        return np.reshape(self.transform, (2, 3))[:, 1:]

    @property
    def rotated(self) -> bool:
        """Whether rows and columns run askew to the map's axes."""
        return self.transform[2] != 0 or self.transform[4] != 0

    @property
    def signed_area(self) -> float:
        """A cell's area in map units, negative for the usual north-up grid."""
        return self.transform[1] * self.transform[5] - self.transform[2] * self.transform[4]

    @property
    def xs(self) -> np.ndarray:
        """The x of each column's centre, in a grid that is not rotated."""
        return self.transform[0] + (np.arange(self.columns) + 0.5) * self.transform[1]

    @property
    def ys(self) -> np.ndarray:
        """The y of each row's centre, in a grid that is not rotated."""
        return self.transform[3] + (np.arange(self.rows) + 0.5) * self.transform[5]

    def to_xy(self, column: Any, row: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return x and y of pixel coordinates."""
        x0, xc, xr, y0, yc, yr = self.transform
        return x0 + xc * column + xr * row, y0 + yc * column + yr * row

    def from_xy(self, x: Any, y: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return the column and row of map positions. Without rotation each keeps its shape."""
        x0, xc, xr, y0, yc, yr = self.transform
        x, y = np.subtract(x, x0), np.subtract(y, y0)
        if not self.rotated:
            return x / xc, y / yr
        return (yr * x - xr * y) / self.signed_area, (xc * y - yc * x) / self.signed_area

    def to_map(self, column: Any, row: Any) -> np.ndarray:
        """Return the (..., 2) map points at pixel coordinates."""
        return np.stack(self.to_xy(column, row), axis=-1)

    def to_pixels(self, points: np.ndarray) -> np.ndarray:
        """Return the (..., 2) column and row of (..., 2) map points."""
        return np.stack(self.from_xy(points[..., 0], points[..., 1]), axis=-1)

    def centres(self, rows: slice = slice(None)) -> np.ndarray:
        """Return the (rows * columns, 2) cell centres of a block of rows."""
        row = np.arange(self.rows)[rows, None] + 0.5
        return self.to_map(np.arange(self.columns) + 0.5, row).reshape(-1, 2)

    def blocks(self, cells: int = 262_144) -> list[slice]:
        """Split the rows into blocks of about so many cells."""
        step = max(cells // self.columns, 1)
        return [slice(row, min(row + step, self.rows)) for row in range(0, self.rows, step)]
