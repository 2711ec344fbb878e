"""Stations to a velocity raster."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import fit_outputs, fit_parameters, map_parameters, station_parameters


class VelocityFieldAlgorithm(Algorithm):
    def displayName(self) -> str:
        return tr("Velocity field")

    def keywords(self) -> str:
        return tr("GNSS,GPS,velocity,interpolate,grid,arrows,B-spline,collocation,gpsgridder")

    def shortHelpString(self) -> str:
        return tr(
            "Interpolates station velocities to a raster with the bands ve, vn and vu (true east, "
            "north and up, in mm/yr) and their standard deviations. Without up velocities there "
            "is no vu. Cells far from every station get no value.\n\n"
            "Example: choose the layer that 'Import velocities' made from a GLOBK file, and run. "
            "For one region of a global file, set the extent too."
        )

    def declare(self) -> list[Any]:
        return [
            *station_parameters(),
            *fit_parameters(),
            *map_parameters(),
            p.raster_output(
                "OUTPUT", tr("Velocity field"), tr("Bands: ve, vn, vu, then their sigmas.")
            ),
            p.vector_output(
                "ARROWS",
                tr("Velocity arrows"),
                tr("The horizontal velocity at regular places, with 95 % error ellipses."),
                p.LINES,
                optional=True,
            ),
            *fit_outputs(),
            p.file_output(
                "PROJ_GRID",
                tr("Velocity grid for PROJ"),
                tr("A GeoTIFF with which +proj=deformation moves coordinates to another epoch."),
                "GeoTIFF (*.tif)",
                optional=True,
                by_default=False,
            ),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.velocity.bands import VelocityBands
        from .steps.field_rasters import write_field_raster
        from .steps.field_symbols import write_arrows
        from .steps.fit import fit_for_map, write_fit
        from .steps.velocity_grid import write_velocity_grid

        progress, uncertainty = job.progress, job.flag("UNCERTAINTY")
        fit, on = fit_for_map(job, up=True, progress=progress.part(0, 0.4))
        bands = VelocityBands(fit.model, uncertainty)
        # Arrows cannot show the up velocity, so the raster does.
        shown, part = "vu" if fit.model.has_up else "ve", progress.part(0.4, 0.85)
        write_field_raster(job, "OUTPUT", on, bands, shown, job.flag("EXACT"), part)
        if job.outputs.wanted("PROJ_GRID"):
            write_velocity_grid(job, on, bands, progress.part(0.85, 0.85))
        if job.outputs.wanted("ARROWS"):
            write_arrows(job, on, fit.model, uncertainty, progress.part(0.85, 0.9))
        return write_fit(job, fit, on, self.displayName(), progress.part(0.9, 1))
