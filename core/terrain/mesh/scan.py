"""The heights that a mesh has to come near, and which of them lie under each triangle."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

# Few enough for a batch's arrays to stay in the processor's cache.
_BATCH_POINTS = 1 << 15
# Padding a batch by this many points costs as much as starting another.
_FREE_POINTS = 6000


@dataclass(frozen=True)
class Scan:
    """The (k, n) `points` under n triangles, and their weights for two of the corners.

    `which` are the triangles' places among those that were scanned. A triangle with fewer than k
    points repeats some, or has others that are not `inside`. One without any may be left out.
    """

    which: np.ndarray
    points: np.ndarray
    second: np.ndarray
    third: np.ndarray
    inside: Any = None

    def planes(self, z: np.ndarray) -> np.ndarray:
        """Return the heights at the points, given the (3, m) corners of all scanned triangles."""
        first, second, third = z.take(self.which, axis=1)
        heights = self.second * (second - first)
        heights += self.third * (third - first)
        heights += first
        return heights

    def subtract(self, errors: np.ndarray, z: np.ndarray) -> None:
        """Take `planes` off (k, n) errors, and leave none at points outside the triangles."""
        errors -= self.planes(z)
        if self.inside is not None:
            errors *= self.inside


class Targets(Protocol):
    """Points with `heights`, whose type sets the precision. At `level` ones lies water."""

    heights: np.ndarray
    level: np.ndarray
    whole_area: int  # up to this double area, a triangle's scan is never a sample

    def place(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the x and y of points."""

    def scan(self, x: np.ndarray, y: np.ndarray, most: int | None = None) -> Iterator[Scan]:
        """Yield the points under triangles with (3, n) corners; of large ones about `most`."""


def batches(counts: np.ndarray, bands: np.ndarray) -> Iterator[tuple[np.ndarray, int]]:
    """Group triangles by their numbers of points. Yield their places, and the largest number.

    Within a number they are ordered by `bands`, from 0 to 63, so that memory is read in order.
    """
    # numpy sorts keys of 16 bits in linear time.
    sizes = np.minimum(counts, 511 + (counts >> 9).clip(max=512))
    order = np.argsort((sizes * 64 + bands).astype(np.uint16), kind="stable")
    counts = counts.take(order)
    largest, totals = np.maximum.accumulate(counts), np.append(0, np.cumsum(counts))
    start = 0
    while start < len(order):
        size = min(max(_BATCH_POINTS // int(largest[start]), 1), len(order) - start)
        while size > 1 and (
            size * largest[start + size - 1]
            > 1.2 * (totals[start + size] - totals[start]) + _FREE_POINTS
        ):
            size = size * 2 // 3
        yield order[start : start + size], int(counts[start : start + size].max())
        start += size
