"""One level of the B-spline approximation of Lee, Wolberg and Shin (1997).

A point with basis weights w proposes the control values w r / sum(w²) for its residual r.
Each control point takes the mean of its proposals, weighted by w² and by the point's weight.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ...progress import Progress
from ..samples import Samples
from ..trend import Trend
from ..z_order import z_order
from .lattice import Lattice
from .stream import Stream

# From this many samples on, the levels are streamed.
STREAMED = 50_000


def sample_weights(samples: Samples) -> np.ndarray | None:
    """Return one weight for all components of each sample, or None if they are all alike."""
    return None if samples.sigmas is None else 1 / samples.relative_variances().mean(axis=1)


class Fitter:
    """Takes a plane out of the samples and then one level after another.

    `residuals` holds what is left, with its rows in `order`.
    """

    def __init__(self, samples: Samples, weights: np.ndarray | None) -> None:
        self._streamed = len(samples) >= STREAMED
        self.order = z_order(samples.points) if self._streamed else np.arange(len(samples))
        self._points = np.array([column.take(self.order) for column in samples.points.T]).T
        self._weights = None if weights is None else weights.take(self.order)
        values = samples.values.take(self.order, axis=0)
        self.trend = Trend(self._points, self._weights)
        self.plane = self.trend.operator @ values
        self.residuals = self.trend.remove(values, self._points)

    def levels(self, passes: int, progress: Progress) -> Iterator[tuple[Lattice, np.ndarray]]:
        """Yield each level's lattice and its (size, k) control values, without end."""
        stream = Stream(self._points, self._weights) if self._streamed else None
        for lattice in Lattice.levels(self._points):
            if stream is None:
                level = LevelOperator(lattice, self._points, self._weights)
                yield lattice, level.control(level.absorb(self.residuals, passes, progress))
                continue
            control = np.zeros((lattice.size, self.residuals.shape[1]))
            for total, column in list(zip(control.T, self.residuals.T)) * passes:
                total += stream.absorb(lattice, column, progress)
            yield lattice, control

    def deviations(self) -> tuple[float, float]:
        """Return the largest and the root mean square length of what is left to fit."""
        squares = np.einsum("nk,nk->n", self.residuals, self.residuals)
        return float(np.sqrt(squares.max())), float(np.sqrt(squares.mean()))


class LevelOperator:
    """A level as sparse matrices over the control points that the samples touch."""

    def __init__(self, lattice: Lattice, points: np.ndarray, weights: np.ndarray | None) -> None:
        full = lattice.matrix(points)
        self.lattice = lattice
        touched = np.zeros(lattice.size, dtype=bool)
        touched[full.indices] = True
        self.nodes = np.flatnonzero(touched)
        numbers = np.empty(lattice.size, dtype=np.int32)
        numbers[self.nodes] = np.arange(len(self.nodes))
        columns = numbers[full.indices]
        shape = (len(points), len(self.nodes))
        self.basis = sparse.csr_matrix((full.data, columns, full.indptr), shape=shape)
        basis = full.data.reshape(-1, 16)
        squares = basis * basis
        votes = (squares if weights is None else squares * weights[:, None]).ravel()
        shares = votes / np.maximum(np.bincount(columns, votes), 1e-300)[columns]
        self._shares = sparse.csc_matrix((shares, columns, full.indptr), shape=shape[::-1])
        proposals = (basis / squares.sum(axis=1, keepdims=True)).ravel()
        self.spread = sparse.csc_matrix(
            (shares * proposals, columns, full.indptr), shape=shape[::-1]
        )

    def absorb(self, residuals: np.ndarray, passes: int, progress: Progress) -> np.ndarray:
        """Fit the residuals and reduce them in place. Return the sum of what each pass saw."""
        if passes > 1 and residuals.shape[1] >= len(residuals) and not passes & (passes - 1):
            return self._absorb_by_doubling(residuals, passes, progress)
        seen = np.zeros_like(residuals)
        for _ in range(passes):
            progress.check()
            seen += residuals
            residuals -= self.basis @ (self.spread @ residuals)
        return seen

    def absorb_kept(
        self, residuals: np.ndarray, kept: np.ndarray, passes: int, progress: Progress
    ) -> None:
        """Reduce all residuals by a fit to those that are 1 in `kept`, column by column."""
        scale = 1 / np.maximum(self._shares @ kept, 1e-300)
        for _ in range(passes):
            progress.check()
            control = self.spread @ (kept * residuals)
            control *= scale
            residuals -= self.basis @ control

    def control(self, seen: np.ndarray) -> np.ndarray:
        """Return the control values of the whole lattice for what `absorb` returned."""
        control = np.zeros((self.lattice.size, *seen.shape[1:]))
        control[self.nodes] = self.spread @ seen
        return control

    def basis_at(self, points: np.ndarray, term: tuple[int, int]) -> sparse.csr_matrix:
        """Return the matrix that takes the touched control values to a term at other points."""
        full = self.lattice.matrix(points, term)
        columns = np.minimum(np.searchsorted(self.nodes, full.indices), len(self.nodes) - 1)
        weights = np.where(self.nodes[columns] == full.indices, full.data, 0)
        return sparse.csr_matrix((weights, columns, full.indptr), (len(points), len(self.nodes)))

    def _absorb_by_doubling(
        self, residuals: np.ndarray, passes: int, progress: Progress
    ) -> np.ndarray:
        """Do 2, 4, 8... passes at once, which pays when there are as many columns as samples."""
        remainder = np.eye(len(residuals)) - (self.basis @ self.spread).toarray()
        seen = residuals.copy()
        for _ in range(passes.bit_length() - 1):
            progress.check()
            seen += remainder @ seen
            progress.check()
            remainder = remainder @ remainder
        residuals[:] = remainder @ residuals
        return seen
