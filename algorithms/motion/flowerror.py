"""The error measures of a motion field."""

from __future__ import annotations

import math
from typing import Any

from ...core.errors import InputError
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import image_settings


class FlowError(Algorithm):
    def displayName(self) -> str:
        return tr("Flow error")

    def keywords(self) -> str:
        return tr(
            "optical flow, endpoint error, angular error, interpolation error, Middlebury, accuracy"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Judges a motion field. Against a true field it gives the mean angular error AE in "
            "radians and the mean endpoint error AEE in pixels. From the two images it gives "
            "the interpolation error IE and its normalised form NIE, which need no truth but "
            "equal brightness.\n\n"
            "Example: run Optical flow on a Middlebury pair, then give its result and the "
            "pair's .flo file here."
        )

    def declare(self) -> list[Any]:
        return [
            p.raster(
                "FLOW",
                tr("Image motion"),
                tr(
                    "A result of Optical flow, or any raster of dx and dy, east and north. They "
                    "are in map units unless the bands state a unit."
                ),
            ),
            p.file(
                "TRUTH",
                tr("True motion"),
                tr(
                    "For AE and AEE: a raster of dx and dy like the first, or a Middlebury .flo "
                    "file."
                ),
                optional=True,
            ),
            p.raster(
                "BEFORE",
                tr("Earlier image"),
                tr("For IE and NIE, with the later image."),
                optional=True,
            ),
            p.raster(
                "AFTER",
                tr("Later image"),
                tr("For IE and NIE, with the earlier image."),
                optional=True,
            ),
            *p.advanced(*image_settings()),
            p.figure("AE", tr("Mean angular error, radians")),
            p.figure("AE_DEGREES", tr("Mean angular error, degrees")),
            p.figure("AEE", tr("Mean endpoint error, pixels")),
            p.figure("IE", tr("Interpolation error")),
            p.figure("NIE", tr("Normalised interpolation error")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from .steps.errors import compare_with_images, compare_with_truth
        from .steps.images import MOST_PIXELS, open_raster
        from .steps.stored_motion import StoredMotion

        truth, images = job.given("TRUTH"), job.given("BEFORE")
        if images != job.given("AFTER") or not (truth or images):
            raise InputError(
                "Give the true motion, or both the earlier and the later image, or all three."
            )
        flow = StoredMotion(job, open_raster(job, "FLOW", MOST_PIXELS))
        figures = dict.fromkeys(("AE", "AE_DEGREES", "AEE", "IE", "NIE"), math.nan)
        split = truth / (truth + 2 * images)
        if truth:
            figures.update(compare_with_truth(job, flow, job.progress.part(0, split)))
        if images:
            figures.update(compare_with_images(job, flow, job.progress.part(split, 1)))
        return figures
