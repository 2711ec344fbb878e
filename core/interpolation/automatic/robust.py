"""A kernel surface that has set some samples aside, and says so in its errors."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ...progress import SILENT, Progress
from ..calibration import Calibration
from ..kernels.functions import Kernel
from ..kernels.surface import KernelSurface
from ..samples import Samples
from ..surface import OUTLIER_WEIGHT, Method
from .local_shape import within_discs

# An outlier that misses by more sigmas than this says nothing about the errors elsewhere.
BLUNDER = 5.0
# An outlier's motion is real with this chance. It would then reach this share of the way to the
# three nearest samples that were kept.
CHANCE, REACH = 0.5, 0.7


class RobustSurface(KernelSurface):
    """`weights` is the share of its weight that each sample kept. `noise` already allows for it.

    Once the errors are calibrated, `blunders` marks the outliers that had no part in that.
    """

    def __init__(
        self,
        method: Method,
        samples: Samples,
        kernel: Kernel,
        noise: np.ndarray,
        weights: np.ndarray,
        progress: Progress,
        caution: float = 1.0,
    ) -> None:
        super().__init__(method, samples, kernel, noise, progress, caution)
        self._weights, self._aside = weights, weights < OUTLIER_WEIGHT
        self.blunders = np.zeros(len(samples), dtype=bool)
        self._centres = samples.points[self._aside]
        self._misfits = samples.values[self._aside] - self.values(self._centres)
        kept = cKDTree(samples.points[~self._aside if (~self._aside).sum() >= 3 else slice(None)])
        self._radii = REACH * kept.query(self._centres, 3)[0].mean(axis=1) + 1e-6 * self._step

    def outlier_weights(self) -> np.ndarray:
        return self._weights

    def prediction_covariance(
        self, points: np.ndarray, gradients: bool = False, progress: Progress = SILENT
    ) -> np.ndarray:
        """What one sample alone sees is peculiar to its site, so it is no gradient's error."""
        result = super().prediction_covariance(points, gradients, progress)
        for chunk in progress.cancel_only().chunks(len(points), 1024):
            rows, discs, dx, dy = within_discs(points[chunk], self._centres, self._radii)
            doubt = CHANCE * (1 - dx * dx - dy * dy)[:, None] ** 4 * self._misfits[discs] ** 2
            np.add.at(np.einsum("maa->ma", result[chunk, :, 0, :, 0]), rows, doubt)
        return result

    def _calibrate(self, errors: np.ndarray, variances: np.ndarray) -> Calibration:
        def without(rows: np.ndarray) -> Calibration:
            return Calibration(self.samples, errors, variances, self._caution, ~rows)

        calibration = without(self._aside)
        misses = np.abs(errors) > BLUNDER * calibration.withheld.sigmas
        self.blunders = self._aside & misses.any(axis=1)
        return calibration if (self.blunders == self._aside).all() else without(self.blunders)
