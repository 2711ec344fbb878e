"""Reads a layer of station velocities."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....core.errors import InputError
from ....core.messages import listed
from ....core.text.columns import header_unit, velocity_columns
from ....core.velocity.formats.velocity_units import warn_of_odd_units
from ....core.velocity.stations import Stations
from ...framework.job import Job
from ...layers.geographic import MapFrame
from ...layers.point_reader import PointTable, read_points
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
_RATES = ("ve", "vn", "vu", "se", "sn", "su")
# What tables write for "no value", with either sign.
_NO_VALUE = (999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99999, 999999)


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
    table = read_points(job, name, list(fields.values()), [label] if label else [])
    lon, lat = positions(job, table)
    labels = table.texts[label] if label else [""] * len(lon)
    names = np.array([text or f"#{id}" for text, id in zip(labels, table.ids)], object)
    absent = np.full(len(lon), np.nan)
    columns = {role: table.numbers[field] for role, field in fields.items()}
    rates = _in_millimetres(job, np.column_stack([columns.get(r, absent) for r in _RATES]), fields)
    rows = _usable_rows(job, table.layer, rates, names)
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
    return StationLayer(stations, table, rows)


def positions(job: Job, table: PointTable) -> tuple[np.ndarray, np.ndarray]:
    """Return the longitudes and latitudes of a layer's points, which must all be on the globe."""
    if not table.crs.isValid():
        raise InputError(
            "The layer '{layer}' has no CRS, so its place on the Earth is unknown. Assign one: "
            "EPSG:4326 for longitude and latitude.",
            layer=table.layer,
        )
    lon, lat = MapFrame(job, table.crs).to_lonlat(table.points)
    lost = np.isnan(lon) | (table.crs.isGeographic() & (np.abs(table.points[:, 0]) > 720))
    if lost.any():
        raise InputError(
            "Layer '{layer}': {count} point(s) are not on the Earth in the layer's CRS (features "
            "{features}). Check the CRS, and that x is the longitude and y the latitude.",
            layer=table.layer,
            count=int(lost.sum()),
            features=listed(table.ids[lost]),
        )
    return lon, lat


def _choose_fields(job: Job, name: str) -> dict[str, str]:
    source = job.source(name)
    available = source.fields().names()
    chosen = {role: job.text(key) for role, key in _PARAMETERS.items() if job.text(key)}
    taken = {field.lower() for field in chosen.values()}
    try:
        found = velocity_columns(available)
    except InputError:
        if "ve" not in chosen or "vn" not in chosen:
            raise
        found = _what_is_clear([field for field in available if field.lower() not in taken])
    usable = {r: f for r, f in found.items() if r in _PARAMETERS and f.lower() not in taken}
    fields = {**usable, **chosen}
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


def _what_is_clear(available: list[str]) -> dict[str, str]:
    """Return the roles that exactly one field claims, in a layer with several sets of rates."""
    claims: dict[str, list[str]] = {}
    for field in available:
        for role in velocity_columns([field]):
            claims.setdefault(role, []).append(field)
    return {role: fields[0] for role, fields in claims.items() if len(fields) == 1}


def _in_millimetres(job: Job, rates: np.ndarray, fields: dict[str, str]) -> np.ndarray:
    option = job.choice("UNITS")
    stated = [fields[role] for role in _RATES if role in fields]
    conflicts = [field for field in stated if header_unit(field) not in (None, UNITS[option])]
    if conflicts:
        job.progress.warn(
            "The names of the fields {fields} state another unit than {unit}, in which they were "
            "read. Check the unit of the velocities.",
            fields=listed(conflicts),
            unit=UNIT_NAMES[option],
        )
    flags = np.isin(np.abs(rates).astype(np.float32), np.array(_NO_VALUE, np.float32))
    # A sigma of 999 says "do not trust this", which its tiny weight already honours.
    flags[:, 3:] = False
    if flags.any():
        job.progress.warn(
            "{count} velocities such as {value:g} were taken to mean that there is no value.",
            count=int(flags.sum()),
            value=rates[flags][0],
        )
    return np.where(flags, np.nan, rates * UNITS[option])


def _usable_rows(job: Job, layer: str, rates: np.ndarray, names: np.ndarray) -> np.ndarray:
    usable = np.isfinite(rates[:, :2]).all(axis=1)
    if not usable.any():
        raise InputError(
            "The layer '{layer}' has no station with both an east and a north velocity. "
            "Check the fields, the selection and the filter.",
            layer=layer,
        )
    if not usable.all():
        job.progress.warn(
            "{count} station(s) without an east or north velocity were skipped: {names}",
            count=int((~usable).sum()),
            names=listed(names[~usable]),
        )
    return np.flatnonzero(usable)
