"""Methods ranked by their errors at withheld sites."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..interpolation.crossvalidation import CrossValidation, cross_validate
from ..interpolation.surface import Method
from ..progress import SILENT, Progress
from .reduction import Reduction


@dataclass(frozen=True)
class MethodScore:
    """One method's errors, or the `failure` that kept it from running."""

    name: str
    horizontal: CrossValidation | None
    vertical: CrossValidation | None
    failure: InputError | None = None

    @property
    def lengths(self) -> np.ndarray:
        """The length of each site's horizontal error, in mm/yr."""
        return self.horizontal.lengths if self.horizontal else np.empty(0)

    def excess_over(self, other: MethodScore) -> tuple[float, float]:
        """Return by how much the mean error is larger, and the sigma of that, site by site."""
        if self.horizontal is None or other.horizontal is None:
            return np.nan, np.nan
        own, others = (
            np.linalg.norm(e.errors, axis=1) for e in (self.horizontal, other.horizontal)
        )
        excess = (own - others)[np.isfinite(own - others)]
        return float(excess.mean()), float(excess.std() / np.sqrt(max(len(excess) - 1, 1)))


def compare_methods(
    reduction: Reduction,
    methods: Mapping[str, tuple[Method, Method]],
    folds: int = 5,
    sigmas: bool = True,
    progress: Progress = SILENT,
) -> list[MethodScore]:
    """Cross-validate the methods on the same folds, and return them with the best first.

    Each is a pair, for east and north and for up. It estimates its settings anew in every fold.
    The rank follows the mean length of the horizontal error.
    """
    scores: list[MethodScore] = []
    for index, (name, (method, up_method)) in enumerate(methods.items()):
        step = progress.part(index / len(methods), (index + 1) / len(methods))
        try:
            horizontal = cross_validate(
                method, reduction.horizontal, folds, sigmas, step.part(0, 0.7)
            )
        except InputError as error:
            scores.append(MethodScore(name, None, None, error))
            continue
        vertical = None
        if reduction.vertical is not None:
            # Too few sites with an up velocity leave only that column empty.
            with suppress(InputError):
                vertical = cross_validate(
                    up_method, reduction.vertical, folds, False, step.part(0.7, 1)
                )
        scores.append(MethodScore(name, horizontal, vertical))
    # A method that failed in a fold was spared those sites, so its mean cannot be compared.
    most = max(len(score.lengths) for score in scores)
    scores = [
        MethodScore(score.name, None, None, score.horizontal.failure)
        if score.horizontal and score.horizontal.failure and len(score.lengths) < most
        else score
        for score in scores
    ]
    scores.sort(key=lambda score: score.horizontal.mean_error if score.horizontal else np.inf)
    if scores[0].failure is not None:
        raise scores[0].failure
    return scores
