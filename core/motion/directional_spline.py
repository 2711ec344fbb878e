"""The vector thin-plate spline through directional constraints, after Schmitz.

The field minimises |v|²_m + λ Σ (v(a_i) · φ_i - α_i)², where |v|_m is the norm of its
derivatives of order m. An infinite λ meets every constraint exactly.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..errors import InputError, LimitError
from ..progress import SILENT, Progress
from .directional_constraints import CoincidentConstraintsError, Constraints, require_determined
from .polyharmonic import Polyharmonic

EXACT = math.inf
MOST_CONSTRAINTS = 5000
# Cross-validation and the condition numbers decompose the matrix, at ten times the cost.
MOST_DECOMPOSED = 2500
_CHUNK_PAIRS = 1 << 16


@dataclass(frozen=True)
class Condition:
    """How much an error in the values α can grow, in the units of the constraints.

    `absolute` and `relative` measure the coefficients (γ, β), `relative_bound` is the largest
    `relative` that any α can have, and `energy` is the largest change of |v|²_m for an error of
    length one. `worst_error` is the error of length one that attains `absolute`.
    """

    absolute: float
    relative: float
    relative_bound: float
    energy: float
    worst_error: np.ndarray


@dataclass(frozen=True)
class DirectionalSpline:
    """A fitted field. `data_weight` is its λ, in the units of the constraints."""

    constraints: Constraints
    data_weight: float
    _space: Polyharmonic
    _centre: np.ndarray
    _scale: float
    _loads: np.ndarray
    _polynomial: np.ndarray

    @classmethod
    def fit(
        cls,
        constraints: Constraints,
        order: int | None = None,
        data_weight: float | None = EXACT,
        progress: Progress = SILENT,
    ) -> DirectionalSpline:
        """Fit the spline of `order` m, by default the lowest that is at least 2 and above n/2.

        `data_weight` is λ: small is smooth, `EXACT` interpolates, and None chooses it by
        leave-one-out cross-validation. The exact spline is unstable where a gradient is small.
        """
        space = _space(constraints.points.shape[1], order)
        if data_weight is not None and not data_weight > 0:
            raise InputError(
                "The data weight λ must be above zero, not {value}.", value=data_weight
            )
        _require_size(constraints, MOST_DECOMPOSED if data_weight is None else MOST_CONSTRAINTS)
        centre, scale = _frame(constraints.points)
        scaled = _scaled(constraints, centre, scale)
        require_determined(scaled, space, exact=data_weight == EXACT)
        used = ~scaled.vanishing
        if not used.all():
            progress.warn(
                "{count} constraints have a zero gradient and no effect on the field.",
                count=int((~used).sum()),
            )
        if data_weight is None:
            data_weight = _cross_validate(scaled.take(used), space, progress) / scale**space.power
            progress.info("Cross-validation chose λ = {value:.4g}.", value=data_weight)
        loads = np.zeros_like(scaled.directions)
        weight = data_weight * scale**space.power
        loads[used], polynomial = _solve(scaled.take(used), space, weight, progress)
        return cls(constraints, data_weight, space, centre, scale, loads, polynomial)

    def values(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (p, k) field at (p, n) points."""
        points, nodes = self._inside(points), self._inside(self.constraints.points)
        result = np.empty((len(points), self._loads.shape[1]))
        for rows in progress.chunks(len(points), _CHUNK_PAIRS // len(nodes)):
            result[rows] = self._space.kernel(points[rows], nodes) @ self._loads
        return result + self._space.monomials(points) @ self._polynomial

    def gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (p, k, n) analytic derivatives of each component by each axis."""
        points, nodes = self._inside(points), self._inside(self.constraints.points)
        result = np.empty((len(points), self._loads.shape[1], nodes.shape[1]))
        for rows in progress.chunks(len(points), _CHUNK_PAIRS // len(nodes)):
            slope = self._space.kernel_slope(points[rows], nodes)
            for axis in range(nodes.shape[1]):
                step = np.subtract.outer(points[rows, axis], nodes[:, axis])
                trend = self._space.monomials(points[rows], by=axis) @ self._polynomial
                result[rows, :, axis] = (slope * step) @ self._loads + trend
        return result / self._scale

    def condition(self, progress: Progress = SILENT) -> Condition:
        """Return the condition numbers of the thesis's chapter 8.

        As there, they refer to the unshifted, unscaled system, so all but `energy` depend on
        the origin of the coordinates.
        """
        given, space = self.constraints, self._space
        _require_size(given, MOST_DECOMPOSED)
        unit = self._scale**space.power
        bending, vectors = _spectrum(_scaled(given, self._centre, self._scale), space, progress)
        bending = bending * unit
        inverse = 1 / (bending + 1 / self.data_weight)
        to_loads = (vectors * inverse) @ vectors.T
        system = _bending_matrix(given, space, progress) + np.eye(len(given)) / self.data_weight
        basis, triangle = np.linalg.qr(space.vandermonde(given.points, given.directions))
        to_polynomial = linalg.solve_triangular(triangle, basis.T - basis.T @ system @ to_loads)
        solution = np.vstack([to_loads, to_polynomial])
        progress.check()
        _, singular, errors = np.linalg.svd(solution, full_matrices=False)
        size = np.linalg.norm(solution @ given.values)
        return Condition(
            absolute=float(singular[0]),
            relative=float(singular[0] * np.linalg.norm(given.values) / size) if size else math.nan,
            relative_bound=float(singular[0] / singular[-1]),
            energy=float((bending * inverse**2).max(initial=0.0)),
            worst_error=errors[0],
        )

    def _inside(self, points: np.ndarray) -> np.ndarray:
        points = np.asarray(points, float)
        if points.ndim != 2 or points.shape[1] != len(self._centre):
            raise InputError(
                "The points must have the shape (p, {dimension}), not {shape}.",
                dimension=len(self._centre),
                shape=points.shape,
            )
        return (points - self._centre) / self._scale


def _space(dimension: int, order: int | None) -> Polyharmonic:
    lowest = dimension // 2 + 1
    if order is None:
        order = max(lowest, 2)
    if order != int(order) or order < lowest:
        raise InputError(
            "In {dimension} dimensions the order must be a whole number of at least {lowest}, "
            "not {order}.",
            dimension=dimension,
            lowest=lowest,
            order=order,
        )
    return Polyharmonic(dimension, int(order))


def _require_size(constraints: Constraints, most: int) -> None:
    if len(constraints) > most:
        raise LimitError(
            "There are {count} constraints. The directional spline takes {solved}, or "
            "{decomposed} with cross-validation or condition numbers. Use fewer points.",
            count=len(constraints),
            solved=MOST_CONSTRAINTS,
            decomposed=MOST_DECOMPOSED,
        )


def _frame(points: np.ndarray) -> tuple[np.ndarray, float]:
    """Return the centre and the half-width. One scale for all axes keeps the same spline."""
    if not len(points):
        return np.zeros(points.shape[1]), 1.0
    low, high = points.min(axis=0), points.max(axis=0)
    return (low + high) / 2, float((high - low).max()) / 2 or 1.0


def _scaled(constraints: Constraints, centre: np.ndarray, scale: float) -> Constraints:
    points = (constraints.points - centre) / scale
    return Constraints(points, constraints.directions, constraints.values)


def _bending_matrix(
    constraints: Constraints, space: Polyharmonic, progress: Progress
) -> np.ndarray:
    """Return the thesis's S, with the sign (-1)^m that makes γᵀSγ the energy."""
    points, directions = constraints.points, constraints.directions
    matrix = np.empty((len(points), len(points)))
    for rows in progress.part(0, 0).chunks(len(points), _CHUNK_PAIRS // len(points)):
        matrix[rows] = space.kernel(points[rows], points) * (directions[rows] @ directions.T)
    return matrix


def _solve(
    constraints: Constraints, space: Polyharmonic, weight: float, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return the loads γ_i φ_i and the (M, k) polynomial coefficients."""
    # Rows of equal size, also where gradients differ by orders of magnitude.
    lengths = constraints.lengths
    sizes = np.sqrt(lengths**2 + 1 / weight)
    even = Constraints(
        constraints.points, constraints.directions / sizes[:, None], constraints.values / sizes
    )
    matrix = _bending_matrix(even, space, progress)
    matrix[np.diag_indices_from(matrix)] += 1 / (weight * sizes**2)
    basis, triangle = np.linalg.qr(space.vandermonde(even.points, even.directions))
    # On the loads that no polynomial sees the matrix is positive definite. Replacing it by the
    # identity on the others lets one Cholesky factorisation solve the saddle-point system.
    coupling = matrix @ basis
    update = coupling - basis @ (basis.T @ coupling + np.eye(basis.shape[1])) / 2
    for rows in progress.part(0, 0.5).chunks(len(matrix), 256):
        matrix[rows] -= update[rows] @ basis.T + basis[rows] @ update.T
    trend = basis.T @ even.values
    try:
        factor = linalg.cho_factor(matrix.T, overwrite_a=True, check_finite=False)
    except linalg.LinAlgError:
        raise CoincidentConstraintsError(
            "The constraints are too close together to be met this exactly. Use fewer points, "
            "a lower order, or the inexact spline with a smaller λ."
        ) from None
    loads = linalg.cho_solve(factor, even.values - basis @ trend, check_finite=False)
    loads -= basis @ (basis.T @ loads)
    polynomial = linalg.solve_triangular(triangle, trend - coupling.T @ loads)
    progress.update(1.0)
    return loads[:, None] * even.directions, polynomial.reshape(even.directions.shape[1], -1).T


def _spectrum(
    constraints: Constraints, space: Polyharmonic, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return the eigenvalues and vectors of S on the loads that no polynomial sees."""
    vandermonde = space.vandermonde(constraints.points, constraints.directions)
    free = linalg.qr(vandermonde)[0][:, vandermonde.shape[1] :]
    matrix = _bending_matrix(constraints, space, progress) @ free
    progress.check()
    bending, vectors = np.linalg.eigh(free.T @ matrix)
    progress.check()
    return np.maximum(bending, np.finfo(float).eps * bending.max(initial=0.0)), free @ vectors


def _cross_validate(constraints: Constraints, space: Polyharmonic, progress: Progress) -> float:
    """Return the λ with the least sum of squared leave-one-out errors."""
    bending, vectors = _spectrum(constraints, space, progress)
    if not bending.any():
        # The polynomial alone is all that these constraints allow, whatever λ is.
        return 1.0
    # From a polynomial fit to an interpolation, ten steps a decade.
    smooth, rough = 0.01 / bending[-1], min(100 / bending[0], 1e12 / bending[-1])
    weights = np.geomspace(smooth, rough, int(10 * np.log10(rough / smooth)) + 1)
    inverse = 1 / (bending[:, None] + 1 / weights)
    # A constraint without which the polynomial is undetermined cannot be left out.
    spare = vectors[(vectors**2).sum(axis=1) > 1e-12]
    loads = spare @ (inverse * (vectors.T @ constraints.values)[:, None])
    errors = loads / (spare**2 @ inverse)
    return float(weights[np.argmin((errors**2).sum(axis=0))])
