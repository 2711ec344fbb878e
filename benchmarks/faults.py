"""Errors on synthetic faults, at the San Andreas, in a basin, and with fault catalogues."""

from __future__ import annotations

import json
import time
from itertools import product
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

from geospline import core
from geospline.core.raster.ellipsoid import to_geocentric, wrap_longitude
from geospline.core.raster.projection import WorkingProjection
from geospline.core.velocity.bands import StrainBands, VelocityBands, at_points
from geospline.core.velocity.formats.velocities import read_velocities

from .bench import arguments
from .velocity import NETWORKS, load, print_row

# Kilometres in a degree at 0° E, 0° N, where the synthetic faults lie.
KM = np.array([111.3195, 110.5743])
DEPTHS = (3, 6, 12, 20)
CATALOGUES = {"California": "california.geojson", "Türkiye": "anatolia.geojson"}
CENTRAL_VALLEY = (-120.9, -118.8, 35.1, 37.2)


def synthetic_fault(xy: np.ndarray, depth: float, random: np.random.Generator) -> list[float]:
    """Return the shares of the figures in `synthetic`, for stations at (n, 2) kilometres."""
    slip, noise, bend, phase = random.uniform([8, 0.2, 5, 0], [35, 0.7, 30, 6])

    def across(xy: np.ndarray) -> np.ndarray:
        return xy[:, 0] - bend * np.sin(xy[:, 1] / 90 + phase)

    def north(xy: np.ndarray) -> np.ndarray:
        return slip / np.pi * np.arctan(across(xy) / depth)

    velocity = np.outer(north(xy), [0, 1]) + noise * random.normal(size=xy.shape)
    stations = core.Stations.create(*(xy / KM).T, velocity, np.full(xy.shape, noise))
    field = core.VelocityField.fit(stations, core.Automatic())
    y = random.uniform(*np.percentile(xy[:, 1], [10, 90]), 200)
    near = np.column_stack([bend * np.sin(y / 90 + phase) + random.uniform(-5, 5, 200), y])
    by_x, by_y = ((north(near + step) - north(near - step)) / 2e-5 for step in 0.01 * np.eye(2))
    bands = at_points(StrainBands(field, True), *(near / KM).T)
    truth = {"exx": 0, "eyy": by_y, "exy": by_x / 2}
    covered = [abs(bands[k] - v) <= 1.96 * bands[f"sigma_{k}"] for k, v in truth.items()]
    plain = np.sqrt(field.averaged_covariances(*(near / KM).T)[:, 2, 2])
    far = (xy[np.argsort(-abs(across(xy)))[: len(xy) // 3]] / KM).T
    growth = field.strain_covariances(*far)[:, 2, 2] / field.averaged_covariances(*far)[:, 2, 2]
    return [
        np.median(bands["exy"] / truth["exy"]),
        np.mean(covered),
        np.mean(covered[2]),
        np.mean(abs(bands["exy"] - truth["exy"]) <= 1.96 * plain),
        np.mean(bands["significance"] > 1),
        np.median(np.sqrt(growth)) - 1,
    ]


def synthetic(data: Path) -> None:
    random = np.random.default_rng(2024)
    jitter = np.indices((13, 13)).reshape(2, -1).T - 6.5 + random.uniform(0.1, 0.9, (169, 2))
    layouts = {f"{spacing} km apart": spacing * jitter for spacing in (10, 25, 40)}
    for name in ("NorCal", "Romania", "Türkiye"):
        lon, lat = load(data, *NETWORKS[name]).T[:2]
        xy = WorkingProjection.centred_on(lon, lat).forward(lon, lat) / 1000
        xy -= np.median(xy, axis=0)
        layouts[f"as in {name}"] = xy[np.argsort(np.hypot(*xy.T))[:169]]
    rows = np.array([synthetic_fault(xy, d, random) for xy, d in product(layouts.values(), DEPTHS)])
    rows = rows.reshape(len(layouts), len(DEPTHS), -1)
    print_row(
        "", ["shear found", "covered", "exy", "exy without the peak's error", "significant", "far"]
    )
    labels = [*layouts, *(f"locked to {depth} km" for depth in DEPTHS), "all"]
    for label, row in zip(labels, [*rows.mean(axis=1), *rows.mean(axis=0), rows.mean(axis=(0, 1))]):
        print_row(label, [f"{100 * share:.0f} %" for share in row])
    print(f"{np.sum(rows[..., 1] < 0.85)} of {rows[..., 1].size} faults are covered under 85 %.\n")


def traces(path: Path) -> list[core.Fault]:
    faults = []
    for feature in json.loads(path.read_text(encoding="utf-8"))["features"]:
        shape = feature["geometry"]
        lines = [shape["coordinates"]] if shape["type"] == "LineString" else shape["coordinates"]
        faults += [core.Fault(*np.array(line).T[:2]) for line in lines]
    return faults


def fit(table: np.ndarray, faults: list[core.Fault]) -> core.VelocityField:
    stations = core.Stations.create(*table.T[:2], table[:, 2:4], table[:, 4:])
    return core.VelocityField.fit(stations, core.Automatic(), faults=faults)


def withheld(label: str, table: np.ndarray, faults: list[core.Fault], folds: int) -> None:
    """Print the errors in the first `folds` of five, without and with the faults."""
    steps = np.linspace(0, 1, 50)[:, None, None]
    lines = [to_geocentric(fault.lon, fault.lat) for fault in faults]
    along = np.vstack([(xyz[:-1] + steps * np.diff(xyz, axis=0)).reshape(-1, 3) for xyz in lines])
    fold = np.arange(len(table)) % 5
    near = (cKDTree(along).query(to_geocentric(*table.T[:2]))[0] < 15e3)[fold < folds]
    for some in ([], faults):
        errors, variances = np.zeros((2, len(table), 2))
        start = time.process_time()
        for number in range(folds):
            field, test = fit(table[fold != number], some), table[fold == number]
            errors[fold == number] = test[:, 2:4] - field.velocities(*test.T[:2])
            own = np.einsum("mii->mi", field.velocity_covariances(*test.T[:2]))
            variances[fold == number] = own + test[:, 4:] ** 2
        lengths = np.hypot(*errors[fold < folds].T)
        cells = [
            f"{lengths[near].mean():.2f} ({near.sum()})",
            f"{lengths.mean():.2f} ({len(lengths)})",
            f"{np.mean((errors**2 <= 1.96**2 * variances)[fold < folds]):.0%}",
            f"{(time.process_time() - start) / folds:.0f} s",
        ]
        print_row(f"{label}, {len(some)} traces", cells)


def san_andreas(data: Path) -> None:
    table = load(data, NETWORKS["California"][0], (-122.5, -119.5, 35, 37.5))
    faults = traces(data / "faults" / "san_andreas_central.geojson")
    withheld("central San Andreas", table, faults, 5)
    facing = np.array([[-120.7586, -120.7669], [36.1869, 36.1805]])
    for some in ([], faults):
        step = np.linalg.norm(np.diff(fit(table, some).velocities(*facing), axis=0))
        print(f"With {len(some)} traces the facing stations differ by {step:.1f} mm/yr.")


def basin(data: Path) -> None:
    listed = read_velocities(data / "gnss" / NETWORKS["California"][0])
    stations = core.Stations.create(listed.lon, listed.lat, listed.velocity, listed.sigma)
    field = core.VelocityField.fit(stations, core.Automatic())
    sites, (west, east, south, north) = field.reduction.sites.stations, CENTRAL_VALLEY
    lon, lat, up = wrap_longitude(sites.lon), sites.lat, sites.velocity[:, 2]
    rows = (lon > west) & (lon < east) & (lat > south) & (lat < north) & (up < -8)
    bands = at_points(VelocityBands(field, True), lon[rows], lat[rows])
    covered = np.sum(np.abs(up[rows] - bands["vu"]) <= 1.96 * bands["sigma_vu"])
    share = bands["vu"].sum() / up[rows].sum()
    print(f"Central Valley: {share:.0%} of the motion of {rows.sum()} sites; {covered} covered.\n")


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--folds", type=int, default=5, help="of five, to run with the catalogues")
    options = parser.parse_args()
    synthetic(options.data)
    basin(options.data)
    print_row("", ["within 15 km of a trace", "all", "covered", "CPU time of a fold"])
    san_andreas(options.data)
    for name, file in CATALOGUES.items():
        faults = traces(options.data / "faults" / file)
        withheld(name, load(options.data, *NETWORKS[name]), faults, options.folds)


if __name__ == "__main__":
    main()
