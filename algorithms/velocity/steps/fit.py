"""The steps from a station layer to a velocity field, which the velocity algorithms share."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....core.errors import InputError
from ....core.messages import listed
from ....core.progress import Progress
from ....core.raster.coverage import Coverage, default_mask_distance
from ....core.raster.ellipsoid import normals
from ....core.velocity.bands import (
    COMPONENTS,
    StrainBands,
    VelocityBands,
    at_points,
    band_names,
    strain_band_names,
)
from ....core.velocity.field import VelocityField
from ....core.velocity.reduction import FEWEST_SITES
from ....core.velocity.region import main_network, regions_for, stations_for
from ....core.velocity.residuals import discounted_sites, station_residuals
from ....core.velocity.stations import Stations
from ...framework.job import Job
from ...framework.methods import read_method, warn_of_unused_settings
from ...framework.surface_notes import log_surface
from ...framework.translation import tr
from ...layers.geographic import MapFrame
from ...layers.grid import MapGrid, read_grid
from .field_rasters import FieldMap
from .parameters import METHODS
from .reader import StationLayer, read_stations

_FEW_SITES = 10


@dataclass(frozen=True)
class MappedField:
    """A field, the stations that it was fitted to, and the map to fill."""

    field: VelocityField
    layer: StationLayer
    map: FieldMap


def fit_for_map(job: Job, up: bool, progress: Progress) -> MappedField:
    """Read the stations and the grid, and fit the stations that matter for that grid.

    Without `up`, the vertical is fitted only if the residuals or the report need it.
    """
    layer = read_stations(job)
    crs = job.crs("TARGET_CRS")
    frame = MapFrame(job, crs if crs.isValid() else layer.table.crs)
    places = normals(layer.stations.lon, layer.stations.lat)
    grid = read_grid(job, frame.crs, ()) if job.given("EXTENT") else None
    layer = keep_stations(job, layer, stations_for(places, _area(grid, frame) if grid else None))
    stations = layer.stations if up or _wants_residuals(job) else layer.stations.without_up()
    field = fit_field(job, stations, progress)
    grid = grid or read_grid(job, frame.crs, frame.bounds(layer.stations.lon, layer.stations.lat))
    sites = field.reduction.sites.stations
    distance = job.optional_number("MASK_DISTANCE")
    if distance is None:
        main = main_network(normals(sites.lon, sites.lat))
        distance = default_mask_distance(sites.lon[main], sites.lat[main])
        job.progress.info(
            "Cells farther than {distance:,.0f} m from every station are masked.", distance=distance
        )
    coverage = Coverage(sites.lon, sites.lat, distance)
    return MappedField(field, layer, FieldMap(grid, frame, coverage, sites.lon, sites.lat))


def predict(
    job: Job, layer: StationLayer, lon: np.ndarray, lat: np.ndarray, progress: Progress
) -> tuple[dict[str, np.ndarray], int]:
    """Return every band at some positions, and the number of stations that were used.

    Positions in parts of the globe that are far apart get a field each.
    """
    uncertainty = job.flag("UNCERTAINTY")
    names = (*band_names(COMPONENTS, uncertainty), *strain_band_names(uncertainty))
    columns = {name: np.full(len(lon), np.nan) for name in names}
    regions = regions_for(normals(layer.stations.lon, layer.stations.lat), normals(lon, lat))
    used = np.zeros(len(layer.stations), dtype=bool)
    for index, (rows, chosen) in enumerate(regions):
        step = progress.part(index / len(regions), (index + 1) / len(regions))
        field = fit_field(job, keep_stations(job, layer, chosen).stations, step.part(0, 0.5))
        used |= chosen
        for bands, part in (
            (VelocityBands(field, uncertainty), step.part(0.5, 0.7)),
            (StrainBands(field, uncertainty), step.part(0.7, 1)),
        ):
            for name, values in at_points(bands, lon[rows], lat[rows], part).items():
                columns[name][rows] = values
        sites = field.reduction.sites.stations
        coverage = Coverage(sites.lon, sites.lat, default_mask_distance(sites.lon, sites.lat))
        outside = int((~coverage.contains(lon[rows], lat[rows])).sum())
        if outside:
            progress.warn(
                "{count} point(s) lie more than {distance:,.0f} m from every station. Their "
                "values are extrapolated.",
                count=outside,
                distance=coverage.distance,
            )
    return columns, int(used.sum())


def keep_stations(job: Job, layer: StationLayer, chosen: np.ndarray) -> StationLayer:
    """Return the stations in the mask `chosen`, and report the others."""
    if not chosen.all():
        job.progress.warn(
            "{count} of {total} stations lie far from the region and were left out: {names}",
            count=int((~chosen).sum()),
            total=len(chosen),
            names=listed(layer.stations.names[~chosen]),
        )
    return layer.take(chosen)


def fit_field(job: Job, stations: Stations, progress: Progress) -> VelocityField:
    """Fit the field that `fit_parameters` ask for."""
    key = METHODS[job.choice("METHOD")]
    warn_of_unused_settings(key, job)
    method = read_method(key, job)
    noise_only = job.flag("UNCERTAINTY") and job.choice("SIGMA_KIND") == 1
    merge_distance = job.optional_number("MERGE_DISTANCE")
    field = VelocityField.fit(stations, method, merge_distance, progress.part(0, 0.8))
    _describe(field, progress)
    if noise_only:
        field = field.noise_only()
        progress.info(
            "The sigmas are propagated measurement noise. They leave out the error of "
            "interpolating between stations."
        )
    elif job.flag("UNCERTAINTY"):
        field.prepare_covariances(progress.part(0.8, 1))
        progress.info("The sigmas are prediction errors.")
        if stations.covariance is not None:
            progress.info(
                "The prediction error uses each station's own variances from the covariance "
                "file. Choose propagated measurement noise to use the whole matrix."
            )
    return replace(field, progress=progress.cancel_only())


def write_fit(job: Job, fit: MappedField, title: str, progress: Progress) -> dict[str, Any]:
    """Write RESIDUALS and REPORT if they are wanted, and return the figures of `fit_outputs`."""
    stations = fit.layer.stations
    misfit = fit.field.residuals(stations, progress.part(0, 0.1))
    figures = {
        "STATION_COUNT": len(stations),
        "SITE_COUNT": len(fit.field.horizontal.samples),
        "RMS_RESIDUAL": np.sqrt(np.mean(misfit[:, 0] ** 2 + misfit[:, 1] ** 2)),
        "CV_ERROR": None,
        "OUTLIER_COUNT": None,
    }
    if _wants_residuals(job):
        from .report import write_field_report
        from .residuals import write_residuals

        residuals = station_residuals(fit.field, stations, progress.part(0.1, 0.6))
        figures["CV_ERROR"] = residuals.mean_withheld_error
        figures["OUTLIER_COUNT"] = residuals.outliers.any(axis=1).sum()
        if job.outputs.wanted("RESIDUALS"):
            write_residuals(job, fit.layer, residuals)
        if job.outputs.wanted("REPORT"):
            write_field_report(job, title, fit.field, stations, residuals, fit.map.coverage)
    return figures


def _wants_residuals(job: Job) -> bool:
    return job.outputs.wanted("RESIDUALS") or job.outputs.wanted("REPORT")


def _describe(field: VelocityField, progress: Progress) -> None:
    progress.info("East and north, in m and mm/yr:")
    log_surface(field.horizontal, progress)
    if field.vertical is not None:
        progress.info("Up, in m and mm/yr:")
        log_surface(field.vertical, progress)
    for up, component in ((False, tr("east and north")), (True, tr("up"))):
        if sites := discounted_sites(field, up):
            progress.warn(
                "In {component}, {count} site(s) disagree with their neighbours and were given "
                "little weight. If their motion is real, the field and its sigmas miss it; the "
                "multilevel B-spline with a threshold follows every site. Misfit in mm/yr: {sites}",
                component=component,
                count=len(sites),
                sites=listed(f"{name} {misfit:.1f}" for name, misfit in sites),
            )
    if FEWEST_SITES in (len(field.horizontal.samples), len(field.reduction.up_rows)):
        progress.warn(
            "Three sites are fitted exactly and none can be withheld, so their prediction and "
            "leave-one-out errors are unknown. Propagated measurement noise still works."
        )
    elif len(field.horizontal.samples) < _FEW_SITES:
        progress.warn(
            "With only {count} sites, the prediction error is itself poorly known and may be "
            "far too small.",
            count=len(field.horizontal.samples),
        )


def _area(grid: MapGrid, frame: MapFrame) -> np.ndarray:
    """Return places spread over the grid."""
    steps = np.linspace(0, 1, 17)
    points = grid.to_map(steps * grid.columns, steps[:, None] * grid.rows).reshape(-1, 2)
    lon, lat = frame.to_lonlat(points)
    if np.isnan(lon).all():
        raise InputError(
            "EXTENT is not on the Earth. Give it in the output's CRS, or add its own, as in "
            "20,30,43,49 [EPSG:4326]."
        )
    return normals(lon, lat)[np.isfinite(lon)]
