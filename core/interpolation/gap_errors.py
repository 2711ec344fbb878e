"""A method's errors in wide gaps, and the variance that follows from them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..messages import Message
from ..progress import Progress
from .calibration import Calibration
from .crossvalidation import Fittable
from .gaps import Gaps
from .samples import DistinctSamples, Samples

# A variance may grow with these powers of the distance: from a random walk's to a wrong slope's.
POWERS = np.linspace(1, 2, 5)
# Nearer to a line the power cannot be measured. This one fitted the errors on DEMs.
NEAR_POWER = 1.25


class _RefittedSamples(DistinctSamples):
    """Samples within a round, on which a method must not start rounds of its own."""

    @cached_property
    def gaps(self) -> Gaps:
        return Gaps(self.points, None)


@dataclass(frozen=True)
class GapErrors:
    """The (h, k) errors at the rows that the rounds of `samples.gaps` score; NaN if unknown."""

    samples: Samples
    errors: np.ndarray

    @classmethod
    def of(cls, method: Fittable, samples: Samples, progress: Progress) -> GapErrors:
        """Refit the method in each round."""
        parts, silent = [], progress.cancel_only()
        refitted = _RefittedSamples(samples.points, samples.values, samples.sigmas, samples.trusted)
        for one in progress.each(samples.gaps.rounds):
            test = samples.take(one.scored)
            try:
                surface = method.fit(refitted.take(~one.withheld), silent)
                parts.append(test.values - surface.values(test.points, silent))
            except InputError:
                parts.append(np.full(test.values.shape, np.nan))
        return cls(samples, np.concatenate(parts))

    @property
    def mean_error(self) -> float:
        """The mean length of the error over the samples' area; infinite if none is known."""
        lengths = np.linalg.norm(self.errors, axis=1)
        weights = self._column("weights") * self.samples.credence()[self._column("scored")]
        total = weights @ np.isfinite(lengths)
        return float(weights @ np.nan_to_num(lengths) / total) if total else np.inf

    @property
    def note(self) -> Message:
        """What to tell the user."""
        return Message(
            "The points lie along lines or in clumps, so they were withheld together with their "
            "neighbours. In the gaps the mean withheld error is {error:.4g}.",
            error=self.mean_error,
        )

    def widen(self, covariance: np.ndarray, points: np.ndarray, progress: Progress) -> None:
        """Raise the variances in the (m, k, d, k, d) covariance to those that the errors show."""
        if not np.isfinite(self.errors).any():
            return
        calibration, knee, power = self._model
        diagonal = np.einsum("maiai->mai", covariance)
        for rows in progress.chunks(len(points), 20_000):
            distances = self.samples.gaps.tree.query(points[rows])[0][:, None] / knee
            factors = calibration.factors(points[rows])
            floors = np.empty(diagonal[rows].shape)
            floors[:, :, 0] = factors * _growth(distances, power)
            # Between two lines the error is an arch, whose foot is twice as steep as its chord.
            across = np.maximum(distances, 1)
            floors[:, :, 1:] = (4 * factors * across ** (power - 2) / knee**2)[:, :, None]
            diagonal[rows] = np.fmax(diagonal[rows], floors)

    @cached_property
    def _model(self) -> tuple[Calibration, float, float]:
        """The local factors, the distance at which they are variances, and the power beyond it.

        Only the larger holes count: a small one tests along the line, and not across it.
        """
        gaps, distances = self.samples.gaps, self._column("distances")
        known = np.isfinite(self.errors).all(axis=1)
        least = min(np.median(gaps.tree.query(gaps.places)[0]), np.percentile(distances[known], 75))
        far = known & (distances >= least)
        knee, errors = float(np.median(distances[far])), self.errors[far]
        distances = distances[far, None] / knee
        # Laplace's distribution, since withheld errors have long tails.
        sigmas = distances ** (POWERS / 2)
        spreads = np.mean(np.linalg.norm(errors, axis=1)[:, None] / sigmas, axis=0)
        power = float(POWERS[np.argmin(spreads * np.exp(np.log(sigmas).mean(axis=0)))])
        scored = self.samples.take(self._column("scored")[far])
        expected = _growth(distances, power) * np.ones(errors.shape)
        return Calibration(scored, errors, expected), knee, power

    def _column(self, name: str) -> np.ndarray:
        return np.concatenate([getattr(one, name) for one in self.samples.gaps.rounds])


def _growth(distances: np.ndarray, power: float) -> np.ndarray:
    return distances ** np.where(distances < 1, NEAR_POWER, power)
