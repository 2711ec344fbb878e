"""Splitting circular arcs where other geometries touch them."""

from __future__ import annotations

import numpy as np

from ...progress import Progress
from .linework import Linework
from .search import PlaceSearch

_TURN = 2 * np.pi


class _Circles:
    """The arcs through (a, 3) complex points. One that ends where it began runs anticlockwise."""

    def __init__(self, corners: np.ndarray) -> None:
        self._starts = corners[:, 0]
        middle, end = (corners[:, 1:] - corners[:, :1]).T
        turns = (middle.conj() * end).imag
        self.curved = (np.abs(turns) > 1e-7 * np.abs(middle * end)) | ((end == 0) & (middle != 0))
        centres = (abs(middle) ** 2 * end - abs(end) ** 2 * middle) / np.where(turns, 2j * turns, 1)
        # From the centre to the start.
        self._spokes = -np.where(self.curved, np.where(end == 0, middle / 2, centres), 1)
        self._signs = np.where(turns < 0, -1, 1)
        self._sweeps = np.where(end == 0, _TURN, self._angles(slice(None), corners[:, 2]))
        self.lengths = np.abs(self._spokes) * self._sweeps * self.curved

    def at(self, arcs: np.ndarray, shares: np.ndarray) -> np.ndarray:
        turned = np.exp(1j * self._signs[arcs] * self._sweeps[arcs] * shares)
        points = self._starts[arcs] + self._spokes[arcs] * (turned - 1)
        return np.column_stack([points.real, points.imag])

    def shares(self, arcs: np.ndarray, points: np.ndarray) -> np.ndarray:
        return self._angles(arcs, points) / np.maximum(self._sweeps[arcs], 1e-300)

    def _angles(self, arcs: np.ndarray | slice, points: np.ndarray) -> np.ndarray:
        ratios = 1 + (points - self._starts[arcs]) / self._spokes[arcs]
        return self._signs[arcs] * np.angle(ratios) % _TURN


def join_arcs(
    linework: Linework, search: PlaceSearch, tolerance: float, progress: Progress
) -> np.ndarray:
    """Split arcs at the places on them, and return those places.

    Three moved points give another circle than three others of the same arc. So geometries that
    share a stretch of an arc have to describe it by the same three points.
    """
    starts = linework.arcs()
    corners = linework.place_of[starts[:, None] + np.arange(3)]
    points = linework.places @ [1, 1j]
    circles = _Circles(np.nan_to_num(points[corners]))

    def touching(arcs: np.ndarray, places: np.ndarray) -> np.ndarray:
        shares = circles.shares(arcs, points[places])
        offsets = np.hypot(*(circles.at(arcs, shares) - linework.places[places]).T)
        clear = np.abs(points[corners[arcs]] - points[places, None]).min(axis=1) > tolerance
        on = circles.curved[arcs] & (shares < 1) & (offsets <= tolerance) & clear
        return np.column_stack([arcs, places])[on]

    touches = search.along(circles.at, circles.lengths, touching, progress, straight=False)
    # A middle point becomes an end wherever something else has a vertex there.
    uses = np.bincount(linework.place_of, minlength=len(points))
    is_end = uses > np.bincount(corners[:, 1], minlength=len(points))
    is_end[touches[:, 1]] = True
    changed = np.union1d(touches[:, 0], np.flatnonzero(is_end[corners[:, 1]] & circles.curved))
    middles = circles.shares(np.arange(len(starts)), points[corners[:, 1]])
    # The stops of each changed arc, in order: its start, its middle, what touches it, its end.
    arcs = np.concatenate([touches[:, 0], np.tile(changed, 3)])
    places = np.concatenate([touches[:, 1], corners[changed].T.ravel()])
    own = (np.zeros(len(changed)), middles[changed], np.ones(len(changed)))
    shares = np.concatenate([circles.shares(touches[:, 0], points[touches[:, 1]]), *own])
    order = np.lexsort([shares, arcs])
    is_new = order < len(touches)
    arcs, places, shares = arcs[order], places[order], shares[order]
    gaps = np.flatnonzero((arcs[:-1] == arcs[1:]) & is_end[places[:-1]] & is_end[places[1:]])
    halves = (shares[gaps] + shares[gaps + 1]) / 2
    added = _shared_middles(
        linework, places[gaps], places[gaps + 1], circles.at(arcs[gaps], halves), tolerance
    )
    arcs, places = np.append(arcs[is_new], arcs[gaps]), np.append(places[is_new], added)
    shares = np.append(shares[is_new], halves)
    order = np.lexsort([shares, arcs])
    arcs, places, shares = arcs[order], places[order], shares[order]
    later, middle = shares > middles[arcs], middles[arcs]
    shares = (shares - later * middle) / np.where(later, 1 - middle, middle)
    linework.insert(starts[arcs] + later, shares, places)
    return np.unique(touches[:, 1])


def _shared_middles(
    linework: Linework, one: np.ndarray, other: np.ndarray, middles: np.ndarray, tolerance: float
) -> np.ndarray:
    """Return a new place for each middle: one for all pieces that run alike between two places."""
    first, second = np.minimum(one, other), np.maximum(one, other)
    chords = (linework.places[second] - linework.places[first]) @ [1, 1j]
    rises = (((middles - linework.places[first]) @ [1, 1j]) * np.exp(-1j * np.angle(chords))).imag
    order = np.lexsort([rises, second, first])
    steps = np.diff(np.column_stack([first, second, rises / (4 * tolerance)])[order], axis=0)
    leads = np.append(True, np.abs(steps).max(axis=1) >= 1)[: len(order)]
    return linework.add_places(middles[order[leads]])[np.cumsum(leads) - 1][np.argsort(order)]
