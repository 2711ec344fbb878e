"""Reads FAULTS, and reports their slip rates."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsFeatureRequest, QgsVectorLayer

from ....core.cleaning.codes import without_codes
from ....core.errors import InputError
from ....core.messages import Message
from ....core.text.numbers import NumberError, parse_column
from ....core.velocity.faults.fault import Fault, SlipRate
from ...display.report import with_sigma
from ...display.symbols import apply_rules, line
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.layer_copy import copy_with_columns
from ...layers.point_reader import as_texts, features, field_index
from .outlines import read_outlines

_MOST_FEATURES, _MOST_LOGGED = 20_000, 10
# The fields of SLIP_RATES, which fit a shapefile. Each is followed by its sigma.
_FIELDS = ("dextral", "opening", "creep", "lock_km")


@dataclass(frozen=True)
class FaultLayer:
    """The `faults` of a layer, one for each part of a feature, and their features' `ids`."""

    faults: list[Fault]
    ids: list[int]


@dataclass(frozen=True)
class SlipTable:
    """A row for each feature near the stations, with the fastest first.

    `values` is (m, 4, 2): the strike slip, opening, creep and depth of `SlipRate`, with sigmas.
    """

    ids: np.ndarray
    names: list[str]
    values: np.ndarray

    @classmethod
    def of(cls, layer: FaultLayer, rates: Iterable[SlipRate]) -> SlipTable:
        """Average the parts of each feature by length. A part's first rate counts."""
        owners = dict(zip(layer.faults, layer.ids))
        parts: dict[int, dict[Fault, SlipRate]] = {}
        for rate in rates:
            parts.setdefault(owners[rate.fault], {}).setdefault(rate.fault, rate)
        values = np.empty((len(parts), 4, 2))
        for row, own in enumerate(parts.values()):
            each = np.array([[r.strike_slip, r.opening, r.creep, r.depth] for r in own.values()])
            weights = np.isfinite(each) * np.array([r.length for r in own.values()])[:, None, None]
            totals = np.where(weights.any(axis=0), weights.sum(axis=0), np.nan)
            values[row] = np.nansum(weights * each, axis=0) / totals
        order = np.argsort(-np.hypot(*np.nan_to_num(values[:, :2, 0]).T), kind="stable")
        names = [next(iter(own)).name for own in parts.values()]
        return cls(np.array([*parts], int)[order], [names[row] for row in order], values[order])

    def texts(self) -> list[list[str]]:
        """Return the name and the four figures of each fault whose slip is determined."""
        return [
            [name, *(with_sigma(*pair) for pair in row)]
            for name, row in zip(self.names, self.values)
            if np.isfinite(row[:2]).any()
        ]


def read_faults(job: Job) -> FaultLayer:
    """Read FAULTS with their depths. A fault is named by a field 'name', or by its id."""
    if not job.given("FAULTS"):
        if job.given("FAULT_DEPTH_FIELD"):
            raise InputError("FAULT_DEPTH_FIELD is set, but FAULTS is empty. Choose the faults.")
        return FaultLayer([], [])
    outlines = read_outlines(job, "FAULTS", False, _MOST_FEATURES)
    source, field = job.source("FAULTS"), job.text("FAULT_DEPTH_FIELD")
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
    rows = {f.id(): f.attributes() for f in features(source, job.progress.part(0, 0), request)}
    ids = [outline.id for outline in outlines]
    names, texts = (
        as_texts([rows[id][index] if index >= 0 else None for id in ids])
        for index in (
            source.fields().lookupField("name"),
            field_index(source, field) if field else -1,
        )
    )
    where = Message("Layer '{layer}', field '{field}'", layer=source.sourceName(), field=field)
    layer, row = FaultLayer([], []), 0
    try:
        depths = without_codes(parse_column(texts), where, job.progress, ids)
        for row, outline in enumerate(outlines):
            depth = None if np.isnan(depths[row]) else float(depths[row])
            for lon, lat in map(np.transpose, outline.lines):
                layer.faults.append(Fault(lon, lat, depth, names[row] or f"#{outline.id}"))
                layer.ids.append(outline.id)
    except InputError as error:
        raise InputError(
            "Layer '{layer}', feature {feature}, field '{field}': {cause}",
            layer=source.sourceName(),
            feature=ids[error.row if isinstance(error, NumberError) else row],
            field=field,
            cause=error,
        ) from error
    return layer


def log_slip(job: Job, layer: FaultLayer, table: SlipTable) -> None:
    """Say which faults were used, and how fast the fastest slip."""
    rows = table.texts()
    if not len(table.ids):
        job.progress.warn("No fault lies near the stations, so none was used. Check their CRS.")
        return
    job.progress.info(
        "Of {total} faults, {near} lie near the stations and repeat no other. The stations "
        "determine the slip of {known}. Strike slip is right-lateral; rates are in mm/yr.",
        total=len(set(layer.ids)),
        near=len(table.ids),
        known=len(rows),
    )
    for name, strike, opening, creep, depth in rows[:_MOST_LOGGED]:
        job.progress.info(
            "Fault {name}: slip rate {strike}, opening {opening}, creep {creep}, locking depth "
            "(km) {depth}.",
            name=name,
            strike=strike,
            opening=opening,
            creep=creep,
            depth=depth,
        )


def write_slip_rates(job: Job, table: SlipTable) -> None:
    """Write SLIP_RATES: the faults with their own fields and the estimates."""
    columns = {
        prefix + name: values
        for name, pair in zip(_FIELDS, table.values.transpose(1, 2, 0))
        for prefix, values in zip(("", "sd_"), pair)
    }
    copy_with_columns(job, "FAULTS", table.ids, columns, job.progress.cancel_only(), "SLIP_RATES")
    job.outputs.style("SLIP_RATES", tr("Slip rates"), _style)


def _style(layer: QgsVectorLayer) -> None:
    rules = [
        (line("#c8372d", 0.7), '"dextral" > 2 * "sd_dextral"', tr("Right-lateral")),
        (line("#1592f0", 0.7), '"dextral" < -2 * "sd_dextral"', tr("Left-lateral")),
        (line("#7b828c", 0.2), "ELSE", tr("No significant strike slip")),
    ]
    apply_rules(layer, rules)
