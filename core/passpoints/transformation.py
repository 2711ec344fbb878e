"""Global transformations by least squares, with the standard deviations of their parameters.

A transformation maps a position to k values: to a position (k = 2), or to a change of height
(k = 1), for which the affine kind is a tilted plane and the translation a constant offset.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..cleaning.collinearity import on_one_line
from ..errors import InputError
from .choices import Transform

QUARTER_TURN = np.array([[0.0, -1.0], [1.0, 0.0]])
MIRROR = np.diag([1.0, -1.0])
# The powers of x and y in a polynomial's terms beyond the affine ones.
_SQUARES = ((2, 0), (1, 1), (0, 2))
POWERS = {
    Transform.POLYNOMIAL_2: _SQUARES,
    Transform.POLYNOMIAL_3: (*_SQUARES, (3, 0), (2, 1), (1, 2), (0, 3)),
}
_MOST_STEPS = 50


@dataclass(frozen=True)
class Estimate:
    """A parameter and its standard deviation, which is NaN without redundancy."""

    value: float
    sigma: float


@dataclass(frozen=True)
class Transformation:
    """value = `shift` + `matrix` (position - `centre`), with a (k, 2) matrix.

    The unknowns are the shift, then the factors of the (u, k, 2) `basis` of the matrix's changes.
    `cofactors` is the inverse of their normal matrix, and `squares` the weighted sum of squared
    residuals. A `mirrored` Helmert or rigid transformation reverses y before it turns.

    The `curvature` comes last among the unknowns, and acts on u = (position - `centre`) / `size`.
    A polynomial adds it, as (k, t) factors of the `POWERS` of u. A projective transformation
    divides the matrix's part by 1 + curvature · u, and is NaN from its horizon on.
    """

    kind: Transform
    mirrored: bool
    centre: np.ndarray
    shift: np.ndarray
    matrix: np.ndarray
    basis: np.ndarray
    cofactors: np.ndarray
    squares: float
    redundancy: int
    curvature: np.ndarray = field(default_factory=lambda: np.empty(0))
    size: float = 1.0

    @property
    def sigma0(self) -> float:
        """The standard deviation of one coordinate of weight 1; NaN without redundancy."""
        return float(np.sqrt(self.squares / self.redundancy)) if self.redundancy > 0 else np.nan

    def forward(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, k) values at (m, 2) positions."""
        # No matrix product: its rounding may depend on a point's place in the array.
        x, y = points[:, 0] - self.centre[0], points[:, 1] - self.centre[1]
        rises = np.column_stack([a * x + b * y for a, b in self.matrix])
        if self.kind == Transform.PROJECTIVE:
            rises /= self._divisors(points)
        elif self.kind in POWERS:
            for factors, term in zip(self.curvature.T, self._terms(points).T):
                rises += factors * term[:, None]
        return rises + self.shift

    def inverse(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, 2) positions that are mapped to these; a polynomial's only roughly."""
        offsets = self.steps_back(points - self.shift)
        if self.kind == Transform.PROJECTIVE:
            offsets /= self._divisors(self.centre - offsets)
        return self.centre + offsets

    def steps_back(self, rises: np.ndarray) -> np.ndarray:
        """Return the (m, 2) steps that `matrix` turns into these."""
        # LAPACK would wake OpenBLAS's threads, which then spin on the cores that warp a scan.
        (a, b), (c, d) = self.matrix
        x, y = rises.T / (a * d - b * c)
        return np.column_stack([d * x - b * y, a * y - c * x])

    def slopes(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, k, 2) derivatives of `forward` by x and y."""
        if self.kind.linear:
            return np.repeat(self.matrix[None], len(points), axis=0)
        steps = 1e-5 * self.size * np.eye(2)
        rises = [self.forward(points + step) - self.forward(points - step) for step in steps]
        return np.dstack(rises) / (2 * steps[0, 0])

    def design(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, k, unknowns) derivatives of `forward` by the unknowns."""
        offsets = points - self.centre
        if self.kind == Transform.PROJECTIVE:
            offsets = offsets / self._divisors(points)
            further = -(offsets @ self.matrix.T)[..., None] * offsets[:, None] / self.size
        elif self.kind in POWERS:
            further = np.kron(np.eye(len(self.shift)), self._terms(points)[:, None])
        else:
            return _design(self.kind, self.basis, offsets)
        return np.concatenate([_design(self.kind, self.basis, offsets), further], axis=2)

    def leverages(self, points: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Return the (m, k, k) variance of `forward`, over that of passpoints of these weights."""
        design = self.design(points)
        return design @ self.cofactors @ design.transpose(0, 2, 1) * weights[:, None, None]

    def parameters(self) -> dict[str, Estimate]:
        """Return the parameters by name.

        tx and ty (tz for heights) are the values at the origin, and cx and cy (cz) those at the
        centre. Then come scale and rotation (degrees anticlockwise), or the matrix's a11 to a22.
        The curvature is g1 and g2, or px20 to py03 by axis and powers; with it there is no tx, ty.
        """
        if self.kind == Transform.NONE:
            return {}
        covariance = self.sigma0**2 * self.cofactors
        count = len(self.shift)

        def estimate(value: float, slopes: np.ndarray) -> Estimate:
            return Estimate(float(value), float(np.sqrt(slopes @ covariance @ slopes)))

        found = {}
        for prefix, place in (("t", np.zeros((1, 2))), ("c", self.centre[None]))[
            not self.kind.linear :
        ]:
            axes = "xy" if count == 2 else "z"
            for axis, value, slopes in zip(axes, self.forward(place)[0], self.design(place)[0]):
                found[prefix + axis] = estimate(value, slopes)
        unit = np.eye(len(covariance))[count:]
        if self.kind >= Transform.AFFINE:
            for index, (row, column) in enumerate(np.ndindex(count, 2)):
                found[f"a{row + 1}{column + 1}"] = estimate(self.matrix[row, column], unit[index])
        names = [f"p{axis}{i}{j}" for axis in "xy" for i, j in POWERS.get(self.kind, ())]
        for name, value, slopes in zip(names or ("g1", "g2"), self.curvature.ravel(), unit[4:]):
            found[name] = estimate(value, slopes)
        if self.kind == Transform.HELMERT:
            scale = np.hypot(*self.matrix[:, 0])
            found["scale"] = estimate(scale, scale * unit[1])
        if self.kind in (Transform.HELMERT, Transform.RIGID):
            angle = np.arctan2(self.matrix[1, 0], self.matrix[0, 0])
            found["rotation"] = estimate(np.degrees(angle), np.degrees(unit[0]))
        return found

    def _divisors(self, points: np.ndarray) -> np.ndarray:
        u, v = (points - self.centre).T / self.size
        divisors = 1 + self.curvature[0] * u + self.curvature[1] * v
        return np.where(divisors > 0, divisors, np.nan)[:, None]

    def _terms(self, points: np.ndarray) -> np.ndarray:
        u, v = (points - self.centre).T / self.size
        # Products, since the rounding of a power may depend on a point's place in the array.
        return np.column_stack([np.prod([u] * i + [v] * j, axis=0) for i, j in POWERS[self.kind]])


def fit_transformation(
    kind: Transform,
    points: np.ndarray,
    values: np.ndarray,
    weights: np.ndarray,
    mirrored: bool = False,
) -> Transformation:
    """Fit (n, k) values at (n, 2) distinct points, with (n,) positive weights."""
    count, components = values.shape
    if count < max(kind.least_points, 1):
        raise InputError(
            "The transformation '{kind}' needs at least {least} passpoints at different places, "
            "but there are {count}. Add passpoints, or choose a simpler transformation.",
            kind=kind.label,
            least=max(kind.least_points, 1),
            count=count,
        )
    if not kind.linear:
        affine = fit_transformation(Transform.AFFINE, points, values, weights)
        return _curved(kind, affine, points, values, weights)
    centre, shift = np.zeros(2), np.zeros(components)
    if kind != Transform.NONE:
        centre, shift = (
            part[0] + weights @ (part - part[0]) / weights.sum() for part in (points, values)
        )
    offsets, rises = points - centre, values - shift
    matrix, basis = _matrix(kind, offsets, rises, weights, mirrored)
    design = _design(kind, basis, offsets) * np.sqrt(weights)[:, None, None]
    design = design.reshape(count * components, design.shape[2])
    return Transformation(
        kind,
        mirrored,
        centre,
        shift,
        matrix,
        basis,
        np.linalg.inv(design.T @ design),
        float(weights @ np.sum((rises - offsets @ matrix.T) ** 2, axis=1)),
        design.shape[0] - design.shape[1],
    )


def _curved(
    kind: Transform,
    affine: Transformation,
    points: np.ndarray,
    values: np.ndarray,
    weights: np.ndarray,
) -> Transformation:
    """Bend an affine transformation by Gauss-Newton steps. A polynomial needs only one."""
    shape = (2, len(POWERS[kind])) if kind in POWERS else (2,)
    size = float(np.abs(points - affine.centre).max())
    fit = replace(affine, kind=kind, curvature=np.zeros(shape), size=size)
    roots = np.sqrt(weights)[:, None]
    for _ in range(_MOST_STEPS):
        design = (fit.design(points) * roots[..., None]).reshape(values.size, -1)
        norms = np.maximum(np.linalg.norm(design, axis=0), 1e-300)
        left, sizes, right = np.linalg.svd(design / norms, full_matrices=False)
        if sizes[-1] < 1e-6 * sizes[0]:
            raise InputError(
                "The passpoints do not determine the transformation '{kind}': they lie in too few "
                "rows or on a curve, or some are swapped. Spread them over the area, or choose a "
                "simpler transformation.",
                kind=kind.label,
            )
        inverse = right.T / sizes / norms[:, None]
        fit = replace(fit, cofactors=inverse @ inverse.T, redundancy=values.size - len(norms))
        step = inverse @ (left.T @ ((values - fit.forward(points)) * roots).ravel())
        for part in step / 2 ** np.arange(12.0)[:, None]:
            trial = replace(
                fit,
                shift=fit.shift + part[:2],
                matrix=fit.matrix + part[2:6].reshape(2, 2),
                curvature=fit.curvature + part[6:].reshape(shape),
            )
            squares = float(np.sum(((values - trial.forward(points)) * roots) ** 2))
            if squares < (1 - 1e-10) * fit.squares:
                fit = replace(trial, squares=squares)
                break
        else:
            break
    return fit


def _matrix(
    kind: Transform, offsets: np.ndarray, rises: np.ndarray, weights: np.ndarray, mirrored: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Return the best matrix for centred coordinates, and the basis of its changes."""
    components = rises.shape[1]
    if kind in (Transform.NONE, Transform.TRANSLATION):
        return np.eye(2) if components == 2 else np.zeros((1, 2)), np.empty((0, components, 2))
    if kind == Transform.AFFINE:
        if on_one_line(offsets):
            raise InputError(
                "All passpoints lie on one line, so they do not define an affine transformation. "
                "Add a passpoint to the side of that line, or choose Helmert."
            )
        roots = np.sqrt(weights)[:, None]
        matrix = np.linalg.lstsq(offsets * roots, rises * roots, rcond=None)[0].T
        return matrix, np.eye(2 * components).reshape(-1, components, 2)
    flip = MIRROR if mirrored else np.eye(2)
    sums = (rises.T * weights) @ offsets @ flip
    cos, sin = sums[0, 0] + sums[1, 1], sums[1, 0] - sums[0, 1]
    if not (cos or sin):
        raise InputError(
            "The targets do not follow the source positions at all, so no rotation can be found. "
            "Check the fields of the target coordinates."
        )
    divisor = np.hypot(cos, sin) if kind == Transform.RIGID else weights @ np.sum(offsets**2, 1)
    matrix = (cos * np.eye(2) + sin * QUARTER_TURN) @ flip / divisor
    # The unknowns are the angle and the logarithm of the scale.
    basis = np.array([QUARTER_TURN @ matrix, matrix])
    return matrix, basis[:1] if kind == Transform.RIGID else basis


def _design(kind: Transform, basis: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    components = basis.shape[1]
    shifts = np.eye(components)[:, : 0 if kind == Transform.NONE else components]
    return np.concatenate(
        [np.broadcast_to(shifts, (len(offsets), *shifts.shape)), (basis @ offsets.T).T], axis=2
    )
