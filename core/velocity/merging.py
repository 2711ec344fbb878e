"""Co-located stations, and repeated rows of one station, merged into sites."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..cleaning.coincident import Groups, equal_rows, near_points
from ..messages import listed
from ..progress import SILENT, Progress
from ..raster.ellipsoid import from_geocentric, to_geocentric
from .stations import Stations

# Metres. A network under 100 km wide, such as one on a dam, uses a thousandth of its width.
MERGE_DISTANCE = 100.0
# Rows of one site that scatter by this many times their sigmas are named.
_CONFLICT = 5.0


@dataclass(frozen=True)
class MergedSites:
    """The merged `stations`; and for each original one, its site's row and its (3,) shares."""

    stations: Stations
    index: np.ndarray
    weights: np.ndarray


def merge_stations(
    stations: Stations, distance: float | None = None, progress: Progress = SILENT
) -> MergedSites:
    """Merge the stations within `distance` metres of an earlier one, by weight.

    Rows of a site with the same velocity repeat one solution, and count once. Where different
    solutions scatter more than their sigmas allow, the site's sigma grows to match.
    """
    positions = to_geocentric(stations.lon, stations.lat)
    if distance is None:
        distance = min(MERGE_DISTANCE, 1e-3 * float(np.linalg.norm(np.ptp(positions, axis=0))))
    sites = near_points(positions, max(distance, 1e-4))
    index = sites.index
    if len(sites) == len(stations):
        return MergedSites(stations, index, np.ones((len(index), 3)))
    weights = sites.shares(_weights(stations, index))
    velocity = sites.sums(weights * np.nan_to_num(stations.velocity))
    velocity[sites.sums(weights) == 0] = np.nan
    misfit = np.nan_to_num((stations.velocity - velocity[index]) / stations.sigma) * (weights > 0)
    freedom = np.maximum(sites.sums(weights > 0) - 1, 1)
    inflation = np.sqrt(np.maximum(sites.sums(misfit**2) / freedom, 1))
    sigma, correlation, covariance = _uncertainty(stations, sites, weights * inflation[index])
    lon, lat = from_geocentric(sites.sums(weights[:, :1] * positions))
    names = stations.names[sites.first]
    progress.info(
        "{rows} stations were merged by weight into {sites} sites, because some lie within "
        "{distance:.3g} m of each other. Rows that repeat a solution count once.",
        rows=len(stations),
        sites=len(sites),
        distance=distance,
    )
    conflicts = inflation[:, :2].max(axis=1) > _CONFLICT
    if conflicts.any():
        progress.warn(
            "At {count} sites, co-located stations disagree by far more than their sigmas "
            "({names}). The sigmas of these sites were raised to match.",
            count=int(conflicts.sum()),
            names=listed(names[conflicts]),
        )
    trusted = sites.sums(stations.trusted) > 0
    merged = Stations(lon, lat, velocity, sigma, correlation, names, covariance, trusted)
    return MergedSites(merged, index, weights)


def _weights(stations: Stations, index: np.ndarray) -> np.ndarray:
    """Return each row's (n, 3) weights."""
    weights = np.isfinite(stations.velocity) / np.nan_to_num(stations.sigma, nan=1.0) ** 2
    for axes in (slice(0, 2), slice(2, 3)):
        # Of the rows that repeat a solution, the most precise one stands for all.
        order = np.argsort(-weights[:, axes].sum(axis=1), kind="stable")
        solutions = equal_rows(index[order], stations.velocity[order, axes].round(9))
        weights[np.delete(order, solutions.first), axes] = 0
    return weights


def _uncertainty(
    stations: Stations, sites: Groups, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray | None]:
    """Return the sites' sigmas, correlations and, if the stations have one, full covariance."""
    if stations.covariance is None:
        covariance = None
        parts = weights * np.nan_to_num(stations.sigma)
        variance = sites.sums(parts**2)
        shared = sites.sums(stations.correlation * parts[:, 0] * parts[:, 1])
    else:
        covariance = stations.covariance
        for _ in range(2):
            covariance = sites.sums(weights[:, :, None, None] * covariance).transpose(2, 3, 0, 1)
        variance = np.einsum("iaia->ia", covariance)
        shared = np.diag(covariance[:, 0, :, 1])
    sigma = np.sqrt(np.where(variance > 0, variance, np.nan))
    return sigma, np.nan_to_num(shared / (sigma[:, 0] * sigma[:, 1])), covariance
