"""Where straight segments need more vertices to follow a correction."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ...errors import LimitError
from ...progress import Progress
from ...wkb import between
from ..shift_grid_error import PointFunction

# A segment is halved at most this often, which ends the search at a jump of the correction.
DEEPEST = 24
SEGMENTS_AT_ONCE = 50_000
MOST_PROBES = 5_000_000
# The curve is probed until it is straight to one share of the tolerance. Then vertices are
# dropped again while the probes stay within another. Between probes a kink can double the first.
PROBING, KEEPING = 0.125, 0.75
# No piece stays longer than this share of its distance from the second nearest passpoint.
FINENESS = 0.25


class Densifier:
    """Splits segments until their images under `move` are straight to within `tolerance`.

    `move` gives (m, k) coordinates in the tolerance's unit, and `locate` the places in the plane
    of the (n, 2) `passpoints`, around which the correction changes. A segment is split at the
    same places whichever way it runs, so neighbours stay joined.
    """

    def __init__(
        self, move: PointFunction, locate: PointFunction, passpoints: np.ndarray, tolerance: float
    ) -> None:
        self._move, self._locate, self._tolerance = move, locate, tolerance
        self._tree = cKDTree(passpoints)

    def split(
        self, starts: np.ndarray, ends: np.ndarray, progress: Progress
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return each new vertex's segment and its share of the way, both ascending."""
        found = [(np.arange(0), np.empty(0))]
        parts = -(-len(starts) // SEGMENTS_AT_ONCE)
        pending = np.array_split(np.arange(len(starts)), parts)[::-1] if parts else []
        total = 0
        while pending:
            rows = pending.pop()
            progress.update(rows[0] / len(starts))
            probes = self._probe(starts[rows], ends[rows], progress)
            if probes is None and len(rows) > 1:
                pending += np.array_split(rows, min(len(rows), 8))[::-1]
                continue
            if probes is not None:
                segments, shares = self._needed(*probes)
                found.append((rows[segments], shares))
                total += len(shares)
            if probes is None or total > MOST_PROBES:
                raise LimitError(
                    "The tolerance {tolerance:g} would add too many vertices. "
                    "Use a larger tolerance.",
                    tolerance=self._tolerance,
                )
        segments, shares = (np.concatenate(column) for column in zip(*found))
        return segments, shares

    def _probe(
        self, starts: np.ndarray, ends: np.ndarray, progress: Progress
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
        """Return the segment, share and image of every probe, or None if they are too many."""
        segments = np.arange(len(starts))
        shares = np.full(len(starts), 0.5)
        left, right = self._move(starts), self._move(ends)
        lengths = np.linalg.norm(self._locate(ends) - self._locate(starts), axis=1)
        probes = [(segments, shares * 0, left), (segments, shares * 2, right)]
        for depth in range(DEEPEST):
            progress.check()
            points = between(starts[segments], ends[segments], shares[:, None])
            images = self._move(points)
            probes.append((segments, shares, images))
            bends = np.linalg.norm(images - (left + right) / 2, axis=1)
            # One probe in the middle would miss an S-shaped curve, so there are always three.
            again = np.isfinite(bends) & ((bends > PROBING * self._tolerance) | (depth == 0))
            unsure = np.flatnonzero(np.isfinite(bends) & ~again)
            spacings = self._tree.query(self._locate(points[unsure]), [2])[0][:, 0]
            again[unsure] = lengths[segments[unsure]] / 2**depth > FINENESS * spacings
            if not again.any():
                break
            if sum(len(level[0]) for level in probes) + 2 * again.sum() > MOST_PROBES / 2:
                return None
            step = 0.25 / 2**depth
            segments = np.tile(segments[again], 2)
            shares = np.concatenate([shares[again] - step, shares[again] + step])
            left = np.concatenate([left[again], images[again]])
            right = np.concatenate([images[again], right[again]])
        segments, shares, images = (np.concatenate(column) for column in zip(*probes))
        order = np.argsort(2 * segments + shares)
        return segments[order], shares[order], images[order]

    def _needed(
        self, segments: np.ndarray, shares: np.ndarray, images: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Halve pieces, from whole segments down, while a probe lies too far from their chord."""
        keys = 2 * segments + shares
        kept = np.zeros(len(keys), dtype=bool)
        rows = np.flatnonzero(shares % 1 > 0)
        width = 1.0
        while len(rows):
            along = shares[rows] % width
            first, middle, last = (
                np.searchsorted(keys, keys[rows] - along + part * width) for part in (0, 0.5, 1)
            )
            chords = between(images[first], images[last], along[:, None] / width)
            far = np.linalg.norm(images[rows] - chords, axis=1) > KEEPING * self._tolerance
            kept[middle[far]] = True
            rows = rows[kept[middle] & (rows != middle)]
            width /= 2
        return segments[kept], shares[kept]
