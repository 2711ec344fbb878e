"""The vertices of many geometries in little-endian well-known binary, read and written in bulk."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from copy import copy
from functools import cache

import numpy as np

from .errors import FormatError

_HEADER = struct.Struct("<BI")
_COUNT = struct.Struct("<I")
# Before ISO's type codes, these bits announced Z and M.
_OLD_Z, _OLD_M = 0x80000000, 0x40000000
POINT, LINE_STRING, POLYGON, MULTI_LINE_STRING = 1, 2, 3, 5
_ARCS, _TRIANGLE, _NURBS = 8, 17, 21
_COLLECTIONS = frozenset({4, 5, 6, 7, 9, 10, 11, 12, 15, 16})


# What an unbroken run of vertices is. Plain numbers, since an enum would slow the scan down.
POINTS, LINE, RING, ARCS = range(4)


class Geometries:
    """Geometries of any type, where an empty `bytes` is a missing one.

    Their vertices are numbered straight through. They lie in runs, and each run has its entry in
    `kinds`, `counts`, `firsts` (the number of its first vertex) and `owners` (its geometry).
    """

    def __init__(self, blobs: Sequence[bytes]) -> None:
        self._data = b"".join(blobs)
        self._bounds = np.cumsum([0, *map(len, blobs)]).tolist()
        runs: list[int] = []
        for start, end in zip(self._bounds, self._bounds[1:]):
            try:
                whole = start == end or _scan(self._data, start, runs) == end
            except struct.error:
                whole = False
            if not whole:
                raise FormatError("A geometry is damaged or of an unknown type. Repair the layer.")
        table = np.array(runs, dtype=np.int64).reshape(-1, 5)
        self._starts, self.counts, self._sizes, self._has_z, self.kinds = table[table[:, 1] > 0].T
        self.owners = np.searchsorted(self._bounds, self._starts, side="right") - 1
        self._number_vertices()

    def _number_vertices(self) -> None:
        self.firsts = np.cumsum(self.counts) - self.counts
        origins = np.repeat(self._starts - self.firsts * self._sizes, self.counts)
        self._places = origins + np.arange(len(origins)) * np.repeat(self._sizes, self.counts)

    def coordinates(self) -> np.ndarray:
        """Return (n, 2) coordinates, or (n, 3) with NaN for a missing Z if any vertex has one."""
        xy = _at_every_byte(self._data, "V16")[self._places].view("<f8").reshape(-1, 2)
        if not self._has_z.any():
            return xy
        z, known = np.full(len(xy), np.nan), self._known_z()
        z[known] = _at_every_byte(self._data, "<f8")[self._places[known] + 16]
        return np.column_stack([xy, z])

    def with_coordinates(self, coordinates: np.ndarray) -> list[bytes]:
        """Return the geometries with other `coordinates`. Their structure and M stay."""
        data = bytearray(self._data)
        xy = np.ascontiguousarray(coordinates[:, :2], dtype="<f8")
        _at_every_byte(data, "V16")[self._places] = xy.view("V16")[:, 0]
        if coordinates.shape[1] > 2:
            known = self._known_z()
            _at_every_byte(data, "<f8")[self._places[known] + 16] = coordinates[known, 2]
        return _split(bytes(data), self._bounds)

    def owners_of(self, vertices: np.ndarray) -> np.ndarray:
        """Return the geometries, each once, that hold any vertex of the (n,) mask."""
        if not len(vertices):
            return self.owners
        return np.unique(self.owners[np.logical_or.reduceat(vertices, self.firsts)])

    def with_vertices(self, segments: np.ndarray, shares: np.ndarray) -> Geometries:
        """Return the geometries with new vertices at shares of the `segments` from given vertices.

        Both ascend, the shares within a segment. Z and M are interpolated.
        """
        runs = np.searchsorted(self.firsts, segments, side="right") - 1
        sizes, places = self._sizes[runs], self._places[segments]
        new = np.empty((len(segments), 4), dtype="<f8")
        doubles = _at_every_byte(self._data, "<f8")
        for ordinate in range(4):
            starts = places + np.minimum(8 * ordinate, sizes - 8)
            new[:, ordinate] = between(doubles[starts], doubles[starts + sizes], shares)
        data = bytearray(self._data)
        grown, added = np.unique(runs, return_counts=True)
        _at_every_byte(data, "<u4")[self._starts[grown] - 4] = self.counts[grown] + added
        growth = np.concatenate([[0], np.cumsum(sizes)])
        # The old bytes and the new ones alternate in stretches.
        old = np.diff(np.concatenate([[0], places + sizes, [len(data)]]))
        stretches = np.column_stack([old, np.append(sizes, 0)]).ravel()
        is_new = np.repeat(np.arange(len(stretches)) % 2 == 1, stretches)
        merged = np.empty(len(is_new), dtype=np.uint8)
        merged[~is_new] = np.frombuffer(data, np.uint8)
        merged[is_new] = new[8 * np.arange(4) < sizes[:, None]].view(np.uint8)
        # Scanning the bytes again would take longer than all of this.
        result = copy(self)
        result._data = merged.tobytes()
        result._bounds = (self._bounds + growth[np.searchsorted(places, self._bounds)]).tolist()
        result._starts = self._starts + growth[np.searchsorted(places, self._starts)]
        result.counts = self.counts + np.bincount(runs, minlength=len(self.counts))
        result._number_vertices()
        return result

    def _known_z(self) -> np.ndarray:
        return np.repeat(self._has_z > 0, self.counts)


def encode(kind: int, coordinates: np.ndarray) -> list[bytes]:
    """Return a `POINT` for each of (n, k) coordinates, or a `LINE_STRING` or a `POLYGON` of one
    ring for each of (n, vertices, k). k is 3 with Z. One that lacks an x or y is missing.
    """
    counts = {POINT: (), LINE_STRING: coordinates.shape[1:2], POLYGON: (1, coordinates.shape[1])}
    header = (kind + 1000 * (coordinates.shape[-1] - 2), *counts[kind])
    records = np.empty(len(coordinates), _record(len(header), coordinates.shape[1:]))
    records["order"], records["header"], records["coordinates"] = 1, header, coordinates
    known = np.isfinite(coordinates[..., :2]).all(axis=tuple(range(1, coordinates.ndim)))
    blobs = records.view(f"V{records.itemsize}").tolist()
    return [blob if whole else b"" for blob, whole in zip(blobs, known.tolist())]


def collect(kind: int, *parts: Sequence[bytes]) -> list[bytes]:
    """Return flat collections, such as a `MULTI_LINE_STRING`, of the parts that are not missing."""
    return [
        _HEADER.pack(1, kind) + _COUNT.pack(sum(map(bool, row))) + b"".join(row)
        for row in zip(*parts)
    ]


def plain_points(blobs: Sequence[bytes]) -> np.ndarray | None:
    """Return (n, 3) coordinates, or None unless all are points of one type with an x and a y.

    This takes no Python step per point, as `Geometries` does.
    """
    data = b"".join(blobs)
    code = int.from_bytes(data[1:5], "little")
    kind, size, has_z = _decode(code)
    if kind != POINT or len(data) != len(blobs) * (_HEADER.size + size):
        return None
    points, xyz = np.frombuffer(data, _record(1, (size // 8,))), np.full((len(blobs), 3), np.nan)
    xyz[:, : 2 + has_z] = points["coordinates"][:, : 2 + has_z]
    alike = (points["order"] == 1).all() and (points["header"] == code).all()
    return xyz if alike and np.isfinite(xyz[:, :2]).all() else None


def _record(numbers: int, shape: tuple[int, ...]) -> np.dtype:
    return np.dtype([("order", "u1"), ("header", "<u4", (numbers,)), ("coordinates", "<f8", shape)])


def between(starts: np.ndarray, ends: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Interpolate so that a binary fraction gives the same bits from either end."""
    return np.where(starts == ends, starts, starts * (1 - shares) + ends * shares)


