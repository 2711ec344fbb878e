"""Copies the layer INPUT to OUTPUT with every vertex moved by a function of arrays."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core.progress import Progress
from ...framework.job import Job
from ...layers.reprojection import metres_per_unit, reproject
from .batches import Rewritten, read_batches
from .input_layers import read_input
from .vector_outputs import Batches, write_batches


@dataclass(frozen=True)
class VertexMove:
    """A `function` from (n, 2) or (n, 3) coordinates in `source_crs` to those in `target_crs`.

    A Z may be NaN. The function also marks the positions that the user should hear about.
    """

    function: Callable[[np.ndarray, Progress], tuple[np.ndarray, np.ndarray]]
    source_crs: QgsCoordinateReferenceSystem
    target_crs: QgsCoordinateReferenceSystem


def rewrite_vertices(
    job: Job, move: VertexMove, progress: Progress, check: Callable[[Rewritten], None]
) -> Rewritten:
    """Write OUTPUT. A layer in another CRS than the move's source is first transformed to it.

    `check` sees the counts before each batch is written, and may raise.
    Polygons that became invalid are reported here, and features outside by the caller.
    """
    layer, result = read_input(job), Rewritten()
    total = max(layer.source.featureCount(), 1)

    def moved(points: np.ndarray, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
        places = reproject(points[:, :2], layer.crs, move.source_crs, job.context)
        return move.function(np.hstack([places, points[:, 2:]]), progress)

    def batches(progress: Progress) -> Batches:
        # Reading runs ahead of the work, so it only listens for cancellation.
        members = layer.features(progress.cancel_only())
        for batch in read_batches(layer.source, members, move.source_crs, progress):
            start, end = result.feature_count, result.feature_count + len(batch.members)
            step = progress.part(min(start / total, 1), min(end / total, 1))
            old = batch.geometries.coordinates()
            real = np.isfinite(old[:, 0] + old[:, 1])
            if layer.drawing is not None:
                metre = 1 / metres_per_unit(layer.crs)
                probes = batch.per_feature(old[:, :2])[:, None] + metre * np.eye(3, 2)
                ends = moved(probes.reshape(-1, 2), step.cancel_only())[0].reshape(-1, 3, 2)
                slopes = (ends[:, :2] - ends[:, 2:]).swapaxes(1, 2) / metre
                layer.drawing.turn(batch.members, np.where(np.isnan(slopes), np.eye(2), slopes))
            new, outside = moved(old, step.part(0, 0.4))
            batch.move_to(new, real, result, step.part(0.4, 0.6))
            result.outside += batch.ids(outside & real)
            check(result)
            yield batch.members, step.part(0.6, 1)

    write_batches(job, layer, batches, move.target_crs, {}, progress)
    result.warn_of_invalid(layer.name, progress)
    return result
