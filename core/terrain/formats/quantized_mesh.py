"""Tiles of Cesium's quantized-mesh 1.0, in the geographic tiling with two tiles at level 0."""

from __future__ import annotations

import math
import struct
from dataclasses import dataclass

import numpy as np

from ...errors import FormatError
from ...interpolation.z_order import z_order
from ...raster.ellipsoid import FLATTENING, SEMI_MAJOR_AXIS, normals, to_geocentric

# A tile's u and v run from 0 to this, from the south-west, and so do its heights.
UNITS = 32767
_HEADER = struct.Struct("<3d2f4d3dI")  # centre, heights, sphere, horizon point, vertices
_COUNT, _EXTENSION = struct.Struct("<I"), struct.Struct("<BI")
_NORMALS = 1
_RADII = SEMI_MAJOR_AXIS * np.array([1, 1, 1 - FLATTENING])
# No point hides a whole hemisphere. One this many radii out does so from all but a sliver.
_FARTHEST_HORIZON = 1e6


@dataclass(frozen=True)
class TileMesh:
    """A tile by its level, and its x and y from the south-west.

    `triangles` is (n, 3), anticlockwise. `heights` are metres above the ellipsoid.
    """

    level: int
    x: int
    y: int
    u: np.ndarray
    v: np.ndarray
    heights: np.ndarray
    triangles: np.ndarray

    def positions(self) -> np.ndarray:
        """Return the (n, 3) geocentric positions of the vertices."""
        lon, lat = to_degrees(self.level, self.x + self.u / UNITS, self.y + self.v / UNITS)
        return to_geocentric(lon, lat) + self.heights[:, None] * normals(lon, lat)


def to_degrees(level: int, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the longitudes and latitudes of places that are counted in tiles."""
    return x * (180 / 2**level) - 180, y * (180 / 2**level) - 90


def to_tiles(level: int, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the inverse of `to_degrees`."""
    return (lon + 180) * (2**level / 180), (lat + 90) * (2**level / 180)


def finest_step(low: float, high: float) -> float:
    """Return the smallest power of two on whose multiples a tile stores such heights exactly."""
    gap = 2 * float(np.spacing(np.float32(max(abs(low), abs(high), 1) + high - low)))
    return 2.0 ** math.ceil(math.log2(max((high - low) / UNITS, gap)))


def encode_mesh(tile: TileMesh) -> bytes:
    """Return a tile without normals. Its heights have to be multiples of its `finest_step`.

    The header's highest height is raised so that a unit is exactly that step. Neighbours then
    give a shared vertex the very same height.
    """
    centres = np.column_stack([axis[tile.triangles].mean(axis=1) for axis in (tile.u, tile.v)])
    corners = tile.triangles[z_order(centres)].ravel()
    # The format wants the vertices in the order of their first use.
    used, first, corners = np.unique(corners, return_index=True, return_inverse=True)
    order = np.argsort(first)
    corners, used = np.argsort(order)[corners], used[order]
    u, v, heights = tile.u[used], tile.v[used], tile.heights[used]
    low, step = heights.min(), finest_step(heights.min(), heights.max())
    high = low + UNITS * step if heights.max() > low else low

    positions = tile.positions()[used]
    centre = (positions.min(axis=0) + positions.max(axis=0)) / 2
    radius = np.sqrt(((positions - centre) ** 2).sum(axis=1).max())
    horizon = _horizon_point(positions / _RADII, centre / _RADII)
    deltas = np.diff([u, v, np.rint((heights - low) / step).astype(int)], prepend=0)
    data = _HEADER.pack(*centre, low, high, *centre, radius, *horizon, len(used))
    data += ((deltas << 1) ^ (deltas >> 31)).astype("<u2").tobytes()
    kind = _index_type(len(used))
    highest = np.append(0, np.maximum.accumulate(corners)[:-1] + 1)
    parts = [data, bytes(-len(data) % kind.itemsize), _COUNT.pack(len(tile.triangles))]
    parts.append((highest - corners).astype(kind).tobytes())
    for on_edge, along in ((u == 0, v), (v == 0, u), (u == UNITS, v), (v == UNITS, u)):
        edge = np.flatnonzero(on_edge)
        parts += [_COUNT.pack(len(edge)), edge[np.argsort(along[edge])].astype(kind).tobytes()]
    return b"".join(parts)


def decode_mesh(level: int, x: int, y: int, data: bytes) -> tuple[TileMesh, bytes]:
    """Return a tile, and its bytes without any extension."""
    try:
        header = _HEADER.unpack_from(data)
        (low, high), count, kind = header[3:5], header[-1], _index_type(header[-1])
        codes = np.frombuffer(data, "<u2", 3 * count, _HEADER.size).reshape(3, -1).astype(np.intp)
        place, lists = _HEADER.size + 6 * count + 6 * count % kind.itemsize, []
        for factor in (3, 1, 1, 1, 1):
            (length,) = _COUNT.unpack_from(data, place)
            lists.append(np.frombuffer(data, kind, factor * length, place + _COUNT.size))
            place += _COUNT.size + lists[-1].nbytes
    except (struct.error, ValueError) as error:
        raise FormatError(
            "The tile {level}/{x}/{y}.terrain is damaged. Delete it, and run again.",
            level=level,
            x=x,
            y=y,
        ) from error
    u, v, steps = np.cumsum((codes >> 1) ^ -(codes & 1), axis=1)
    corners = np.cumsum(lists[0] == 0) - (lists[0] == 0) - lists[0]
    heights = low + steps * ((high - low) / UNITS)
    return TileMesh(level, x, y, u, v, heights, corners.reshape(-1, 3)), data[:place]


def encode_normals(vectors: np.ndarray) -> bytes:
    """Return the extension for (n, 3) geocentric normals, folded onto an octahedron."""
    flat = vectors[:, :2] / np.abs(vectors).sum(axis=1, keepdims=True)
    folded = (1 - np.abs(flat[:, ::-1])) * np.where(flat < 0, -1, 1)
    codes = np.rint((np.where(vectors[:, 2:] < 0, folded, flat) + 1) * 127.5).astype(np.uint8)
    return _EXTENSION.pack(_NORMALS, codes.size) + codes.tobytes()


def _index_type(vertices: int) -> np.dtype:
    return np.dtype("<u4" if vertices > 65536 else "<u2")


def _horizon_point(points: np.ndarray, centre: np.ndarray) -> np.ndarray:
    """Return the lowest point over the centre that is hidden only if all are, on a unit sphere."""
    up, lengths = centre / np.sqrt((centre**2).sum()), np.sqrt((points**2).sum(axis=1))
    away = np.arccos(np.clip((points * up).sum(axis=1) / lengths, -1, 1))
    reach = (away + np.arccos(1 / np.maximum(lengths, 1))).max()
    return up / max(math.cos(min(reach, math.pi / 2)), 1 / _FARTHEST_HORIZON)
