"""Which stations take part in a fit, and how far from them its result means something.

Places are (m, 3) `ellipsoid.normals`, so no longitude convention matters. Lengths are in metres.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..errors import LimitError
from ..raster.ellipsoid import MEAN_RADIUS, arc_length

# The working projection's scale grows to 1.6 at this distance from its centre.
WIDEST_RADIUS = np.radians(75.0) * MEAN_RADIUS
# A network within this radius is fitted whole, whatever part of it is asked for.
REGIONAL_RADIUS = 1500e3
_MARGIN = 300e3
_FEWEST_STATIONS = 50
_WIDEST_GROUP = np.radians(40.0) * MEAN_RADIUS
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


def stations_for(stations: np.ndarray, area: np.ndarray | None = None) -> np.ndarray:
    """Return the mask of the stations to fit for the places in `area`, or for the main network."""
    chosen = main_network(stations)
    if area is not None:
        network, wanted = Cap.around(stations[chosen]), Cap.around(area)
        distance = arc_length(stations, wanted.centre)
        apart = arc_length(network.centre, wanted.centre) - network.radius - wanted.radius
        if network.radius <= REGIONAL_RADIUS and apart <= network.radius:
            within_reach = arc_length(stations, network.centre) <= WIDEST_RADIUS
            chosen = chosen | ((distance <= wanted.radius) & within_reach)
        else:
            nearest = np.sort(distance)[:_FEWEST_STATIONS][-1]
            reach = wanted.radius + max(_MARGIN, wanted.radius / 4)
            near = distance <= max(min(max(reach, nearest), 0.9 * WIDEST_RADIUS), wanted.radius)
            chosen = near if near.sum() >= min(5, len(stations)) else chosen
    radius = Cap.around(stations[chosen]).radius
    if radius > 1.05 * WIDEST_RADIUS:
        raise LimitError(
            "The stations spread over most of the globe, but one field reaches at most 75° from "
            "its centre. Give a regional extent, or select the stations of one region."
        )
    return chosen


def regions_for(stations: np.ndarray, places: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """Split places anywhere on the globe into regions that one field each can serve.

    Returns the rows of each region's places, and the mask of its stations.
    """
    main = main_network(stations)
    regions = []
    rest = np.arange(len(places))
    if Cap.around(stations[main]).radius <= REGIONAL_RADIUS:
        home = main[cKDTree(stations).query(places)[1]]
        regions = [(rest[home], main)] if home.any() else []
        rest = rest[~home]
    pending = [rest] if len(rest) else []
    while pending:
        rows = pending.pop()
        if Cap.around(places[rows]).radius <= _WIDEST_GROUP:
            regions.append((rows, stations_for(stations, places[rows])))
        else:
            along = places[rows, np.argmax(np.ptp(places[rows], axis=0))]
            lower = along < (along.min() + along.max()) / 2
            pending += [rows[lower], rows[~lower]]
    return regions


def _unit(vector: np.ndarray) -> np.ndarray:
    length = np.linalg.norm(vector)
    return vector / length if length > 1e-12 else np.array([0.0, 0.0, 1.0])
