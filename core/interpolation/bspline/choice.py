"""Chooses the levels and passes of a multilevel B-spline by cross-validation."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...cleaning.collinearity import on_one_line
from ...progress import Progress
from ..crossvalidation import scattered_folds
from ..samples import Samples
from ..trend import Trend
from .lattice import Lattice
from .levels import STREAMED, Fitter, LevelOperator, sample_weights

MOST_CHOSEN_LEVELS = 12
# The passes over each level that are tried, and the most samples for each.
TRIED_PASSES = {1: np.inf, 16: 20_000, 256: 2000}
FOLDS = 10
# About this many withheld samples are enough, so a large set needs fewer folds.
ENOUGH, LARGEST_FOLD = 4000, 20_000


@dataclass(frozen=True)
class Choice:
    """The chosen passes, and the mean length of the withheld errors after each level."""

    passes: int
    errors: np.ndarray

    @property
    def levels(self) -> int:
        """The first level near the least error. Later ones only add noise to the gradients."""
        return int(np.argmax(self.errors <= 1.002 * self.errors.min())) + 1


def choose_levels(samples: Samples, passes: int | None, progress: Progress) -> Choice:
    """Return the best choice. More passes are tried only while they gain at least 3 %."""
    count = len(samples)
    candidates = [passes] if passes else [p for p, most in TRIED_PASSES.items() if count <= most]
    folds = scattered_folds(samples.points, max(FOLDS, count // LARGEST_FOLD), ENOUGH)
    masks = [folds == fold for fold in range(folds.max() + 1)]
    if count < 100:
        masks = [mask for mask in masks if not on_one_line(samples.points[~mask])]
    if not masks:
        # Three points, which the plane already fits.
        return Choice(candidates[0], np.zeros(1))
    choices: list[Choice] = []
    for index, tried in enumerate(candidates):
        step = progress.part(index / len(candidates), (index + 1) / len(candidates))
        errors: list[float] = []
        walk = _one_fold if count >= STREAMED else _all_folds
        for lengths in islice(walk(samples, masks, tried, step), MOST_CHOSEN_LEVELS):
            errors.append(float(lengths.mean()))
            step.update(len(errors) / MOST_CHOSEN_LEVELS)
            fine = len(errors) > 2 and 4 ** (len(errors) - 1) > count
            if fine and min(errors[-2:]) > 0.998 * min(errors[:-2]):
                break
        if choices and min(errors) >= 0.97 * choices[-1].errors.min():
            break
        choices.append(Choice(tried, np.array(errors)))
    return choices[-1]


def _one_fold(
    samples: Samples, masks: list[np.ndarray], passes: int, progress: Progress
) -> Iterator[np.ndarray]:
    """Yield the lengths of the withheld errors after each level."""
    weights = sample_weights(samples)
    fitter = Fitter(samples, ~masks[0] * (1.0 if weights is None else weights))
    withheld = np.flatnonzero(masks[0][fitter.order])
    credence = samples.credence()[fitter.order[withheld]]
    for _ in fitter.levels(passes, progress):
        yield credence * np.linalg.norm(fitter.residuals[withheld], axis=1)


def _all_folds(
    samples: Samples, masks: list[np.ndarray], passes: int, progress: Progress
) -> Iterator[np.ndarray]:
    """Do the same for several folds, as columns that share each level's matrices."""
    points, values, weights = samples.points, samples.values, sample_weights(samples)
    trends = [Trend(points, ~mask * (1.0 if weights is None else weights)) for mask in masks]
    residuals = np.hstack([trend.remove(values, points) for trend in trends])
    withheld = np.column_stack(masks)
    kept = np.repeat(~withheld, values.shape[1], axis=1).astype(float)
    credence = samples.credence()[np.nonzero(withheld)[0]]
    for lattice in Lattice.levels(points):
        LevelOperator(lattice, points, weights).absorb_kept(residuals, kept, passes, progress)
        yield credence * np.linalg.norm(residuals.reshape(*withheld.shape, -1)[withheld], axis=1)
