"""The multilevel B-spline as one linear operator on the samples' values.

Every level depends on the same samples, so covariances cannot be added up level by level.
"""

from __future__ import annotations

import numpy as np

from ...errors import LimitError
from ...progress import Progress
from ..samples import Samples
from ..trend import Trend
from .lattice import TERMS, Lattice, LatticeSum
from .levels import LevelOperator, sample_weights

# Each level keeps a matrix of this size squared.
MOST_PROPAGATED = 3000


class LevelResponses:
    """What each level makes of a unit value at each sample."""

    def __init__(
        self, samples: Samples, lattices: list[Lattice], passes: int, progress: Progress
    ) -> None:
        count = len(samples)
        if count > MOST_PROPAGATED:
            raise LimitError(
                "The B-spline propagates the covariance of at most {most} points, but there are "
                "{count}. Use the prediction error, or the automatic method.",
                most=MOST_PROPAGATED,
                count=count,
            )
        weights = sample_weights(samples)
        self._trend = Trend(samples.points, weights)
        residuals = self._trend.remove(np.eye(count), samples.points)
        controls = []
        # A fine lattice would be mostly zeros, so it keeps the residuals that it saw instead.
        self._fine = []
        for lattice in lattices:
            level = LevelOperator(lattice, samples.points, weights)
            seen = level.absorb(residuals, passes, progress)
            if lattice.size <= max(2 * count, 16):
                controls.append(level.control(seen))
            else:
                self._fine.append((level, level.spread.tocsr(), seen))
        self._coarse = LatticeSum(lattices[: len(controls)], controls)

    def weights(self, points: np.ndarray, gradients: bool) -> np.ndarray:
        """Return the (m, d, n) weights of the samples."""
        weights = self._trend.design(points, gradients) @ self._trend.operator
        for index, term in enumerate(TERMS[: weights.shape[1]]):
            weights[:, index] += self._coarse.evaluate(points, term)
            for level, spread, seen in self._fine:
                weights[:, index] += (level.basis_at(points, term) @ spread) @ seen
        return weights
