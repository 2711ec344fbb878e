"""Differences of height, in a form that adds up over tiles."""

from __future__ import annotations

import math
from dataclasses import astuple, dataclass

import numpy as np


@dataclass(frozen=True)
class Deviation:
    """The largest of the errors at some `cells`, and the sums of them, their sizes and squares."""

    max_error: float = 0.0
    cells: int = 0
    signed: float = 0.0
    sizes: float = 0.0
    squares: float = 0.0

    @classmethod
    def of(cls, errors: np.ndarray) -> Deviation:
        """Sum up the errors that are not NaN."""
        void = np.isnan(errors)
        errors = errors[~void] if void.any() else errors.ravel()
        sizes = np.abs(errors)
        sums = errors.sum(), sizes.sum(), np.einsum("i,i->", errors, errors)
        return cls(float(sizes.max(initial=0)), len(errors), *map(float, sums))

    def __add__(self, other: Deviation) -> Deviation:
        sums = (a + b for a, b in zip(astuple(self)[1:], astuple(other)[1:]))
        return Deviation(max(self.max_error, other.max_error), *sums)

    @property
    def rmse(self) -> float:
        """The root mean square error, or NaN without cells."""
        return math.sqrt(self.squares / (self.cells or math.nan))
