"""Each track's offset, ramp and noise: in the log, as a layer, and in the report."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....core.insar.checks import TrackFit
from ....core.insar.field import LineOfSightField
from ....core.insar.tracks import Track
from ....core.progress import Progress
from ....core.raster.ellipsoid import wrap_longitude
from ....core.velocity.bands import COMPONENTS, VelocityBands, at_points
from ...display.report import Report, plot_text, with_sigma
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.reprojection import is_geographic
from ...layers.vector_writer import write_table
from ...velocity.steps.field_rasters import FieldMap

_MOST_PLOTTED_TRACKS, _MOST_PLOTTED_PIXELS = 12, 15_000


def log_tracks(fits: Sequence[TrackFit], progress: Progress) -> None:
    """Tell each track's offset, tilt and noise."""
    for fit in fits:
        progress.info(
            "Track {name}: offset {offset:.2f} ± {sigma:.2f} mm/yr, noise of a pixel "
            "{pixel:.2f} mm/yr, correlated noise {correlated:.2f} mm/yr.",
            name=fit.name,
            offset=fit.offset,
            sigma=fit.sigma_offset,
            pixel=fit.pixel_noise,
            correlated=fit.correlated_noise,
        )
        if np.isfinite(fit.tilt).all():
            progress.info(
                "Track {name}: tilt {east} eastwards and {north} northwards, in mm/yr per 100 km.",
                name=fit.name,
                east=with_sigma(fit.tilt[0], fit.sigma_tilt[0]),
                north=with_sigma(fit.tilt[1], fit.sigma_tilt[1]),
            )


def write_ramps(job: Job, fits: Sequence[TrackFit], on: FieldMap) -> None:
    """Write RAMPS: a point at each track's centre."""

    def columns(attribute: str, *names: str) -> dict[str, np.ndarray]:
        table = np.array([getattr(fit, attribute) for fit in fits]).reshape(len(fits), -1)
        return dict(zip(names or (attribute,), table.T))

    table = {
        **columns("name"),
        **columns("pixels"),
        **columns("look", "look_e", "look_n", "look_u"),
        **columns("offset"),
        **columns("sigma_offset"),
        **columns("tilt", "tilt_e", "tilt_n"),
        **columns("sigma_tilt", "sigma_tilt_e", "sigma_tilt_n"),
        **columns("curvature", "curve_ee", "curve_en", "curve_nn"),
        **columns("pixel_noise"),
        **columns("correlated_noise"),
        **columns("rms"),
    }
    points = on.frame.from_lonlat(on.lon, on.lat, on.grid.xs[on.grid.columns // 2])
    write_table(job, "RAMPS", table, points, on.frame.crs)
    job.outputs.style("RAMPS", tr("Offsets and ramps of the tracks"))


def write_report(job: Job, field: LineOfSightField, tracks: Sequence[Track], on: FieldMap) -> None:
    """Write REPORT."""
    report = Report(job, job.algorithm.displayName())
    report.heading(tr("Components"))
    given_zero = (tr("that of the stations"), tr("the tracks' own"), tr("on stable ground"))
    zeros = (given_zero[field.zero], tr("the mean over the tracks"))
    report.table(
        [
            (name, tr("yes") if given else tr("no"), zeros[int(relative)] if given else "")
            for name, given, relative in zip(COMPONENTS, field.given, field.relative)
        ],
        (tr("Component"), tr("Determined"), tr("Zero")),
    )
    report.plot(
        lambda figure: _draw_field(figure, field, on, job.flag("UNCERTAINTY")),
        tr("The velocities in mm/yr. White is not determined."),
        (10, 7.5),
    )
    report.heading(tr("Tracks"))
    report.paragraph(
        tr(
            "A track is the field along its look vector, plus an offset at its centre, plus a "
            "tilt for every 100 km from there. All figures are in mm/yr."
        )
    )
    header = [tr("Track"), tr("Pixels"), tr("Offset"), tr("Tilt, east"), tr("Tilt, north")]
    header += [tr("Noise of a pixel"), tr("Correlated noise"), tr("RMS residual")]
    report.table(map(_track_row, field.tracks), header)
    shown = tracks[:_MOST_PLOTTED_TRACKS]
    report.plot(
        lambda figure: _draw_tracks(figure, shown),
        tr("The tracks as read, less their medians, in mm/yr towards the satellite."),
        (10, 3.2 * ((len(shown) + 2) // 3)),
    )
    report.write()


def _track_row(fit: TrackFit) -> list[object]:
    ramp = zip((fit.offset, *fit.tilt), (fit.sigma_offset, *fit.sigma_tilt))
    noise = (fit.pixel_noise, fit.correlated_noise, fit.rms)
    sizes = [f"{value:.2f}" if np.isfinite(value) else "" for value in noise]
    return [fit.name, fit.pixels, *(with_sigma(*term) for term in ramp), *sizes]


def _draw_field(figure: Any, field: LineOfSightField, on: FieldMap, uncertainty: bool) -> None:
    grid = on.grid
    rows, columns = np.meshgrid(
        *(np.linspace(0, n - 1, 200) for n in (grid.rows, grid.columns)), indexing="ij"
    )
    bands = at_points(VelocityBands(field, uncertainty), *on.locate(rows.ravel(), columns.ravel()))
    extent = (
        grid.xs[0],
        grid.xs[-1] + grid.transform[1],
        grid.ys[-1] + grid.transform[5],
        grid.ys[0],
    )
    for axes, (name, values) in zip(figure.subplots(1 + uncertainty, 3).ravel(), bands.items()):
        axes.set(title=name, xticks=[], yticks=[])
        if np.isfinite(values).any():
            high = np.nanpercentile(np.abs(values), 99)
            low, colours = (0, "viridis") if name.startswith("sigma") else (-high, "RdBu_r")
            aspect = 1 / np.cos(np.radians(on.lat[0])) if is_geographic(grid.crs) else 1
            image = axes.imshow(
                values.reshape(rows.shape),
                colours,
                vmin=low,
                vmax=high,
                extent=extent,
                aspect=aspect,
            )
            figure.colorbar(image, ax=axes, location="bottom", shrink=0.8)


def _draw_tracks(figure: Any, tracks: Sequence[Track]) -> None:
    across = 2 if len(tracks) in (2, 4) else min(len(tracks), 3)
    for number, track in enumerate(tracks, 1):
        axes = figure.add_subplot(-(-len(tracks) // across), across, number)
        rows = np.random.default_rng(0).permutation(len(track))[:_MOST_PLOTTED_PIXELS]
        values = track.velocity[rows] - np.median(track.velocity)
        high = np.percentile(np.abs(values), 98)
        lon, lat = wrap_longitude(track.lon[rows], track.lon[0]), track.lat[rows]
        size = min(30_000 / len(rows), 40)
        dots = axes.scatter(lon, lat, size, values, cmap="RdBu_r", vmin=-high, vmax=high, lw=0)
        axes.set(title=plot_text(track.name), aspect=1 / np.cos(np.radians(lat.mean())))
        figure.colorbar(dots, ax=axes, shrink=0.8)
