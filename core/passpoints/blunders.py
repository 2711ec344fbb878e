"""Finding wrong passpoints: against the transformation, and against their neighbours."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree
from scipy.special import fdtri

from ..errors import InputError
from ..interpolation.samples import Samples
from ..interpolation.shepard.modified import ModifiedShepard
from ..progress import Progress
from .choices import Transform
from .passpoints import Nodes
from .transformation import Transformation, fit_transformation

# The chance that a set of sound passpoints with normal errors has any of them fail.
SIGNIFICANCE = 0.01
TRIALS = 60
MOST_ROUNDS = 10
# A node that fails the global test by this factor is hardly distortion.
GROSS = 50.0
# With fewer nodes, a node's neighbours say no more than the transformation does.
LEAST_FOR_LOCAL_TEST = 20
# Multiples of the neighbours' median error, by number of components: seven to eight sigma.
LOCAL_LIMITS = {1: 10.0, 2: 7.0}


@dataclass(frozen=True)
class GlobalTest:
    """The `transformation` of the (n,) nodes that `agree`, and each node's test value.

    `ratios` is a node's studentised residual over its critical value, so above 1 it fails.
    It is NaN for a node that the others cannot check.
    """

    transformation: Transformation
    agree: np.ndarray
    ratios: np.ndarray


def resolution(values: np.ndarray) -> float:
    """Return the size below which a residual of such values is only rounding."""
    return float(1e-9 * np.ptp(values, axis=0).max() + 1e-13 * np.abs(values).max() + 1e-30)


def least_median_misses(kind: Transform, nodes: Nodes, mirrored: bool) -> np.ndarray:
    """Return the (n,) weighted residual lengths of a fit that up to half the nodes cannot spoil.

    It is the best, by the median, of the fit to all nodes and seeded fits to a few of them.
    """
    points, values, weights = nodes.points, nodes.values, nodes.weights
    count = len(nodes)
    generator = np.random.default_rng(0)
    judges = generator.permutation(count)[:500]
    fits = [fit_transformation(kind, points, values, weights, mirrored)]
    for _ in range(TRIALS if count > kind.least_points + 1 > 1 else 0):
        rows = generator.choice(count, kind.least_points, replace=False)
        try:
            fits.append(
                fit_transformation(kind, points[rows], values[rows], weights[rows], mirrored)
            )
        except InputError:
            continue

    def misses(fit: Transformation, rows: np.ndarray) -> np.ndarray:
        lengths = np.linalg.norm(values[rows] - fit.forward(points[rows]), axis=1)
        return np.nan_to_num(lengths * np.sqrt(weights[rows]), nan=np.inf)

    best = min(fits, key=lambda fit: majority_miss(kind, misses(fit, judges)))
    return misses(best, np.arange(count))


def majority_miss(kind: Transform, misses: np.ndarray) -> float:
    """Return the median miss, not counting the nodes that a fit can match in any case."""
    return float(np.sort(misses)[min((len(misses) + kind.least_points) // 2, len(misses) - 1)])


def typical_miss(kind: Transform, nodes: Nodes, mirrored: bool) -> float:
    """Return how well a transformation fits: whatever the blunders, if there are nodes to spare."""
    if len(nodes) < kind.least_points + 3:
        return fit_transformation(kind, nodes.points, nodes.values, nodes.weights, mirrored).sigma0
    return majority_miss(kind, least_median_misses(kind, nodes, mirrored))


def global_test(kind: Transform, nodes: Nodes, mirrored: bool) -> GlobalTest:
    """Test each node against the least-squares fit of the others that agree.

    Starting from a least-median fit keeps several blunders from hiding each other.
    """
    misses = least_median_misses(kind, nodes, mirrored)
    floor = resolution(nodes.values) * np.sqrt(nodes.weights.max())
    agree = misses <= 8 * max(majority_miss(kind, misses), floor)
    test = _test(kind, nodes, mirrored, np.ones(len(nodes), dtype=bool), floor)
    for _ in range(10):
        try:
            test = _test(kind, nodes, mirrored, agree, floor)
        except InputError:
            break
        passing = ~(test.ratios > 1)
        if (passing == agree).all():
            break
        # Taking sound nodes back first restores the variance against which others are dropped.
        agree = agree | passing if (passing & ~agree).any() else passing
    return test


def find_blunders(
    nodes: Nodes, test: GlobalTest, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return the (n,) mask of blunders, and each node's test value, which is above 1 for them.

    Among many nodes, one that misses the transformation together with its neighbours is
    distortion. A blunder is one that its neighbours fail to predict.
    """
    if len(nodes) < LEAST_FOR_LOCAL_TEST:
        return test.ratios > 1, test.ratios
    samples = Samples(nodes.points, nodes.values - test.transformation.forward(nodes.points))
    method = ModifiedShepard().settled(samples, progress)
    errors = np.linalg.norm(method.withheld_errors(samples, progress), axis=1)
    distances, around = cKDTree(samples.points).query(samples.points, np.arange(2, 20))
    progress.check()
    limits = _local_limits(samples, errors, distances, around) + resolution(nodes.values)
    limits *= np.sqrt(np.maximum(np.median(nodes.weights) / nodes.weights, 1))
    # Only neighbours that predict most of its residual excuse a node that fails the global test.
    failed = test.ratios > 1
    lengths = np.linalg.norm(samples.values[failed], axis=1)
    limits[failed] = np.minimum(
        limits[failed], lengths * np.clip(1 / test.ratios[failed], 0.2, 0.7)
    )
    gross = test.ratios > GROSS
    ratios = _clear_neighbours(method, samples, errors, limits, gross, around, progress.part(1, 1))
    ratios /= limits
    return ratios > 1, ratios


