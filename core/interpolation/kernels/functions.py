"""Covariance functions, and the generalised ones of splines."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Union

import numpy as np

from ...messages import Message

# The x, y and any further properties of places, as arrays that broadcast.
Places = Union[np.ndarray, Sequence[np.ndarray]]

# Keeps logarithms and quotients finite where a point meets a sample.
TINY = 1e-200


class Kernel(ABC):
    """The covariance between two places, for `coupled` components at once."""

    coupled = 1

    def locate(self, points: np.ndarray, gradients: bool = False) -> np.ndarray:
        """Return the (f, m) properties of (m, 2) points. `gradients` prepares for `slopes`."""
        return np.ascontiguousarray(points.T)

    @abstractmethod
    def between(self, a: Places, b: Places) -> np.ndarray:
        """Return the (coupled, coupled, ...) covariance."""

    @abstractmethod
    def slopes(self, a: Places, b: Places) -> list[np.ndarray]:
        """Return what `between` does, and its derivatives by the x and y of `a`."""

    def scatter(self, places: np.ndarray) -> np.ndarray | float:
        """Return the variance of what is peculiar to a site and cannot be predicted."""
        return 0.0


@dataclass(frozen=True)
class RadialKernel(Kernel):
    """A function of distance, in units of `length`, with a constant `nugget` variance."""

    length: float
    nugget: float

    @abstractmethod
    def profile(self, squares: np.ndarray) -> np.ndarray:
        """Return the covariance at squared distances."""

    @abstractmethod
    def slope(self, squares: np.ndarray, profile: np.ndarray) -> np.ndarray:
        """Return the derivative of `profile` by the squared distance."""

    def between(self, a: Places, b: Places) -> np.ndarray:
        return self.profile(self._squares(a[0] - b[0], a[1] - b[1]))[None, None]

    def slopes(self, a: Places, b: Places) -> list[np.ndarray]:
        dx, dy = a[0] - b[0], a[1] - b[1]
        squares = self._squares(dx, dy)
        profile = self.profile(squares)
        slope = self.slope(squares, profile) * (2 / self.length**2)
        return [term[None, None] for term in (profile, slope * dx, slope * dy)]

    def scatter(self, places: np.ndarray) -> float:
        return self.nugget

    def _squares(self, dx: np.ndarray, dy: np.ndarray) -> np.ndarray:
        squares = dx * dx
        squares += dy * dy
        squares *= self.length**-2
        squares += TINY
        return squares


class Covariance(IntEnum):
    """The covariance functions of collocation, for r in units of the length.

    Examples
    --------
    >>> from geospline import core
    >>> core.Collocation(core.Covariance.CAUCHY).covariance.name
    'CAUCHY'
    """

    MATERN = 0  # (1 + r) exp(-r), of order 3/2
    CAUCHY = 1  # 1 / (1 + r²), as in Nuckelt's papers
    GAUSSIAN = 2  # exp(-r²)
    EXPONENTIAL = 3  # exp(-r)

    @property
    def label(self) -> Message:
        """The name for users."""
        return (
            Message("Matérn"),
            Message("Cauchy, r0²/(r0² + r²)"),
            Message("Gaussian"),
            Message("Exponential"),
        )[self]


@dataclass(frozen=True)
class CovarianceKernel(RadialKernel):
    """One of the covariance functions, with the variance `sill` at distance zero."""

    shape: Covariance
    sill: float

    def profile(self, squares: np.ndarray) -> np.ndarray:
        if self.shape == Covariance.CAUCHY:
            return self.sill / (1 + squares)
        if self.shape == Covariance.GAUSSIAN:
            return self.sill * decay(squares)
        distances = np.sqrt(squares)
        if self.shape == Covariance.EXPONENTIAL:
            return self.sill * decay(distances)
        return self.sill * (1 + distances) * decay(distances)

    def slope(self, squares: np.ndarray, profile: np.ndarray) -> np.ndarray:
        if self.shape == Covariance.CAUCHY:
            return -profile / (1 + squares)
        if self.shape == Covariance.GAUSSIAN:
            return -profile
        if self.shape == Covariance.EXPONENTIAL:
            return profile / (-2 * np.sqrt(squares))
        return profile / (-2 - 2 * np.sqrt(squares))


def decay(exponents: np.ndarray) -> np.ndarray:
    """Return exp(-x), but never so small that products turn into slow denormal numbers."""
    result = np.minimum(exponents, 60.0)
    return np.exp(np.negative(result, out=result), out=result)
