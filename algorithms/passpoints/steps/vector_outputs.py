"""Writes corrected features: one layer to any format or in place, or many to a GeoPackage."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Callable

from osgeo import gdal, ogr
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsFeature, QgsVectorLayer, QgsWkbTypes

from ....core.errors import InputError, OutputError
from ....core.progress import Progress
from ...display.copied_style import copied_styler, style_text
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.gdal_errors import writing
from ...layers.layer_copy import LayerCopy, geometry_types
from ...layers.reprojection import crs_name
from ...layers.vector_writer import vector_driver
from .drawing import STYLE_FIELDS, write_dxf
from .input_layers import InputLayer
from .styles import corrected_styler, drawing_styler
from .vector_correction import VectorCorrection

Batches = Iterator[tuple[list[QgsFeature], Progress]]
_STYLE_COLUMNS = (
    "f_table_catalog f_table_schema f_table_name f_geometry_column styleName styleQML styleSLD "
    "useAsDefault description owner ui update_time"
)


def write_layer(
    job: Job, correction: VectorCorrection, layer: InputLayer, progress: Progress
) -> None:
    """Write OUTPUT."""
    crs, added = correction.fit.target_crs, correction.shift_fields(layer)
    write_batches(job, layer, partial(correction.batches, layer), crs, added, progress)


def write_batches(
    job: Job,
    layer: InputLayer,
    batches: Callable[[Progress], Batches],
    crs: Crs,
    added: dict[str, type],
    progress: Progress,
) -> None:
    """Write OUTPUT from a layer's moved features, which have `added` fields, with its style."""
    title = tr("{layer} (corrected)", layer=layer.name)
    if layer.drawing is not None and vector_driver(job, "OUTPUT") == "DXF":
        members = _all(batches(progress.part(0, 0.3)))
        write_dxf(job, layer.drawing, members, crs, progress.part(0.3, 1))
        job.outputs.style("OUTPUT", title)
    else:
        _copy(job, layer, batches(progress), crs, added)
        styler = drawing_styler if layer.drawing else copied_styler(job, layer.layer)
        job.outputs.style("OUTPUT", title, styler or corrected_styler)
    if layer.drawing is not None:
        layer.drawing.warn_of_losses(progress)


def edit_in_place(
    job: Job, correction: VectorCorrection, layer: InputLayer, progress: Progress
) -> None:
    """Change the features in the layer's edit buffer. It cannot be cancelled half-way."""
    target, edited = correction.fit.target_crs, layer.layer
    if layer.crs.isValid() and target != layer.crs:
        raise InputError(
            "The targets are not in the CRS of '{layer}', which editing in place cannot change. "
            "Switch off 'Edit Features In-Place' to get a new layer.",
            layer=layer.name,
        )
    members = _all(correction.batches(layer, progress))
    progress.update(1)
    angles = correction.angles.among(layer.source.fields())
    for feature in members:
        edited.changeGeometry(feature.id(), feature.geometry())
        for index in angles:
            edited.changeAttributeValue(feature.id(), index, feature.attribute(index))
    if target != layer.crs:
        progress.warn("The coordinates are now in {crs}. Assign it.", crs=crs_name(target))
    if job.flag("ADD_SHIFTS"):
        progress.warn("ADD_SHIFTS is ignored, since editing in place adds no fields.")
    if layer.may_have_edges and len(members) < edited.featureCount():
        progress.warn("Only the selected features moved, so they may part from their neighbours.")


def check_geopackage(job: Job) -> None:
    if job.outputs.final_path("OUTPUT").suffix.lower() != ".gpkg":
        raise OutputError(
            "OUTPUT has to be a GeoPackage, which ends in .gpkg. "
            "'Correct vector layer' writes one layer or drawing to any format."
        )


def write_tables(
    job: Job, correction: VectorCorrection, layers: Sequence[InputLayer], progress: Progress
) -> None:
    """Write OUTPUT with a table for each layer, or for each type of geometry in it, and styles."""
    styles: dict[str, str] = {}
    for index, layer in enumerate(layers):
        step = progress.part(index / len(layers), (index + 1) / len(layers))
        parts: list[tuple[str, Any, Batches]] = [("", None, correction.batches(layer, step))]
        if layer.may_mix:
            parts = _by_type(_all(correction.batches(layer, step.part(0, 0.5))), step.part(1, 1))
        for suffix, kind, batches in parts:
            table = _table_name(layer.name + suffix, list(styles))
            if table != layer.name:
                progress.info("'{layer}' goes to the table {table}.", layer=layer.name, table=table)
            crs, added = correction.fit.target_crs, correction.shift_fields(layer)
            _copy(job, layer, batches, crs, added, table, kind)
            styles[table] = _style(layer, kind, len(parts) > 1)
        if layer.drawing is not None:
            layer.drawing.warn_of_losses(progress)
    _store_styles(job.outputs.path("OUTPUT"), job.outputs.final_path("OUTPUT"), styles)
    job.outputs.load_tables("OUTPUT", {table: table for table in styles})


