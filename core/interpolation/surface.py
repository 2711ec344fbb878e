"""The interface that every scattered-data method shares."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..progress import SILENT, Progress


@dataclass(frozen=True)
class Samples:
    """Values at scattered points in a plane.

    `points` is (n, 2), `values` is (n, k), and `sigmas`, if known, holds the (n, k) standard
    deviations of the values.
    """

    points: np.ndarray
    values: np.ndarray
    sigmas: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.points)

    def take(self, rows: np.ndarray) -> Samples:
        """Return the samples picked by an index array or a mask."""
        sigmas = None if self.sigmas is None else self.sigmas[rows]
        return Samples(self.points[rows], self.values[rows], sigmas)


class Surface(ABC):
    """A fitted field of k components. Evaluation is chunked and may run on several threads."""

    @abstractmethod
    def values(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (m, k) values at (m, 2) points."""

    @abstractmethod
    def gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (m, k, 2) analytic derivatives by x and y."""


class Method(ABC):
    """The settings of one method, as a frozen dataclass."""

    @abstractmethod
    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        """Fit a surface to the samples."""
