"""The layer of imported passpoints, and its style."""

from __future__ import annotations

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsPoint,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ....core.messages import Message
from ....core.passpoints.formats.passpoint_list import PasspointList
from ....core.progress import Progress
from ...display.styles import marker
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.area_of_use import check_area_of_use
from ...layers.reprojection import wkt
from ...layers.vector_writer import VectorWriter, new_fields

# Formats to which QGIS writes no geometry.
_TABLES = (".csv", ".xlsx", ".ods")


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
    columns = {"name": names.tolist()}
    columns.update(zip(("target_x", "target_y", "target_z"), target.T.tolist()))
    known = np.isfinite(passpoints.source[:, 2])
    has_z = bool(known.all())
    if job.outputs.is_file("OUTPUT") and job.outputs.path("OUTPUT").suffix.lower() in _TABLES:
        columns.update(zip(("source_x", "source_y", "source_z"), passpoints.source.T.tolist()))
    elif known.any() and not has_z:
        # Shapefiles and GeoJSON have no way to say that one Z is missing.
        columns["source_z"] = passpoints.source[:, 2].tolist()
    columns["enable"] = passpoints.enabled.tolist()
    if passpoints.weights is not None:
        columns["weight"] = passpoints.weights.tolist()
    if target_crs.isValid():
        # A user's own CRS has an id only in that user's profile.
        code = "" if target_crs.authid().startswith("USER") else target_crs.authid()
        columns["target_crs"] = [code or wkt(target_crs)] * len(names)
    fields = new_fields({name: type(values[0]) for name, values in columns.items()})
    kind = QgsWkbTypes.Type.PointZ if has_z else QgsWkbTypes.Type.Point
    rows = list(zip(passpoints.source.tolist(), zip(*columns.values())))
    with VectorWriter(job, "OUTPUT", fields, kind, source_crs) as output:
        for chunk in progress.chunks(len(rows), 1000):
            for (x, y, z), attributes in rows[chunk]:
                output.add(QgsGeometry(QgsPoint(x, y, z, wkbType=kind)), attributes)


def passpoint_styler(layer: QgsVectorLayer) -> None:
    """Draw triangles, hollow for passpoints that are switched off."""
    rules = [
        (tr("Passpoint"), '"enable" IS NOT 0', "#bd3a4b"),
        (tr("Switched off"), '"enable" IS 0', "#ffffff"),
    ]
    root = QgsRuleBasedRenderer.Rule(None)
    for label, condition, colour in rules:
        root.appendChild(
            QgsRuleBasedRenderer.Rule(marker("triangle", colour), 0, 0, condition, label)
        )
    layer.setRenderer(QgsRuleBasedRenderer(root))


def _target_crs(job: Job, stated: str) -> QgsCoordinateReferenceSystem:
    crs = job.crs("TARGET_CRS")
    if not crs.isValid() and stated and not crs.createFromString(stated):
        job.progress.warn("The CRS that the file names is unknown. Set the target CRS yourself.")
    return crs
