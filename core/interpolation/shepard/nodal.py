"""Nodal functions: the small polynomials through each node that Shepard's methods blend."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import combinations_with_replacement

import numpy as np


class NodalFunction(IntEnum):
    """The polynomial through each node of a modified Shepard method.

    Examples
    --------
    >>> from geospline import core
    >>> core.ModifiedShepard(core.NodalFunction.LINEAR).nodal_function.value
    1
    """

    CONSTANT = 0
    LINEAR = 1
    QUADRATIC = 2
    FAST_LINEAR = 3


@dataclass(frozen=True)
class Guards:
    """What keeps each node's polynomial bounded.

    It fades out past the (n,) `reach`, and its rise above the node's value is held between the
    (k, n) `low` and `high`.
    """

    reach: np.ndarray
    low: np.ndarray
    high: np.ndarray


@dataclass(frozen=True)
class NodalFunctions:
    """The polynomials of n nodes in D dimensions, with the node as every array's last axis.

    `centres` is (D, n) and `values` is (k, n). `coefficients` is (k, t, n), for the t terms
    that `monomials` lists.
    """

    centres: np.ndarray
    values: np.ndarray
    coefficients: np.ndarray
    guards: Guards | None = None

    @classmethod
    def constant(cls, points: np.ndarray, values: np.ndarray) -> NodalFunctions:
        """Return the functions that keep the (n, k) values of the (n, D) points."""
        return cls(points.T.copy(), values.T.copy(), np.zeros((values.shape[1], 0, len(points))))

    @classmethod
    def joined(cls, parts: Sequence[NodalFunctions]) -> NodalFunctions:
        """Return the nodes of all parts in a row."""

        def join(owners: Sequence[object], *names: str) -> list[np.ndarray]:
            return [np.concatenate([getattr(one, name) for one in owners], -1) for name in names]

        guards = [part.guards for part in parts if part.guards]
        centres, values, coefficients = join(parts, "centres", "values", "coefficients")
        joint = Guards(*join(guards, "reach", "low", "high")) if guards else None
        return cls(centres, values, coefficients, joint)

    def evaluate(
        self, nodes: np.ndarray, offsets: Sequence[np.ndarray], distances: np.ndarray
    ) -> list[np.ndarray]:
        """Return each component of the functions of `nodes`, at D offsets from their centres."""
        if not self.coefficients.shape[1]:
            return [values[nodes] for values in self.values]
        fade = None
        # Among the nodes nothing fades as a rule, and the factor would be exactly 1.
        if self.guards is not None and (distances > self.guards.reach[nodes]).any():
            fade = _fade(distances / self.guards.reach[nodes])
        results = []
        for component, values in enumerate(self.values):
            rise = _polynomial(self.coefficients[component][:, nodes], offsets)
            if fade is not None:
                rise *= fade
            if self.guards is not None:
                np.maximum(rise, self.guards.low[component][nodes], out=rise)
                np.minimum(rise, self.guards.high[component][nodes], out=rise)
            rise += values[nodes]
            results.append(rise)
        return results

    def slopes(
        self, component: int, nodes: np.ndarray, offsets: np.ndarray, distances: np.ndarray
    ) -> np.ndarray:
        """Return the (D, ...) derivatives of one component of `evaluate`."""
        coefficients = self.coefficients[component][:, nodes]
        slopes = np.zeros(offsets.shape)
        if not len(coefficients):
            return slopes
        slopes += coefficients[: len(offsets)]
        for (one, other), factor in zip(_pairs(len(offsets)), coefficients[len(offsets) :]):
            slopes[one] += factor * offsets[other]
            slopes[other] += factor * offsets[one]
        if self.guards is None:
            return slopes
        reach = self.guards.reach[nodes]
        fade = _fade(distances / reach)
        rise = _polynomial(coefficients, list(offsets)) * fade
        excess = np.maximum((distances / reach) ** 2 - 1, 0)
        slopes = fade * (slopes - rise * 4 * excess / reach**2 * offsets)
        low, high = self.guards.low[component][nodes], self.guards.high[component][nodes]
        return slopes * ((low < rise) & (rise < high))


def monomials(offsets: np.ndarray, quadratic: bool) -> np.ndarray:
    """Return the (..., t) terms of (..., D) offsets: x, y and, if quadratic, x², xy, y²."""
    if not quadratic:
        return offsets
    one, other = np.transpose(_pairs(offsets.shape[-1]))
    return np.concatenate([offsets, offsets[..., one] * offsets[..., other]], axis=-1)


def mean_gradients(offsets: np.ndarray, rises: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the (n, D, k) "fast linear" gradients: the mean slope towards q neighbours.

    `offsets` is (n, q, D), `rises` is (n, q, k) and `weights` is (n, q).
    """
    squares = np.sum(offsets**2, axis=2)
    shares = weights / np.maximum(weights.sum(axis=1, keepdims=True), np.finfo(float).tiny)
    return np.einsum("nq,nqd,nqk->ndk", shares / np.where(squares, squares, 1), offsets, rises)


def _pairs(dimensions: int) -> list[tuple[int, int]]:
    return list(combinations_with_replacement(range(dimensions), 2))


def _polynomial(coefficients: np.ndarray, offsets: Sequence[np.ndarray]) -> np.ndarray:
    """Evaluate by Horner's rule, in place: most of the time of an evaluation is spent here."""
    dimensions = len(offsets)
    squares = dict(zip(_pairs(dimensions), coefficients[dimensions:]))
    terms = []
    for axis, offset in enumerate(offsets):
        if squares:
            term = squares[axis, axis] * offset
            term += coefficients[axis]
            for other in range(axis + 1, dimensions):
                term += squares[axis, other] * offsets[other]
            term *= offset
        else:
            term = coefficients[axis] * offset
        terms.append(term)
    for term in terms[1:]:
        terms[0] += term
    return terms[0]


def _fade(ratios: np.ndarray) -> np.ndarray:
    """Return 1 up to a ratio of 1, then a smooth fall that outruns a quadratic's growth."""
    fade = ratios * ratios
    fade -= 1
    np.maximum(fade, 0, out=fade)
    fade *= fade
    fade += 1
    return np.reciprocal(fade, out=fade)
