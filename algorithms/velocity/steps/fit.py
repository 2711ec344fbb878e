"""The steps from a station layer to a velocity field, which the velocity algorithms share."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....core.cleaning.coincident import equal_rows
from ....core.errors import InputError
from ....core.messages import listed
from ....core.progress import Progress
from ....core.raster.coverage import Coverage, default_mask_distance
from ....core.raster.ellipsoid import normals
from ....core.velocity.atlas import Atlas
from ....core.velocity.faults.fault import Fault
from ....core.velocity.field import VelocityField
from ....core.velocity.model import evaluate
from ....core.velocity.reduction import FEWEST_SITES
from ....core.velocity.region import Regions, main_network
from ....core.velocity.residuals import (
    StationResiduals,
    discounted_sites,
    followed_sites,
    station_residuals,
)
from ....core.velocity.stations import Stations
from ...framework.job import Job
from ...framework.methods import chosen_method
from ...framework.surface_notes import log_surface
from ...framework.translation import tr
from ...layers.geographic import MapFrame
from ...layers.grid import MapGrid, read_grid
from .faults import SlipTable, log_slip, read_faults, write_slip_rates
from .field_rasters import FieldMap
from .parameters import METHODS
from .reader import StationLayer, read_stations
from .up_settings import as_up_settings, up_method, warn_of_unused_up_settings

_FEW_SITES = 10


@dataclass(frozen=True)
class RegionFit:
    """One region's field, and the `rows` of the `StationFit`'s stations that it was fitted to."""

    field: VelocityField
    rows: np.ndarray


@dataclass(frozen=True)
class StationFit:
    """The motion around some places, and the stations that it rests on.

    A regional network has one part. Of several, the first matters most for the places.
    """

    model: Atlas
    layer: StationLayer
    parts: list[RegionFit]
    slip: SlipTable

    def sites(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the longitudes and latitudes of the merged stations."""
        each = [part.field.reduction.sites.stations for part in self.parts]
        places = np.hstack([[sites.lon, sites.lat] for sites in each]).T
        lon, lat = places[equal_rows(places).first].T
        return lon, lat

    def usual_mask_distance(self) -> float:
        sites = self.parts[0].field.reduction.sites.stations
        main = main_network(normals(sites.lon, sites.lat))
        return default_mask_distance(sites.lon[main], sites.lat[main])


def fit_around(
    job: Job, lon: np.ndarray, lat: np.ndarray, progress: Progress, up: bool = True
) -> StationFit:
    """Read the stations, and fit what `fit_parameters` ask for around one or more places."""
    layer = read_stations(job)
    regions = Regions(normals(layer.stations.lon, layer.stations.lat))
    fit = _fit_regions(job, layer, regions, regions.serving(normals(lon, lat)), up, progress)
    coverage = Coverage(*fit.sites(), fit.usual_mask_distance())
    if outside := int((~coverage.contains(lon, lat)).sum()):
        progress.warn(
            "{count} point(s) lie more than {distance:,.0f} m from every station. Their "
            "values are extrapolated.",
            count=outside,
            distance=coverage.distance,
        )
    return fit


def fit_for_map(job: Job, up: bool, progress: Progress) -> tuple[StationFit, FieldMap]:
    """Read the stations and the grid, and fit the stations that matter for that grid.

    Without `up`, the vertical is fitted only if the residuals or the report need it.
    """
    layer = read_stations(job)
    crs = job.crs("TARGET_CRS")
    frame = MapFrame(job, crs if crs.isValid() else layer.table.crs)
    regions = Regions(normals(layer.stations.lon, layer.stations.lat))
    grid = read_grid(job, frame.crs, ()) if job.given("EXTENT") else None
    wanted = regions.for_map(_area(grid, frame)) if grid else [regions.main()]
    fit = _fit_regions(job, layer, regions, wanted, up or _wants_residuals(job), progress)
    stations = fit.layer.stations
    grid = grid or read_grid(job, frame.crs, frame.bounds(stations.lon, stations.lat))
    distance = job.optional_number("MASK_DISTANCE")
    if distance is None:
        distance = fit.usual_mask_distance()
        job.progress.info(
            "Cells farther than {distance:,.0f} m from every station are masked.", distance=distance
        )
    faults = [rate.fault for part in fit.parts for rate in part.field.slip_rates()]
    traces = np.hstack([[fault.lon, fault.lat] for fault in faults]).T if faults else None
    return fit, FieldMap(grid, frame, Coverage(*fit.sites(), distance), *fit.sites(), traces)


