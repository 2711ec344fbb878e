"""The angles and units in which processors state their tracks, and the usual mistakes in them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import ConvexHull

from ..cleaning.collinearity import width_ratio
from ..errors import InputError
from ..messages import listed
from ..progress import Progress
from ..raster.ellipsoid import wrap_longitude
from .tracks import Track

# mm/yr. No radar measures so well, so a smaller spread or noise means another unit.
_LEAST_SPREAD, _LEAST_NOISE = 0.05, 0.01
# m/yr. Interferometry loses faster ground.
FASTEST = 2.0
# The degrees by which a radar satellite's path leans west of north, or of south.
_LEAN = (5.0, 25.0)
# A footprint that fills this much of its smallest rectangle has the outline of a frame.
_FRAME = 0.88


def heading_of_azimuth(azimuth: np.ndarray) -> np.ndarray:
    """Return a right-looking heading for degrees to the satellite, anticlockwise from north."""
    return 90 - azimuth


def heading_of_phi(phi: np.ndarray) -> np.ndarray:
    """Return a right-looking heading for radians to the satellite, anticlockwise from east."""
    return 180 - np.degrees(phi)


def incidence_of_theta(theta: np.ndarray) -> np.ndarray:
    """Return the incidence for the satellite's elevation in radians, where 0 is no value."""
    return np.where(theta == 0, 0, 90 - np.degrees(theta))


def checked_incidence(degrees: np.ndarray, track: str) -> np.ndarray:
    """Return the angles with NaN for 0, which processors write outside the swath."""
    given = degrees[np.nan_to_num(degrees) != 0]
    if len(given) and not 5 < np.median(given) < 85:
        raise InputError(
            "Track {name} has an incidence of {value:.3g}. Give it in degrees from the vertical, "
            "between 5 and 85.",
            name=track,
            value=np.median(given),
        )
    return np.where((degrees > 0) & (degrees < 90), degrees, np.nan)


def check_heading(degrees: np.ndarray, track: str) -> None:
    """Refuse headings that no satellite flies as degrees, but that a usual one has in radians."""
    given = degrees[np.nan_to_num(degrees) != 0]
    if not len(given) or np.abs(given).max() > 2 * np.pi or np.median(given) % 1 == 0:
        return
    lean = abs((np.degrees(np.median(given)) + 90) % 180 - 90)
    if _LEAN[0] < lean < _LEAN[1]:
        raise InputError(
            "Track {name} has a heading of {value:.3g}, which looks like radians. Give it in "
            "degrees, clockwise from north. If it is in degrees, add 360.",
            name=track,
            value=np.median(given),
        )


def is_too_small(velocity: np.ndarray, sigma: np.ndarray | None) -> bool:
    """Tell velocities that are too even for mm/yr, as those in m/yr are."""
    noise = np.median(np.abs(np.diff(velocity)))
    if sigma is not None:
        noise = min(noise, np.median(sigma))
    slow = np.percentile(np.abs(velocity), 99) < FASTEST
    return bool(velocity.std() < _LEAST_SPREAD or (slow and noise < _LEAST_NOISE))


def check_passes(
    tracks: Sequence[Track], ascending: Sequence[bool | None], left: bool, progress: Progress
) -> None:
    """Warn of tracks whose look vectors are those of the other pass, which reverses east.

    `ascending` is what each track's name says. The outline of a frame leans as its path does.
    """
    flown = [(track.look[:, 0].mean() < 0) != left for track in tracks]
    wrong = [t.name for t, one, said in zip(tracks, flown, ascending) if said not in (None, one)]
    if wrong:
        progress.warn(
            "By their names, these tracks are of the other pass than their look vectors: {names}. "
            "If the headings are swapped, east motion has the wrong sign.",
            names=listed(wrong),
        )
        return
    against = {one for track, one in zip(tracks, flown) if _outline_pass(track) == (not one)}
    # Tracks that were clipped by one rectangle lean alike, so both passes have to disagree.
    if len(against) == 2:
        progress.warn(
            "The outlines of the tracks lean as those of the other pass do. If the headings are "
            "swapped, east motion has the wrong sign."
        )


def _outline_pass(track: Track) -> bool | None:
    """Return whether a track has the outline of an ascending frame, and None if of no frame."""
    lon, lat = (part[:: len(track) // 20_000 + 1] for part in (track.lon, track.lat))
    points = np.column_stack([wrap_longitude(lon, lon[0]) * np.cos(np.radians(lat.mean())), lat])
    if width_ratio(points) < 0.05:
        return None
    hull = ConvexHull(points - points.mean(axis=0))
    angles = np.arange(-45.0, 45.0)
    turned = np.exp(-1j * np.radians(angles))[:, None] * (points[hull.vertices] @ [1, 1j])
    areas = np.ptp(turned.real, axis=1) * np.ptp(turned.imag, axis=1)
    lean = angles[areas.argmin()]
    is_frame = hull.volume > _FRAME * areas.min() and _LEAN[0] < abs(lean) < _LEAN[1]
    return bool(lean > 0) if is_frame else None
