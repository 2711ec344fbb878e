"""The error measures of a motion field. Fields are (2, rows, columns) arrays of u and v in pixels.

The results of blocks of rows add up to that of the whole.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..raster.resampling import spline_values
from .filters import differences


@dataclass(frozen=True)
class ErrorSums:
    """The sums of two measures over the pixels where both are known."""

    count: int = 0
    sums: tuple[float, ...] = (0.0, 0.0)

    @classmethod
    def of(cls, *measures: np.ndarray) -> ErrorSums:
        return cls(int(np.isfinite(measures[0]).sum()), tuple(map(np.nansum, measures)))

    @property
    def means(self) -> np.ndarray:
        return np.divide(self.sums, self.count)

    def __add__(self, other: ErrorSums) -> ErrorSums:
        return ErrorSums(self.count + other.count, tuple(np.add(self.sums, other.sums)))


def truth_errors(field: np.ndarray, truth: np.ndarray) -> ErrorSums:
    """Sum the angles between (u, v, 1) and its truth, and the distances between the end points."""
    (u, v), (true_u, true_v) = field.astype(float), truth.astype(float)
    distance = np.hypot(u - true_u, v - true_v)
    # The arc cosine of the definition would lose half the digits of a small angle.
    angle = np.arctan2(np.hypot(distance, u * true_v - v * true_u), u * true_u + v * true_v + 1)
    return ErrorSums.of(angle, distance)


def interpolation_errors(
    field: np.ndarray, before: np.ndarray, after: np.ndarray, first_row: int = 0
) -> ErrorSums:
    """Sum (after(x + v) - before(x))² from `first_row` on, as it is and over |∇before|² + 1."""
    rows, columns = np.indices(field.shape[1:])
    rows += first_row
    x, y = columns + field[0], rows + field[1]
    inside = (x >= 0) & (x <= after.shape[1] - 1) & (y >= 0) & (y <= after.shape[0] - 1)
    if not inside.any():
        return ErrorSums()
    top = max(first_row - 1, 0)
    strip = before[top : first_row + len(rows) + 1].astype(float)
    own = (rows[inside] - top, columns[inside])
    steepness = np.nansum(differences(strip) ** 2, axis=0)[own]
    squares = (spline_values(after, x[inside], y[inside]) - strip[own]) ** 2
    return ErrorSums.of(squares, squares / (steepness + 1))
