"""Finding wrong passpoints: against the transformation, and against their neighbours."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree
from scipy.special import fdtri

from ..errors import InputError
from ..interpolation.shepard import ModifiedShepard
from ..interpolation.surface import Samples
from ..progress import Progress
from .passpoints import Nodes
from .transformation import Transform, Transformation, fit_transformation

# The chance that a set of sound passpoints with normal errors has any of them fail.
SIGNIFICANCE = 0.01
TRIALS = 60
# With fewer nodes, a node's neighbours say no more than the transformation does.
LEAST_FOR_LOCAL_TEST = 20
# Multiples of the neighbours' median error, by number of components: six to seven sigma.
LOCAL_LIMITS = {1: 9.0, 2: 6.0}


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
    random = np.random.default_rng(0)
    judges = random.permutation(count)[:500]
    fits = [fit_transformation(kind, points, values, weights, mirrored)]
    for _ in range(TRIALS if count > kind.least_points + 1 > 1 else 0):
        rows = random.choice(count, kind.least_points, replace=False)
        try:
            fits.append(
                fit_transformation(kind, points[rows], values[rows], weights[rows], mirrored)
            )
        except InputError:
            continue

    def misses(fit: Transformation, rows: np.ndarray) -> np.ndarray:
        lengths = np.linalg.norm(values[rows] - fit.forward(points[rows]), axis=1)
        return lengths * np.sqrt(weights[rows])

    best = min(fits, key=lambda fit: majority_miss(kind, misses(fit, judges)))
    return misses(best, np.arange(count))


def majority_miss(kind: Transform, misses: np.ndarray) -> float:
    """Return the median miss, not counting the nodes that a fit can match in any case."""
    return float(np.sort(misses)[min((len(misses) + kind.least_points) // 2, len(misses) - 1)])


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
    errors = np.linalg.norm(ModifiedShepard().withheld_errors(samples, progress), axis=1)
    limits = _local_limits(samples, errors, resolution(nodes.values))
    limits *= np.sqrt(np.maximum(np.median(nodes.weights) / nodes.weights, 1))
    lengths = np.linalg.norm(samples.values, axis=1)
    limits = np.where(test.ratios > 1, np.minimum(limits, lengths / 2), limits)
    suspects = errors > limits
    if 0 < suspects.sum() < len(nodes):
        # A blunder spoils its neighbours' predictions too. Without it they are cleared.
        rest = ModifiedShepard().fit(samples.take(~suspects), progress.part(1, 1))
        misses = samples.values[suspects] - rest.values(samples.points[suspects])
        errors[suspects] = np.linalg.norm(misses, axis=1)
    return errors > limits, errors / limits


def _local_limits(samples: Samples, errors: np.ndarray, floor: float) -> np.ndarray:
    around = cKDTree(samples.points).query(samples.points, np.arange(2, 20))[1]
    usual = np.maximum(np.median(errors[around], axis=1), max(np.median(errors), floor))
    # Where the residuals change fast, as at the edge of a distorted area, errors are large too.
    nearest = samples.values[around[:, :8]]
    spread = np.linalg.norm(nearest - np.median(nearest, axis=1, keepdims=True), axis=2)
    return np.maximum(LOCAL_LIMITS[samples.values.shape[1]] * usual, 2 * np.median(spread, axis=1))


def _test(
    kind: Transform, nodes: Nodes, mirrored: bool, agree: np.ndarray, floor: float
) -> GlobalTest:
    points, values, weights = nodes.points, nodes.values, nodes.weights
    fit = fit_transformation(kind, points[agree], values[agree], weights[agree], mirrored)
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