def _split(data: bytes, bounds: list[int]) -> list[bytes]:
    return [data[start:end] for start, end in zip(bounds, bounds[1:])]


def _at_every_byte(data: bytes | bytearray, dtype: str) -> np.ndarray:
    """Return a view whose item i starts at byte i, since WKB aligns nothing."""
    count = max(len(data) - np.dtype(dtype).itemsize + 1, 0)
    return np.ndarray((count,), dtype, data, strides=(1,))


@cache
def _decode(code: int) -> tuple[int, int, int]:
    """Return a type code's plain type, its bytes per vertex, and 1 if it has Z."""
    thousands, kind = divmod(code & ~(_OLD_Z | _OLD_M), 1000)
    has_z = int(thousands in (1, 3) or code & _OLD_Z > 0)
    has_m = int(thousands in (2, 3) or code & _OLD_M > 0)
    return kind if thousands < 4 else 0, 8 * (2 + has_z + has_m), has_z


def _scan(data: bytes, place: int, runs: list[int]) -> int:
    """Append the five numbers of each run of the geometry at `place`, and return its end."""
    order, code = _HEADER.unpack_from(data, place)
    kind, size, has_z = _decode(code if order == 1 else 0)
    if kind == POINT:
        runs += (place + 5, 1, size, has_z, POINTS)
        return place + 5 + size
    (count,) = _COUNT.unpack_from(data, place + 5)
    place += 9
    if kind in (POLYGON, _TRIANGLE):
        # A triangle cannot take more vertices, so its ring counts as loose points.
        ring = RING if kind == POLYGON else POINTS
        for _ in range(count):
            (vertices,) = _COUNT.unpack_from(data, place)
            runs += (place + 4, vertices, size, has_z, ring)
            place += 4 + vertices * size
        return place
    if kind in (LINE_STRING, _ARCS):
        runs += (place, count, size, has_z, LINE if kind == LINE_STRING else ARCS)
        return place + count * size
    if kind == _NURBS:
        raise FormatError(
            "The layer has NURBS curves, which cannot be moved. Turn them into lines first, with "
            "'Segmentize by maximum distance'."
        )
    if kind not in _COLLECTIONS:
        raise struct.error(code)
    for _ in range(count):
        place = _scan(data, place, runs)
    return place
