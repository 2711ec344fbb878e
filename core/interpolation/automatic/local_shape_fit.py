"""Learns the local covariance and the weights of outliers from the samples' likelihood.

All unknowns are counted in units of their prior's width, from a start that the samples suggest.
Noise follows Student's t: each sample's variance has a factor of its own.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...progress import Progress
from ..kernels.kriging import CACHED, KrigingSystem, kernel_matrix
from ..samples import Samples
from ..sites import clusters, typical_spacing
from ..trend import Trend, spread_about_plane
from ..z_order import z_order
from .descent import descend
from .local_shape import Bumps, LocalShapeKernel, Pairs, ellipses

# Prior widths of the five fields' means, of the core's logarithm, and of that of the sigmas' scale.
MEAN_WIDTHS = np.array([1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.2])
# Their steps, times the root of the number of samples. The data say least about the core.
MEAN_STEPS = np.array([4, 4, 4, 4, 4, 12, 4])
# Prior widths of the five fields about their means.
FIELD_WIDTHS = np.array([0.7, 0.5, 1.0, 1.0, 0.5])
DEGREES_OF_FREEDOM = 3.0
FACTOR_STEP = 0.7
# The search stops early on purpose: the exact optimum follows the noise of single samples.
STEPS = 12
# It goes on only while three steps gain this much log-likelihood for each value.
NOTABLE_GAIN = 0.05
# Up to DENSE samples the likelihood is exact; more are split into independent blocks.
DENSE, BLOCK, DISTANT = 1000, 400, 80


@dataclass(frozen=True)
class LocalShape:
    """The learnt kernel, each sample's noise variance, and the factor that is part of it."""

    kernel: LocalShapeKernel
    noise: np.ndarray
    factors: np.ndarray


def learn_shape(samples: Samples, progress: Progress) -> LocalShape:
    """Return the shape after `STEPS` quasi-Newton steps towards the most probable one."""
    posterior = Posterior(samples, progress.cancel_only())
    notable = NOTABLE_GAIN * samples.values.size
    return posterior.shape(descend(posterior.cost, 1 / posterior.steps, STEPS, notable, progress))


def first_shape(samples: Samples, progress: Progress) -> LocalShape:
    """Return the shape from which the learning starts, which is the same everywhere."""
    posterior = Posterior(samples, progress)
    return posterior.shape(np.zeros(len(posterior.steps)))


class Posterior:
    """The negative log-posterior of the shape, with its analytic gradient."""

    def __init__(self, samples: Samples, progress: Progress) -> None:
        count, points = len(samples), samples.points
        self._points, self._values = points, samples.values - np.median(samples.values, axis=0)
        self._variances = samples.variances().mean(axis=1)
        # One component says less about directions, and would draw single samples into streaks.
        self._widths = FIELD_WIDTHS * ([1, 1, 0.5, 0.5, 1] if samples.values.shape[1] == 1 else 1)
        spacing = typical_spacing(points)
        self._bumps = Bumps(points, spacing)
        self._blocks = _blocks(points)
        self._bases = [
            self._bumps.matrices(points[rows])[0] for rows in progress.each(self._blocks)
        ]
        roughness, self._start_factors = _first_look(samples, self._variances)
        self._least_noise = (1e-3 * roughness) ** 2
        self._start = np.log([2 * roughness, 9 * spacing, 1, 1, 0.2 * roughness, 0.1, 1])
        # Unknowns that many samples determine take smaller steps.
        self.steps = np.concatenate(
            [
                np.minimum(1, MEAN_STEPS / np.sqrt(count) / MEAN_WIDTHS),
                np.tile(1 / np.sqrt(1 + 4 * self._widths**2), len(self._bumps)),
                np.ones(count),
            ]
        )

    def shape(self, unknowns: np.ndarray) -> LocalShape:
        """Return what the unknowns stand for."""
        kernel, stated, factors = self._unpack(unknowns)
        nugget = kernel.scatter(kernel.locate(self._points))
        return LocalShape(kernel, (stated + nugget) * factors + self._least_noise, factors)

    def cost(self, unknowns: np.ndarray, progress: Progress) -> tuple[float, np.ndarray]:
        """Return the cost and its gradient."""
        kernel, stated, factors = self._unpack(unknowns)
        normal = (unknowns * self.steps)[: -len(factors)]
        cost = normal @ normal / 2 + DEGREES_OF_FREEDOM / 2 * np.sum(np.log(factors) + 1 / factors)
        by_means, by_heights = np.zeros(len(MEAN_WIDTHS)), np.zeros(kernel.heights.shape)
        by_factors = DEGREES_OF_FREEDOM / 2 * (1 - 1 / factors)
        for rows, basis in progress.each(list(zip(self._blocks, self._bases))):
            properties, jacobian = ellipses((basis @ kernel.heights + kernel.means).T)
            places = np.vstack([self._points[rows].T, properties])
            noise = (stated[rows] + properties[4]) * factors[rows]
            part, pull = _likelihood(kernel, places, noise + self._least_noise, self._values[rows])
            by_properties, by_core = _pull_on_places(pull, places, kernel.core)
            by_noise = pull.diagonal() / 2
            by_properties[4] = by_noise * factors[rows]
            by_fields = np.einsum("pm,pfm->mf", by_properties, jacobian)
            cost += part
            by_means += [*by_fields.sum(axis=0), by_core, 2 * by_properties[4] @ stated[rows]]
            by_heights += basis.T @ by_fields
            by_factors[rows] += by_noise * noise
        by_normal = np.append(by_means * MEAN_WIDTHS, by_heights * self._widths) + normal
        return float(cost), np.append(by_normal, FACTOR_STEP * by_factors) * self.steps

    def _unpack(self, unknowns: np.ndarray) -> tuple[LocalShapeKernel, np.ndarray, np.ndarray]:
        scaled = unknowns * self.steps
        means, heights, factors = np.split(scaled, [len(MEAN_WIDTHS), -len(self._points)])
        means = self._start + MEAN_WIDTHS * means
        heights = heights.reshape(-1, 5) * self._widths
        kernel = LocalShapeKernel(self._bumps, means[:5], heights, float(np.exp(means[5])))
        stated = self._variances * np.exp(2 * means[6])
        return kernel, stated, self._start_factors * np.exp(FACTOR_STEP * factors)


