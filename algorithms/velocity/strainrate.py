"""Stations to a strain rate raster."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import (
    METHODS,
    fit_outputs,
    fit_parameters,
    map_parameters,
    station_parameters,
)


class StrainRate(Algorithm):
    def displayName(self) -> str:
        return tr("Strain rate")

    def keywords(self) -> str:
        return tr("GNSS,GPS,strain,deformation,tensor,dilatation,shear,rotation,fault,tectonics")

    def shortHelpString(self) -> str:
        return tr(
            "Derives the horizontal strain rate from station velocities, on the ellipsoid: the "
            "tensor, its principal values and their azimuth, dilatation, maximum shear, second "
            "invariant and rotation, each with its standard deviation. Rates are in "
            "nanostrain/yr, extension is positive, and shear is tensor shear. The band "
            "'significance' is above 1 where the strain differs from zero at 95 %, and "
            "'resolution' is the length over which it is averaged.\n\n"
            "Example: choose a layer of GNSS stations across a fault, and run. The second "
            "invariant shows the fault, and the crosses show its sense of motion."
        )

    def declare(self) -> list[Any]:
        return [
            *station_parameters(),
            *fit_parameters(),
            *map_parameters(),
            p.raster_output(
                "OUTPUT",
                tr("Strain rate"),
                tr(
                    "Bands: exx, eyy, exy, e1, e2, azimuth, dilatation, max_shear, "
                    "second_invariant, rotation, then their sigmas, the significance "
                    "and the resolution in km."
                ),
            ),
            p.vector_output(
                "CROSSES",
                tr("Principal strain rates"),
                tr("The two principal axes at regular places, bold where they are significant."),
                p.LINES,
                optional=True,
            ),
            *fit_outputs(),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.velocity.bands import StrainBands
        from .steps.field_rasters import write_field_raster
        from .steps.field_symbols import write_crosses
        from .steps.fit import fit_for_map, write_fit

        progress, uncertainty = job.progress, job.flag("UNCERTAINTY")
        fit, on = fit_for_map(job, up=False, progress=progress.part(0, 0.4))
        bands = StrainBands(fit.model, uncertainty)
        # Strain jumps from triangle to triangle, and a lattice would step over thin ones.
        exact = job.flag("EXACT") or METHODS[job.choice("METHOD")] == "judged_triangles"
        part = progress.part(0.4, 0.85)
        write_field_raster(job, "OUTPUT", on, bands, "second_invariant", exact, part)
        if job.outputs.wanted("CROSSES"):
            write_crosses(job, on, fit.model, uncertainty, progress.part(0.85, 0.9))
        return write_fit(job, fit, on, self.displayName(), progress.part(0.9, 1))
