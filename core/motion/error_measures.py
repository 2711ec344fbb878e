"""The error measures of a motion field. Fields are (2, rows, columns) arrays of u and v in pixels.

The results of blocks of rows add up to that of the whole.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import distance_transform_edt, map_coordinates

from .filters import differences

# Rows beyond those sampled, over which the cubic spline forgets that the image was cut.
SPLINE_MARGIN = 12


@dataclass(frozen=True)
class TruthErrors:
    """Sums over the pixels where both the field and the truth are known."""

    count: int = 0
    angles: float = 0.0
    distances: float = 0.0

    @property
    def ae(self) -> float:
        """The mean angle between (u, v, 1) and its truth, in radians."""
        return self.angles / self.count if self.count else math.nan

    @property
    def aee(self) -> float:
        """The mean distance between the end points, in pixels."""
        return self.distances / self.count if self.count else math.nan

    def __add__(self, other: TruthErrors) -> TruthErrors:
        return TruthErrors(
            self.count + other.count, self.angles + other.angles, self.distances + other.distances
        )


@dataclass(frozen=True)
class InterpolationErrors:
    """Sums over the pixels that have a value and move to a place that has one."""

    count: int = 0
    squares: float = 0.0
    normalised_squares: float = 0.0

    @property
    def ie(self) -> float:
        """The RMS of after(x + v) - before(x), in the images' units."""
        return math.sqrt(self.squares / self.count) if self.count else math.nan

    @property
    def nie(self) -> float:
        """The same with each square divided by |∇before|² + 1."""
        return math.sqrt(self.normalised_squares / self.count) if self.count else math.nan

    def __add__(self, other: InterpolationErrors) -> InterpolationErrors:
        return InterpolationErrors(
            self.count + other.count,
            self.squares + other.squares,
            self.normalised_squares + other.normalised_squares,
        )


def truth_errors(field: np.ndarray, truth: np.ndarray) -> TruthErrors:
    """Compare a field with the true one. NaN marks what is unknown."""
    known = np.isfinite(field).all(axis=0) & np.isfinite(truth).all(axis=0)
    (u, v), (true_u, true_v) = field[:, known].astype(float), truth[:, known].astype(float)
    distance = np.hypot(u - true_u, v - true_v)
    # The arc cosine of the definition would lose half the digits of a small angle.
    angle = np.arctan2(np.hypot(distance, u * true_v - v * true_u), u * true_u + v * true_v + 1)
    return TruthErrors(int(known.sum()), float(angle.sum()), float(distance.sum()))


def interpolation_errors(
    field: np.ndarray, before: np.ndarray, after: np.ndarray, first_row: int = 0
) -> InterpolationErrors:
    """Draw the later image back along a field that starts at `first_row`, by a bicubic spline."""
    rows, columns = np.indices(field.shape[1:])
    rows += first_row
    x, y = columns + field[0], rows + field[1]
    inside = (x >= 0) & (x <= after.shape[1] - 1) & (y >= 0) & (y <= after.shape[0] - 1)
    if not inside.any():
        return InterpolationErrors()
    top = max(first_row - 1, 0)
    strip = before[top : first_row + len(rows) + 1].astype(float)
    own = (rows[inside] - top, columns[inside])
    steepness = np.nansum(differences(strip) ** 2, axis=0)[own]
    squares = (_bicubic(after, x[inside], y[inside]) - strip[own]) ** 2
    return InterpolationErrors(
        int(np.isfinite(squares).sum()),
        float(np.nansum(squares)),
        float(np.nansum(squares / (steepness + 1))),
    )


def _bicubic(image: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    top = max(int(y.min()) - SPLINE_MARGIN, 0)
    strip, places = image[top : int(y.max()) + SPLINE_MARGIN].astype(float), [y - top, x]
    void = np.isnan(strip)
    if not void.any():
        return map_coordinates(strip, places, order=3, mode="mirror")
    nearest = distance_transform_edt(void, return_distances=False, return_indices=True)
    values = map_coordinates(strip[tuple(nearest)], places, order=3, mode="mirror")
    return np.where(map_coordinates(void.astype(float), places, order=1) > 0, np.nan, values)
