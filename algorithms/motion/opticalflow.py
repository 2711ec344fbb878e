"""The motion between two images or DEMs."""

from __future__ import annotations

from typing import Any

from ...core.errors import InputError
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import image_settings

_AFFINE = 1


class OpticalFlow(Algorithm):
    def displayName(self) -> str:
        return tr("Optical flow")

    def keywords(self) -> str:
        return tr(
            "image motion, feature tracking, offset tracking, displacement, glacier, landslide, "
            "co-registration"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Measures where each pixel of an earlier image or DEM has gone in a later one, to a "
            "fraction of a pixel. Brightness, grids and CRSs may differ. The result lies on the "
            "earlier image's grid: dx and dy on the ground, east and north, and a quality from 0 "
            "to 1. Below a quality of 0.5, as on water and clouds, the motion is a guess.\n\n"
            "Example: give two satellite images of a glacier, a time span of 16 days and "
            "polygons on bare rock. You get the ice's velocity in m/day, and the noise on the rock."
        )

    def declare(self) -> list[Any]:
        return [
            *_inputs(),
            *p.advanced(*image_settings(), *_settings()),
            *_outputs(),
            p.figure("COVERAGE", tr("Share of the pixels with a result")),
            p.figure("MEAN_MOTION", tr("Mean length of the motion")),
            p.figure("MEAN_QUALITY", tr("Mean quality")),
            p.figure("OFFSET_X", tr("Offset removed, east")),
            p.figure("OFFSET_Y", tr("Offset removed, north")),
            p.figure("NOISE_X", tr("Noise on stable ground, east")),
            p.figure("NOISE_Y", tr("Noise on stable ground, north")),
            p.figure("STABLE_RMS", tr("RMS motion on stable ground")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ..layers.polygon_mask import PolygonMask
        from .steps.arrows import ArrowSample
        from .steps.fit import fit_motion, read_moving_area
        from .steps.images import MOST_PIXELS, open_raster, read_images
        from .steps.motion_map import MotionMap, read_length, read_time_span
        from .steps.outputs import write_motion
        from .steps.registration import registered

        before, progress = open_raster(job, "BEFORE", MOST_PIXELS), job.progress
        grid, length, span = before.grid, read_length(job, before), read_time_span(job)
        ground = PolygonMask(job, "STABLE_GROUND", grid) if job.given("STABLE_GROUND") else None
        affine = job.choice("STABLE_FIT") == _AFFINE
        if affine and not ground:
            raise InputError("An affine fit needs STABLE_GROUND. Give polygons, or choose Shift.")
        moving, arrows = read_moving_area(job, grid), ArrowSample(job, grid)
        images = read_images(job, before, before, progress.part(0, 0.05))
        field = fit_motion(job, grid, images, moving, progress.part(0.05, 0.85))
        motion = MotionMap(
            field, grid, length, job.choice("TIME_UNIT"), span, job.number("MIN_QUALITY")
        )
        figures: dict[str, float] = {}
        if ground:
            motion, figures = registered(motion, ground, affine, progress.part(0.85, 0.9))
        return {**figures, **write_motion(job, motion, arrows, progress.part(0.9, 1))}


def _inputs() -> list[Any]:
    return [
        p.raster("BEFORE", tr("Earlier image"), tr("An image or DEM. The result has its grid.")),
        p.raster(
            "AFTER",
            tr("Later image"),
            tr("The same ground at a later time. It is resampled if its grid or CRS differs."),
        ),
        p.number(
            "TIME_SPAN",
            tr("Time span"),
            tr(
                "The time between the images. With it, dx and dy are velocities instead of "
                "displacements."
            ),
            minimum=0,
        ),
        p.choice(
            "TIME_UNIT",
            tr("Unit of the time span"),
            tr("Velocities are per this unit."),
            [tr("Days"), tr("Years"), tr("Hours"), tr("Seconds")],
        ),
        p.source(
            "STABLE_GROUND",
            tr("Stable ground"),
            tr(
                "Polygons on ground that did not move. The motion of their good matches is removed "
                "everywhere as the offset between the images, and their scatter is the noise."
            ),
            [p.POLYGONS],
            optional=True,
        ),
        p.source(
            "MOVING_AREA",
            tr("Moving area"),
            tr(
                "Outlines of a glacier or slide that hold it at both times. The ground inside and "
                "outside them is followed separately, so that rock cannot hold the ice still."
            ),
            [p.POLYGONS],
            optional=True,
        ),
        p.number(
            "MIN_QUALITY",
            tr("Minimum quality"),
            tr(
                "dx and dy become nodata below this quality. 0 keeps all; 0.5 removes most false "
                "matches."
            ),
            0,
            0,
            1,
        ),
    ]


def _settings() -> list[Any]:
    return [
        p.choice(
            "STABLE_FIT",
            tr("Fit to the stable ground"),
            tr(
                "Affine also removes a rotation, scale or shear between the images. It needs "
                "stable ground on all sides."
            ),
            [tr("Shift"), tr("Affine")],
            optional=True,
        ),
        p.choice(
            "METHOD",
            tr("Method"),
            tr(
                "The default uses every pixel and follows large motion. The two splines of "
                "Schmitz's thesis use a few points, and need small motion and equal brightness."
            ),
            [
                tr("Coarse to fine"),
                tr("Exact spline through points"),
                tr("Inexact spline through points"),
            ],
        ),
        p.number(
            "SMOOTHNESS",
            tr("Smoothness (coarse to fine)"),
            tr(
                "Try 3 for noisy images of smooth motion, and 0.3 for sharp images of intricate "
                "motion."
            ),
            1,
            0.01,
            100,
        ),
        p.source(
            "POINTS",
            tr("Constraint points (splines)"),
            tr(
                "At least six points, each standing for its pixel. If empty, they are placed for "
                "you."
            ),
            optional=True,
        ),
        p.choice(
            "PLACEMENT",
            tr("Placement of the points (splines)"),
            tr("Where points go without a layer. A weak gradient ruins the exact spline."),
            [tr("Best gradient in each cell of a grid"), tr("Regular grid")],
        ),
        p.number(
            "POINT_COUNT",
            tr("Number of points (splines)"),
            tr("The most points that are placed without a layer."),
            400,
            6,
            2500,
            whole=True,
        ),
        p.number(
            "SMOOTHING",
            tr("Gaussian smoothing in pixels (splines)"),
            tr(
                "The standard deviation by which both images are smoothed. Make it about as large"
                " as the motion."
            ),
            4,
            0,
            50,
        ),
        p.number(
            "LAMBDA",
            tr("Data weight λ (inexact spline)"),
            tr(
                "Small is smooth. It refers to pixels and the images' values. If empty, it is "
                "cross-validated."
            ),
            minimum=0,
        ),
        p.number(
            "ARROW_SPACING",
            tr("Arrow spacing in pixels"),
            tr("If empty, there are about 50 arrows along the longer side."),
            minimum=1,
            whole=True,
        ),
    ]


def _outputs() -> list[Any]:
    return [
        p.raster_output(
            "OUTPUT",
            tr("Image motion"),
            tr(
                "The bands dx, dy and quality. Without georeferencing, north is up and the unit "
                "is the pixel."
            ),
        ),
        p.raster_output("SPEED", tr("Speed"), tr("The length of (dx, dy)."), optional=True),
        p.vector_output(
            "ARROWS",
            tr("Motion arrows"),
            tr("Exaggerated lines with the fields dx, dy, speed, azimuth and quality."),
            p.LINES,
            optional=True,
        ),
        p.raster_output(
            "COLOR_WHEEL",
            tr("Colour wheel"),
            tr(
                "A picture in the usual flow colours: hue for the direction and saturation for "
                "the speed."
            ),
            optional=True,
            by_default=False,
        ),
    ]
