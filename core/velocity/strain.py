"""The horizontal strain rate tensor, what derives from it, and the uncertainty of both.

Rates are in nanostrain/yr, x is east and y is north, shear is tensor shear, extension is positive.
"""

from __future__ import annotations

from functools import lru_cache
from statistics import NormalDist
from typing import TYPE_CHECKING

import numpy as np

from ..cleaning.arrays import as_points, as_shaped

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

QUANTITIES = (
    "exx",
    "eyy",
    "exy",
    "e1",
    "e2",
    "azimuth",
    "dilatation",
    "max_shear",
    "second_invariant",
    "rotation",
)

# The 95 % point of the chi-square distribution with three degrees of freedom.
CHI_SQUARE_95 = 7.814728

_NODE_COUNT = 144
# Cells whose quadrature fits the processor's cache.
_CHUNK = 512


def strain_quantities(strain: ArrayLike) -> dict[str, np.ndarray]:
    """Return the tensor's components, principal values and invariants.

    Parameters
    ----------
    strain : array_like
        (..., 4) exx, eyy, exy and rotation.

    Returns
    -------
    dict of ndarray
        The values of each strain band, by its name, in the shape (...).

    Examples
    --------
    >>> from geospline import core
    >>> found = core.strain_quantities([0, 0, 4, 0])
    >>> float(found["e1"]), float(found["azimuth"])
    (4.0, 45.0)
    """
    rows, shape = as_points(strain, "strain", (4,))
    exx, eyy, exy, rotation = rows.T.reshape(4, *shape)
    mean, stretch = (exx + eyy) / 2, (exx - eyy) / 2
    shear = np.sqrt(stretch**2 + exy**2)
    azimuth = np.clip(90 - np.degrees(np.arctan2(exy, stretch)) / 2, 0, 180)
    derived = (
        mean + shear,
        mean - shear,
        azimuth,
        2 * mean,
        shear,
        np.sqrt(2 * (mean**2 + shear**2)),
    )
    return dict(zip(QUANTITIES, (exx, eyy, exy, *derived, rotation)))


def strain_sigmas(strain: ArrayLike, covariance: ArrayLike) -> dict[str, np.ndarray]:
    """Return the standard deviations of all `strain_quantities`.

    Linearising fails where the shear is no larger than its error, which is most of a plate's
    interior. The non-linear quantities are therefore integrated over the tensor's distribution.

    Parameters
    ----------
    strain : array_like
        (..., 4) exx, eyy, exy and rotation.
    covariance : array_like
        Their (..., 4, 4) covariances.

    Returns
    -------
    dict of ndarray
        The sigmas by the name of their quantity, in the shape (...).

    Examples
    --------
    >>> import numpy as np
    >>> from geospline import core
    >>> float(core.strain_sigmas([9, 0, 0, 0], np.diag([9, 16, 1, 1]))["dilatation"])
    5.0
    """
    strain, shape = as_points(strain, "strain", (4,))
    covariance = as_shaped(covariance, "covariance", (*shape, 4, 4)).reshape(-1, 4, 4)
    centre, root = _principal_frame(strain, covariance)
    spread = np.empty((5, len(strain)))
    for first in range(0, len(strain), _CHUNK):
        rows = slice(first, first + _CHUNK)
        spread[:, rows] = _nonlinear_variances(centre[:, rows], root[:, :, rows])
    exx, eyy, exy, rotation = np.einsum("mii->im", covariance)
    e1, e2, azimuth, shear, invariant = spread
    dilatation = exx + eyy + 2 * covariance[:, 0, 1]
    variances = (exx, eyy, exy, e1, e2, azimuth, dilatation, shear, invariant, rotation)
    return dict(zip(QUANTITIES, np.sqrt(np.maximum(variances, 0)).reshape(len(variances), *shape)))


def significance(strain: np.ndarray, covariance: np.ndarray) -> np.ndarray:
    """Return the tensor's size over that of its 95 % error ellipsoid: above 1 is significant."""
    root = _cholesky(np.moveaxis(covariance, 0, -1))
    first = strain[:, 0] / root[0, 0]
    second = (strain[:, 1] - root[1, 0] * first) / root[1, 1]
    third = (strain[:, 2] - root[2, 0] * first - root[2, 1] * second) / root[2, 2]
    return np.sqrt((first**2 + second**2 + third**2) / CHI_SQUARE_95)


