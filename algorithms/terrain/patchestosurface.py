"""Spline surfaces for CAD from a `.patches` file."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps import parameters as terrain


class PatchesToSurface(Algorithm):
    def displayName(self) -> str:
        return tr("Patches to CAD surfaces")

    def keywords(self) -> str:
        return tr("terrain, DEM, CAD, IGES, NURBS, B-spline, Bézier, surface, FreeCAD, Rhino")

    def shortHelpString(self) -> str:
        return tr(
            "Writes a thinned DEM as a few smooth spline surfaces in an IGES file, for CAD "
            "programs. They have exactly the shape of the patches. x and y are metres from an "
            "origin that the log and the file state, and z is the height in metres. The surfaces "
            "span the voids inside the terrain.\n\n"
            "Example: choose the file and draw the extent around a building site. Up to a million "
            "cells of rough ground fit into one file."
        )

    def declare(self) -> list[Any]:
        return [
            terrain.patches_input(),
            p.extent(
                "EXTENT",
                tr("Extent"),
                tr("The area to write. It grows to whole cells. Empty: the whole DEM."),
            ),
            *p.advanced(
                terrain.height_unit_parameter(
                    tr("Set this if the DEM named no unit or a wrong one. The file is in metres.")
                )
            ),
            p.file_output(
                "OUTPUT",
                tr("CAD surfaces"),
                tr("Cubic B-spline surfaces, in metres from a local origin."),
                tr("IGES (*.igs *.iges)"),
            ),
            p.figure("SURFACE_COUNT", tr("Surfaces")),
            p.figure("ORIGIN_X", tr("x of the origin")),
            p.figure("ORIGIN_Y", tr("y of the origin")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.terrain.cad_surfaces import cad_surfaces, surface_corners
        from ...core.terrain.formats.draft import DraftFile
        from ...core.terrain.formats.iges import write_iges
        from ...core.terrain.formats.local_frame import LocalFrame
        from ...core.terrain.model import PatchModel
        from .steps.dem import metric_axes
        from .steps.restored_grid import read_window

        with PatchModel(job.file("INPUT")) as model:
            grid = terrain.with_height_unit(job, model.grid)
            surfaces = cad_surfaces(model, read_window(job, grid), job.progress.part(0, 0.4))
        (x, y), corners = surface_corners(surfaces, grid)
        frame = LocalFrame((x, y, 0.0), metric_axes(grid, (x, y), corners, job.progress))
        with DraftFile(job.outputs.path("OUTPUT")) as file:
            write_iges(file, surfaces, grid, frame, job.progress.part(0.4, 1))
        job.progress.info(
            "{count} surface(s), in metres from x = {x:.15g}, y = {y:.15g}, height = 0.",
            count=len(surfaces),
            x=x,
            y=y,
        )
        return {"SURFACE_COUNT": len(surfaces), "ORIGIN_X": x, "ORIGIN_Y": y}
