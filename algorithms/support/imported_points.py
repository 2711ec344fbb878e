"""The layers that the two importers write, and their styles."""

from __future__ import annotations

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsGraduatedSymbolRenderer,
    QgsMarkerSymbol,
    QgsPoint,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...core.formats.passpoint_list import PasspointList
from ...core.progress import Progress
from .job import Job
from .loading import Styler
from .reprojection import wkt
from .styles import SEQUENTIAL, value_range
from .translation import tr
from .vector_writer import VectorWriter, new_fields

# Formats to which QGIS writes no geometry.
_TABLES = (".csv", ".xlsx", ".ods")


def write_passpoints(job: Job, passpoints: PasspointList, progress: Progress) -> None:
    """Write OUTPUT: a point at each source, with a Z if all have a source height."""
    columns = {"name": passpoints.names.tolist()}
    columns.update(zip(("target_x", "target_y", "target_z"), passpoints.target.T.tolist()))
    known = np.isfinite(passpoints.source[:, 2])
    has_z = bool(known.all())
    if job.outputs.is_file("OUTPUT") and job.outputs.path("OUTPUT").suffix.lower() in _TABLES:
        columns.update(zip(("source_x", "source_y", "source_z"), passpoints.source.T.tolist()))
    elif known.any() and not has_z:
        # Shapefiles and GeoJSON have no way to say that one Z is missing.
        columns["source_z"] = passpoints.source[:, 2].tolist()
    if passpoints.enabled is not None:
        columns["enable"] = passpoints.enabled.tolist()
    if passpoints.weights is not None:
        columns["weight"] = passpoints.weights.tolist()
    target_crs = _target_crs(job, passpoints.target_crs)
    if target_crs.isValid():
        # A user's own CRS has an id only in that user's profile.
        code = "" if target_crs.authid().startswith("USER") else target_crs.authid()
        columns["target_crs"] = [code or wkt(target_crs)] * len(passpoints)
    fields = new_fields({name: type(values[0]) for name, values in columns.items()})
    kind = QgsWkbTypes.Type.PointZ if has_z else QgsWkbTypes.Type.Point
    rows = list(zip(passpoints.source.tolist(), zip(*columns.values())))
    with VectorWriter(job, "OUTPUT", fields, kind, job.crs("SOURCE_CRS")) as output:
        for chunk in progress.chunks(len(rows), 1000):
            for (x, y, z), attributes in rows[chunk]:
                output.add(QgsGeometry(QgsPoint(x, y, z, wkbType=kind)), attributes)


def passpoint_styler(layer: QgsVectorLayer) -> None:
    """Draw triangles, hollow for passpoints that are switched off."""
    rules = [(tr("Passpoint"), "", "#bd3a4b")]
    if layer.fields().indexOf("enable") >= 0:
        rules = [
            (tr("Passpoint"), '"enable" IS NOT 0', "#bd3a4b"),
            (tr("Switched off"), '"enable" IS 0', "#ffffff"),
        ]
    root = QgsRuleBasedRenderer.Rule(None)
    for label, condition, colour in rules:
        root.appendChild(
            QgsRuleBasedRenderer.Rule(_marker("triangle", colour), 0, 0, condition, label)
        )
    layer.setRenderer(QgsRuleBasedRenderer(root))


def station_styler(velocity: np.ndarray) -> Styler:
    """Return a styler that colours stations by their horizontal speed."""
    speed = np.hypot(velocity[:, 0], velocity[:, 1])
    limits = np.linspace(*value_range(speed), len(SEQUENTIAL) + 1).tolist()
    limits[0], limits[-1] = 0.0, max(limits[-1], float(np.ceil(speed.max())))

    def style(layer: QgsVectorLayer) -> None:
        ranges = [
            QgsRendererRange(
                low,
                high,
                _marker("circle", colour),
                tr("{low:.4g} to {high:.4g} mm/yr", low=low, high=high),
            )
            for low, high, colour in zip(limits, limits[1:], SEQUENTIAL)
        ]
        layer.setRenderer(QgsGraduatedSymbolRenderer('sqrt("ve" ^ 2 + "vn" ^ 2)', ranges))

    return style


def _marker(shape: str, colour: str) -> QgsMarkerSymbol:
    return QgsMarkerSymbol.createSimple(
        {"name": shape, "color": colour, "size": "2.4", "outline_color": "#303030"}
    )


def _target_crs(job: Job, stated: str) -> QgsCoordinateReferenceSystem:
    crs = job.crs("TARGET_CRS")
    if not crs.isValid() and stated and not crs.createFromString(stated):
        job.progress.warn("The CRS that the file names is unknown. Set the target CRS yourself.")
    return crs
