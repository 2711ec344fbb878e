"""Reads the layer PASSPOINTS: points with target fields, lines, or a plain table."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsProcessingFeatureSource, QgsWkbTypes

from ....core.errors import InputError, LimitError
from ....core.messages import Message, listed
from ....core.passpoints.formats.columns import passpoint_columns, stated_coordinate
from ....core.passpoints.formats.passpoint_list import PasspointList, StatedPasspoints
from ....core.progress import Progress
from ....core.text.numbers import parse_flags
from ...framework.job import Job, is_null
from ...layers.point_reader import as_numbers, as_texts, features, field_index, naming_the_feature
from .legacy_text import mended_attributes

MOST_PASSPOINTS = 200_000
_PARAMETERS = {
    "target_x": "TARGET_X_FIELD",
    "target_y": "TARGET_Y_FIELD",
    "target_z": "TARGET_Z_FIELD",
    "source_z": "SOURCE_Z_FIELD",
    "name": "NAME_FIELD",
    "weight": "WEIGHT_FIELD",
    "enable": "ENABLE_FIELD",
}
_SOURCE = ("source_x", "source_y", "source_z")
_TARGET = ("target_x", "target_y", "target_z")
_TEXTS = ("name", "enable", "target_crs")
_KINDS = QgsWkbTypes.GeometryType
_NOWHERE = (math.nan,) * 3


def read_passpoint_layer(job: Job, progress: Progress) -> StatedPasspoints:
    """Read the passpoints. Those without a source or a target are skipped and reported."""
    source = job.source("PASSPOINTS")
    layer = source.sourceName()
    if source.featureCount() > MOST_PASSPOINTS:
        raise LimitError(
            "The layer '{layer}' has {count:,} features, and the limit is {most:,} passpoints. "
            "Select a part of them.",
            layer=layer,
            count=source.featureCount(),
            most=MOST_PASSPOINTS,
        )
    titles, mended = mended_attributes(job, "PASSPOINTS", progress.part(0, 0)) or ([], {})
    titles += source.fields().names()[len(titles) :]
    fields = _fields(job, source, titles, progress)
    indices = {role: titles.index(name) for role, name in fields.items()}
    ids, ends, values = _read_rows(source, indices, mended, progress)
    numeric = {role: field for role, field in fields.items() if role not in _TEXTS}
    numbers = as_numbers({field: values[role] for role, field in numeric.items()}, ids, layer)
    for column, role in enumerate(_SOURCE + _TARGET):
        if role in numeric:
            where = Message("Layer '{layer}', field '{field}'", layer=layer, field=fields[role])
            ends[:, column] = stated_coordinate(
                numbers[fields[role]], fields[role], where, progress
            )
    names = [name or f"#{id}" for name, id in zip(as_texts(values.get("name", ids)), ids)]
    with naming_the_feature(layer, fields.get("enable", ""), ids):
        ticks = values.get("enable", [1] * len(ids))
        enabled = parse_flags([None if is_null(tick) else str(tick) for tick in ticks])
    weights = numbers[fields["weight"]] if "weight" in fields else None
    stated = set(as_texts(values.get("target_crs", []))) - {""}
    if len(stated) > 1 and not job.given("TARGET_CRS"):
        raise InputError(
            "The field target_crs of the layer '{layer}' names several CRSs. "
            "Bring all targets into one CRS.",
            layer=layer,
        )
    columns = (np.array(names, object), ends[:, :3], ends[:, 3:], enabled, weights)
    rows = PasspointList(layer, *columns, min(stated, default=""))
    return rows.usable(progress).passpoints(progress)


def _fields(
    job: Job, source: QgsProcessingFeatureSource, names: list[str], progress: Progress
) -> dict[str, str]:
    """Return the field of each role that is read."""
    chosen = {
        role: text if (text := job.text(name)) in names else names[field_index(source, text)]
        for role, name in _PARAMETERS.items()
        if job.given(name)
    }
    kind = QgsWkbTypes.geometryType(source.wkbType())
    if kind == _KINDS.PolygonGeometry:
        raise InputError(
            "The layer '{layer}' holds polygons. Passpoints are points, lines or a table.",
            layer=source.sourceName(),
        )
    # What the geometry gives is not sought among the fields.
    drawn = {_KINDS.NullGeometry: (), _KINDS.LineGeometry: _SOURCE[:2] + _TARGET[:2]}
    found = passpoint_columns(names, {**dict.fromkeys(drawn.get(kind, _SOURCE[:2]), ""), **chosen})
    if QgsWkbTypes.hasZ(source.wkbType()):
        found.pop("z", None)
    # A coordinate that names no side is the source's, since the target's is named.
    for axis in "xyz":
        found.setdefault(f"source_{axis}", found.pop(axis, ""))
    fields = {role: name for role, name in found.items() if name}
    _check_fields(source, fields, kind)
    if fields:
        pairs = ", ".join(f"{role} = '{name}'" for role, name in sorted(fields.items()))
        progress.info("Passpoint fields: {fields}.", fields=pairs)
    if (index := source.fields().lookupField("target_crs")) >= 0:
        fields["target_crs"] = names[index]
    return fields


def _check_fields(source: QgsProcessingFeatureSource, fields: dict[str, str], kind: Any) -> None:
    layer, names = source.sourceName(), listed(source.fields().names(), 30)
    if kind == _KINDS.NullGeometry and not {*_SOURCE[:2]} <= set(fields):
        raise InputError(
            "The table '{layer}' has no fields source_x and source_y, only: {fields}. "
            "Read the file with 'Import passpoints'.",
            layer=layer,
            fields=names,
        )
    count = len({*_TARGET[:2]} & set(fields))
    points = kind in (_KINDS.PointGeometry, _KINDS.NullGeometry)
    if count == 1 or (points and not count and "target_z" not in fields):
        raise InputError(
            "The target coordinates of the layer '{layer}' were not recognised. Set "
            "TARGET_X_FIELD and TARGET_Y_FIELD, in the advanced parameters, to two of: {fields}.",
            layer=layer,
            fields=names,
        )


def _read_rows(
    source: QgsProcessingFeatureSource,
    indices: dict[str, int],
    mended: dict[int, list[Any]],
    progress: Progress,
) -> tuple[list[int], np.ndarray, dict[str, list[Any]]]:
    """Return the ids, the (n, 6) source and target that geometries give, and the fields."""
    ids, ends = [], []
    values: dict[str, list[Any]] = {role: [] for role in indices}
    for feature in features(source, progress):
        attributes = mended.get(feature.id(), [])
        attributes = attributes + feature.attributes()[len(attributes) :]
        for row in _ends(feature.geometry()):
            ids.append(feature.id())
            ends.append(row)
            for role, index in indices.items():
                values[role].append(attributes[index])
    return ids, np.array(ends, dtype=float).reshape(-1, 6), values


def _ends(geometry: QgsGeometry) -> list[tuple[float, ...]]:
    """Return a row for each point or line of a geometry, or else one that is all NaN."""
    rows: list[tuple[float, ...]] = []
    for part in geometry.constParts():
        vertices = [(vertex.x(), vertex.y(), vertex.z()) for vertex in part.vertices()]
        if vertices and part.dimension() < 2:
            rows.append(vertices[0] + (vertices[-1] if len(vertices) > 1 else _NOWHERE))
    return rows or [_NOWHERE * 2]