def _cholesky(matrix: np.ndarray) -> np.ndarray:
    """Return the lower factors of the leading blocks of (3+, 3+, m) matrices, singular or not."""
    root = np.zeros((3, 3, matrix.shape[-1]))
    floor = 1e-12 * (matrix[0, 0] + matrix[1, 1] + matrix[2, 2]) + 1e-24
    for i in range(3):
        left = matrix[i, i].astype(float)
        for j in range(i):
            shared = matrix[i, j] - root[i, 0] * root[j, 0] if j else matrix[i, j]
            # Interpolated correlations may claim slightly more variance than there is.
            limit = np.sqrt(np.maximum(left, 0))
            root[i, j] = np.clip(shared / root[j, j], -limit, limit)
            left = left - root[i, j] ** 2
        root[i, i] = np.sqrt(np.maximum(left, floor))
    return root


def _principal_frame(strain: np.ndarray, covariance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return (shear, mean) and the covariance's root in axes (along, across the shear, mean)."""
    exx, eyy, exy = strain.T[:3]
    stretch = (exx - eyy) / 2
    shear = np.sqrt(stretch**2 + exy**2)
    divisor = np.where(shear > 0, shear, 1)
    cos, sin = np.where(shear > 0, stretch / divisor, 1), exy / divisor

    def turn(rows: np.ndarray) -> np.ndarray:
        half = (rows[0] - rows[1]) / 2
        return np.array([cos * half + sin * rows[2], cos * rows[2] - sin * half, rows[0] - half])

    turned = turn(turn(np.moveaxis(covariance[:, :3, :3], 0, -1)).swapaxes(0, 1))
    centre = np.array([shear, (exx + eyy) / 2])
    return centre.astype(np.float32), _cholesky(turned).astype(np.float32)


def _nonlinear_variances(centre: np.ndarray, root: np.ndarray) -> list[np.ndarray]:
    """Return the variances of e1, e2, azimuth, maximum shear and second invariant."""
    nodes, weights = _normal_quadrature()
    shear, mean = centre[:, :, None]
    along, across, dilation = (row.T @ nodes for row in root)
    # Changes are taken from differences of squares, which keeps the digits of a tiny error.
    squares = along * (2 * shear + along) + across * across
    shear_change = _root_change(shear, squares)
    squares += dilation * (2 * mean + dilation)
    norm_change = _root_change(np.sqrt(shear**2 + mean**2), squares)
    turn = np.arctan2(across, shear + along)

    def variance(change: np.ndarray) -> np.ndarray:
        return (change * change) @ weights - (change @ weights) ** 2

    return [
        variance(dilation + shear_change),
        variance(dilation - shear_change),
        (turn * turn) @ weights * (90 / np.pi) ** 2,
        variance(shear_change),
        2 * variance(norm_change),
    ]


def _root_change(value: np.ndarray, change: np.ndarray) -> np.ndarray:
    """Return sqrt(value² + change) - value."""
    return change / (np.sqrt(np.abs(value**2 + change)) + (value + np.float32(1e-20)))


@lru_cache(maxsize=1)
def _normal_quadrature() -> tuple[np.ndarray, np.ndarray]:
    """Return (3, K) nodes and (K,) weights with the first three moments of a standard normal.

    The nodes are a sunflower spiral and its mirror image. It is wider than the normal, since
    rare flips of the principal axes dominate the azimuth's variance.
    """
    count, width = _NODE_COUNT // 2, 1.5
    index = np.arange(count) + 0.5
    radius = width * np.sqrt(-2 * np.log(index / count))
    angle = index * np.pi * (np.sqrt(5) - 1) / 2
    ranks = np.argsort(np.argsort(index * np.sqrt(2) % 1))
    third = width * np.array([NormalDist().inv_cdf(share) for share in index[ranks] / count])
    weights = np.exp(-(radius**2 + third**2) / 2 * (1 - width**-2))
    nodes = np.array([radius * np.cos(angle), radius * np.sin(angle), third])
    nodes, weights = np.hstack([nodes, -nodes]), np.tile(weights, 2) / (2 * weights.sum())
    nodes = np.linalg.solve(np.linalg.cholesky((nodes * weights) @ nodes.T), nodes)
    return nodes.astype(np.float32), weights.astype(np.float32)
