"""Reads a layer of station velocities."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsWkbTypes

from ....core.errors import InputError
from ....core.messages import listed
from ....core.text.numbers import parse_flags
from ....core.text.units import stated_unit
from ....core.velocity.formats.columns import RATES, as_stated, velocity_columns
from ....core.velocity.formats.velocity_units import warn_of_odd_units
from ....core.velocity.stations import Stations, complete_rows
from ...framework.job import Job, require_crs
from ...layers.geographic import MapFrame
from ...layers.point_reader import PointTable, naming_the_feature, read_points
from ...layers.reprojection import degrees_per_unit
from .parameters import UNIT_NAMES, UNITS

_PARAMETERS = {
    "ve": "EAST_FIELD",
    "vn": "NORTH_FIELD",
    "vu": "UP_FIELD",
    "se": "EAST_SIGMA_FIELD",
    "sn": "NORTH_SIGMA_FIELD",
    "su": "UP_SIGMA_FIELD",
    "corr": "CORRELATION_FIELD",
    "name": "NAME_FIELD",
}


@dataclass(frozen=True)
class StationLayer:
    """`stations` are the given `rows` of `table`: those with a horizontal velocity."""

    stations: Stations
    table: PointTable
    rows: np.ndarray

    def take(self, chosen: np.ndarray) -> StationLayer:
        return StationLayer(self.stations.take(chosen), self.table, self.rows[chosen])


def read_stations(job: Job, name: str = "INPUT") -> StationLayer:
    """Read the layer `name` as `station_parameters` describe it, in mm/yr."""
    fields = _choose_fields(job, name)
    label = fields.pop("name", None)
    trust = job.text("TRUSTED_FIELD") if job.given("TRUSTED_FIELD") else None
    table = read_points(job, name, list(fields.values()), [one for one in (label, trust) if one])
    lon, lat = positions(job, table)
    labels = table.texts[label] if label else [""] * len(lon)
    names = np.array([text or f"#{id}" for text, id in zip(labels, table.ids)], object)
    absent = np.full(len(lon), np.nan)
    numbers = {role: table.numbers[field] for role, field in fields.items()}
    columns = as_stated(numbers, fields, table.where, table.ids, job.progress)
    rates = np.column_stack([columns.get(role, absent) for role in RATES]) * _unit(job, fields)
    rows = complete_rows(rates[:, :2], table.layer, names, job.progress)
    velocity, sigma = rates[rows, :3], rates[rows, 3:]
    warn_of_odd_units(velocity, sigma, job.progress)
    covariance = None
    if job.given("COVARIANCE"):
        from ....core.velocity.formats.covariance import read_covariance

        covariance = read_covariance(
            job.file("COVARIANCE"),
            labels if label else None,
            np.column_stack([lon, lat]),
            UNITS[job.choice("UNITS")],
            job.progress.part(0, 0),
        )[rows][:, :, rows]
    correlation = columns.get("corr", absent)[rows]
    stations = Stations.create(
        lon[rows], lat[rows], velocity, sigma, correlation, names[rows], covariance, job.progress
    )
    if trust:
        stations = replace(stations, trusted=_ticked(table, trust)[rows])
    return StationLayer(stations, table, rows)


def positions(job: Job, table: PointTable) -> tuple[np.ndarray, np.ndarray]:
    """Return the longitudes and latitudes of a layer's points, which must all be on the globe."""
    require_crs(table.crs, table.layer)
    lon, lat = MapFrame(job, table.crs).to_lonlat(table.points)
    lost = np.isnan(lon) | (np.abs(table.points[:, 0]) * (degrees_per_unit(table.crs) or 0) > 720)
    if lost.any():
        raise InputError(
            "Layer '{layer}': {count} point(s) are not on the Earth in the layer's CRS (features "
            "{features}). Check the CRS, and that x is the longitude and y the latitude.",
            layer=table.layer,
            count=int(lost.sum()),
            features=listed(table.ids[lost]),
        )
    return lon, lat


def _ticked(table: PointTable, field: str) -> np.ndarray:
    """Return a field of yes and no, in which NULL is no."""
    with naming_the_feature(table.layer, field, table.ids):
        return parse_flags([text.strip() or "0" for text in table.texts[field]])


def _choose_fields(job: Job, name: str) -> dict[str, str]:
    source = job.source(name)
    if source.wkbType() == QgsWkbTypes.Type.NoGeometry:
        raise InputError(
            "The layer '{layer}' is a table without points. Read its file with 'Import "
            "velocities', which finds the positions and the velocities.",
            layer=source.sourceName(),
        )
    available = source.fields().names()
    chosen = {role: job.text(key) for role, key in _PARAMETERS.items() if job.text(key)}
    fields = {r: f for r, f in velocity_columns(available, chosen).items() if r in _PARAMETERS}
    if "ve" not in fields or "vn" not in fields:
        raise InputError(
            "The east and north velocities of the layer '{layer}' were not recognised. "
            "Set EAST_FIELD and NORTH_FIELD, under the advanced parameters, to two of: {fields}.",
            layer=source.sourceName(),
            fields=", ".join(available),
        )
    if fields["ve"].lower() == fields["vn"].lower():
        raise InputError("EAST_FIELD and NORTH_FIELD are the same field. Choose one for each.")
    used = [f"{key} = {fields[role]}" for role, key in _PARAMETERS.items() if role in fields]
    job.progress.info("Station fields: {fields}.", fields=", ".join(used))
    return fields


def _unit(job: Job, fields: dict[str, str]) -> float:
    option = job.choice("UNITS")
    stated = [fields[role] for role in RATES if role in fields]
    conflicts = [one for one in stated if (unit := stated_unit(one)) and unit.rate != UNITS[option]]
    if conflicts:
        job.progress.warn(
            "The names of the fields {fields} state another unit than {unit}, in which they were "
            "read. Check the unit of the velocities.",
            fields=listed(conflicts),
            unit=UNIT_NAMES[option],
        )
    return UNITS[option]
