"""One field of a point layer as samples, in a plane whose axes are those of the output raster."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core.errors import InputError
from ....core.interpolation.samples import Samples
from ....core.interpolation.surface import OUTLIER_WEIGHT, Surface
from ....core.messages import listed
from ....core.progress import Progress
from ....core.raster.ellipsoid import MEAN_RADIUS, wrap_longitude
from ...framework.job import Job
from ...layers.geographic import MapFrame
from ...layers.grid import read_extent
from ...layers.point_reader import PointTable, read_points
from ...layers.reprojection import crs_name, degrees_per_unit, metres_per_unit, reproject

# A projection whose lengths are nearer than this to the ground's is taken at its word.
_DISTORTION = 0.05


@dataclass(frozen=True)
class MappedSamples:
    """`points` are in `crs`, and the samples' points are those times the (2,) `scale` to metres.

    `degrees` are those in one unit of a geographic `crs`, and None for any other.
    """

    samples: Samples
    points: np.ndarray
    crs: QgsCoordinateReferenceSystem
    scale: np.ndarray
    ids: np.ndarray
    degrees: float | None

    @property
    def bounds(self) -> tuple[float, ...]:
        """West, south, east and north in `crs`."""
        x, y = self.points.T
        return x.min(), y.min(), x.max(), y.max()


def read_samples(job: Job, progress: Progress) -> MappedSamples:
    """Read INPUT with FIELD and SIGMA_FIELD, and bring it into TARGET_CRS."""
    field, sigma_field = job.text("FIELD"), job.text("SIGMA_FIELD")
    table = read_points(job, "INPUT", [field, sigma_field][: 1 + bool(sigma_field)], (), progress)
    crs = job.crs("TARGET_CRS") if job.crs("TARGET_CRS").isValid() else table.crs
    if crs.isValid() and not table.crs.isValid():
        raise InputError(
            "The layer '{layer}' has no CRS, so it cannot be brought into {crs}. "
            "Assign its CRS, or leave the output CRS empty.",
            layer=table.layer,
            crs=crs_name(crs),
        )
    points, values = reproject(table.points, table.crs, crs, job.context), table.numbers[field]
    placed = np.isfinite(points[:, 0])
    degrees = None
    if crs.isGeographic():
        degrees = degrees_per_unit(crs)
    if degrees:
        placed &= np.abs(points[:, 1]) * degrees <= 90
    _report_skipped(table, placed, np.isfinite(values), field, progress)
    sigmas = table.numbers.get(sigma_field)
    kept = placed & np.isfinite(values)
    if kept.sum() < 3:
        raise InputError(
            "A surface needs at least 3 points, but the layer '{layer}' has {count} with a "
            "position and a value in '{field}'. Check the field, the selection and the CRS.",
            layer=table.layer,
            count=int(kept.sum()),
            field=field,
        )
    if not kept.all():
        points, values = points[kept], values[kept]
    if sigmas is not None:
        sigmas = _usable_sigmas(sigmas[kept], sigma_field, progress)[:, None]
    if degrees:
        points = _around_extent(job, crs, points, degrees)
        scale = degrees * _degree_scale(points[:, 1] * degrees, progress)
    else:
        scale = _plane_scale(job, crs, points)
    scaled = points if (scale == 1).all() else points * scale
    return MappedSamples(
        Samples(scaled, values[:, None], sigmas), points, crs, scale, table.ids[kept], degrees
    )


def report_outliers(mapped: MappedSamples, surface: Surface, progress: Progress) -> None:
    """Name the features that a robust method has all but left out."""
    outliers = mapped.ids[surface.outlier_weights() < OUTLIER_WEIGHT]
    if len(outliers):
        progress.warn(
            "{count} point(s) disagree with their neighbours and have little weight: {features}. "
            "If their values are real, the surface and its sigma miss them; use another method.",
            count=len(outliers),
            features=listed(outliers),
        )


def _report_skipped(
    table: PointTable, placed: np.ndarray, valued: np.ndarray, field: str, progress: Progress
) -> None:
    if not placed.all():
        progress.warn(
            "{count} point(s) have no place in the output's CRS and were skipped: {features}",
            count=int((~placed).sum()),
            features=listed(table.ids[~placed]),
        )
    if not valued.all():
        progress.warn(
            "{count} point(s) have no value in '{field}' and were skipped: {features}",
            count=int((~valued).sum()),
            field=field,
            features=listed(table.ids[~valued]),
        )


def _usable_sigmas(sigmas: np.ndarray, field: str, progress: Progress) -> np.ndarray:
    usable = sigmas > 0
    if not usable.any():
        raise InputError(
            "The field '{field}' holds no sigma greater than zero. Choose another, or none.",
            field=field,
        )
    median = float(np.median(sigmas[usable]))
    if not usable.all():
        progress.warn(
            "{count} sigma(s) are missing, zero or negative. They get the median, {sigma:.4g}.",
            count=int((~usable).sum()),
            sigma=median,
        )
    return np.where(usable, sigmas, median)


def _around_extent(
    job: Job, crs: QgsCoordinateReferenceSystem, points: np.ndarray, degrees: float
) -> np.ndarray:
    """Return the points with longitudes that do not break within the raster."""
    lon, lat = points.T * degrees
    frame = MapFrame(job, QgsCoordinateReferenceSystem("EPSG:4326"))
    asked = read_extent(job, crs)
    west, _, east, _ = np.multiply(asked, degrees) if asked else frame.bounds(lon, lat)
    return np.column_stack([wrap_longitude(lon, (west + east) / 2) / degrees, points[:, 1]])


def _plane_scale(job: Job, crs: QgsCoordinateReferenceSystem, points: np.ndarray) -> np.ndarray:
    if not crs.isValid():
        return np.ones(2)
    frame, nominal = MapFrame(job, crs), np.full(2, metres_per_unit(crs))
    frame.warn_if_torn(points)
    ground = frame.ground_scale(np.median(points[:: len(points) // 1000 + 1], axis=0))
    distorted = (ground > 0).all() and np.abs(ground / nominal - 1).max() > _DISTORTION
    return ground if distorted else nominal


def _degree_scale(lat: np.ndarray, progress: Progress) -> np.ndarray:
    south, north = np.radians([lat.min(), lat.max()])
    middle = np.cos((south + north) / 2)
    if min(np.cos(south), np.cos(north)) < 0.67 * middle:
        progress.warn(
            "The points span many latitudes, so a fit in degrees distorts their distances by "
            "more than half. A projected output CRS gives a better surface."
        )
    return np.radians(MEAN_RADIUS) * np.array([middle, 1])
