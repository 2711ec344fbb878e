"""The vertices of many geometries as one network, in which a shared place exists once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...cleaning.coincident import equal_rows
from ...runs import ranges
from ...wkb import ARCS, LINE, RING, Geometries


@dataclass(frozen=True)
class Edges:
    """The distinct straight segments, each from its place `first` to a later place `second`.

    A segment of a geometry begins at the vertex in `starts`, and is the edge in `index`.
    """

    first: np.ndarray
    second: np.ndarray
    starts: np.ndarray
    index: np.ndarray

    def __len__(self) -> int:
        return len(self.first)

    def uses(self, edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return a row of `edges` and a starting vertex for each segment that runs along one."""
        wanted = np.zeros(len(self), dtype=bool)
        wanted[edges] = True
        segments = np.flatnonzero(wanted[self.index])
        rows, found = matches(edges, self.index[segments])
        return rows, self.starts[segments[found]]


def matches(keys: np.ndarray, others: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return all pairs of a row of `keys` and a row of `others` that hold the same number."""
    order = np.argsort(others, kind="stable")
    low, high = (np.searchsorted(others[order], keys, side) for side in ("left", "right"))
    rows, turns = ranges(high - low)
    return rows, order[low[rows] + turns]


class Linework:
    """The distinct (n, 2) `places` of some parts' vertices, and each vertex's place.

    Vertices are only ever added, so every one of the input is still there in the end. They are
    numbered through all parts, and so are the geometries that own them.
    """

    def __init__(self, parts: Sequence[Geometries], coordinates: np.ndarray) -> None:
        groups = equal_rows(coordinates)
        self.places, self.place_of = coordinates.take(groups.first, axis=0), groups.index
        self._parts = parts
        counts = np.concatenate([part.counts for part in parts])
        self._kinds = np.concatenate([part.kinds for part in parts])
        owners = [part.owners[-1] + 1 if len(part.owners) else 0 for part in parts]
        firsts = np.cumsum(owners) - owners
        self._owners = np.concatenate([part.owners + first for part, first in zip(parts, firsts)])
        self._runs = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
        # Zero for a vertex of the input, and else the share of the way to the input's next.
        self._shares = np.zeros(len(coordinates))
        self._edges: Edges | None = None

    def edges(self) -> Edges:
        """Return the straight segments that have a length."""
        if self._edges is None:
            runs, one, other = self._runs, self.place_of[:-1], self.place_of[1:]
            straight = np.isin(self._kinds, (LINE, RING))[runs[1:]] & (runs[:-1] == runs[1:])
            real = np.isfinite(self.places[:, 0] + self.places[:, 1])
            starts = np.flatnonzero(straight & (one != other) & real[one] & real[other])
            one, other, count = one[starts], other[starts], len(self.places)
            keys = np.minimum(one, other).astype(np.int64) * count + np.maximum(one, other)
            keys, index = np.unique(keys, return_inverse=True)
            self._edges = Edges(keys // count, keys % count, starts, index)
        return self._edges

    def arcs(self) -> np.ndarray:
        """Return the first of the three vertices of each circular arc."""
        vertices = np.flatnonzero((self._kinds == ARCS)[self._runs])
        runs = self._runs[vertices]
        first, last = (np.searchsorted(runs, runs, side) for side in ("left", "right"))
        rows = np.arange(len(runs))
        return vertices[((rows - first) % 2 == 0) & (rows + 2 < last)]

    def polygons_of(self, vertices: np.ndarray | slice) -> np.ndarray:
        """Return the geometry of each vertex that lies in a ring, and -1 for the others."""
        return np.where(self._kinds == RING, self._owners, -1)[self._runs[vertices]]

    def add_places(self, points: np.ndarray) -> np.ndarray:
        """Return the numbers of (m, 2) new places."""
        self.places = np.concatenate([self.places, points])
        return np.arange(len(self.places) - len(points), len(self.places))

    def split(self, edges: np.ndarray, shares: np.ndarray, places: np.ndarray) -> None:
        """Put places into edges, at shares of their length, in every geometry that has the edge."""
        rows, starts = self.edges().uses(edges)
        forwards = self.place_of[starts] == self.edges().first[edges[rows]]
        # Where shares tie, both directions have to agree on the order of the places.
        ties = np.where(forwards, 1, -1) * np.argsort(np.lexsort([places, shares]))[rows]
        order = np.lexsort([ties, starts])
        shares = np.where(forwards, shares[rows], 1 - shares[rows])
        self.insert(starts[order], shares[order], places[rows][order])

    def insert(self, vertices: np.ndarray, shares: np.ndarray, places: np.ndarray) -> None:
        """Put places at shares of the way from vertices to their next, given in their order."""
        if len(vertices):
            low, high = self._shares[vertices], self._shares[vertices + 1]
            shares = low + shares * (np.where(high > 0, high, 1) - low)
            self._shares = np.insert(self._shares, vertices + 1, np.maximum(shares, 1e-300))
            self.place_of = np.insert(self.place_of, vertices + 1, places)
            self._runs = np.insert(self._runs, vertices + 1, self._runs[vertices])
            self._edges = None

    def parts(self) -> Iterator[tuple[Geometries, np.ndarray]]:
        """Yield each part with room for its new vertices, and the place of each of its vertices."""
        runs = np.cumsum([0, *(len(part.counts) for part in self._parts)])
        bounds = np.searchsorted(self._runs, runs)
        for part, start, end in zip(self._parts, bounds, bounds[1:]):
            shares = self._shares[start:end]
            added = np.flatnonzero(shares)
            if len(added):
                part = part.with_vertices(added - np.arange(len(added)) - 1, shares[added])
            yield part, self.place_of[start:end]
