"""The mean strain rate of a zone, from the velocity around its edge, and its moment rate.

By Gauss's theorem the edge holds all that happens inside, a step at a creeping fault too.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..raster.projection import NANO, WorkingProjection
from .euler import EulerPole

if TYPE_CHECKING:
    from .atlas import Atlas
    from .field import VelocityField

# A zone's sigma needs the joint covariance of its nodes, so it has fewer than its mean.
_MOST_RINGS, _MOST_CORNERS = 20, 120
_FEWEST_NODES, _MOST_NODES = 24, 400
_DRAWS = 4000
# In a zone this wide, as a share of the resolution, half of an unresolved peak's variance is left.
_PEAK_WIDTH = 0.5


@dataclass(frozen=True)
class EdgeIntegral:
    """The (4, m, 2) `weights` that turn the east and north velocities at m nodes into the mean
    exx, eyy, exy and rotation, in the axes of east and north at the zone's centre."""

    lon: np.ndarray
    lat: np.ndarray
    weights: np.ndarray

    def mean(self, velocity: np.ndarray, rigid: EulerPole) -> np.ndarray:
        """Return the four means. As at a point, `rigid` adds to the rotation but to no strain."""
        left = velocity - rigid.velocities(self.lon, self.lat)
        strain = np.tensordot(self.weights[:3], left, axes=2)
        return np.append(strain, np.sum(self.weights[3] * velocity))


