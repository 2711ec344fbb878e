"""Overlapping discs that split a large set into small ones, and weights that blend them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy.spatial import cKDTree

from ...parallel import ordered_map
from ...progress import Progress
from ..z_order import z_order

# A square is quartered while its disc holds more samples than this.
MOST_INSIDE = 160
# The disc's radius over the square's side. Past 0.71 it covers the corners.
REACH = 0.9
# A patch also takes samples around its disc, and ever sparser ones from farther away.
SURROUND, LEAST_NODES, DISTANT = 1.3, 80, 8
# Fewer points usually come from a caller that already runs on all cores.
THREADED = 8192


@dataclass(frozen=True)
class Share:
    """The `rows` of the points that a patch reaches, and its (m, d) weight there."""

    patch: int
    rows: np.ndarray
    weights: np.ndarray


class Cover:
    """A partition of unity. `nodes` lists each patch's samples; up to `dense` there is one patch.

    A patch holds every sample at which it has weight, so a blend of exact fits is exact.
    """

    def __init__(self, points: np.ndarray, dense: int, progress: Progress) -> None:
        self.nodes = [np.arange(len(points))]
        if len(points) <= dense:
            return
        low, high = points.min(axis=0), points.max(axis=0)
        self._middle, self._half = (low + high) / 2, (high - low) / 2
        self._margin = 0.02 * float(self._half.max())
        tree = cKDTree(points)
        self._centres, self._radii, counts = self._quarter(tree, progress)
        order = z_order(points)
        strides = 4 ** np.arange(1, int(np.log(len(points) / DISTANT) / np.log(4)) + 1)
        distant = np.hstack(
            [
                order[::stride][cKDTree(points[order[::stride]]).query(self._centres, DISTANT)[1]]
                for stride in strides
            ]
        )
        self.nodes = []
        for centre, count, far in zip(self._centres, counts, distant):
            progress.check()
            near = tree.query(centre, max(int(SURROUND * count), LEAST_NODES))[1]
            self.nodes.append(np.union1d(near, far))

    def shares(self, points: np.ndarray, gradients: bool) -> list[Share]:
        """Return each patch's weight at the points, with its derivatives if asked."""
        terms = 3 if gradients else 1
        if len(self.nodes) == 1:
            weights = np.zeros((len(points), terms))
            weights[:, 0] = 1
            return [Share(0, np.arange(len(points)), weights)]
        inside, stretch = self._pull_inside(points)
        outside = np.abs(self._centres - np.clip(self._centres, inside.min(0), inside.max(0)))
        near = np.flatnonzero(outside.max(axis=1) < self._radii)
        tree = cKDTree(inside, balanced_tree=False)
        total = np.zeros((len(points), terms))
        bumps = []
        for patch in near:
            rows = np.array(tree.query_ball_point(self._centres[patch], self._radii[patch]))
            if len(rows):
                offsets = (inside[rows] - self._centres[patch]) / self._radii[patch]
                rest = np.maximum(1 - np.sum(offsets**2, axis=1, keepdims=True), 0)
                slopes = -6 * rest * rest * offsets * stretch[rows] / self._radii[patch]
                bumps.append(Share(patch, rows, np.hstack([rest * rest * rest, slopes])[:, :terms]))
                total[rows] += bumps[-1].weights
        for bump in bumps:
            bump.weights[:] /= total[bump.rows, :1]
            bump.weights[:, 1:] -= bump.weights[:, :1] * total[bump.rows, 1:] / total[bump.rows, :1]
        return bumps

    def map(
        self,
        prepare: Callable[[Share], Callable[[Share], np.ndarray]],
        points: np.ndarray,
        gradients: bool,
        size: int,
        progress: Progress,
    ) -> Iterator[tuple[Share, np.ndarray]]:
        """Yield pieces of the shares, each with the result of the function prepared for its share.

        A piece has at most `size` pairs of a point and a node.
        """

        def tasks() -> Iterator[tuple[Callable[[Share], np.ndarray], Share]]:
            for first in range(0, len(points), 100_000):
                shares = self.shares(points[first : first + 100_000], gradients)
                done, whole = 0, sum(len(share.rows) for share in shares)
                step = progress.part(first / len(points), min((first + 100_000) / len(points), 1))
                for share in shares:
                    function = prepare(share)
                    length = max(size // len(self.nodes[share.patch]), 1)
                    for start in range(0, len(share.rows), length):
                        step.update((done + start) / whole)
                        rows = slice(start, start + length)
                        piece = Share(share.patch, first + share.rows[rows], share.weights[rows])
                        yield function, piece
                    done += len(share.rows)

        threads = 1 if len(points) <= THREADED else None
        return ordered_map(lambda task: (task[1], task[0](task[1])), tasks(), threads)

    def _quarter(self, tree: cKDTree, progress: Progress) -> list[np.ndarray]:
        """Return the centres and radii of the discs, and the samples in each."""
        centres, side = self._middle[None], 2 * (float(self._half.max()) + self._margin)
        leaves = []
        while len(centres):
            progress.check()
            counts = tree.query_ball_point(centres, REACH * side, return_length=True)
            done = counts <= MOST_INSIDE
            leaves.append((centres[done], np.full(done.sum(), REACH * side), counts[done]))
            side /= 2
            corners = side / 2 * np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]])
            centres = (centres[~done, None] + corners).reshape(-1, 2)
            beyond = np.abs(centres - self._middle) - side / 2 > self._half + self._margin
            centres = centres[~beyond.any(axis=1)]
        return [np.concatenate(column) for column in zip(*leaves)]

    def _pull_inside(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Map the plane smoothly into the covered rectangle. Also return the derivatives."""
        clipped = np.clip(points, self._middle - self._half, self._middle + self._half)
        beyond = np.tanh((points - clipped) / self._margin)
        return clipped + self._margin * beyond, 1 - beyond**2
