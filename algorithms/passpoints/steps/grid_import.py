"""Turns a grid and the CRSs of the layer and the output into a move of vertices."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Callable

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsWkbTypes

from ....core.errors import InputError
from ....core.progress import Progress
from ...framework.job import Job, known_crs
from ...layers.reprojection import crs_name, is_geographic, metres_per_unit, reproject
from .datum_frame import DatumFrame
from .grid_ends import GridEnd, goes_backwards
from .grid_files import GridFile, GridKind
from .input_layers import warn_of_missing_z
from .vertex_rewriter import VertexMove

Conversion = Callable[[np.ndarray], np.ndarray]

_CHUNK = 65_536


@dataclass(frozen=True)
class _Route:
    """`enter` leads (m, 2) positions from `source` to the grid, and `leave` on to `target`."""

    source: Crs
    target: Crs
    enter: Conversion = np.asarray
    leave: Conversion = np.asarray


def grid_move(job: Job, file: GridFile) -> VertexMove:
    """Return the move of the layer INPUT that INVERSE and TARGET_CRS ask for."""
    crs, shift = known_crs(job.source("INPUT").sourceCrs()), file.shift
    layer, output = GridEnd.of(crs), GridEnd.of(job.crs("TARGET_CRS"))
    _check_heights(job, file)
    inverse = goes_backwards(
        file.ends, layer, output, job.flag("INVERSE"), job.progress, file.kind == GridKind.RASTER
    )
    start, end = file.ends[::-1] if inverse else file.ends
    job.progress.info(
        "The grid is applied from {source} to {target}.", source=start.label, target=end.label
    )
    if shift.components == 1:
        route = _height_route(job, file, crs, layer, start)
    elif file.kind == GridKind.ANGLES:
        route = _datum_route(job, crs, start, end)
    else:
        route = _plane_route(job, file, crs, start, end)
    unit_in = unit_out = 1.0
    if file.kind == GridKind.ANGLES and shift.components != 2:
        unit_in = layer.height_unit or 1.0
        unit_out = output.height_unit or unit_in
        if not (layer.height_unit or is_geographic(crs)) and metres_per_unit(route.source) != 1:
            job.progress.warn(
                "The layer's CRS is not in metres and does not state the unit of its heights. "
                "They are taken as metres, as those of the grid are."
            )

    def move(points: np.ndarray, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
        moved, outside = np.array(points), np.empty(len(points), bool)
        for rows in progress.chunks(len(points), _CHUNK):
            before = np.hstack([route.enter(points[rows, :2]), points[rows, 2:] * unit_in])
            after = (shift.inverse if inverse else shift.forward)(before, progress.cancel_only())
            outside[rows] = shift.outside(after if inverse else before)
            moved[rows, :2] = route.leave((points[rows] if shift.components == 1 else after)[:, :2])
            moved[rows, 2:] = after[:, 2:] / unit_out
        # A height on nodata must end the run as a position there does.
        moved[(np.isnan(moved) > np.isnan(points)).any(axis=1)] = np.nan
        return moved, outside

    return VertexMove(move, route.source, route.target)


def _check_heights(job: Job, file: GridFile) -> None:
    layer = job.source("INPUT")
    # In a layer of mixed types each geometry decides for itself.
    has_z = QgsWkbTypes.hasZ(layer.wkbType()) or layer.wkbType() == QgsWkbTypes.Type.Unknown
    if not has_z and file.shift.components == 1:
        raise InputError(
            "The grid only changes heights, and the layer '{layer}' has no Z values. "
            "'Set Z value' gives it Z from a field.",
            layer=layer.sourceName(),
        )
    if not has_z and file.shift.components == 3:
        warn_of_missing_z(layer.sourceName(), job.progress)


def _height_route(job: Job, file: GridFile, crs: Crs, layer: GridEnd, start: GridEnd) -> _Route:
    """Positions only serve to look up the grid, and `leave` gets them as the layer has them."""
    target = job.crs("TARGET_CRS") if job.given("TARGET_CRS") else layer.crs
    if layer.heights and not job.given("TARGET_CRS"):
        job.progress.info(
            "The result is labelled {crs}, without the layer's old system of heights.",
            crs=crs_name(target),
        )
    flat = GridEnd.of(target).crs
    leave = partial(reproject, source=layer.crs, target=flat, context=job.context)
    if file.kind != GridKind.ANGLES:
        enter = partial(reproject, source=layer.crs, target=start.crs, context=job.context)
        return _Route(crs, target, enter, leave)
    own = _frame(job, layer.crs)
    frame = DatumFrame(job, start.crs) if start.crs.isValid() else own

    def lonlat(points: np.ndarray) -> np.ndarray:
        return frame.to_lonlat(reproject(points, own.crs, frame.crs, job.context))

    return _Route(crs, target, lonlat, leave)


def _plane_route(job: Job, file: GridFile, crs: Crs, start: GridEnd, end: GridEnd) -> _Route:
    if not job.given("TARGET_CRS"):
        unplaced = not (start.crs.isValid() or end.crs.isValid())
        return _Route(start.crs, crs if unplaced else end.crs)
    target = job.crs("TARGET_CRS")
    flat = GridEnd.of(target).crs
    if file.kind == GridKind.TRIANGLES:
        leave = partial(reproject, source=end.crs, target=flat, context=job.context)
        return _Route(start.crs, target, leave=leave)
    if end.crs.isValid() and end.crs != flat and end is not start:
        job.progress.warn(
            "The grid leads to {stated}, and the result is only labelled {crs}, not "
            "transformed to it. Leave the output CRS empty unless the grid's is wrong.",
            stated=crs_name(end.crs),
            crs=crs_name(target),
        )
    return _Route(start.crs, target)


def _datum_route(job: Job, crs: Crs, start: GridEnd, end: GridEnd) -> _Route:
    source = _frame(job, crs if crs.isValid() else start.crs)
    target = DatumFrame(job, _datum_target(job, source.crs, start, end))
    for frame, stated in ((source, start), (target, end)):
        used = GridEnd.of(frame.crs)
        other = stated.crs.isValid() and used.datum and used.datum != stated.datum
        if not used.shares_ellipsoid(stated) or (
            other and (frame is source or job.given("TARGET_CRS"))
        ):
            job.progress.warn(
                "{crs} is not on the datum or the ellipsoid that the grid states for {datum}. "
                "Check the CRSs.",
                crs=used.name,
                datum=stated.label,
            )
    return _Route(source.crs, target.crs, source.to_lonlat, target.from_lonlat)


def _frame(job: Job, crs: Crs) -> DatumFrame:
    if not crs.isValid():
        raise InputError("The layer has no CRS, and this grid needs one. Assign its CRS.")
    return DatumFrame(job, crs)


def _datum_target(job: Job, crs: Crs, start: GridEnd, end: GridEnd) -> Crs:
    """Return TARGET_CRS, or else the best that the file tells."""
    if job.given("TARGET_CRS"):
        return job.crs("TARGET_CRS")
    if end.crs.isValid() and crs == start.crs:
        return end.crs
    layer = GridEnd.of(crs)
    if end.crs.isValid() and layer.datum == start.datum == end.datum != "":
        return crs
    if is_geographic(crs) or not layer.shares_ellipsoid(end):
        if (named := end.named_crs()).isValid():
            named = DatumFrame(job, named).geographic
            job.progress.info("The result is in {crs}, as the grid names it.", crs=crs_name(named))
            return named
        if not is_geographic(crs):
            raise InputError(
                "The grid leads to {datum}, on another ellipsoid than the layer's. "
                "Set the output CRS (TARGET_CRS).",
                datum=end.label,
            )
    job.progress.warn(
        "The grid leads to {datum}, but the result keeps the layer's projection and is labelled "
        "{crs}. Set the output CRS (TARGET_CRS) to have it in the new system.",
        datum=end.label,
        crs=crs_name(crs),
    )
    return crs
