"""Which stations are fitted together, and which of the fits serves a place.

Places are (m, 3) `ellipsoid.normals`, so no longitude convention matters. Lengths are in metres.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..cleaning.coincident import equal_rows
from ..errors import InputError, LimitError
from ..raster.ellipsoid import MEAN_RADIUS, arc_length

# The working projection's scale grows to 1.6 at this distance from its centre.
WIDEST_RADIUS = np.radians(75.0) * MEAN_RADIUS
_WIDEST_GROUP, _MARGIN = 2500e3, 300e3
_FEWEST_STATIONS, _FEWEST_TO_FIT, _NEIGHBOURS = 50, 5, 12
# A region has a share in a place up to this many times the distance of the nearest region.
_OVERLAP = 1.3
# So many stations around a dense core are a network, unless the core would be a dot on its map.
_FEWEST_AROUND, _WIDEST_AROUND = 10, 50


@dataclass(frozen=True)
class Cap:
    """A circle on the globe."""

    centre: np.ndarray
    radius: float

    @classmethod
    def around(cls, places: np.ndarray) -> Cap:
        """Return a circle that holds the places, within a few per cent of the smallest."""
        centre = places[0]
        for step in range(2, 60):
            centre = (
                centre + (places[np.argmax(((places - centre) ** 2).sum(axis=1))] - centre) / step
            )
        centre = _unit(centre)
        return cls(centre, float(arc_length(places, centre).max()))


def main_network(stations: np.ndarray) -> np.ndarray:
    """Return the mask of the stations that are not far-field.

    Seen from the network's median, far-field stations lie past a jump to three times the
    distance, or past both 1000 km and three times the distance that holds three quarters,
    or in the outer quarter and over 500 km and ten usual spacings from their third neighbour.
    A jump from a dense core to a regional network around it does not count.
    """
    centre = _unit(stations.mean(axis=0))
    for _ in range(30):
        centre = _unit((1 / np.maximum(arc_length(stations, centre), 1.0)) @ stations)
    distance = arc_length(stations, centre)
    ranked = np.sort(distance)
    limit = max(3 * np.percentile(ranked, 75), 1000e3)
    outer = ranked[max(2 * len(ranked) // 3 - 1, 4) :]
    around = np.searchsorted(outer, np.minimum(_WIDEST_AROUND * outer, limit), "right")
    few = around - np.arange(1, len(outer) + 1) < _FEWEST_AROUND
    jumps = np.flatnonzero((outer[1:] > 3 * outer[:-1]) & (outer[:-1] > 100.0) & few[:-1])
    near = distance <= (min(limit, outer[jumps[0]]) if len(jumps) else limit)
    third = MEAN_RADIUS * cKDTree(stations).query(stations, [min(4, len(stations))])[0][:, 0]
    isolated = third > max(10 * np.median(third), 500e3)
    return near & ~(isolated & (distance > np.percentile(ranked, 75)))


class Regions:
    """The parts of a network that get a field each.

    They depend on the stations alone, so a place's result does not depend on what else is asked.
    The main network is region 0, unless it `is_global` and has to be split like the far field.
    `members` holds the mask of each region's stations, with a margin of its neighbours'.
    """

    def __init__(self, stations: np.ndarray) -> None:
        distinct = equal_rows(stations)
        places = stations[distinct.first]
        main = main_network(places)
        self.is_global = Cap.around(places[main]).radius > 1.05 * WIDEST_RADIUS
        tree = cKDTree(places)
        regions = [] if self.is_global else [(places[main], main)]
        for own in _halves(places if self.is_global else places[~main]):
            distance = arc_length(places, Cap.around(own).centre)
            near = MEAN_RADIUS * cKDTree(own).query(places)[0] <= _MARGIN
            near |= distance <= np.sort(distance)[:_FEWEST_STATIONS][-1]
            near[tree.query(own, min(_NEIGHBOURS, len(places)))[1]] = True
            near &= distance <= 0.9 * WIDEST_RADIUS
            if near.sum() >= _FEWEST_TO_FIT:
                regions.append((own, near))
        if not regions:
            raise InputError(
                "The stations lie too far apart: no part of the globe has {least} of them to fit. "
                "Check their coordinates and their CRS, or add stations.",
                least=_FEWEST_TO_FIT,
            )
        self._trees = [cKDTree(own) for own, _ in regions]
        self.members = [near[distinct.index] for _, near in regions]

    def main(self) -> int:
        """Return the region to use where no places are asked for."""
        if self.is_global:
            raise LimitError(
                "The stations spread over most of the globe, but one field reaches at most 75° "
                "from its centre. Give a regional extent, or select the stations of one region."
            )
        return 0

    def serving(self, places: np.ndarray) -> list[int]:
        """Return the regions that have a share in any of the places, the largest share first."""
        shares = self.shares(places, range(len(self.members))).sum(axis=0)
        return [int(region) for region in np.argsort(-shares, kind="stable") if shares[region]]

    def for_map(self, area: np.ndarray) -> list[int]:
        """Return the regions to fit for a map that the places `area` sample.

        Cells near a far-field station are masked unless it is on the map, so it needs no fit.
        """
        cap = Cap.around(area)
        inside = [
            tree.data[arc_length(tree.data, cap.centre) <= cap.radius] for tree in self._trees
        ]
        wanted = self.serving(np.vstack([area, *inside]))
        return [one for one in wanted if self.is_global or not one or len(inside[one])] or [0]

    def shares(self, places: np.ndarray, regions: Sequence[int]) -> np.ndarray:
        """Return the (m, regions) weights of some regions, which pass smoothly into each other."""
        if len(regions) == 1:
            return np.ones((len(places), 1))
        distances = np.column_stack([self._trees[one].query(places)[0] for one in regions]) + 1e-12
        weights = np.maximum(_OVERLAP - distances / distances.min(axis=1, keepdims=True), 0) ** 2
        return weights / weights.sum(axis=1, keepdims=True)


def _halves(places: np.ndarray) -> list[np.ndarray]:
    """Split places into compact groups, by two means, which tends to cut where there are none."""
    if not len(places):
        return []
    if Cap.around(places).radius <= _WIDEST_GROUP:
        return [places]
    offsets = places - places.mean(axis=0)
    first = offsets @ np.linalg.eigh(offsets.T @ offsets)[1][:, -1] > 0
    for _ in range(10):
        one, other = places[first].mean(axis=0), places[~first].mean(axis=0)
        first = (places - (one + other) / 2) @ (one - other) > 0
    return _halves(places[first]) + _halves(places[~first])


def _unit(vector: np.ndarray) -> np.ndarray:
    length = np.linalg.norm(vector)
    return vector / length if length > 1e-12 else np.array([0.0, 0.0, 1.0])
