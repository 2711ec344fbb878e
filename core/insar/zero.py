"""The zero of a line-of-sight field: the ground that it refers to, and how that ground moves."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np

from ..errors import InputError
from ..progress import Progress
from ..velocity.stations import Stations
from .blocks import Blocks, average_blocks, cell_index
from .coverage import Sight
from .survey import Survey

_BLOCKS_ACROSS = 10
# The mean of so many places on stable ground has a fifteenth of one's error.
_MOST_STABLE_PLACES = 220


class Zero(IntEnum):
    """Automatic is the stable ground if there is any, else the stations, else the mean."""

    AUTOMATIC = 0
    OWN = 1
    STABLE = 2


@dataclass(frozen=True, eq=False)
class Reference:
    """The mean over `blocks`, by `shares` (n, 3), is known to be `level`, with a `variance`.

    All are in the plane's axes. A component that the data themselves fix has no shares.
    """

    blocks: Blocks
    shares: np.ndarray
    level: np.ndarray = field(default_factory=lambda: np.zeros(3))
    variance: np.ndarray = field(default_factory=lambda: np.zeros(3))

    def only(self, components: np.ndarray) -> Reference:
        """Return the reference of some components."""
        rows = (self.shares * components).any(axis=1)
        rows[0] = True
        parts = (self.shares[rows], self.level, self.variance)
        return Reference(self.blocks.take(rows), *(part * components for part in parts))

    def completed(self, other: Reference) -> Reference:
        """Return this reference, and the other one for the components that it lacks."""
        other = other.only(~self.shares.any(axis=0))
        blocks = Blocks.join([self.blocks, other.blocks])
        return replace(self, blocks=blocks, shares=np.vstack([self.shares, other.shares]))


def mean_reference(nodes: np.ndarray, determined: np.ndarray, cell: float) -> Reference:
    """Return the reference in which each component is zero on average where it is determined."""
    parts, shares = [], []
    for given, components in _areas(determined):
        points = nodes[given]
        index = cell_index(points, max(np.ptp(points, axis=0).max(), cell) / _BLOCKS_ACROSS)
        parts.append(average_blocks(_places(points), index, np.ones(len(points)))[0])
        shares.append(np.outer(np.bincount(index) / len(points), components))
    return Reference(Blocks.join(parts), np.vstack(shares))


def stable_reference(
    survey: Survey, sight: Sight, lon: np.ndarray, lat: np.ndarray, progress: Progress
) -> Reference:
    """Return the reference in which some places stand still on average."""
    points = survey.plane.forward(lon, lat)
    determined = np.zeros((0, 3), bool)
    if len(points):
        determined = sight.determined(points, progress) & sight.on_tracks(points)[:, None]
    rows = np.flatnonzero(determined.any(axis=1))
    if not len(rows):
        raise InputError(
            "None of the stable ground lies where the tracks determine the motion. Check its "
            "CRS, and draw it where the tracks overlap."
        )
    progress.info("{share:.0%} of the stable ground has data.", share=len(rows) / len(lon))
    rows = np.random.default_rng(0).permutation(rows)[:_MOST_STABLE_PLACES]
    shares = sum(np.outer(given / given.sum(), own) for given, own in _areas(determined[rows]))
    # The stations' rigid rotation is added back to the result.
    frame = survey.plane.frame(lon[rows], lat[rows])
    rigid = frame.to_plane(survey.rotation.velocities(lon[rows], lat[rows]))
    level = -(shares * np.pad(rigid, ((0, 0), (0, 1)))).sum(axis=0)
    return Reference(_places(points[rows]), np.asarray(shares), level)


def station_reference(survey: Survey, sight: Sight, stations: Stations) -> Reference:
    """Return the reference in which the field has the mean velocity of one or two stations."""
    frame = survey.plane.frame(stations.lon, stations.lat)
    velocity = np.column_stack([frame.to_plane(stations.velocity[:, :2]), stations.velocity[:, 2]])
    variance = np.nan_to_num(stations.sigma) ** 2
    variance[:, :2] = variance[:, :2].max(axis=1, keepdims=True)
    # The field's own error at a station is alike for both, unless one lies beside the tracks.
    weights = np.isfinite(velocity) / (variance + variance.min(axis=0) + 1e-12)
    weights *= np.where(sight.on_tracks(frame.points), 1, 1e-6)[:, None]
    shares = weights / np.maximum(weights.sum(axis=0), 1e-300)
    level = (shares * np.nan_to_num(velocity)).sum(axis=0)
    return Reference(_places(frame.points), shares, level, (shares**2 * variance).sum(axis=0))


def _areas(determined: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """Return masks of places, each with the components that it serves.

    The two horizontal components share one area, since the plane's axes mix them.
    """
    east, up = (own if own.any() else determined.any(axis=1) for own in determined.T[::2])
    if np.array_equal(east, up):
        return [(east, np.ones(3))]
    return [(east, np.array([1.0, 1, 0])), (up, np.array([0.0, 0, 1]))]


def _places(points: np.ndarray) -> Blocks:
    zeros = np.zeros(len(points))
    return Blocks(points, zeros, np.zeros((len(points), 3)), zeros, zeros.astype(int), zeros, zeros)
