"""A DEM's grid, and the DEM itself as something that is read window by window."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike

from ...cleaning.arrays import as_floats, as_shaped
from ...cleaning.codes import find_codes
from ...errors import InputError
from ...messages import listed
from ...progress import Progress
from ...raster.grid import PIXEL_TRANSFORM, Grid

# No coordinate, area or step is as large as this, or as small as its inverse.
LARGEST_NUMBER = 1e30


@dataclass(frozen=True)
class DemGrid(Grid):
    """`crs` is "EPSG:n" or WKT and `unit` names the unit of height; both are empty when unknown.

    `nodata` is the value that marked voids in the source.
    """

    crs: str = ""
    unit: str = ""
    nodata: float = float("nan")

    def __post_init__(self) -> None:
        finite = all(abs(number) < LARGEST_NUMBER for number in self.transform)
        if not (finite and 1 / LARGEST_NUMBER < abs(self.signed_area) < LARGEST_NUMBER):
            raise InputError("The raster's cells have no size. Repair its georeferencing.")

    @property
    def corners(self) -> tuple[np.ndarray, np.ndarray]:
        """The x and the y of the grid's four outer corners."""
        return self.to_xy(np.array([0, self.columns]), np.array([[0], [self.rows]]))

    def centre_of(self, row: Any, column: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return x and y of cell indices, in which whole numbers are cell centres."""
        return self.to_xy(np.add(column, 0.5), np.add(row, 0.5))

    def cell_at(self, x: Any, y: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return the row and column of map positions: the inverse of `centre_of`."""
        column, row = self.from_xy(x, y)
        return row - 0.5, column - 0.5


@dataclass(frozen=True)
class Dem:
    """A DEM of any size. `from_array` wraps one that is in memory.

    Parameters
    ----------
    grid : DemGrid
    read : callable
        Takes two slices inside the grid, and returns float64 heights with NaN at voids. `thin`
        and `triangulate` call it only from the thread that started the work, or on the workers.
    quantum, offset : float
        Heights that were stored as integers are `offset` plus whole multiples of `quantum`.
    codes : tuple of float
        Undeclared no-value codes that `read` leaves out, to be reported.

    Examples
    --------
    >>> from geospline import core
    >>> core.Dem.from_array([[12, 14, 13], [11, -9999, 15]]).codes
    (-9999.0,)
    """

    grid: DemGrid
    read: Callable[[slice, slice], np.ndarray]
    quantum: float = 1.0
    offset: float = 0.0
    codes: tuple[float, ...] = ()

    @classmethod
    def from_array(
        cls, heights: ArrayLike, *, transform: ArrayLike = PIXEL_TRANSFORM, **grid: Any
    ) -> Dem:
        """Wrap heights without copying them.

        Parameters
        ----------
        heights : (rows, columns) array-like
            Voids are NaN, masked, `nodata`, or a code such as -9999 that stands apart.
        transform : (6,) array-like, optional
            GDAL's geotransform. By default x counts the columns and y is minus the row.
        **grid
            `crs`, `unit` and `nodata`, which are kept in the files.

        Returns
        -------
        Dem
        """
        plain = isinstance(heights, np.ndarray) and heights.dtype.kind in "iuf"
        array = np.asanyarray(heights) if plain else as_floats(heights, "heights")
        if array.ndim != 2 or array.size == 0:
            raise InputError("'heights' must be an array with rows and columns.")
        numbers = tuple(as_shaped(transform, "transform", (6,)).tolist())
        place = DemGrid(array.shape[0], array.shape[1], numbers, **grid)
        valid = np.ma.compressed(array) if np.ma.is_masked(array) else np.asarray(array)
        # Compared in the array's own type, as a Float32 file's nodata value has to be.
        declared = [place.nodata] if place.nodata in valid else []
        codes = np.unique(valid[find_codes(valid) & (valid != place.nodata)])

        def read(rows: slice, columns: slice) -> np.ndarray:
            stored = array[rows, columns]
            window = np.ma.filled(stored.astype(float), np.nan)
            window[np.isinf(window)] = np.nan
            for code in (*declared, *codes):
                window[np.asarray(stored) == code] = np.nan
            return window

        return cls(place, read, codes=tuple(map(float, codes)))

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


def as_dem(source: Any, progress: Progress) -> Dem:
    """Return a `Dem`, a `PatchModel` or an array of heights as a `Dem`, and report its codes."""
    if not isinstance(source, Dem):
        source = (
            Dem(source.grid, source.read) if hasattr(source, "grid") else Dem.from_array(source)
        )
    if source.codes:
        progress.warn(
            "Heights of {codes} stand apart from the rest, and are taken as voids.",
            codes=listed(f"{code:.10g}" for code in source.codes),
        )
    return source
