"""The distances from the samples at which results lie, and withholding at those distances.

A withheld point on a survey line, a contour or a road keeps its neighbours on that line, so its
error says nothing about the gaps. Here a place is represented by its nearest sample, which is
withheld with everything that is nearer to it than the place is.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..cleaning.coincident import equal_rows
from ..cleaning.collinearity import width_ratios

PLACES = 4000
# Gaps are wide if a third of the places lie this many times as far from their nearest sample as
# its own neighbour does. Eight real networks reach 0.8 to 1.2, and flight lines over 3.
WIDE = 1.7
# They are also wide if a point and its six neighbours are typically this narrow for their length.
NARROW, FEWEST = 0.2, 12
# A gap that is this many times as wide as the usual one is no part of the points' area.
OPENING = 8
# The holes of one round keep their centres this many times the sum of their radii apart.
APART = 1.5
ROUNDS, ENOUGH_HOLES, STRATA = 12, 2000, 8
# A hole has samples on two sides, where a place beside a line has them on one. Along a contour
# they even give its value away. These factors on its radius make up for that in trials on DEMs.
WIDENING, CONTOUR_WIDENING = 1.3, 1.7


class Gaps:
    """Places all over the area of samples. They do not depend on where results are asked for.

    `wide` tells that leave-one-out errors do not test these places. They lie within `reach` of
    the samples, and `contours` tells lines along which the (n, k) values do not change.
    Without values, no gaps are looked for.
    """

    def __init__(self, points: np.ndarray, values: np.ndarray | None) -> None:
        first = equal_rows(points).first
        self._points, self.tree = points, _tree(points.take(first, axis=0))
        self.wide = self.contours = False
        self.reach = 0.0
        if values is None or len(first) < FEWEST or points.shape[1] != 2:
            return
        some = np.random.default_rng(0).choice(len(first), min(len(first), 2000), replace=False)
        spacings, near = self.tree.query(self.tree.data[some], 7)
        low, high = np.percentile(self.tree.data[some], [5, 95], axis=0)
        size = (high - low).max() / 0.9
        # A stray point far away must not draw the places away from the others.
        self._box = np.clip([self.tree.mins, self.tree.maxes], low - size / 2, high + size / 2)
        self.reach = max(1.5 * float(np.percentile(spacings[:, 3], 90)), size / 20)
        _, distances, rows = self._spread(self.reach)
        far = distances > WIDE * self.tree.query(self.tree.data[rows], 2)[0][:, 1]
        # Among few points, some lie close together by chance.
        many = far.sum() > len(far) * (1 / 3 + 1 / np.sqrt(len(first)))
        in_rows = np.median(width_ratios(self.tree.data[near])) < NARROW
        self.wide = bool(len(far) and (many or in_rows))
        if not self.wide:
            return
        self.contours = bool(np.mean(values[first[some]] == values[first[near[:, 1]]]) > 0.85)
        if len(between := self._between()):
            # Between contours, a wide gap is a plain and not a lack of data.
            limit = np.inf if self.contours else OPENING * float(np.median(between))
            self.reach = max(self.reach, min(float(between.max()), limit))

    @cached_property
    def places(self) -> np.ndarray:
        """The (m, 2) places, if the gaps are wide."""
        return self._spread(self.reach)[0]

    @cached_property
    def rounds(self) -> list[GapRound]:
        """The rounds that test the places."""
        most = int(np.clip(2_000_000 // len(self._points), 4, ROUNDS))
        widening = CONTOUR_WIDENING if self.contours else WIDENING
        return gap_rounds(self._points, self.places, most, widening)

    def _spread(self, reach: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return even places within reach, their distances and their nearest points."""
        low, high = self._box
        # Even a straight road has an area.
        margin = np.maximum(self.reach - (high - low) / 2, 0)
        # Roberts's sequence fills a square evenly, and in no rows that could follow the lines.
        unit = (0.5 + np.arange(PLACES)[:, None] * 1.324717957244746 ** np.array([-1, -2])) % 1
        places = low - margin + (high - low + 2 * margin) * unit
        distances, rows = self.tree.query(places, distance_upper_bound=reach)
        near = np.isfinite(distances)
        return places[near], distances[near], rows[near]

    def _between(self) -> np.ndarray:
        """Return the distances of the places from which no step leads out into the open."""
        places, distances, _ = self._spread(np.inf)
        angles = np.arange(12) * np.pi / 6
        steps = distances[:, None, None] * np.column_stack([np.cos(angles), np.sin(angles)])
        # A step that leaves the samples' rectangle would find the open beside every line's end.
        ends = np.clip(places[:, None] + steps, self.tree.mins, self.tree.maxes)
        closed = self.tree.query(ends, eps=0.02)[0].max(axis=1) < 1.4 * distances
        closed &= _within_hull(self.tree.data, places)
        # The middle of a gap may lie between the places.
        return distances[closed] + np.sqrt(np.ptp(self._box, axis=0).prod() / PLACES)


