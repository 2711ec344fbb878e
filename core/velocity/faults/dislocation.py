"""The motion that slip on vertical sheets causes at the surface.

A sheet reaches from a depth D down without end. The motion is its slip times the solid angle under
which it is seen, over 2 pi. Beside a long straight sheet that is slip atan(d / D) / pi, the screw
dislocation of Savage and Burford (1973), and with D = 0 it is a step.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

# Pairs of a point and a segment in one step, so that its arrays stay in the processor's cache.
_CACHED = 24_000
# Square metres that keep a point on a creeping trace finite.
_TINY = 1e-6


@dataclass(frozen=True)
class Sheets:
    """Lines in a plane, with p patterns of slip along them.

    The segment from each of the (v, 2) `vertices` to the next has a depth, or NaN where a line
    ends. `slips` is (2 p, v): each pattern's x and y of the motion of a line's right side against
    its left. Slip is linear along a segment.
    """

    vertices: np.ndarray
    depths: np.ndarray
    slips: sparse.csr_matrix

    def __len__(self) -> int:
        return self.slips.shape[0] // 2

    @classmethod
    def joined(cls, parts: list[Sheets]) -> Sheets:
        """Return the lines and the patterns of all parts."""
        return cls(
            np.vstack([part.vertices for part in parts]),
            np.concatenate([part.depths for part in parts]),
            sparse.block_diag([part.slips for part in parts], "csr"),
        )

    def mixed(self, weights: np.ndarray | sparse.spmatrix) -> Sheets:
        """Return the sums of the patterns that (q, p) weights give, on the segments that slip."""
        slips = sparse.kron(sparse.csr_matrix(weights), sparse.eye(2), "csr") @ self.slips
        return Sheets(self.vertices, self.depths, slips)._slipping()

    def take(self, patterns: np.ndarray) -> Sheets:
        """Return some of the patterns."""
        rows = (2 * patterns[:, None] + [0, 1]).ravel()
        return Sheets(self.vertices, self.depths, self.slips[rows])._slipping()

    def along(self, segments: np.ndarray) -> Sheets:
        """Return all patterns on the segments that start at the vertices in a mask."""
        used = segments & np.isfinite(self.depths)
        kept = np.flatnonzero(used | np.roll(used, 1))
        return Sheets(
            self.vertices[kept], np.where(used, self.depths, np.nan)[kept], self.slips[:, kept]
        )

    def patterns_on(self, segments: np.ndarray) -> np.ndarray:
        """Return the patterns that slip on any of the segments in a mask."""
        return np.unique(
            self.slips[:, np.flatnonzero(segments | np.roll(segments, 1))].nonzero()[0] // 2
        )

    def distances(self, point: np.ndarray) -> np.ndarray:
        """Return the distance of each segment's top from a point; infinity where a line ends."""
        chords, offsets = np.roll(self.vertices, -1, axis=0) - self.vertices, point - self.vertices
        shares = np.sum(chords * offsets, axis=1) / (np.sum(chords**2, axis=1) + _TINY)
        offsets -= np.clip(shares, 0, 1)[:, None] * chords
        return np.hypot(np.hypot(*offsets.T), np.where(np.isnan(self.depths), np.inf, self.depths))

    def motions(self, points: np.ndarray, gradients: bool = False) -> np.ndarray:
        """Return the (m, 2, d, p) motion that each pattern causes, and its derivatives if asked."""
        terms = 1 + 2 * gradients
        result = np.zeros((len(self), 2, terms, len(points)))
        if not len(self.vertices):
            return result.transpose(3, 1, 2, 0)
        chords = np.diff(self.vertices, axis=0)
        length = np.maximum(np.hypot(*chords.T), _TINY)
        # Single precision is three times as fast, and errs by a millionth of the slip.
        segments = np.array([*chords.T / length, length, self.depths[:-1]], np.float32)
        step = max(_CACHED // len(self.vertices), 1)
        for first in range(0, len(points), step):
            some = points[first : first + step]
            dx, dy = ((self.vertices[:-1, i] - some[:, i, None]).astype(np.float32) for i in (0, 1))
            moved = (
                self.slips @ _shares(dx, dy, segments, gradients).reshape(-1, len(self.vertices)).T
            )
            result[..., first : first + step] = moved.reshape(len(self), 2, terms, -1)
        return result.transpose(3, 1, 2, 0)

    def _slipping(self) -> Sheets:
        moving = np.bincount(self.slips.indices, self.slips.data != 0, len(self.vertices)) > 0
        return self.along(moving | np.roll(moving, -1))


def _shares(dx: np.ndarray, dy: np.ndarray, segments: np.ndarray, gradients: bool) -> np.ndarray:
    """Return the (d, m, v) motion for a unit of slip at each vertex, in closed form.

    `dx` and `dy` lead from the m points to the segments' starts.
    """
    cos, sin, length, depth = np.nan_to_num(segments)
    # The segment's ends along it, from the point's foot, and how far the point is to its right.
    start, right = dx * cos + dy * sin, dy * cos - dx * sin
    end, squares = start + length, right * right + (depth * depth + _TINY)
    slant, near, far = np.sqrt(squares), np.sqrt(squares + start**2), np.sqrt(squares + end**2)
    lean = right / (slant + depth)
    low, high = lean * start / (near + slant), lean * end / (far + slant)
    angle = 2 * np.arctan((high - low) / (1 + high * low))
    log = np.log((far + depth) / (near + depth))
    # For each term, the share of constant slip, and of slip that rises from 0 to 1.
    terms = [(angle, (right * log - start * angle) / length)]
    if gradients:
        before, after, steep = (
            1 / (near * (near + depth)),
            1 / (far * (far + depth)),
            depth / squares,
        )
        along, rising_along = right * (before - after), angle / length - right * after
        across = steep * (end / far - start / near) - end * after + start * before
        rising_across = (log - right * along - start * across) / length
        terms += [
            (along * a + across * b, rising_along * a + rising_across * b)
            for a, b in ((cos, sin), (sin, -cos))
        ]
    result = np.zeros((len(terms), len(dx), len(length) + 1), np.float32)
    factor = (np.isfinite(segments[3]) / (2 * np.pi)).astype(np.float32)
    for shares, (constant, rising) in zip(result, terms):
        shares[:, :-1] = factor * (constant - rising)
        shares[:, 1:] += factor * rising
    return result
