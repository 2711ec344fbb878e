"""A raster from the values of points or lines."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.grid_parameters import grid_parameters
from ..framework.job import Job
from ..framework.methods import chosen_method, method_labels, method_settings
from ..framework.translation import tr

METHODS = ("bspline", "automatic", "collocation", "thinplate", "shepard", "original", "triangles")


class InterpolateSurface(Algorithm):
    def displayName(self) -> str:
        return tr("Interpolate surface")

    def shortHelpString(self) -> str:
        return tr(
            "Interpolates a field or the Z of points or lines to a raster: scattered points, "
            "survey lines or contours. The multilevel B-spline takes millions of points, and "
            "cross-validation chooses its level of detail. For up to some thousand noisy points, "
            "the automatic method is usually more accurate. Points without a value are skipped, "
            "and cells far from all points are masked.\n\n"
            "Example: choose a layer of contours and its height field, and a cell size of 2, "
            "to get a terrain model with 2 m cells."
        )

    def keywords(self) -> str:
        return tr("interpolation, gridding, scattered points, B-spline, kriging, thin plate, IDW")

    def declare(self) -> list[Any]:
        return [
            p.source(
                "INPUT",
                tr("Points or lines"),
                tr("At least three points or vertices that are not on one straight line."),
                (p.POINTS, p.LINES),
            ),
            p.field(
                "FIELD",
                tr("Field to interpolate"),
                tr("Numbers, also as text. Empty: the Z of the geometries."),
                "INPUT",
            ),
            p.choice(
                "METHOD",
                tr("Method"),
                tr(
                    "Shepard's methods and triangles pass through every point. The others "
                    "smooth as much as the data ask for, unless their settings say otherwise."
                ),
                method_labels(METHODS),
            ),
            *grid_parameters(),
            *p.advanced(
                p.field(
                    "SIGMA_FIELD",
                    tr("Sigma field"),
                    tr("Each value's standard deviation. The smoothing methods weight by it."),
                    "INPUT",
                ),
                p.text("UNIT", tr("Unit"), tr("The field's unit, for the bands and the legend.")),
                p.flag(
                    "UNCERTAINTY",
                    tr("Compute standard deviations"),
                    tr("Adds a second band with the prediction error. It takes longer."),
                ),
                p.number(
                    "MINIMUM",
                    tr("Least value"),
                    tr("Lower cells are raised to it, such as 0 for rainfall. Empty: no limit."),
                ),
                p.number(
                    "MAXIMUM",
                    tr("Greatest value"),
                    tr(
                        "Higher cells are lowered to it, such as 100 for per cent. Empty: no limit."
                    ),
                ),
            ),
            *method_settings(elastic=False),
            p.raster_output("OUTPUT", tr("Surface"), tr("Values stand at the cells' centres.")),
            p.figure("POINT_COUNT", tr("Points used")),
            p.figure("LEVEL_COUNT", tr("Levels of the B-spline")),
            p.figure("RMS_RESIDUAL", tr("RMS deviation at the points")),
            p.figure("MAX_RESIDUAL", tr("Largest deviation at the points")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ..framework.surface_notes import log_surface
        from ..layers.grid import read_grid
        from .steps.misfit import read_limits, report_misfit
        from .steps.raster import write_surface
        from .steps.samples import read_samples

        method, limits, progress = chosen_method(job, METHODS), read_limits(job), job.progress
        mapped = read_samples(job, progress.part(0, 0.2))
        mapped.samples.check()
        grid = read_grid(job, mapped.crs, mapped.bounds)
        surface = method.fit(mapped.samples, progress.part(0.2, 0.55))
        log_surface(surface, progress)
        largest, rms = report_misfit(mapped, surface, limits, progress.part(0.55, 0.6))
        write_surface(job, grid, mapped, surface, limits, progress.part(0.6, 1))
        return {
            "POINT_COUNT": len(mapped.samples),
            "LEVEL_COUNT": len(surface.levels) or None,
            "RMS_RESIDUAL": rms,
            "MAX_RESIDUAL": largest,
        }
