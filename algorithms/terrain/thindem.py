"""Thins a DEM into bicubic patches."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps import parameters as terrain


class ThinDem(Algorithm):
    def displayName(self) -> str:
        return tr("Thin DEM to Bézier patches")

    def keywords(self) -> str:
        return tr("DEM, DTM, terrain, thin, compress, simplify, generalise, Bézier, spline, mesh")

    def shortHelpString(self) -> str:
        return tr(
            "Replaces a DEM of any size by a smooth surface of bicubic patches, large on gentle "
            "ground and small on rough ground, and stores it in a compact .patches file. No "
            "restored cell is off by more than the tolerance, and voids stay as they are. The "
            "mesh is within the same tolerance of the DEM, and has relief in a 3D map view.\n\n"
            "Example: thin a 30 m DEM with a tolerance of 5, keep or send the file, and turn it "
            "back into a raster with 'Restore DEM from patches'."
        )

    def declare(self) -> list[Any]:
        return [
            p.raster("INPUT", tr("DEM"), tr("A raster of heights, in any CRS or none.")),
            p.number(
                "TOLERANCE",
                tr("Tolerance"),
                tr(
                    "The largest error allowed, in the unit of the heights. 0 keeps an integer "
                    "DEM exactly. Empty: it suits the relief and the roughness, and the log "
                    "shows what others would give."
                ),
                minimum=0,
            ),
            *p.advanced(
                terrain.band_parameter(),
                p.choice(
                    "METHOD",
                    tr("Method"),
                    tr(
                        "How patch corners get their height and slopes. Filtering and selection "
                        "are the methods of Wälder and Buchroithner."
                    ),
                    terrain.corner_methods(),
                ),
                p.choice(
                    "CRITERION",
                    tr("Quarter a patch by its"),
                    tr(
                        "The measure of a patch's deviations that is compared with the "
                        "tolerance. Only the largest deviation bounds the error of every cell."
                    ),
                    terrain.criteria(),
                ),
                p.number(
                    "PATCH_SIZE",
                    tr("Fixed patch size in cells"),
                    tr(
                        "Gives a fixed grid of patches that are never quartered, so the "
                        "tolerance is not kept. Empty: patches adapt to the terrain."
                    ),
                    minimum=2,
                    maximum=256,
                    whole=True,
                ),
                p.flag(
                    "CROSS_VALIDATE",
                    tr("Cross-validate the patches"),
                    tr(
                        "Withholds a random cell under each patch, fits again, and reports the "
                        "errors at those cells. It doubles the time."
                    ),
                ),
                terrain.tolerance_parameter(
                    "MESH_TOLERANCE",
                    tr(
                        "Empty: the mesh is within the tolerance of the DEM itself. A number is "
                        "its largest distance from the patches, whose own error comes on top."
                    ),
                ),
                terrain.budget_parameter(),
                terrain.scheduler_parameter(),
            ),
            p.file_output(
                "OUTPUT",
                tr("Patches file"),
                tr("The surface with its grid, CRS and voids."),
                tr("Terrain patches (*.patches)"),
            ),
            terrain.mesh_parameter("MESH", optional=True),
            p.vector_output(
                "PATCHES",
                tr("Patch polygons"),
                tr(
                    "A polygon for each patch, with its level, its size in cells, its largest "
                    "error and its 16 Bézier control heights."
                ),
                p.POLYGONS,
                optional=True,
                by_default=False,
            ),
            p.report_output(
                tr("Where the error lies, the patches, the size saved, and the peaks.")
            ),
            p.figure("MAX_ERROR", tr("Largest error")),
            p.figure("RMSE", tr("RMSE")),
            p.figure("SUM_ERROR", tr("Summed deviation")),
            p.figure("PATCH_COUNT", tr("Number of patches")),
            p.figure("FILE_SIZE", tr("File size in bytes")),
            p.figure("USED_TOLERANCE", tr("Tolerance used")),
            p.figure("CV_RMSE", tr("RMSE at withheld cells")),
            p.figure("CV_MAX_ERROR", tr("Largest error at withheld cells")),
            *terrain.mesh_figures(),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.terrain.model import PatchModel
        from ...core.terrain.patches.summary import CornerMethod, Criterion
        from ...core.terrain.thinning import thin
        from ..layers.epochs import warn_of_lost_epoch
        from .steps.dem import open_dem
        from .steps.extras import plan_steps, write_extras
        from .steps.mesh_output import check_format
        from .steps.scheduler import connected

        dem, path, steps = open_dem(job), job.outputs.path("OUTPUT"), plan_steps(job)
        check_format(job, "MESH", dem.grid)
        warn_of_lost_epoch(job.raster_layer("INPUT").crs(), "", path.name, job.progress)
        with connected(job) as client:
            summary = thin(
                dem,
                path,
                job.optional_number("TOLERANCE"),
                method=CornerMethod(job.choice("METHOD")),
                criterion=Criterion(job.choice("CRITERION")),
                patch_size=job.optional_integer("PATCH_SIZE"),
                client=client,
                progress=steps["OUTPUT"],
            )
        with PatchModel(path) as model:
            figures = write_extras(job, model, dem, steps)
        return {
            "MAX_ERROR": summary.max_error,
            "RMSE": summary.rmse,
            "SUM_ERROR": summary.sum_error,
            "PATCH_COUNT": summary.patch_count,
            "FILE_SIZE": path.stat().st_size,
            "USED_TOLERANCE": summary.tolerance,
            **figures,
        }
