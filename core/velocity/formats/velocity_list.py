"""What every velocity reader gives, and the rules that apply to all of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from ...messages import Message, listed
from ...raster.ellipsoid import from_geocentric, local_axes
from ...text.decoding import TextFile
from ..stations import complete_rows, without_placeholders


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


def uncorrelated(file: TextFile, sigmas: np.ndarray) -> np.ndarray:
    """Return the (n, 3, 3) covariances of geocentric rates of which only sigmas are known."""
    if np.isfinite(sigmas).any():
        file.progress.warn(
            "{file} has no covariance matrix. The sigmas of X, Y and Z were turned to east, north "
            "and up as if uncorrelated, which overstates the horizontal ones and understates up.",
            file=file.name,
        )
    return sigmas[:, :, None] ** 2 * np.eye(3)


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


def checked(file: TextFile, stations: VelocityList) -> VelocityList:
    """Return the usable stations, with longitudes from -180 to 180, and report the rest."""
    known = np.column_stack([stations.lon, stations.lat, stations.velocity[:, :2]])
    labels = np.array(
        [f"{name} (#{line})".strip() for name, line in zip(stations.names, stations.lines)]
    )
    stations = stations.take(complete_rows(known, file.name, labels, file.progress))
    velocity, sigma = without_placeholders(
        stations.lon, stations.velocity, stations.sigma, file.progress
    )
    _check_ranges(file, stations)
    _report_repeats(file, stations)
    # Rounded so that 242.9 becomes -117.1 and not its neighbour in binary.
    wrapped = np.round(stations.lon - 360.0 * np.sign(stations.lon), 12)
    lon = np.where(np.abs(stations.lon) > 180, wrapped, stations.lon)
    return replace(stations, lon=lon, velocity=velocity, sigma=sigma)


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
