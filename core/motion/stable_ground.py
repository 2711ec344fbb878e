"""What the motion measured on ground that stands still says about the images' fit and noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..cleaning.collinearity import on_one_line
from ..cleaning.sigmas import NORMAL_DEVIATION
from ..errors import InputError

LEAST_PIXELS = 25
MOST_FITTED = 50_000
# A pixel that misses the fit by so many times the median is left out of it.
BLUNDER = 3.0


@dataclass(frozen=True)
class Misregistration:
    """The false motion `shift + gradient @ (pixel - centre)`, all in (columns, rows)."""

    centre: np.ndarray
    shift: np.ndarray
    gradient: np.ndarray

    @classmethod
    def fit(cls, pixels: np.ndarray, motion: np.ndarray, affine: bool) -> Misregistration:
        """Fit the (2, n) motion of (2, n) pixels that should not have moved, despite blunders."""
        centre = pixels.mean(axis=1, dtype=float)
        if not affine:
            return cls(centre, np.median(motion, axis=1).astype(float), np.zeros((2, 2)))
        some = np.random.default_rng(0).permutation(pixels.shape[1])[:MOST_FITTED]
        places, values = pixels.T[some] - centre, motion.T[some]
        if on_one_line(places):
            raise InputError(
                "The stable ground lies on one line, which fixes no affine fit. Add polygons "
                "beside it, or fit a shift."
            )
        design, weights = np.column_stack([np.ones(len(places)), places]), np.ones(len(places))
        # The least sum of distances finds the blunders, and least squares then do without them.
        for step in range(30):
            weighted = design.T * weights
            terms = np.linalg.lstsq(weighted @ design, weighted @ values, rcond=None)[0]
            misses = np.hypot(*(values - design @ terms).T) + 1e-4
            weights = 1 / misses if step < 25 else misses <= BLUNDER * np.median(misses)
        return cls(centre, terms[0], terms[1:].T)

    def removed(self, u: np.ndarray, v: np.ndarray, top: int) -> np.ndarray:
        """Return the ground's own motion in a block of rows that starts at `top`."""
        if not self.gradient.any():
            return np.stack([u - float(self.shift[0]), v - float(self.shift[1])])
        row, column = np.indices(u.shape, sparse=True)
        x, y = column - self.centre[0], row + top - self.centre[1]
        false = [shift + a * x + b * y for shift, (a, b) in zip(self.shift, self.gradient)]
        # The later image is turned and scaled with all that moved in it.
        back = np.linalg.inv(np.eye(2) + self.gradient)
        return np.einsum("ij,j...->i...", back, np.subtract([u, v], false)).astype(u.dtype)


def extrapolation(pixels: np.ndarray, shape: tuple[int, ...]) -> float:
    """Return how many times less sure an affine fit to (2, n) pixels is at the worst corner."""
    corners = np.indices((2, 2)).reshape(2, 4) * np.array(shape[::-1])[:, None]
    steps = corners - pixels.mean(axis=1, dtype=float)[:, None]
    return float(np.sqrt(1 + (steps * np.linalg.solve(np.cov(pixels), steps)).sum(axis=0).max()))


def scatter(motion: np.ndarray) -> tuple[float, float, float]:
    """Return each component's robust standard deviation and the RMS length of (2, n) motion."""
    x, y = np.median(np.abs(motion), axis=1) / NORMAL_DEVIATION
    return float(x), float(y), float(np.sqrt((motion * motion).sum(axis=0).mean(dtype=float)))
