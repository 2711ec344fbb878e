"""Velocity and strain along a line, in the line's own axes: ahead, and to the left."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..progress import SILENT, Progress
from ..raster.ellipsoid import from_geocentric, local_axes, to_geocentric
from .model import MotionModel, evaluate
from .stations import Stations
from .strain import strain_quantities, strain_sigmas

VELOCITIES = ("v_parallel", "v_normal", "vu")
# Each is the quantity of `strain_quantities` named here, with x ahead and y to the left.
STRAINS = {
    "e_parallel": "exx",
    "e_normal": "eyy",
    "e_shear": "exy",
    "dilatation": "dilatation",
    "max_shear": "max_shear",
    "second_invariant": "second_invariant",
}

Columns = dict[str, np.ndarray]


@dataclass(frozen=True)
class ProfilePlaces:
    """Places at `distance` metres along a line and `offset` metres to its left.

    `axes` is (m, 2, 2): its rows are ahead and left, in east and north.
    """

    lon: np.ndarray
    lat: np.ndarray
    distance: np.ndarray
    offset: np.ndarray
    axes: np.ndarray

    def columns(self) -> Columns:
        """Return the position, the distance and offset in km, and the line's azimuth in degrees."""
        azimuth = np.degrees(np.arctan2(*self.axes[:, 0].T)) % 360
        along = {"distance": self.distance / 1e3, "offset": self.offset / 1e3, "azimuth": azimuth}
        return {"lon": self.lon, "lat": self.lat, **along}


class ProfileLine:
    """A line through two or more distinct vertices, so close together that chords are arcs."""

    def __init__(self, lon: np.ndarray, lat: np.ndarray) -> None:
        positions = to_geocentric(lon, lat)
        moved = np.linalg.norm(np.diff(positions, axis=0), axis=1) > 1e-6
        self._positions = positions[np.r_[True, moved]]
        steps = np.diff(self._positions, axis=0)
        self._lengths = np.linalg.norm(steps, axis=1)
        self._ahead = steps / self._lengths[:, None]
        self._starts = np.r_[0, np.cumsum(self._lengths)]
        self.length = float(self._starts[-1])

    def places(self, step: float) -> ProfilePlaces:
        """Return the places at multiples of `step` metres, and the end."""
        distance = np.r_[np.arange(0, self.length - step / 100, step), self.length]
        segment = np.searchsorted(self._starts[1:-1], distance)
        along = (distance - self._starts[segment])[:, None] * self._ahead[segment]
        lon, lat = from_geocentric(self._positions[segment] + along)
        return ProfilePlaces(lon, lat, distance, 0 * distance, self._axes(lon, lat, segment))

    def swath(self, stations: Stations, width: float) -> tuple[Stations, ProfilePlaces]:
        """Return the stations within half of `width` metres to either side, in their order."""
        positions = to_geocentric(stations.lon, stations.lat)
        middles = (self._positions[1:] + self._positions[:-1]) / 2
        near = cKDTree(middles).query(positions, np.arange(1, min(8, len(middles)) + 1))[1]
        offsets = positions[:, None] - self._positions[near]
        along = np.sum(offsets * self._ahead[near], axis=2)
        within = np.clip(along, 0, self._lengths[near])
        gaps = offsets - within[..., None] * self._ahead[near]
        best = np.arange(len(near)), np.linalg.norm(gaps, axis=2).argmin(axis=1)
        segment, gap = near[best], gaps[best]
        distance = self._starts[segment] + within[best]
        beyond = self._starts[segment] + along[best]
        side = np.sign(np.sum(np.cross(self._ahead[segment], gap) * positions, axis=1))
        apart = np.linalg.norm(gap, axis=1)
        ends = ((distance <= 0) & (beyond < -1)) | (
            (distance >= self.length) & (beyond > distance + 1)
        )
        rows = np.flatnonzero((apart <= width / 2) & ~ends)
        rows = rows[np.argsort(distance[rows], kind="stable")]
        lon, lat = stations.lon[rows], stations.lat[rows]
        axes = self._axes(lon, lat, segment[rows])
        return stations.take(rows), ProfilePlaces(
            lon, lat, distance[rows], (side * apart)[rows], axes
        )

    def _axes(self, lon: np.ndarray, lat: np.ndarray, segment: np.ndarray) -> np.ndarray:
        ahead = np.einsum("mij,mj->mi", local_axes(lon, lat)[:, :2], self._ahead[segment])
        east, north = ahead.T / np.linalg.norm(ahead, axis=1)
        return np.stack([east, north, -north, east], axis=-1).reshape(-1, 2, 2)


def field_columns(
    model: MotionModel, places: ProfilePlaces, uncertainty: bool, progress: Progress = SILENT
) -> Columns:
    """Return the `VELOCITIES` and `STRAINS` of a model, and with `uncertainty` their sigmas."""
    lon, lat, turn = places.lon, places.lat, _tensor_turns(places.axes)
    velocity = evaluate(model.velocities, lon, lat, progress.part(0, 0.1))
    strain = np.einsum(
        "mij,mj->mi", turn, evaluate(model.strains, lon, lat, progress.part(0.1, 0.2))
    )
    found, covariance = {"": strain_quantities(strain)}, None
    if uncertainty:
        covariance = evaluate(model.velocity_covariances, lon, lat, progress.part(0.2, 0.5))
        errors = evaluate(model.strain_covariances, lon, lat, progress.part(0.5, 1))
        found["sigma_"] = strain_sigmas(strain, turn @ errors @ turn.transpose(0, 2, 1))
    return {
        **_velocity_columns(places.axes, velocity, covariance),
        **{kind + name: each[key] for kind, each in found.items() for name, key in STRAINS.items()},
    }


def station_columns(stations: Stations, places: ProfilePlaces) -> Columns:
    """Return the `VELOCITIES` of stations, and their sigmas."""
    covariance = np.zeros((len(stations), 3, 3))
    covariance[:, :2, :2] = stations.horizontal_blocks()
    covariance[:, 2, 2] = stations.sigma[:, 2] ** 2
    return _velocity_columns(places.axes, stations.velocity, covariance)


def _velocity_columns(
    axes: np.ndarray, velocity: np.ndarray, covariance: np.ndarray | None
) -> Columns:
    turned = np.einsum("mij,mj->im", axes, velocity[:, :2])
    columns = dict(zip(VELOCITIES, (*turned, *velocity.T[2:])))
    if covariance is not None:
        level = np.einsum("mij,mjk,mik->im", axes, covariance[:, :2, :2], axes)
        variances = (*level, *np.einsum("mii->im", covariance)[2:])
        for name, variance in zip(VELOCITIES, variances):
            columns[f"sigma_{name}"] = np.sqrt(np.maximum(variance, 0))
    return columns


def _tensor_turns(axes: np.ndarray) -> np.ndarray:
    """Return the (m, 4, 4) maps from exx, eyy, exy and rotation to the same in other axes."""
    turn = np.zeros((len(axes), 4, 4))
    for row, (first, second) in enumerate(((0, 0), (1, 1), (0, 1))):
        (ax, ay), (bx, by) = axes[:, first].T, axes[:, second].T
        turn[:, row, :3] = np.column_stack([ax * bx, ay * by, ax * by + ay * bx])
    turn[:, 3, 3] = 1
    return turn
