"""Tells which pixels of a grid have their centres in the polygons of a layer."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes
from qgis.PyQt.QtCore import QPointF, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPainterPath, QPolygonF

from ....core.errors import InputError
from ...framework.job import Job, known_crs
from ...layers.grid import MapGrid
from ...layers.point_reader import features
from ...layers.reprojection import reproject
from .overlay import to_pixels

# Qt paints only on images narrower than 32,768 pixels.
_WIDEST = 16_384


class PolygonMask:
    """The polygons of the source parameter `name`, in any CRS."""

    def __init__(self, job: Job, name: str, grid: MapGrid) -> None:
        source = job.source(name)
        self._columns = grid.columns
        polygons, skipped = [], 0
        for feature in features(source, job.progress.part(0, 0)):
            parts = _polygons(feature.geometry())
            polygons += parts
            skipped += not parts
        if not polygons:
            raise InputError(
                "'{layer}' has no polygons. Choose another layer.", layer=source.sourceName()
            )
        rings = [ring for polygon in polygons for ring in polygon]
        points = reproject(
            np.concatenate(rings), known_crs(source.sourceCrs()), grid.crs, job.context
        )
        pixels = iter(np.split(to_pixels(grid, points), np.cumsum([len(ring) for ring in rings])))
        self._paths = []
        for polygon in polygons:
            outlines = [next(pixels) for _ in polygon]
            if all(np.isfinite(outline).all() for outline in outlines):
                self._paths.append(_path(outlines))
            else:
                skipped += 1
        if skipped:
            job.progress.warn(
                "{count} features of '{layer}' have no polygon in the image's CRS and are skipped.",
                count=skipped,
                layer=source.sourceName(),
            )

    def read(self, rows: slice) -> np.ndarray:
        starts = range(0, self._columns, _WIDEST)
        return np.hstack(
            [self._paint(rows, left, min(_WIDEST, self._columns - left)) for left in starts]
        )

    def _paint(self, rows: slice, left: int, width: int) -> np.ndarray:
        image = QImage(width, rows.stop - rows.start, QImage.Format.Format_Grayscale8)
        image.fill(0)
        painter = QPainter(image)
        painter.translate(-left, -rows.start)
        for path in self._paths:
            painter.fillPath(path, QColor(Qt.GlobalColor.white))
        painter.end()
        data = image.constBits().asstring(image.height() * image.bytesPerLine())
        return np.frombuffer(data, np.uint8).reshape(image.height(), -1)[:, :width] > 0


def _polygons(geometry: QgsGeometry) -> list[list[np.ndarray]]:
    """Return the rings of each part."""
    if geometry.isEmpty() or geometry.type() != QgsWkbTypes.GeometryType.PolygonGeometry:
        return []
    geometry.convertToStraightSegment()
    geometry.convertToMultiType()
    return [
        [np.array([(point.x(), point.y()) for point in ring]) for ring in polygon if ring]
        for polygon in geometry.asMultiPolygon()
    ]


def _path(outlines: list[np.ndarray]) -> QPainterPath:
    path = QPainterPath()
    for outline in outlines:
        path.addPolygon(QPolygonF([QPointF(x, y) for x, y in outline.tolist()]))
    return path
