"""The kernel and the polynomials of Meinguet's splines, for any dimension and order."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist


@dataclass(frozen=True)
class Polyharmonic:
    """The functions on R^n whose derivatives of order m have the least square integral."""

    dimension: int
    order: int

    @property
    def power(self) -> int:
        """The power 2m - n of the distance in the kernel."""
        return 2 * self.order - self.dimension

    @property
    def exponents(self) -> np.ndarray:
        """The (M, n) exponents of the monomials below degree m: 1, x, y, x², xy..."""
        axes = range(self.dimension)
        return np.array(
            [
                [factors.count(axis) for axis in axes]
                for degree in range(self.order)
                for factors in itertools.combinations_with_replacement(axes, degree)
            ]
        )

    def kernel(self, points: np.ndarray, nodes: np.ndarray) -> np.ndarray:
        """Return (-1)^m E(point - node), where E is the fundamental solution of Δ^m."""
        squared = cdist(points, nodes, "sqeuclidean")
        if self.dimension % 2:
            return self._factor * squared ** (self.power / 2)
        result = np.log(squared, out=np.zeros_like(squared), where=squared > 0)
        result *= squared if self.power == 2 else squared ** (self.power // 2)
        result *= self._factor / 2
        return result

    def kernel_slope(self, points: np.ndarray, nodes: np.ndarray) -> np.ndarray:
        """Return the kernel's derivative by the distance, divided by the distance."""
        squared = cdist(points, nodes, "sqeuclidean")
        apart = squared > 0
        squared[~apart] = 1.0
        inner = self.power if self.dimension % 2 else self.power / 2 * np.log(squared) + 1
        return self._factor * inner * squared ** (self.power / 2 - 1) * apart

    def monomials(self, points: np.ndarray, by: int | None = None) -> np.ndarray:
        """Return the (T, M) monomials at the points, or their derivatives by one axis."""
        exponents = self.exponents
        factor = np.ones(len(exponents))
        if by is not None:
            factor = exponents[:, by].astype(float)
            exponents[:, by] = np.maximum(exponents[:, by] - 1, 0)
        return factor * np.prod(points[:, None, :] ** exponents, axis=2)

    def vandermonde(self, points: np.ndarray, directions: np.ndarray) -> np.ndarray:
        """Return the matrix P: each monomial of each component, seen along each direction."""
        seen = directions[:, :, None] * self.monomials(points)[:, None, :]
        return seen.reshape(len(points), -1)

    @property
    def _factor(self) -> float:
        n, m = self.dimension, self.order
        common = 4**m * math.pi ** (n / 2) * math.factorial(m - 1)
        if n % 2:
            return math.gamma(n / 2 - m) / common
        return (-1) ** (m + n // 2 + 1) * 2 / (common * math.factorial(m - n // 2))
