"""One track's velocities, and the rules for look vectors and sigmas that are not real."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..cleaning.arrays import as_broadcast, as_lonlat, as_shaped
from ..cleaning.coincident import equal_rows
from ..cleaning.sigmas import usable_sigmas
from ..errors import InputError
from ..messages import Message
from ..progress import SILENT, Progress

FEWEST_PIXELS = 10
# A sigma falls to zero at a track's reference pixel, which is no better than the others.
LEAST_SIGMA_SHARE = 0.5
_LENGTH_TOLERANCE = 0.05


@dataclass(frozen=True)
class Track:
    """Line-of-sight velocities at n longitudes and latitudes. Make one with `create`.

    Examples
    --------
    >>> from geospline import core
    >>> look = core.look_vectors(heading=-10, incidence=39)
    >>> len(core.Track.create("ascending", range(12), 40, range(12), look))
    12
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
        lon: ArrayLike,
        lat: ArrayLike,
        velocity: ArrayLike,
        look: ArrayLike,
        sigma: ArrayLike | None = None,
        progress: Progress = SILENT,
    ) -> Track:
        """Keep the pixels that have a position, a velocity and a look vector, each once.

        Parameters
        ----------
        name : str
            Names the track in messages.
        lon, lat, velocity : array_like
            Degrees, and mm/yr towards the satellite, in any one shape.
        look : array_like, shape (3,) or (..., 3)
            East, north and up of the unit vector from the ground to the satellite.
        sigma : array_like, optional
            In mm/yr: one number, or one for each pixel.
        progress : Progress, optional

        Returns
        -------
        Track
        """
        lon, lat, shape = as_lonlat(lon, lat)
        velocity = as_shaped(velocity, "velocity", shape, lon.shape).ravel()
        look = as_shaped(look, "look", (3,), (*shape, 3), (len(lon), 3)).reshape(-1, 3)
        look = np.broadcast_to(look, (len(lon), 3))
        measured = np.isfinite(lon + lat + velocity)
        first = equal_rows(lon, lat, velocity).first
        if measured[first].sum() < measured.sum():
            progress.info(
                "Track {name}: {count} pixels repeat others, and count once.",
                name=name,
                count=int(measured.sum() - measured[first].sum()),
            )
            measured &= np.bincount(first, minlength=len(lon)) > 0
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
            sigma = as_shaped(sigma, "sigma", (), shape, lon.shape).ravel()
            sigma = _floored_sigmas(name, np.broadcast_to(sigma, lon.shape)[usable], progress)
        look = _unit_looks(name, look[usable], progress)
        return cls(name, lon[usable], lat[usable], velocity[usable], look, sigma)

    def __len__(self) -> int:
        return len(self.lon)


def look_vectors(
    heading: ArrayLike, incidence: ArrayLike, left_looking: bool = False
) -> np.ndarray:
    """Return the unit vectors from the ground to a side-looking radar.

    Parameters
    ----------
    heading : array_like
        The flight direction, in degrees clockwise from north.
    incidence : array_like
        The degrees between the vertical and the line of sight, on the ground.
    left_looking : bool, optional

    Returns
    -------
    ndarray, shape (..., 3)
        East, north and up.

    Examples
    --------
    >>> from geospline import core
    >>> core.look_vectors(-10, 39).round(2).tolist()
    [-0.62, -0.11, 0.78]
    """
    heading, incidence = np.radians(as_broadcast(heading=heading, incidence=incidence))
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


def _floored_sigmas(name: str, stated: np.ndarray, progress: Progress) -> np.ndarray | None:
    sigma = usable_sigmas(stated, Message("Track {name}", name=name), progress)
    if sigma is None:
        progress.warn("Track {name} has no positive sigma, so its pixels weigh alike.", name=name)
        return None
    return np.maximum(sigma, LEAST_SIGMA_SHARE * np.median(sigma))
