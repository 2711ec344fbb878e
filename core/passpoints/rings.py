"""A quick proof that a polygon is valid, which spares most of them the full test."""

from __future__ import annotations

import numpy as np

from ..wkb import RING, Geometries


def plainly_valid(geometries: Geometries, coordinates: np.ndarray) -> np.ndarray:
    """Return the geometries that are one closed ring, which circles its centre steadily once.

    Such a ring cannot cross itself. Other geometries may well be valid too.
    """
    firsts, counts, owners = geometries.firsts, geometries.counts, geometries.owners
    if not len(firsts):
        return owners
    lasts = firsts + counts - 1
    x, y = (
        axis - np.repeat(np.add.reduceat(axis, firsts) / counts, counts)
        for axis in coordinates.T[:2]
    )

    def per_ring(segments: np.ndarray) -> np.ndarray:
        marks = np.append(segments, False)
        marks[lasts] = False
        return np.add.reduceat(marks, firsts, dtype=np.int32)

    turns = x[:-1] * y[1:] - x[1:] * y[:-1]
    steady = np.maximum(per_ring(turns > 0), per_ring(turns < 0)) == counts - 1
    once = per_ring((y[:-1] < 0) & (y[1:] >= 0)) == 1
    closed = (coordinates[firsts, :2] == coordinates[lasts, :2]).all(axis=1) & (counts > 3)
    alone = np.bincount(owners)[owners] == 1
    return owners[(geometries.kinds == RING) & alone & closed & steady & once]
