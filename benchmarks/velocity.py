"""Errors at withheld GNSS stations: every method, with GMT and Verde beside them.

Rows within 100 m of an earlier row are dropped, and the fold is the row number modulo 5.
"""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Callable

import numpy as np
from scipy.spatial import cKDTree

from geospline.core.interpolation.automatic.method import Automatic
from geospline.core.interpolation.bspline.multilevel import MultilevelBSpline
from geospline.core.interpolation.kernels.collocation import Collocation
from geospline.core.interpolation.kernels.elastic import ElasticSpline
from geospline.core.interpolation.kernels.functions import Covariance
from geospline.core.interpolation.kernels.thinplate import ThinPlateSpline
from geospline.core.interpolation.surface import Method
from geospline.core.raster.ellipsoid import to_geocentric, wrap_longitude
from geospline.core.velocity.field import VelocityField
from geospline.core.velocity.formats.velocities import read_velocities
from geospline.core.velocity.stations import Stations

from .bench import Bench, arguments, open_bench

EUROPE, WORLD = "pinaValdes_2022_eura.vel", "midas.IGS14.txt"
# The file, and the west, east, south and north of the part that is used.
NETWORKS = {
    "NorCal": ("NorCal_stationvels.txt", None),
    "California": ("california-gps.csv", None),
    "Alps": ("alps-gps-velocity.csv", None),
    "Romania": (EUROPE, (20, 30, 43, 49)),
    "Türkiye": ("kurt_2023.vel", None),
}
# These had no part in choosing the automatic method's constants.
FRESH_NETWORKS = {
    "Kantō": (WORLD, (137.5, 141, 34.5, 37.5)),
    "Oklahoma": (WORLD, (-103, -94, 32, 38)),
    "Sweden": (WORLD, (10, 25, 55, 69)),
    "Britain": (EUROPE, (-8, 2, 50.5, 59)),
    "Aegean": (EUROPE, (19.5, 29, 34, 42)),
}
METHODS = {
    "automatic": Automatic(),
    "multilevel B-spline": MultilevelBSpline(),
    **{f"collocation, {shape.name.capitalize()}": Collocation(shape) for shape in Covariance},
    "thin-plate spline": ThinPlateSpline(),
    "elastic spline": ElasticSpline(),
}
EIGENVALUE_SHARES = (12, 25, 50)

# From the kept and the withheld rows of (lon, lat, ve, vn, se, sn) to (ve, vn, their variances).
Predictor = Callable[[np.ndarray, np.ndarray], np.ndarray]


def load(data: Path, name: str, box: tuple[float, ...] | None) -> np.ndarray:
    positions = data / "gnss" / "DataHoldings.txt" if name == WORLD else None
    listed = read_velocities(data / "gnss" / name, positions=positions)
    lon, lat = wrap_longitude(listed.lon), listed.lat
    table = np.column_stack([lon, lat, listed.velocity[:, :2], listed.sigma[:, :2]])
    if box:
        table = table[(lon >= box[0]) & (lon <= box[1]) & (lat >= box[2]) & (lat <= box[3])]
    close = cKDTree(to_geocentric(*table.T[:2])).query_pairs(100, output_type="ndarray")
    return np.delete(table, close[:, 1], axis=0)


def ours(method: Method, kept: np.ndarray, withheld: np.ndarray) -> np.ndarray:
    field = VelocityField.fit(Stations.create(*kept.T[:2], kept[:, 2:4], kept[:, 4:]), method)
    variances = np.einsum("mii->mi", field.velocity_covariances(*withheld.T[:2]))
    return np.hstack([field.velocities(*withheld.T[:2]), variances])


def peer(bench: Bench, command: list[str], kept: np.ndarray, withheld: np.ndarray) -> np.ndarray:
    np.savetxt(bench.work / "kept.txt", kept)
    np.savetxt(bench.work / "places.txt", withheld[:, :2])
    bench.measure(command)
    predicted = np.loadtxt(bench.work / "predicted.txt")[:, -2:]
    return np.hstack([predicted, np.full(predicted.shape, np.nan)])


def score(table: np.ndarray, predict: Predictor) -> tuple[float, float]:
    """Return the mean length of the error, and the share of components within 1.96 sigma."""
    folds = np.arange(len(table)) % 5
    predicted = np.empty((len(table), 4))
    for fold in range(5):
        predicted[folds == fold] = predict(table[folds != fold], table[folds == fold])
    errors = table[:, 2:4] - predicted[:, :2]
    limits = 1.96 * np.sqrt(predicted[:, 2:] + table[:, 4:] ** 2)
    covered = np.mean(np.abs(errors) <= limits) if np.isfinite(limits).all() else np.nan
    return float(np.linalg.norm(errors, axis=1).mean()), float(covered)


def compare(bench: Bench, networks: dict, methods: dict[str, Method]) -> None:
    tables = [load(bench.data, *source) for source in networks.values()]
    print_row("", list(networks))
    print_row("---", ["---"] * len(tables))
    print_row("stations", [str(len(table)) for table in tables])
    scores = {}
    for name, method in methods.items():
        scores[name] = [score(table, partial(ours, method)) for table in tables]
        print_row(name, [f"{error:.3f} ({100 * share:.0f} %)" for error, share in scores[name]])
    gridder = "gmt gpsgridder kept.txt -Nplaces.txt -fg -S0.5 -Fd8 -Ws -Gpredicted.txt"
    peers = {
        "GMT": [[*gridder.split(), f"-Cn{share}%"] for share in EIGENVALUE_SHARES],
        "Verde": [bench.python("benchmarks.velocity_peer", peer=True)],
    }
    best = np.full(len(tables), np.inf)
    for name, commands in peers.items():
        errors = [min(score(t, partial(peer, bench, c))[0] for c in commands) for t in tables]
        print_row(name, [f"{error:.3f}" for error in errors])
        best = np.minimum(best, errors)
    gains = 100 * (1 - np.array(scores["automatic"])[:, 0] / best)
    print_row("automatic below the better peer", [f"{gain:.1f} %" for gain in gains])
    print(f"\nOn average {gains.mean():.1f} % below.\n")


def print_row(label: str, cells: list[str]) -> None:
    print("| " + " | ".join([label, *cells]) + " |", flush=True)


def main() -> None:
    with open_bench(arguments(__doc__).parse_args().data) as bench:
        compare(bench, NETWORKS, METHODS)
        compare(bench, FRESH_NETWORKS, {"automatic": Automatic()})


if __name__ == "__main__":
    main()
