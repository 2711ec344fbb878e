"""The automatic method for samples along lines or in clumps, chosen by its errors in the gaps.

Leave-one-out errors and the likelihood see only along the lines. On contours they choose terraces.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Callable, cast

import numpy as np
from scipy.spatial import cKDTree

from ...cleaning.coincident import Groups
from ...messages import Message
from ...progress import SILENT, Progress
from ..bspline.multilevel import MultilevelBSpline
from ..catalogue import method_label
from ..gap_errors import GapErrors
from ..kernels.collocation import Collocation
from ..kernels.functions import Covariance
from ..kernels.thinplate import ThinPlateSpline
from ..propagation import Influence, LinearSurface
from ..samples import Samples, WithheldErrors
from ..surface import Method, Surface, SurfaceAsGiven

# The errors in gaps are few and scatter. The mean of the two splines is never far from the better
# one, so a rival has to bring its error down to this share.
GAIN = 0.9
# A thin plate that has this share of the B-spline's error tells of a very smooth field.
SMOOTH = 0.7
# The most samples for the slow rivals, which are refitted in every round.
MOST_GAUSSIAN, MOST_USUAL = 10_000, 500
# A spike is this many times as far from each of its neighbours as they are from each other.
SPIKE, NEIGHBOURS = 3.0, 8

Fit = Callable[[Samples, Progress], Surface]


def fit_across_gaps(method: Method, samples: Samples, usual: Fit, progress: Progress) -> Surface:
    """Return the fit that is best in the gaps. `usual` is how `method` fits scattered samples."""
    if samples.gaps.contours:
        # The errors at contours favour whatever is level along them, so nothing is compared.
        return _best(samples, None, progress)
    spikes = find_spikes(samples)
    clean = samples.take(~spikes)
    if not spikes.any() or not clean.gaps.wide:
        return _best(samples, usual, progress)
    return _WithoutSpikes(method, _best(clean, usual, progress), samples, spikes)


def find_spikes(samples: Samples) -> np.ndarray:
    """Return the mask of the samples that stand alone against close neighbours that agree."""
    distances, rows = cKDTree(samples.points).query(samples.points, NEIGHBOURS + 1)
    # At a place that was measured twice, the first to be found may be the other sample.
    itself = rows == np.arange(len(rows))[:, None]
    rows = np.where(itself, rows[:, :1], rows)
    around = np.sort(samples.values[rows[:, 1:]], axis=1)
    spread = around[:, -2] - around[:, 1]
    # The last term keeps the flicker of rounded values from counting.
    usual = np.median(spread, axis=0) + np.subtract(*np.percentile(samples.values, [95, 5], 0)) / 99
    limit = SPIKE * (spread + usual + np.sqrt(samples.variances()))
    spikes = (np.abs(samples.values[:, None] - around).min(axis=1) > limit).any(axis=1)
    # A spot height between the lines is not expected to agree with them.
    spikes &= distances[:, 1] <= distances[rows[:, 1], -1] / 2
    return spikes if samples.trusted is None else spikes & ~samples.trusted


def _best(samples: Samples, usual: Fit | None, progress: Progress) -> Surface:
    def tried(fit: Fit, start: float, end: float) -> Surface:
        step = progress.part(start, end).quiet()
        surface = fit(samples, step.part(0, 0.3))
        surface.errors_in_gaps(step.part(0.3, 1))
        return surface

    def error(surface: Surface) -> float:
        return surface.errors_in_gaps().mean_error

    spline, plate = tried(MultilevelBSpline().fit, 0, 0.2), tried(ThinPlateSpline().fit, 0.2, 0.7)
    mean = MeanSurface(samples, [spline, plate])
    mean.share_errors_in_gaps()
    fits: list[tuple[Message, Surface, float]] = [
        (Message("Mean of B-spline and thin-plate spline"), mean, GAIN)
    ]
    if usual is not None:
        fits += [(method_label("bspline"), spline, 1.0), (method_label("thinplate"), plate, 1.0)]
        if len(samples) <= MOST_USUAL:
            fits.append((Message("The choice for scattered points"), tried(usual, 0.7, 0.9), GAIN))
        if error(plate) < SMOOTH * error(spline) and len(samples) <= MOST_GAUSSIAN:
            gaussian = tried(Collocation(Covariance.GAUSSIAN).fit, 0.9, 1)
            fits.append((Message("Gaussian collocation"), gaussian, 1.0))
    name, best, _ = min(fits, key=lambda fit: fit[2] * error(fit[1]))
    verdict = Message("The automatic method chose: {method}.", method=name)
    note = best.errors_in_gaps().note
    own = [message for message in best.description if message.template != note.template]
    others = [
        Message("{method}: error in the gaps {error:.4g}.", method=name, error=error(surface))
        for name, surface, _ in fits
        if surface is not best
    ]
    best.description = (verdict, note, *own, *others)
    return best


@dataclass(frozen=True)
class MeanOfMethods(Method):
    """The mean of the surfaces of linear methods."""

    methods: tuple[Method, ...]

    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        silent = progress.cancel_only()
        return MeanSurface(samples, [m.fit(samples, silent) for m in progress.each(self.methods)])


class MeanSurface(LinearSurface):
    def __init__(self, samples: Samples, parts: list) -> None:
        super().__init__(MeanOfMethods(tuple(part.method for part in parts)), samples)
        self._parts: list[LinearSurface] = parts
        self.description = tuple(part.description[0] for part in parts)

    def share_errors_in_gaps(self) -> None:
        """Take the errors from those of the parts, which saves refitting them."""
        errors = [part.errors_in_gaps().errors for part in self._parts]
        self._in_gaps = GapErrors(self.samples, np.mean(errors, axis=0))

    def evaluate(self, points: np.ndarray, gradients: bool, progress: Progress) -> np.ndarray:
        silent = progress.cancel_only()
        parts = [part.evaluate(points, gradients, silent) for part in progress.each(self._parts)]
        return np.mean(parts, axis=0)

    def influence(self, points: np.ndarray, gradients: bool, progress: Progress) -> list[Influence]:
        parts = [part.influence(points, gradients, progress) for part in self._parts]
        means = []
        for same in zip(*parts):
            columns = np.unique(np.concatenate([one.columns for one in same]))
            weights = np.zeros((*same[0].weights.shape[:2], len(columns)))
            for one in same:
                weights[:, :, np.searchsorted(columns, one.columns)] += one.weights / len(same)
            means.append(Influence(columns, weights))
        return means


class _WithoutSpikes(SurfaceAsGiven, LinearSurface):
    """A surface of the other samples. A spike's expected error is that of the nearest of them."""

    def __init__(
        self, method: Method, surface: Surface, samples: Samples, spikes: np.ndarray
    ) -> None:
        nearest = np.cumsum(~spikes) - 1
        self._reach, nearest[spikes] = cKDTree(surface.samples.points).query(samples.points[spikes])
        super().__init__(surface, samples, Groups(np.flatnonzero(~spikes), nearest))
        # The inner surface's table of levels knows nothing of the spikes.
        self.method, self.levels, self._spikes = method, (), spikes

    def evaluate(self, points: np.ndarray, gradients: bool, progress: Progress) -> np.ndarray:
        return cast(LinearSurface, self._surface).evaluate(points, gradients, progress)

    def influence(self, points: np.ndarray, gradients: bool, progress: Progress) -> list[Influence]:
        columns = np.flatnonzero(np.repeat(~self._spikes, self.samples.values.shape[1]))
        own = cast(LinearSurface, self._surface).influence(points, gradients, progress)
        return [Influence(columns[each.columns], each.weights) for each in own]

    def with_values(self, values: np.ndarray) -> Surface:
        samples = replace(self.samples, values=values)
        inner = self._surface.with_values(samples.values[~self._spikes])
        return _WithoutSpikes(self.method, inner, samples, self._spikes)

    def prediction_covariance(
        self, points: np.ndarray, gradients: bool = False, progress: Progress = SILENT
    ) -> np.ndarray:
        """A spike is as likely real as not, which counts as far as its nearest neighbour."""
        result = super().prediction_covariance(points, gradients, progress)
        spikes = self.samples.take(self._spikes)
        heights = spikes.values - self.values(spikes.points)
        distances, nearest = cKDTree(spikes.points).query(points)
        near = np.flatnonzero(distances < 3 * self._reach[nearest])
        shares = np.exp(-2 * (distances[near] / self._reach[nearest[near]]) ** 2) / 2
        np.einsum("maiai->mai", result)[near, :, 0] += shares[:, None] * heights[nearest[near]] ** 2
        return result

    def deviations(self, progress: Progress = SILENT) -> tuple[float, float]:
        return Surface.deviations(self, progress)

    def outlier_weights(self) -> np.ndarray:
        return super().outlier_weights() * ~self._spikes

    def leave_one_out(self, progress: Progress = SILENT) -> WithheldErrors:
        found, spikes = super().leave_one_out(progress), self.samples.take(self._spikes)
        found.errors[self._spikes] = spikes.values - self.values(spikes.points)
        return found
