"""Estimating the rotation of a plate from stable stations, and subtracting a rotation."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..messages import listed
from ..progress import SILENT, Progress
from .euler import EulerPole, rotation_estimator, velocity_design
from .merging import MergedSites, merge_stations
from .stations import Stations

# Times the typical misfit of the other stations.
_SUSPECT = 5.0


@dataclass(frozen=True)
class PlateFit:
    """A pole estimated from `site_count` sites.

    `reduced_chi_square` is NaN if the stations have no sigmas, and `rms` is the root mean square
    length of the residual velocities in mm/yr. `shared` is the (n, 2, 3) covariance between each
    station's east and north velocity and the rotation vector.
    """

    pole: EulerPole
    site_count: int
    rms: float
    reduced_chi_square: float
    shared: np.ndarray


def estimate_plate(stations: Stations, stable: np.ndarray, progress: Progress = SILENT) -> PlateFit:
    """Fit a rotation to the stations in the mask `stable`, by weighted least squares.

    The pole's covariance grows with the reduced chi-square, but never shrinks with it.
    """
    merged = merge_stations(stations.take(stable), progress=progress) if stable.any() else None
    if merged is None or len(merged.stations) < 2:
        raise InputError("A rotation needs at least two stable stations at different places.")
    sites = merged.stations
    count = len(sites)
    noise = sites.horizontal_covariance() if sites.has_sigmas else np.tile(np.eye(2), (count, 1, 1))
    estimator = rotation_estimator(sites.lon, sites.lat, noise)
    vector = estimator @ sites.velocity[:, :2].ravel()
    residuals = sites.velocity[:, :2] - EulerPole(vector).velocities(sites.lon, sites.lat)
    column = residuals.reshape((*noise.shape[:-1], 1))
    chi_square = float(np.sum(column * np.linalg.solve(noise, column))) / (2 * count - 3)
    factor = max(chi_square, 1.0) if sites.has_sigmas else chi_square
    spread = (noise @ estimator.T.reshape((*noise.shape[:-1], 3))).reshape(-1, 3)
    lengths = np.linalg.norm(residuals, axis=1)
    _name_suspects(sites, lengths, progress)
    return PlateFit(
        EulerPole(vector, factor * estimator @ spread),
        count,
        float(np.sqrt(np.mean(lengths**2))),
        chi_square if sites.has_sigmas else float("nan"),
        _shared_covariance(stations, stable, merged, estimator, spread),
    )


def remove_rotation(
    stations: Stations, pole: EulerPole, shared: np.ndarray | None = None
) -> Stations:
    """Return the stations relative to a rotating plate, with the pole's uncertainty added.

    Up velocities stay as they are. `shared` is that of a `PlateFit`, for an estimated pole.
    """
    design = velocity_design(stations.lon, stations.lat)
    blocks = stations.horizontal_blocks() + design @ pole.covariance @ design.transpose(0, 2, 1)
    if shared is not None:
        cross = shared @ design.transpose(0, 2, 1)
        blocks -= cross + cross.transpose(0, 2, 1)
    velocity, sigma = stations.velocity.copy(), stations.sigma.copy()
    velocity[:, :2] -= design @ pole.vector
    sigma[:, :2] = np.sqrt(np.maximum(np.einsum("naa->na", blocks), 0))
    correlation = np.clip(blocks[:, 0, 1] / np.maximum(sigma[:, 0] * sigma[:, 1], 1e-300), -1, 1)
    return replace(
        stations, velocity=velocity, sigma=sigma, correlation=correlation, covariance=None
    )


def _shared_covariance(
    stations: Stations,
    stable: np.ndarray,
    merged: MergedSites,
    estimator: np.ndarray,
    spread: np.ndarray,
) -> np.ndarray:
    if stations.covariance is None:
        # A station's covariance with the weighted mean of its site is the variance of that mean.
        shared = np.zeros((len(stations), 2, 3))
        shared[stable] = spread.reshape(-1, 2, 3)[merged.index]
        return shared
    by_row = estimator.T.reshape(-1, 2, 3)[merged.index] * merged.weights[:, :2, None]
    return np.tensordot(stations.covariance[:, :2, :, :2][:, :, stable], by_row, axes=2)


def _name_suspects(sites: Stations, lengths: np.ndarray, progress: Progress) -> None:
    precision = np.nan_to_num(np.hypot(sites.sigma[:, 0], sites.sigma[:, 1]))
    suspect = lengths > np.maximum(_SUSPECT * np.median(lengths), 3 * precision + 1e-6)
    if suspect.any():
        progress.warn(
            "{count} of the stable stations do not move with the others ({names}). They are "
            "part of the estimate: leave them out if they are not on the plate.",
            count=int(suspect.sum()),
            names=listed(sites.names[suspect]),
        )
