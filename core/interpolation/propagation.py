"""Propagation of the samples' covariance through a surface that is linear in their values."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..progress import SILENT, Progress
from .surface import Surface
from .z_order import z_order


@dataclass(frozen=True)
class Influence:
    """One component at m points as `weights @ values.ravel()[columns]`; `weights` is (m, d, c)."""

    columns: np.ndarray
    weights: np.ndarray


class LinearSurface(Surface):
    """A surface whose values are weighted sums of the samples' values."""

    @abstractmethod
    def influence(self, points: np.ndarray, gradients: bool, progress: Progress) -> list[Influence]:
        """Return the weights of the samples for each component, at a few hundred points."""

    @abstractmethod
    def evaluate(self, points: np.ndarray, gradients: bool, progress: Progress) -> np.ndarray:
        """Return the (m, k, d) values, and their derivatives if asked."""

    def values(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        return self.evaluate(points, False, progress)[:, :, 0]

    def gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        return self.evaluate(points, True, progress)[:, :, 1:]

    def values_and_gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        return self.evaluate(points, True, progress)

    def propagated_covariance(
        self,
        points: np.ndarray,
        noise: np.ndarray,
        gradients: bool = False,
        progress: Progress = SILENT,
    ) -> np.ndarray:
        count, components = self.samples.values.shape
        matrix = self.samples.as_noise(noise)
        if matrix.ndim == 3:
            blocks = (matrix, np.arange(count), np.arange(count + 1))
            matrix = sparse.bsr_matrix(blocks, shape=(count * components,) * 2).tocsr()
        terms = 3 if gradients else 1
        result = np.zeros((len(points), components, terms, components, terms))
        # Neighbours share their samples, which keeps the weights of a local method narrow.
        order = z_order(points)
        for chunk in progress.chunks(len(points), 128):
            rows = order[chunk]
            influences = self.influence(points[rows], gradients, progress.cancel_only())
            for a, left in enumerate(influences):
                for b, right in enumerate(influences[a:], a):
                    block = _sandwich(left, matrix, right)
                    result[rows, a, :, b, :] = block
                    result[rows, b, :, a, :] = block.transpose(0, 2, 1)
        return result


def _sandwich(
    left: Influence, noise: np.ndarray | sparse.csr_matrix, right: Influence
) -> np.ndarray:
    """Return the (m, d, d) covariance between two components."""
    flat = left.weights.reshape(-1, len(left.columns))
    if isinstance(noise, np.ndarray):
        spread = flat @ noise[np.ix_(left.columns, right.columns)]
    else:
        spread = flat @ noise[left.columns][:, right.columns]
    return spread.reshape(right.weights.shape) @ right.weights.transpose(0, 2, 1)
