"""A copy of a layer that keeps all of it, where QGIS would refuse it or drop a part."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from typing import Any

import numpy as np
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFieldConstraints,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType

from ...core.errors import InputError
from ...core.messages import listed
from ...core.progress import Progress
from ..framework.job import Job, is_null, known_crs
from .fields import extended_fields, new_field
from .geopackage import declare_mixed
from .point_reader import features
from .vector_writer import (
    FEATURES_AT_ONCE,
    GEOPACKAGE,
    SHAPEFILE,
    VectorWriter,
    as_attributes,
    column_kinds,
    vector_driver,
)

_WITHOUT_ARCS = (SHAPEFILE, "GeoJSON", "KML", "LIBKML", "MapInfo File")
# The names of the key and of the geometry, in the formats that have them as columns.
_OWN_COLUMNS = {GEOPACKAGE: ("fid", "geom"), "SQLite": ("ogc_fid", "geometry")}
_SHAPEFILE_TEXT_BYTES = 254


class LayerCopy(ExitStack):
    """A context manager that writes features of `source` to the output `name`, in batches.

    Their attributes are the source's, followed by the `added` ones. `table` names one of several
    tables of a GeoPackage output, and `kind` overrules the source's geometry type. `repeats` says
    that a feature may be written more than once.
    """

    def __init__(
        self,
        job: Job,
        name: str,
        source: QgsProcessingFeatureSource,
        crs: QgsCoordinateReferenceSystem,
        added: Mapping[str, type] | None = None,
        table: str | None = None,
        kind: Any = None,
        repeats: bool = False,
    ) -> None:
        super().__init__()
        self._job, self._name, self._crs, self._table = job, name, crs, table
        self._kind = source.wkbType() if kind is None else kind
        self._driver = vector_driver(job, name)
        self._writer: VectorWriter | None = None
        self._found: set[Any] = set()
        self._cut: set[str] = set()
        fields = list(source.fields())
        self._json = [index for index, field in enumerate(fields) if self._is_nested(field)]
        for index in self._json:
            fields[index] = new_field(fields[index].name(), str)
        self._long = [
            index
            for index, field in enumerate(fields if self._driver == SHAPEFILE else [])
            if not (field.isNumeric() or 0 < field.length() <= _SHAPEFILE_TEXT_BYTES // 4)
        ]
        reserved: Sequence[str] = _OWN_COLUMNS.get(self._driver, ())
        if reserved and not repeats and _is_key(source, reserved[0], job.progress):
            reserved = reserved[1:]
        self._fields = extended_fields(fields, added or {}, job.progress, reserved)

    def write(self, members: Sequence[QgsFeature], progress: Progress) -> None:
        """Write a batch. The first widens the type, which in a drawing is its first entity's."""
        self._found |= geometry_types(members)
        if _mixed(self._found) and self._driver in ("memory", SHAPEFILE):
            raise InputError(
                "The layer mixes points, lines or polygons, which a temporary layer or a shapefile "
                "cannot hold. Write to a GeoPackage, or correct each type on its own."
            )
        if self._writer is None:
            self._kind = _common_type(self._kind, self._found)
            self._writer = self.enter_context(
                VectorWriter(
                    self._job, self._name, self._fields, self._kind, self._crs, self._table
                )
            )
        for index in self._json:
            for feature in members:
                value = feature.attribute(index)
                # A NULL inside a value is the only thing that json does not know.
                text = json.dumps(value, ensure_ascii=False, default=lambda _: None)
                feature.setAttribute(index, None if is_null(value) else text)
        for index in self._long:
            texts = (feature.attribute(index) for feature in members)
            if any(isinstance(t, str) and len(t.encode()) > _SHAPEFILE_TEXT_BYTES for t in texts):
                self._cut.add(self._fields.at(index).name())
        for rows in progress.chunks(len(members), FEATURES_AT_ONCE):
            self._writer.add_features(members[rows])

    def __exit__(self, *failure: Any) -> None:
        if failure[0] is None and self._writer is None:
            self.write([], Progress())
        super().__exit__(*failure)
        if failure[0] is None:
            outputs, declared = self._job.outputs, self._kind != QgsWkbTypes.Type.Unknown
            if declared and _mixed(self._found) and self._driver == GEOPACKAGE and not self._table:
                declare_mixed(outputs.path(self._name), outputs.final_path(self._name))
            self._warn_of_losses(self._job.progress)

    def _is_nested(self, field: QgsField) -> bool:
        """Tell a field that QGIS only writes as JSON text."""
        if field.type() == QMetaType.Type.QVariantMap:
            return Qgis.QGIS_VERSION_INT < 34000
        lists = (QMetaType.Type.QVariantList, QMetaType.Type.QStringList)
        return self._driver == "ogr" and field.type() in lists

    def _warn_of_losses(self, progress: Progress) -> None:
        has_z = any(map(QgsWkbTypes.hasZ, self._found))
        if has_z and not (self._driver == "memory" or QgsWkbTypes.hasZ(self._kind)):
            progress.warn(
                "The layer begins without Z values, so those of later features were not written. "
                "Correct the features that have Z on their own."
            )
        if self._driver in _WITHOUT_ARCS and any(map(QgsWkbTypes.isCurvedType, self._found)):
            progress.warn(
                "The format '{suffix}' has no arcs, so they became straight segments. "
                "A GeoPackage keeps them.",
                suffix=self._job.outputs.path(self._name).suffix,
            )
        blobs = [f.name() for f in self._fields if f.type() == QMetaType.Type.QByteArray]
        if blobs and self._driver == "ogr":
            progress.warn(
                "QGIS can leave binary fields empty in a table that it adds to a database: "
                "{names}. A GeoPackage file of its own keeps them.",
                names=listed(blobs),
            )
        if self._cut:
            progress.warn(
                "A shapefile cuts texts to 254 bytes, here in: {names}. A GeoPackage keeps them.",
                names=listed(sorted(self._cut)),
            )


