"""Brings a triangulation within a tolerance of its targets, with as few vertices as it can.

Greedy insertion, after Garland and Heckbert, stops well short of the tolerance. From there, edges
are flipped and vertices raised or lowered, and only what still fails gets another vertex.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Callable

import numpy as np

from ...progress import Progress
from .scan import Scan, Targets
from .tin import OUTSIDE, Tin, double_areas, edges_of, preceding, with_room

# All in tolerances. Greedy insertion ends at the first, or in haste at the second, which takes a
# sixth less time and a tenth more triangles.
_GREEDY, _HASTY = 1.7, 1.45
# A later vertex goes only part of the way to its target, which leaves less of a spike.
_SHORTFALL = 0.5
# Heights are moved to bring the errors within the first of these. Only errors beyond the second
# are looked at, so a vertex may move no more than the third in one round.
_AIM, _WATCHED, _LARGEST_MOVE = 0.95, 0.75, 0.35
_SWEEPS, _MOMENTUM, _DAMPING = 8, 0.5, 0.2
# While it is greedy, a large triangle is judged by this many of its points, and a round that
# would change less than this share of the triangles is not worth its time.
_SAMPLED, _LEAST_SHARE = 32, 0.01


class _Misses:
    """For each triangle its worst point, and by how much that lies above the triangle."""

    def __init__(self, count: int, kind: np.dtype) -> None:
        self.sizes, self.signed = np.zeros(count, kind), np.zeros(count, kind)
        self.points = np.zeros(count, np.intp)

    def note(self, triangles: np.ndarray, scan: Scan, errors: np.ndarray, limit: float) -> None:
        """Take in a scan. Within the limit, only the size is kept."""
        sizes = np.abs(errors)
        self.sizes[triangles] = largest = sizes.max(axis=0)
        failing = np.flatnonzero(largest > limit)
        worst, triangles = (sizes.T[failing].argmax(axis=1), failing), triangles[failing]
        self.signed[triangles], self.points[triangles] = errors[worst], scan.points[worst]


class Refinement:
    """Gives the vertices of `tin` their heights `z`, and adds to them.

    Those that it has at the start keep theirs, and so do those on water. `ground` is the target's
    height at each vertex. With a `step`, heights are multiples of it.
    """

    def __init__(
        self, tin: Tin, z: np.ndarray, targets: Targets, tolerance: float, step: float = 0.0
    ) -> None:
        self.tin, self.targets, self._tolerance, self._step = tin, targets, tolerance, step
        self.z, self.ground = (z.astype(targets.heights.dtype) for _ in range(2))
        self._free = np.zeros(len(z), bool)
        self._misses = _Misses(tin.count, targets.heights.dtype)

    @property
    def largest_error(self) -> float:
        """How far the mesh is from its targets after `run`."""
        return float(self._misses.sizes[: self.tin.count].max())

    def release(self, vertices: np.ndarray) -> None:
        """Let some of the first vertices change their heights."""
        self._free[vertices] = True

    def aim_at(self, targets: Targets) -> None:
        """Take other targets for the next `run`."""
        self.targets, self.tin.changed[: self.tin.count] = targets, True

    def run(
        self,
        progress: Progress,
        hasty: bool = False,
        most_rounds: float = math.inf,
        flips: bool = True,
    ) -> bool:
        """Refine until all targets are met, and tell so, or until no vertex or round is left."""
        tin, rough = self.tin, (_HASTY if hasty else _GREEDY) * self._tolerance
        while len(failing := self._failing(rough, _SAMPLED)) > _LEAST_SHARE * tin.count:
            progress.check()
            if not self._insert(failing, 0.0, tin.apart):
                break
        # These lack their worst points, or were only sampled.
        corners, tolerance = tin.corners(np.arange(tin.count)), self._tolerance
        is_large = double_areas(tin.x.take(corners), tin.y.take(corners)) > self.targets.whole_area
        tin.changed[: tin.count] |= is_large | (self._misses.sizes[: tin.count] > tolerance)
        while len(failing := self._failing(tolerance)):
            if (most_rounds := most_rounds - 1) < 0:
                return False
            progress.check()
            if flips:
                self._flip(failing)
            self._relax(self._failing(tolerance))
            failing = self._failing(tolerance)
            # The next round often mends the neighbours of a new vertex, so they wait for it.
            if len(failing) and not self._insert(failing, _SHORTFALL, tin.far_apart):
                return False
        return True

    def run_on_delaunay(self, progress: Progress) -> bool:
        """Go on with Delaunay's triangles alone, where `run` found no place for a vertex.

        Flips can leave a sliver that passes between the whole places around a point, so that no
        vertex there helps. Delaunay's triangles join those places to each other.
        """
        self.tin.restore_delaunay(edges_of(self.tin.triangles()).ravel())
        return self.run(progress, flips=False)

    def _scan(
        self, corners: np.ndarray, most: int | None = None
    ) -> Iterable[tuple[Scan, np.ndarray]]:
        """Yield the scans of triangles with (3, n) corners, and the targets minus the triangles."""
        if corners.size:
            z = self.z.take(corners)
            for scan in self.targets.scan(self.tin.x.take(corners), self.tin.y.take(corners), most):
                errors = self.targets.heights.take(scan.points, mode="clip")
                scan.subtract(errors, z)
                yield scan, errors

    def _failing(self, limit: float, most: int | None = None) -> np.ndarray:
        """Measure the triangles that have changed, and return all that are beyond the limit."""
        changed = self.tin.take_changed()
        self._misses.sizes[changed] = 0
        for scan, errors in self._scan(self.tin.corners(changed), most):
            self._misses.note(changed.take(scan.which), scan, errors, limit)
        return np.flatnonzero(self._misses.sizes[: self.tin.count] > limit)

    def _insert(
        self, failing: np.ndarray, shortfall: float, spread: Callable[[np.ndarray], np.ndarray]
    ) -> bool:
        """Make the worst points vertices, as far as `spread` allows them side by side."""
        misses, tin = self._misses, self.tin
        # Jitter breaks up the long runs of equal or rising errors in which only one triangle wins.
        ranks = misses.sizes.take(failing) * (1 + 0.05 * tin.random.random(len(failing)))
        failing = failing.take(np.argsort(ranks))
        failing, hosts, x, y = self._sites(failing, misses.points.take(failing))
        chosen = np.flatnonzero(spread(hosts))
        failing, hosts = failing.take(chosen), hosts.take(chosen)
        points, signs = misses.points.take(failing), np.sign(misses.signed.take(failing))
        misses.sizes[hosts] = 0
        new = tin.insert(hosts, x.take(chosen), y.take(chosen))
        self.z, self.ground, self._free = (
            with_room(array, tin.vertex_count) for array in (self.z, self.ground, self._free)
        )
        for name, values in vars(misses).items():
            setattr(misses, name, with_room(values, tin.count))
        self.ground[new] = heights = self.targets.heights.take(points)
        self._free[new] = free = ~self.targets.level.take(points)
        short = self._rounded(heights - shortfall * self._tolerance * signs)
        self.z[new] = np.where(free, short, self._on_water(heights))
        return len(new) > 0

    def _sites(self, failing: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, ...]:
        """Return the triangles whose points can become vertices, and in which, x and y they do."""
        return failing, failing, *self.targets.place(points)

    def _on_water(self, heights: np.ndarray) -> np.ndarray:
        return heights

    def _flip(self, failing: np.ndarray) -> None:
        """Flip the edges of failing triangles where that lowers the larger of the two errors."""
        tin, misses = self.tin, self._misses
        edges = self._promising_edges(failing)
        pairs, quadrilaterals = (
            np.stack([edges, tin.twin.take(edges)]) >> 2,
            tin.quadrilaterals(edges),
        )
        flipped = _Misses(pairs.size, self.z.dtype)
        corners = np.hstack([quadrilaterals[[3, 1, 2]], quadrilaterals[[2, 0, 3]]])
        for scan, errors in self._scan(corners):
            flipped.note(scan.which, scan, errors, self._tolerance)
        gains = misses.sizes.take(pairs).max(axis=0) - flipped.sizes.reshape(2, -1).max(axis=0)
        good = np.flatnonzero(gains > 0.01 * self._tolerance)
        good = good.take(np.argsort(gains.take(good)))
        good = good[tin.unopposed(edges.take(good))]
        tin.flip(edges.take(good))
        for name, values in vars(flipped).items():
            getattr(misses, name)[pairs[:, good]] = values.reshape(2, -1)[:, good]
        tin.changed[pairs[:, good]] = False

    def _promising_edges(self, failing: np.ndarray) -> np.ndarray:
        """Return the edge of each triangle whose flip helps its worst point most, if one does."""
        tin, misses = self.tin, self._misses
        edges = edges_of(failing)
        twins = tin.twin.take(edges)
        starts, across = tin.origin.take(edges), tin.origin.take(preceding(twins))
        # For each edge its start a, end b and apex c, and d across it, seen from the worst point.
        x, y = self.targets.place(misses.points.take(failing))
        ax, ay = np.array([tin.x.take(starts) - x, tin.y.take(starts) - y], self.z.dtype)
        az, dz = self.z.take(starts), self.z.take(across)
        (bx, by, bz), (cx, cy, cz) = ((ax[k], ay[k], az[k]) for k in ([1, 2, 0], [2, 0, 1]))
        # In whole numbers: rounding would let three vertices in a line pass for a triangle.
        at_a, at_b = (
            double_areas(tin.x.take(corners), tin.y.take(corners)).astype(self.z.dtype)
            for corners in (
                np.stack([starts, across, starts[[2, 0, 1]]]),
                np.stack([starts[[1, 2, 0]], starts[[2, 0, 1]], across]),
            )
        )
        weights = bx * cy - by * cx
        rise = dz - cz - ((az - cz) * at_b + (bz - cz) * at_a) / weights.sum(axis=0)
        rise *= np.minimum(weights / np.maximum(at_b, 1), weights[[1, 2, 0]] / np.maximum(at_a, 1))
        gains = misses.sizes.take(failing) - np.abs(misses.signed.take(failing) - rise)
        gains *= (at_a > 0) & (at_b > 0) & (twins != OUTSIDE)
        best = (gains > 0.01 * self._tolerance) & (gains == gains.max(axis=0))
        return np.unique(np.minimum(edges[best], twins[best]))

    def _relax(self, failing: np.ndarray) -> None:
        """Raise or lower the corners of failing triangles, and measure all triangles at them."""
        tin, tolerance = self.tin, self._tolerance
        moving = np.zeros(tin.vertex_count, bool)
        moving[tin.corners(failing)] = True
        moving &= self._free[: len(moving)]
        tin.changed[tin.around(moving) >> 2] = True
        triangles, vertices = tin.take_changed(), np.flatnonzero(moving)
        corners = tin.corners(triangles)
        scans = list(self._scan(corners))
        if not scans:
            return
        # All other vertices count as one more, which cannot move.
        numbers = np.full(len(moving), len(vertices), np.int32)
        numbers[vertices] = np.arange(len(vertices))
        corners, z = numbers.take(corners), self.z.take(vertices)
        room = self.ground.take(vertices) - z + np.array([[-_AIM], [_AIM]], z.dtype) * tolerance
        bounds = np.pad(room.clip(*np.array([-1, 1]) * _LARGEST_MOVE * tolerance), ((0, 0), (0, 1)))
        moves = _least_excess(scans, corners, bounds, tolerance)
        self.z[vertices] = self._rounded(z + moves[:-1])
        moves[:-1] = self.z.take(vertices) - z
        moves = moves.take(corners)
        for scan, errors in scans:
            scan.subtract(errors, moves)
            self._misses.note(triangles.take(scan.which), scan, errors, tolerance)

    def _rounded(self, z: np.ndarray) -> np.ndarray:
        return np.rint(z / self._step) * self._step if self._step else z


def _least_excess(
    scans: list[tuple[Scan, np.ndarray]], corners: np.ndarray, bounds: np.ndarray, tolerance: float
) -> np.ndarray:
    """Return moves within (2, n) bounds that lower the squares of the errors beyond the aim."""
    from scipy.sparse import csr_matrix

    rows = []
    for scan, errors in scans:
        turn, column = np.divmod(
            np.flatnonzero(np.abs(errors) > _WATCHED * tolerance), len(scan.which)
        )
        arrays = scan.second, scan.third, errors
        rows.append([scan.which.take(column), *(array[turn, column] for array in arrays)])
    which, second, third, errors = map(np.concatenate, zip(*rows))
    weights = np.column_stack([1 - second - third, second, third]).ravel()
    columns = np.ascontiguousarray(corners.T).take(which, axis=0).ravel()
    starts = np.arange(0, len(columns) + 1, 3, dtype=np.int32)
    spread = csr_matrix((weights, columns, starts), (len(which), bounds.shape[1]))
    gather, aim = spread.T, _AIM * tolerance
    moves = ahead = np.zeros(bounds.shape[1], errors.dtype)
    for sweep in range(_SWEEPS):
        excess = errors - spread @ ahead
        excess -= np.minimum(np.maximum(excess, -aim), aim)
        if sweep % 4 == 0:
            totals = gather @ (excess != 0).astype(excess.dtype) + _DAMPING
        wanted = np.minimum(np.maximum(ahead + gather @ excess / totals, bounds[0]), bounds[1])
        moves, ahead = wanted, wanted + _MOMENTUM * (wanted - moves)
    return moves
