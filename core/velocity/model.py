"""What any model of surface motion offers to those who map it."""

from __future__ import annotations

from functools import wraps
from typing import TYPE_CHECKING, Any, Callable, Protocol, runtime_checkable

import numpy as np

from ..cleaning.arrays import as_lonlat
from ..parallel import ordered_map, thread_count
from ..progress import SILENT, Progress

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# One method of a `MotionModel`.
Quantity = Callable[[np.ndarray, np.ndarray], np.ndarray]

_SMALLEST_CHUNK, _LARGEST_CHUNK = 256, 4096


class MotionModel(Protocol):
    """Motion at (m,) longitudes and latitudes. The methods may be called from several threads."""

    @property
    def has_up(self) -> bool:
        """Whether velocities have a third component."""

    def velocities(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return (m, 2) or (m, 3) east, north and up velocities in mm/yr."""

    def velocity_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 2, 2) or (m, 3, 3) covariances of `velocities`."""

    def strains(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return (m, 4) exx, eyy, exy and rotation in 1e-9/yr."""

    def strain_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 4, 4) covariances of `strains`."""


@runtime_checkable
class AveragingModel(Protocol):
    """A `MotionModel` of stations, whose `strain_covariances` are the sum of these two."""

    def averaged_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 4, 4) part that remains where strain is zero."""

    def unresolved_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 4, 4) part that grows with a peak of strain."""

    def resolutions(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m,) kilometres over which strain is averaged."""


def pointwise(
    method: Callable[[Any, np.ndarray, np.ndarray], np.ndarray],
) -> Callable[[Any, ArrayLike, ArrayLike], np.ndarray]:
    """Let a method of (m,) finite positions take any shape, and give NaN for a missing one."""

    @wraps(method)
    def shaped(self: Any, lon: ArrayLike, lat: ArrayLike) -> np.ndarray:
        lon, lat, shape = as_lonlat(lon, lat)
        known = np.isfinite(lon + lat)
        # Without any position, a stand-in still gives the shape of one result.
        found = method(self, *((lon[known], lat[known]) if known.any() else np.zeros((2, 1))))
        result = np.full((len(lon), *found.shape[1:]), np.nan)
        result[known] = found
        return result.reshape(shape + found.shape[1:])

    return shaped


def evaluate(
    quantity: Quantity, lon: np.ndarray, lat: np.ndarray, progress: Progress = SILENT
) -> np.ndarray:
    """Return a quantity at one or more positions, in chunks and on all cores."""
    size = min(max(-(-len(lon) // thread_count()), _SMALLEST_CHUNK), _LARGEST_CHUNK)
    chunks = progress.chunks(len(lon), size)
    return np.concatenate(list(ordered_map(lambda rows: quantity(lon[rows], lat[rows]), chunks)))