def _local_limits(
    samples: Samples, errors: np.ndarray, distances: np.ndarray, around: np.ndarray
) -> np.ndarray:
    usual = np.maximum(np.median(errors[around], axis=1), np.median(errors))
    # A node that is lonelier than its neighbours is harder to predict.
    gaps = distances[:, :4].mean(axis=1)
    usual *= np.sqrt(np.clip(gaps / np.median(gaps[around], axis=1), 1, 4))
    # So is one where the residuals change fast, as at the edge of a distorted area.
    nearest = samples.values[around[:, :8]]
    spread = np.linalg.norm(nearest - np.median(nearest, axis=1, keepdims=True), axis=2)
    return np.maximum(LOCAL_LIMITS[samples.values.shape[1]] * usual, 2 * np.median(spread, axis=1))


def _clear_neighbours(
    method: ModifiedShepard,
    samples: Samples,
    errors: np.ndarray,
    limits: np.ndarray,
    gross: np.ndarray,
    around: np.ndarray,
    progress: Progress,
) -> np.ndarray:
    """Return the errors without the part that blunders cause in their neighbours' predictions.

    In each round the worst suspect of each neighbourhood goes, and the rest are predicted anew.
    """
    errors = errors.copy()
    suspects, gone = errors > limits, np.zeros(len(samples), dtype=bool)
    for _ in range(MOST_ROUNDS):
        if not suspects.any() or (suspects | gone).all():
            break
        sound = method.fit(samples.take(~suspects & ~gone), progress)
        sizes = np.zeros(len(samples))
        misses = samples.values[suspects] - sound.values(samples.points[suspects])
        sizes[suspects] = np.linalg.norm(misses, axis=1)
        settled = suspects & ((sizes >= sizes[around].max(axis=1)) | (sizes <= limits))
        errors[settled] = sizes[settled]
        gone |= settled & (errors > limits)
        suspects &= ~settled
        # Gross blunders may have vouched for each other by chance, so they are looked at again.
        suspects |= gross & ~gone & ~settled
        if suspects.any():
            rows = np.flatnonzero(suspects[~gone])
            misses = method.withheld_errors(samples.take(~gone), progress, rows)
            errors[suspects] = np.linalg.norm(misses, axis=1)
            suspects &= errors > limits
    return errors


def _test(
    kind: Transform, nodes: Nodes, mirrored: bool, agree: np.ndarray, floor: float
) -> GlobalTest:
    points, values, weights = nodes.points, nodes.values, nodes.weights
    fit = fit_transformation(kind, points[agree], values[agree], weights[agree], mirrored)
    if np.isnan(fit.forward(points)).any():
        raise InputError("Some passpoints lie beyond the horizon of the projective transformation.")
    components = values.shape[1]
    identity = np.eye(components)
    cofactors = identity + np.where(agree, -1, 1)[:, None, None] * fit.leverages(points, weights)
    freedom = fit.redundancy - components * agree
    checked = (np.linalg.det(cofactors) > 1e-9) & (freedom > 0)
    cofactors[~checked] = identity
    freedom[~checked] = 1
    residuals = (values - fit.forward(points)) * np.sqrt(weights)[:, None]
    shares = np.sum(residuals * np.linalg.solve(cofactors, residuals[..., None])[..., 0], axis=1)
    # The subtraction leaves rounding noise where one node holds nearly the whole sum.
    variances = np.maximum(fit.squares - shares * agree, 1e-12 * fit.squares) / freedom
    degrees, which = np.unique(freedom, return_inverse=True)
    critical = fdtri(components, degrees, 1 - SIGNIFICANCE / len(nodes))[which]
    ratios = np.sqrt(shares / (components * np.maximum(variances, floor**2) * critical))
    return GlobalTest(fit, agree, np.where(checked, ratios, np.nan))
