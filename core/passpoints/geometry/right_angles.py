"""Giving right angles and straight runs back their shape, with the least movement."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from ...errors import LimitError
from ...progress import Progress
from .linework import Edges

# An angle counts within the first, and up to the second where rounding explains the difference.
_NEARLY, _AT_MOST = np.radians(0.1), np.radians(20.0)
# With very short arms, even a tiny offset can be an angle that shows.
_BENT = np.radians(0.02)
# An arm is held at this share of its length, rather than let it collapse or turn round.
_SHORTEST, _HOLDING = 0.5, 1e9
_MOST_EDGES_AT_A_PLACE = 8
MOST_LINKED = 150_000
_PLACES_AT_ONCE = 2000
# The weights of an angle against the movement. The last is repeated while angles are given up.
_STIFFNESSES = (*10.0 ** np.arange(1, 10, 1.5), *[1e10] * 6)
# An angle is given up if it alone would move things by more than this many usual distortions.
_WORTH = 10.0


@dataclass(frozen=True)
class Corners:
    """(c, 3) `places`: an apex and the ends of its two (c, 2) `edges`, and the (c,) `angles`."""

    places: np.ndarray
    edges: np.ndarray
    angles: np.ndarray

    def __len__(self) -> int:
        return len(self.angles)


def find_corners(points: np.ndarray, edges: Edges, tolerance: float) -> Corners:
    """Return where two edges meet at a right angle or run on straight, in any geometries."""
    apexes, ends = np.append(edges.first, edges.second), np.append(edges.second, edges.first)
    arms = (points[ends] - points[apexes]) @ [1, 1j]
    order = np.lexsort([np.angle(arms), apexes])
    order = order[np.abs(arms[order]) > tolerance]
    pairs = []
    for gap in range(1, _MOST_EDGES_AT_A_PLACE):
        rows = np.flatnonzero(apexes[order[gap:]] == apexes[order[:-gap]])
        pairs.append(np.column_stack([order[rows], order[rows + gap]]))
    one, other = np.concatenate(pairs).T
    angles = np.angle(arms[other] / arms[one])
    quarters = np.round(angles / (np.pi / 2))
    limits = np.clip(
        tolerance / np.abs(arms[one]) + tolerance / np.abs(arms[other]), _NEARLY, _AT_MOST
    )
    found = (quarters != 0) & (np.abs(angles - quarters * np.pi / 2) <= limits)
    return Corners(
        np.column_stack([apexes[one], ends[one], ends[other]])[found],
        np.column_stack([one, other])[found] % max(len(edges), 1),
        angles[found],
    )


def restore_corners(
    points: np.ndarray,
    corners: Corners,
    leaders: np.ndarray,
    distortion: float,
    tolerance: float,
    progress: Progress,
) -> tuple[np.ndarray, np.ndarray]:
    """Return the (n, 2) shifts that give the corners their angles, and the mask of the bent ones.

    A point moves with the one that `leaders` names, and not at all if that is -1. Angles that
    contradict each other or the fixed points are given up, as few as possible, and so are those
    that cost far more movement than the usual `distortion`. A corner is bent if its offset,
    the angle's error as a length at its arms, exceeds the `tolerance`.
    """
    arms = (points[corners.places[:, 1:]] - points[corners.places[:, :1]]) @ [1, 1j]
    owners, shifts = leaders[corners.places], np.zeros(len(points) + 1, dtype=complex)
    offsets = _offsets(arms, corners.angles, _levers(arms))
    worth = _WORTH * max(distortion, float(np.percentile(np.abs(offsets), 95)), 1e-12)
    groups = _groups(owners, len(points))
    for rows in progress.each(groups):
        movable, columns = np.unique(np.append(-1, owners[rows]), return_inverse=True)
        adjustment = _CornerAdjustment(arms[rows], corners.angles[rows], columns[1:].reshape(-1, 3))
        shifts[movable], offsets[rows] = adjustment.solve(worth, progress)
    bent = np.abs(offsets) > np.minimum(tolerance, _BENT * _levers(arms))
    return np.column_stack([shifts.real, shifts.imag])[leaders], bent


def _groups(owners: np.ndarray, count: int) -> list[np.ndarray]:
    """Return the rows of corners that can be adjusted apart from all others, in batches."""
    rows = np.flatnonzero(owners.max(axis=1) >= 0)
    anchors = owners[rows].max(axis=1, keepdims=True)
    links = np.where(owners[rows] < 0, anchors, owners[rows]).ravel(), np.repeat(anchors, 3)
    graph = sparse.coo_matrix((np.ones(len(links[0])), links), shape=(count, count))
    labels = connected_components(graph, directed=False)[1]
    sizes = np.bincount(labels[np.unique(links[0])], minlength=count)
    if sizes.max() > MOST_LINKED:
        raise LimitError(
            "Right angles and straight runs link {count:,} vertices, and the limit is {most:,}. "
            "Correct the area in parts, or do not keep right angles.",
            count=int(sizes.max()),
            most=MOST_LINKED,
        )
    batches = (np.cumsum(sizes) // _PLACES_AT_ONCE)[labels[anchors[:, 0]]]
    order = np.argsort(batches, kind="stable")
    return np.split(rows[order], np.flatnonzero(np.diff(batches[order])) + 1) if len(rows) else []


def _levers(arms: np.ndarray) -> np.ndarray:
    return 1 / np.sum(1 / np.abs(arms), axis=1)


def _offsets(arms: np.ndarray, angles: np.ndarray, levers: np.ndarray) -> np.ndarray:
    return levers * np.angle(arms[:, 1] / arms[:, 0] * np.exp(-1j * angles))


class _CornerAdjustment:
    """Corners with (c, 2) complex arms, whose points are (c, 3) columns. Column 0 stays put."""

    def __init__(self, arms: np.ndarray, angles: np.ndarray, columns: np.ndarray) -> None:
        self._arms, self._angles, self._columns = arms, angles, columns
        self._levers = _levers(arms)
        self._shifts = np.zeros(columns.max() + 1, dtype=complex)
        self._held = np.zeros(arms.shape, dtype=bool)

    def solve(self, worth: float, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
        """Return each column's shift, and each corner's offset.

        The angles grow stiffer step by step. One that resists loses weight, which sends even more
        of the contradiction to it, until a few angles hold it all and the others are exact.
        """
        offsets, settled = np.zeros(len(self._angles)), 1e-6 * worth
        for stiffness in _STIFFNESSES:
            progress.check()
            weights = worth**2 / np.maximum(offsets**2, worth**2 / stiffness)
            offsets, change = self._step(weights)
            if change < settled and (stiffness == _STIFFNESSES[-1] or max(abs(offsets)) < settled):
                break
        weights = np.where(np.abs(offsets) > 10 * settled, 1.0, _STIFFNESSES[-1])
        for _ in range(5):
            progress.check()
            offsets, change = self._step(weights)
            if change < settled:
                break
        return self._shifts, offsets

    def _moved_arms(self, shifts: np.ndarray) -> np.ndarray:
        return self._arms + shifts[self._columns[:, 1:]] - shifts[self._columns[:, :1]]

    def _step(self, weights: np.ndarray) -> tuple[np.ndarray, float]:
        """Take a step, and again while it would collapse arms. Return the offsets and its size."""
        for _ in range(10):
            shifts = self._shifts - self._excess(weights)
            arms = self._moved_arms(shifts)
            collapsing = ((arms / self._arms).real < 0.9 * _SHORTEST) & ~self._held
            if not collapsing.any():
                break
            self._held |= collapsing
        self._shifts, change = shifts, float(np.abs(shifts - self._shifts).max())
        return _offsets(arms, self._angles, self._levers), change

    def _excess(self, weights: np.ndarray) -> np.ndarray:
        """Return what Gauss-Newton takes off the shifts to lower Σ shift² + Σ weight offset²."""
        arms = self._moved_arms(self._shifts)
        # The direction of an arm u changes by Im(du / u), and its length by Im(i du |u| / u).
        one, other = (self._levers[:, None] / arms).T
        corners, sides = np.nonzero(self._held)
        given = self._arms[corners, sides]
        along = np.zeros((len(given), 3), dtype=complex)
        along[:, 0] = -1j * np.abs(given) / given
        along[np.arange(len(given)), sides + 1] = -along[:, 0]
        slopes = np.vstack([np.column_stack([one - other, -one, other]), along])
        shortfalls = np.abs(given) * ((arms[corners, sides] / given).real - _SHORTEST)
        misses = np.append(_offsets(arms, self._angles, self._levers), shortfalls)
        entries = np.stack([slopes.imag, slopes.real], axis=2).ravel()
        columns = 2 * np.vstack([self._columns, self._columns[corners]])[..., None] + np.arange(2)
        rows, shape = np.repeat(np.arange(len(slopes)), 6), (len(slopes), 2 * len(self._shifts))
        design = sparse.csc_matrix((entries, (rows, columns.ravel())), shape=shape)[:, 2:]
        weighted = design.T @ sparse.diags(np.append(weights, np.full(len(given), _HOLDING)))
        normal = (sparse.identity(design.shape[1]) + weighted @ design).tocsc()
        factors = splu(normal, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        return np.append(
            0, factors.solve(self._shifts[1:].view(float) + weighted @ misses).view(complex)
        )
