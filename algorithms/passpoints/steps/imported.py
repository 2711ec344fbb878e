"""The layer of imported passpoints, and its style."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsEditorWidgetSetup, QgsVectorLayer

from ....core.messages import Message
from ....core.passpoints.formats.passpoint_list import PasspointList
from ....core.progress import Progress
from ...display.symbols import apply_rules, marker
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.area_of_use import check_area_of_use
from ...layers.vector_writer import write_table
from .datum_frame import crs_text


def write_passpoints(job: Job, passpoints: PasspointList, progress: Progress) -> None:
    """Write OUTPUT: a point at each source, with a Z if all have a source height."""
    source_crs, target_crs = job.crs("SOURCE_CRS"), _target_crs(job, passpoints.target_crs)
    source, target, names = passpoints.source, passpoints.target.copy(), passpoints.names
    for points, crs, where in (
        (source, source_crs, Message("The sources of '{name}'", name=passpoints.origin)),
        (target, target_crs, Message("The targets of '{name}'", name=passpoints.origin)),
    ):
        check_area_of_use(points[:, :2], crs, where, progress, names, "SWAP_AXES")
    if np.isnan(target[:, :2]).all():
        progress.info(
            "{file} has target heights only, so the target positions are the source positions.",
            file=passpoints.origin,
        )
        target[:, :2] = source[:, :2]
    columns = dict(zip(("name", "target_x", "target_y", "target_z"), (names, *target.T)))
    known, position = np.isfinite(source[:, 2]), ["source_x", "source_y", "source_z"]
    if known.any() and not known.all():
        # Shapefiles and GeoJSON have no way to say that one Z is missing.
        columns[position.pop()] = source[:, 2]
    columns["enable"] = passpoints.enabled
    if passpoints.weights is not None:
        columns["weight"] = passpoints.weights
    if target_crs.isValid():
        columns["target_crs"] = np.full(len(names), crs_text(target_crs), object)
    write_table(job, "OUTPUT", columns, source[:, : 2 + known.all()], source_crs, None, position)


def add_tick_box(layer: QgsVectorLayer) -> None:
    """Show the field `enable` as one."""
    states = {"CheckedState": "1", "UncheckedState": "0"}
    layer.setEditorWidgetSetup(
        layer.fields().lookupField("enable"), QgsEditorWidgetSetup("CheckBox", states)
    )


def passpoint_styler(layer: QgsVectorLayer) -> None:
    """Draw triangles, hollow for passpoints that are switched off, and show a tick box."""
    add_tick_box(layer)
    on = marker("triangle", "#bd3a4b"), '"enable" IS NOT 0', tr("Passpoint")
    apply_rules(layer, [on, (marker("triangle", "#ffffff"), '"enable" IS 0', tr("Switched off"))])


def _target_crs(job: Job, stated: str) -> QgsCoordinateReferenceSystem:
    crs = job.crs("TARGET_CRS")
    if not crs.isValid() and stated and not crs.createFromString(stated):
        job.progress.warn("The CRS that the file names is unknown. Set the target CRS yourself.")
    return crs
