"""Which components the viewing geometry determines where."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..progress import Progress
from ..raster.coverage import default_mask_distance
from .blocks import Blocks
from .survey import Survey

# By default a track speaks for the ground within so many cells of its data.
REACH_CELLS = 3
# A direction that the look vectors see with less than this sensitivity counts as unseen.
_LEAST_SENSITIVITY = 0.1
# A component is determined if this share of it, or more, lies in the directions that are seen.
_LEAST_RESOLUTION = 0.9


@dataclass(frozen=True)
class Sight:
    """How many metres from their data the tracks and the stations determine the motion."""

    survey: Survey
    moving: np.ndarray
    track_reach: float
    station_reach: float

    @classmethod
    def of(cls, survey: Survey, moving: np.ndarray, cell: float, distance: float | None) -> Sight:
        """Return the sight for a mask distance, which is 0 for no limit and None for the usual."""
        track_reach = station_reach = REACH_CELLS * cell
        if distance is not None:
            track_reach = station_reach = max(distance, cell) if distance else np.inf
        elif survey.stations is not None:
            usual = default_mask_distance(survey.stations.lon, survey.stations.lat)
            station_reach = max(usual, track_reach)
        return cls(survey, moving, track_reach, station_reach)

    def report(self, progress: Progress) -> None:
        """Log the two distances."""
        progress.info(
            "A track determines the motion within {reach:,.0f} m of its data.",
            reach=self.track_reach,
        )
        if self.survey.stations is not None:
            progress.info(
                "A station determines the motion within {reach:,.0f} m.", reach=self.station_reach
            )

    def determined(self, points: np.ndarray, progress: Progress) -> np.ndarray:
        """Return the (m, 3) mask of the components that are determined at points of the plane."""
        survey = self.survey
        sources = [(cells, self.track_reach) for cells in survey.cells]
        rows, index = survey.station_rows, survey.station_index
        # A station's first, second and third rows each act as one source.
        order = np.arange(len(rows)) - np.searchsorted(index, index)
        sources += [(rows.take(order == axis), self.station_reach) for axis in np.unique(order)]
        axes = survey.plane.frame(*survey.plane.inverse(points)).rotations()
        return _determined(points, axes, sources, self.moving, progress)

    def on_tracks(self, points: np.ndarray) -> np.ndarray:
        """Return the mask of the points that have a cell with data beside them."""
        pyramid = self.survey.pyramid
        distances = cKDTree(pyramid.cells.points, balanced_tree=False).query(points)[0]
        return distances <= 1.5 * max(pyramid.size, self.survey.usual_size)


def _determined(
    nodes: np.ndarray,
    axes: np.ndarray,
    sources: list[tuple[Blocks, float]],
    moving: np.ndarray,
    progress: Progress,
) -> np.ndarray:
    """Return for (m, 2) nodes whether east, north and up are determined, as an (m, 3) mask.

    Each source lends a node the look vector of its nearest block, if that is within the source's
    reach. `axes` (m, 2, 2) turns east and north into the plane's axes. Ascending and descending
    tracks give east and up but not north, and one track gives nothing.
    """
    seen = np.zeros((len(nodes), 3, 3))
    for blocks, reach in progress.each(sources):
        distance, nearest = cKDTree(blocks.points).query(nodes, distance_upper_bound=reach)
        near = np.isfinite(distance)
        look = blocks.look[nearest[near]]
        look[:, :2] = np.einsum("mi,mij->mj", look[:, :2], axes[near])
        look *= moving
        seen[near] += look[:, :, None] * look[:, None, :]
    # Many tracks of one geometry must not add up to a sensitivity that none of them has.
    seen /= np.maximum(np.einsum("mii->m", seen) / 3, 1)[:, None, None]
    damping = _LEAST_SENSITIVITY**2
    unresolved = damping * np.einsum("mii->mi", np.linalg.inv(seen + damping * np.eye(3)))
    return unresolved <= 1 - _LEAST_RESOLUTION
