"""What QGIS does not read of a CAD drawing: the colours, and the angle and height of texts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsFeature, QgsVectorLayer

from ....core.messages import Message, listed
from ....core.passpoints.formats.dxf import EntityStyle, count_entities, respell
from ....core.progress import Progress
from ...framework.input_files import layer_path, layer_table
from ...framework.job import Job, is_null
from ...layers.gdal_errors import reading, writing
from ...layers.reprojection import is_geographic, metres_per_unit

_FORMATS = ("DXF", "DGN", "DGNv8", "DWG", "CAD")
# What a format without styles gets instead.
STYLE_FIELDS = {"colour": str, "text_angle": float, "text_height": float, "text_anchor": int}
_KEPT = {"POINT", "LINE", "LWPOLYLINE", "POLYLINE", "VERTEX", "SEQEND", "TEXT", "MTEXT", "ATTRIB"}


@dataclass
class Drawing:
    """GDAL's `styles` by feature id, and the `entities` of a DXF file by their type."""

    name: str
    styles: dict[int, EntityStyle]
    entities: dict[str, int]
    on_paper: set[int] = field(default_factory=set)

    def in_the_map(self, members: Iterator[QgsFeature]) -> Iterator[QgsFeature]:
        """Yield all but what lies on a layout, with each text at its anchor."""
        for feature in members:
            if feature.id() not in self.on_paper:
                style = self.styles.get(feature.id())
                if style is not None and any(style.offset):
                    geometry = feature.geometry()
                    geometry.translate(*style.offset)
                    feature.setGeometry(geometry)
                yield feature

    def turn(self, members: Sequence[QgsFeature], slopes: np.ndarray) -> None:
        """Let the texts follow the (n, 2, 2) derivatives of the correction at their features."""
        for feature, matrix in zip(members, slopes):
            style = self.styles.get(feature.id())
            if style is not None and style.is_text:
                self.styles[feature.id()] = style.moved(matrix)

    def attributes(self, feature: QgsFeature) -> list[Any]:
        """Return the values of `STYLE_FIELDS`."""
        style = self.styles.get(feature.id(), EntityStyle(""))
        text = [style.angle, style.height, style.anchor] if style.is_text else [None] * 3
        return [style.colour, *text]

    def warn_of_losses(self, progress: Progress) -> None:
        left = {name: count for name, count in self.entities.items() if name not in _KEPT}
        losses = [
            (
                Message("Curves become short straight segments"),
                ("ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HELIX", "BULGE"),
            ),
            (
                Message("Blocks, dimensions and leaders fall apart into lines and texts"),
                ("INSERT", "DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "MLINE", "ATTDEF"),
            ),
            (
                Message("Hatches and faces become plain fills"),
                ("HATCH", "SOLID", "TRACE", "3DFACE"),
            ),
        ]
        known = {name for _, names in losses for name in names}
        losses.append((Message("GDAL may not read these at all"), tuple(sorted({*left} - known))))
        for loss, names in losses:
            counts = [f"{left[name]} × {name}" for name in names if name in left]
            if counts:
                progress.warn(
                    "Drawing '{name}': {loss}: {counts}",
                    name=self.name,
                    loss=loss,
                    counts=listed(counts, 30),
                )
        if self.on_paper:
            progress.warn(
                "Drawing '{name}': {count} entities on layouts are left out, as they have no place "
                "on the map.",
                name=self.name,
                count=len(self.on_paper),
            )
        progress.note(
            Message(
                "Drawing '{name}': each entity keeps its layer and its colour. The settings of "
                "layers, layouts, extended data and formatting within texts are lost, as are arcs "
                "and blocks. GDAL reads the angle and the height of a text to three digits.",
                name=self.name,
            ),
            warning=not self.entities,
        )


def read_drawing(layer: QgsVectorLayer, progress: Progress) -> Drawing | None:
    """Return None for a layer that is no drawing."""
    if layer.providerType() != "ogr" or layer.storageType() not in _FORMATS:
        return None
    path, table = layer_path(layer), layer_table(layer)
    drawing = Drawing(layer.name(), {}, {})
    with reading(path):
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)
    with reading(path):
        entities = dataset.GetLayer(table or 0)
        paper = entities.GetLayerDefn().GetFieldIndex("PaperSpace")
        for entity in entities:
            progress.check()
            drawing.styles[entity.GetFID()] = EntityStyle(entity.GetStyleString() or "")
            if paper >= 0 and entity.GetFieldAsInteger(paper):
                drawing.on_paper.add(entity.GetFID())
    if layer.storageType() == "DXF" and Path(path).is_file():
        drawing.entities = count_entities(Path(path), progress)
    return drawing


def write_dxf(
    job: Job, drawing: Drawing, members: Sequence[QgsFeature], crs: Crs, progress: Progress
) -> None:
    """Write OUTPUT through GDAL, as QGIS's writer passes on no styles."""
    path, shown = job.outputs.path("OUTPUT"), job.outputs.final_path("OUTPUT")
    draft, dataset, layer = path.with_name(f"draft-{path.name}"), None, None
    try:
        with writing(shown):
            dataset = ogr.GetDriverByName("DXF").CreateDataSource(str(draft))
        with writing(shown):
            layer = dataset.CreateLayer("entities")
        for rows in progress.chunks(len(members), 2000):
            with writing(shown):
                for feature in members[rows]:
                    if not feature.geometry().isEmpty():
                        layer.CreateFeature(_entity(layer, feature, drawing))
    finally:
        with writing(shown):
            dataset = layer = None
    respell(
        draft,
        path,
        None if is_geographic(crs) or not crs.isValid() else metres_per_unit(crs),
        progress,
    )
    draft.unlink()


def _entity(layer: ogr.Layer, feature: QgsFeature, drawing: Drawing) -> ogr.Feature:
    entity = ogr.Feature(layer.GetLayerDefn())
    shape = ogr.CreateGeometryFromWkb(feature.geometry().asWkb().data())
    entity.SetGeometry(shape.GetLinearGeometry())
    entity.SetStyleString(drawing.styles.get(feature.id(), EntityStyle("")).text)
    # A DGN file has levels where DXF has layers.
    for ours, theirs in (("Level", "Layer"), ("Layer", "Layer"), ("Linetype", "Linetype")):
        if feature.fields().lookupField(ours) >= 0 and not is_null(feature[ours]):
            entity.SetField(theirs, str(feature[ours]))
    return entity
