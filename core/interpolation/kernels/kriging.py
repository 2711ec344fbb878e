"""The dense linear system of collocation and of splines, with a free plane."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.linalg import cho_solve, lapack

from ...errors import InputError
from .functions import Kernel

# Elements in the arrays of one step, so that they stay within the processor's cache.
CACHED = 25_000


def kernel_matrix(kernel: Kernel, places: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    """Return the (c m, c n) covariance between located places and nodes, component by component."""
    count, coupled = places.shape[1], kernel.coupled
    matrix = np.empty((coupled, count, coupled, nodes.shape[1]))
    step = max(CACHED // nodes.shape[1], 1)
    for first in range(0, count, step):
        block = kernel.between(places[:, first : first + step, None], nodes[:, None])
        matrix[:, first : first + step] = block.transpose(0, 2, 1, 3)
    return matrix.reshape(coupled * count, -1)


class KrigingSystem:
    """The factorised (n, n) covariance `matrix` of some samples, with `noise` on its diagonal.

    The columns of the (n, p) `design`, usually planes, are free and are projected out of the
    matrix. What is left is positive definite for splines too, so Cholesky's method serves all.
    """

    def __init__(self, matrix: np.ndarray, noise: np.ndarray, design: np.ndarray) -> None:
        left, sizes, right = np.linalg.svd(design, full_matrices=False)
        rank = sizes > 1e-8 * sizes[0]
        self._planes, self._to_planes = left[:, rank], right[rank].T / sizes[rank]
        self._coupling = matrix @ self._planes + noise[:, None] * self._planes
        self._inner = self._planes.T @ self._coupling
        # Any positive number can stand in for the planes; one of like size keeps the precision.
        self._size = float(np.abs(self._inner).max())
        self._filler = max(float(np.median(matrix.diagonal() + noise)), 1e-6 * self._size)
        self._factor = self._factorise(matrix, noise)

    def _factorise(self, matrix: np.ndarray, noise: np.ndarray) -> np.ndarray:
        inner = self._inner + self._filler * np.eye(len(self._inner))
        half = self._planes @ inner / 2 - self._coupling
        for jitter in (0, 1e-17, 1e-15, 1e-13, 1e-11):
            projected = np.hstack([half, self._planes]) @ np.hstack([self._planes, half]).T
            projected += matrix
            projected.flat[:: len(matrix) + 1] += noise + jitter * self._size
            factor, failed = lapack.dpotrf(projected.T, lower=True, overwrite_a=True)
            if not failed:
                return factor
        raise InputError(
            "The equations of the surface are singular. Some points may nearly coincide: "
            "merge them, or allow some smoothing."
        )

    def solve(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the coefficients of the kernels and of the planes for columns of values."""
        rest = self._project(values)
        kernels = self._project(cho_solve((self._factor, True), rest, check_finite=False))
        return kernels, self._to_planes @ (self._planes.T @ values - self._coupling.T @ kernels)

    def half_log_determinant(self) -> float:
        """Return the term of the restricted likelihood that does not depend on the values."""
        planes = self._planes.shape[1]
        return float(np.log(self._factor.diagonal()).sum() - planes * np.log(self._filler) / 2)

    def precision(self) -> np.ndarray:
        """Return the matrix that takes values to the kernels' coefficients."""
        lower = lapack.dpotri(self._factor, lower=True)[0]
        precision = lower + lower.T
        precision.flat[:: len(lower) + 1] /= 2
        precision -= (self._planes / self._filler) @ self._planes.T
        return precision

    def withheld(self, kernels: np.ndarray, coupled: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the leave-one-out errors, shaped like `kernels`, and their variances.

        Coupled components are withheld together. A sample that the plane needs gives NaN.
        """
        count = len(kernels) // coupled
        root = self._project(self._inverse_factor.T).reshape(coupled, count, -1)
        blocks = np.einsum("anj,bnj->nab", root, root)
        needed = np.sum(self._planes[:count] ** 2, axis=1) > 1 - 1e-9
        blocks[needed] = np.eye(coupled)
        covariances = np.linalg.inv(blocks)
        covariances[needed] = np.nan
        errors = np.einsum("nab,bnr->anr", covariances, kernels.reshape(coupled, count, -1))
        return errors.reshape(kernels.shape), np.einsum("naa->an", covariances).ravel()

    def weights(self, cross: np.ndarray, design: np.ndarray) -> np.ndarray:
        """Return the samples' weights in functionals, given their rows of kernels and planes."""
        planes = design @ self._to_planes
        whitened = self._whiten(cross, planes, cross @ self._planes)
        return self._project((whitened @ self._inverse_factor).T).T + planes @ self._planes.T

    def explained(self, cross: np.ndarray, design: np.ndarray) -> np.ndarray:
        """Return what the samples take off the (m, t, t) prior covariance of t functionals.

        `cross` is (m, t, samples) and `design` is (m, t, planes).
        """
        count, terms, _ = cross.shape
        flat = cross.reshape(count * terms, -1)
        planes, along = design @ self._to_planes, flat @ self._planes
        whitened = self._whiten(flat, planes.reshape(along.shape), along).reshape(cross.shape)
        mixed = (along.reshape(planes.shape) - planes @ self._inner / 2) @ planes.swapaxes(1, 2)
        return whitened @ whitened.swapaxes(1, 2) + mixed + mixed.swapaxes(1, 2)

    @cached_property
    def _inverse_factor(self) -> np.ndarray:
        return lapack.dtrtri(self._factor, lower=True)[0]

    def _project(self, columns: np.ndarray) -> np.ndarray:
        return columns - self._planes @ (self._planes.T @ columns)

    def _whiten(self, cross: np.ndarray, planes: np.ndarray, along: np.ndarray) -> np.ndarray:
        factors = np.hstack([-planes, planes @ self._inner - along])
        rest = factors @ np.hstack([self._coupling, self._planes]).T
        rest += cross
        # By blocks from the right, in place, to skip the zeros of the triangle.
        size = rest.shape[1]
        for end in range(size, 0, -160):
            start = max(end - 160, 0)
            rest[:, start:end] = rest[:, :end] @ self._inverse_factor[start:end, :end].T
        return rest
