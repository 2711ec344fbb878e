"""A DEM on the globe: where its cells lie, and its heights along the edges of tiles."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ...errors import InputError
from ...raster.ellipsoid import whole_turns, wrap_longitude
from ...raster.lagrange import lagrange_weights
from ..formats.quantized_mesh import UNITS, to_degrees, to_tiles
from ..mesh.water import level_cells
from ..patches.grid import Dem
from .block import Profile, even_positions

_MOST_CELLS_IN_TILE = 256**2
_DEEPEST_LEVEL = 24
# Cells are placed by cubic interpolation between every so many, in windows of this side.
_NODE_CELLS, _WINDOW = 32, 1280
# That has to be right within these units of a tile, and this share of the tolerance.
_PLACE_ERROR, HEIGHT_ERROR = 1e-3, 0.004
# A corner in a void gets the mean of the first box with heights, of so many cells each way.
_REACHES = (4, 16, 64, 256, 1024)


class Globe(Protocol):
    """Leads from a DEM's CRS to WGS 84 and back, with NaN where it cannot. Any thread may ask."""

    # The metres that a unit of the DEM's heights rises.
    height_unit: float

    def to_globe(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return (3, n) longitudes, latitudes, and the metres of height 0 above the ellipsoid."""

    def from_globe(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (2, n) x and y."""


@dataclass
class Degrees:
    """The `Globe` of a DEM in WGS 84 with ellipsoidal metres, around the longitude `middle`."""

    middle: float
    height_unit: float = 1.0

    def to_globe(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the places as they are, with zeros."""
        return np.where(np.abs(y) <= 90 + 1e-9, np.stack([x, y.clip(-90, 90), 0 * x]), np.nan)

    def from_globe(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the places with the DEM's own longitudes."""
        return np.stack([wrap_longitude(lon, self.middle), lat])


class TileSource:
    """`level` is the first at which a tile has at most 256 x 256 cells.

    `bounds` is west, south, east and north with a margin, where east may be beyond 180°.
    """

    def __init__(self, dem: Dem, globe: Globe) -> None:
        self.dem, self.globe = dem, globe
        rows, columns = np.meshgrid(*(np.linspace(0, size - 1, 65) for size in dem.grid.shape))
        (lon, lat, _), *others = (
            self.place(rows.ravel() + down, columns.ravel() + across)
            for down, across in ((0, 0), (0.01, 0), (0, 0.01))
        )
        (ax, ay), (bx, by) = ((wrap_longitude(o[0] - lon), o[1] - lat) for o in others)
        areas = 1e4 * np.abs(ax * by - ay * bx)
        if not (known := areas > 0).any():
            raise InputError("The DEM has no place on the Earth. Check its CRS.")
        side = math.sqrt(_MOST_CELLS_IN_TILE * np.quantile(areas[known], 0.05))
        self.level = min(max(math.ceil(math.log2(180 / side) - 1e-6), 0), _DEEPEST_LEVEL)
        known = np.isfinite(lon + lat)
        self.bounds = self._bounds(np.sort(wrap_longitude(lon[known])), lat[known])

    def place(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """Return `Globe.to_globe` of cells."""
        return self.globe.to_globe(*self.dem.grid.centre_of(rows, columns))

    def cells(
        self, x: int, y: int, size: int, tolerance: float
    ) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]]:
        """Yield the valid cells in size x size tiles: tiles from (x, y), heights and water."""
        west, south, east, north = self.bounds
        middle = x + min(size, 2 << self.level) / 2
        (left, right), (bottom, top) = to_degrees(
            self.level, x + np.r_[0, size], y + np.r_[0, size]
        )
        if east - west < 360 and right - left < 180:
            west, east = np.array([west, east]) - whole_turns((west + east - left - right) / 2)
            left, right = max(left, west), min(right, east)
        # Not quite to the ends, which on 180° may be the other side of the map.
        shares = np.linspace(1e-9, 1 - 1e-9, 33)
        bottom, top = max(bottom, south), min(top, north)
        lon, lat = np.meshgrid(
            left + shares * (min(right, 180) - left), bottom + shares * (top - bottom)
        )
        spans = self._spans(self._find(lon.ravel(), lat.ravel()), 0.01)
        for row in range(spans[0].start, spans[0].stop, _WINDOW):
            for column in range(spans[1].start, spans[1].stop, _WINDOW):
                rows = slice(row, min(row + _WINDOW, spans[0].stop))
                heights = self.dem.read(rows, slice(column, min(column + _WINDOW, spans[1].stop)))
                if (valid := ~np.isnan(heights)).any():
                    across, up, zero = self._places(row, column, valid, middle, tolerance)
                    across, up = across - x, up - y
                    own = (np.minimum(across, up) >= 0) & (np.maximum(across, up) <= size)
                    metres = heights[valid] * self.globe.height_unit + zero
                    yield across[own], up[own], metres[own], level_cells(heights)[valid][own]

    def profile(self, x: int, y: int, axis: int) -> Profile:
        """Return the heights on the edge that runs east (0) or north (1) from a tile's corner."""
        x %= 2 << self.level

        def along(positions: np.ndarray) -> np.ndarray:
            shares = np.outer([1 - axis, axis], positions / UNITS)
            lon, lat = to_degrees(self.level, x + shares[0], y + shares[1])
            return self._find(wrap_longitude(lon), lat)

        # A sample at least for each cell, so that every cell on the edge is beside one.
        steps = np.nan_to_num(np.abs(np.diff(along(even_positions(8)))).max(axis=0))
        positions = even_positions(
            2 ** math.ceil(math.log2(np.clip(8.8 * np.sort(steps)[-2], 32, 4096)))
        )
        cells = along(positions)
        heights, (lon, lat, metres) = self._interpolate(cells)
        for end in (0, -1):
            if np.isnan(heights[end]):
                heights[end] = self._around(cells[:, end])
        # No vertex fits between the edge and a cell this near, so the edge takes its height.
        tiles = to_tiles(self.level, lon, lat)
        offsets = UNITS * np.array([self._unwrapped(tiles[0], x) - x, tiles[1] - y])
        near = np.abs(offsets[1 - axis]) < 1.01
        forced = (np.floor(offsets[axis, near]) + np.array([[0], [1]])).astype(int).ravel()
        inner = (forced > 0) & (forced < UNITS)
        known = ~np.isnan(heights)
        positions, first = np.unique(np.append(forced[inner], positions[known]), return_index=True)
        return positions, np.append(np.tile(metres[near], 2)[inner], heights[known])[first]

    def _bounds(self, lon: np.ndarray, lat: np.ndarray) -> tuple[float, float, float, float]:
        gaps = np.diff(lon, append=lon[0] + 360)
        west = lon[(gaps.argmax() + 1) % len(lon)]
        east, south, north = west + 360 - gaps.max(), lat.min(), lat.max()
        poles = self._find(np.zeros(2), np.array([-90.0, 90.0]))
        holds = ((poles >= 0) & (np.subtract(self.dem.grid.shape, 1) >= poles.T).T).all(axis=0)
        wide, tall = (0.02 * span + 1 / 2**self.level for span in (east - west, north - south))
        south, north = -90 if holds[0] else south - tall, 90 if holds[1] else north + tall
        west, east = (-180, 180) if gaps.max() < 30 else (west - wide, east + wide)
        return float(west), float(max(south, -90)), float(east), float(min(north, 90))

    def _find(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (2, n) rows and columns of places."""
        return np.array(self.dem.grid.cell_at(*self.globe.from_globe(lon, lat)))

    def _spans(self, cells: np.ndarray, share: float) -> list[slice]:
        """Return the part of the DEM around (2, n) cells, with a margin of a share of its size."""
        cells = cells[:, np.isfinite(cells).all(axis=0)]
        if not cells.size:
            return [slice(0, 0)] * 2
        margins = 2 + share * np.ptp(cells, axis=1)
        ends = np.array([cells.min(axis=1) - margins, cells.max(axis=1) + margins + 1])
        return [slice(*span) for span in ends.clip(0, self.dem.grid.shape).astype(int).T.tolist()]

    def _unwrapped(self, x: np.ndarray, near: float) -> np.ndarray:
        return x - whole_turns(x - near, 2 << self.level)

    def _places(
        self, row: int, column: int, valid: np.ndarray, near: float, tolerance: float
    ) -> np.ndarray:
        """Return x and y in tiles, and the height of zero, of a window's valid cells."""

        def exact(rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
            rows, columns = np.broadcast_arrays(rows + row, columns + column)
            lon, lat, zero = self.place(rows.ravel(), columns.ravel())
            x, y = to_tiles(self.level, lon, lat)
            return np.stack([self._unwrapped(x, near), y, zero]).reshape(3, *rows.shape)

        # The nodes, and halfway between them the places at which the interpolation is checked.
        down, across = (
            np.linspace(0, n - 1, 2 * max(n // _NODE_CELLS, 3) + 1) for n in valid.shape
        )
        known = exact(down[:, None], across)
        if min(valid.shape) > 1:
            misses = np.abs(_cubic(known[:, ::2, ::2], known.shape[1:]) - known).max(axis=(1, 2))
            if (misses <= (_PLACE_ERROR / UNITS,) * 2 + (HEIGHT_ERROR * tolerance / 2,)).all():
                return np.stack([one[valid] for one in _cubic(known[:, ::2, ::2], valid.shape)])
        rows, columns = np.nonzero(valid)
        parts = [
            exact(rows[k : k + 65536], columns[k : k + 65536]) for k in range(0, len(rows), 65536)
        ]
        if not np.isfinite(places := np.hstack(parts)).all():
            raise InputError(
                "Some cells of the DEM have no place on the Earth, or lie outside the grid of its "
                "vertical CRS. Check the CRS, or clip the DEM."
            )
        return places

    def _interpolate(self, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return bilinear metres at (2, n) cells, and the (3, m) valid cells behind them."""
        spans, cells = self._spans(cells, 0), np.nan_to_num(cells, nan=-9).clip(-9, 1e9)
        around = np.floor(cells)[:, None] + np.array([[0, 0, 1, 1], [0, 1, 0, 1]])[..., None]
        weights = (1 - np.abs(around - cells[:, None])).prod(axis=0)
        rows, columns = around.astype(np.intp)
        heights = np.full(rows.shape, np.nan)
        inside = (around.T >= 0).all(axis=-1).T & (self.dem.grid.shape > around.T).all(axis=-1).T
        if inside.any():
            window = self.dem.read(*spans)
            heights[inside] = window[
                rows[inside] - spans[0].start, columns[inside] - spans[1].start
            ]
        valid = ~np.isnan(heights)
        keys, back = np.unique(
            rows[valid] * self.dem.grid.columns + columns[valid], return_inverse=True
        )
        lon, lat, zero = self.place(*np.divmod(keys, self.dem.grid.columns))[:, back]
        heights[valid] = metres = heights[valid] * self.globe.height_unit + zero
        totals = np.where(np.isnan(heights), 0, weights).sum(axis=0)
        means = np.nansum(weights * heights, axis=0) / np.where(totals > 0, totals, np.nan)
        return means, np.stack([lon, lat, metres])[:, np.isfinite(metres)]

    def _around(self, cell: np.ndarray) -> float:
        """Return the mean height of the ground nearest to a void, in metres."""
        for reach in _REACHES:
            rows, columns = self._spans(cell[:, None] + (-reach, reach), 0)
            if rows.stop > rows.start and columns.stop > columns.start:
                heights = self.dem.read(rows, columns)
                if (valid := ~np.isnan(heights)).any():
                    first = np.array(np.divmod([valid.argmax()], valid.shape[1]))
                    zero = self.place(first[0] + rows.start, first[1] + columns.start)[2, 0]
                    return float(
                        heights[valid].mean() * self.globe.height_unit + np.nan_to_num(zero)
                    )
        return 0.0


def _cubic(nodes: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Interpolate (k, rows, columns) nodes that span a grid of the given shape from end to end."""
    for axis in (2, 1):
        places = np.linspace(0, nodes.shape[axis] - 1, shape[axis - 1])
        first = (places.astype(int) - 1).clip(0, nodes.shape[axis] - 4)
        weights = lagrange_weights(places - first, range(4)).reshape(4, -1, *[1] * (2 - axis))
        total = nodes.take(first, axis) * weights[0]
        for k in range(1, 4):
            total += nodes.take(first + k, axis) * weights[k]
        nodes = total
    return nodes
