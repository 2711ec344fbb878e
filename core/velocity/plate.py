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
# In sigmas, the lengths that a normal error in a plane exceeds half the time, and once in 1000.
_MEDIAN_LENGTH, _STRAY_LENGTH = 1.177, 3.72
_FEWEST_TO_TEST = 5
_TRIAL_PAIRS = 200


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


def stray_stations(
    stations: Stations, stable: np.ndarray, progress: Progress = SILENT
) -> np.ndarray:
    """Return the mask of the `stable` stations that do not turn with the majority of them."""
    stray = np.zeros(len(stations), bool)
    merged = merge_stations(stations.take(stable)) if stable.any() else None
    if merged is None or len(merged.stations) < _FEWEST_TO_TEST:
        progress.warn("With fewer than five stable sites, none can be told to stray.")
        return stray
    sites = merged.stations
    design, velocity = velocity_design(sites.lon, sites.lat), sites.velocity[:, :2]
    own = np.nan_to_num(sites.horizontal_blocks()) + 1e-12 * np.eye(2)
    kept = _closest_half(design, velocity, progress)
    noise = np.tile(np.eye(2), (len(sites), 1, 1))
    for _ in range(20):
        estimator = rotation_estimator(sites.lon[kept], sites.lat[kept], noise[kept])
        misfit = velocity - design @ (estimator @ velocity[kept].ravel())
        # The fit draws the sites in it closer, and misses the others by its own error.
        leverage = design @ estimator @ (noise[kept] @ estimator.T.reshape(-1, 2, 3)).reshape(-1, 3)
        leverage = leverage @ design.transpose(0, 2, 1) @ np.linalg.inv(noise)
        gain = np.maximum(1 + np.where(kept, -1, 1) * np.einsum("naa->n", leverage) / 2, 1e-6)
        misfit /= np.sqrt(gain)[:, None]
        previous, noise = noise, own + _scatter(misfit, own) * np.eye(2)
        # The scatter is known less well from few sites, as in Student's test.
        limit = _STRAY_LENGTH * (1 + _FEWEST_TO_TEST / len(sites))
        before, kept = kept, _in_sigmas(misfit, noise) <= limit
        if (kept == before).all() and np.allclose(noise, previous, rtol=0.05):
            break
    stray[stable] = ~kept[merged.index]
    if stray.any():
        progress.warn(
            "{count} of the stable stations do not move with the others, and were left out of "
            "the estimate: {names}",
            count=int(stray.sum()),
            names=listed(stations.names[stray]),
        )
    return stray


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


def _closest_half(design: np.ndarray, velocity: np.ndarray, progress: Progress) -> np.ndarray:
    """Return the sites nearest to the rotation of the pair that suits most sites best.

    Unlike a fit to all, this start is not drawn to a moving block or to a lone distant site.
    """
    count = len(velocity)
    half, best = count // 2 + 1, np.full(count, np.inf)
    # Sorted, so that the order of the rows does not matter.
    order = np.lexsort(design.reshape(count, -1).T)
    for pair in order[np.random.default_rng(0).integers(count, size=(_TRIAL_PAIRS, 2))]:
        progress.check()
        vector = np.linalg.lstsq(design[pair].reshape(4, 3), velocity[pair].ravel(), rcond=None)[0]
        lengths = np.linalg.norm(velocity - design @ vector, axis=1)
        best = min(best, lengths, key=lambda each: np.partition(each, half - 1)[half - 1])
    return best <= np.partition(best, half - 1)[half - 1]


def _scatter(misfit: np.ndarray, own: np.ndarray) -> float:
    """Return the variance beyond their own that makes the sites' median misfit a usual one."""
    low, high = 0.0, float(np.median(np.linalg.norm(misfit, axis=1)) / _MEDIAN_LENGTH) ** 2
    for _ in range(12):
        middle = (low + high) / 2
        enough = np.median(_in_sigmas(misfit, own + middle * np.eye(2))) <= _MEDIAN_LENGTH
        low, high = (low, middle) if enough else (middle, high)
    return high


def _in_sigmas(misfit: np.ndarray, noise: np.ndarray) -> np.ndarray:
    return np.sqrt(np.sum(misfit * np.linalg.solve(noise, misfit[:, :, None])[:, :, 0], axis=1))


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
            "part of the estimate: leave them out, or switch on ROBUST.",
            count=int(suspect.sum()),
            names=listed(sites.names[suspect]),
        )
