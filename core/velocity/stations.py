"""Station velocities, and the rules for sigmas and vertical rates that are not real."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..messages import listed
from ..progress import SILENT, Progress

# A station that does not state its precision is more likely a poor one than a typical one.
MISSING_SIGMA_PERCENTILE = 90
LARGEST_CORRELATION = 0.99
_FEWEST_PLACEHOLDERS = 5


@dataclass(frozen=True)
class Stations:
    """The velocities of n stations at longitudes and latitudes in degrees.

    `velocity` and `sigma` are (n, 3): east, north and up in mm/yr, NaN where unknown.
    `correlation` is that of east and north. `covariance`, if known, is the full (n, 3, n, 3)
    matrix, which agrees with both. Use `create` to fill in what is not known.
    """

    lon: np.ndarray
    lat: np.ndarray
    velocity: np.ndarray
    sigma: np.ndarray
    correlation: np.ndarray
    names: np.ndarray
    covariance: np.ndarray | None = None

    @classmethod
    def create(
        cls,
        lon: np.ndarray,
        lat: np.ndarray,
        velocity: np.ndarray,
        sigma: np.ndarray | None = None,
        correlation: np.ndarray | None = None,
        names: Sequence[str] | None = None,
        covariance: np.ndarray | None = None,
        progress: Progress = SILENT,
    ) -> Stations:
        """Return stations from (n, 2) or (n, 3) arrays, with the rules for gaps applied.

        A `covariance` of shape (n, k, n, k) replaces the sigmas of its k components.
        """
        lon, lat = np.asarray(lon, dtype=float), np.asarray(lat, dtype=float)
        count = len(lon)
        velocity, sigma = _three_columns(velocity, count), _three_columns(sigma, count)
        if not (np.isfinite(lon + velocity[:, 0] + velocity[:, 1]) & (np.abs(lat) <= 90)).all():
            raise InputError(
                "Each station needs a longitude, a latitude within ±90°, and east and north "
                "velocities. Remove the stations that lack one."
            )
        labels = np.array(
            [str(row + 1) for row in range(count)] if names is None else names, object
        )
        correlation = np.zeros(count) if correlation is None else np.array(correlation, float)
        if covariance is not None:
            own = np.einsum("iaib->iab", covariance)
            sigma[:, : own.shape[1]] = np.sqrt(np.maximum(np.einsum("iaa->ia", own), 0))
            correlation = own[:, 0, 1] / np.maximum(sigma[:, 0] * sigma[:, 1], 1e-300)
        velocity[_up_placeholders(velocity[:, 2], sigma[:, 2], progress), 2] = np.nan
        stations = cls(
            lon,
            lat,
            velocity,
            _usable_sigmas(velocity, sigma, labels, progress),
            _usable_correlations(correlation, labels, progress),
            labels,
        )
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


def _three_columns(values: np.ndarray | None, count: int) -> np.ndarray:
    result = np.full((count, 3), np.nan)
    if values is not None:
        shape = np.shape(values)
        if shape not in ((count, 2), (count, 3)):
            raise InputError("Velocities and sigmas must have the shape (n, 2) or (n, 3).")
        result[:, : shape[1]] = values
    result[np.isinf(result)] = np.nan
    return result


def _up_placeholders(up: np.ndarray, sigma: np.ndarray, progress: Progress) -> np.ndarray:
    """Return the zeros that stand for "not estimated", which one telltale sigma gives away."""
    zero = up == 0
    measured = np.isfinite(up) & ~zero
    found = zero & ~measured.any()
    if measured.sum() >= 3:
        sigma = np.nan_to_num(sigma)
        for value, count in zip(*np.unique(sigma[zero], return_counts=True)):
            alike = sigma == value
            if count >= _FEWEST_PLACEHOLDERS and count > 3 * (alike & measured).sum():
                found |= zero & alike
    if found.any():
        progress.warn(
            "At {count} stations the up velocity is exactly 0 and looks like a placeholder. "
            "They are used for east and north only.",
            count=int(found.sum()),
        )
    return found


def _usable_sigmas(
    velocity: np.ndarray, sigma: np.ndarray, names: np.ndarray, progress: Progress
) -> np.ndarray:
    needed = np.isfinite(velocity)
    result = np.where(needed & (np.nan_to_num(sigma) > 0), sigma, np.nan)
    known = np.isfinite(result)
    if not known[:, :2].any():
        progress.warn("No station has a positive east or north sigma, so all have equal weight.")
    elif needed[:, 2].any() and not known[:, 2].any():
        progress.warn("No station has a positive up sigma, so up velocities have equal weight.")
    for axis, stand_in in enumerate((1, 0, 2)):
        source = axis if known[:, axis].any() else stand_in
        missing = needed[:, axis] & ~known[:, axis]
        if missing.any() and known[:, source].any():
            value = np.percentile(result[known[:, source], source], MISSING_SIGMA_PERCENTILE)
            result[missing, axis] = value
            progress.warn(
                "The sigma of {component} is zero, negative or missing at {count} stations "
                "({names}). They get {value:.3g} mm/yr, the 90th percentile of the valid sigmas.",
                component=("ve", "vn", "vu")[axis],
                count=int(missing.sum()),
                names=listed(names[missing]),
                value=value,
            )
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
