"""Copies the layer INPUT to OUTPUT with every vertex moved by a function of arrays."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core.progress import Progress
from ...framework.job import Job, known_crs
from ...layers.layer_copy import LayerCopy
from ...layers.point_reader import features
from ...layers.reprojection import reproject
from .batches import Rewritten, read_batches


@dataclass(frozen=True)
class VertexMove:
    """A `function` from (n, 2) or (n, 3) coordinates in `source_crs` to those in `target_crs`.

    A Z may be NaN. `outside` marks the (n, 2) source positions that the user should hear about.
    """

    function: Callable[[np.ndarray, Progress], np.ndarray]
    source_crs: QgsCoordinateReferenceSystem
    target_crs: QgsCoordinateReferenceSystem
    outside: Callable[[np.ndarray], np.ndarray] | None = None


def rewrite_vertices(
    job: Job,
    move: VertexMove,
    progress: Progress,
    check: Callable[[Rewritten], None] = lambda _: None,
) -> Rewritten:
    """Write OUTPUT. A layer in another CRS than the move's source is first transformed to it.

    `check` sees the counts before each batch is written, and may raise.
    Polygons that became invalid are reported here, and features outside by the caller.
    """
    source, result = job.source("INPUT"), Rewritten()
    crs, total = known_crs(source.sourceCrs()), max(source.featureCount(), 1)
    # Reading runs ahead of the work, so it only listens for cancellation.
    members = features(source, progress.cancel_only())
    with LayerCopy(job, "OUTPUT", source, move.target_crs) as copy:
        for batch in read_batches(source, members, move.source_crs, progress):
            start, end = result.feature_count, result.feature_count + len(batch.members)
            step = progress.part(min(start / total, 1), min(end / total, 1))
            old = batch.geometries.coordinates()
            real = np.isfinite(old[:, 0] + old[:, 1])
            old[:, :2] = reproject(old[:, :2], crs, move.source_crs, job.context)
            batch.move_to(move.function(old, step.part(0, 0.4)), real, result, step.part(0.4, 0.6))
            if move.outside is not None:
                result.outside += batch.ids(move.outside(old[:, :2]) & real)
            check(result)
            copy.write(batch.members, step.part(0.6, 1))
    result.warn_of_invalid(source.sourceName(), progress)
    return result
