"""The vector thin-plate spline through directional constraints, after Schmitz.

The field minimises |v|²_m + λ Σ (v(a_i) · φ_i - α_i)², where |v|_m is the norm of its
derivatives of order m. An infinite λ meets every constraint exactly.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg

from ..cleaning.arrays import as_points, as_shaped
from ..cleaning.coincident import equal_rows
from ..errors import InputError, LimitError
from ..interpolation.kernels.kriging import KrigingSystem
from ..progress import SILENT, Progress
from .directional_constraints import CoincidentConstraintsError, Constraints, require_determined
from .polyharmonic import Polyharmonic

EXACT = math.inf
MOST_CONSTRAINTS = 5000
# Cross-validation and the condition numbers decompose the matrix, at ten times the cost.
MOST_DECOMPOSED = 2500
_CHUNK_PAIRS = 1 << 16
_MOST_MISSED = 1e-3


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
    """The smoothest vector field through directional constraints, as `fit` returns it.

    Attributes
    ----------
    constraints : Constraints
        Those that were given, without repeated rows.
    data_weight : float
        λ, in the units of the constraints.

    Examples
    --------
    >>> from geospline import core
    >>> points, directions = [[0, 0], [1, 0], [0, 1]] * 2, [[1, 0]] * 3 + [[0, 1]] * 3
    >>> given = core.Constraints(points, directions, [1, 3, 1, 5, 5, 4])
    >>> core.DirectionalSpline.fit(given).values([2, 2]).round(6).tolist()
    [5.0, 3.0]
    """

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
        """Fit the spline. A constraint that is given twice counts once.

        Parameters
        ----------
        constraints : Constraints
        order : int, optional
            m, by default the lowest that is at least 2 and above n/2.
        data_weight : float or None
            λ: small is smooth, and None chooses it by leaving out each place in turn. Infinity,
            the default, interpolates, and is unstable where a direction is short.
        progress : Progress, optional

        Returns
        -------
        DirectionalSpline
        """
        if not isinstance(constraints, Constraints):
            raise InputError("'constraints' must be a Constraints object.")
        space = _space(constraints.points.shape[1], order)
        if data_weight is not None:
            data_weight = float(as_shaped(data_weight, "data_weight", ()))
            if not data_weight > 0:
                raise InputError(
                    "The data weight λ must be above zero, not {value}.", value=data_weight
                )
        distinct = equal_rows(constraints.points, constraints.directions, constraints.values).first
        if len(distinct) < len(constraints):
            progress.warn(
                "{count} constraints repeat others, and count once.",
                count=len(constraints) - len(distinct),
            )
            constraints = constraints.take(distinct)
        _require_size(constraints, MOST_DECOMPOSED if data_weight is None else MOST_CONSTRAINTS)
        centre, scale = _frame(constraints.points)
        scaled = _scaled(constraints, centre, scale)
        require_determined(scaled, space, data_weight == EXACT, distinct + 1)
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

    def values(self, points: ArrayLike, progress: Progress = SILENT) -> np.ndarray:
        """Evaluate the field.

        Parameters
        ----------
        points : array_like, shape (..., n)
        progress : Progress, optional

        Returns
        -------
        ndarray, shape (..., k)
        """
        points, nodes, shape = self._inside(points)
        result = np.empty((len(points), self._loads.shape[1]))
        for rows in progress.chunks(len(points), _CHUNK_PAIRS // len(nodes)):
            result[rows] = self._space.kernel(points[rows], nodes) @ self._loads
        return (result + self._space.monomials(points) @ self._polynomial).reshape(shape)

    def gradients(self, points: ArrayLike, progress: Progress = SILENT) -> np.ndarray:
        """Evaluate the analytic derivatives of each component by each axis.

        Parameters
        ----------
        points : array_like, shape (..., n)
        progress : Progress, optional

        Returns
        -------
        ndarray, shape (..., k, n)
        """
        points, nodes, shape = self._inside(points)
        result = np.empty((len(points), self._loads.shape[1], nodes.shape[1]))
        for rows in progress.chunks(len(points), _CHUNK_PAIRS // len(nodes)):
            slope = self._space.kernel_slope(points[rows], nodes)
            for axis in range(nodes.shape[1]):
                step = np.subtract.outer(points[rows, axis], nodes[:, axis])
                trend = self._space.monomials(points[rows], by=axis) @ self._polynomial
                result[rows, :, axis] = (slope * step) @ self._loads + trend
        return result.reshape(*shape, nodes.shape[1]) / self._scale

    def condition(self, progress: Progress = SILENT) -> Condition:
        """Return the condition numbers of the thesis's chapter 8.

        As there, they refer to the unshifted, unscaled system, so all but `energy` depend on
        the origin of the coordinates.

        Parameters
        ----------
        progress : Progress, optional

        Returns
        -------
        Condition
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

    def _inside(self, value: ArrayLike) -> tuple[np.ndarray, np.ndarray, tuple[int, ...]]:
        """Return the scaled points and nodes, and the shape of the field at the points."""
        points, leading = as_points(value, "points", (len(self._centre),))
        points, nodes = (
            (p - self._centre) / self._scale for p in (points, self.constraints.points)
        )
        return points, nodes, (*leading, self._loads.shape[1])


