"""The sizes of motion and of errors at each length, estimated from the data themselves.

The estimate is the most probable one under a weak prior. Stated sigmas of InSAR velocities are
usually several times too small and say nothing of correlation, so they only centre that prior.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..progress import Progress
from .line_of_sight_blocks import Blocks
from .line_of_sight_covariance import FIRST_TRACK, PASSES, Structure, Variances

# Growth of the log variance with each doubling of length: motion is smoother than turbulence.
_MOTION_SLOPE = 1.0
_ATMOSPHERE_SLOPE = 0.4
# The ways in which the log variances of the shortest lengths may change from tile to tile.
_LOCAL_SHAPES = ((1.0, 1.0, 0.7, 0.3), (1.0, 0.5), (0.0, 0.5, 1.0, 1.0, 0.5))
_LEAST_OF_CORRELATED, _LEAST_OF_WHITE = (0.05, 0.05, 1.0), 0.01
_HORIZONTAL, _ACROSS, _UP = slice(0, 2), slice(1, 2), slice(2, 3)
_MOTION, _ERRORS = slice(0, 3), slice(3, None)
# Taken from a log variance, this switches its part of the model off.
_ABSENT = 40.0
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


def overall_prior(
    structure: Structure, motion: float, noise: np.ndarray, white: np.ndarray
) -> Prior:
    """Return the prior around rough variances: of the data, of each track's error, and `white`."""
    octaves = np.log2(structure.lengths[:, 1] / structure.radius)
    mean, elongated = structure.blank(), structure.elongated
    mean.spectra[:, :3] = (np.log(motion / 2) + _MOTION_SLOPE * np.minimum(octaves, 0))[:, None]
    shared = [np.median(noise)] * 2
    shape = np.exp(_ATMOSPHERE_SLOPE * np.minimum(octaves, -1))
    mean.spectra[:, 3:] = np.log(np.outer(shape / shape[~elongated].sum() / 2, [*shared, *noise]))
    mean.spectra[elongated] -= [1, 1] + [_ABSENT] * (mean.spectra.shape[1] - 2)
    mean.white[:] = np.log(white)

    level, slope = np.ones_like(octaves), octaves + 2
    # A bend at each length acts on the side away from the middle of the spectrum.
    bends = [np.maximum(np.sign(at + 2) * (octaves - at), 0) for at in octaves[~elongated][1:-1]]
    shapes = [(_ACROSS, 1.5 * level), (_ACROSS, 0.3 * slope), (_ACROSS, 1.0 * elongated)]
    shapes += [(_HORIZONTAL, 2.0 * elongated), (_HORIZONTAL, 0.5 * elongated * slope)]
    shapes += [(PASSES, 0.5 * level), (PASSES, 0.5 * slope)]
    shapes += [(slice(at, at + 1), 0.5 * level) for at in range(3, FIRST_TRACK + structure.tracks)]
    sizes = ((_HORIZONTAL, 3.0, 0.7, 0.3), (_UP, 2.0, 0.7, 0.6), (_ERRORS, 0.6, 0.5, 0.5))
    for columns, of_level, of_slope, of_bend in sizes:
        shapes += [(columns, of_level * level), (columns, of_slope * slope)]
        shapes += [(columns, of_bend * bend) for bend in bends]
    singles = 2.5 * np.eye(len(mean.all))[:, -structure.tracks - 2 :]
    return Prior(mean.all, np.hstack([_spectral_basis(structure, shapes), singles]))


def without_direction(structure: Structure, prior: Prior) -> Prior:
    """Return the prior under which the horizontal motion is alike in all directions."""
    mean, basis = Variances(prior.mean.copy(), structure.tracks), prior.basis.copy()
    mean.spectra[structure.elongated] -= _ABSENT
    for column in basis.T:
        spectra = Variances(column, structure.tracks).spectra
        spectra[:, 1] = spectra[:, 0]
    return Prior(mean.all, basis)


