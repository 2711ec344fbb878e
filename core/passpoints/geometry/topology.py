"""Keeping together what touches, and apart what does not.

A correction bends a straight edge, but only the edge's ends are moved. So an edge needs a vertex
wherever something touches it, and wherever its chord would sweep over something else.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ...cleaning.coincident import equal_rows
from ...progress import Progress
from .arcs import join_arcs
from .linework import Linework
from .search import PlaceSearch

# Metres. Rounding three points to a step puts one up to √2 steps off the line through the others.
_FINEST_STEP, _COARSEST_STEP, _STEPS = 0.001, 0.015, 1.5
# No usable correction bends an edge by more than this share of its length.
_MOST_BEND = 0.05
_MOST_ROUNDS = 6


def touching_tolerance(linework: Linework, metres: float) -> float:
    """Return how near a vertex has to be to lie on an edge, in units that are so many metres.

    That is 1.5 mm, or more if the coordinates show that they were rounded more coarsely.
    """
    places, edges = linework.places, linework.edges()
    some = slice(None, None, 1 + len(edges) // 2000)
    lengths = np.hypot(*(places[edges.first[some]] - places[edges.second[some]]).T)
    usual = float(np.median(lengths)) if len(lengths) else np.inf
    values = np.unique(places[:: 1 + len(places) // 2000])
    step = _FINEST_STEP / metres
    coarsest = max(_COARSEST_STEP / metres, usual / 1000 if len(lengths) else 0)
    for digit in 10.0 ** np.arange(np.ceil(np.log10(step)), np.floor(np.log10(coarsest)) + 1):
        last, coarser = (
            np.mean(np.abs(values / size - np.round(values / size)) < 1e-3)
            for size in (digit, 10 * digit)
        )
        # Whole metres in a drawing are exact, not rounded: only a digit that is in use counts.
        if last > 0.95 and coarser < 0.4 and len(values) > 20:
            step = digit
    return min(_STEPS * step, usual / 100)


class _Beside:
    """Points `near` the lines from `first` to `second`, all of which are rows of one array.

    They lie at `shares` along those, `clearances` from the nearer end, and `offsets` to the left.
    """

    def __init__(
        self, points: np.ndarray, first: np.ndarray, second: np.ndarray, near: np.ndarray
    ) -> None:
        self.first, self.second, self.near = first, second, near
        origins = points.take(first, axis=0)
        (dx, dy), (x, y) = ((points.take(rows, axis=0) - origins).T[:2] for rows in (second, near))
        self.lengths = np.sqrt(dx * dx + dy * dy + 1e-300)
        self.shares = (x * dx + y * dy) / self.lengths**2
        self.offsets = (dx * y - dy * x) / self.lengths
        self.clearances = np.minimum(self.shares, 1 - self.shares) * self.lengths


class Topology:
    """Adds to a linework the vertices that keep its neighbours as they are.

    `joined` holds the places that were put into edges on which they lay.
    """

    def __init__(self, linework: Linework, tolerance: float, progress: Progress) -> None:
        self._linework, self._tolerance = linework, tolerance
        places, edges = linework.places, linework.edges()
        self._noise = 1e-14 * float(np.nanmax(np.abs(places)))
        # The places that lie close beside an edge, and the ends of such edges.
        self._crowded = np.zeros(len(places), dtype=bool)
        search = PlaceSearch(places, np.arange(len(places)), tolerance)

        def touching(beside: _Beside) -> np.ndarray:
            clear, gaps = beside.clearances, np.abs(beside.offsets)
            # Right at an edge's end, a vertex touches that end and not the edge.
            on = (gaps <= np.minimum(tolerance, clear / 2)) & (clear > tolerance / 15)
            close = ~on & (clear > 0) & (gaps < _MOST_BEND * beside.lengths)
            for ends in (beside.first, beside.second, beside.near):
                self._crowded[ends[close]] = True
            return on

        table = self._find(search, np.arange(len(edges)), touching, progress.part(0, 0.8))
        rows, near = table[:, :2].T.astype(np.intp)
        pinching = self._pinching(rows, near, np.abs(table[:, 3])) & (
            np.abs(table[:, 3]) > self._noise
        )
        for ends in (near, edges.first[rows], edges.second[rows]):
            self._crowded[ends[pinching]] = True
        within = self._crowded[edges.first[rows]] & self._crowded[edges.second[rows]]
        self._crowded[near[within]] = True
        linework.split(rows[~pinching], table[~pinching, 2], near[~pinching])
        self.joined = np.unique(near[~pinching])
        if len(linework.arcs()):
            on_arcs = join_arcs(linework, search, tolerance, progress.part(0.8, 1))
            self.joined = np.union1d(self.joined, on_arcs)

    def keep_sides(
        self,
        moved: np.ndarray,
        follow: Callable[[np.ndarray, np.ndarray], np.ndarray],
        mirrored: bool,
        everywhere: bool,
        progress: Progress,
    ) -> np.ndarray:
        """Bend edges round the places that would change sides. Return all `moved` places.

        `follow` moves new (m, 2) points, each of which lies next to a given place. Unless told to
        look `everywhere`, this looks where the first search saw places close to edges.
        """
        linework = self._linework

        def swept(beside: _Beside) -> np.ndarray:
            after = _Beside(moved, beside.first, beside.second, beside.near).offsets
            clear = (np.abs(beside.offsets) > self._noise) & np.isfinite(after)
            return clear & ((beside.offsets * after < 0) != mirrored)

        for _ in progress.each(range(_MOST_ROUNDS)):
            places, count = linework.places, len(self._crowded)
            crowded = np.append(
                self._crowded | everywhere, np.ones(len(places) - count, dtype=bool)
            )
            if not crowded.any():
                break
            edges = linework.edges()
            rows = np.flatnonzero(crowded[edges.first] & crowded[edges.second])
            search = PlaceSearch(places, np.flatnonzero(crowded), self._tolerance)
            table = self._find(search, rows, swept, progress.cancel_only())
            table = table[equal_rows(table[:, ::2]).first]
            if not len(table):
                break
            (some, near), shares = table[:, :2].T.astype(np.intp), table[:, 2]
            starts, ends = places[edges.first[some]], places[edges.second[some]]
            feet = starts + shares[:, None] * (ends - starts)
            # Overlapping edges have become the same piece, so no foot is made twice.
            moved = np.concatenate([moved, follow(feet, near)])
            linework.split(some, shares, linework.add_places(feet))
        return moved

    def _find(
        self,
        search: PlaceSearch,
        rows: np.ndarray,
        wanted: Callable[[_Beside], np.ndarray],
        progress: Progress,
    ) -> np.ndarray:
        """Return the edge, place, share and offset of the `wanted` places beside some edges."""
        places, edges = self._linework.places, self._linework.edges()
        first, second = edges.first[rows], edges.second[rows]
        starts = places.take(first, axis=0)
        steps = places.take(second, axis=0) - starts

        def locate(some: np.ndarray, shares: np.ndarray) -> np.ndarray:
            return starts.take(some, axis=0) + shares[:, None] * steps.take(some, axis=0)

        def choose(some: np.ndarray, near: np.ndarray) -> np.ndarray:
            others = (near != first[some]) & (near != second[some])
            some, near = some[others], near[others]
            beside = _Beside(places, first[some], second[some], near)
            chosen = wanted(beside) & (beside.clearances > self._tolerance / 100)
            columns = (rows[some], near, beside.shares, beside.offsets)
            return np.column_stack([column[chosen] for column in columns])

        return search.along(locate, np.sqrt(np.einsum("md,md->m", steps, steps)), choose, progress)

    def _pinching(self, edges: np.ndarray, places: np.ndarray, gaps: np.ndarray) -> np.ndarray:
        """Tell where a sliver would get a place twice: it has it, or has an edge nearer to it."""
        linework, count = self._linework, len(self._linework.places)
        rows, starts = linework.edges().uses(edges)
        wanted = np.zeros(count, dtype=bool)
        wanted[places] = True
        vertices = np.flatnonzero(wanted[linework.place_of])
        owned = linework.polygons_of(vertices) * count + linework.place_of[vertices]
        keys = linework.polygons_of(starts) * count + places[rows]
        order = np.lexsort([gaps[rows], keys])
        own = np.isin(keys, owned)
        own[order[1:][np.diff(keys[order]) == 0]] = True
        own &= keys >= 0
        return np.bincount(rows[own], minlength=len(edges)) > 0
