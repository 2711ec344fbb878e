"""Finding the places that lie near straight or curved edges."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Callable

import numpy as np
from scipy.spatial import cKDTree

from ...cleaning.coincident import equal_rows
from ...parallel import ordered_map
from ...progress import Progress

_AT_ONCE = 20_000
_NEIGHBOURS = 8


class PlaceSearch:
    """A search among some `rows` of (n, 2) places. No piece is halved below the `tolerance`."""

    def __init__(self, places: np.ndarray, rows: np.ndarray, tolerance: float) -> None:
        self._rows = rows[np.isfinite(places[rows, 0] + places[rows, 1])]
        self._tree = cKDTree(places[self._rows], balanced_tree=False, compact_nodes=False)
        self._tolerance = tolerance

    def along(
        self,
        locate: Callable[[np.ndarray, np.ndarray], np.ndarray],
        lengths: np.ndarray,
        choose: Callable[[np.ndarray, np.ndarray], np.ndarray],
        progress: Progress,
        straight: bool = True,
    ) -> np.ndarray:
        """Return the table that `choose` makes of edges and places near them, without repeats.

        `locate` gives the points at shares of the edges. An edge is halved until few places are
        around each piece, so those within the tolerance are found, and so are the next nearest.
        Both functions are called on several threads.
        """

        def search(chunk: slice) -> np.ndarray:
            edges = np.arange(chunk.start, chunk.stop)
            if straight:
                # Most have no place nearer to their middle than their own ends.
                nearest = self._tree.query(locate(edges, np.full(len(edges), 0.5)))[0]
                edges = edges[nearest < lengths[edges] / 2 - self._tolerance / 100]
            pairs = self._near(locate, lengths, edges, progress)
            return np.concatenate([choose(*pair) for pair in pairs])

        tables = list(ordered_map(search, progress.chunks(len(lengths), _AT_ONCE)))
        table = np.concatenate(tables or [choose(np.arange(0), np.arange(0))])
        return table[equal_rows(table).first]

    def _near(
        self,
        locate: Callable[[np.ndarray, np.ndarray], np.ndarray],
        lengths: np.ndarray,
        edges: np.ndarray,
        progress: Progress,
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        pending = [(edges, np.full(len(edges), 0.5), 1.0)]
        while pending:
            progress.check()
            edges, shares, width = pending.pop()
            sizes = lengths[edges] * width
            distances, found = self._tree.query(locate(edges, shares), _NEIGHBOURS)
            # The circles of pieces overlap, so that nothing slips through where they join.
            near = distances <= ((0.5 if width == 1 else 0.6) * sizes + self._tolerance)[:, None]
            halved = near[:, -1] & (sizes > self._tolerance)
            rows, columns = np.nonzero(near & ~halved[:, None])
            yield edges[rows], self._rows[found[rows, columns]]
            edges = np.repeat(edges[halved], 2)
            shares = (shares[halved, None] + [-width / 4, width / 4]).ravel()
            for first in range(0, len(edges), _AT_ONCE):
                part = slice(first, first + _AT_ONCE)
                pending.append((edges[part], shares[part], width / 2))
