"""The vertices and segments of a line layer."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from qgis.core import QgsFeatureRequest, QgsWkbTypes

from ....core.messages import Message, listed
from ....core.progress import Progress
from ....core.wkb import Geometries
from ...framework.job import Job, known_crs
from ...layers.area_of_use import check_area_of_use
from ...layers.point_reader import PointTable, as_numbers, features, field_index


def read_lines(
    job: Job, fields: Sequence[str], progress: Progress
) -> tuple[PointTable, np.ndarray]:
    """Return INPUT's vertices with their features' numbers, and the rows that start a segment."""
    source = job.source("INPUT")
    layer, crs = source.sourceName(), known_crs(source.sourceCrs())
    indices = [field_index(source, field) for field in fields]
    numbers, blobs, rows = [], [], []
    for feature in features(source, progress, QgsFeatureRequest().setSubsetOfAttributes(indices)):
        geometry = feature.geometry()
        if QgsWkbTypes.isCurvedType(geometry.wkbType()):
            geometry.convertToStraightSegment()
        numbers.append(feature.id())
        blobs.append(bytes(geometry.asWkb()))
        rows.append([feature.attribute(index) for index in indices])
    lines, ids = Geometries(blobs), np.array(numbers, np.int64)
    if len(empty := np.delete(ids, lines.owners)):
        progress.warn(
            "Layer '{layer}': {count} feature(s) without a point were skipped: {features}",
            layer=layer,
            count=len(empty),
            features=listed(empty),
        )
    columns = {field: [row[index] for row in rows] for index, field in enumerate(fields)}
    owners, xyz = np.repeat(lines.owners, lines.counts), lines.coordinates()
    values = {field: column[owners] for field, column in as_numbers(columns, ids, layer).items()}
    z = xyz[:, 2] if xyz.shape[1] > 2 else np.full(len(xyz), np.nan)
    where = Message("Layer '{layer}'", layer=layer)
    check_area_of_use(xyz[:, :2], crs, where, progress, ids[owners])
    starts = np.delete(np.arange(len(xyz)), lines.firsts + lines.counts - 1)
    return PointTable(layer, crs, ids[owners], xyz[:, :2].copy(), z, values, {}), starts
