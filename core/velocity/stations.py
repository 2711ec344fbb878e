"""Station velocities, and the rules for sigmas and vertical rates that are not real."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from ..cleaning.arrays import as_floats, as_lonlat, as_shaped
from ..cleaning.coincident import equal_rows
from ..cleaning.sigmas import is_stated, placeholder_zeros, usable_sigmas
from ..errors import InputError
from ..messages import listed
from ..progress import SILENT, Progress

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

LARGEST_CORRELATION = 0.99


@dataclass(frozen=True)
class Stations:
    """The velocities of n stations. Make them with `create` or `read_velocities`.

    Parameters
    ----------
    lon, lat, correlation, names : (n,) ndarray
        Positions are in degrees. The correlation is that of east and north.
    velocity, sigma : (n, 3) ndarray
        East, north and up in mm/yr, NaN where unknown.
    covariance : (n, 3, n, 3) ndarray, optional
        The full matrix, which agrees with `sigma` and `correlation`.
    trusted : (n,) ndarray of bool, optional
        The stations that a fit must not take for outliers.

    Examples
    --------
    >>> from geospline import core
    >>> core.Stations.create([8, 9], [47, 48], [[20, 15], [21, 14]], 0.5).sigma[0].tolist()
    [0.5, 0.5, nan]
    """

    lon: np.ndarray
    lat: np.ndarray
    velocity: np.ndarray
    sigma: np.ndarray
    correlation: np.ndarray
    names: np.ndarray
    covariance: np.ndarray | None = None
    trusted: np.ndarray = field(default_factory=lambda: np.array(False))

    def __post_init__(self) -> None:
        object.__setattr__(self, "trusted", np.broadcast_to(self.trusted, np.shape(self.lon)))

    @classmethod
    def create(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        velocity: ArrayLike,
        sigma: ArrayLike | None = None,
        correlation: ArrayLike | None = None,
        names: Sequence[str] | np.ndarray | None = None,
        covariance: ArrayLike | None = None,
        progress: Progress = SILENT,
        trusted: ArrayLike = False,
    ) -> Stations:
        """Return stations in which missing sigmas are filled and placeholders for up are NaN.

        Parameters
        ----------
        lon, lat : array_like
            Degrees, in any shape.
        velocity : (..., 2) or (..., 3) array_like
            East, north and maybe up at each position, in mm/yr. Only up may be NaN.
        sigma, correlation : array_like, optional
            For each station or for all: a sigma for each component, and the correlation of east
            and north. One number is the sigma of all components.
        names : sequence of str, optional
            By default the stations are numbered from 1.
        covariance : (n, k, n, k) array_like, optional
            In (mm/yr)². It replaces the sigmas of its k = 2 or 3 components.
        progress : Progress, optional
            Its listener learns what was filled in or left out.
        trusted : array_like of bool, optional
            The stations that a fit must not take for outliers.

        Returns
        -------
        Stations
        """
        lon, lat, shape = as_lonlat(lon, lat)
        count = len(lon)
        velocity = _three_columns(velocity, "velocity", shape, (count,))
        if not count or not np.isfinite(lon + lat + velocity[:, 0] + velocity[:, 1]).all():
            raise InputError(
                "Each station needs a longitude, a latitude within ±90°, and east and north "
                "velocities. Remove the stations that lack one."
            )
        sigma = as_floats(np.nan if sigma is None else sigma, "sigma")
        sigma = _three_columns(sigma if sigma.ndim else [sigma] * 3, "sigma", shape, (count,), ())
        correlation = as_shaped(
            0 if correlation is None else correlation, "correlation", shape, (count,), ()
        )
        correlation = np.resize(correlation, count)
        given = [""] * count if names is None else np.ravel(np.array(names, object))
        as_shaped(np.empty(len(given)), "names", (count,))
        labels = np.array([str(name or row + 1) for row, name in enumerate(given)], object)
        if covariance is not None:
            covariance = as_shaped(covariance, "covariance", (count, 2) * 2, (count, 3) * 2)
            own = np.einsum("iaib->iab", covariance)
            sigma[:, : own.shape[1]] = np.sqrt(np.maximum(np.einsum("iaa->ia", own), 0))
            correlation = own[:, 0, 1] / np.maximum(sigma[:, 0] * sigma[:, 1], 1e-300)
        velocity[np.isinf(velocity)] = np.nan
        velocity, sigma = without_placeholders(lon, velocity, sigma, progress)
        rows = equal_rows(lon, lat, velocity, sigma)
        sigma = _filled(velocity[rows.first], sigma[rows.first], labels[rows.first], progress)
        correlation = _usable_correlations(correlation, labels, progress)
        trusted = np.nan_to_num(as_shaped(trusted, "trusted", shape, (count,), ())).ravel() != 0
        stations = cls(lon, lat, velocity, sigma[rows.index], correlation, labels, None, trusted)
        return stations if covariance is None else stations._with_covariance(covariance)

    def __len__(self) -> int:
        return len(self.lon)

    @property
    def has_sigmas(self) -> bool:
        """Whether the horizontal velocities have sigmas. Either all have, or none."""
        return bool(np.isfinite(self.sigma[:, 0]).any())

    def take(self, rows: np.ndarray) -> Stations:
        """Return the stations picked by an index array or a mask."""
        return Stations(
            self.lon[rows],
            self.lat[rows],
            self.velocity[rows],
            self.sigma[rows],
            self.correlation[rows],
            self.names[rows],
            None if self.covariance is None else self.covariance[rows][:, :, rows],
            self.trusted[rows],
        )

    def without_up(self) -> Stations:
        """Return the stations with their horizontal velocities only."""
        return replace(self, velocity=self.velocity * [1, 1, np.nan])

    def horizontal_blocks(self) -> np.ndarray:
        """Return each station's (2, 2) covariance of east and north."""
        east, north = self.sigma.T[:2]
        shared = self.correlation * east * north
        return np.stack([east**2, shared, shared, north**2], axis=-1).reshape(-1, 2, 2)

    def horizontal_covariance(self) -> np.ndarray:
        """Return the full (2n, 2n) covariance if there is one, or else `horizontal_blocks`."""
        if self.covariance is None:
            return self.horizontal_blocks()
        return self.covariance[:, :2, :, :2].reshape(2 * len(self), -1)

    def _with_covariance(self, given: np.ndarray) -> Stations:
        count, size = given.shape[:2]
        full = np.zeros((count, 3, count, 3))
        full[:, :size, :, :size] = given
        rows = np.arange(count)
        # Only components that the matrix lacks or holds fixed differ, and those are uncorrelated.
        for axis in range(3):
            full[rows, axis, rows, axis] = np.nan_to_num(self.sigma[:, axis] ** 2)
        return replace(self, covariance=full)


