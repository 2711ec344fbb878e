"""Errors at withheld samples, for any method."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import InputError, LimitError
from ..progress import SILENT, Progress
from .surface import Method, Samples


@dataclass(frozen=True)
class CrossValidation:
    """The (n, k) `errors`, value minus prediction, and their expected `sigmas` if asked for.

    Both are NaN for a sample without which the others do not define a surface.
    """

    errors: np.ndarray
    sigmas: np.ndarray | None = None

    @property
    def mean_error(self) -> float:
        """The mean length of the error vector."""
        return float(np.nanmean(np.linalg.norm(self.errors, axis=1)))

    @property
    def rms_error(self) -> float:
        """The root mean square length of the error vector."""
        return float(np.sqrt(np.nanmean(np.sum(self.errors**2, axis=1))))

    @property
    def coverage(self) -> float:
        """The share of components within their 95 % interval; NaN without sigmas."""
        if self.sigmas is None:
            return float("nan")
        known = np.isfinite(self.errors)
        return float(np.mean(np.abs(self.errors[known]) <= 1.96 * self.sigmas[known]))


def z_order(points: np.ndarray) -> np.ndarray:
    """Return the order of the points along a curve that keeps neighbours together."""
    if not len(points):
        return np.arange(0)
    offsets = points[:, :2] - points[:, :2].min(axis=0)
    cells = (offsets / (offsets.max() or 1.0) * (2**30 - 1)).astype(np.int64)
    for shift, mask in (
        (16, 0x0000FFFF0000FFFF),
        (8, 0x00FF00FF00FF00FF),
        (4, 0x0F0F0F0F0F0F0F0F),
        (2, 0x3333333333333333),
        (1, 0x5555555555555555),
    ):
        cells = (cells | (cells << shift)) & mask
    return np.argsort(cells[:, 0] | (cells[:, 1] << 1), kind="stable")


def scattered_folds(points: np.ndarray, count: int) -> np.ndarray:
    """Return a fold number for each point, such that neighbours fall into different folds.

    The order of the rows does not matter.
    """
    folds = np.empty(len(points), dtype=np.int64)
    folds[z_order(points)] = np.arange(len(points)) % count
    return folds


def cross_validate(
    method: Method,
    samples: Samples,
    folds: int | np.ndarray = 5,
    sigmas: bool = False,
    progress: Progress = SILENT,
) -> CrossValidation:
    """Withhold each fold in turn, fit the rest anew, and predict the withheld samples.

    `folds` is their number, or each sample's fold; a negative fold is never withheld.
    With `sigmas`, the result also holds the prediction error plus each sample's noise.
    """
    samples.check()
    fold_of = folds if isinstance(folds, np.ndarray) else scattered_folds(samples.points, folds)
    errors = np.full(samples.values.shape, np.nan)
    variances = np.full(samples.values.shape, np.nan)
    numbers = np.unique(fold_of[fold_of >= 0])
    failure = InputError("Cross-validation needs at least one fold.")
    for index, number in enumerate(numbers):
        step = progress.part(index / len(numbers), (index + 1) / len(numbers)).quiet()
        withheld = fold_of == number
        test = samples.take(withheld)
        try:
            surface = method.fit(samples.take(~withheld), step.part(0, 0.7))
            predicted = surface.values(test.points, step.part(0.7, 0.8))
            if sigmas:
                covariance = surface.prediction_covariance(test.points, False, step.part(0.8, 1))
                variances[withheld] = np.einsum("maiai->ma", covariance) + test.variances()
        except LimitError:
            raise
        except InputError as error:
            failure = error
            continue
        errors[withheld] = test.values - predicted
    if np.isnan(errors).all():
        raise InputError(
            "No point can be withheld for cross-validation. {reason}", reason=failure
        ) from failure
    return CrossValidation(errors, np.sqrt(variances) if sigmas else None)
