"""The prediction error of a method that has no statistical model of its own."""

from __future__ import annotations

import numpy as np

from ..progress import Progress
from .calibration import Calibration
from .crossvalidation import Fittable, cross_validate, scattered_folds
from .samples import Samples

# Up to this many samples, each is withheld on its own.
SINGLY = 60
NEIGHBOURS = 6


class EmpiricalVariance:
    """Variance that grows with the distance from the samples, as the withheld errors did.

    The variance is a local factor times (floor + gap), where the gap is a smooth distance to the
    nearest samples. A slope's variance is that of a difference across the typical spacing.
    """

    def __init__(self, method: Fittable, samples: Samples, progress: Progress) -> None:
        self._tree = samples.gaps.tree
        count = self._tree.n
        folds = count if count <= SINGLY else 20 if count <= 5000 and not samples.gaps.wide else 5
        fold_of = scattered_folds(samples.points, folds)
        errors = np.full(samples.values.shape, np.nan)
        if count > 3:
            errors = cross_validate(method, samples, fold_of, progress=progress).errors
        ranks = np.arange(2, min(NEIGHBOURS + 1, count) + 1)
        distances = self._tree.query(samples.points, ranks)[0]
        self._least = 1e-6 * float(np.ptp(samples.points, axis=0).max())
        self._spacing = float(np.median(distances[:, 1])) + self._least
        gaps = self._gaps(distances)
        self._floor = _best_floor(errors, gaps) if count > 3 else errors[0]
        self._calibration = Calibration(samples, errors, self._floor + gaps[:, None])
        self.withheld = self._calibration.withheld

    def covariance(self, points: np.ndarray, gradients: bool, progress: Progress) -> np.ndarray:
        """Return the (m, k, d, k, d) covariance, which is diagonal."""
        components, terms = len(self._floor), 1 + self._tree.m * gradients
        result = np.zeros((len(points), components, terms, components, terms))
        diagonal = np.einsum("maiai->mai", result)
        ranks = np.arange(1, min(NEIGHBOURS, self._tree.n) + 1)
        for rows in progress.chunks(len(points), 20_000):
            distances = self._tree.query(points[rows], ranks)[0]
            factors = self._calibration.factors(points[rows])
            gaps = self._gaps(distances)[:, None]
            diagonal[rows, :, 0] = factors * (self._floor + gaps)
            if gradients:
                diagonal[rows, :, 1:] = self._slope_variances(factors, gaps)[:, :, None]
        return result

    def _gaps(self, distances: np.ndarray) -> np.ndarray:
        return np.sum((distances**2 + self._least**2) ** -1.0, axis=1) ** -0.5

    def _slope_variances(self, factors: np.ndarray, gaps: np.ndarray) -> np.ndarray:
        return factors * (self._floor + self._spacing / 2 + gaps) / self._spacing**2


def _best_floor(errors: np.ndarray, gaps: np.ndarray) -> np.ndarray:
    """Return each component's floor, as a distance, under which the errors are likeliest."""
    known = np.isfinite(errors).all(axis=1)
    floors = np.median(gaps) * 2.0 ** np.arange(-5, 3)
    sigmas = np.sqrt(floors[:, None, None] + gaps[known, None])
    # Laplace's distribution, since withheld errors have long tails.
    spread = np.mean(np.abs(errors[known]) / sigmas, axis=1)
    return floors[np.argmin(spread * np.exp(np.log(sigmas).mean(axis=1)), axis=0)]