def copy_with_columns(
    job: Job,
    name: str,
    ids: np.ndarray,
    columns: Mapping[str, np.ndarray],
    progress: Progress,
    output: str = "OUTPUT",
) -> None:
    """Copy the source `name`, with a row of `columns` for each of the feature `ids`.

    A feature without a row gets NULLs. A multipoint with several becomes one feature a point.
    """
    source, batch = job.source(name), []
    rows: dict[int, list[tuple[Any, ...]]] = {}
    for id, row in zip(ids.tolist(), zip(*map(as_attributes, columns.values()))):
        rows.setdefault(id, []).append(row)
    split = len(rows) < len(ids)
    if split:
        progress.warn("Multipoints were split, so that each point has its own values.")
    crs = known_crs(source.sourceCrs())
    with LayerCopy(job, output, source, crs, column_kinds(columns), repeats=split) as copy:
        for feature in features(source, progress):
            results = rows.get(feature.id(), [(None,) * len(columns)])
            parts = feature.geometry().asGeometryCollection() if len(results) > 1 else []
            for index, row in enumerate(results):
                batch.append(QgsFeature(feature))
                batch[-1].setAttributes([*feature.attributes(), *row])
                if parts:
                    batch[-1].setGeometry(QgsGeometry.collectGeometry([parts[index]]))
            if len(batch) >= 10 * FEATURES_AT_ONCE:
                copy.write(batch, progress.cancel_only())
                batch = []
        copy.write(batch, progress.cancel_only())


def geometry_types(members: Sequence[QgsFeature]) -> set[Any]:
    return {one.geometry().wkbType() for one in members} - {QgsWkbTypes.Type.Unknown}


def _is_key(source: QgsProcessingFeatureSource, name: str, progress: Progress) -> bool:
    """Tell whether a field holds distinct whole numbers, which it does not after merging layers."""
    index = source.fields().lookupField(name)
    if index < 0:
        return True
    field = source.fields().at(index)
    if field.type() not in (QMetaType.Type.Int, QMetaType.Type.LongLong):
        # QGIS takes back the real number that it made of a key in a shapefile.
        if not (field.isNumeric() and (field.length(), field.precision()) == (20, 0)):
            return False
    elif field.constraints().constraints() & QgsFieldConstraints.Constraint.ConstraintUnique:
        return True
    request = QgsFeatureRequest().setSubsetOfAttributes([index])
    request.setFlags(request.flags() | QgsFeatureRequest.Flag.NoGeometry)
    values = [one.attribute(index) for one in features(source, progress.cancel_only(), request)]
    # OGR numbers the features without a key itself, and could take a number that comes later.
    keys = {value for value in values if not is_null(value)}
    return not keys or len(keys - {-1}) == len(values)


def _common_type(kind: Any, found: set[Any]) -> Any:
    if any(map(QgsWkbTypes.hasZ, found)):
        kind = QgsWkbTypes.addZ(kind)
    if any(map(QgsWkbTypes.hasM, found)):
        kind = QgsWkbTypes.addM(kind)
    # For the unknown type QGIS writes neither Z nor M.
    if _mixed(found) and not (QgsWkbTypes.hasZ(kind) or QgsWkbTypes.hasM(kind)):
        return QgsWkbTypes.Type.Unknown
    return kind


def _mixed(types: set[Any]) -> bool:
    return len(set(map(QgsWkbTypes.geometryType, types))) > 1
