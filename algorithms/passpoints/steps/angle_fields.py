"""Fields of directions, such as the rotation of labels and symbols, that turn with the map."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from qgis.core import QgsFields
from qgis.PyQt.QtCore import QMetaType

from ....core.cleaning.codes import without_codes
from ....core.errors import InputError
from ....core.messages import Message, listed
from ....core.passpoints.geometry.turning import turned
from ...framework.job import Job
from ...layers.point_reader import as_numbers
from .batches import Batch

# A full turn in each option of ANGLE_UNIT, negative if it is counted clockwise.
_TURNS = (-360.0, 360.0, -400.0, 2 * np.pi)
_WHOLE = (QMetaType.Type.Int, QMetaType.Type.LongLong)


class AngleFields:
    """ANGLE_FIELDS, each of which has to be in one of the `tables` at least."""

    def __init__(self, job: Job, tables: Sequence[QgsFields]) -> None:
        value = job.parameters["ANGLE_FIELDS"] if job.given("ANGLE_FIELDS") else []
        names = value if isinstance(value, list) else re.split("[;,]", job.text("ANGLE_FIELDS"))
        self._names = [name.strip() for name in names if name.strip()]
        self._turn, self._progress = _TURNS[job.choice("ANGLE_UNIT")], job.progress
        missing = [name for name in self._names if all(t.lookupField(name) < 0 for t in tables)]
        if missing:
            raise InputError(
                "ANGLE_FIELDS: no layer has the field '{field}'. Choose among: {fields}.",
                field=missing[0],
                fields=listed(dict.fromkeys(name for one in tables for name in one.names()), 30),
            )

    def among(self, fields: QgsFields) -> list[int]:
        return sorted({fields.lookupField(name) for name in self._names} - {-1})

    def turn(self, batch: Batch, fields: QgsFields, slopes: np.ndarray) -> None:
        """Turn the angles by the (n, 2, 2) derivatives on the ground. NULLs and codes stay."""
        ids = [feature.id() for feature in batch.members]
        for index in self.among(fields):
            field = fields.at(index)
            values = {field.name(): [feature.attribute(index) for feature in batch.members]}
            where = Message(
                "Layer '{layer}', field '{field}'", layer=batch.layer, field=field.name()
            )
            old = as_numbers(values, ids, batch.layer)[field.name()]
            # 99.9 is an ordinary angle, however far it lies from the others.
            plain = np.abs(old) <= 400
            old = np.where(
                plain, old, without_codes(np.where(plain, 0, old), where, self._progress, ids)
            )
            angles = turned(old * (2 * np.pi / self._turn), slopes) * self._turn / (2 * np.pi)
            digits = 0 if field.type() in _WHOLE else 5
            angles = np.round(angles, digits) % abs(self._turn)
            kind = int if not digits else float if field.isNumeric() else "{:.10g}".format
            for feature, angle in zip(batch.members, angles.tolist()):
                if angle == angle:
                    feature.setAttribute(index, kind(angle))
