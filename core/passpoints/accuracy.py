"""The error to expect where a correction is used, and whether smoothing would lower it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy.spatial import ConvexHull, cKDTree

from ..cleaning.collinearity import on_one_line
from ..errors import InputError
from ..interpolation.catalogue import create_method
from ..interpolation.crossvalidation import scattered_folds
from ..interpolation.gaps import ROUNDS, gap_rounds
from ..progress import Progress
from .adjustment import Adjustment, leave_one_out, rms
from .blunders import resolution
from .checks import Hull
from .plane import stretched

# Among so many nodes, a few refits of each kind withhold enough.
_MANY, _FEW_REFITS = 500, 3
_FOLDS, _MOST_PLACES = 10, 500
# The errors far from the places count as much as this many next to them.
_ELSEWHERE = 4.0
# Outside the hull, passpoints lie on one side only. That errs as at this many times the distance.
_OUTSIDE = 1.4
# The squared error is taken to grow as 1 + (distance / length) ** power. These are tried.
_POWERS, _LENGTHS = (1.0, 1.5, 2.0, 3.0), 2.0 ** np.arange(-3, 9)
_FEWEST_FOR_SMOOTHING, _MOST_FOR_SMOOTHING = 15, 150
# Withheld passpoints keep their own noise, so even perfect smoothing gains only about 15 %.
_CLEARLY_BETTER = 0.92


@dataclass(frozen=True)
class Accuracy:
    """The RMS length of the error, and the share of the places `beyond` what could be tested."""

    rms: float
    beyond: float = 0.0


def expected_error(
    adjustment: Adjustment, places: np.ndarray | None, progress: Progress
) -> Accuracy:
    """Estimate the error at (m, 2) places of the plane, or else within the passpoints' hull.

    Passpoints are predicted from as far away as the places lie from the nearest. The result is NaN
    if too few are left for that.
    """
    points = adjustment.nodes.points[adjustment.interpolated]
    if len(points) <= max(adjustment.transformation.kind.least_points, 1):
        return Accuracy(np.nan)
    if places is None or not len(places):
        places = _within_hull(points)
    everywhere, swing = _in_folds(
        adjustment, places[:: 1 + len(places) // _MOST_PLACES], progress.part(0, 0.5)
    )
    if not len(everywhere):
        return Accuracy(np.nan)
    nearby = _in_holes(adjustment, places, progress.part(0.5, 1))
    # A test seldom gets the very distance that was asked for, so a curve carries it there.
    squares, tested, _, _ = np.vstack([everywhere, nearby]).T
    curve = _growth_curve(squares, tested)
    level, local = (one[:, 2] @ (one[:, 0] / curve(one[:, 1])) for one in (everywhere, nearby))
    if len(nearby):
        # A few passpoints may be predicted well by chance, so all the others have a say too.
        count = 1 / np.sum(np.bincount(nearby[:, 3].astype(int), nearby[:, 2]) ** 2)
        level = max(local, (count * local + _ELSEWHERE * level) / (count + _ELSEWHERE))
    distances, reach = cKDTree(points).query(places)[0], tested.max()
    felt = distances * np.where(Hull(points).outside(places), _OUTSIDE, 1)
    within = curve(np.clip(felt, np.percentile(everywhere[:, 1], 25), reach))
    # Farther out than could be tested, the error grows as that of a rotation about the centroid.
    radius = rms(points - points.mean(axis=0))
    growth = np.maximum((radius + felt) / (radius + reach), 1)
    error = np.sqrt(max(level * np.mean(within * growth**2), swing))
    return Accuracy(float(error), float(np.mean(distances > 2 * reach)))


def smoothing_gain(adjustment: Adjustment, progress: Progress) -> float | None:
    """Return by what share smoothing lowers the errors at withheld passpoints, if it clearly does.

    An exact method is compared with a smoothing spline, on the passpoints around the middle.
    """
    surface = adjustment.interpolation.surface
    if surface is None or not adjustment.interpolation.method.exact:
        return None
    samples = surface.samples
    distances = np.linalg.norm(samples.points - np.median(samples.points, axis=0), axis=1)
    samples = samples.take(np.argsort(distances)[:_MOST_FOR_SMOOTHING])
    if len(samples) < _FEWEST_FOR_SMOOTHING or np.ptp(samples.values) <= resolution(
        adjustment.nodes.values
    ):
        return None
    try:
        smooth = create_method("thinplate").fit(samples, progress.quiet())
        smoothed = rms(smooth.leave_one_out().errors)
        # A spline that all but meets the passpoints may be better, but not by smoothing.
        if smooth.deviations()[1] < 0.3 * smoothed:
            return None
        ratio = smoothed / rms(leave_one_out(surface.method.fit(samples), progress.cancel_only()))
    except InputError:
        return None
    return 1 - ratio if ratio < _CLEARLY_BETTER else None


def _in_holes(adjustment: Adjustment, places: np.ndarray, progress: Progress) -> np.ndarray:
    """Return the tests of the nodes next to the places, each withheld with those around it."""
    kept, points = np.flatnonzero(adjustment.interpolated), adjustment.nodes.points
    rounds = gap_rounds(points[kept], places, _FEW_REFITS if len(kept) > _MANY else ROUNDS, 1.0)
    tests = []
    for one in progress.each(rounds):
        rows = kept[one.scored]
        found = adjustment.predict_without(kept[one.withheld], points[rows], progress.cancel_only())
        tests.append(_tests(adjustment, rows, found, one.distances, one.weights))
    return _joined(tests)


def _in_folds(
    adjustment: Adjustment, places: np.ndarray, progress: Progress
) -> tuple[np.ndarray, float]:
    """Return the tests of nodes all over, and the jackknife's mean variance at the places.

    No passpoint shows how a fit errs in a direction in which they do not spread, as across a road.
    But there the fit swings when some of them are left out.
    """
    kept, points = np.flatnonzero(adjustment.interpolated), adjustment.nodes.points
    count = min(len(kept), _FOLDS)
    folds, usual = scattered_folds(points[kept], count), adjustment.forward(places)
    tests, swings = [], []
    for fold in progress.each(range(_FEW_REFITS if len(kept) > _MANY else count)):
        rows = kept[folds == fold]
        some = rows[:: 1 + len(rows) // _MOST_PLACES]
        found = adjustment.predict_without(
            rows, np.vstack([points[some], places]), progress.cancel_only()
        )
        distances = cKDTree(points[kept[folds != fold]]).query(points[some])[0]
        tests.append(_tests(adjustment, some, found[: len(some)], distances, np.ones(len(some))))
        swings.append((found[len(some) :] - usual) @ adjustment.stretch[adjustment.used()[0]].T)
    return _joined(tests), float(np.nan_to_num((count - 1) * rms(np.vstack(swings)) ** 2))


def _tests(
    adjustment: Adjustment,
    rows: np.ndarray,
    found: np.ndarray,
    distances: np.ndarray,
    weights: np.ndarray,
) -> np.ndarray:
    """Return a row for each withheld node: its squared error, distance, weight and number."""
    nodes = adjustment.nodes
    errors = stretched(adjustment.stretch[nodes.rows[rows]], nodes.values[rows] - found)
    return np.column_stack([np.sum(errors**2, axis=1), distances, weights, rows])


def _joined(tests: list[np.ndarray]) -> np.ndarray:
    table = np.vstack([np.empty((0, 4)), *tests])
    table = table[np.isfinite(table[:, 0])]
    table[:, 2] /= table[:, 2].sum()
    return table


def _growth_curve(squares: np.ndarray, distances: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    """Return the likeliest way in which squared errors grow with the distance, but for a factor."""

    def curve(power: float, length: float) -> Callable[[np.ndarray], np.ndarray]:
        return lambda others: 1 + (others / length) ** power

    def misfit(one: Callable[[np.ndarray], np.ndarray]) -> float:
        return np.log(np.mean(squares / one(distances)) + 1e-300) + np.log(one(distances)).mean()

    return min(
        (curve(p, size) for p in _POWERS for size in np.median(distances) * _LENGTHS), key=misfit
    )


def _within_hull(points: np.ndarray) -> np.ndarray:
    """Return places that are spread evenly over the convex hull."""
    generator, centre = np.random.default_rng(0), points.mean(axis=0)
    offsets, count = points - centre, 2000
    if on_one_line(points):
        along = offsets[:, np.ptp(offsets, axis=0).argmax()]
        return np.linspace(points[along.argmin()], points[along.argmax()], count)
    # The hull is a fan of triangles around the centre.
    corners = offsets[ConvexHull(offsets).simplices]
    areas = np.abs(np.linalg.det(corners))
    corners = corners[generator.choice(len(areas), count, p=areas / areas.sum())]
    return centre + np.einsum("mc,mcd->md", generator.dirichlet(np.ones(3), count)[:, :2], corners)
