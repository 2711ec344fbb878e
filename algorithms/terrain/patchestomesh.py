"""A triangle mesh from a `.patches` file."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps import parameters as terrain


class PatchesToMesh(Algorithm):
    def displayName(self) -> str:
        return tr("Patches to mesh")

    def keywords(self) -> str:
        return tr("terrain, DEM, mesh, TIN, triangles, 3D, PLY, 2DM, OBJ, glTF, STL, LandXML, DXF")

    def shortHelpString(self) -> str:
        return tr(
            "Turns a thinned DEM into triangles: large ones on smooth ground, small ones where "
            "it is rough. At every cell centre the mesh is within the tolerance of the patches. "
            "It has no cracks, and voids are holes.\n"
            "The error against the original DEM is at most that of the patches plus that of the "
            "mesh. The log states this sum.\n"
            "Example: patches thinned to 2 m and a mesh tolerance of 3 m give a mesh within 5 m "
            "of the DEM. Save it as .ply to see it in QGIS, or as .glb for a 3D viewer."
        )

    def declare(self) -> list[Any]:
        return [
            terrain.patches_input(),
            terrain.tolerance_parameter(
                "TOLERANCE",
                tr(
                    "The largest vertical distance between the mesh and the patches at any cell "
                    "centre. Against the DEM, the patches' own error comes on top. "
                    "Empty: the tolerance of the patches."
                ),
            ),
            terrain.budget_parameter(),
            *p.advanced(
                terrain.height_unit_parameter(
                    tr(
                        "Set this for .glb, .stl and .xml files if the DEM named no unit or a "
                        "wrong one. The other formats keep the heights as they are."
                    )
                )
            ),
            terrain.mesh_parameter("OUTPUT"),
            *terrain.mesh_figures(),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.terrain.model import PatchModel
        from .steps.mesh_output import check_format, write_mesh_output

        tolerance = job.optional_number("TOLERANCE")
        with PatchModel(job.file("INPUT")) as model:
            model.verify(slice(None), slice(None), job.progress)
            grid = terrain.with_height_unit(job, model.grid)
            check_format(job, "OUTPUT", grid)
            mesh = write_mesh_output(job, "OUTPUT", model, grid, tolerance, None, job.progress)
        return mesh.figures()
