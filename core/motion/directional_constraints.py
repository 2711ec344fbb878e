"""Constraints that each give one component of a vector field, and why they may not suffice."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..cleaning.arrays import as_shaped
from ..cleaning.coincident import equal_rows
from ..errors import InputError
from ..messages import listed
from .polyharmonic import Polyharmonic

# Below this share of the largest, a direction or a singular value is only rounding noise.
NEGLIGIBLE = 1e-10


class UndeterminedError(InputError):
    """The constraints do not determine one field. The subclasses name the usual causes."""


class TooFewConstraintsError(UndeterminedError):
    """There are fewer constraints than the polynomial part has coefficients."""


class ParallelDirectionsError(UndeterminedError):
    """No constraint sees the field along some direction: the aperture problem."""


class ZeroGradientError(UndeterminedError):
    """A constraint has no direction."""


class CoincidentConstraintsError(UndeterminedError):
    """Exact constraints at one place repeat or contradict each other."""


@dataclass(frozen=True)
class Constraints:
    """The conditions v(point) · direction = value on a vector field v.

    Parameters
    ----------
    points : array_like, shape (T, n)
    directions : array_like, shape (T, k)
        For image motion k = n, and this is the image's gradient.
    values : array_like, shape (T,)
        For image motion, minus the image's change in time.

    Examples
    --------
    >>> from geospline import core
    >>> core.Constraints([[0, 0], [5, 1]], [[1, 0], [3, 4]], [0.5, 2]).lengths.tolist()
    [1.0, 5.0]
    """

    points: np.ndarray
    directions: np.ndarray
    values: np.ndarray

    def __post_init__(self) -> None:
        points = as_shaped(self.points, "points", (None, None))
        arrays = {
            "points": points,
            "directions": as_shaped(self.directions, "directions", (len(points), None)),
            "values": as_shaped(self.values, "values", (len(points),)),
        }
        finite = np.isfinite(np.column_stack(list(arrays.values()))).all(axis=1)
        if not finite.all():
            raise InputError(
                "Constraint {number} holds a missing or infinite number. Leave it out.",
                number=int(np.argmin(finite)) + 1,
            )
        for name, array in arrays.items():
            object.__setattr__(self, name, array)

    def __len__(self) -> int:
        return len(self.values)

    def take(self, rows: np.ndarray) -> Constraints:
        """Return the constraints picked by an index array or a mask."""
        return Constraints(self.points[rows], self.directions[rows], self.values[rows])

    @property
    def lengths(self) -> np.ndarray:
        """The length of each direction."""
        return np.linalg.norm(self.directions, axis=1)

    @property
    def vanishing(self) -> np.ndarray:
        """True for each constraint whose direction is zero, up to rounding."""
        lengths = self.lengths
        return lengths <= NEGLIGIBLE * lengths.max(initial=0.0)


def require_determined(
    constraints: Constraints, space: Polyharmonic, exact: bool, numbers: np.ndarray
) -> None:
    """Raise the `UndeterminedError` that says why the constraints give no single spline.

    The points should be centred and scaled to about unit size. `numbers` name the constraints.
    """
    needed = len(space.exponents) * constraints.directions.shape[1]
    if len(constraints) < needed:
        raise TooFewConstraintsError(
            "Too few constraints: there are {count}, and a spline of order {order} needs at "
            "least {needed}. Add points.",
            count=len(constraints),
            order=space.order,
            needed=needed,
        )
    _require_gradients(constraints, needed, exact, numbers)
    usable = constraints.take(~constraints.vanishing)
    units = usable.directions / usable.lengths[:, None]
    if _rank(units) < units.shape[1]:
        unseen = np.linalg.svd(units, full_matrices=False)[2][-1]
        unseen = np.round(unseen * np.sign(unseen[np.argmax(np.abs(unseen))]), 2) + 0.0
        raise ParallelDirectionsError(
            "All gradients are parallel, or lie in one plane, so motion along ({direction}) "
            "cannot be seen. Add points whose gradients point that way.",
            direction=", ".join(f"{part:g}" for part in unseen),
        )
    if _rank(space.vandermonde(usable.points, units)) < needed:
        raise UndeterminedError(
            "The constraints leave a polynomial motion of degree {degree} undetermined, as "
            "points on one line do, or gradients that all point to one centre. Spread the "
            "points over more varied gradients.",
            degree=space.order - 1,
        )
    if exact:
        _require_independent(usable.points, units, numbers)


def _require_gradients(
    constraints: Constraints, needed: int, exact: bool, numbers: np.ndarray
) -> None:
    vanishing = constraints.vanishing
    count = int(vanishing.sum())
    if len(constraints) - count < needed:
        raise ZeroGradientError(
            "{count} of {total} constraints have a zero gradient, and at least {needed} need "
            "one that is not zero. Choose points where the image has texture.",
            count=count,
            total=len(constraints),
            needed=needed,
        )
    if exact and count:
        raise ZeroGradientError(
            "{count} constraints have a zero gradient, first of all number {number}, so no field "
            "can meet them exactly. Leave them out, or use the inexact spline.",
            count=count,
            number=int(numbers[vanishing][0]),
        )


def _require_independent(points: np.ndarray, units: np.ndarray, numbers: np.ndarray) -> None:
    places = equal_rows(points).index
    for place in np.flatnonzero(np.bincount(places) > 1):
        rows = np.flatnonzero(places == place)
        if _rank(units[rows]) < len(rows):
            raise CoincidentConstraintsError(
                "Constraints {numbers} lie at the same point and repeat or contradict each "
                "other. Keep one of them, or use the inexact spline.",
                numbers=listed(numbers[rows]),
            )


def _rank(matrix: np.ndarray) -> int:
    singular = np.linalg.svd(matrix, compute_uv=False)
    return int((singular > NEGLIGIBLE * singular[0]).sum())
