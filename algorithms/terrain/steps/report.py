"""The report of a thinning: its errors, the size saved, its patches, its peaks and its mesh."""

from __future__ import annotations

from collections.abc import Sequence

from ....core.progress import Progress
from ....core.terrain.error_survey import PEAK_RADIUS, ErrorSurvey, survey_errors
from ....core.terrain.forecast import Outlook
from ....core.terrain.model import PatchModel
from ....core.terrain.patches.grid import Dem, DemGrid
from ...display.report import Report
from ...framework.job import Job
from ...framework.translation import tr
from . import plots
from .dem import is_geographic
from .mesh_output import MeshResult, with_unit


def write_report(
    job: Job,
    model: PatchModel,
    dem: Dem,
    mesh: MeshResult | None,
    rows: Sequence[tuple[str, str]],
    outlooks: Sequence[Outlook],
    progress: Progress,
) -> None:
    """Write the output REPORT. `rows` are further labels and texts for the first table."""
    survey = survey_errors(model, dem, progress)
    report = Report(job, tr("Thinned terrain: {name}", name=job.raster_layer("INPUT").name()))
    _overview(report, model, job.outputs.path("OUTPUT").stat().st_size, rows)
    if outlooks:
        _other_tolerances(report, outlooks, model.grid.unit)
    _errors(report, survey, model.grid)
    report.heading(tr("Patches by level"))
    report.plot(
        lambda figure: plots.draw_levels(figure, model),
        tr("The number of patches of each size. A level quarters patches of the one before."),
        (8, 3),
    )
    _peaks(report, survey, model.grid)
    if mesh is not None:
        _mesh(report, mesh, model.grid.unit)
    report.write()


def _overview(
    report: Report, model: PatchModel, file_size: int, rows: Sequence[tuple[str, str]]
) -> None:
    summary, grid = model.summary, model.grid
    report.heading(tr("Result"))
    heights = [
        (tr("Tolerance"), summary.tolerance),
        (tr("Largest error"), summary.max_error),
        (tr("RMSE"), summary.rmse),
        (tr("Mean error"), summary.mean_error),
        (tr("Sum of the absolute errors"), summary.sum_error),
    ]
    report.table(
        [
            (tr("Columns and rows"), f"{grid.columns} × {grid.rows}"),
            (tr("Voids"), _grouped(grid.rows * grid.columns - summary.valid_cells)),
            (tr("Patches"), _grouped(summary.patch_count)),
            *((label, with_unit(value, grid.unit)) for label, value in heights),
            *rows,
        ]
    )
    report.heading(tr("Size"))
    plain = 4 * grid.rows * grid.columns
    report.table(
        [
            (tr("Patches file (bytes)"), _grouped(file_size)),
            (tr("The same cells as uncompressed Float32 (bytes)"), _grouped(plain)),
            (tr("Saved (%)"), f"{100 * (1 - file_size / plain):.2f}"),
            (tr("Bits per valid cell"), f"{8 * file_size / summary.valid_cells:.3g}"),
        ]
    )


def _other_tolerances(report: Report, outlooks: Sequence[Outlook], unit: str) -> None:
    report.heading(tr("Other tolerances"))
    report.paragraph(tr("Estimated from small windows all over the DEM."))
    report.table(
        [
            (
                with_unit(one.tolerance, unit),
                *map(_grouped, (one.patches, one.triangles, one.file_size)),
            )
            for one in outlooks
        ],
        [tr("Tolerance"), tr("Patches"), tr("Triangles"), tr("Patches file (bytes)")],
    )


def _errors(report: Report, survey: ErrorSurvey, grid: DemGrid) -> None:
    report.heading(tr("Where the error lies"))
    report.plot(
        lambda figure: plots.draw_maps(figure, survey, grid),
        tr(
            "The restored terrain with its highest peaks, and the largest error in each block "
            "of {step} × {step} cells. Voids are grey.",
            step=survey.largest_errors.step,
        ),
        plots.map_size(grid),
    )
    report.plot(
        lambda figure: plots.draw_histogram(figure, survey, grid.unit),
        tr("The errors of all valid cells."),
        (8, 3),
    )


def _peaks(report: Report, survey: ErrorSurvey, grid: DemGrid) -> None:
    report.heading(tr("Peaks"))
    report.paragraph(
        tr(
            "A peak is the highest cell of the DEM within {radius} rows and columns, and stands "
            "more than the tolerance above the lowest one there. Cells next to an edge or a "
            "void are left out. A negative error means that the peak was lowered.",
            radius=PEAK_RADIUS,
        )
    )
    errors = survey.peak_errors
    if not len(errors):
        report.paragraph(tr("The DEM has no such peak."))
        return
    report.table(
        [
            (tr("Peaks"), _grouped(len(errors))),
            (tr("Mean error"), with_unit(errors.mean(), grid.unit)),
            (tr("RMSE"), with_unit((errors**2).mean() ** 0.5, grid.unit)),
            (tr("Largest loss of height"), with_unit(max(0.0, -errors.min()), grid.unit)),
        ]
    )
    rows, decimals = [], 6 if is_geographic(grid) else 2
    for number, (row, column, height, error) in enumerate(survey.highest_peaks, 1):
        place = [f"{value:.{decimals}f}" for value in grid.centre_of(row, column)]
        rows.append([number, *place, f"{height:.3f}", f"{height + error:.3f}", f"{error:+.3f}"])
    report.table(rows, [tr("Peak"), "x", "y", tr("DEM"), tr("Restored"), tr("Error")])


def _mesh(report: Report, mesh: MeshResult, unit: str) -> None:
    report.heading(tr("Mesh"))
    report.paragraph(
        tr(
            "{triangles} triangles and {vertices} vertices, for a tolerance of {tolerance}.",
            triangles=mesh.triangle_count,
            vertices=mesh.vertex_count,
            tolerance=with_unit(mesh.tolerance, unit),
        )
    )
    report.table(
        [
            (label, with_unit(deviation.max_error, unit), with_unit(deviation.rmse, unit))
            for label, deviation in (
                (tr("Against the patches"), mesh.from_patches),
                (tr("Against the DEM (total)"), mesh.from_dem),
            )
            if deviation is not None
        ],
        ["", tr("Largest error"), tr("RMSE")],
    )


def _grouped(count: int) -> str:
    """Group digits by spaces, since a comma is a decimal mark to many readers."""
    return f"{count:,}".replace(",", " ")
