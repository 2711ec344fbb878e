"""The interface that every scattered-data method shares.

There are n samples of k components, and m points to evaluate. Where k is 2 or more, methods
that couple components take the first two as a vector along x and y.

Covariances come in one layout: (m, k, d, k, d), where d runs over the value alone (d = 1) or
over the value and its derivatives by x and y (d = 3).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..messages import Message
from ..progress import SILENT, Progress
from .empirical import EmpiricalVariance
from .samples import Samples, WithheldErrors

# A sample that keeps less of its weight counts as an outlier.
OUTLIER_WEIGHT = 0.25


@dataclass(frozen=True)
class Level:
    """One row of the multilevel B-spline's table. Deviations are lengths over all components.

    `columns` and `rows` count control points, and `spacing` is the distance between them.
    `withheld_error` is the mean error in cross-validation, if that chose the level.
    """

    level: int
    columns: int
    rows: int
    spacing: float
    largest_deviation: float
    rms_deviation: float
    withheld_error: float | None = None


class Surface(ABC):
    """A fitted field of k components. Evaluation is chunked and may run on several threads.

    A method has to supply `values` and `gradients`. Everything else has a default.

    `method` holds the settings with every estimated one filled in, so that fitting it repeats
    this surface. `description` says the same in words. `levels` is the table of a multilevel fit.
    """

    description: tuple[Message, ...] = ()
    levels: tuple[Level, ...] = ()

    def __init__(self, method: Method, samples: Samples) -> None:
        self.method = method
        self.samples = samples
        self._empirical: EmpiricalVariance | None = None

    @abstractmethod
    def values(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (m, k) values at (m, 2) points."""

    @abstractmethod
    def gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (m, k, 2) analytic derivatives by x and y."""

    def values_and_gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return (m, k, 3): each value and its derivatives by x and y."""
        values = self.values(points, progress.part(0, 0.4))
        return np.dstack([values, self.gradients(points, progress.part(0.4, 1))])

    def grid(self, x: np.ndarray, y: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (len(y), len(x), k) values where the given columns and rows cross."""
        points = np.column_stack([np.tile(x, len(y)), np.repeat(y, len(x))])
        return self.values(points, progress).reshape(len(y), len(x), -1)

    def deviations(self, progress: Progress = SILENT) -> tuple[float, float]:
        """Return the largest and the root mean square length of the samples' residuals."""
        if self.levels:
            return self.levels[-1].largest_deviation, self.levels[-1].rms_deviation
        residuals = self.samples.values - self.values(self.samples.points, progress)
        squares = np.sum(residuals**2, axis=1)
        return float(np.sqrt(squares.max())), float(np.sqrt(squares.mean()))

    def outlier_weights(self) -> np.ndarray:
        """Return the (n,) share of its weight that each sample kept: 1 unless it stood out."""
        return np.ones(len(self.samples))

    def leave_one_out(self, progress: Progress = SILENT) -> WithheldErrors:
        """Return the errors at withheld samples, with the settings held as they are.

        The default refits, and on all but small sets withholds scattered samples together.
        """
        return self._empirical_variance(progress).withheld

    def prediction_covariance(
        self, points: np.ndarray, gradients: bool = False, progress: Progress = SILENT
    ) -> np.ndarray:
        """Return the (m, k, d, k, d) covariance of the surface's error. It grows in gaps.

        A new sample differs from the surface by this error and by its own stated noise.
        The default is learnt from the errors at withheld samples and their distances.
        """
        model = self._empirical_variance(progress.part(0, 0.5))
        return model.covariance(points, gradients, progress.part(0.5, 1))

    def propagated_covariance(
        self,
        points: np.ndarray,
        noise: np.ndarray,
        gradients: bool = False,
        progress: Progress = SILENT,
    ) -> np.ndarray:
        """Return the (m, k, d, k, d) covariance that the samples' noise alone causes.

        `noise` is the covariance of the samples' values: (n, k, k) for independent samples, or
        the full (n k, n k) matrix in the order of `values.ravel()`. It goes through the whole
        linear operator, with the settings and weights held as they are.
        """
        raise InputError(
            "This method is not linear in the values, so it cannot propagate their covariance. "
            "Use the prediction error, or another method."
        )

    def with_values(self, values: np.ndarray) -> Surface:
        """Return the surface that the same settings and weights give for other (n, k) values."""
        return self.method.fit(Samples(self.samples.points, values, self.samples.sigmas))

    def _empirical_variance(self, progress: Progress) -> EmpiricalVariance:
        if self._empirical is None:
            self._empirical = EmpiricalVariance(self.method, self.samples, progress.quiet())
        return self._empirical


class Method(ABC):
    """The settings of one method, as a frozen dataclass."""

    @abstractmethod
    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        """Fit a surface to the samples."""
