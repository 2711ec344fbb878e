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
        return tr("NTv2, gsb, grid shift, datum, PROJ, distortion, control points, export")

    def shortHelpString(self) -> str:
        return tr(
            "Writes the correction of 'Correct vector layer' as a raster of shifts and as an NTv2 "
            "file, so that colleagues get the same result with 'Apply correction grid' or with any "
            "tool that uses PROJ. Extent and cell size are in the passpoints' CRS."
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
                tr("NTv2 files (*.gsb)"),
                optional=True,
                by_default=False,
            ),
            *fit_figures(),
            p.figure("GRID_MAX_ERROR", tr("Largest error that the raster adds")),
            p.figure("GRID_RMS_ERROR", tr("RMS of the error that the raster adds")),
            p.figure("NTV2_MAX_ERROR", tr("Largest error that the NTv2 file adds")),
            p.figure("NTV2_RMS_ERROR", tr("RMS of the error that the NTv2 file adds")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from .steps.fit import fit_passpoints
        from .steps.grid_export import Ntv2Export, lay_out, write_shift_raster

        fit = fit_passpoints(job, job.progress.part(0, 0.1))
        grid = lay_out(job, fit)
        ntv2 = Ntv2Export(job, fit, grid) if job.outputs.wanted("NTV2") else None
        split = 0.5 if ntv2 else 1.0
        errors = {"GRID": write_shift_raster(job, fit, grid, job.progress.part(0.1, split))}
        if ntv2:
            errors["NTV2"] = ntv2.write(job.progress.part(split, 1))
        figures = {**fit.figures(), "NTV2_MAX_ERROR": None, "NTV2_RMS_ERROR": None}
        for name, error in errors.items():
            job.progress.info(
                "With bilinear interpolation, {file} adds an error of up to {largest:.3g} {unit} "
                "({rms:.3g} RMS) to the correction.",
                file=job.outputs.final_path("OUTPUT" if name == "GRID" else name).name,
                largest=error.largest,
                rms=error.rms,
                unit=fit.unit if fit.correction.positions else tr("height units"),
            )
            figures.update({f"{name}_MAX_ERROR": error.largest, f"{name}_RMS_ERROR": error.rms})
        return figures
