"""The plane that is taken out of the values before a method fits the rest."""

from __future__ import annotations

import numpy as np

from .samples import Samples


class Trend:
    """Weighted least-squares planes over a set of points."""

    def __init__(self, points: np.ndarray, weights: np.ndarray | None = None) -> None:
        self._centre = np.array([column.mean() for column in points.T])
        self._scale = max(float(np.ptp(column)) for column in points.T)
        design = self.design(points)[:, 0].T
        weighted = design if weights is None else design * weights
        # (3, n): takes values to the coefficients of their plane.
        self.operator = np.linalg.pinv(weighted @ design.T) @ weighted

    def design(self, points: np.ndarray, gradients: bool = False) -> np.ndarray:
        """Return (m, d, 3), which takes coefficients to values, and to gradients if asked."""
        design = np.zeros((3 if gradients else 1, 3, len(points)))
        design[0, 0] = 1
        for axis in (0, 1):
            design[0, axis + 1] = (points[:, axis] - self._centre[axis]) / self._scale
            if gradients:
                design[axis + 1, axis + 1] = 1 / self._scale
        return design.transpose(2, 0, 1)

    def remove(self, values: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Return what their planes leave of the (n, k) values at this trend's own points."""
        return values - self.design(points)[:, 0] @ (self.operator @ values)

    def evaluate(
        self, coefficients: np.ndarray, points: np.ndarray, gradients: bool = False
    ) -> np.ndarray:
        """Return the (m, k, d) values of the planes with (3, k) coefficients."""
        design = self.design(points, gradients).transpose(2, 1, 0)
        terms = [row * design[index][:, None] for index, row in enumerate(coefficients[..., None])]
        return (terms[0] + terms[1] + terms[2]).T


def spread_about_plane(samples: Samples) -> float:
    """Return the root mean square of what a plane leaves of the values; never zero."""
    rest = Trend(samples.points).remove(samples.values, samples.points)
    least = 1e-9 * float(np.abs(samples.values).max()) + 1e-3 * np.sqrt(
        np.median(samples.variances())
    )
    return max(float(np.sqrt(np.mean(rest**2))), least, 1e-20)
