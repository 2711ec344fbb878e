"""Writes the correction that passpoints define as a grid that other tools can apply."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.grid_parameters import cell_size_parameter, extent_parameter
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import fit_figures, passpoint_parameters


class CorrectionGrid(Algorithm):
    def displayName(self) -> str:
        return tr("Correction grid")

    def keywords(self) -> str:
        return tr(
            "NTv2, gsb, tinshift, grid shift, datum, PROJ, distortion, control points, export"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Writes the correction of 'Correct vector layer' as a raster of shifts, and on request "
            "as an NTv2 file, a PROJ grid or a triangulation, so that colleagues get the same "
            "result with 'Apply correction grid' or with any tool that uses PROJ. Extent and cell "
            "size are in the passpoints' CRS."
            "\n\nA grid only approximates the correction. The log and the outputs give the error "
            "that it adds; smaller cells reduce it."
            "\n\nExample: choose passpoints in the old CRS, set the CRS of the targets, and name "
            "the NTv2 file old_to_new.gsb."
        )

    def declare(self) -> list[Any]:
        return [
            *passpoint_parameters(extent_parameter(), cell_size_parameter()),
            p.raster_output(
                "OUTPUT",
                tr("Shifts"),
                tr(
                    "The bands dx, dy and, with heights, dz: "
                    "target minus source at each cell centre."
                ),
            ),
            p.file_output(
                "NTV2",
                tr("NTv2 file"),
                tr("The same correction in longitude and latitude. It needs a CRS on both sides."),
                tr("NTv2 files (*.gsb);;NTv2 text files (*.gsa)"),
                optional=True,
                by_default=False,
            ),
            p.file_output(
                "PROJ_GRID",
                tr("PROJ grid"),
                tr("As the NTv2 file, in the GeoTIFF form that PROJ ships. It holds heights too."),
                tr("GeoTIFF files (*.tif)"),
                optional=True,
                by_default=False,
            ),
            p.file_output(
                "TINSHIFT",
                tr("PROJ triangulation"),
                tr("Triangles for PROJ's tinshift, which meet every passpoint and need no CRS."),
                tr("JSON files (*.json)"),
                optional=True,
                by_default=False,
            ),
            *fit_figures(),
            p.figure("GRID_MAX_ERROR", tr("Largest error that the raster adds")),
            p.figure("GRID_RMS_ERROR", tr("RMS of the error that the raster adds")),
            p.figure("NTV2_MAX_ERROR", tr("Largest error that the NTv2 file adds")),
            p.figure("NTV2_RMS_ERROR", tr("RMS of the error that the NTv2 file adds")),
            p.figure("PROJ_GRID_MAX_ERROR", tr("Largest error that the PROJ grid adds")),
            p.figure("PROJ_GRID_RMS_ERROR", tr("RMS of the error that the PROJ grid adds")),
            p.figure("TINSHIFT_MAX_ERROR", tr("Largest error that the triangulation adds")),
            p.figure("TINSHIFT_RMS_ERROR", tr("RMS of the error that the triangulation adds")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from .steps.fit import fit_passpoints
        from .steps.grid_export import lay_out, write_shift_raster, write_triangles
        from .steps.grid_lonlat import LonLatExport

        fit = fit_passpoints(job, job.progress.part(0, 0.1))
        grid = lay_out(job, fit)
        names = [name for name in ("NTV2", "PROJ_GRID") if job.outputs.wanted(name)]
        lonlat = LonLatExport(job, fit, grid, names) if names else None
        triangles = job.outputs.wanted("TINSHIFT")
        share = 0.9 / (1 + bool(names) + triangles)
        raster = write_shift_raster(job, fit, grid, job.progress.part(0.1, 0.1 + share))
        errors = {"GRID": raster}
        if lonlat:
            errors.update(lonlat.write(job.progress.part(0.1 + share, 0.1 + 2 * share)))
        if triangles:
            errors["TINSHIFT"] = write_triangles(
                job, fit, grid, raster, job.progress.part(1 - share, 1)
            )
        figures = fit.figures()
        for name in ("NTV2", "PROJ_GRID", "TINSHIFT"):
            figures.update({f"{name}_MAX_ERROR": None, f"{name}_RMS_ERROR": None})
        for name, error in errors.items():
            job.progress.info(
                "{file} adds an error of up to {largest:.3g} {unit} ({rms:.3g} RMS) to the "
                "correction.",
                file=job.outputs.final_path("OUTPUT" if name == "GRID" else name).name,
                largest=error.largest,
                rms=error.rms,
                unit=fit.unit if fit.correction.positions else tr("height units"),
            )
            figures.update({f"{name}_MAX_ERROR": error.largest, f"{name}_RMS_ERROR": error.rms})
        return figures