def with_least_motion(structure: Structure, variances: Variances, white: float = 0) -> Variances:
    """Return the variances with motion at each length raised to a share of the errors there.

    Motion that is well below the errors cannot be measured, nor can it be ruled out. An estimate
    near zero would hide a lone feature and claim a precision that the data do not have. `white`
    is the variance of a cell's own noise.
    """
    result = Variances(variances.all.copy(), variances.tracks)
    spectra = result.spectra
    errors = np.median(spectra[:, FIRST_TRACK:] + spectra[:, PASSES][:, structure.passes], axis=1)
    least = np.outer(errors, _LEAST_OF_CORRELATED) + _LEAST_OF_WHITE * white
    spectra[:, :3] = np.maximum(spectra[:, :3], least * ~structure.elongated[:, None])
    return result


def local_prior(structure: Structure, overall: Variances) -> Prior:
    """Return the prior by which the short lengths of one tile may differ from the overall ones."""
    count, elongated = len(structure.lengths), structure.elongated
    padded = [np.pad(shape, (0, count))[:count] * ~elongated for shape in _LOCAL_SHAPES]
    short, shortest, longer = padded
    # Whatever lifts or lowers a patch of ground also spreads or gathers it.
    sizes = ((_MOTION, 1.0), (_HORIZONTAL, 0.5), (_UP, 0.8))
    shapes = [(columns, size * shape) for columns, size in sizes for shape in padded]
    shapes.append((_HORIZONTAL, 0.8 * elongated))
    of_motion = len(shapes)
    shapes += [(_ERRORS, 0.5 * short), (_ERRORS, 0.5 * shortest)]
    for column in range(3, FIRST_TRACK):
        shapes += [(slice(column, column + 1), shape) for shape in (0.6 * short, 1.2 * longer)]
    return Prior(np.log(overall.all), _spectral_basis(structure, shapes), of_motion)


def estimate_variances(
    structure: Structure, samples: Sequence[Blocks], prior: Prior, progress: Progress
) -> Variances:
    """Return the most probable variances, taking the samples as independent of each other.

    Newton steps use the average information matrix, and are damped until they gain.
    """
    likelihoods = [_Likelihood(structure, blocks, prior.basis) for blocks in samples]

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
    return _solve(structure.covariance(blocks, variances, progress), blocks.values)[0]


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

    def __init__(self, structure: Structure, blocks: Blocks, basis: np.ndarray) -> None:
        self._structure, self._blocks, self._basis = structure, blocks, basis
        self._correlations = structure.correlations(blocks, blocks)
        self._loadings = structure.loadings(blocks)

    def score(self, variances: Variances) -> _Score:
        structure, blocks, loadings = self._structure, self._blocks, self._loadings
        matrix = structure.uncorrelated(blocks, variances)
        for layer, spectrum in zip(self._correlations, variances.spectra):
            matrix += layer * ((loadings * spectrum) @ loadings.T)
        value, weights, factor = _solve(matrix, blocks.values)
        lower = linalg.lapack.dpotri(factor, overwrite_c=True)[0].T
        inverse = lower + np.tril(lower, -1).T
        # For each variance, with C its part of the matrix: C weights, and the trace of inverse C.
        products, traces = [], []
        for layer in self._correlations:
            products.append(loadings * (layer @ (loadings * weights[:, None])))
            traces.append((loadings * ((layer * inverse) @ loadings)).sum(axis=0))
        white = blocks.relative[:, None] * (
            blocks.source[:, None] == np.arange(structure.tracks + 2)
        )
        products.append(white * weights[:, None])
        traces.append(inverse.diagonal() @ white)
        chain = variances.all[:, None] * self._basis
        along = np.hstack(products) @ chain
        gradient = (weights @ along - np.concatenate(traces) @ chain) / 2
        return _Score(value, gradient, along.T @ inverse @ along / 2)


def _spectral_basis(structure: Structure, shapes: list[tuple[slice, np.ndarray]]) -> np.ndarray:
    """Return one column for each shape over the lengths, added to some columns of the spectra."""
    basis = []
    for columns, shape in shapes:
        change = structure.blank()
        change.spectra[:, columns] = shape[:, None]
        basis.append(change.all)
    return np.column_stack(basis)


def _damped_step(score: _Score, basis: np.ndarray, longest: float) -> np.ndarray:
    """Return the Newton step, damped until no log variance changes by more than `longest`."""
    curvatures, axes = np.linalg.eigh(score.information)
    damping = 0.0
    while True:
        step = axes @ (score.gradient @ axes / (np.maximum(curvatures, 0.01) + damping))
        if not np.abs(basis @ step).max() > longest:
            return step
        damping = 2 * damping + 0.5
