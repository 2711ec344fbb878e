"""What every velocity reader gives, and the rules that apply to all of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from ...errors import FormatError
from ...messages import Message, listed
from ...raster.ellipsoid import from_geocentric, local_axes
from ...text.decoding import TextFile

_FEWEST_PLACEHOLDERS = 10
_NO_DATA_CODES = (999.0, 999.9, 999.99, 999.999, 9999.0, 9999.9, 9999.99, 99999.0, 999999.0)


@dataclass(frozen=True)
class VelocityList:
    """Station velocities as a file states them. NaN is a value that the file does not give.

    `lon` and `lat` are in degrees. `velocity` and `sigma` are (n, 3): east, north and up in
    mm/yr. `correlation` is that of east and north. `lines` are the stations' lines in the file.
    """

    names: np.ndarray
    lon: np.ndarray
    lat: np.ndarray
    velocity: np.ndarray
    sigma: np.ndarray
    correlation: np.ndarray
    lines: np.ndarray

    def __len__(self) -> int:
        return len(self.names)

    def take(self, rows: np.ndarray) -> VelocityList:
        """Return the stations that an index or a mask selects."""
        return VelocityList(*(getattr(self, field.name)[rows] for field in fields(self)))


def from_geocentric_rates(
    file: TextFile,
    names: Sequence[str],
    lines: Sequence[int],
    positions: np.ndarray,
    rates: np.ndarray,
    covariance: np.ndarray,
) -> VelocityList:
    """Turn (n, 3) positions in metres, and rates and (n, 3, 3) covariances in mm/yr, to local."""
    astray = np.abs(np.linalg.norm(positions, axis=1) - 6.37e6) > 5e4
    if astray.any():
        raise file.error(
            lines[int(astray.argmax())],
            Message("X, Y and Z are not near the Earth's surface. Give them in metres."),
        )
    lon, lat = from_geocentric(positions)
    axes = local_axes(lon, lat)
    local = axes @ covariance @ axes.transpose(0, 2, 1)
    with np.errstate(invalid="ignore", divide="ignore"):
        sigma = np.sqrt(np.einsum("nii->ni", local))
        correlation = local[:, 0, 1] / (sigma[:, 0] * sigma[:, 1])
    velocity = np.einsum("nij,nj->ni", axes, rates)
    return VelocityList(
        np.array(names, object), lon, lat, velocity, sigma, correlation, np.array(lines)
    )


def latest_solutions(file: TextFile, keys: Sequence[object], ends: Sequence[float]) -> np.ndarray:
    """Return for each station the row whose data end last; in a tie, the later row."""
    latest: dict[object, int] = {}
    for row, key in enumerate(keys):
        if key not in latest or not ends[row] < ends[latest[key]]:
            latest[key] = row
    if len(latest) < len(keys):
        file.progress.warn(
            "{file} has {solutions} solutions for {stations} stations. "
            "Each station's latest solution was kept.",
            file=file.name,
            solutions=len(keys),
            stations=len(latest),
        )
    return np.array(list(latest.values()))


def without_codes(file: TextFile, values: np.ndarray) -> np.ndarray:
    """Return rates or sigmas, in the file's unit, with codes such as -9999 made NaN."""
    coded = np.isin(np.abs(values), _NO_DATA_CODES)
    if coded.any():
        file.progress.warn(
            "{file}: {count} value(s) such as {code:g} stand for missing data and were left empty.",
            file=file.name,
            count=int(coded.sum()),
            code=float(values[coded][0]),
        )
    return np.where(coded, np.nan, values)


def checked(file: TextFile, stations: VelocityList) -> VelocityList:
    """Return the usable stations, with longitudes from -180 to 180, and report the rest."""
    known = np.column_stack([stations.lon, stations.lat, stations.velocity[:, :2]])
    complete = np.isfinite(known).all(axis=1)
    if not complete.any():
        raise FormatError(
            "{file} has no station with a position and an east and north velocity. "
            "Check the file and the format.",
            file=file.name,
        )
    if not complete.all():
        file.progress.warn(
            "{file}: {count} station(s) lack a position or a horizontal velocity "
            "and were skipped. Lines: {lines}.",
            file=file.name,
            count=int((~complete).sum()),
            lines=listed(stations.lines[~complete].tolist()),
        )
    stations = _without_placeholders(file, stations.take(complete))
    _check_ranges(file, stations)
    _report_repeats(file, stations)
    # Rounded so that 242.9 becomes -117.1 and not its neighbour in binary.
    wrapped = np.round(stations.lon - 360.0 * np.sign(stations.lon), 12)
    return replace(stations, lon=np.where(np.abs(stations.lon) > 180, wrapped, stations.lon))


def _check_ranges(file: TextFile, stations: VelocityList) -> None:
    astray = (np.abs(stations.lat) > 90) | (np.abs(stations.lon) > 360)
    if astray.any():
        row = int(astray.argmax())
        raise file.error(
            int(stations.lines[row]),
            Message(
                "Longitude {lon:g} and latitude {lat:g} are no position in degrees. Check the "
                "order of the columns. Load a table in projected coordinates as a layer instead.",
                lon=float(stations.lon[row]),
                lat=float(stations.lat[row]),
            ),
        )
    odd = (stations.sigma <= 0).any(axis=1) | (np.abs(stations.correlation) > 1)
    if odd.any():
        file.progress.warn(
            "{file}: {count} station(s) have a sigma that is not positive or a correlation "
            "beyond 1. They were imported as they are. Lines: {lines}.",
            file=file.name,
            count=int(odd.sum()),
            lines=listed(stations.lines[odd].tolist()),
        )


def _without_placeholders(file: TextFile, stations: VelocityList) -> VelocityList:
    """Empty the vertical rates that only fill a column: zeros that share a sigma of their own."""
    zero = stations.velocity[:, 2] == 0
    sigma = np.nan_to_num(stations.sigma[:, 2])
    filler = np.zeros(len(stations), bool)
    values, counts = np.unique(sigma[zero], return_counts=True)
    for value, count in zip(values, counts):
        if count >= _FEWEST_PLACEHOLDERS and count >= 0.9 * (sigma == value).sum():
            filler |= zero & (sigma == value)
    if not filler.any():
        return stations
    file.progress.warn(
        "{file}: {count} stations have a vertical velocity of exactly 0 with one and the same "
        "sigma. That is a placeholder, not a measurement, so their vu and su were left empty.",
        file=file.name,
        count=int(filler.sum()),
    )
    empty = filler[:, None] & np.array([False, False, True])
    return replace(
        stations,
        velocity=np.where(empty, np.nan, stations.velocity),
        sigma=np.where(empty, np.nan, stations.sigma),
    )


def _report_repeats(file: TextFile, stations: VelocityList) -> None:
    names, counts = np.unique(stations.names[stations.names != ""].astype(str), return_counts=True)
    repeated = names[counts > 1].tolist()
    if repeated:
        file.progress.warn(
            "{file}: {count} name(s) occur more than once: {names}. All rows were kept; "
            "the field algorithms merge those that stand at one place.",
            file=file.name,
            count=len(repeated),
            names=listed(repeated),
        )
    places = len(np.unique(np.round(stations.lon, 4) + 1j * np.round(stations.lat, 4)))
    if places < len(stations) and not repeated:
        file.progress.info(
            "{file}: some rows stand at the same place. All were kept; "
            "the field algorithms merge them by weight.",
            file=file.name,
        )
