"""The patterns of slip that faults may have, from which the stations choose."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import ConvexHull

from ...interpolation.sites import typical_spacing
from ...progress import Progress
from .dislocation import Sheets
from .strands import Strand, join_traces

# The bits of a pattern's kind. Without any it is even strike slip below the locking depth.
VARYING, OPENING, CREEP = 1, 2, 4
# Metres: the locking depth from which an estimate starts.
USUAL_DEPTH = 10e3
# Slip varies over no less than this many spacings of the stations, and in this many halvings.
_FINEST, _MOST_HALVINGS = 1.2, 6
# Past its end a strand goes on in pieces that end at these many spacings, and sink at this slope.
_BEYOND, _SINKING = np.array([0.5, 3, 12]), 0.3
# Out of the network it goes on at its depth, for this many times its length.
_OUT_OF_SIGHT = 5


@dataclass(frozen=True)
class _Curve:
    """One strand's slip below the locking depth, or its creep, with a row for each vertex.

    The depths of `sheets` add to the locking depth. `owners` is the trace of the following segment,
    and `lengths` its length, or 0 beyond the strand. `kinds` has a row for each pattern.
    """

    sheets: Sheets
    tangents: np.ndarray
    owners: np.ndarray
    lengths: np.ndarray
    creeps: np.ndarray
    kinds: np.ndarray


class SlipPatterns:
    """For each strand: even slip, and tents of slip that halve in width, along it and across it.

    `depths` is each trace's locking depth in metres, or NaN if `unknown`. Such a trace has all its
    patterns twice, below that depth and as creep. `kinds` and `curves` tell each pattern's kind
    and which of these sets it belongs to.
    """

    def __init__(
        self, traces: list[Strand], depths: np.ndarray, sites: np.ndarray, progress: Progress
    ) -> None:
        self.unknown, self._given = np.isnan(depths), depths
        self.lengths = np.array([trace.length for trace in traces])
        self._spacing = typical_spacing(sites)
        self._sides = ConvexHull(sites, qhull_options="QJ").equations
        curves = [
            self._curve(strand, creeps)
            for strand in progress.each(join_traces(traces, self.unknown))
            for creeps in (False, True)[: 1 + self.unknown[strand.owners[0]]]
        ]
        self._sunk = Sheets.joined([curve.sheets for curve in curves])
        self._tangents, self._owners, self._segments, self._creeps, self.kinds = (
            np.concatenate([getattr(curve, name) for curve in curves])
            for name in ("tangents", "owners", "lengths", "creeps", "kinds")
        )
        self.curves = np.repeat(np.arange(len(curves)), [len(curve.kinds) for curve in curves])

    def depths(self, logs: np.ndarray) -> np.ndarray:
        """Return the traces' locking depths, where the unknown ones are exp(`logs`) times usual."""
        return np.where(self.unknown, USUAL_DEPTH * np.exp(logs), self._given)

    def sheets(self, logs: np.ndarray) -> Sheets:
        """Return all patterns at those depths."""
        depths = np.where(self._creeps, 0, self.depths(logs)[self._owners]) + self._sunk.depths
        return Sheets(self._sunk.vertices, depths, self._sunk.slips)

    def deepening(self, logs: np.ndarray, amounts: np.ndarray, traces: np.ndarray) -> list[Sheets]:
        """Return a pattern for each trace: the motion's derivative by its depth's logarithm."""
        if not len(traces):
            return []
        slips = sparse.kron(sparse.csr_matrix(amounts), sparse.eye(2), "csr") @ self._sunk.slips
        sides = [
            Sheets(self._sunk.vertices, self.sheets(logs + step).depths, slips / (2 * step))
            for step in (0.25, -0.25)
        ]
        masks = ((self._owners == trace) & ~self._creeps for trace in traces)
        return [
            Sheets.joined([s.along(mask) for s in sides]).mixed(np.ones((1, 2))) for mask in masks
        ]

    def rates(self) -> list[sparse.csr_matrix]:
        """Return the (traces, p) maps to the mean right-lateral slip, opening and creep."""
        rows = np.flatnonzero(self._segments)
        owners = np.tile(self._owners[rows], 2)
        totals = np.bincount(self._owners, self._segments * ~self._creeps, len(self.lengths))
        weights = np.tile(self._segments[rows], 2) / (2 * totals[owners])
        shape = len(self.lengths), len(self._owners)
        means = sparse.csr_matrix((weights, (owners, np.r_[rows, rows + 1])), shape)
        (cos, sin), slips = self._tangents.T, self._sunk.slips

        def mean(x: np.ndarray, y: np.ndarray) -> sparse.csr_matrix:
            return means @ (sparse.diags(x) @ slips[::2].T + sparse.diags(y) @ slips[1::2].T)

        return [mean(-cos, -sin), mean(sin, -cos), mean(-cos * self._creeps, -sin * self._creeps)]

    def _curve(self, strand: Strand, creeps: bool) -> _Curve:
        depth = 0.0 if creeps else self.depths(np.zeros(1))[strand.owners].min()
        finest = max(strand.length / (_FINEST * self._spacing), 1)
        halvings = min(int(np.log2(finest)), _MOST_HALVINGS)
        corners = strand.corners(max(0.03 * depth, 1e-3 * self._spacing))
        arcs = np.union1d(corners, np.linspace(0, strand.length, 2**halvings + 1)[1:-1])
        arcs = arcs[np.r_[True, np.diff(arcs) > 1e-9 * strand.length]]
        tangents = strand.tangents(arcs, self._spacing / 2)
        vertices = strand.at(arcs)
        (before, sunk_before), (after, sunk_after) = (
            self._beyond(vertices[end], sign * tangents[end], strand.length)
            for end, sign in ((0, -1), (-1, 1))
        )
        rows = np.r_[[0] * len(before), np.arange(len(arcs)), [len(arcs) - 1] * len(after)]
        owners = strand.owners[np.searchsorted(strand.arcs, (arcs[1:] + arcs[:-1]) / 2) - 1]
        share, tangents = arcs[rows] / strand.length, tangents[rows]
        profiles = [np.ones(len(rows)), *([2 * share - 1] if finest > 1 else [])]
        for level in range(1, halvings + 1):
            profiles += [
                np.maximum(1 - abs(share * 2**level - i), 0) for i in range(1, 2**level, 2)
            ]
        slips = [
            way * profile
            for way in (tangents.T, tangents.T[::-1] * [[1], [-1]])
            for profile in profiles
        ]
        kinds = [way + VARYING * (i > 0) for way in (0, OPENING) for i in range(len(profiles))]
        chord = vertices[-1] - vertices[0]
        chord /= max(np.hypot(*chord), 1e-300)
        # Two rigid blocks slip one way, however their border winds.
        if (tangents @ chord).min() < 0.995:
            slips, kinds = [*slips, np.outer(chord, profiles[0])], [*kinds, 0]
        sunk = np.r_[sunk_before[::-1], np.zeros(len(owners)), sunk_after, np.nan]
        return _Curve(
            Sheets(
                np.vstack([before[::-1], vertices, after]),
                sunk,
                sparse.csr_matrix(np.vstack(slips)),
            ),
            tangents,
            np.r_[owners, owners[-1]][rows],
            np.r_[np.diff(arcs[rows]), 0],
            np.full(len(rows), creeps),
            np.array(kinds) + CREEP * creeps,
        )

    def _beyond(
        self, end: np.ndarray, way: np.ndarray, length: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the vertices past an end, and how deep the segments to them are sunk.

        Slip that stopped short at the end of a trace would cause a whirl there.
        """
        ahead = end + np.outer(np.linspace(self._spacing, _OUT_OF_SIGHT * length, 50), way)
        if (ahead @ self._sides[:, :2].T + self._sides[:, 2] > 0).any(axis=1).all():
            return end + np.outer([_OUT_OF_SIGHT * length], way), np.zeros(1)
        distances = np.unique(np.minimum(_BEYOND * self._spacing, length / 2))
        return end + np.outer(distances, way), _SINKING * (distances + np.r_[0, distances[:-1]]) / 2
