"""The full covariance of station velocities, from SINEX or from a plain matrix file."""

from __future__ import annotations

import os
from collections.abc import Sequence

import numpy as np

from ...errors import FormatError, InputError
from ...messages import listed
from ...progress import SILENT, Progress
from ...raster.ellipsoid import arc_length, from_geocentric, local_axes, normals
from ...text.decoding import TextFile
from . import sinex
from .plain_matrix import read_matrix
from .sinex_matrix import SinexMatrix

# Station lists often give positions to 0.01 degrees only, so a name is trusted this far.
_NAMED_WITHIN_METRES = 2000.0
_UNNAMED_WITHIN_METRES = 100.0


def read_covariance(
    path: str | os.PathLike[str],
    names: Sequence[str] | None,
    lonlat: np.ndarray,
    unit: float = 1.0,
    progress: Progress = SILENT,
) -> np.ndarray:
    """Return the (n, k, n, k) covariance in (mm/yr)² of east, north and, if k is 3, up.

    The stations are at the (n, 2) longitudes and latitudes. SINEX sites are matched to them by
    name, or else by position. A plain matrix is in their order, in `unit` mm/yr squared.
    """
    file = TextFile(path, progress)
    if any(map(sinex.MARK.match, file.head(5))):
        covariance = _from_sinex(file, names, np.asarray(lonlat, float))
    else:
        covariance = _from_plain(file, len(lonlat)) * unit**2
    size = covariance.shape[0] * covariance.shape[1]
    _check_definite(file, covariance.reshape(size, size))
    return covariance


def _from_plain(file: TextFile, count: int) -> np.ndarray:
    matrix = read_matrix(file)
    if len(matrix) not in (2 * count, 3 * count):
        raise InputError(
            "The matrix in {file} has {rows} rows, but {count} stations need {two} (east, north) "
            "or {three} (east, north, up). Use the same stations, in the same order.",
            file=file.name,
            rows=len(matrix),
            count=count,
            two=2 * count,
            three=3 * count,
        )
    components = len(matrix) // count
    return matrix.reshape(count, components, count, components)


def _from_sinex(file: TextFile, names: Sequence[str] | None, lonlat: np.ndarray) -> np.ndarray:
    sites = sinex.read_sites(file)
    lon, lat = from_geocentric(sites.positions)
    chosen = _match_sites(file, sites.names, normals(lon, lat), names, lonlat)
    matrix = SinexMatrix(file, sites.parameter_count).dense(sites.indices[chosen].ravel())
    if matrix is None:
        raise FormatError(
            "{file} has no covariance matrix (SOLUTION/MATRIX_ESTIMATE). Choose the complete "
            "file, or leave the covariance empty to use the stations' sigmas.",
            file=file.name,
        )
    count = len(chosen)
    turn = local_axes(lon[chosen], lat[chosen]) * sites.units[chosen][:, None, :]
    for _ in range(2):
        matrix = (turn @ matrix.reshape(count, 3, -1)).reshape(3 * count, -1).T
    return np.ascontiguousarray(matrix).reshape(count, 3, count, 3)


def _match_sites(
    file: TextFile,
    codes: list[str],
    places: np.ndarray,
    names: Sequence[str] | None,
    lonlat: np.ndarray,
) -> np.ndarray:
    """Return the site of each station: the nearest of its name, or else the nearest of all."""
    site_codes = np.array([code.upper() for code in codes])
    labels = [str(row + 1) for row in range(len(lonlat))]
    chosen = np.full(len(lonlat), -1)
    for row, station in enumerate(normals(lonlat[:, 0], lonlat[:, 1])):
        name = names[row].strip().upper() if names is not None and names[row] else ""
        labels[row] = name or labels[row]
        distance = arc_length(places, station)
        named = (site_codes == name[:4]) & (distance < _NAMED_WITHIN_METRES)
        near = named if named.any() else distance < _UNNAMED_WITHIN_METRES
        if near.any():
            chosen[row] = np.where(near, distance, np.inf).argmin()
    if (chosen < 0).any():
        raise InputError(
            "{file} has no velocity for these stations: {names}. "
            "Filter them out of the layer, or choose the solution that they come from.",
            file=file.name,
            names=listed([labels[row] for row in np.flatnonzero(chosen < 0)]),
        )
    shared = np.bincount(chosen)[chosen] > 1
    if shared.any():
        raise InputError(
            "These stations match the same site in {file}: {names}. Keep one station per site.",
            file=file.name,
            names=listed([labels[row] for row in np.flatnonzero(shared)]),
        )
    return chosen


def _check_definite(file: TextFile, matrix: np.ndarray) -> None:
    """Refuse what is no covariance. A free network is singular, and printed digits are rounded."""
    file.progress.check()
    variances = np.diag(matrix)
    valid = bool(np.isfinite(matrix).all() and (variances >= 0).all() and variances.any())
    if valid:
        scale = 1 / np.sqrt(np.where(variances > 0, variances, variances.max()))
        correlation = matrix * scale[:, None] * scale
        correlation[np.diag_indices_from(correlation)] += 1e-4 * np.sqrt(len(matrix))
        try:
            np.linalg.cholesky(correlation)
        except np.linalg.LinAlgError:
            valid = False
    if not valid:
        raise FormatError(
            "The matrix in {file} is not positive semi-definite, so it is no covariance matrix. "
            "Check that it holds variances and covariances, written with enough digits.",
            file=file.name,
        )
