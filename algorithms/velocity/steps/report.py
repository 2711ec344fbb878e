"""The reports of a velocity field and of a comparison of methods."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....core.interpolation.surface import Surface
from ....core.velocity.atlas import Atlas
from ....core.velocity.comparison import MethodScore
from ....core.velocity.field import VelocityField
from ....core.velocity.residuals import StationResiduals
from ....core.velocity.stations import Stations
from ...display.report import Report
from ...framework.job import Job
from ...framework.translation import render, tr
from . import plots
from .faults import SlipTable
from .field_rasters import FieldMap

_MOST_ROWS = 50


def write_field_report(
    job: Job,
    title: str,
    model: Atlas,
    stations: Stations,
    residuals: StationResiduals,
    field_map: FieldMap,
    slip: SlipTable,
) -> None:
    field, coverage = next(iter(model.fields.values())), field_map.coverage
    report = Report(job, title)
    _summary(report, field, stations, residuals, len(field_map.lon))
    report.plot(
        lambda figure: plots.field_maps(figure, field, coverage, job.progress.part(1, 1)),
        tr("Station velocities, and the strain rate of the field, in the working projection."),
        (10, 4.8),
    )
    report.heading(tr("Method"))
    for part in model.fields.values():
        _method(report, tr("East and north"), part.horizontal)
        if part.vertical is not None:
            _method(report, tr("Up"), part.vertical)
    if len(slip.ids):
        _faults(report, slip)
    if np.isfinite(residuals.coverage):
        _cross_validation(report, field, stations, residuals)
        _outliers(report, stations, residuals)
    report.write()


def write_comparison_report(
    job: Job, scores: Sequence[MethodScore], table: dict[str, list], folds: int
) -> None:
    report = Report(job, tr("Comparison of methods"))
    report.paragraph(
        tr(
            "The sites were split into {folds} groups, and each group was predicted from the "
            "others, with all settings estimated anew. Errors are in mm/yr. The excess over the "
            "best method is real only if it is more than about twice its sigma.",
            folds=folds,
        )
    )
    headers = {
        "rank": tr("Rank"),
        "name": tr("Method"),
        "mean_error": tr("Mean error"),
        "excess": tr("Excess"),
        "excess_sd": tr("Sigma of the excess"),
        "rms_error": tr("RMS error"),
        "max_error": tr("Largest error"),
        "up_error": tr("Mean error, up"),
        "coverage": tr("Share within the 95 % interval"),
        "note": tr("Note"),
    }
    rows = zip(*(table[key] for key in headers))
    report.table(
        ([_number(cell) if isinstance(cell, float) else cell for cell in row] for row in rows),
        list(headers.values()),
    )
    report.plot(
        lambda figure: plots.error_distributions(figure, scores),
        tr("Horizontal errors at withheld sites. The curve farthest left is the best."),
    )
    report.write()


def _summary(
    report: Report,
    field: VelocityField,
    stations: Stations,
    residuals: StationResiduals,
    sites: int,
) -> None:
    lon, lat, rate = field.reduction.rotation.to_degrees()
    report.heading(tr("Summary"))
    report.table(
        [
            (tr("Stations used"), len(stations)),
            (tr("Sites after merging"), sites),
            (tr("Stations with an up velocity"), np.isfinite(stations.velocity[:, 2]).sum()),
            (
                tr("Mean horizontal leave-one-out error without outliers (mm/yr)"),
                _number(residuals.usual_withheld_error),
            ),
            (tr("The same with them"), _number(residuals.mean_withheld_error)),
            (tr("Outliers"), residuals.outliers.any(axis=1).sum()),
        ]
    )
    report.paragraph(
        tr(
            "A rotation of {rate:.4f}°/Myr about longitude {lon:.2f}°, latitude {lat:.2f}° was "
            "removed before the fit. It is part of the velocities and of the rotation rate, and "
            "causes no strain.",
            rate=rate,
            lon=lon,
            lat=lat,
        )
    )


def _method(report: Report, components: str, surface: Surface) -> None:
    report.table(([render(message)] for message in surface.description), [components])
    if surface.levels:
        report.table(
            (
                (
                    level.level,
                    f"{level.columns} × {level.rows}",
                    f"{level.spacing / 1000:.4g}",
                    _number(level.largest_deviation),
                    _number(level.rms_deviation),
                    _number(level.withheld_error),
                )
                for level in surface.levels
            ),
            [
                tr("Level"),
                tr("Grid"),
                tr("Spacing (km)"),
                tr("Largest deviation (mm/yr)"),
                tr("RMS deviation (mm/yr)"),
                tr("Error at withheld sites (mm/yr)"),
            ],
        )


def _faults(report: Report, slip: SlipTable) -> None:
    report.heading(tr("Slip rates"))
    report.paragraph(
        tr(
            "Means along each trace, with one sigma, for up to {most} faults whose slip the "
            "stations determine. Rates are in mm/yr. Strike slip is right-lateral and includes "
            "the creep, and a negative opening is shortening. Faults are taken as vertical, and "
            "one that is missing from the layer lends its slip to its neighbours.",
            most=_MOST_ROWS,
        )
    )
    header = tr("Fault"), tr("Strike slip"), tr("Opening"), tr("Creep"), tr("Locking depth (km)")
    report.table(slip.texts()[:_MOST_ROWS], header)


def _cross_validation(
    report: Report, field: VelocityField, stations: Stations, residuals: StationResiduals
) -> None:
    report.heading(tr("Cross-validation"))
    report.paragraph(
        tr(
            "A residual is a station's velocity minus the field's. The leave-one-out error is "
            "the same for the field without that station, and so shows how well the field "
            "predicts. {share:.1%} of its east and north components lie within their 95 % "
            "interval. The method's settings come from all stations, which makes these errors "
            "somewhat too small; 'Compare methods' gives errors without that advantage.",
            share=residuals.coverage,
        )
    )
    rows = []
    for axis, name in enumerate([tr("East"), tr("North"), tr("Up")]):
        usual = ~residuals.outliers[:, axis // 2]
        fitted, withheld = residuals.residuals[usual, axis], residuals.withheld[usual, axis]
        if np.isnan(withheld).all():
            continue
        figures = (
            np.sqrt(np.nanmean(fitted**2)),
            np.sqrt(np.nanmean(withheld**2)),
            np.nanmedian(np.abs(withheld)),
            np.nanmax(np.abs(withheld)),
        )
        rows.append([name, *map(_number, figures)])
    report.table(
        rows,
        [
            tr("mm/yr, without outliers"),
            tr("RMS residual"),
            tr("RMS leave-one-out error"),
            tr("Median error"),
            tr("Largest error"),
        ],
    )
    report.plot(
        lambda figure: plots.withheld_errors(figure, field, stations, residuals),
        tr("Horizontal leave-one-out errors, and their lengths against the expected ones."),
        (10, 4.8),
    )


def _outliers(report: Report, stations: Stations, residuals: StationResiduals) -> None:
    flags = residuals.outliers
    rows = np.flatnonzero(flags.any(axis=1))
    scores = np.nan_to_num(residuals.scores).max(axis=1)
    report.heading(tr("Outliers"))
    report.paragraph(
        tr(
            "{count} stations disagree with their neighbours by more than chance would once in a "
            "thousand, or kept under a quarter of their weight. The cause may be a poor station or "
            "real local motion. The table lists up to {most}, with leave-one-out errors in "
            "mm/yr.",
            count=len(rows),
            most=_MOST_ROWS,
        )
    )
    if len(rows):
        report.table(
            (
                [
                    stations.names[row],
                    f"{stations.lon[row]:.4f}",
                    f"{stations.lat[row]:.4f}",
                    *map(_number, residuals.withheld[row]),
                    f"{scores[row]:.1f}",
                    *(f"{weight:.0%}" for weight in residuals.weights[row]),
                ]
                for row in rows[np.argsort(-scores[rows])][:_MOST_ROWS]
            ),
            [
                tr("Station"),
                tr("Longitude"),
                tr("Latitude"),
                tr("East"),
                tr("North"),
                tr("Up"),
                tr("Error in sigmas"),
                tr("Weight, east and north"),
                tr("Weight, up"),
            ],
        )


def _number(value: float | None) -> str:
    return "" if value is None or np.isnan(value) else f"{value:.3f}"
