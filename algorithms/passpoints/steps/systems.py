"""The CRSs on the two sides of the passpoints, checked against their coordinates."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsWkbTypes

from ....core.errors import InputError
from ....core.messages import Message
from ....core.passpoints.passpoints import Passpoints
from ....core.progress import Progress
from ...framework.job import Job, known_crs
from ...layers.area_of_use import check_area_of_use
from ...layers.ground import ground_of
from ...layers.reprojection import crs_name, degrees_per_unit, reproject
from .reader import read_passpoint_layer

# Old and new datums differ by less than this many metres.
_SAME_SYSTEM = 2000.0


@dataclass(frozen=True)
class PlacedPasspoints:
    """Passpoints from `source_crs` to `target_crs`. Either may be no CRS."""

    passpoints: Passpoints
    source_crs: Crs
    target_crs: Crs


def read_placed(job: Job, progress: Progress, input_crs: Crs | None = None) -> PlacedPasspoints:
    """Read the passpoints and find their CRSs. If their layer has none, they are in `input_crs`."""
    stated, layer = read_passpoint_layer(job, progress), job.source("PASSPOINTS")
    source, target = stated.source, stated.target
    own = known_crs(layer.sourceCrs())
    source_crs = own if own.isValid() else known_crs(input_crs or Crs())
    if _fits(source, source_crs) or _fits(source[:, ::-1], source_crs):
        where = Message("The sources of '{name}'", name=layer.sourceName())
        check_area_of_use(source, source_crs, where, progress, stated.names)
    if not _fits(source, source_crs):
        job.progress.warn(
            "The source coordinates cannot be degrees, so their CRS {crs} is ignored.",
            crs=crs_name(source_crs),
        )
        own = source_crs = Crs()
    crs = job.crs("TARGET_CRS")
    if not crs.isValid() and stated.target_crs and not crs.createFromString(stated.target_crs):
        raise InputError("The field target_crs names no known CRS. Set the CRS of the targets.")
    lines = QgsWkbTypes.geometryType(layer.wkbType()) == QgsWkbTypes.GeometryType.LineGeometry
    if lines and not job.given("TARGET_X_FIELD") and _ends_in_own_crs(job, stated, own, crs):
        target = reproject(target, own, crs, job.context)
        # An input without a CRS has the lines' coordinates, so the sources have to keep them.
        if input_crs is None or known_crs(input_crs).isValid():
            source, source_crs = reproject(source, own, crs, job.context), crs
    if crs.isValid():
        _check_targets(job, replace(stated, source=source, target=target), source_crs, crs)
    else:
        crs = _assumed_crs(job, stated, source_crs)
    heights = np.isfinite(stated.height_changes()).any()
    if heights and source_crs == crs and np.array_equal(source, target):
        # Tables of heights often repeat the position as the target.
        target = target * np.nan
    return PlacedPasspoints(replace(stated, source=source, target=target), source_crs, crs)


def _fits(positions: np.ndarray, crs: Crs) -> bool:
    """Tell whether the coordinates can be those of the CRS: angles have a range."""
    return not (np.abs(positions) * (degrees_per_unit(crs) or 0) > [360, 90]).any()


def _apart(starts: np.ndarray, ends: np.ndarray, crs: Crs) -> float:
    """Return the usual metres between positions, or NaN if no pair is complete."""
    starts, ends = (points[:: 1 + len(starts) // 200] for points in (starts, ends))
    metres = np.hypot(*ground_of(crs, starts).metres(starts, ends - starts).T)
    return float(np.nanmedian(metres)) if np.isfinite(metres).any() else np.nan


def _ends_in_own_crs(job: Job, links: Passpoints, own: Crs, crs: Crs) -> bool:
    """Tell whether lines end in their layer's CRS, and not at coordinates of the targets' CRS."""
    if not (own.isValid() and crs.isValid()) or own == crs:
        return False
    starts = reproject(links.source, own, crs, job.context)
    drawn, typed = _apart(links.source, links.target, own), _apart(starts, links.target, crs)
    names = {"own": crs_name(own), "crs": crs_name(crs)}
    if 10 * drawn < typed:
        job.progress.info("The lines were transformed from {own} to {crs}.", **names)
    elif not (10 * typed < drawn or _apart(starts, links.source, crs) < 1e-3):
        job.progress.warn(
            "The lines are in {own}, but their ends were taken as coordinates of {crs}. "
            "If both ends were drawn in {own}, leave the CRS of the targets empty.",
            **names,
        )
    return 10 * drawn < typed


def _check_targets(job: Job, passpoints: Passpoints, source_crs: Crs, crs: Crs) -> None:
    if not _fits(passpoints.target, crs):
        raise InputError(
            "The targets cannot be longitudes and latitudes of {crs}. Check the CRS of the "
            "targets, and that x is the longitude.",
            crs=crs_name(crs),
        )
    where = Message("The targets of '{name}'", name=job.source("PASSPOINTS").sourceName())
    check_area_of_use(passpoints.target, crs, where, job.progress, passpoints.names)
    if np.isnan(passpoints.target).all():
        moved = reproject(passpoints.source, source_crs, crs, job.context)
        if not np.allclose(moved, passpoints.source, rtol=1e-10, atol=0):
            raise InputError(
                "The passpoints only have heights, so positions stay in {source} and cannot be "
                "in {target}. Leave the CRS of the targets empty.",
                source=crs_name(source_crs),
                target=crs_name(crs),
            )


def _assumed_crs(job: Job, passpoints: Passpoints, crs: Crs) -> Crs:
    if not _fits(passpoints.target, crs):
        job.progress.warn(
            "The targets are not in degrees as the sources are, so the result has no CRS. "
            "Set the CRS of the targets."
        )
        return Crs()
    if crs.isValid() and _apart(passpoints.source, passpoints.target, crs) > _SAME_SYSTEM:
        job.progress.warn(
            "The targets lie far from the sources, so they may be in another CRS. The result is "
            "labelled {crs} like the sources. If that is wrong, set the CRS of the targets.",
            crs=crs_name(crs),
        )
    return crs