def complete_rows(
    needed: np.ndarray, source: str, labels: np.ndarray, progress: Progress
) -> np.ndarray:
    """Return the rows of a file or layer that have all `needed` columns, and report the rest."""
    complete = np.isfinite(needed).all(axis=1)
    if not complete.any():
        raise InputError(
            "'{source}' has no station with a position and an east and north velocity. "
            "Check its columns, and any selection or filter.",
            source=source,
        )
    if not complete.all():
        progress.warn(
            "{source}: {count} station(s) without an east or north velocity or a position were "
            "skipped: {names}",
            source=source,
            count=int((~complete).sum()),
            names=listed(labels[~complete]),
        )
    return np.flatnonzero(complete)


def without_placeholders(
    lon: np.ndarray, velocity: np.ndarray, sigma: np.ndarray, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return (n, 3) velocities and sigmas with NaN where an up of 0 means "not estimated"."""
    rows = equal_rows(lon, velocity, sigma)
    found = placeholder_zeros(velocity[rows.first, 2], sigma[rows.first, 2])[rows.index]
    # Points that are at rest in all three components are a reference, and their zeros are meant.
    if not velocity[found, :2].any():
        return velocity, sigma
    progress.warn(
        "At {count} stations the up velocity is exactly 0 and looks like a placeholder. "
        "They are used for east and north only.",
        count=int(found.sum()),
    )
    kept = np.where(found[:, None], [1, 1, np.nan], 1)
    return velocity * kept, sigma * kept


def _three_columns(values: ArrayLike, name: str, *leading: tuple[int, ...]) -> np.ndarray:
    """Return a new (n, 3) array from two or three columns that have one of the `leading` shapes."""
    shaped = as_shaped(values, name, *dict.fromkeys((*one, k) for one in leading for k in (2, 3)))
    result = np.full((int(np.prod(leading[0])), 3), np.nan)
    result[:, : shaped.shape[-1]] = shaped.reshape(-1, shaped.shape[-1])
    return result


def _filled(
    velocity: np.ndarray, sigma: np.ndarray, names: np.ndarray, progress: Progress
) -> np.ndarray:
    """Return a sigma for each velocity, unless the horizontal or the vertical ones have none."""
    result = np.full(sigma.shape, np.nan)
    for axis, others in enumerate((sigma[:, 1], sigma[:, 0], None)):
        rows = np.isfinite(velocity[:, axis])
        filled = usable_sigmas(sigma[rows, axis], "s" + "enu"[axis], progress, names[rows], others)
        result[rows, axis] = np.nan if filled is None else filled
    if not is_stated(result[:, 0]).any():
        progress.warn("No station has a positive east or north sigma, so all have equal weight.")
    elif np.isfinite(velocity[:, 2]).any() and not is_stated(result[:, 2]).any():
        progress.warn("No station has a positive up sigma, so up velocities have equal weight.")
    return result


def _usable_correlations(values: np.ndarray, names: np.ndarray, progress: Progress) -> np.ndarray:
    values = np.where(np.isnan(values), 0.0, values)
    impossible = np.abs(values) > 1 + 1e-6
    if impossible.any():
        progress.warn(
            "The east-north correlation is outside -1 to 1 at {count} stations ({names}). "
            "It is ignored there.",
            count=int(impossible.sum()),
            names=listed(names[impossible]),
        )
    return np.where(impossible, 0.0, np.clip(values, -LARGEST_CORRELATION, LARGEST_CORRELATION))
