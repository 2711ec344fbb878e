"""A sum of kernels and a plane, fitted to one set of samples that is small enough to solve."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass

import numpy as np

from ..trend import Trend
from .functions import Kernel
from .kriging import CACHED, KrigingSystem, kernel_matrix

# A point and its four neighbours, and the weights that give the value and central differences.
STENCIL = np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]])
DIFFERENCES = np.array([[1, 0, 0, 0, 0], [0, 0.5, -0.5, 0, 0], [0, 0, 0, 0.5, -0.5]])


@dataclass(frozen=True)
class Group:
    """Components that share a system, because they are coupled or have the same noise."""

    components: list[int]
    system: KrigingSystem


class KernelPatch:
    """The fit to (n, k) values whose noise has the given (n, k) variances.

    Without `keep` the factorisation is redone when needed, so that many patches fit in memory.
    """

    def __init__(
        self, kernel: Kernel, points: np.ndarray, values: np.ndarray, noise: np.ndarray, keep: bool
    ) -> None:
        self._kernel, self._points, self._noise = kernel, points, noise
        self._nodes, self._trend = kernel.locate(points), Trend(points)
        self._groups: list[Group] | None = None
        groups = self.groups()
        self._groups = groups if keep else None
        self._solve(groups, values)

    def with_values(self, values: np.ndarray) -> KernelPatch:
        """Return the fit to other values."""
        patch = copy(self)
        patch._solve(self.groups(), values)
        return patch

    def groups(self) -> list[Group]:
        """Return the factorised systems."""
        if self._groups is not None:
            return self._groups
        matrix = kernel_matrix(self._kernel, self._nodes, self._nodes)
        every = list(range(self._noise.shape[1]))
        design = np.kron(np.eye(self._kernel.coupled), self._trend.design(self._points)[:, 0])
        if self._kernel.coupled > 1:
            return [Group(every, KrigingSystem(matrix, self._noise.T.ravel(), design))]
        shared = (self._noise == self._noise[:, :1]).all()
        return [
            Group(some, KrigingSystem(matrix, self._noise[:, some[0]], design))
            for some in ([every] if shared else [[one] for one in every])
        ]

    def evaluate(self, points: np.ndarray, gradients: bool) -> np.ndarray:
        """Return (m, k, d). No BLAS is used, so a point's result never depends on the others."""
        result = self._trend.evaluate(self._plane, points, gradients)
        places = self._kernel.locate(points, gradients)
        step = max(CACHED // len(self._points), 1)
        for first in range(0, len(points), step):
            rows = slice(first, first + step)
            for index, term in enumerate(self._terms(places[:, rows], gradients)):
                for a, own in enumerate(self._coefficients):
                    pairs = (
                        zip(term[a], self._coefficients) if len(term) > 1 else [(term[0, 0], own)]
                    )
                    for block, coefficients in pairs:
                        result[rows, a, index] += np.einsum("mn,n->m", block, coefficients)
        return result

    def likelihood(self, values: np.ndarray) -> float:
        """Return the negative restricted log-likelihood of the values that were fitted."""
        shares = self._kernel.coupled
        volume = sum(g.system.half_log_determinant() * len(g.components) for g in self.groups())
        return float(volume / shares + np.sum(self._coefficients * values.T) / 2)

    def withheld(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the (n, k) leave-one-out errors, and the surface's own variances there."""
        errors, variances = np.empty((2, *self._coefficients.shape))
        for group in self.groups():
            some = group.components
            columns = self._columns(self._coefficients[some])
            group_errors, totals = group.system.withheld(columns, self._kernel.coupled)
            errors[some] = group_errors.T.reshape(len(some), -1)
            variances[some] = totals.reshape(self._kernel.coupled, -1)
        return errors.T, np.maximum(variances.T - self._noise, 1e-9 * variances.T)

    def weights(self, groups: list[Group], points: np.ndarray, gradients: bool) -> list[np.ndarray]:
        """Return each component's (m, d, c n) weights of the samples, component by component."""
        terms = self._terms(self._kernel.locate(points, gradients), gradients)
        coupled = self._kernel.coupled
        cross = np.array(terms).transpose(3, 1, 0, 2, 4).reshape(-1, coupled * len(self._points))
        design = self._design(points, gradients).reshape(len(cross), -1)
        result = []
        for group in groups:
            weights = group.system.weights(cross, design)
            weights = weights.reshape(len(points), coupled, len(terms), -1)
            result += [weights[:, index % coupled] for index in range(len(group.components))]
        return result

    def covariance(
        self, groups: list[Group], located: np.ndarray, step: float | None
    ) -> np.ndarray:
        """Return the (m, k, d, k, d) error of the values, and of differences over +-`step`."""
        points = located[:2].T
        count, coupled = len(points), self._kernel.coupled
        stencil = STENCIL * step if step else STENCIL[:1]
        mix = DIFFERENCES / [[1], [step], [step]] if step else DIFFERENCES[:1, :1]
        # The neighbours keep the other properties of their point, which saves most of the work.
        x, y, *rest = located[:, :, None, None]
        places = [x + stencil[:, :1], y + stencil[:, 1:], *rest]
        cross = np.empty((count, coupled, len(mix), coupled, len(self._points)))
        length = max(CACHED // len(self._points) // len(stencil), 1)
        for first in range(0, count, length):
            rows = slice(first, first + length)
            block = self._kernel.between([one[rows] for one in places], self._nodes)
            cross[rows] = (mix @ block).transpose(2, 0, 3, 1, 4)
        cross = cross.reshape(count, coupled * len(mix), -1)
        within = self._kernel.between(places, [one.swapaxes(1, 2) for one in places])
        prior = (mix @ within @ mix.T).transpose(2, 0, 3, 1, 4)
        design = self._design(points, bool(step))
        result = np.zeros((count, *(len(self._coefficients), len(mix)) * 2))
        for group in groups:
            error = prior - group.system.explained(cross, design).reshape(prior.shape)
            for a in group.components[::coupled]:
                result[:, a : a + coupled, :, a : a + coupled] = error
        return result

    def _terms(self, places: np.ndarray, gradients: bool) -> list[np.ndarray]:
        pairs = places[:, :, None], self._nodes[:, None]
        return self._kernel.slopes(*pairs) if gradients else [self._kernel.between(*pairs)]

    def _solve(self, groups: list[Group], values: np.ndarray) -> None:
        self._coefficients = np.empty(values.T.shape)
        self._plane = np.empty((3, values.shape[1]))
        for group in groups:
            some = group.components
            kernels, planes = group.system.solve(self._columns(values.T[some]))
            self._coefficients[some] = kernels.T.reshape(len(some), -1)
            self._plane[:, some] = planes.T.reshape(len(some), 3).T

    def _columns(self, components: np.ndarray) -> np.ndarray:
        """Turn rows of components into a system's columns, stacking the coupled ones."""
        return components.reshape(len(components) // self._kernel.coupled, -1).T

    def _design(self, points: np.ndarray, gradients: bool) -> np.ndarray:
        return np.kron(np.eye(self._kernel.coupled)[None], self._trend.design(points, gradients))
