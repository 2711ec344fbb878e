"""Fault traces in a plane, joined end to end into the strands along which slip varies."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

# Traces join across this gap in metres, or a tenth of the shorter, if they turn by under 45°.
_WIDEST_GAP, _STRAIGHT = 2000.0, 0.7


@dataclass(frozen=True)
class Strand:
    """(v, 2) `vertices` at the distances `arcs` along it. `owners` is each segment's trace."""

    vertices: np.ndarray
    arcs: np.ndarray
    owners: np.ndarray

    @classmethod
    def through(cls, vertices: np.ndarray, owners: np.ndarray) -> Strand:
        """Return the strand through some vertices, without the segments that have no length."""
        lengths = np.hypot(*np.diff(vertices, axis=0).T)
        real = lengths > 0
        return cls(vertices[np.r_[True, real]], np.r_[0, np.cumsum(lengths[real])], owners[real])

    @property
    def length(self) -> float:
        return float(self.arcs[-1])

    def at(self, arcs: np.ndarray) -> np.ndarray:
        """Return the points at some distances along it, or its ends beyond them."""
        return np.column_stack([np.interp(arcs, self.arcs, axis) for axis in self.vertices.T])

    def tangents(self, arcs: np.ndarray, reach: float) -> np.ndarray:
        """Return its mean unit directions within `reach` of some distances along it."""
        reach = min(reach, self.length / 4)
        chords = self.at(arcs + reach) - self.at(arcs - reach)
        return chords / np.maximum(np.hypot(*chords.T), 1e-300)[:, None]

    def corners(self, tolerance: float) -> np.ndarray:
        """Return the arcs of the vertices that keep it within `tolerance` (Douglas and Peucker)."""
        kept = [0, *(np.flatnonzero(np.diff(self.owners)) + 1), len(self.owners)]
        pending = list(zip(kept, kept[1:]))
        while pending:
            first, last = pending.pop()
            points = self.vertices[first : last + 1] - self.vertices[first]
            shares = np.clip(points @ points[-1] / max(points[-1] @ points[-1], 1e-300), 0, 1)
            misses = np.hypot(*(points - shares[:, None] * points[-1]).T)
            if misses.max() > tolerance:
                kept.append(first + int(misses.argmax()))
                pending += [(first, kept[-1]), (kept[-1], last)]
        return self.arcs[np.sort(kept)]


def join_traces(traces: list[Strand], kinds: np.ndarray) -> list[Strand]:
    """Join the traces of one kind whose ends meet, the straightest pairs first."""
    # End 2 i is the start of trace i, and 2 i + 1 its end.
    ends = np.vstack([trace.vertices[[0, -1]] for trace in traces])
    outward = np.vstack([t.tangents(t.arcs[[0, -1]], 5000) * [[-1], [1]] for t in traces])
    lengths = np.repeat([trace.length for trace in traces], 2)
    a, b = cKDTree(ends).query_pairs(_WIDEST_GAP, output_type="ndarray").T
    straightness = -np.sum(outward[a] * outward[b], axis=1)
    fit = np.hypot(*(ends[a] - ends[b]).T) <= 0.1 * np.minimum(lengths[a], lengths[b])
    fit &= (straightness > _STRAIGHT) & (kinds[a // 2] == kinds[b // 2]) & (a // 2 != b // 2)
    partners = np.full(len(ends), -1)
    for pair in np.flatnonzero(fit)[np.lexsort([b[fit], a[fit], -straightness[fit]])]:
        if partners[a[pair]] == partners[b[pair]] == -1:
            partners[a[pair]], partners[b[pair]] = b[pair], a[pair]
    strands, done = [], np.zeros(len(traces), dtype=bool)
    # Free ends come first. What is left then are rings, which are opened anywhere.
    for end in np.argsort(partners >= 0, kind="stable"):
        vertices: list[np.ndarray] = []
        owners: list[int] = []
        while end >= 0 and not done[end // 2]:
            done[end // 2] = True
            points = traces[end // 2].vertices[:: -1 if end % 2 else 1]
            # Where two traces overlap, the strand must not run back.
            if vertices and (points[0] - vertices[-1][-1]) @ outward[end] >= 0:
                points = points[1:]
            vertices.append(points)
            owners += [end // 2] * len(points)
            end = partners[end ^ 1]
        if vertices:
            strands.append(Strand.through(np.vstack(vertices), np.array(owners[1:])))
    return strands
