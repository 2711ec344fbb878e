"""Values at scattered points, and their errors when withheld."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..cleaning.arrays import as_floats, as_points, as_shaped
from ..cleaning.coincident import Groups, equal_rows
from ..cleaning.collinearity import on_one_line
from ..errors import InputError
from .gaps import Gaps


@dataclass(frozen=True)
class Samples:
    """Values at scattered points in a plane. A row that repeats another counts once in a fit.

    Parameters
    ----------
    points : (..., 2) array_like
        x and y, which are kept as n rows. Shepard's methods also take (..., 3).
    values : (...) or (..., k) array_like
        One value or k components at each point. Results have a k axis only if these do.
    sigmas : array_like, optional
        Standard deviations: one for all, one for each point, or one for each value.
    trusted : (...) array_like of bool, optional
        The points that a robust method must not take for outliers.

    Examples
    --------
    >>> from geospline import core
    >>> core.Samples([[0, 0], [4, 0], [0, 3]], [7, 8, 9], 0.5).sigmas
    array([0.5, 0.5, 0.5])
    """

    points: np.ndarray
    values: np.ndarray
    sigmas: np.ndarray | None = None
    trusted: np.ndarray | None = None

    def __post_init__(self) -> None:
        points = as_floats(self.points, "points")
        # How many columns a table may have is for its method to say.
        table = points.ndim == 2 and len(points) > points.shape[1] > 0
        points, leading = as_points(points, "points", points.shape[1:] if table else (2, 3))
        values = as_shaped(self.values, "values", leading, (*leading, None))
        components = values.shape[len(leading) :]
        object.__setattr__(self, "points", points)
        object.__setattr__(self, "values", values.reshape(len(points), *components))
        if self.sigmas is not None:
            sigmas = as_shaped(self.sigmas, "sigmas", *dict.fromkeys([values.shape, leading, ()]))
            if sigmas.shape != values.shape:
                sigmas = (sigmas.T * np.ones(values.T.shape)).T
            object.__setattr__(self, "sigmas", sigmas.reshape(self.values.shape))
        if self.trusted is not None:
            trusted = as_shaped(self.trusted, "trusted", leading).ravel() > 0
            object.__setattr__(self, "trusted", trusted)

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def gaps(self) -> Gaps:
        """How far from these samples results lie."""
        return Gaps(self.points, self.values)

    def take(self, rows: np.ndarray) -> Samples:
        """Return the samples picked by an index array or a mask."""
        sigmas, trusted = (one if one is None else one[rows] for one in (self.sigmas, self.trusted))
        # Indices may repeat a row.
        kind = type(self) if np.asarray(rows).dtype == bool else Samples
        return kind(self.points[rows], self.values[rows], sigmas, trusted)

    def distinct(self) -> tuple[Samples, Groups]:
        """Return each measurement once, with (n, k) values, and the groups of repeated rows."""
        values = self.values if self.values.ndim == 2 else self.values[:, None]
        columns = [self.points, values]
        if self.sigmas is not None:
            columns.append(self.sigmas.reshape(values.shape))
        groups = equal_rows(*columns)
        if len(groups) < len(self):
            columns = [column[groups.first] for column in columns]
        distinct = DistinctSamples(*columns)
        if self.trusted is not None:
            distinct = replace(distinct, trusted=groups.sums(self.trusted))
        return distinct, groups

    def variances(self) -> np.ndarray:
        """Return the (n, k) variances of the values, which are zero if unknown."""
        return np.zeros(self.values.shape) if self.sigmas is None else self.sigmas**2

    def relative_variances(self) -> np.ndarray:
        """Return (n, k) variances that are typically 1, for methods that only need weights.

        Half of each is the median variance, so that no tiny sigma outvotes all the others.
        """
        variances = self.variances()
        if not variances.any():
            return np.ones(variances.shape)
        return (1 + variances / np.median(variances[variances > 0])) / 2

    def credence(self) -> np.ndarray:
        """Return (n,) weights for comparing errors: 1, but less for an unusually large sigma."""
        return np.minimum(3 / np.sqrt(self.relative_variances().mean(axis=1)), 1)

    def as_noise(self, noise: np.ndarray) -> np.ndarray:
        """Return the values' covariance: a block for each sample, or the full matrix."""
        size = self.values.size
        block = (size // len(self),) * 2
        return as_shaped(noise, "noise", (len(self), *block), (size, size))

    def check(self, area: bool = True) -> None:
        """Raise `InputError` unless the samples are finite, and with `area` span one in a plane."""
        as_points(self.points, "points", (2,) if area else (2, 3))
        if area and len(self) < 3:
            raise InputError(
                "A surface needs at least 3 points, but there are {count}.", count=len(self)
            )
        if not self.values.size:
            raise InputError("A surface needs at least one point with a value.")
        if not (np.isfinite(self.points).all() and np.isfinite(self.values).all()):
            raise InputError("Some points or values are not finite numbers. Remove them.")
        if self.sigmas is not None and not (np.isfinite(self.sigmas) & (self.sigmas >= 0)).all():
            raise InputError("Each value needs a finite sigma that is not negative.")
        if area and on_one_line(self.points):
            raise InputError(
                "All points lie on one line, so they do not define a surface. "
                "Add points to the side of that line."
            )


def as_samples(samples: object) -> Samples:
    """Refuse an argument that is something else, such as a bare array."""
    if not isinstance(samples, Samples):
        raise InputError("'samples' must be Samples(points, values).")
    return samples


class DistinctSamples(Samples):
    """What a method gets to fit: (n, k) values, of which every row counts."""


@dataclass(frozen=True)
class WithheldErrors:
    """Each sample's value minus its prediction from the other samples, as (n, k) `errors`.

    `sigmas` is the (n, k) size that they were expected to have, the sample's noise included.
    """

    errors: np.ndarray
    sigmas: np.ndarray
