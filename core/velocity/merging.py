"""Co-located stations, and repeated rows of one station, merged into sites."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..messages import listed
from ..progress import SILENT, Progress
from ..raster.ellipsoid import from_geocentric, to_geocentric
from .stations import Stations

# Metres. A network under 100 km wide, such as one on a dam, uses a thousandth of its width.
MERGE_DISTANCE = 100.0
# Rows of one site that scatter by this many times their sigmas are named.
_CONFLICT = 5.0


@dataclass(frozen=True)
class Sites:
    """The merged `stations`; and for each original one, its site's row and its (3,) shares."""

    stations: Stations
    index: np.ndarray
    weights: np.ndarray


def merge_stations(
    stations: Stations, distance: float | None = None, progress: Progress = SILENT
) -> Sites:
    """Merge the stations within `distance` metres of an earlier one, by weight.

    Rows of a site with the same velocity repeat one solution, and count once. Where different
    solutions scatter more than their sigmas allow, the site's sigma grows to match.
    """
    positions = to_geocentric(stations.lon, stations.lat)
    if distance is None:
        distance = min(MERGE_DISTANCE, 1e-3 * float(np.linalg.norm(np.ptp(positions, axis=0))))
    leaders, index = np.unique(_leaders(positions, max(distance, 1e-4)), return_inverse=True)
    if len(leaders) == len(stations):
        return Sites(stations, index, np.ones((len(index), 3)))
    weights = _weights(stations, index)
    velocity = _sums(weights * np.nan_to_num(stations.velocity), index)
    velocity[_sums(weights, index) == 0] = np.nan
    misfit = np.nan_to_num((stations.velocity - velocity[index]) / stations.sigma) * (weights > 0)
    freedom = np.maximum(_sums(weights > 0, index) - 1, 1)
    inflation = np.sqrt(np.maximum(_sums(misfit**2, index) / freedom, 1))
    sigma, correlation, covariance = _uncertainty(stations, index, weights * inflation[index])
    lon, lat = from_geocentric(_sums(weights[:, :1] * positions, index))
    names = stations.names[leaders]
    progress.info(
        "{rows} stations were merged by weight into {sites} sites, because some lie within "
        "{distance:.3g} m of each other. Rows that repeat a solution count once.",
        rows=len(stations),
        sites=len(leaders),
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
    return Sites(
        Stations(lon, lat, velocity, sigma, correlation, names, covariance), index, weights
    )


def _leaders(positions: np.ndarray, distance: float) -> np.ndarray:
    """Return for each station the first one near it. Neighbours of neighbours do not chain."""
    tree = cKDTree(positions)
    leaders = np.arange(len(positions))
    free = tree.query(positions, k=2)[0][:, 1] <= distance
    for row in np.flatnonzero(free):
        if free[row]:
            near = np.array(tree.query_ball_point(positions[row], distance))
            leaders[near[free[near]]] = row
            free[near] = False
    return leaders


def _weights(stations: Stations, index: np.ndarray) -> np.ndarray:
    """Return each row's (n, 3) share in its site's velocity."""
    weights = np.isfinite(stations.velocity) / np.nan_to_num(stations.sigma, nan=1.0) ** 2
    for axes in (slice(0, 2), slice(2, 3)):
        # Of the rows that repeat a solution, the most precise one stands for all.
        order = np.argsort(-weights[:, axes].sum(axis=1), kind="stable")
        solutions = np.column_stack([index, np.nan_to_num(stations.velocity[:, axes]).round(9)])
        first = np.zeros(len(index), dtype=bool)
        first[order[np.unique(solutions[order], axis=0, return_index=True)[1]]] = True
        weights[~first, axes] = 0
    return weights / np.maximum(_sums(weights, index), 1e-300)[index]


def _uncertainty(
    stations: Stations, index: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray | None]:
    """Return the sites' sigmas, correlations and, if the stations have one, full covariance."""
    if stations.covariance is None:
        covariance = None
        parts = weights * np.nan_to_num(stations.sigma)
        variance = _sums(parts**2, index)
        shared = _sums(stations.correlation * parts[:, 0] * parts[:, 1], index)
    else:
        covariance = stations.covariance
        for _ in range(2):
            covariance = _sums(weights[:, :, None, None] * covariance, index).transpose(2, 3, 0, 1)
        variance = np.einsum("iaia->ia", covariance)
        shared = np.diag(covariance[:, 0, :, 1])
    sigma = np.sqrt(np.where(variance > 0, variance, np.nan))
    return sigma, np.nan_to_num(shared / (sigma[:, 0] * sigma[:, 1])), covariance


def _sums(values: np.ndarray, index: np.ndarray) -> np.ndarray:
    """Return the sums of the rows of each site."""
    order = np.argsort(index, kind="stable")
    starts = np.flatnonzero(np.diff(index[order], prepend=-1))
    return np.add.reduceat(values[order].astype(float, copy=False), starts)
