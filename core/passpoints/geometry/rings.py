"""A quick proof that a polygon is valid, which spares most of them the full test."""

from __future__ import annotations

import numpy as np

from ...wkb import RING, Geometries

# Comparing every segment with every other is faster than GEOS up to this many vertices.
_MOST_VERTICES = 64
_PAIRS_AT_ONCE = 200_000
_SLACK = 2e-6


def plainly_valid(geometries: Geometries, coordinates: np.ndarray) -> np.ndarray:
    """Return the geometries that are one short closed ring, in which no two segments meet.

    Other geometries may well be valid too.
    """
    firsts, counts, owners = geometries.firsts, geometries.counts, geometries.owners
    closed = (coordinates[firsts, :2] == coordinates[firsts + counts - 1, :2]).all(axis=1)
    plain = (geometries.kinds == RING) & (np.bincount(owners)[owners] == 1) & closed
    plain &= (counts > 4) & (counts <= _MOST_VERTICES)
    for count in np.unique(counts[plain]):
        rings = np.flatnonzero(plain & (counts == count))
        for some in np.array_split(rings, 1 + len(rings) * count**2 // _PAIRS_AT_ONCE):
            vertices = firsts[some] + np.arange(count)[:, None]
            x, y = (axis[vertices] - axis[vertices[0]] for axis in coordinates.T[:2])
            plain[some[_meeting(x, y)]] = False
    return owners[plain]


def _meeting(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Return those of (n, r) rings in which segments may meet that do not follow each other."""
    size = np.maximum(np.abs(x).max(axis=0), np.abs(y).max(axis=0)) + 1e-300
    # Single precision is twice as fast. What it cannot tell apart counts as meeting.
    x, y = (x / size).astype(np.float32), (y / size).astype(np.float32)
    dx, dy = np.diff(x, axis=0)[:, None], np.diff(y, axis=0)[:, None]
    sides = dx * y
    sides -= dy * x
    sides -= dx * y[:-1, None] - dy * x[:-1, None]
    left, right = sides > _SLACK, sides < -_SLACK
    apart = (left[:, :-1] & left[:, 1:]) | (right[:, :-1] & right[:, 1:])
    one, other = (np.delete(rows, len(dx) - 3) for rows in np.triu_indices(len(dx), 2))
    pairs, ring = np.divmod(np.flatnonzero(~(apart[one, other] | apart[other, one])), len(size))
    # Segments of one straight run pass that test, but their boxes lie apart.
    meet = np.ones(len(ring), dtype=bool)
    for axis in (x, y):
        low, high = np.minimum(axis[:-1], axis[1:]), np.maximum(axis[:-1], axis[1:])
        for first, second in ((one[pairs], other[pairs]), (other[pairs], one[pairs])):
            meet &= low[first, ring] <= high[second, ring]
    return ring[meet]