def _space(dimension: int, order: int | None) -> Polyharmonic:
    lowest = dimension // 2 + 1
    if order is None:
        order = max(lowest, 2)
    if not float(as_shaped(order, "order", ())).is_integer() or order < lowest:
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
    noise, design = 1 / (weight * sizes**2), space.vandermonde(even.points, even.directions)
    progress.update(0.5)
    try:
        loads, polynomial = KrigingSystem(matrix, noise, design).solve(even.values[:, None])
        # The solver steadies a singular system, whose solution is then that of another.
        missed = np.abs(matrix @ loads + design @ polynomial + (noise * loads.T - even.values).T)
        solved = missed.max() <= _MOST_MISSED * np.abs(even.values).max()
    except InputError:
        solved = False
    if not solved:
        raise CoincidentConstraintsError(
            "The constraints are too close together to be met this exactly. Use fewer points, "
            "a lower order, or the inexact spline with a smaller λ."
        )
    progress.update(1.0)
    return loads * even.directions, polynomial.reshape(even.directions.shape[1], -1).T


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
    """Return the λ with the least sum of squared errors when each place is left out in turn."""
    bending, vectors = _spectrum(constraints, space, progress)
    if not bending.any():
        # The polynomial alone is all that these constraints allow, whatever λ is.
        return 1.0
    # From a polynomial fit to an interpolation, ten steps a decade.
    smooth, rough = 0.01 / bending[-1], min(100 / bending[0], 1e12 / bending[-1])
    weights = np.geomspace(smooth, rough, int(10 * np.log10(rough / smooth)) + 1)
    inverse = 1 / (bending[:, None] + 1 / weights)
    loads = vectors @ (inverse * (vectors.T @ constraints.values)[:, None])
    places, errors = equal_rows(constraints.points).index, np.zeros(len(weights))
    order = np.argsort(places, kind="stable")
    counts = np.bincount(places)[places[order]]
    for count in np.unique(counts):
        progress.check()
        rows = order[counts == count].reshape(-1, count)
        # A place without which the polynomial is undetermined cannot be left out.
        rows = rows[np.linalg.eigvalsh(vectors[rows] @ vectors[rows].swapaxes(1, 2))[:, 0] > 1e-12]
        own = vectors[rows]
        blocks = np.einsum("pim,pjm,mw->wpij", own, own, inverse, optimize=True)
        errors += (np.linalg.solve(blocks, loads.T[:, rows, None]) ** 2).sum(axis=(1, 2, 3))
    return float(weights[np.argmin(errors)])