def _all(batches: Batches) -> list[QgsFeature]:
    return [feature for members, _ in batches for feature in members]


def _copy(
    job: Job,
    layer: InputLayer,
    batches: Batches,
    crs: Crs,
    added: dict[str, type],
    table: str | None = None,
    kind: Any = None,
) -> None:
    added = {**added, **(STYLE_FIELDS if layer.drawing else {})}
    with LayerCopy(job, "OUTPUT", layer.source, crs, added, table, kind) as copy:
        for members, step in batches:
            if layer.drawing is not None:
                for feature in members:
                    feature.setAttributes(
                        [*feature.attributes(), *layer.drawing.attributes(feature)]
                    )
            copy.write(members, step)


def _by_type(members: list[QgsFeature], progress: Progress) -> list[tuple[str, Any, Batches]]:
    """Return a suffix, a type that holds them all and the features, for each type of geometry."""
    kinds = QgsWkbTypes.GeometryType
    names = {
        kinds.PointGeometry: "_points",
        kinds.LineGeometry: "_lines",
        kinds.PolygonGeometry: "_polygons",
    }
    groups: dict[str, list[QgsFeature]] = {name: [] for name in (*names.values(), "_others")}
    for feature in members:
        groups[names.get(feature.geometry().type(), "_others")].append(feature)
    groups = {name: some for name, some in groups.items() if some} or {"": []}
    parts = []
    for name, some in groups.items():
        found = geometry_types(some)
        kind = QgsWkbTypes.flatType(max(found, default=QgsWkbTypes.Type.Unknown))
        if any(map(QgsWkbTypes.isCurvedType, found)):
            kind = QgsWkbTypes.curveType(kind)
        if any(map(QgsWkbTypes.isMultiType, found)):
            kind = QgsWkbTypes.multiType(kind)
        parts.append((name * (len(groups) > 1), kind, iter([(some, progress)])))
    return parts


def _table_name(name: str, taken: list[str]) -> str:
    """Return a name that a GeoPackage allows, and that QGIS can put into a layer's source."""
    name = re.sub(r"[|\"'`]", "_", name).strip()
    if not re.match(r"\w", name) or name.lower().startswith(("gpkg", "sqlite_", "rtree_")):
        name = f"layer_{name}"
    used = {one.lower() for one in (*taken, "layer_styles")}
    numbered = (f"{name}_{number}" for number in range(2, len(used) + 3))
    return next(one for one in (name, *numbered) if one.lower() not in used)


def _style(layer: InputLayer, kind: Any, split: bool) -> str:
    """Return a table's style as QML, or nothing if the layer's is for another type of geometry."""
    styled = layer.layer
    if layer.drawing is not None and (split or "|" not in styled.source()):
        styled = QgsVectorLayer(QgsWkbTypes.displayString(kind), "", "memory")
        drawing_styler(styled)
    elif kind is not None and QgsWkbTypes.geometryType(kind) != styled.geometryType():
        return ""
    return style_text(styled)


def _store_styles(path: Path, shown: Path, styles: dict[str, str]) -> None:
    """Write QGIS's table of styles. Opening the layers in QGIS would keep the file locked."""
    kinds = {"useAsDefault": ogr.OFTInteger, "update_time": ogr.OFTDateTime}
    with writing(shown):
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE | gdal.OF_VERBOSE_ERROR)
    with writing(shown):
        table = dataset.CreateLayer("layer_styles", geom_type=ogr.wkbNone, options=["FID=id"])
        for name in _STYLE_COLUMNS.split():
            column = ogr.FieldDefn(name, kinds.get(name, ogr.OFTString))
            column.SetSubType(ogr.OFSTBoolean if name == "useAsDefault" else ogr.OFSTNone)
            table.CreateField(column)
        for name, style in styles.items():
            row, geometry = (
                ogr.Feature(table.GetLayerDefn()),
                dataset.GetLayer(name).GetGeometryColumn(),
            )
            for index, value in enumerate(["", "", name, geometry, name, style, "", 1]):
                row.SetField(index, value)
            if style:
                table.CreateFeature(row)
        dataset = table = None
