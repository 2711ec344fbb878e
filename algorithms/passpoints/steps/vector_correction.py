"""Applies a fitted correction to the layer INPUT."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsWkbTypes

from ....core.errors import InputError
from ....core.messages import listed
from ....core.passpoints.densify import Densifier
from ....core.progress import Progress
from ...framework.job import Job, known_crs
from ...layers.reprojection import reproject
from .fit import PasspointFit
from .vertex_rewriter import Rewritten, VertexMove, rewrite_vertices


def correct_layer(job: Job, fit: PasspointFit, progress: Progress) -> Rewritten:
    """Write OUTPUT, and report the features that reach outside the passpoints."""
    correction, source = fit.correction, job.source("INPUT")
    # In a layer of mixed types each geometry decides for itself.
    has_z = QgsWkbTypes.hasZ(source.wkbType()) or source.wkbType() == QgsWkbTypes.Type.Unknown
    if correction.heights is not None and not has_z:
        progress.warn(
            "The layer '{layer}' has no Z values, so the correction of heights is not applied. "
            "'Set Z value' gives it Z from a field.",
            layer=source.sourceName(),
        )
    hull, plane = correction.hull(), correction.source_plane
    tolerance = job.optional_number("DENSIFY_TOLERANCE")
    move = VertexMove(
        correction.forward,
        fit.source_crs,
        fit.target_crs,
        lambda points: hull.outside(plane.project(points)),
        _densifier(job, fit, tolerance, has_z, progress).split if tolerance else None,
    )
    result = rewrite_vertices(job, move, progress, _shift_fields(job, fit, has_z))
    if result.outside:
        progress.warn(
            "{count} of {total} features reach outside the hull of the passpoints, where the "
            "correction is less certain: {features}",
            count=len(result.outside),
            total=result.feature_count,
            features=listed(result.outside),
        )
    return result


def check_layer(job: Job) -> None:
    """Refuse a layer that cannot be corrected, before the passpoints are fitted."""
    source = job.source("INPUT")
    if source.wkbType() == QgsWkbTypes.Type.NoGeometry:
        raise InputError(
            "The layer '{layer}' has no geometries. "
            "'Create points layer from table' makes points from a table.",
            layer=source.sourceName(),
        )


def _shift_fields(job: Job, fit: PasspointFit, has_z: bool) -> tuple[str, ...]:
    if not job.flag("ADD_SHIFTS"):
        return ()
    kind = QgsWkbTypes.geometryType(job.source("INPUT").wkbType())
    if kind != QgsWkbTypes.GeometryType.PointGeometry:
        job.progress.info("The shifts in the new fields are those of each feature's first vertex.")
    return ("dx", "dy", "dz") if has_z and fit.correction.heights else ("dx", "dy")


def _densifier(
    job: Job, fit: PasspointFit, tolerance: float, has_z: bool, progress: Progress
) -> Densifier:
    correction, crs = fit.correction, known_crs(job.source("INPUT").sourceCrs())
    scales = np.append(correction.target_plane.unit_lengths(), 1.0)
    columns = 3 if has_z and correction.heights else 2

    def move(points: np.ndarray) -> np.ndarray:
        sources = np.zeros((len(points), columns))
        sources[:, :2] = reproject(points, crs, fit.source_crs, job.context)
        return correction.forward(sources, progress.cancel_only()) * scales[:columns]

    def locate(points: np.ndarray) -> np.ndarray:
        return correction.source_plane.project(reproject(points, crs, fit.source_crs, job.context))

    nodes = np.vstack([one.nodes.points for one in correction.adjustments()])
    return Densifier(move, locate, np.unique(nodes, axis=0), tolerance)
