"""From sites on the ellipsoid to samples in a plane, with the rigid rotation taken out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..cleaning.collinearity import width_ratio
from ..errors import InputError
from ..interpolation.samples import Samples
from ..progress import SILENT, Progress
from ..raster.ellipsoid import wrap_longitude
from ..raster.projection import PlaneFrame, WorkingProjection
from .euler import EulerPole, rotation_estimator
from .merging import MergedSites
from .stations import Stations

FEWEST_SITES = 3
# Width over length, below which a network is a line, and below which it is merely narrow.
_LINE = 1e-3
_NARROW = 0.05


@dataclass(frozen=True)
class Reduction:
    """The samples that any method fits, and what it takes to undo their reduction.

    `horizontal` is the velocity left by `rotation`, along the axes of `projection`. `estimator`
    is the (3, 2n) map that gave the rotation. `vertical` holds the sites in `up_rows`.
    """

    sites: MergedSites
    projection: WorkingProjection
    frame: PlaneFrame
    rotation: EulerPole
    estimator: np.ndarray
    horizontal: Samples
    vertical: Samples | None
    up_rows: np.ndarray


def reduce_sites(sites: MergedSites, progress: Progress = SILENT) -> Reduction:
    """Project the sites and remove the rotation that fits them best."""
    stations = sites.stations
    if len(stations) < FEWEST_SITES:
        raise InputError(
            "A velocity field needs at least 3 stations at different places, but there are "
            "{count}.",
            count=len(stations),
        )
    projection = WorkingProjection.centred_on(stations.lon, stations.lat)
    frame = projection.frame(stations.lon, stations.lat)
    if _is_line(stations, frame.points):
        raise InputError(
            "All stations lie on one line, so the field across that line is unknown. "
            "Add stations to the side of it."
        )
    if width_ratio(frame.points) < _NARROW:
        progress.warn("The stations lie close to one line. The field across it is poorly known.")
    estimator = _robust_estimator(stations)
    rotation = EulerPole(estimator @ stations.velocity[:, :2].ravel())
    left = stations.velocity[:, :2] - rotation.velocities(stations.lon, stations.lat)
    sigmas = None
    if stations.has_sigmas:
        turn = frame.rotations()
        sigmas = np.sqrt(np.einsum("nab,nbc,nac->na", turn, stations.horizontal_blocks(), turn))
    up_rows = np.flatnonzero(np.isfinite(stations.velocity[:, 2]))
    return Reduction(
        sites,
        projection,
        frame,
        rotation,
        estimator,
        Samples(frame.points, frame.to_plane(left), sigmas, stations.trusted),
        _vertical_samples(stations.take(up_rows), frame.points[up_rows], progress),
        up_rows,
    )


def _robust_estimator(stations: Stations) -> np.ndarray:
    """Return the rotation's estimator, with weights that keep a site on a glacier from tilting it.

    Sigmas play no part: what the rotation leaves is mostly deformation, not noise.
    """
    lon, lat, velocity = stations.lon, stations.lat, stations.velocity[:, :2]
    variance = np.ones(len(stations))
    for _ in range(8):
        estimator = rotation_estimator(lon, lat, variance[:, None, None] * np.eye(2))
        rigid = EulerPole(estimator @ velocity.ravel()).velocities(lon, lat)
        misfit = np.linalg.norm(velocity - rigid, axis=1)
        previous, variance = variance, np.maximum(misfit / (4 * np.median(misfit) + 1e-6), 1) ** 2
        if np.allclose(previous, variance, rtol=0.05):
            break
    return estimator


def _vertical_samples(stations: Stations, points: np.ndarray, progress: Progress) -> Samples | None:
    if not len(stations):
        return None
    if len(stations) < FEWEST_SITES or _is_line(stations, points):
        progress.warn(
            "The {count} stations with an up velocity do not span an area, so there is no "
            "vertical field.",
            count=len(stations),
        )
        return None
    sigmas = stations.sigma[:, 2:]
    known = sigmas if np.isfinite(sigmas).all() else None
    return Samples(points, stations.velocity[:, 2:], known, stations.trusted)


def _is_line(stations: Stations, points: np.ndarray) -> bool:
    """Return whether the stations are in line, on the ground or along a short parallel."""
    degrees = np.column_stack([wrap_longitude(stations.lon, stations.lon[0]), stations.lat])
    return width_ratio(points) < (_NARROW if width_ratio(degrees) < _LINE else _LINE)