def _fit_regions(
    job: Job, layer: StationLayer, regions: Regions, wanted: list[int], up: bool, progress: Progress
) -> StationFit:
    used = np.any([regions.members[region] for region in wanted], axis=0)
    layer, faults, parts = keep_stations(job, layer, used), read_faults(job), []
    stations = layer.stations if up else layer.stations.without_up()
    for index, region in enumerate(wanted):
        rows = np.flatnonzero(regions.members[region][used])
        step = progress.part(index / len(wanted), (index + 1) / len(wanted))
        parts.append(RegionFit(_fit_field(job, stations.take(rows), faults.faults, step), rows))
    fields = {region: part.field for region, part in zip(wanted, parts)}
    slip = SlipTable.of(faults, [rate for part in parts for rate in part.field.slip_rates()])
    if faults.faults:
        log_slip(job, faults, slip)
    return StationFit(Atlas(regions, fields), layer, parts, slip)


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


def _fit_field(
    job: Job, stations: Stations, faults: list[Fault], progress: Progress
) -> VelocityField:
    """Fit the field that `fit_parameters` ask for."""
    method = chosen_method(job, METHODS)
    warn_of_unused_up_settings(job, method)
    noise_only = job.flag("UNCERTAINTY") and job.choice("SIGMA_KIND") == 1
    merge_distance = job.optional_number("MERGE_DISTANCE")
    field = VelocityField.fit(
        stations, method, merge_distance, progress.part(0, 0.8), faults, up_method(job, method)
    )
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


def write_fit(
    job: Job, fit: StationFit, field_map: FieldMap, title: str, progress: Progress
) -> dict[str, Any]:
    """Write the outputs of `fit_outputs` that are wanted, and return its figures."""
    stations = fit.layer.stations
    misfit = evaluate(fit.model.velocities, stations.lon, stations.lat, progress.part(0, 0.1))
    misfit = stations.velocity[:, :2] - misfit[:, :2]
    figures = {
        "STATION_COUNT": len(stations),
        "SITE_COUNT": len(field_map.lon),
        "RMS_RESIDUAL": np.sqrt(np.mean(misfit[:, 0] ** 2 + misfit[:, 1] ** 2)),
        "CV_ERROR": None,
        "OUTLIER_COUNT": None,
    }
    if job.outputs.wanted("SLIP_RATES"):
        if job.given("FAULTS"):
            write_slip_rates(job, fit.slip)
        else:
            progress.warn("SLIP_RATES needs FAULTS, and is not written.")
    if _wants_residuals(job):
        from .report import write_field_report
        from .residuals import write_residuals

        residuals = _residuals(fit, progress.part(0.1, 0.6))
        figures["CV_ERROR"] = residuals.mean_withheld_error
        figures["OUTLIER_COUNT"] = residuals.outliers.any(axis=1).sum()
        if job.outputs.wanted("RESIDUALS"):
            write_residuals(job, fit.layer, residuals)
        if job.outputs.wanted("REPORT"):
            write_field_report(job, title, fit.model, stations, residuals, field_map, fit.slip)
    return figures


def _residuals(fit: StationFit, progress: Progress) -> StationResiduals:
    """Return each station's residuals in the part that has the largest share in its place."""
    stations = fit.layer.stations
    shares = fit.model.shares(stations.lon, stations.lat).T
    each = [
        station_residuals(part.field, stations.take(part.rows), progress.cancel_only())
        for part in progress.each(fit.parts)
    ]
    rows = np.concatenate([part.rows for part in fit.parts])
    weights = np.concatenate([share[part.rows] for share, part in zip(shares, fit.parts)])
    order = np.lexsort([-weights, rows])
    return StationResiduals.joined(each, order[np.unique(rows[order], return_index=True)[1]])


def _wants_residuals(job: Job) -> bool:
    return job.outputs.wanted("RESIDUALS") or job.outputs.wanted("REPORT")


def _describe(field: VelocityField, progress: Progress) -> None:
    progress.info("East and north, in m and mm/yr:")
    log_surface(field.horizontal, progress)
    if field.vertical is not None:
        progress.info("Up, in m and mm/yr:")
        log_surface(field.vertical, progress)
        if settings := as_up_settings(field.vertical.method):
            progress.info("Up has its own settings. As UP_SETTINGS: {settings}", settings=settings)
    for up, component in ((False, tr("east and north")), (True, tr("up"))):
        if sites := discounted_sites(field, up):
            progress.warn(
                "In {component}, {count} site(s) disagree with their neighbours and were given "
                "little weight. The velocity's sigma is raised near them. If their motion is real, "
                "mark them in the field of trusted stations. Misfit in mm/yr: {sites}",
                component=component,
                count=len(sites),
                sites=listed(f"{name} {misfit:.1f}" for name, misfit in sites),
            )
    if followed := followed_sites(field):
        progress.info(
            "These sites stand out, but are followed as local motion: {sites}",
            sites=listed(followed),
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