class Zone:
    """An area within dense, closed (m, 2) rings of longitude and latitude. `area` is in m²."""

    def __init__(self, rings: Sequence[np.ndarray], holes: Sequence[bool]) -> None:
        first = WorkingProjection.centred_on(*np.vstack(rings).T)
        plane = _oriented(first, rings, holes)
        moments = sum(_sectors(ring) @ (ring + np.roll(ring, -1, axis=0)) / 3 for ring in plane)
        lon, lat = first.inverse(np.array([moments / _plane_area(plane)]))
        self._projection = WorkingProjection(float(lon[0]), float(lat[0]))
        self._rings = _oriented(self._projection, rings, holes)
        self.edge, self.area = self._integral(self._rings)

    def covariances(
        self, model: Atlas | VelocityField, step: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the mean's (4, 4) covariance, and what peaks that stations miss add to it.

        Such a peak only moves strain about, so it matters where the edge runs through it.
        """
        edge = self.coarse_edge(step)
        flat = edge.weights.reshape(4, -1)
        joint = model.joint_covariance(edge.lon, edge.lat).reshape(flat.shape[1], -1)
        lengths = np.linalg.norm(edge.weights[3], axis=1)
        # Four times the area over the perimeter: a square's side, and twice a strip's width.
        width = 2 * NANO / lengths.sum()
        left = 1 / (1 + (width / (_PEAK_WIDTH * 1000 * model.resolutions(edge.lon, edge.lat))) ** 2)
        peaks = model.unresolved_covariances(edge.lon, edge.lat)
        return flat @ joint @ flat.T, np.tensordot(left * lengths / lengths.sum(), peaks, axes=1)

    def coarse_edge(self, step: float) -> EdgeIntegral:
        """Return the integral of a simpler outline, with a node about every `step` metres."""
        rings = sorted(self._rings, key=lambda ring: -abs(_sectors(ring).sum()))[:_MOST_RINGS]
        rings = [_simplified(ring, _MOST_CORNERS // len(rings)) for ring in rings]
        closed = [np.vstack([ring, ring[:1]]) for ring in rings]
        length = sum(np.linalg.norm(np.diff(ring, axis=0), axis=1).sum() for ring in closed)
        step = float(np.clip(step, length / _MOST_NODES, length / _FEWEST_NODES))
        return self._integral([densified(ring, step)[:-1] for ring in closed])[0]

    def _integral(self, rings: list[np.ndarray]) -> tuple[EdgeIntegral, float]:
        lon, lat = self._projection.inverse(np.vstack(rings))
        frame = self._projection.frame(lon, lat)
        spans = np.vstack([np.roll(ring, -1, axis=0) - np.roll(ring, 1, axis=0) for ring in rings])
        nx, ny = spans[:, 1] / 2, -spans[:, 0] / 2
        # Out to the radius r, this projection maps a true area of π r² / k.
        area = float(np.sum((frame.points.T * [nx, ny]).sum(axis=0) / frame.scale) / 2)
        # In a conformal plane of scale k, dilatation and rotation are k² times the divergence and
        # curl of v/k, and the shears are derivatives of k v. So each has an exact edge integral.
        true = NANO / (2 * area * frame.scale)
        plane = NANO * frame.scale / (2 * _plane_area(rings))
        mean, stretch = true * [nx, ny], plane * [nx, -ny]
        weights = np.array([mean + stretch, mean - stretch, plane * [ny, nx], true * [-ny, nx]])
        return EdgeIntegral(lon, lat, np.einsum("iam,mab->imb", weights, frame.rotations())), area


def densified(points: np.ndarray, step: float) -> np.ndarray:
    """Return a line's (m, 2) vertices with each segment cut into equal parts of at most `step`."""
    parts = np.ceil(np.linalg.norm(np.diff(points, axis=0), axis=1) / step).clip(1)
    given = np.r_[0, np.cumsum(parts)]
    return np.column_stack([np.interp(np.arange(given[-1] + 1), given, axis) for axis in points.T])


def moment_rate(strain: np.ndarray) -> np.ndarray:
    """Return Savage and Simpson's (1997) least moment rate of 1 m³ of rigidity 1 Pa, in N m/yr.

    `strain` is (..., 3+) exx, eyy and exy in nanostrain/yr.
    """
    exx, eyy, exy = np.moveaxis(strain, -1, 0)[:3]
    mean = np.abs(exx + eyy) / 2
    return 2e-9 * (mean + np.maximum(mean, np.hypot((exx - eyy) / 2, exy)))


def moment_sigma(strain: np.ndarray, covariance: np.ndarray) -> float:
    """Return the root mean square by which `moment_rate` misses tensors of that covariance.

    It includes the bias: the rate of a tensor that is only noise is never zero.
    """
    if not np.isfinite(covariance).all():
        return np.nan
    sizes, axes = np.linalg.eigh(covariance[:3, :3])
    draws = np.random.default_rng(0).normal(size=(_DRAWS, 3)) * np.sqrt(sizes.clip(0)) @ axes.T
    errors = moment_rate(strain[:3] + draws) - moment_rate(strain)
    return float(np.sqrt(np.mean(errors**2)))


def _oriented(
    projection: WorkingProjection, rings: Sequence[np.ndarray], holes: Sequence[bool]
) -> list[np.ndarray]:
    """Return open rings in the plane that have the zone on their left."""
    plane = [projection.forward(*ring[:-1].T) for ring in rings]
    return [
        ring if (_sectors(ring).sum() < 0) == hole else ring[::-1]
        for ring, hole in zip(plane, holes)
    ]


def _sectors(ring: np.ndarray) -> np.ndarray:
    """Return the signed area between the origin and each side of an open ring."""
    (x, y), (next_x, next_y) = ring.T, np.roll(ring, -1, axis=0).T
    return (x * next_y - next_x * y) / 2


def _plane_area(rings: list[np.ndarray]) -> float:
    return float(sum(_sectors(ring).sum() for ring in rings))


def _simplified(ring: np.ndarray, most: int) -> np.ndarray:
    """Return an open ring without the vertices that span the least area with their neighbours."""
    while True:
        (ax, ay), (bx, by) = ((np.roll(ring, shift, axis=0) - ring).T for shift in (1, -1))
        spans = np.abs(ax * by - ay * bx)
        negligible = 1e-4 * abs(_sectors(ring).sum()) / most
        limit = max(np.median(spans), negligible) if len(ring) > most else negligible
        # Two neighbours never go at once, or a corner that has two close vertices would.
        ranks = np.argsort(np.lexsort([np.arange(len(ring)) * 0.618 % 1, spans.clip(negligible)]))
        least = (ranks < np.roll(ranks, 1)) & (ranks < np.roll(ranks, -1)) & (spans <= limit)
        if not least.any() or len(ring) - least.sum() < 3:
            return ring
        ring = ring[~least]
