"""The variances under which some blocks are most probable."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..progress import Progress
from .blocks import Blocks
from .covariance import Structure, Variances

# The degrees of freedom of Student's t, and the limits of the search in log variance.
_FREEDOM = 4.0
_LONGEST_STEP = 3.0
_MOST_STEPS = 30


@dataclass(frozen=True)
class Prior:
    """The log variances are `mean` + `basis` z, where z is standard normal.

    The first `heavy` of z follow Student's t instead: a volcano is far out of the ordinary.
    """

    mean: np.ndarray
    basis: np.ndarray
    heavy: int = 0


def estimate_variances(
    structure: Structure,
    samples: Sequence[Blocks],
    prior: Prior,
    progress: Progress,
    start: Variances | None = None,
) -> Variances:
    """Return the most probable variances, taking the samples as independent of each other.

    Newton steps use the average information matrix, and are damped until they gain.
    """
    likelihoods = [_Likelihood(structure, blocks, prior.basis, progress) for blocks in samples]

    def variances(z: np.ndarray) -> Variances:
        return Variances(np.exp(prior.mean + prior.basis @ z), structure.tracks)

    def score(z: np.ndarray) -> _Score:
        tails, rest = np.split(z, [prior.heavy])
        stiffness = np.append((_FREEDOM + 1) / (_FREEDOM + tails**2), np.ones_like(rest))
        cost = (_FREEDOM + 1) * np.log1p(tails**2 / _FREEDOM).sum() + rest @ rest
        total = _Score(-cost / 2, -stiffness * z, np.diag(stiffness))
        for likelihood in likelihoods:
            progress.check()
            total += likelihood.score(variances(z))
        return total

    z = np.zeros(prior.basis.shape[1])
    if start is not None:
        z = np.linalg.lstsq(prior.basis, np.log(start.all) - prior.mean, rcond=1e-10)[0]
    best, longest = score(z), _LONGEST_STEP
    for count in range(_MOST_STEPS):
        progress.update(1 - 0.85**count)
        step = _damped_step(best, prior.basis, longest)
        if step @ best.gradient < 0.2:
            break
        trial = score(z + step)
        if trial.value > best.value:
            z, best, longest = z + step, trial, min(1.5 * longest, _LONGEST_STEP)
        else:
            longest = np.abs(prior.basis @ step).max() / 3
    return variances(z)


def log_likelihood(
    structure: Structure, blocks: Blocks, variances: Variances, progress: Progress
) -> float:
    """Return the log likelihood of the blocks' values, up to a constant."""
    matrix = structure.covariance(blocks, variances, structure.panels(blocks, progress))
    return _solve(matrix, blocks.values)[0]


def _solve(matrix: np.ndarray, values: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """Return the log likelihood, the solution, and the Cholesky factor in the matrix's place."""
    factor = linalg.cholesky(matrix.T, overwrite_a=True, check_finite=False)
    weights = linalg.cho_solve((factor, False), values, check_finite=False)
    return float(-values @ weights / 2 - np.log(factor.diagonal()).sum()), weights, factor


@dataclass(frozen=True)
class _Score:
    value: float
    gradient: np.ndarray
    information: np.ndarray

    def __add__(self, other: _Score) -> _Score:
        return _Score(*(a + b for a, b in zip(vars(self).values(), vars(other).values())))


class _Likelihood:
    """The log likelihood of some blocks, with its derivatives along the columns of `basis`."""

    def __init__(
        self, structure: Structure, blocks: Blocks, basis: np.ndarray, progress: Progress
    ) -> None:
        self._structure, self._blocks, self._basis = structure, blocks, basis
        self._panels, self._loadings = (
            list(structure.panels(blocks, progress)),
            structure.loadings(blocks),
        )

    def score(self, variances: Variances) -> _Score:
        structure, blocks, loadings = self._structure, self._blocks, self._loadings
        matrix = structure.covariance(blocks, variances, self._panels)
        value, weights, factor = _solve(matrix, blocks.values)
        lower = linalg.lapack.dpotri(factor, overwrite_c=True)[0].T
        # For each variance, with C its part of the matrix: C weights, and the trace of inverse C.
        loaded = loadings * weights[:, None]
        products = np.zeros((len(structure.lengths), *loadings.shape))
        traces = np.zeros(variances.spectra.shape)
        for rows, correlations in self._panels:
            products[:, rows] += correlations @ loaded[: rows.stop]
            products[:, : rows.start] += (
                correlations[..., : rows.start].transpose(0, 2, 1) @ loaded[rows]
            )
            # The triangle stands for both halves of the inverse.
            both = 2 * lower[rows, : rows.stop]
            np.fill_diagonal(both[:, rows], lower.diagonal()[rows])
            for trace, layer in zip(traces, correlations):
                trace += (loadings[rows] * ((layer * both) @ loadings[: rows.stop])).sum(axis=0)
        white = blocks.relative[:, None] * (
            blocks.source[:, None] == np.arange(len(variances.white))
        )
        chain = variances.all[:, None] * self._basis
        along = np.hstack([*(products * loadings), white * weights[:, None]]) @ chain
        gradient = (weights @ along - np.append(traces, lower.diagonal() @ white) @ chain) / 2
        half = along.T @ lower @ along
        return _Score(value, gradient, (half + half.T - (along.T * lower.diagonal()) @ along) / 2)


def _damped_step(score: _Score, basis: np.ndarray, longest: float) -> np.ndarray:
    """Return the Newton step, damped until no log variance changes by more than `longest`."""
    curvatures, axes = np.linalg.eigh(score.information)
    damping = 0.0
    while True:
        step = axes @ (score.gradient @ axes / (np.maximum(curvatures, 0.01) + damping))
        if not np.abs(basis @ step).max() > longest:
            return step
        damping = 2 * damping + 0.5
