"""From the parameters of opticalflow to a fitted field."""

from __future__ import annotations

import math

import numpy as np

from ....core.errors import InputError, LimitError
from ....core.motion.coarse_to_fine import estimate_flow
from ....core.motion.field import FlowField, checked_pair
from ....core.progress import Progress
from ...framework.job import Job
from ...layers.grid import MapGrid
from ...layers.overlay import pixels_in
from ...layers.polygon_mask import PolygonMask
from ...layers.reprojection import reproject
from .images import Images

COARSE_TO_FINE, EXACT_SPLINE = 0, 1
_REGULAR_GRID = 1
# The condition number costs a singular value decomposition.
_MOST_CONDITIONED = 1000


def read_moving_area(job: Job, grid: MapGrid) -> np.ndarray | None:
    if not job.given("MOVING_AREA"):
        return None
    if job.choice("METHOD") != COARSE_TO_FINE:
        job.progress.warn("A spline cannot break at an outline, so the moving area is ignored.")
        return None
    polygons = PolygonMask(job, "MOVING_AREA", grid)
    inside = polygons.read()
    if not inside.any():
        raise InputError(
            "The moving area '{layer}' covers no pixel of the earlier image. Check its CRS.",
            layer=polygons.name,
        )
    return inside


def fit_motion(
    job: Job, grid: MapGrid, images: Images, moving: np.ndarray | None, progress: Progress
) -> FlowField:
    if job.choice("METHOD") != COARSE_TO_FINE:
        return _fit_spline(job, grid, images, progress)
    if job.given("POINTS"):
        progress.warn("The default method uses every pixel, so the constraint points are ignored.")
    # Detail that only the earlier image has cannot be followed.
    skipped = max(math.floor(0.3 - math.log2(images.ratio)), 0)
    if skipped:
        progress.info(
            "The later image is coarser, so motion is measured on pixels {factor} times as wide.",
            factor=2**skipped,
        )
    smoothness = job.number("SMOOTHNESS")
    return estimate_flow(images.before, images.after, smoothness, skipped, progress, moving)


def _fit_spline(job: Job, grid: MapGrid, images: Images, progress: Progress) -> FlowField:
    # Late, since the default method needs none of the parts of scipy that these load.
    from ....core.motion import point_constraints
    from ....core.motion.directional_spline import EXACT, MOST_CONSTRAINTS, DirectionalSpline

    pair = checked_pair(images.before, images.after)
    count, smoothing = job.integer("POINT_COUNT"), job.number("SMOOTHING")
    if job.given("POINTS"):
        points = _given_pixels(job, grid, MOST_CONSTRAINTS)
    elif job.choice("PLACEMENT") == _REGULAR_GRID:
        points = point_constraints.regular_points(pair.shape, count)
    else:
        points = point_constraints.steepest_points(pair, count, smoothing, progress.part(0, 0.3))
    constraints = point_constraints.image_constraints(
        pair, points, smoothing, progress.part(0.3, 0.4)
    )
    weight = EXACT if job.choice("METHOD") == EXACT_SPLINE else job.optional_number("LAMBDA")
    spline = DirectionalSpline.fit(
        constraints, data_weight=weight, progress=progress.part(0.4, 0.6)
    )
    progress.info("The spline rests on {count} constraints.", count=len(constraints.points))
    if len(constraints.points) <= _MOST_CONDITIONED:
        condition = spline.condition()
        progress.info(
            "Condition numbers: {absolute:.4g} absolute, {relative:.4g} relative.",
            absolute=condition.absolute,
            relative=condition.relative,
        )
    return point_constraints.spline_flow(pair, spline, progress.part(0.6, 1))


def _given_pixels(job: Job, grid: MapGrid, most: int) -> np.ndarray:
    from ...layers.point_reader import read_points

    table = read_points(job, "POINTS")
    if len(table.points) > most:
        raise LimitError(
            "'{layer}' has {count:,} points, and the limit is {most:,}. "
            "Select fewer, or use the default method.",
            layer=table.layer,
            count=len(table.points),
            most=most,
        )
    return np.floor(pixels_in(grid, reproject(table.points, table.crs, grid.crs, job.context)))
