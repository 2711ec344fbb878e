"""The interface that every scattered-data method shares.

There are n samples of k components, and m points to evaluate. Where k is 2 or more, methods
that couple components take the first two as a vector along x and y.

Covariances come in one layout: (m, k, d, k, d), where d runs over the value alone (d = 1) or
over the value and its derivatives by x and y (d = 3).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..errors import InputError
from ..messages import Message
from ..progress import SILENT, Progress

if TYPE_CHECKING:
    from .empirical import EmpiricalVariance

# A sample that keeps less of its weight counts as an outlier.
OUTLIER_WEIGHT = 0.25


@dataclass(frozen=True)
class Samples:
    """Values at scattered points in a plane.

    `points` is (n, 2), `values` is (n, k), and `sigmas`, if known, holds the (n, k) standard
    deviations of the values. Shepard's methods also take (n, 3) points.
    """

    points: np.ndarray
    values: np.ndarray
    sigmas: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.points)

    def take(self, rows: np.ndarray) -> Samples:
        """Return the samples picked by an index array or a mask."""
        sigmas = None if self.sigmas is None else self.sigmas[rows]
        return Samples(self.points[rows], self.values[rows], sigmas)

    def variances(self) -> np.ndarray:
        """Return the (n, k) variances of the values, which are zero if unknown."""
        return np.zeros(self.values.shape) if self.sigmas is None else self.sigmas**2

    def relative_variances(self) -> np.ndarray:
        """Return (n, k) variances that are typically 1, for methods that only need weights.

        Half of each is the median variance, so that no tiny sigma outvotes all the others.
        """
        variances = self.variances()
        if not variances.any():
            return np.ones(variances.shape)
        return (1 + variances / np.median(variances[variances > 0])) / 2

    def credence(self) -> np.ndarray:
        """Return (n,) weights for comparing errors: 1, but less for an unusually large sigma."""
        return np.minimum(3 / np.sqrt(self.relative_variances().mean(axis=1)), 1)

    def spans_area(self) -> bool:
        """Return whether there are three points or more, and they do not lie on one line."""
        if len(self) < 3:
            return False
        narrow, wide = np.linalg.eigvalsh(np.cov(np.ascontiguousarray(self.points.T)))[-2:]
        return bool(narrow > 1e-12 * wide)

    def check(self) -> None:
        """Raise `InputError` unless the samples are finite and span an area."""
        count = len(self)
        if self.points.ndim != 2 or self.values.ndim != 2 or len(self.values) != count:
            raise InputError("The points must have the shape (n, 2) and the values (n, k).")
        if count < 3:
            raise InputError(
                "A surface needs at least 3 points, but there are {count}.", count=count
            )
        if not (np.isfinite(self.points).all() and np.isfinite(self.values).all()):
            raise InputError("Some points or values are not finite numbers. Remove them.")
        if self.sigmas is not None and not (
            self.sigmas.shape == self.values.shape
            and np.isfinite(self.sigmas).all()
            and (self.sigmas >= 0).all()
        ):
            raise InputError("Each value needs a finite sigma that is not negative.")
        if not self.spans_area():
            raise InputError(
                "All points lie on one line, so they do not define a surface. "
                "Add points to the side of that line."
            )


@dataclass(frozen=True)
class WithheldErrors:
    """Each sample's value minus its prediction from the other samples, as (n, k) `errors`.

    `sigmas` is the (n, k) size that they were expected to have, the sample's noise included.
    """

    errors: np.ndarray
    sigmas: np.ndarray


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
        from .empirical import EmpiricalVariance

        if self._empirical is None:
            self._empirical = EmpiricalVariance(self.method, self.samples, progress.quiet())
        return self._empirical


class Method(ABC):
    """The settings of one method, as a frozen dataclass."""

    @abstractmethod
    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        """Fit a surface to the samples."""
