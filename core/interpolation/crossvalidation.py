"""Errors at withheld samples, for any method."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from ..cleaning.arrays import as_shaped
from ..cleaning.coincident import equal_rows
from ..cleaning.sigmas import SIGMAS_IN_95
from ..errors import InputError, LimitError
from ..progress import SILENT, Progress
from .samples import Samples, as_samples
from .z_order import z_order


class Fittable(Protocol):
    """A `Method`, as seen from here: its surfaces' default errors come from cross-validation."""

    def fit(self, samples: Samples, progress: Progress = ...) -> Any: ...


@dataclass(frozen=True)
class CrossValidation:
    """The (n, k) `errors`, value minus prediction, and their expected `sigmas` if asked for.

    Both are NaN for a sample without which the others do not define a surface. The figures
    are over the rows that are `counted`, which leaves out repeated ones. `failure` is why a fold
    could not be withheld.
    """

    errors: np.ndarray
    sigmas: np.ndarray | None = None
    counted: np.ndarray | None = None
    failure: InputError | None = None

    @property
    def lengths(self) -> np.ndarray:
        """The lengths of the error vectors that count."""
        lengths = np.linalg.norm(self._rows(self.errors), axis=1)
        return lengths[np.isfinite(lengths)]

    @property
    def mean_error(self) -> float:
        """The mean length of the error vector."""
        return float(self.lengths.mean())

    @property
    def rms_error(self) -> float:
        """The root mean square length of the error vector."""
        return float(np.sqrt(np.mean(self.lengths**2)))

    @property
    def coverage(self) -> float:
        """The share of components within their 95 % interval; NaN without sigmas."""
        if self.sigmas is None:
            return float("nan")
        errors, sigmas = self._rows(self.errors), self._rows(self.sigmas)
        known = np.isfinite(errors)
        return float(np.mean(np.abs(errors[known]) <= SIGMAS_IN_95 * sigmas[known]))

    def _rows(self, array: np.ndarray) -> np.ndarray:
        rows = array.reshape(len(array), -1)
        return rows if self.counted is None else rows[self.counted]


def scattered_folds(points: np.ndarray, count: int, enough: int | None = None) -> np.ndarray:
    """Return each point's fold: neighbours fall into different ones, coincident points into one.

    The folds beyond those that hold about `enough` places get -1, and are not to be withheld.
    """
    places = equal_rows(points)
    folds = np.empty(len(places), dtype=np.int64)
    folds[z_order(points[places.first])] = np.arange(len(places)) % count
    if enough is not None:
        folds[folds >= max(count * enough // len(places), 1)] = -1
    return folds[places.index]


def _as_folds(folds: int | np.ndarray, points: np.ndarray) -> np.ndarray:
    numbers = as_shaped(folds, "folds", (), (len(points),))
    if not np.isfinite(numbers).all() or (numbers % 1).any() or (not numbers.ndim and numbers < 2):
        raise InputError("'folds' must be a whole number from 2, or one for each sample.")
    if not numbers.ndim:
        return scattered_folds(points, min(int(numbers), len(points)))
    places = equal_rows(points)
    return numbers[places.first][places.index]


def cross_validate(
    method: Fittable,
    samples: Samples,
    folds: int | np.ndarray = 5,
    sigmas: bool = False,
    progress: Progress = SILENT,
) -> CrossValidation:
    """Withhold each fold in turn, fit the rest anew, and predict the withheld samples.

    Parameters
    ----------
    method : Method
    samples : Samples
    folds : int or (n,) array_like
        Their number, or each sample's fold. A negative fold is never withheld, and coincident
        points all go into the fold of the first.
    sigmas : bool
        Whether to compute the errors' expected size too: the prediction error and the noise.

    Returns
    -------
    CrossValidation
        `errors` and `sigmas` in the shape of the values; `mean_error`, `rms_error`, `coverage`.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [1, 0], [0, 1], [1, 1]], [0, 0, 0, 2])
    >>> core.cross_validate(core.ThinPlateSpline(0), samples, 4).errors.round(6)
    array([ 2., -2., -2.,  2.])
    """
    as_samples(samples).check(area=False)
    shape, fold_of = samples.values.shape, _as_folds(folds, samples.points)
    samples, repeats = samples.distinct()
    fold_of = fold_of[repeats.first]
    errors = np.full(samples.values.shape, np.nan)
    variances = np.full(samples.values.shape, np.nan)
    numbers = np.unique(fold_of[fold_of >= 0])
    if not len(numbers):
        raise InputError("Cross-validation needs at least one fold.")
    failure = None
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
    if failure is not None:
        progress.warn(
            "{count} point(s) could not be withheld, and do not count. {reason}",
            count=int(np.isnan(errors[fold_of >= 0, 0]).sum()),
            reason=failure,
        )
    errors, spreads = (part[repeats.index].reshape(shape) for part in (errors, np.sqrt(variances)))
    return CrossValidation(errors, spreads if sigmas else None, repeats.first, failure)