def _blocks(points: np.ndarray) -> list[np.ndarray]:
    """Return the rows of each block: neighbours, and a few from all over.

    Without those, a block's own plane would hide the long waves that the final fit has to carry.
    """
    if len(points) <= DENSE:
        return [np.arange(len(points))]
    order, stride = z_order(points), len(points) // DISTANT
    return [np.union1d(rows, order[i::stride]) for i, rows in enumerate(clusters(points, BLOCK))]


def _first_look(samples: Samples, variances: np.ndarray) -> tuple[float, np.ndarray]:
    """Return how far samples typically lie from their neighbours' median, and noise factors."""
    neighbours = cKDTree(samples.points).query(samples.points, min(9, len(samples)))[1]
    deviations = samples.values - np.median(samples.values[neighbours[:, 1:]], axis=1)
    squares = np.mean(deviations**2, axis=1)
    roughness = max(1.5 * float(np.sqrt(np.median(squares))), 1e-3 * spread_about_plane(samples))
    usual = np.median(squares[neighbours], axis=1) + variances + 0.3 * roughness**2
    return roughness, np.maximum(1, squares / usual / 10)


def _likelihood(
    kernel: LocalShapeKernel, places: np.ndarray, noise: np.ndarray, values: np.ndarray
) -> tuple[float, np.ndarray]:
    """Return the negative log-likelihood, and twice its derivative by the covariance matrix."""
    design = Trend(places[:2].T).design(places[:2].T)[:, 0]
    system = KrigingSystem(kernel_matrix(kernel, places, places), noise, design)
    coefficients = system.solve(values)[0]
    pull = system.precision()
    pull *= values.shape[1]
    pull -= coefficients @ coefficients.T
    volume = values.shape[1] * system.half_log_determinant()
    return volume + float(np.sum(coefficients * values)) / 2, pull


def _pull_on_places(pull: np.ndarray, places: np.ndarray, core: float) -> tuple[np.ndarray, float]:
    """Return the likelihood's derivatives by the (5, n) properties, and by the core's logarithm."""
    count = len(pull)
    by_properties, by_core = np.zeros((5, count)), 0.0
    step = max(CACHED // count // 2, 1)
    for first in range(0, count, step):
        # Only the lower triangle is computed. Each pair in it pulls on both of its places.
        rows, last = slice(first, first + step), min(first + step, count)
        pairs = Pairs(places[:, rows, None], places[:, None, :last], core)
        weighted = pull[rows, :last] * pairs.covariance
        weighted[:, first:] /= 2
        terms = [weighted * slope for slope in pairs.log_slopes()[2:]]
        for total, term in zip(by_properties, [*terms, weighted]):
            total[rows] += term.sum(axis=1)
            total[:last] += term.sum(axis=0)
        by_core += float(np.vdot(weighted, pairs.log_core_slope()))
    return by_properties, by_core
