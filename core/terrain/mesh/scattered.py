"""Targets that lie anywhere, while the vertices still have whole coordinates."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...runs import ranges
from .scan import Scan, batches
from .tin import double_areas

# A large triangle is sampled by one point in this many, which are thinned again for larger ones.
_THINNING, _FEWEST_SAMPLED = 5, 60
_ON_EDGE = 1e-12
# Triangles at a time, so that their lists of points stay small.
_CHUNK = 20_000


class ScatteredPoints:
    """`Targets` at positive coordinates. They are sorted into rows, and into bins along those."""

    def __init__(
        self, x: np.ndarray, y: np.ndarray, heights: np.ndarray, level: np.ndarray
    ) -> None:
        self.x, self.y, self.heights, self.level = x, y, heights, level
        self._first = np.array([x.min(), y.min()]) if len(x) else np.zeros(2)
        width, height = (np.max(a, initial=0) - first + 1 for a, first in zip((x, y), self._first))
        self._spacing = max(np.sqrt(width * height / max(len(x), 1)), 1)
        self._bins, self._rows = int(2 * width / self._spacing) + 1, int(height / self._spacing) + 1
        keys = self._row(y) * self._bins + self._bin(x)
        self._order = np.argsort(keys, kind="stable")
        self._starts = np.append(0, np.bincount(keys, minlength=self._rows * self._bins).cumsum())
        self._sample: tuple[np.ndarray, ScatteredPoints] | None = None
        self.whole_area = int(2 * _FEWEST_SAMPLED * self._spacing**2)

    def place(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the x and y of points."""
        return self.x.take(points), self.y.take(points)

    def scan(self, x: np.ndarray, y: np.ndarray, most: int | None = None) -> Iterator[Scan]:
        """Yield the points under triangles with (3, n) corners, edges included."""
        is_large = double_areas(x, y) > (self.whole_area if most and len(self.x) > 500 else np.inf)
        large, small = np.flatnonzero(is_large), np.flatnonzero(~is_large)
        if len(large):
            chosen, sample = self._thinned()
            for scan in sample.scan(x[:, large], y[:, large], most):
                yield replace(scan, which=large.take(scan.which), points=chosen.take(scan.points))
        for first in range(0, len(small), _CHUNK):
            which = small[first : first + _CHUNK]
            for scan in self._scan(x[:, which].astype(float), y[:, which].astype(float)):
                yield replace(scan, which=which.take(scan.which))

    def _thinned(self) -> tuple[np.ndarray, ScatteredPoints]:
        if self._sample is None:
            chosen = np.flatnonzero(np.random.default_rng(0).random(len(self.x)) < 1 / _THINNING)
            self._sample = chosen, ScatteredPoints(*self.place(chosen), self.heights, self.level)
        return self._sample

    def _row(self, y: np.ndarray) -> np.ndarray:
        return _index((y - self._first[1]) / self._spacing, self._rows)

    def _bin(self, x: np.ndarray) -> np.ndarray:
        return _index((x - self._first[0]) * (2 / self._spacing), self._bins)

    def _scan(self, x: np.ndarray, y: np.ndarray) -> Iterator[Scan]:
        owners, starts, lengths = self._spans(x, y)
        counts = np.bincount(owners, lengths, x.shape[1]).astype(np.intp)
        firsts = np.cumsum(counts) - counts
        near = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
        near = self._order.take(near + np.arange(len(near)))
        (ax, bx), (ay, by) = (axis[1:] - axis[0] for axis in (x, y))
        frames = np.vstack([x[0], y[0], np.stack([by, bx, ax, ay]) / (ax * by - ay * bx)])
        some = np.flatnonzero(counts)
        for places, size in batches(counts.take(some), np.zeros(len(some), np.intp)):
            which = some.take(places)
            turns, count = np.arange(size)[:, None], counts.take(which)
            # numpy is quick along the longer axis only.
            slots = np.empty((size, len(which)), np.intp, order="F" if size > len(which) else "C")
            np.add(turns, firsts.take(which), out=slots)
            points = near[np.minimum(slots, len(near) - 1, out=slots)]
            x0, y0, by, bx, ax, ay = frames.take(which, axis=1)
            dx, dy = self.x[points] - x0, self.y[points] - y0
            second, third = dx * by - dy * bx, dy * ax - dx * ay
            inside = (np.minimum(second, third) >= -_ON_EDGE) & (second + third <= 1 + _ON_EDGE)
            yield Scan(which, points, second, third, inside & (turns < count))

    def _spans(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return for each row of each triangle: which one, and the start and length of its bins."""
        order = np.argsort(y, axis=0)
        (x0, x1, x2), (y0, y1, y2) = (np.take_along_axis(axis, order, 0) for axis in (x, y))
        lowest = self._row(y0)
        owners, rows = ranges(self._row(y2) - lowest + 1)
        rows += lowest.take(owners)
        slopes = [
            (b - a) / np.maximum(d, 1e-9)
            for a, b, d in ((x0, x2, y2 - y0), (x0, x1, y1 - y0), (x1, x2, y2 - y1))
        ]
        x0, x1, y0, y1, y2, long, lower, upper = np.stack([x0, x1, y0, y1, y2, *slopes]).take(
            owners, axis=1
        )
        band = self._first[1] + self._spacing * (rows + np.array([[0], [1]]))
        ends = np.minimum(np.maximum(band, y0), y2)
        past = np.vstack([ends, np.minimum(np.maximum(y1, ends[0]), ends[1])]) - y1
        sides = np.vstack([x0 + (ends - y0) * long, x1 + past * np.where(past < 0, lower, upper)])
        rows *= self._bins
        starts = self._starts.take(rows + self._bin(sides.min(axis=0) - 1e-6))
        return (
            owners,
            starts,
            self._starts.take(rows + self._bin(sides.max(axis=0) + 1e-6) + 1) - starts,
        )


def _index(places: np.ndarray, count: int) -> np.ndarray:
    return np.minimum(np.maximum(places, 0), count - 1).astype(np.intp)
