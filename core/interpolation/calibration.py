"""Scales a model's variances so that they match the errors seen at withheld samples nearby."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..cleaning.sigmas import SIGMAS_IN_95
from .samples import Samples, WithheldErrors

NEIGHBOURS = 24
# How many neighbours' worth of weight the whole network's scale has at any place.
NETWORK_WEIGHT = 1.5
# Larger squared errors, in units of the local variance, count as this much.
CLIP = 9.0
# The model keeps this share of a withheld error's variance however large the stated noise is.
LEAST_SHARE = 0.15


class Calibration:
    """A continuous factor on a model's prediction variance, for each component.

    `errors` are the (n, k) errors at withheld samples, NaN where unknown, and `variances` are
    what the model expected there, without the samples' stated noise. The factor follows the
    errors of the nearest samples, and is set so that 95 % of them lie within 1.96 sigma.
    Samples that are False in `counted` get their sigmas, but have no say in it.
    """

    def __init__(
        self,
        samples: Samples,
        errors: np.ndarray,
        variances: np.ndarray,
        caution: float = 1.0,
        counted: np.ndarray | None = None,
    ) -> None:
        finite = np.isfinite(errors).all(axis=1)
        known = finite if counted is None else finite & counted
        self.withheld = WithheldErrors(errors, np.full(errors.shape, np.nan))
        self._level = np.full(errors.shape[1], np.nan)
        if not known.any():
            return
        self._tree = cKDTree(samples.points[known])
        squares, noise = errors[known] ** 2, samples.variances()[known]
        expected = np.maximum(variances[known], np.finfo(float).tiny ** 0.5)
        rows, weights = self._neighbours(samples.points[known], skip=1)
        factors = _covering_factor(squares, expected, noise) * np.ones_like(squares)
        for _ in range(4):
            # One step of Fisher scoring: samples whose noise hides the model's error count little.
            total = factors * expected + noise
            share = np.maximum(factors * expected / np.maximum(total, 1e-300), LEAST_SHARE)
            ratios = np.minimum(squares / np.maximum(total, 1e-300), CLIP)
            self._trust = share**2
            self._ratios = factors * ratios
            self._network = np.exp(np.mean(np.log(np.maximum(factors, 1e-300)), axis=0))
            factors = self._smooth(rows, weights)
        self._level = _covering_factor(caution * squares, factors * expected, noise)
        # Values that agree better than their sigmas allow do not make the surface certain.
        self._least = LEAST_SHARE * np.median(noise, axis=0) / np.median(expected, axis=0)
        factors = np.maximum(self._level * factors, self._least)
        self.withheld.sigmas[known] = np.sqrt(factors * expected + noise)
        if (rest := finite & ~known).any():
            own = self.factors(samples.points[rest]) * variances[rest]
            self.withheld.sigmas[rest] = np.sqrt(own + samples.variances()[rest])

    def factors(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, k) factors at (m, 2) points; NaN if no sample could be withheld."""
        if np.isnan(self._level).any():
            return np.tile(self._level, (len(points), 1))
        return np.maximum(self._level * self._smooth(*self._neighbours(points)), self._least)

    def _neighbours(self, points: np.ndarray, skip: int = 0) -> tuple[np.ndarray, np.ndarray]:
        ranks = np.arange(1, min(NEIGHBOURS + skip, self._tree.n) + 1)
        distances, rows = self._tree.query(points, ranks)
        reach = np.maximum(distances[:, -1:], 1e-300)
        # The farthest neighbour has no weight, so the factor is continuous where they change.
        return rows[:, skip:], (1 - distances[:, skip:] / reach) ** 2 * 2

    def _smooth(self, rows: np.ndarray, weights: np.ndarray) -> np.ndarray:
        total = np.einsum("mj,mjk->mk", weights, (self._trust * self._ratios)[rows])
        trust = np.einsum("mj,mjk->mk", weights, self._trust[rows])
        return (total + NETWORK_WEIGHT * self._network) / (trust + NETWORK_WEIGHT)


def _covering_factor(squares: np.ndarray, expected: np.ndarray, noise: np.ndarray) -> np.ndarray:
    """Return each component's factor on `expected` at which 95 % of the errors are covered."""
    wanted = squares / SIGMAS_IN_95**2
    needed = np.maximum(wanted - noise, LEAST_SHARE * wanted) / np.maximum(expected, 1e-300)
    # The rank that covers 95 % of new errors, which matters in small networks.
    rank = min(0.95 * (len(squares) + 1) / len(squares), 1.0)
    return np.quantile(needed, rank, axis=0)
