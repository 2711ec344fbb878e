"""What OUTPUT needs to hold all of a layer, where QGIS would refuse it or drop a part."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    Qgis,
    QgsFeature,
    QgsField,
    QgsFieldConstraints,
    QgsFields,
    QgsProcessingOutputLayerDefinition,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType

from ....core.errors import InputError
from ....core.messages import listed
from ...framework.job import Job, is_null
from ...layers.vector_writer import new_field

_WITHOUT_ARCS = (".shp", ".geojson", ".kml", ".tab")
_SHAPEFILE_TEXT_BYTES = 254


def geometry_types(members: Sequence[QgsFeature], blobs: Sequence[bytes]) -> set[Any]:
    """Return the types that the features have, given their well-known binaries."""
    examples = dict(zip([blob[:5] for blob in blobs], members))
    return {feature.geometry().wkbType() for header, feature in examples.items() if header}


class LayerContents:
    """The `fields` and the geometry type `kind` of a copy, and what its format cannot hold.

    QGIS declares a drawing's type by its first entity, so the types `found` in the first
    features widen the `declared` one.
    """

    def __init__(self, job: Job, fields: QgsFields, declared: Any, found: set[Any]) -> None:
        outputs, self._progress = job.outputs, job.progress
        self._suffix = outputs.path("OUTPUT").suffix.lower() if outputs.is_file("OUTPUT") else ""
        destination = _destination(job.parameters["OUTPUT"])
        self._in_memory = destination.startswith(("TEMPORARY_OUTPUT", "memory:"))
        self.kind = _common_type(declared, found)
        self.fields, self._long = QgsFields(), []
        self._json, self._blobs = _unwritable(fields, destination.startswith("ogr:"))
        for index, field in enumerate(fields):
            self.fields.append(new_field(field.name(), str) if index in self._json else field)
            unbounded = not 0 < field.length() <= _SHAPEFILE_TEXT_BYTES // 4
            if self._suffix == ".shp" and unbounded and not field.isNumeric():
                self._long.append(index)
        self._geopackage = self._suffix == ".gpkg" or ".gpkg'" in destination.lower()
        self._found: set[Any] = set()
        self._cut: set[str] = set()
        self._admit(found)

    def free_fid(self, members: Sequence[QgsFeature]) -> None:
        """Rename a field fid that cannot be a GeoPackage's key, as after merging layers."""
        index = self.fields.lookupField("fid")
        if not self._geopackage or index < 0 or _is_key(self.fields.at(index), index, members):
            return
        name = "fid_in"
        while self.fields.lookupField(name) >= 0:
            name += "_in"
        self.fields.rename(index, name)
        self._progress.warn(
            "A GeoPackage needs distinct whole numbers in the field fid, "
            "so the layer's values are kept in '{name}'.",
            name=name,
        )

    def prepare(self, members: Sequence[QgsFeature], found: set[Any]) -> None:
        """Make features of the types `found` ready for writing."""
        self._admit(found)
        for index in self._json:
            for feature in members:
                value = feature.attribute(index)
                # A NULL inside a value is the only thing that json does not know.
                text = json.dumps(value, ensure_ascii=False, default=lambda _: None)
                feature.setAttribute(index, None if is_null(value) else text)
        for index in self._long:
            texts = (feature.attribute(index) for feature in members)
            if any(isinstance(t, str) and len(t.encode()) > _SHAPEFILE_TEXT_BYTES for t in texts):
                self._cut.add(self.fields.at(index).name())

    def warn_of_losses(self) -> None:
        has_z = any(map(QgsWkbTypes.hasZ, self._found))
        if has_z and not (self._in_memory or QgsWkbTypes.hasZ(self.kind)):
            self._progress.warn(
                "The layer begins without Z values, so those of later features were not written. "
                "Correct the features that have Z on their own."
            )
        if self._suffix in _WITHOUT_ARCS and any(map(QgsWkbTypes.isCurvedType, self._found)):
            self._progress.warn(
                "The format '{suffix}' has no arcs, so they became straight segments. "
                "A GeoPackage keeps them.",
                suffix=self._suffix,
            )
        if self._blobs:
            self._progress.warn(
                "QGIS can leave binary fields empty in a table that it adds to a database: "
                "{names}. A GeoPackage file of its own keeps them.",
                names=listed(self._blobs),
            )
        if self._cut:
            self._progress.warn(
                "A shapefile cuts texts to 254 bytes, here in: {names}. A GeoPackage keeps them.",
                names=listed(sorted(self._cut)),
            )

    def _admit(self, found: set[Any]) -> None:
        self._found |= found
        if _mixed(self._found) and (self._in_memory or self._suffix == ".shp"):
            raise InputError(
                "The layer mixes points, lines or polygons, which a temporary layer or a shapefile "
                "cannot hold. Write to a GeoPackage, or correct each type on its own."
            )


def _destination(value: Any) -> str:
    is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
    return str(value.sink.staticValue() if is_definition else value)


def _unwritable(fields: QgsFields, added_table: bool) -> tuple[list[int], list[str]]:
    """Return the fields that QGIS only writes as JSON text, and those that it leaves empty."""
    meta = QMetaType.Type
    nested = [meta.QVariantList, meta.QStringList] if added_table else []
    if Qgis.QGIS_VERSION_INT < 34000:
        nested.append(meta.QVariantMap)
    return (
        [index for index, field in enumerate(fields) if field.type() in nested],
        [field.name() for field in fields if added_table and field.type() == meta.QByteArray],
    )


def _is_key(field: QgsField, index: int, members: Sequence[QgsFeature]) -> bool:
    if field.type() not in (QMetaType.Type.Int, QMetaType.Type.LongLong):
        # QGIS takes back the real number that it made of a key in a shapefile.
        if not (field.isNumeric() and (field.length(), field.precision()) == (20, 0)):
            return False
    elif field.constraints().constraints() & QgsFieldConstraints.Constraint.ConstraintUnique:
        return True
    values = [value for one in members if not is_null(value := one.attribute(index))]
    return len(set(values)) == len(values)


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
