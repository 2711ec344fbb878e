"""Errors at withheld samples, for any method."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from ..errors import InputError, LimitError
from ..progress import SILENT, Progress
from .samples import Samples


class Fittable(Protocol):
    """A `Method`, as seen from here: its surfaces' default errors come from cross-validation."""

    def fit(self, samples: Samples, progress: Progress = ...) -> Any: ...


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
    offsets = [column - column.min() for column in points.T[:2]]
    scale = 65535 / (max(offset.max() for offset in offsets) or 1.0)
    x, y = ((offset * scale).astype(np.uint16) for offset in offsets)
    # Two keys of 16 bits each, which numpy sorts in linear time.
    return np.lexsort([_apart(x >> by) | (_apart(y >> by) << 1) for by in (0, 8)])


def _apart(numbers: np.ndarray) -> np.ndarray:
    """Return the lowest eight bits of each number, with a zero between every two."""
    bits = numbers & 0xFF
    for shift, mask in ((4, 0x0F0F), (2, 0x3333), (1, 0x5555)):
        bits = (bits | (bits << shift)) & mask
    return bits


def scattered_folds(points: np.ndarray, count: int) -> np.ndarray:
    """Return a fold number for each point, such that neighbours fall into different folds."""
    folds = np.empty(len(points), dtype=np.int64)
    folds[z_order(points)] = np.arange(len(points)) % count
    return folds


def cross_validate(
    method: Fittable,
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
