"""Estimates the slip of faults together with the field that they leave unexplained.

Each pattern of slip has a prior of its own width, drawn from a long-tailed distribution that all
patterns of its kind share. So a few faults may slip fast, and the many others cannot follow noise.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import lapack
from scipy.spatial import cKDTree

from ...interpolation.automatic.local_shape_fit import LocalShape, first_shape, learn_shape
from ...interpolation.automatic.method import LEAST_ADAPTIVE
from ...interpolation.kernels.kriging import KrigingSystem, kernel_matrix
from ...interpolation.samples import Samples
from ...interpolation.sites import clusters
from ...interpolation.trend import Trend, spread_about_plane
from ...progress import Progress
from .dislocation import Sheets
from .patterns import CREEP, OPENING, SlipPatterns

# The most sites whose background is one system. More are split into independent blocks.
_BLOCK = 2000
# The patterns that are tried, that are kept after a first look, and that make up the result.
_TRIED, _NARROWED, _KEPT = 1500, 700, 300
# By kind: the prior's width at the start, in spreads of the velocities, and its least, in sigmas.
_START = np.array([1, 0.3, 0.3, 0.1, 0.3, 0.2, 0.05, 0.05])
_LEAST = np.array([3, 0.3, 1.5, 0.2, 0.01, 0.01, 0.01, 0.01])
_DEGREES_OF_FREEDOM, _LEAST_OPENING = 2.0, 0.4
# The background starts at this share of its usual size, so that it takes only what no fault can.
_FIRST_SIGNAL = 0.3
# A strand creeps only if its creep has this chi-square.
_CREEP_EVIDENCE = 16.0
# The prior width of a depth's logarithm, its largest step, and the most depths that are estimated.
DEPTH_WIDTH, _DEPTH_STEP, _MOST_DEPTHS = 0.6, 0.7, 40
# Each pass: whether the background is learnt anew before it, and whether creep is allowed.
# Creep waits until the depths have moved, since it would stand in for a shallow one.
_PASSES = ((False, False), (False, False), (False, True), (True, True), (True, True))
# The background and the priors were learnt from the same stations, which hides this much variance.
_CAUTION = 1.5


@dataclass(frozen=True)
class Slip:
    """The estimated `amounts` of the p patterns of `sheets`, and their `covariance`.

    The first are the `chosen` ones of the `SlipPatterns`, and the others change the depths of the
    `deepened` traces from `logs`. `widths` are their priors, and `scales` those of each kind.
    `at_sites` is the (n, 2, p) motion, and `operator` takes the flat values to the amounts.
    A site's leave-one-out error grows by its (n, 2) `leverage` if slip is estimated without it too.
    """

    sheets: Sheets
    amounts: np.ndarray
    covariance: np.ndarray
    widths: np.ndarray
    scales: np.ndarray
    chosen: np.ndarray
    deepened: np.ndarray
    logs: np.ndarray
    at_sites: np.ndarray
    operator: np.ndarray
    leverage: np.ndarray


class _Background:
    """The precision of the sites' values, apart from faults and from a plane."""

    def __init__(self, points: np.ndarray, shape: LocalShape, noise: np.ndarray) -> None:
        self.points, self.noise, self.blocks = points, float(np.sqrt(np.median(noise))), []
        for rows in clusters(points, _BLOCK):
            places, design = (
                shape.kernel.locate(points[rows]),
                Trend(points[rows]).design(points[rows]),
            )
            system = KrigingSystem(
                kernel_matrix(shape.kernel, places, places), noise[rows], design[:, 0]
            )
            self.blocks.append((rows, system.precision()))

    def times(self, motions: np.ndarray) -> np.ndarray:
        """Return the precision times (n, 2, p) motions."""
        result = np.empty(motions.shape)
        for rows, precision in self.blocks:
            result[rows] = np.tensordot(precision, motions[rows], 1)
        return result

    def information(self, sheets: Sheets, progress: Progress) -> np.ndarray:
        """Return the precision with which the sites would give each pattern if it were alone."""
        total = np.zeros(len(sheets))
        for rows, precision in progress.each(self.blocks):
            motions = sheets.motions(self.points[rows])[:, :, 0].astype(np.float32)
            total += np.einsum(
                "nap,nap->p", motions, np.tensordot(precision.astype(np.float32), motions, 1)
            )
        return total

    def diagonal(self) -> np.ndarray:
        result = np.empty(len(self.points))
        for rows, precision in self.blocks:
            result[rows] = precision.diagonal()
        return result


