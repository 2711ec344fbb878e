"""Coordinates that cannot be in their CRS, and the likely cause."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...core.errors import InputError
from ...core.messages import Message, listed
from ...core.progress import Progress
from ...core.raster.ellipsoid import arc_length, normals, whole_turns, wrap_longitude
from .reprojection import crs_name, degrees_per_unit, is_geographic, reproject

# Metres. Beyond the first, a cause that fits is named. A whole country is often kept in one UTM
# zone, so without such a cause only the second is too far.
_OUTSIDE, _FAR_OUTSIDE = 100e3, 1000e3


def check_area_of_use(
    points: np.ndarray,
    crs: QgsCoordinateReferenceSystem,
    where: object,
    progress: Progress,
    labels: Sequence[object] | np.ndarray | None = None,
    swap: str = "",
) -> None:
    """Warn of the (n, 2) points that lie where `crs` is not used.

    `where` names their layer or file and `labels` the points. `swap` is the parameter that
    exchanges x and y, if the algorithm has one.
    """
    rows = np.flatnonzero(np.isfinite(points[:, 0] + points[:, 1]))
    if not crs.isValid() or not len(rows):
        return
    ends = [find(column[rows]) for column in points.T for find in (np.argmin, np.argmax)]
    some = points[np.r_[rows[ends], rows[:: 1 + len(rows) // 200]]]
    try:
        outside = _distances(some, crs)
    except InputError:
        return  # A site grid or another planet has no way to the Earth.
    limit = _OUTSIDE
    astray = some[outside > limit]
    if not is_geographic(crs) and _may_be_degrees(some) and (len(astray) or _is_worldwide(crs)):
        cause, limit = Message("They look like degrees. Assign their CRS, such as EPSG:4326."), -1
    elif not len(astray):
        return
    elif (_distances(astray[:, ::-1], crs) <= _OUTSIDE / 2).all():
        cause = (
            Message("They fit with x and y exchanged. Change {parameter}.", parameter=swap)
            if swap
            else Message("They fit with x and y exchanged. x must be east, and y north.")
        )
    elif is_geographic(crs) and np.abs(astray).max() > 720:
        cause = Message("They look like metres. Assign the projected CRS that they are in.")
    else:
        cause, limit = Message("They may be in another CRS. Assign the right one."), _FAR_OUTSIDE
    if (outside > limit).any():
        # Where all of the sample is astray, PROJ need not fail on each of a million points.
        rows = rows if (outside > limit).all() else rows[_distances(points[rows], crs) > limit]
        progress.warn(
            "{where}: {count} point(s) such as ({x:.10g}, {y:.10g}) lie outside the area of use "
            "of {crs}: {rows}. {cause}",
            where=where,
            count=len(rows),
            x=points[rows[0], 0],
            y=points[rows[0], 1],
            crs=crs_name(crs),
            rows=listed(row + 1 if labels is None else labels[row] for row in rows),
            cause=cause,
        )


def _may_be_degrees(points: np.ndarray) -> bool:
    return bool((np.abs(points) <= (360, 90)).all())


def _is_worldwide(crs: QgsCoordinateReferenceSystem) -> bool:
    """Tell a CRS such as Web Mercator, in which degrees land inside, in the sea off Africa."""
    return crs.bounds().width() >= 360 and crs.bounds().height() > 150


def _distances(points: np.ndarray, crs: QgsCoordinateReferenceSystem) -> np.ndarray:
    """Return how many metres points lie outside the area of use: infinite if off the globe."""
    degrees = degrees_per_unit(crs)
    possible = (np.abs(points) * (degrees or 0) <= (720, 90)).all(axis=1)
    # PROJ refuses longitudes of several turns.
    turns = whole_turns(points[:, :1], 360 / degrees) * (1, 0) if degrees else 0
    places = np.where(possible[:, None], points - turns, np.nan)
    lon, lat = reproject(places, crs, QgsCoordinateReferenceSystem("EPSG:4326")).T
    box = crs.bounds()
    west, east, south, north = box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum()
    # A CRS that states no area has bounds of zero in older QGIS, and of the largest float in newer.
    if west == east or not abs(west) <= 360:
        west, east, south, north = -180, 180, -90, 90
    elif east < west:
        east += 360
    lon = wrap_longitude(lon, (west + east) / 2)
    nearest = normals(np.clip(lon, west, east), np.clip(lat, south, north))
    return np.nan_to_num(arc_length(normals(lon, lat), nearest), nan=np.inf)
