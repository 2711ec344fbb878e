"""What a line-of-sight fit has to tell its user: limits of the geometry, and each track's fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..errors import InputError
from ..progress import Progress
from .covariance import FIRST_TRACK, PASSES
from .fitting import Model
from .mosaic import Mosaic
from .survey import Survey
from .tracks import Track

_FEWEST_COMPARED = 5
_TILT_LENGTH = 100e3


@dataclass(frozen=True)
class TrackFit:
    """How one track differs from the field. All velocities are in mm/yr.

    The track is the field along its look vector, plus `offset` at its centre (`lon`, `lat`),
    plus `tilt` (east, north) per 100 km, plus `curvature` (east², east north, north²) per
    (100 km)². Terms that were not estimated are NaN. `rms` is what that leaves of its cells.
    `pixel_noise` is the sigma of a typical pixel's own error, and `correlated_noise` that of the
    error which neighbouring pixels share.
    """

    name: str
    pixels: int
    lon: float
    lat: float
    look: np.ndarray
    offset: float
    sigma_offset: float
    tilt: np.ndarray
    sigma_tilt: np.ndarray
    curvature: np.ndarray
    pixel_noise: float
    correlated_noise: float
    rms: float


def track_fits(
    model: Model,
    tracks: Sequence[Track],
    mosaic: Mosaic,
    progress: Progress,
) -> tuple[TrackFit, ...]:
    """Return each track's ramp and noise."""
    survey, structure = model.survey, model.structure
    looks = np.array([cells.look.mean(axis=0) for cells in survey.cells])
    ramps, covariances = model.overall(progress).ramps(looks)
    lon, lat = survey.plane.inverse(structure.centres)
    frame = survey.plane.frame(lon, lat)
    turns = frame.rotations() * (frame.scale * _TILT_LENGTH / structure.radius)[:, None, None]
    fits = []
    for row, (track, cells, turn) in enumerate(zip(tracks, survey.cells, turns)):
        left = cells.values - structure.ramp_basis(cells) @ ramps[row]
        left -= (cells.look * mosaic.values(cells.points, [0, 1, 2])).sum(axis=1)
        left = left[mosaic.known(cells.points).any(axis=1)]
        missing = (0, 6 - structure.ramp_terms)
        ramp = np.pad(ramps[row], missing, constant_values=np.nan)
        covariance = np.pad(covariances[row], missing, constant_values=np.nan)
        bend = turn.T @ np.array([[ramp[3], ramp[4] / 2], [ramp[4] / 2, ramp[5]]]) @ turn
        fit = TrackFit(
            name=track.name,
            pixels=len(track),
            lon=float(lon[row]),
            lat=float(lat[row]),
            look=track.look.mean(axis=0),
            offset=float(ramp[0]),
            sigma_offset=float(np.sqrt(max(covariance[0, 0], 0))),
            tilt=ramp[1:3] @ turn,
            sigma_tilt=np.sqrt(np.abs(np.diag(turn.T @ covariance[1:3, 1:3] @ turn))),
            curvature=np.array([bend[0, 0], 2 * bend[0, 1], bend[1, 1]]),
            pixel_noise=float(np.sqrt(model.variances.white[row])),
            correlated_noise=_correlated_noise(model, row),
            rms=float(np.sqrt(np.mean(left**2))) if len(left) else np.nan,
        )
        fits.append(fit)
    return tuple(fits)


def _correlated_noise(model: Model, track: int) -> float:
    """Leave out the lengths beyond a track's size, which only act as a further offset."""
    structure = model.structure
    spectra = model.variances.spectra[structure.lengths[:, 1] <= structure.radius].sum(axis=0)
    return float(np.sqrt(spectra[FIRST_TRACK + track] + spectra[PASSES][structure.passes[track]]))


def compare_with_stations(survey: Survey, tracks: Sequence[Track], progress: Progress) -> None:
    """Warn of tracks that run against the stations, or at another scale."""
    stations = survey.stations
    if stations is None:
        return
    frame = survey.plane.frame(stations.lon, stations.lat)
    motion = np.column_stack(
        [frame.to_plane(stations.velocity[:, :2]), np.nan_to_num(stations.velocity[:, 2])]
    )
    for track, cells in zip(tracks, survey.cells):
        distance, nearest = cKDTree(cells.points).query(frame.points)
        near = distance <= 1.5 * survey.pyramid.size
        if near.sum() < _FEWEST_COMPARED:
            continue
        look = cells.look[nearest[near]]
        expected = (look * motion[near]).sum(axis=1)
        lon, lat = survey.plane.inverse(cells.points[nearest[near]])
        rigid = survey.plane.frame(lon, lat).to_plane(survey.rotation.velocities(lon, lat))
        seen = cells.values[nearest[near]] + (look[:, :2] * rigid).sum(axis=1)
        if not (expected.std() > 0 and seen.std() > 0):
            continue
        correlation, ratio = np.corrcoef(expected, seen)[0, 1], seen.std() / expected.std()
        # Student's t of the correlation is beyond 3.
        significant = correlation**2 * (near.sum() - 2) > 9 * (1 - correlation**2)
        if significant and correlation < 0:
            progress.warn(
                "Track {name} runs against the stations (correlation {value:.2f} at {count} of "
                "them). Check the sign convention and the look vector, or the result is wrong.",
                name=track.name,
                value=correlation,
                count=int(near.sum()),
            )
        if not 0.01 < ratio < 100 or (significant and not 0.2 < ratio < 5):
            progress.warn(
                "Track {name} varies {ratio:.3g} times as much as the stations do along its line "
                "of sight. Check the units of both, or the result is wrong.",
                name=track.name,
                ratio=ratio,
            )


def report_geometry(
    determined: np.ndarray, moving: np.ndarray, relative: np.ndarray, progress: Progress
) -> None:
    """Say which components are missing and which have no absolute zero, or refuse the fit."""
    given = determined.any(axis=0)
    if not given.any():
        raise InputError(
            "No component of the motion is determined anywhere: one viewing direction cannot "
            "tell horizontal from vertical motion. Add an overlapping track of the opposite "
            "pass, add stations, or assume that the motion is only vertical or only horizontal."
        )
    if moving[1] and not given[1]:
        progress.warn(
            "North is not determined, because the look vectors hardly see it, so vn is empty. "
            "Its unknown share is part of the other components' sigmas. Add stations to get it."
        )
    for name in np.array(["ve", "vu"])[(moving & ~given)[::2]]:
        progress.warn(
            "{component} is not determined anywhere and is empty. Add an overlapping track of "
            "the opposite pass, or stations.",
            component=name,
        )
    if (given & relative).any():
        progress.warn(
            "No station fixes the zero of {components}. The values and their sigmas are relative "
            "to the mean over the mapped area.",
            components=", ".join(np.array(["ve", "vn", "vu"])[given & relative]),
        )
    if not moving.all():
        progress.warn(
            "{components} is assumed to be the same everywhere, and is left empty. The sigmas "
            "do not cover an error of this assumption.",
            components=", ".join(np.array(["ve", "vn", "vu"])[~moving]),
        )
