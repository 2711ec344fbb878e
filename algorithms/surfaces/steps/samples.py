"""One field of a layer as samples, in a plane whose axes are those of the output raster."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsWkbTypes

from ....core.cleaning.codes import without_codes
from ....core.cleaning.coincident import equal_rows
from ....core.cleaning.sigmas import usable_sigmas
from ....core.errors import InputError
from ....core.interpolation.samples import DistinctSamples, Samples
from ....core.interpolation.segments import densified
from ....core.messages import listed
from ....core.progress import Progress
from ....core.raster.ellipsoid import wrap_longitude
from ....core.raster.ground import Ground
from ....core.text.columns import as_one_sigma
from ...framework.job import Job
from ...layers.geographic import MapFrame
from ...layers.grid import read_extent
from ...layers.ground import ground_of
from ...layers.point_reader import PointTable, read_points
from ...layers.reprojection import crs_name, degrees_per_unit, reproject
from .lines import read_lines

# The factor by which distances in the plane of the fit may be off without a warning.
_DISTORTION = 1.5
_LINES = QgsWkbTypes.GeometryType.LineGeometry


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
    """Read INPUT with FIELD or its Z and with SIGMA_FIELD, and bring it into TARGET_CRS."""
    field, sigma_field = job.text("FIELD"), job.text("SIGMA_FIELD")
    fields, segments = [name for name in (field, sigma_field) if name], None
    if QgsWkbTypes.geometryType(job.source("INPUT").wkbType()) == _LINES:
        table, segments = read_lines(job, fields, progress)
    else:
        table = read_points(job, "INPUT", fields, (), progress)
    values = table.numbers[field] if field else _heights(table, progress)
    crs = job.crs("TARGET_CRS") if job.crs("TARGET_CRS").isValid() else table.crs
    if crs.isValid() and not table.crs.isValid():
        raise InputError(
            "The layer '{layer}' has no CRS, so it cannot be brought into {crs}. "
            "Assign its CRS, or leave the output CRS empty.",
            layer=table.layer,
            crs=crs_name(crs),
        )
    points = reproject(table.points, table.crs, crs, job.context)
    repeats = equal_rows(
        table.points, values, *([table.numbers[sigma_field]] if sigma_field else [])
    )
    # Every ring and every junction of lines repeats a vertex.
    if segments is None and len(repeats) < len(points):
        progress.info(
            "{count} point(s) repeat another one exactly, and count once.",
            count=len(points) - len(repeats),
        )
    placed = np.abs(points[:, 1]) * (degrees_per_unit(crs) or 0) <= 90
    usable = _usable(table, repeats.first, placed, values, field or "Z", progress)
    rows = repeats.first[usable]
    ids, sigmas = table.ids[rows], _sigmas(table, rows, sigma_field, progress)
    points = _in_one_piece(job, crs, points.take(rows, axis=0))
    ground = ground_of(crs, points)
    scale = _scale(ground, points, progress)
    samples: Samples = DistinctSamples(points * scale, values[rows, None], sigmas)
    if segments is not None:
        ends = np.where(usable, np.cumsum(usable) - 1, -1)[
            repeats.index[segments[:, None] + [0, 1]]
        ]
        ends = ends[(ends >= 0).all(axis=1)]
        # A segment across the edge of a world map does not run through its middle.
        spans = np.ptp(points[ends, 0], axis=1) * (degrees_per_unit(crs) or 0)
        samples, starts = densified(samples, ends[spans <= 180])
        points, ids = samples.points / scale, ids[starts]
        progress.info(
            "The lines give {vertices} vertices and {added} points between them.",
            vertices=len(rows),
            added=len(samples) - len(rows),
        )
    return MappedSamples(samples, points, crs, ground, scale, ids)


def _heights(table: PointTable, progress: Progress) -> np.ndarray:
    if not np.nan_to_num(table.z).any():
        raise InputError(
            "The geometries of the layer '{layer}' have no Z, or only zeros. Choose the FIELD "
            "to interpolate.",
            layer=table.layer,
        )
    progress.info("FIELD is empty, so the Z of the geometries is interpolated.")
    return table.z


def _usable(
    table: PointTable,
    rows: np.ndarray,
    placed: np.ndarray,
    values: np.ndarray,
    field: str,
    progress: Progress,
) -> np.ndarray:
    """Return which of the rows are measurements, and report the others."""
    ids, placed, values = table.ids[rows], placed[rows], values[rows]
    if not placed.all():
        progress.warn(
            "{count} point(s) have no place in the output's CRS and were skipped: {features}",
            count=int((~placed).sum()),
            features=listed(dict.fromkeys(ids[~placed])),
        )
    if (empty := ~np.isfinite(values)).any():
        progress.warn(
            "{count} point(s) have no value in '{field}' and were skipped: {features}",
            count=int(empty.sum()),
            field=field,
            features=listed(dict.fromkeys(ids[empty])),
        )
    usable = placed & np.isfinite(without_codes(values, table.where(field), progress, ids))
    if usable.sum() < 3:
        raise InputError(
            "A surface needs at least 3 points, but the layer '{layer}' has {count} with a "
            "position and a value in '{field}'. Check the field, the selection and the CRS.",
            layer=table.layer,
            count=int(usable.sum()),
            field=field,
        )
    return usable


def _sigmas(
    table: PointTable, rows: np.ndarray, field: str, progress: Progress
) -> np.ndarray | None:
    if not field:
        return None
    sigmas = usable_sigmas(
        table.numbers[field][rows], table.where(field), progress, table.ids[rows]
    )
    if sigmas is None:
        raise InputError(
            "The field '{field}' holds no sigma greater than zero. Choose another, or none.",
            field=field,
        )
    return as_one_sigma(sigmas, field, table.where(field), progress)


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
