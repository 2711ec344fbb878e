"""The fields of an output layer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from qgis.core import Qgis, QgsField, QgsFields
from qgis.PyQt.QtCore import QMetaType, QVariant

from ...core.progress import Progress


def new_field(name: str, kind: type) -> QgsField:
    """Return a field for values of type float, int, bool or str."""
    if Qgis.QGIS_VERSION_INT >= 33800:
        meta = QMetaType.Type
        types = {float: meta.Double, int: meta.LongLong, bool: meta.Int, str: meta.QString}
    else:
        old = QVariant
        types = {float: old.Double, int: old.LongLong, bool: old.Int, str: old.String}
    return QgsField(name, types[kind])


def new_fields(kinds: Mapping[str, type]) -> QgsFields:
    return extended_fields([], kinds, Progress())


def extended_fields(
    existing: Iterable[QgsField],
    kinds: Mapping[str, type],
    progress: Progress,
    reserved: Iterable[str] = (),
) -> QgsFields:
    """Append our fields to a layer's own.

    Ours keep their names, because scripts read the result by them. A field of the layer that
    has one of these or the `reserved` names keeps its values under a new one, which is reported.
    """
    copies = [QgsField(field) for field in existing]
    taken = {name.lower() for name in (*kinds, *reserved)}
    names, renamed = {field.name().lower() for field in copies}, []
    for field in copies:
        name = field.name()
        if name.lower() in taken:
            while name.lower() in taken | names:
                name += "_in"
            renamed.append(f"{field.name()} → {name}")
            field.setName(name)
        taken.add(name.lower())
    if renamed:
        progress.warn(
            "Input fields whose names the output needs for itself are kept under new ones: "
            "{fields}",
            fields=", ".join(renamed),
        )
    fields = QgsFields()
    for field in (*copies, *map(new_field, kinds, kinds.values())):
        fields.append(field)
    return fields
