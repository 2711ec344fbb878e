"""The motion of many sheets at many points, with that of the distant ones interpolated."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from .dislocation import Sheets

# Fewer vertices are quicker without tiles.
_FEWEST = 150
_TILES_ACROSS = 24
# A segment within this many sides of a tile's middle is computed exactly. The others' motion is a
# polynomial of this degree there, which misses by under a thousandth of their slip.
_NEAR, _DEGREE = 1.25, 6
_NODES = np.cos(np.pi * (np.arange(_DEGREE + 1) + 0.5) / (_DEGREE + 1))
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE))
_DERIVATIVE = chebyshev.chebder(np.eye(_DEGREE + 1))


@dataclass(frozen=True)
class _SheetTile:
    """Some `patterns`: their `near` segments, and the (terms, 2, p) coefficients of the `far`."""

    patterns: np.ndarray
    near: Sheets
    far: np.ndarray


class TiledSheets:
    """Fixed tiles over the area of some sites, each prepared when a point first falls in it.

    With `local`, a tile leaves out the patterns that do not come near it.
    """

    def __init__(self, sheets: Sheets, sites: np.ndarray, local: bool) -> None:
        self._sheets, self._local = sheets, local
        self._middle = (sites.min(axis=0) + sites.max(axis=0)) / 2
        self._side = float(np.ptp(sites, axis=0).max()) / _TILES_ACROSS
        self._tiles: dict[tuple[float, ...], _SheetTile] = {}

    def motions(
        self, points: np.ndarray, gradients: bool
    ) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Yield rows of the points, some patterns, and their `Sheets.motions` there."""
        places = (points - self._middle) / self._side
        cells = np.round(places)
        tiled = (np.abs(cells) <= _TILES_ACROSS).all(axis=1) & (
            len(self._sheets.vertices) >= _FEWEST
        )
        if len(rows := np.flatnonzero(~tiled)):
            yield rows, np.arange(len(self._sheets)), self._sheets.motions(points[rows], gradients)
        keys = cells @ [4 * _TILES_ACROSS, 1]
        x, y = (chebyshev.chebvander(2 * axis, _DEGREE) for axis in (places - cells).T)
        pairs = [(x, y)]
        if gradients:
            by_x, by_y = (each[:, :-1] @ _DERIVATIVE * (2 / self._side) for each in (x, y))
            pairs += [(by_x, y), (x, by_y)]
        basis = np.stack([(a[:, :, None] * b[:, None]).reshape(len(a), -1) for a, b in pairs], 1)
        for key in np.unique(keys[tiled]):
            rows = np.flatnonzero(tiled & (keys == key))
            tile = self._tile(tuple(cells[rows[0]]))
            far = np.tensordot(basis[rows], tile.far, 1).swapaxes(1, 2)
            yield rows, tile.patterns, tile.near.motions(points[rows], gradients) + far

    def _tile(self, cell: tuple[float, ...]) -> _SheetTile:
        if cell not in self._tiles:
            sheets, middle = self._sheets, self._middle + self._side * np.array(cell)
            patterns = np.arange(len(sheets))
            if self._local:
                patterns = sheets.patterns_on(sheets.distances(middle) < _NEAR * self._side)
                sheets = sheets.take(patterns)
            near = sheets.distances(middle) < _NEAR * self._side
            nodes = middle + self._side / 2 * np.dstack(np.meshgrid(_NODES, _NODES, indexing="ij"))
            far = sheets.along(~near).motions(nodes.reshape(-1, 2))[:, :, 0]
            far = np.tensordot(np.kron(_TO_COEFFICIENTS, _TO_COEFFICIENTS), far, 1)
            self._tiles[cell] = _SheetTile(patterns, sheets.along(near), far)
        return self._tiles[cell]
