"""The sizes of motion and of errors at each length, estimated from the data themselves.

The estimate is the most probable one under a weak prior. Stated sigmas of InSAR velocities are
usually several times too small and say nothing of correlation, so they only centre that prior.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..progress import Progress
from .blocks import Blocks
from .covariance import FIRST_TRACK, PASSES, Structure, Variances
from .likelihood import Prior, estimate_variances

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
# A tile's errors may have up to this many times the usual variance in all passes at once.
_COINCIDENCE = 5.0


def overall_prior(
    structure: Structure, motion: float, noise: np.ndarray, white: np.ndarray, any_direction: bool
) -> Prior:
    """Return the prior around rough variances: of the data, of each track's error, and `white`.

    Without `any_direction` only elongated features may prefer one. Where no stations show north, a
    sinking patch that also moves east would else pass for one oblique motion, with a false north.
    """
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
    directed = elongated | any_direction
    shapes = [
        (_ACROSS, 1.5 * directed),
        (_ACROSS, 0.3 * slope * directed),
        (_ACROSS, 1.0 * elongated),
    ]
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


def with_stated_errors(prior: Prior, variances: Variances) -> Prior:
    """Return the prior that holds the correlated errors at no more than was stated."""
    mean, basis = Variances(np.log(variances.all), variances.tracks), prior.basis.copy()
    stated = Variances(prior.mean, variances.tracks).spectra[:, _ERRORS]
    np.minimum(mean.spectra[:, _ERRORS], stated, out=mean.spectra[:, _ERRORS])
    for column in basis.T:
        Variances(column, variances.tracks).spectra[:, _ERRORS] = 0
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


def local_variances(
    structure: Structure, overall: Variances, samples: Sequence[Blocks], progress: Progress
) -> Variances:
    """Return the variances of one tile.

    Errors that are large in every pass have the same likelihood as motion. Much larger ones
    than elsewhere would be a coincidence, so then the errors are held and the motion is freed.
    """
    prior = _local_prior(structure, overall)
    variances = estimate_variances(structure, samples, prior, progress)
    local, usual = (own.spectra[:3, PASSES].sum(axis=0) for own in (variances, overall))
    if (local > _COINCIDENCE * usual)[structure.passes].all():
        prior = replace(prior, basis=prior.basis[:, : prior.heavy])
        variances = estimate_variances(structure, samples, prior, progress)
    return with_least_motion(structure, variances)


def _local_prior(structure: Structure, overall: Variances) -> Prior:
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


def _spectral_basis(structure: Structure, shapes: list[tuple[slice, np.ndarray]]) -> np.ndarray:
    """Return one column for each shape over the lengths, added to some columns of the spectra."""
    basis = []
    for columns, shape in shapes:
        change = structure.blank()
        change.spectra[:, columns] = shape[:, None]
        basis.append(change.all)
    return np.column_stack(basis)
