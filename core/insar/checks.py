"""What a line-of-sight fit has to tell its user: limits of the geometry, and each track's fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..messages import listed
from ..progress import Progress
from ..velocity.stations import Stations
from .model import Model
from .mosaic import Mosaic
from .solution import OUTLIER_LIMIT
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


def track_fits(model: Model, tracks: Sequence[Track], mosaic: Mosaic) -> tuple[TrackFit, ...]:
    """Return each track's ramp and noise."""
    survey, structure = model.survey, model.structure
    looks = np.array([cells.look.mean(axis=0) for cells in survey.cells])
    ramps, covariances = model.overall.ramps(looks, model.reference)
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
            correlated_noise=structure.error_variance(model.variances, row) ** 0.5,
            rms=float(np.sqrt(np.mean(left**2))) if len(left) else np.nan,
        )
        fits.append(fit)
    return tuple(fits)


def compare_with_stations(
    survey: Survey, tracks: Sequence[Track], own_zero: bool, progress: Progress
) -> None:
    """Warn of tracks that run against the stations, at another scale, or about another zero."""
    for number, track in enumerate(tracks):
        seen, expected = survey.at_stations(number)
        if len(seen) < _FEWEST_COMPARED:
            continue
        if own_zero and abs(np.mean(seen - expected)) > 2 * np.std(seen - expected):
            progress.warn(
                "Track {name} differs from the stations by {value:.2f} mm/yr on average, so they "
                "do not share its zero. Bring them into its frame, or let them set the zero.",
                name=track.name,
                value=np.mean(seen - expected),
            )
        if not (expected.std() > 0 and seen.std() > 0):
            continue
        correlation, ratio = np.corrcoef(expected, seen)[0, 1], seen.std() / expected.std()
        # Student's t of the correlation is beyond 3.
        significant = correlation**2 * (len(seen) - 2) > 9 * (1 - correlation**2)
        if significant and correlation < 0:
            progress.warn(
                "Track {name} runs against the stations (correlation {value:.2f} at {count} of "
                "them). Check the sign convention and the look vector, or the result is wrong.",
                name=track.name,
                value=correlation,
                count=len(seen),
            )
        if not 0.01 < ratio < 100 or (significant and not 0.2 < ratio < 5):
            progress.warn(
                "Track {name} varies {ratio:.3g} times as much as the stations do along its line "
                "of sight. Check the units of both, or the result is wrong.",
                name=track.name,
                ratio=ratio,
            )


def compare_lone_stations(model: Model, stations: Stations, progress: Progress) -> None:
    """Warn if no shift of the field suits both of two stations."""
    frame = model.survey.plane.frame(stations.lon, stations.lat)
    x, y = frame.points[:1].T
    field = model.motion()(x, y)[0, 0, :3]
    variances = model.overall.covariances(x, y, model.reference, 3)[0, 0].diagonal()
    miss = np.r_[frame.to_plane(stations.velocity[:, :2])[0], stations.velocity[0, 2]] - field
    limit = OUTLIER_LIMIT * np.sqrt(variances + np.nan_to_num(stations.sigma[0]) ** 2)
    if (np.nan_to_num(np.abs(miss)) > limit)[model.structure.moving].any():
        progress.warn(
            "The stations {names} differ from each other by far more than the tracks do between "
            "them. One is wrong, or the tracks are tilted; the sigmas do not cover that.",
            names=listed(stations.names),
        )


def require_a_component(determined: np.ndarray) -> None:
    """Refuse data that determine nothing."""
    if not determined.any():
        raise InputError(
            "No component of the motion is determined anywhere: one viewing direction cannot "
            "tell horizontal from vertical motion. Add an overlapping track of the opposite "
            "pass, add three or more stations, or assume that the motion is only vertical or only "
            "horizontal."
        )


def report_geometry(
    determined: np.ndarray, moving: np.ndarray, relative: np.ndarray, progress: Progress
) -> None:
    """Say which components are missing and which have no absolute zero."""
    given = determined.any(axis=0)
    if moving[1] and not given[1]:
        progress.warn(
            "North is not determined, because the look vectors hardly see it, so vn is empty. "
            "Its unknown share is part of the other components' sigmas. Three or more stations "
            "give it."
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
            "to the mean over all that the tracks cover. To change that, keep the tracks' own "
            "zero (ZERO), or give stable ground (STABLE_GROUND).",
            components=", ".join(np.array(["ve", "vn", "vu"])[given & relative]),
        )
    if not moving.all():
        progress.warn(
            "{components} is assumed to be the same everywhere, and is left empty. The sigmas "
            "do not cover an error of this assumption.",
            components=", ".join(np.array(["ve", "vn", "vu"])[~moving]),
        )
