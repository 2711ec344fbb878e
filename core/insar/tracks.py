"""One track's velocities, and the rules for look vectors and sigmas that are not real."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..progress import SILENT, Progress

FEWEST_PIXELS = 10
# A sigma falls to zero at a track's reference pixel, which is no better than the others.
LEAST_SIGMA_SHARE = 0.5
_LENGTH_TOLERANCE = 0.05


@dataclass(frozen=True)
class Track:
    """Line-of-sight velocities at n longitudes and latitudes, with a zero of their own.

    `velocity` is in mm/yr, positive towards the satellite. `look` holds the (n, 3) east, north
    and up components of the unit vector from the ground to the satellite. `sigma` may be None.
    Use `create` to check them.
    """

    name: str
    lon: np.ndarray
    lat: np.ndarray
    velocity: np.ndarray
    look: np.ndarray
    sigma: np.ndarray | None = None

    @classmethod
    def create(
        cls,
        name: str,
        lon: np.ndarray,
        lat: np.ndarray,
        velocity: np.ndarray,
        look: np.ndarray,
        sigma: np.ndarray | None = None,
        progress: Progress = SILENT,
    ) -> Track:
        """Return the track of the pixels that have a position, a velocity and a look vector.

        `look` may be one vector for all pixels, and `sigma` one number.
        """
        lon, lat, velocity = (np.asarray(part, float).ravel() for part in (lon, lat, velocity))
        look = np.broadcast_to(np.asarray(look, float).reshape(-1, 3), (len(lon), 3))
        measured = np.isfinite(lon + velocity) & (np.abs(lat) <= 90)
        usable = measured & np.isfinite(look).all(axis=1) & look.any(axis=1)
        if usable.sum() < FEWEST_PIXELS:
            raise InputError(
                "Track {name} has {count} pixels with a velocity and a look vector, and needs at "
                "least {needed}. Check its mask, its nodata value and that its rasters overlap.",
                name=name,
                count=int(usable.sum()),
                needed=FEWEST_PIXELS,
            )
        if (measured & ~usable).any():
            progress.warn(
                "Track {name}: {count} pixels have no look vector and are left out.",
                name=name,
                count=int((measured & ~usable).sum()),
            )
        if sigma is not None:
            sigma = np.broadcast_to(np.asarray(sigma, float).ravel(), lon.shape)[usable]
            sigma = _usable_sigmas(name, sigma, progress)
        look = _unit_looks(name, look[usable], progress)
        return cls(name, lon[usable], lat[usable], velocity[usable], look, sigma)

    def __len__(self) -> int:
        return len(self.lon)


def look_vectors(
    heading: np.ndarray, incidence: np.ndarray, left_looking: bool = False
) -> np.ndarray:
    """Return the (..., 3) unit vectors from the ground to a side-looking radar.

    `heading` is the flight direction in degrees clockwise from north, and `incidence` the angle
    between the vertical and the line of sight on the ground, in degrees.
    """
    heading, incidence = np.broadcast_arrays(np.radians(heading), np.radians(incidence))
    across = np.sin(incidence) * (-1 if left_looking else 1)
    parts = [-across * np.cos(heading), across * np.sin(heading), np.cos(incidence)]
    return np.stack(parts, axis=-1)


def _unit_looks(name: str, look: np.ndarray, progress: Progress) -> np.ndarray:
    lengths = np.linalg.norm(look, axis=1)
    # Resampled rasters have short vectors along their edges, which still point the right way.
    if np.mean(np.abs(lengths - 1) > _LENGTH_TOLERANCE) > 0.1:
        raise InputError(
            "The look vectors of track {name} have lengths from {low:.3g} to {high:.3g} instead "
            "of 1. Give the east, north and up components of the unit vector, or give heading "
            "and incidence.",
            name=name,
            low=lengths.min(),
            high=lengths.max(),
        )
    if np.median(look[:, 2]) < -_LENGTH_TOLERANCE:
        progress.warn(
            "The look vectors of track {name} point down, so they are taken to run from the "
            "satellite to the ground and are reversed. The sign of its velocities is not changed.",
            name=name,
        )
        lengths = -lengths
    return look / lengths[:, None]


def _usable_sigmas(name: str, sigma: np.ndarray, progress: Progress) -> np.ndarray | None:
    known = np.isfinite(sigma) & (np.nan_to_num(sigma) > 0)
    if not known.any():
        progress.warn("Track {name} has no positive sigma, so its pixels weigh alike.", name=name)
        return None
    typical, poor = np.percentile(sigma[known], [50, 90])
    if not known.all():
        progress.info(
            "Track {name}: {count} pixels have a zero or missing sigma and get {value:.3g} mm/yr, "
            "the 90th percentile of the others.",
            name=name,
            count=int((~known).sum()),
            value=poor,
        )
    return np.maximum(np.where(known, sigma, poor), LEAST_SIGMA_SHARE * typical)
