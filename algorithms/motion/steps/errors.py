"""Compares stored motion with a truth or with images."""

from __future__ import annotations

import math
from functools import partial
from typing import Callable

import numpy as np

from ....core.errors import InputError
from ....core.messages import Message
from ....core.motion.error_measures import ErrorSums, interpolation_errors, truth_errors
from ....core.motion.formats.flo import flo_shape, read_flo
from ....core.progress import Progress
from ...framework.job import Job
from ...layers.raster_reader import RasterReader
from .images import open_raster, read_images
from .stored_motion import StoredMotion

_BLOCK_PIXELS = 1_000_000


def compare_with_truth(job: Job, flow: StoredMotion, progress: Progress) -> dict[str, float]:
    # Bare numbers are displacements, or else velocities like those of the flow.
    factors = [1.0]
    if job.text("TRUTH").lower().endswith(".flo"):
        truth = _flo_rows(job, flow.reader)
    else:
        stored = StoredMotion(job, open_raster(job, "TRUTH"), flow)
        truth = stored.read
        if not stored.labelled and flow.span != 1:
            factors.append(flow.span)
    sums = [ErrorSums()] * len(factors)
    for rows in progress.each(flow.reader.grid.blocks()):
        field, true = flow.read(rows), truth(rows)
        sums = [total + truth_errors(field, factor * true) for total, factor in zip(sums, factors)]
    errors = sums[0]
    if not errors.count:
        raise InputError(
            "No pixel has both a motion and a true one. Check the extents and nodata values."
        )
    if len(sums) > 1:
        errors = _likelier(sums[0], sums[1], stored.reader.name, progress)
    ae, aee = errors.means.tolist()
    progress.info(
        "AE is {ae:.4f} radians and AEE {aee:.4f} pixels, over {count:,} of {total:,} pixels.",
        ae=ae,
        aee=aee,
        count=errors.count,
        total=math.prod(flow.reader.grid.shape),
    )
    return {"AE": ae, "AE_DEGREES": math.degrees(ae), "AEE": aee}


def compare_with_images(job: Job, flow: StoredMotion, progress: Progress) -> dict[str, float]:
    images = read_images(job, open_raster(job, "BEFORE"), flow.reader, progress.part(0, 0.2))
    errors = ErrorSums()
    for rows in progress.part(0.2, 1).each(flow.reader.grid.blocks(_BLOCK_PIXELS)):
        errors += interpolation_errors(flow.read(rows), images.before, images.after, rows.start)
    if not errors.count:
        raise InputError(
            "No pixel has a motion that stays within both images. Check the extents and units."
        )
    ie, nie = np.sqrt(errors.means).tolist()
    progress.info(
        "IE is {ie:.4g} and NIE {nie:.4g}, over {count:,} of {total:,} pixels.",
        ie=ie,
        nie=nie,
        count=errors.count,
        total=math.prod(flow.reader.grid.shape),
    )
    return {"IE": ie, "NIE": nie}


def _likelier(
    displacements: ErrorSums, velocities: ErrorSums, name: str, progress: Progress
) -> ErrorSums:
    """Take a truth without a unit for velocities only if that fits far better."""
    displaced, per_time = displacements.means[1], velocities.means[1]
    likelier = per_time < displaced / 3
    progress.warn(
        "'{name}' states no unit, and is taken to hold {kind}. As displacements its AEE is "
        "{displaced:.4f} pixels, and as velocities {per_time:.4f}. Give its bands a unit.",
        name=name,
        kind=Message("velocities") if likelier else Message("displacements"),
        displaced=displaced,
        per_time=per_time,
    )
    return velocities if likelier else displacements


def _flo_rows(job: Job, flow: RasterReader) -> Callable[[slice], np.ndarray]:
    path = job.file("TRUTH")
    rows, columns = flo_shape(path)
    if (rows, columns) != flow.grid.shape:
        raise InputError(
            "'{path}' has {columns} by {rows} pixels, but '{name}' has {own_columns} by "
            "{own_rows}. Give the truth of the same images.",
            path=path,
            columns=columns,
            rows=rows,
            name=flow.name,
            own_columns=flow.grid.columns,
            own_rows=flow.grid.rows,
        )
    return partial(read_flo, path)
