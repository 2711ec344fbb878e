"""Values at scattered points, and their errors when withheld."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import InputError


@dataclass(frozen=True)
class Samples:
    """Values at scattered points in a plane.

    `points` is (n, 2), `values` is (n, k), and `sigmas`, if known, holds the (n, k) standard
    deviations of the values. Shepard's methods also take (n, 3) points.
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

    def spans_area(self) -> bool:
        """Return whether there are three points or more, and they do not lie on one line."""
        if len(self) < 3:
            return False
        narrow, wide = np.linalg.eigvalsh(np.cov(np.ascontiguousarray(self.points.T)))[-2:]
        return bool(narrow > 1e-12 * wide)

    def check(self) -> None:
        """Raise `InputError` unless the samples are finite and span an area."""
        count = len(self)
        if self.points.ndim != 2 or self.values.ndim != 2 or len(self.values) != count:
            raise InputError("The points must have the shape (n, 2) and the values (n, k).")
        if count < 3:
            raise InputError(
                "A surface needs at least 3 points, but there are {count}.", count=count
            )
        if not (np.isfinite(self.points).all() and np.isfinite(self.values).all()):
            raise InputError("Some points or values are not finite numbers. Remove them.")
        if self.sigmas is not None and not (
            self.sigmas.shape == self.values.shape
            and np.isfinite(self.sigmas).all()
            and (self.sigmas >= 0).all()
        ):
            raise InputError("Each value needs a finite sigma that is not negative.")
        if not self.spans_area():
            raise InputError(
                "All points lie on one line, so they do not define a surface. "
                "Add points to the side of that line."
            )


@dataclass(frozen=True)
class WithheldErrors:
    """Each sample's value minus its prediction from the other samples, as (n, k) `errors`.

    `sigmas` is the (n, k) size that they were expected to have, the sample's noise included.
    """

    errors: np.ndarray
    sigmas: np.ndarray
