"""Reads a point layer, or the attributes of any layer, into arrays."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)

from ...core.cleaning.codes import without_codes
from ...core.errors import InputError
from ...core.messages import Message, listed
from ...core.progress import Progress
from ...core.text.numbers import NumberError, decimal_mark, parse_column
from ..framework.job import Job, is_null, known_crs
from .area_of_use import check_area_of_use
from .bulk_points import read_in_bulk

_FEATURES_PER_REPORT = 2000
_ROWS_THAT_SHOW_THE_DECIMAL_MARK = 1000


@dataclass(frozen=True)
class PointTable:
    """One row per point, in the layer's order. A multipoint repeats its feature's row.

    `points` is (n, 2) and `z` is (n,). `numbers` and `texts` go by the names that were asked
    for. A missing number or Z is NaN, and a missing text is "".
    """

    layer: str
    crs: QgsCoordinateReferenceSystem
    ids: np.ndarray
    points: np.ndarray
    z: np.ndarray
    numbers: dict[str, np.ndarray]
    texts: dict[str, list[str]]

    def where(self, field: str) -> Message:
        """Return how a message names a field."""
        return Message("Layer '{layer}', field '{field}'", layer=self.layer, field=field)

    def measured(self, field: str, progress: Progress) -> np.ndarray:
        """Return a field of measurements, with NaN for codes such as -9999. Not for sigmas."""
        return without_codes(self.numbers[field], self.where(field), progress, self.ids)


def field_index(source: QgsProcessingFeatureSource, name: str) -> int:
    """Return the index of a field, in any letter case."""
    index = source.fields().lookupField(name)
    if index < 0:
        raise InputError(
            "The layer '{layer}' has no field '{field}'. Choose one of: {fields}.",
            layer=source.sourceName(),
            field=name,
            fields=", ".join(source.fields().names()),
        )
    return index


def features(
    source: QgsProcessingFeatureSource,
    progress: Progress,
    request: QgsFeatureRequest | None = None,
) -> Iterator[QgsFeature]:
    """Yield every feature, valid or not, with progress and cancellation."""
    total = max(source.featureCount(), 1)
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    for count, feature in enumerate(source.getFeatures(request or QgsFeatureRequest(), unchecked)):
        if count % _FEATURES_PER_REPORT == 0:
            progress.update(min(count / total, 1.0))
        yield feature


def as_texts(values: Sequence[Any]) -> list[str]:
    """Return attribute values as text, with "" for NULL."""
    return ["" if is_null(value) else str(value) for value in values]


def as_numbers(
    columns: Mapping[str, Sequence[Any]], ids: Sequence[int] | np.ndarray, layer: str
) -> dict[str, np.ndarray]:
    """Return columns of attribute values, which may be text, as floats with NaN for NULL."""
    numbers, texts = {}, {}
    for name, values in columns.items():
        if all(isinstance(value, (int, float)) or is_null(value) for value in values):
            numbers[name] = np.array([np.nan if is_null(v) else v for v in values], float)
            numbers[name][np.isinf(numbers[name])] = np.nan
        else:
            texts[name] = as_texts(values)
    decimal = decimal_mark(
        text for column in texts.values() for text in column[:_ROWS_THAT_SHOW_THE_DECIMAL_MARK]
    )
    for name, column in texts.items():
        with naming_the_feature(layer, name, ids):
            numbers[name] = parse_column(column, decimal)
    return numbers


@contextmanager
def naming_the_feature(layer: str, field: str, ids: Sequence[int] | np.ndarray) -> Iterator[None]:
    """Say where the value stands that the block cannot parse."""
    try:
        yield
    except NumberError as error:
        raise InputError(
            "Layer '{layer}', feature {feature}, field '{field}': {cause}",
            layer=layer,
            feature=ids[error.row],
            field=field,
            cause=error,
        ) from error


def read_points(
    job: Job,
    name: str,
    numbers: Sequence[str] = (),
    texts: Sequence[str] = (),
    progress: Progress | None = None,
) -> PointTable:
    """Read the source parameter `name` with the given number and text fields.

    Features without a position are skipped and reported. Misplaced ones are named.
    """
    source, progress = job.source(name), progress or job.progress.part(0, 0)
    layer, crs = source.sourceName(), known_crs(source.sourceCrs())
    indices = {field: field_index(source, field) for field in (*numbers, *texts)}
    if QgsWkbTypes.geometryType(source.wkbType()) not in (
        QgsWkbTypes.GeometryType.PointGeometry,
        QgsWkbTypes.GeometryType.UnknownGeometry,
    ):
        raise InputError(
            "The layer '{layer}' holds no points. Use a point layer; "
            "'Create points layer from table' makes one from a table.",
            layer=layer,
        )
    bulk = None if texts else read_in_bulk(job, name, list(indices.values()), progress)
    if bulk is not None:
        ids, xyz = bulk.ids, bulk.xyz
        values, words = dict(zip(indices, bulk.columns)), {}
    else:
        ids, xyz, columns = _read_features(source, indices, progress)
        values = as_numbers({field: columns[field] for field in numbers}, ids, layer)
        words = {field: as_texts(columns[field]) for field in texts}
    check_area_of_use(xyz[:, :2], crs, Message("Layer '{layer}'", layer=layer), progress, ids)
    return PointTable(layer, crs, ids, np.ascontiguousarray(xyz[:, :2]), xyz[:, 2], values, words)


def _read_features(
    source: QgsProcessingFeatureSource, indices: Mapping[str, int], progress: Progress
) -> tuple[np.ndarray, np.ndarray, dict[str, list[Any]]]:
    request = QgsFeatureRequest().setSubsetOfAttributes(list(indices.values()))
    ids, xyz, skipped = [], [], []
    columns: dict[str, list[Any]] = {field: [] for field in indices}
    for feature in features(source, progress, request):
        geometry = feature.geometry()
        is_point = geometry.type() == QgsWkbTypes.GeometryType.PointGeometry
        vertices = [(v.x(), v.y(), v.z()) for v in geometry.vertices()] if is_point else []
        vertices = [vertex for vertex in vertices if math.isfinite(vertex[0] + vertex[1])]
        if not vertices:
            skipped.append(feature.id())
        for vertex in vertices:
            ids.append(feature.id())
            xyz.append(vertex)
            for field, index in indices.items():
                columns[field].append(feature.attribute(index))
    if skipped:
        progress.warn(
            "Layer '{layer}': {count} feature(s) without a point were skipped: {features}",
            layer=source.sourceName(),
            count=len(skipped),
            features=listed(skipped),
        )
    return np.array(ids, np.int64), np.array(xyz, float).reshape(-1, 3), columns
