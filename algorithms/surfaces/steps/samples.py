"""One field of a layer as samples, in a plane whose axes are those of the output raster."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core.cleaning.codes import without_codes
from ....core.cleaning.coincident import equal_rows
from ....core.cleaning.sigmas import usable_sigmas
from ....core.errors import InputError
from ....core.interpolation.samples import DistinctSamples, Samples
from ....core.interpolation.surface import OUTLIER_WEIGHT, Surface
from ....core.messages import listed
from ....core.progress import Progress
from ....core.raster.ellipsoid import wrap_longitude
from ....core.raster.ground import Ground
from ...framework.job import Job
from ...layers.geographic import MapFrame
from ...layers.grid import read_extent
from ...layers.ground import ground_of
from ...layers.point_reader import PointTable, read_points
from ...layers.reprojection import crs_name, degrees_per_unit, reproject

# The factor by which distances in the plane of the fit may be off without a warning.
_DISTORTION = 1.5


@dataclass(frozen=True)
class MappedSamples:
    """`points` are in `crs`, and the samples' points are those times the (2,) `scale` to metres."""

    samples: Samples
    points: np.ndarray
    crs: QgsCoordinateReferenceSystem
    ground: Ground
    scale: np.ndarray
    ids: np.ndarray

    @property
    def bounds(self) -> tuple[float, ...]:
        """West, south, east and north in `crs`."""
        x, y = self.points.T
        return x.min(), y.min(), x.max(), y.max()

    def place(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return positions between which distances are metres on the ground."""
        points = np.column_stack([x, y])
        return self.ground.locate(points) if self.ground.locate else points * self.ground.unit


def read_samples(job: Job, progress: Progress) -> MappedSamples:
    """Read INPUT with FIELD and SIGMA_FIELD, and bring it into TARGET_CRS."""
    field, sigma_field = job.text("FIELD"), job.text("SIGMA_FIELD")
    table = read_points(job, "INPUT", [field, sigma_field][: 1 + bool(sigma_field)], (), progress)
    crs = job.crs("TARGET_CRS") if job.crs("TARGET_CRS").isValid() else table.crs
    points, rows = _usable_rows(job, table, crs, field)
    if len(rows) < 3:
        raise InputError(
            "A surface needs at least 3 points, but the layer '{layer}' has {count} with a "
            "position and a value in '{field}'. Check the field, the selection and the CRS.",
            layer=table.layer,
            count=len(rows),
            field=field,
        )
    ids, sigmas = table.ids[rows], None
    if sigma_field:
        stated = table.numbers[sigma_field][rows]
        sigmas = usable_sigmas(stated, table.where(sigma_field), progress, ids)
        if sigmas is None:
            raise InputError(
                "The field '{field}' holds no sigma greater than zero. Choose another, or none.",
                field=sigma_field,
            )
    points = _in_one_piece(job, crs, points.take(rows, axis=0))
    ground = ground_of(crs, points)
    scale = _scale(ground, points, progress)
    samples = DistinctSamples(points * scale, table.numbers[field][rows, None], sigmas)
    return MappedSamples(samples, points, crs, ground, scale, ids)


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


def _usable_rows(
    job: Job, table: PointTable, crs: QgsCoordinateReferenceSystem, field: str
) -> tuple[np.ndarray, np.ndarray]:
    """Return all points in `crs`, and the rows that are measurements. Report the others."""
    if crs.isValid() and not table.crs.isValid():
        raise InputError(
            "The layer '{layer}' has no CRS, so it cannot be brought into {crs}. "
            "Assign its CRS, or leave the output CRS empty.",
            layer=table.layer,
            crs=crs_name(crs),
        )
    progress, points = job.progress, reproject(table.points, table.crs, crs, job.context)
    repeats = equal_rows(table.points, *table.numbers.values())
    rows = repeats.first
    if len(rows) < len(points):
        progress.info(
            "{count} point(s) repeat another one exactly, and count once.",
            count=len(points) - len(rows),
        )
    ids, values = table.ids[rows], table.numbers[field][rows]
    placed = (np.abs(points[:, 1]) * (degrees_per_unit(crs) or 0) <= 90)[rows]
    if not placed.all():
        progress.warn(
            "{count} point(s) have no place in the output's CRS and were skipped: {features}",
            count=int((~placed).sum()),
            features=listed(ids[~placed]),
        )
    if (empty := np.isnan(values)).any():
        progress.warn(
            "{count} point(s) have no value in '{field}' and were skipped: {features}",
            count=int(empty.sum()),
            field=field,
            features=listed(ids[empty]),
        )
    values = without_codes(values, table.where(field), progress, ids)
    return points, rows[placed & np.isfinite(values)]


def _in_one_piece(job: Job, crs: QgsCoordinateReferenceSystem, points: np.ndarray) -> np.ndarray:
    """Return the points with longitudes that do not break within the raster."""
    degrees = degrees_per_unit(crs)
    if not degrees:
        MapFrame(job, crs).warn_if_torn(points)
        return points
    lon, lat = points.T * degrees
    frame = MapFrame(job, QgsCoordinateReferenceSystem("EPSG:4326"))
    asked = read_extent(job, crs)
    west, _, east, _ = np.multiply(asked, degrees) if asked else frame.bounds(lon, lat)
    return np.column_stack([wrap_longitude(lon, (west + east) / 2) / degrees, points[:, 1]])


def _scale(ground: Ground, points: np.ndarray, progress: Progress) -> np.ndarray:
    """Return the metres in a unit of x and of y that are typical among the points."""
    stretch = ground.stretch(points[:: 1 + len(points) // 1000])
    stretch = stretch[np.isfinite(stretch).all(axis=(1, 2))]
    if not len(stretch):
        return np.full(2, ground.unit)
    scale = np.median(np.linalg.norm(stretch, axis=1), axis=0)
    factors = np.linalg.svd(stretch / scale, compute_uv=False)
    if factors.max() > _DISTORTION or factors.min() < 1 / _DISTORTION:
        progress.warn(
            "The output's CRS distorts the distances between the points by more than half. "
            "A projection that is made for their area gives a better surface."
        )
    return scale
