"""A DEM's grid, and the DEM itself as something that is read window by window."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

import numpy as np

from ...errors import InputError

# No coordinate, area or step is as large as this, or as small as its inverse.
LARGEST_NUMBER = 1e30


@dataclass(frozen=True)
class DemGrid:
    """Where the cells of a DEM lie.

    `transform` is GDAL's geotransform, so it may be south-up or rotated. `crs` is "EPSG:n" or
    WKT and `unit` names the unit of height; both are empty when unknown. `nodata` is the value
    that marked voids in the source.
    """

    rows: int
    columns: int
    transform: tuple[float, ...] = (0.0, 1.0, 0.0, 0.0, 0.0, -1.0)
    crs: str = ""
    unit: str = ""
    nodata: float = float("nan")

    def __post_init__(self) -> None:
        finite = all(abs(number) < LARGEST_NUMBER for number in self.transform)
        if not (finite and 1 / LARGEST_NUMBER < abs(self.signed_area) < LARGEST_NUMBER):
            raise InputError("The raster's cells have no size. Repair its georeferencing.")

    def to_map(self, rows: Any, columns: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return x and y of positions in cell indices, where whole numbers are cell centres."""
        x0, xc, xr, y0, yc, yr = self.transform
        rows, columns = np.add(rows, 0.5), np.add(columns, 0.5)
        return x0 + xc * columns + xr * rows, y0 + yc * columns + yr * rows

    def to_cells(self, x: Any, y: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return the row and column of map positions: the inverse of `to_map`."""
        x0, xc, xr, y0, yc, yr = self.transform
        x, y = np.subtract(x, x0), np.subtract(y, y0)
        if not self.rotated:
            return y / yr - 0.5, x / xc - 0.5
        area = self.signed_area
        return (xc * y - yc * x) / area - 0.5, (yr * x - xr * y) / area - 0.5

    @property
    def shape(self) -> tuple[int, int]:
        """The rows and the columns."""
        return self.rows, self.columns

    @property
    def rotated(self) -> bool:
        """Whether rows and columns run askew to the map's axes."""
        return self.transform[2] != 0 or self.transform[4] != 0

    @property
    def signed_area(self) -> float:
        """A cell's area in map units, negative for the usual north-up grid."""
        return self.transform[1] * self.transform[5] - self.transform[2] * self.transform[4]


@dataclass(frozen=True)
class Dem:
    """A DEM of any size.

    `read(rows, columns)` takes two slices inside the grid and returns float64 heights with NaN
    at voids. It is only called from the thread that started the work. If the heights were
    stored as integers, they are `offset` plus whole multiples of `quantum`.
    """

    grid: DemGrid
    read: Callable[[slice, slice], np.ndarray]
    quantum: float = 1.0
    offset: float = 0.0

    @classmethod
    def from_array(cls, heights: np.ndarray, **grid: Any) -> Dem:
        """Wrap an array with NaN or a mask at voids. Keywords are those of `DemGrid`."""
        heights = np.asanyarray(heights)
        if heights.ndim != 2 or heights.size == 0:
            raise InputError("Heights must be an array with rows and columns.")

        def read(rows: slice, columns: slice) -> np.ndarray:
            window = np.ma.filled(heights[rows, columns].astype(float), np.nan)
            window[np.isinf(window)] = np.nan
            return window

        return cls(DemGrid(heights.shape[0], heights.shape[1], **grid), read)

    def window(self, row: int, column: int, shape: tuple[int, ...]) -> np.ndarray:
        """Return the heights from the given cell on, with NaN beyond the grid's last cells."""
        heights = self.read(
            slice(row, min(row + shape[0], self.grid.rows)),
            slice(column, min(column + shape[1], self.grid.columns)),
        )
        if heights.shape == shape:
            return heights
        padded = np.full(shape, np.nan)
        padded[: heights.shape[0], : heights.shape[1]] = heights
        return padded
