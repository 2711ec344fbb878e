"""What thindem makes besides the patches file."""

from __future__ import annotations

import math
from typing import Any

from ....core.progress import Progress
from ....core.terrain.crossvalidation import cross_validate_patches
from ....core.terrain.forecast import Outlook, outlooks
from ....core.terrain.model import PatchModel
from ....core.terrain.patches.grid import Dem
from ...framework.job import Job
from ...framework.translation import tr
from .mesh_output import MeshResult, write_mesh_output
from .parameters import corner_methods, criteria
from .patch_polygons import write_patches
from .report import write_report

# How long each step takes, compared with the others.
_EFFORT = {"OUTPUT": 1, "CROSS_VALIDATE": 1, "MESH": 6, "PATCHES": 6, "OUTLOOK": 1, "REPORT": 1}


def plan_steps(job: Job) -> dict[str, Progress]:
    """Share out the progress bar among the steps that were asked for."""
    wanted = {name: job.outputs.wanted(name) for name in _EFFORT}
    wanted["CROSS_VALIDATE"] = job.flag("CROSS_VALIDATE")
    is_open = wanted["REPORT"] or not job.given("TOLERANCE")
    wanted["OUTLOOK"] = is_open and not job.given("PATCH_SIZE")
    for name in ("MESH_TOLERANCE", "MAX_TRIANGLES"):
        if job.given(name) and not wanted["MESH"]:
            job.progress.warn("{name} is ignored, since no MESH is written.", name=name)
    asked = {name: effort for name, effort in _EFFORT.items() if wanted[name]}
    steps, done, total = {}, 0, sum(asked.values())
    for name, effort in asked.items():
        steps[name] = job.progress.part(done / total, (done + effort) / total)
        done += effort
    return steps


def write_extras(
    job: Job, model: PatchModel, dem: Dem, steps: dict[str, Progress]
) -> dict[str, Any]:
    """Run the optional steps, and return their key figures."""
    figures: dict[str, Any] = {}
    rows = [(tr("Method"), corner_methods()[model.summary.method])]
    if job.given("PATCH_SIZE"):
        rows.append((job.labels["PATCH_SIZE"], str(model.layout.spacings[0])))
    else:
        rows.append((tr("Criterion"), criteria()[model.summary.criterion]))
    if "CROSS_VALIDATE" in steps:
        errors = cross_validate_patches(model, dem, steps["CROSS_VALIDATE"])
        mean = errors.sizes / (errors.cells or math.nan)
        figures.update(CV_RMSE=errors.rmse, CV_MAX_ERROR=errors.max_error if errors.cells else mean)
        rows += [
            (tr("Withheld cells"), str(errors.cells)),
            (tr("Mean absolute error at withheld cells"), f"{mean:.4g}"),
            (tr("RMSE at withheld cells"), f"{errors.rmse:.4g}"),
            (tr("Largest error at withheld cells"), f"{figures['CV_MAX_ERROR']:.4g}"),
        ]
    mesh = None
    if "MESH" in steps:
        tolerance = job.optional_number("MESH_TOLERANCE")
        mesh = write_mesh_output(job, "MESH", model, model.grid, tolerance, dem, steps["MESH"])
        figures.update(mesh.figures())
    if "PATCHES" in steps:
        write_patches(job, model, dem, steps["PATCHES"])
    others = _outlooks(job, model, dem, mesh, steps["OUTLOOK"]) if "OUTLOOK" in steps else []
    if "REPORT" in steps:
        write_report(job, model, dem, mesh, rows, others, steps["REPORT"])
    return figures


def _outlooks(
    job: Job, model: PatchModel, dem: Dem, mesh: MeshResult | None, progress: Progress
) -> list[Outlook]:
    """Log and return what other tolerances would give."""
    is_plain = (
        mesh and mesh.tolerance == model.summary.tolerance and not job.given("MESH_TOLERANCE")
    )
    triangles = mesh.triangle_count if mesh and is_plain else None
    found = outlooks(
        dem, model.summary, job.outputs.path("OUTPUT").stat().st_size, triangles, progress
    )
    for outlook in found:
        progress.info(
            "At a tolerance of {tolerance:g}: about {patches:,} patches, {triangles:,} triangles "
            "and {file_size:,} bytes.",
            **vars(outlook),
        )
    return found
