"""Multilevel B-spline approximation (Lee, Wolberg and Shin 1997; Nuckelt 2006)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import islice
from numbers import Integral
from threading import Lock

import numpy as np

from ...errors import InputError, LimitError
from ...messages import Message
from ...progress import SILENT, Progress
from ..propagation import Influence, LinearSurface
from ..samples import Samples
from ..surface import Level, Method
from .choice import MOST_CHOSEN_LEVELS, choose_levels
from .influence import LevelResponses
from .lattice import TERMS, Lattice, LatticeSum
from .levels import Fitter, sample_weights

MOST_LEVELS = 13
# The passes that are tried in wide gaps, and the most samples for each. One pass sags between
# lines. Many swing, so they have to bring the error down to this share.
GAP_PASSES, GAP_GAIN = {4: 200_000, 16: 20_000}, 0.9


@dataclass(frozen=True)
class MultilevelBSpline(Method):
    """A plane plus bicubic B-splines, each fitted to what the coarser ones left.

    With neither `levels` nor `threshold`, cross-validation chooses what is left out.

    Parameters
    ----------
    levels : int, optional
        The last level. Level 1 has one cell across the samples, and each halves the spacing.
    threshold : float, optional
        Refinement stops once no deviation is larger, in the unit of the values.
    passes : int, optional
        Over each level. One is the published method; more follow a smooth field more closely.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [1, 0], [0, 1], [1, 1]], [0, 0, 0, 2])
    >>> core.MultilevelBSpline(threshold=0.001).fit(samples).values([[1, 1]]).round(2)
    array([2.])
    """

    levels: int | None = None
    threshold: float | None = None
    passes: int | None = None

    def __post_init__(self) -> None:
        if any(not isinstance(one, (Integral, type(None))) for one in (self.levels, self.passes)):
            raise InputError("'levels' and 'passes' must be whole numbers.")
        if self.levels is not None and not 1 <= self.levels <= MOST_LEVELS:
            raise LimitError(
                "The B-spline takes 1 to {most} levels, not {levels}.",
                most=MOST_LEVELS,
                levels=self.levels,
            )
        if self.threshold is not None and not self.threshold > 0:
            raise InputError("The threshold must be greater than zero.")
        if self.passes is not None and self.passes < 1:
            raise InputError("The B-spline needs at least one pass over each level.")

    def fit(self, samples: Samples, progress: Progress = SILENT) -> BSplineSurface:
        samples.check()
        if self.levels is not None or self.threshold is not None:
            return BSplineSurface(self, samples, progress)
        if samples.gaps.wide:
            return self._fit_across_gaps(samples, progress)
        choice = choose_levels(samples, self.passes, progress.part(0, 0.6))
        levels, passes, errors = choice.levels, choice.passes, choice.errors
        surface = BSplineSurface(
            MultilevelBSpline(levels, None, passes), samples, progress.part(0.6, 1)
        )
        surface.levels = tuple(
            replace(row, withheld_error=float(error)) for row, error in zip(surface.levels, errors)
        )
        surface.description += (
            Message(
                "Cross-validation chose these settings; the mean withheld error is {error:.4g}.",
                error=errors[levels - 1],
            ),
        )
        return surface

    def _fit_across_gaps(self, samples: Samples, progress: Progress) -> BSplineSurface:
        """Choose the level on the lines, as fine levels do not reach the gaps; the passes there."""
        tried = [passes for passes, most in GAP_PASSES.items() if len(samples) <= most]
        # The errors at contours favour whatever is level along them.
        tried = [self.passes] if self.passes else tried[: 1 if samples.gaps.contours else 2] or [1]
        levels = choose_levels(samples, tried[0], progress.part(0, 0.2)).levels
        fits, silent = [], progress.cancel_only()
        for passes in progress.part(0.2, 1).each(tried):
            surface = BSplineSurface(MultilevelBSpline(levels, None, passes), samples, silent)
            surface.description += (surface.errors_in_gaps(silent).note,)
            fits.append(surface)
        first, last = (fit.errors_in_gaps().mean_error for fit in (fits[0], fits[-1]))
        return fits[-1] if last < GAP_GAIN * first else fits[0]


class BSplineSurface(LinearSurface):
    """A fitted multilevel B-spline. Far beyond the samples it fades into its plane."""

    def __init__(self, method: MultilevelBSpline, samples: Samples, progress: Progress) -> None:
        self._passes = method.passes or 1
        fitter = Fitter(samples, sample_weights(samples))
        self._trend, self._plane = fitter.trend, fitter.plane
        self._lattices: list[Lattice] = []
        controls = []
        most = method.levels or MOST_CHOSEN_LEVELS
        for lattice, control in islice(fitter.levels(self._passes, progress), most):
            self._lattices.append(lattice)
            controls.append(control)
            largest, rms = fitter.deviations()
            shape = lattice.x.size, lattice.y.size
            self.levels += (Level(len(controls), *shape, lattice.x.spacing, largest, rms),)
            progress.update(len(controls) / most)
            if method.threshold is not None and largest <= method.threshold:
                break
        if method.threshold is not None and largest > method.threshold:
            progress.warn(
                "After {levels} levels the largest deviation is still {deviation:.4g}, above the "
                "threshold of {threshold:g}. Points close together may have different values.",
                levels=most,
                deviation=largest,
                threshold=method.threshold,
            )
        super().__init__(MultilevelBSpline(len(controls), None, self._passes), samples)
        self._sum = LatticeSum(self._lattices, controls)
        self._lock = Lock()
        self._responses: LevelResponses | None = None
        self.description = (
            Message(
                "Multilevel B-spline: levels {levels}, passes over each level {passes}.",
                levels=len(controls),
                passes=self._passes,
            ),
        )

    def grid(self, x: np.ndarray, y: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        progress.check()
        across = self._trend.evaluate(self._plane, np.column_stack([x, np.full(len(x), y[0])]))
        down = self._trend.evaluate(self._plane, np.column_stack([np.full(len(y), x[0]), y]))
        values = self._sum.grid(x, y)
        values += across[:, :, 0]
        values += (down - down[0])[:, None, :, 0]
        return values

    def influence(self, points: np.ndarray, gradients: bool, progress: Progress) -> list[Influence]:
        # The responses are large, so threads must not each build their own.
        with self._lock:
            if self._responses is None:
                self._responses = LevelResponses(
                    self.samples, self._lattices, self._passes, progress
                )
        weights = self._responses.weights(points, gradients)
        count, components = self.samples.values.shape
        return [Influence(np.arange(count) * components + a, weights) for a in range(components)]

    def evaluate(self, points: np.ndarray, gradients: bool, progress: Progress) -> np.ndarray:
        result = np.empty((len(points), self._plane.shape[1], 3 if gradients else 1))
        for rows in progress.chunks(len(points), 8192):
            result[rows] = self._trend.evaluate(self._plane, points[rows], gradients)
            for index, term in enumerate(TERMS[: result.shape[2]]):
                result[rows, :, index] += self._sum.evaluate(points[rows], term)
        return result