def estimate_slip(samples: Samples, patterns: SlipPatterns, progress: Progress) -> Slip:
    """Alternate between the slip under a background, and the background that the slip leaves."""
    passes = _PASSES if patterns.unknown.any() else _PASSES[2:]
    shape = first_shape(samples, progress.cancel_only())
    means = shape.kernel.means + np.log([_FIRST_SIGNAL, 1, 1, 1, 1])
    shape = replace(shape, kernel=replace(shape.kernel, means=means))
    trusted = np.zeros(len(samples), bool) if samples.trusted is None else samples.trusted
    factors, rest, ranked = _lone_factors(samples), samples.values, np.arange(len(patterns.kinds))
    logs, deepened, amounts = np.zeros(len(patterns.lengths)), np.arange(0), np.arange(0)
    for index, (learn, creep) in enumerate(passes):
        step, last = (
            progress.part(index / len(passes), (index + 1) / len(passes)),
            index == len(passes) - 1,
        )
        if learn and len(samples) >= LEAST_ADAPTIVE:
            shape = learn_shape(replace(samples, values=rest), step.part(0, 0.5))
            factors = shape.factors
        noise = shape.noise / shape.factors * np.where(trusted, np.minimum(factors, 1), factors)
        background = _Background(samples.points, shape, noise)
        if not index and len(ranked) > _TRIED:
            seen = background.information(patterns.sheets(logs), step.part(0, 0.5))
            ranked = np.argsort(-seen * _START[patterns.kinds] ** 2, kind="stable")
        tried = np.sort(ranked[creep | (patterns.kinds[ranked] < CREEP)][:_TRIED])
        depths = patterns.deepening(logs, amounts, deepened)
        # The last pass stays linear in the values, so its depths keep the prior's width only.
        centres = np.zeros(len(deepened)) if last else -logs[deepened]
        slip = _solve(
            samples, patterns, background, logs, depths, centres, tried, step.part(0.5, 1)
        )
        slip, count = replace(slip, deepened=deepened), len(slip.chosen)
        rest = samples.values - slip.at_sites @ slip.amounts
        logs = logs.copy()
        logs[deepened] += np.clip(slip.amounts[count:], -_DEPTH_STEP, _DEPTH_STEP)
        amounts = np.bincount(slip.chosen, slip.amounts[:count], len(patterns.kinds))
        deepened = _worth_a_depth(patterns, slip)
        logs = np.where(np.isin(np.arange(len(logs)), deepened), logs, 0)
    return slip


def _solve(
    samples: Samples,
    patterns: SlipPatterns,
    background: _Background,
    logs: np.ndarray,
    depths: list[Sheets],
    centres: np.ndarray,
    tried: np.ndarray,
    progress: Progress,
) -> Slip:
    """Choose among the `tried` patterns. Those of `depths` have priors about `centres`."""
    start = _START * spread_about_plane(samples)
    sheets = Sheets.joined([patterns.sheets(logs).take(tried), *depths])
    motions = sheets.motions(samples.points)[:, :, 0]
    progress.update(0.5)
    weighted = background.times(motions)
    values = samples.values - motions[:, :, len(tried) :] @ centres
    normal = np.tensordot(motions, weighted, ([0, 1], [0, 1]))
    priors = _Priors(normal, np.tensordot(values, weighted, 2), patterns.kinds[tried], start)
    priors.learn(patterns.curves[tried], _LEAST * background.noise, progress.part(0.6, 1))
    kept, (amounts, covariance, _) = priors.kept, priors.posterior()
    amounts[len(kept) - len(depths) :] += centres
    operator = weighted[:, :, kept] @ covariance
    own = background.diagonal()[:, None]
    left = np.maximum(own - np.sum(operator * weighted[:, :, kept], axis=2), 1e-6 * own)
    return Slip(
        sheets.take(kept),
        amounts,
        _CAUTION * covariance,
        np.sqrt(_CAUTION) * priors.widths(),
        priors.scales,
        tried[kept[kept < len(tried)]],
        np.arange(0),
        logs,
        motions[:, :, kept],
        operator.reshape(-1, len(kept)).T,
        own / np.where(left > 0, left, np.nan),
    )