@dataclass(frozen=True)
class GapRound:
    """One refit, without the points in the mask `withheld`.

    It predicts the rows `scored`, which then stand for places at `distances` from the points.
    `weights` is the share of the places that each stands for; over all rounds they sum to 1.
    """

    withheld: np.ndarray
    scored: np.ndarray
    distances: np.ndarray
    weights: np.ndarray


def gap_rounds(
    points: np.ndarray, places: np.ndarray, most: int = ROUNDS, widening: float = WIDENING
) -> list[GapRound]:
    """Return at most `most` rounds that test (n, 2) points as (m, 2) places would.

    A hole's radius is `widening` times its place's distance, but it takes no more than half of
    the points. Coincident points go together. A row may be scored at several distances.
    """
    if not len(places):
        return []  # scipy 1.5 cannot search around no points.
    tree, half = _tree(points), len(points) // 2
    radii, anchors = tree.query(places[np.random.default_rng(0).permutation(len(places))[:PLACES]])
    radii, centres = widening * radii, points[anchors]
    sizes = tree.query_ball_point(centres, radii, return_length=True)
    if (large := sizes > half).any():
        radii[large] = tree.query(centres[large], [half + 1])[0][:, 0] * (1 - 1e-9)
        sizes[large] = tree.query_ball_point(centres[large], radii[large], return_length=True)
    numbers = _packed(centres, radii, sizes / len(points), most)
    counts = np.cumsum(np.bincount(numbers, minlength=most)[:most])
    used = numbers < min(np.searchsorted(counts, ENOUGH_HOLES) + 1, most)
    # Small holes find room more often, so each stratum of distances is weighted back.
    strata = np.argsort(np.argsort(radii)) * STRATA // max(len(radii), 1)
    weights = used / np.maximum(np.bincount(strata, used), 1)[strata]
    rounds = []
    for number in np.unique(numbers[used]):
        own, withheld = numbers == number, np.zeros(len(points), dtype=bool)
        withheld[np.concatenate(tree.query_ball_point(centres[own], radii[own]))] = True
        if not withheld.all():
            distances = _tree(points[~withheld]).query(centres[own])[0] / widening
            rounds.append(GapRound(withheld, anchors[own], distances, weights[own] / weights.sum()))
    return rounds


def _packed(centres: np.ndarray, radii: np.ndarray, shares: np.ndarray, most: int) -> np.ndarray:
    """Return the first round in which each hole has room, or `most`. Equal holes count once."""
    numbers, totals = np.full(len(radii), most), np.zeros(most + 1)
    x, y = centres.T.copy()
    for hole in equal_rows(centres, shares).first:
        clear = (APART * (radii[:hole] + radii[hole])) ** 2
        near = (x[:hole] - x[hole]) ** 2 + (y[:hole] - y[hole]) ** 2 <= clear
        # Like a fold, a round must not thin out the rest.
        closed = (totals > 0) & (totals + shares[hole] > 0.2)
        closed[numbers[:hole][near]] = True
        closed[most] = False
        numbers[hole] = closed.argmin()
        totals[numbers[hole]] += shares[hole]
    return numbers


def _within_hull(points: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Tell the places within the points' convex hull, as far as 32 sides show it."""
    angles = np.arange(32) * np.pi / 16
    normals = np.array([np.cos(angles), np.sin(angles)])
    return (places @ normals <= (points[:: 1 + len(points) // 50_000] @ normals).max(0)).all(1)


def _tree(points: np.ndarray) -> cKDTree:
    return cKDTree(points, 32, balanced_tree=False)
