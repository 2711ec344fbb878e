"""The interface that every scattered-data method shares.

There are n samples of k components, and m points to evaluate. Where k is 2 or more, methods
that couple components take the first two as a vector along x and y.

Covariances come in one layout: (m, k, d, k, d), where d runs over the value alone (d = 1) or
over the value and its derivatives by x and y (d = 3).

Subclasses are written for clean arrays of floats. What they override is wrapped when they are
defined, so that it takes any array-like and counts a repeated row once.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any, Callable

import numpy as np

from ..cleaning.arrays import as_points, as_shaped
from ..cleaning.coincident import Groups
from ..errors import InputError
from ..messages import Message
from ..progress import SILENT, Progress
from .empirical import EmpiricalVariance
from .gap_errors import GapErrors
from .samples import DistinctSamples, Samples, WithheldErrors, as_samples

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


def _at_any_points(evaluate: Callable[..., np.ndarray]) -> Callable[..., np.ndarray]:
    """Let a function of finite (m, d) points take (..., d) ones, with NaN for the others."""

    @wraps(evaluate)
    def wrapped(self: Surface, points: np.ndarray, *args: Any, **kwargs: Any) -> np.ndarray:
        points, leading = as_points(points, "points", self.samples.points.shape[1:])
        if np.isfinite(points).all():
            result = evaluate(self, points, *args, **kwargs)
        else:
            finite = np.isfinite(points).all(axis=1)
            known = evaluate(self, points[finite], *args, **kwargs)
            result = np.full((len(points), *known.shape[1:]), np.nan)
            result[finite] = known
        return result.reshape(leading + result.shape[1:])

    return wrapped


def _on_any_axes(grid: Callable[..., np.ndarray]) -> Callable[..., np.ndarray]:
    @wraps(grid)
    def wrapped(self: Surface, x: np.ndarray, y: np.ndarray, *args: Any, **kwargs: Any) -> Any:
        x, y = (as_shaped(axis, name, (None,), ()).ravel() for axis, name in ((x, "x"), (y, "y")))
        if len(x) and len(y) and np.isfinite(x).all() and np.isfinite(y).all():
            return grid(self, x, y, *args, **kwargs)
        return self.values(np.dstack(np.meshgrid(x, y)), *args, **kwargs)

    return wrapped


class Surface(ABC):
    """A fitted field of k components, as `Method.fit` returns it. It is safe on several threads.

    It is evaluated at (..., 2) array-like points, and a result has their leading shape where
    (m, 2) points give m rows. A point that is not finite gives NaN. A method has to supply
    `values` and `gradients`; everything else has a default.

    Parameters
    ----------
    method : Method
        The settings with every estimated one filled in, so that fitting them repeats this surface.
        `description` says the same in words, and `levels` is the table of a multilevel fit.
    samples : Samples
        What it was fitted to.

    Examples
    --------
    >>> from geospline import core
    >>> surface = core.Triangles().fit(core.Samples([[0, 0], [4, 0], [0, 4]], [1, 9, 5]))
    >>> surface.gradients([1, 1]).round(6)
    array([2., 1.])
    """

    description: tuple[Message, ...] = ()
    levels: tuple[Level, ...] = ()
    _in_gaps: GapErrors | None = None

    def __init__(self, method: Method, samples: Samples) -> None:
        self.method = method
        self.samples = samples
        self._empirical: EmpiricalVariance | None = None

    def __init_subclass__(cls) -> None:
        at_points = ("values", "gradients", "values_and_gradients")
        for name in {*at_points, "prediction_covariance", "propagated_covariance"} & {*vars(cls)}:
            setattr(cls, name, _at_any_points(vars(cls)[name]))
        if "grid" in vars(cls):
            cls.grid = _on_any_axes(cls.grid)  # type: ignore[method-assign]

    @abstractmethod
    def values(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Evaluate the surface.

        Parameters
        ----------
        points : (..., 2) array_like

        Returns
        -------
        (..., k) ndarray
        """

    @abstractmethod
    def gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Give the analytic derivatives by x and y.

        Parameters
        ----------
        points : (..., 2) array_like

        Returns
        -------
        (..., k, 2) ndarray
        """

    @_at_any_points
    def values_and_gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return (m, k, 3): each value and its derivatives by x and y."""
        values = self.values(points, progress.part(0, 0.4))
        return np.dstack([values, self.gradients(points, progress.part(0.4, 1))])

    @_on_any_axes
    def grid(self, x: np.ndarray, y: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Evaluate the surface where columns and rows cross.

        Parameters
        ----------
        x, y : 1-D array_like

        Returns
        -------
        (len(y), len(x), k) ndarray
        """
        return self.values(np.dstack(np.meshgrid(x, y)), progress)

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
        """Withhold each place in turn, with the settings held as they are.

        The default refits, and on all but small sets withholds scattered places together.

        Returns
        -------
        WithheldErrors
            The (n, k) `errors`, value minus prediction, and their expected `sigmas`.
        """
        return self._empirical_variance(progress).withheld

    @_at_any_points
    def prediction_covariance(
        self, points: np.ndarray, gradients: bool = False, progress: Progress = SILENT
    ) -> np.ndarray:
        """Give the covariance of the surface's error. It grows in gaps.

        A new sample differs from the surface by this error and by its own stated noise.
        The default is learnt from the errors at withheld samples and their distances.

        Parameters
        ----------
        points : (..., 2) array_like
        gradients : bool
            Whether d runs over the value and its two derivatives, or over the value alone.

        Returns
        -------
        (..., k, d, k, d) ndarray
        """
        model = self._empirical_variance(progress.part(0, 0.3))
        covariance = model.covariance(points, gradients, progress.part(0.3, 0.7))
        return self.widened_in_gaps(covariance, points, progress.part(0.7, 1))

    def widened_in_gaps(
        self, covariance: np.ndarray, points: np.ndarray, progress: Progress = SILENT
    ) -> np.ndarray:
        """Raise a prediction covariance where leave-one-out errors could not calibrate it."""
        if self.samples.gaps.wide:
            errors = self.errors_in_gaps(progress.part(0, 0.5))
            errors.widen(covariance, points, progress.part(0.5, 1))
        return covariance

    def errors_in_gaps(self, progress: Progress = SILENT) -> GapErrors:
        """Return the errors of these settings in wide gaps. They are found and logged once."""
        if self._in_gaps is None or self._in_gaps.samples is not self.samples:
            self._in_gaps = GapErrors.of(self.method, self.samples, progress)
            progress.note(self._in_gaps.note)
        return self._in_gaps

    def propagated_covariance(
        self,
        points: np.ndarray,
        noise: np.ndarray,
        gradients: bool = False,
        progress: Progress = SILENT,
    ) -> np.ndarray:
        """Give the covariance that the samples' noise alone causes, with settings held as they are.

        Parameters
        ----------
        points, gradients
            As for `prediction_covariance`.
        noise : (n, k, k) or (n k, n k) array_like
            The covariance of each sample's values, or of all in the order of `values.ravel()`.

        Returns
        -------
        (..., k, d, k, d) ndarray
        """
        raise InputError(
            "This method is not linear in the values, so it cannot propagate their covariance. "
            "Use the prediction error, or another method."
        )

    def with_values(self, values: np.ndarray) -> Surface:
        """Return the surface that the same settings and weights give for other (n, k) values."""
        return self.method.fit(replace(self.samples, values=values))

    def _empirical_variance(self, progress: Progress) -> EmpiricalVariance:
        if self._empirical is None:
            self._empirical = EmpiricalVariance(self.method, self.samples, progress.quiet())
        return self._empirical


class SurfaceAsGiven(Surface):
    """A surface of distinct samples, which answers in the rows and the shape of the given ones."""

    def __init__(self, surface: Surface, samples: Samples, repeats: Groups) -> None:
        super().__init__(surface.method, samples)
        self.description, self.levels = surface.description, surface.levels
        self._surface, self._repeats = surface, repeats
        self._k: Any = 0 if samples.values.ndim == 1 else slice(None)

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "_surface"), name)

    def values(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        return self._surface.values(points, progress)[:, self._k]

    def gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        return self._surface.gradients(points, progress)[:, self._k]

    def values_and_gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        return self._surface.values_and_gradients(points, progress)[:, self._k]

    def grid(self, x: np.ndarray, y: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        return self._surface.grid(x, y, progress)[:, :, self._k]

    def deviations(self, progress: Progress = SILENT) -> tuple[float, float]:
        return self._surface.deviations(progress)

    def outlier_weights(self) -> np.ndarray:
        return self._surface.outlier_weights()[self._repeats.index]

    def leave_one_out(self, progress: Progress = SILENT) -> WithheldErrors:
        found, rows = self._surface.leave_one_out(progress), self._repeats.index
        return WithheldErrors(found.errors[rows, self._k], found.sigmas[rows, self._k])

    def prediction_covariance(
        self, points: np.ndarray, gradients: bool = False, progress: Progress = SILENT
    ) -> np.ndarray:
        return self._of_components(self._surface.prediction_covariance(points, gradients, progress))

    def propagated_covariance(
        self,
        points: np.ndarray,
        noise: np.ndarray,
        gradients: bool = False,
        progress: Progress = SILENT,
    ) -> np.ndarray:
        noise, first = self.samples.as_noise(noise), self._repeats.first
        entries = np.arange(self.samples.values.size).reshape(len(self.samples), -1)[first].ravel()
        noise = noise[first] if noise.ndim == 3 else noise[np.ix_(entries, entries)]
        found = self._surface.propagated_covariance(points, noise, gradients, progress)
        return self._of_components(found)

    def errors_in_gaps(self, progress: Progress = SILENT) -> GapErrors:
        return self._surface.errors_in_gaps(progress)

    def with_values(self, values: np.ndarray) -> Surface:
        samples = replace(self.samples, values=values)
        columns = samples.values.reshape(len(samples), -1)[self._repeats.first]
        return SurfaceAsGiven(self._surface.with_values(columns), samples, self._repeats)

    def _of_components(self, covariance: np.ndarray) -> np.ndarray:
        return covariance[:, :, :, self._k][:, self._k]


def _to_any_samples(fit: Callable[..., Surface]) -> Callable[..., Surface]:
    @wraps(fit)
    def wrapped(self: Method, samples: Samples, *args: Any, **kwargs: Any) -> Surface:
        if isinstance(samples, DistinctSamples):
            return fit(self, samples, *args, **kwargs)
        distinct, repeats = as_samples(samples).distinct()
        surface = fit(self, distinct, *args, **kwargs)
        alike = distinct.values.shape == samples.values.shape
        return surface if alike else SurfaceAsGiven(surface, samples, repeats)

    return wrapped


class Method(ABC):
    """The settings of one method, as a frozen dataclass. A subclass supplies `fit`.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [4, 0], [0, 4]], [1, 9, 5])
    >>> core.ThinPlateSpline(0).fit(samples).values([[1, 1], [2, 2]]).round(6)
    array([4., 7.])
    """

    def __init_subclass__(cls) -> None:
        if "fit" in vars(cls):
            cls.fit = _to_any_samples(cls.fit)  # type: ignore[method-assign]

    @abstractmethod
    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        """Fit a surface.

        Parameters
        ----------
        samples : Samples
        progress : Progress, optional

        Returns
        -------
        Surface
        """