class _Priors:
    """The widths of the priors, by MacKay's fixed-point rule, and the patterns that are `kept`.

    The normal equations have a row for each of `kinds`, and further ones for depths.
    """

    def __init__(
        self, normal: np.ndarray, right: np.ndarray, kinds: np.ndarray, start: np.ndarray
    ) -> None:
        self._normal, self._right, self.scales = normal, right, np.append(start, DEPTH_WIDTH)
        self._kinds = np.r_[kinds, np.full(len(right) - len(kinds), len(start))]
        self._ratios, self._count = np.ones(len(right)), len(kinds)
        self.kept = np.arange(len(right))

    def widths(self) -> np.ndarray:
        return (self.scales[self._kinds] * self._ratios)[self.kept]

    def posterior(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the amounts, their covariance, and the share of each that the sites determine."""
        widths = self.widths()
        system = widths[:, None] * self._normal[np.ix_(self.kept, self.kept)] * widths
        # Rounding must not make the matrix indefinite where the sites are all but exact.
        system.flat[:: len(system) + 1] = 1 + (1 + 1e-10) * np.maximum(system.diagonal(), 0)
        lower = lapack.dpotri(lapack.dpotrf(system, lower=True)[0], lower=True)[0]
        covariance = widths[:, None] * (lower + np.tril(lower, -1).T) * widths
        return covariance @ self._right[self.kept], covariance, np.maximum(1 - lower.diagonal(), 0)

    def learn(self, curves: np.ndarray, least: np.ndarray, progress: Progress) -> None:
        for step in progress.each(range(14)):
            amounts, covariance, shares = self.posterior()
            own = np.flatnonzero(self.kept < self._count)
            rows, squares, shares = self.kept[own], (amounts / self.widths())[own] ** 2, shares[own]
            kinds, old = self._kinds[rows], self.scales[:-1]
            found, known = (
                np.bincount(kinds, each, len(least)) + 0.1 for each in (squares, shares)
            )
            self.scales[:-1] = np.maximum(old * np.sqrt(found / known), least)
            # Few faults show their opening, which must not pass for proof that there is none.
            self.scales[OPENING] = max(self.scales[OPENING], _LEAST_OPENING * self.scales[0])
            relative = (amounts[own] / self.scales[kinds]) ** 2
            self._ratios[rows] = np.sqrt(
                (relative + _DEGREES_OF_FREEDOM) / (shares + _DEGREES_OF_FREEDOM)
            )
            worth = shares + squares
            if step == 9:
                for curve in np.unique(curves[rows[kinds >= CREEP]]):
                    some = own[curves[rows] == curve]
                    inverse = np.linalg.pinv(covariance[np.ix_(some, some)])
                    if amounts[some] @ inverse @ amounts[some] < _CREEP_EVIDENCE:
                        worth[some] = -1
            if most := {1: _NARROWED, 9: _KEPT}.get(step):
                best = np.argsort(-worth, kind="stable")[: min(most, np.sum(worth >= 0))]
                self.kept = np.r_[np.sort(rows[best]), self.kept[len(own) :]]


def _worth_a_depth(patterns: SlipPatterns, slip: Slip) -> np.ndarray:
    """Return the traces of unknown depth whose slip below it is significant, the largest only."""
    count = len(slip.chosen)
    along, across, _ = (rate[:, slip.chosen].toarray() for rate in patterns.rates())
    locked = np.array([along, across]) * (patterns.kinds[slip.chosen] < CREEP)
    squares = np.sum((locked @ slip.amounts[:count]) ** 2, axis=0)
    variances = np.sum((locked @ slip.covariance[:count, :count]) * locked, axis=(0, 2))
    traces = np.flatnonzero(patterns.unknown & (squares > 2 * variances))
    return np.sort(traces[np.argsort(-(squares * patterns.lengths)[traces])[:_MOST_DEPTHS]])


def _lone_factors(samples: Samples) -> np.ndarray:
    """Return factors on the noise of the sites that are like none of their neighbours but one.

    A neighbourhood's median would also cast out the sites beside a creeping trace.
    """
    near = cKDTree(samples.points).query(samples.points, min(9, len(samples)))[1]
    gaps = np.sum((samples.values[near[:, 1:]] - samples.values[:, None]) ** 2, axis=2)
    gaps = np.sort(gaps, axis=1)[:, 1]
    usual = np.median(gaps[near], axis=1) + samples.variances().sum(axis=1) + np.mean(gaps) / 1e4
    return np.maximum(1, gaps / np.maximum(10 * usual, 1e-300)) ** 2
