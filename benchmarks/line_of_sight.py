"""The velocity field from InSAR: against a known fault, and at withheld GNSS stations."""

from __future__ import annotations

import numpy as np
from osgeo import gdal
from samples import fault, tracks
from scipy.ndimage import map_coordinates

from geospline.core.velocity.formats.velocities import read_velocities

from .bench import Bench, arguments, open_bench

SEEDS = range(4)
# The number of stations, the folder, and whether the tracks are tilted.
CASES = {
    "2 tracks, 30 stations": (30, "tracks", True),
    "1 track, 30 stations": (30, "tracks/ascending", True),
    "2 tracks, no stations": (0, "tracks", True),
    "2 tracks without tilts, no stations": (0, "tracks", False),
}


def write_stations(bench: Bench, table: np.ndarray) -> str:
    """Import rows of lon, lat, two or three velocities, and their sigmas."""
    header = "lon,lat,ve,vn,se,sn" if table.shape[1] == 6 else "lon,lat,ve,vn,vu,se,sn,su"
    np.savetxt(bench.work / "stations.csv", table, "%.6f", ",", header=header, comments="")
    bench.measure(bench.plugin("importvelocities", INPUT="stations.csv", OUTPUT="stations.gpkg"))
    return "stations.gpkg"


def mapped(
    bench: Bench, algorithm: str, lon: np.ndarray, lat: np.ndarray, **settings
) -> np.ndarray:
    """Run an algorithm, and return the (places, bands) values of its raster, or NaN."""
    bench.measure(bench.plugin(algorithm, OUTPUT="field.tif", **settings))
    dataset = gdal.Open(str(bench.work / "field.tif"))
    west, cell, _, north, _, _ = dataset.GetGeoTransform()
    where = [(north - lat) / cell - 0.5, (lon - west) / cell - 0.5]
    bands = [dataset.GetRasterBand(number + 1) for number in range(dataset.RasterCount)]
    grids = [np.where(b.GetMaskBand().ReadAsArray(), b.ReadAsArray(), np.nan) for b in bands]
    return np.column_stack([map_coordinates(grid, where, order=1, cval=np.nan) for grid in grids])


def rms(values: np.ndarray) -> np.ndarray:
    return np.sqrt(np.mean(values**2, axis=0))


def row(*cells: object) -> None:
    print(
        "|",
        " | ".join(f"{c:.2f}" if isinstance(c, float) else str(c) for c in cells),
        "|",
        flush=True,
    )


def scattered(random: np.random.Generator, count: int) -> tuple[np.ndarray, np.ndarray]:
    across, down = random.random((2, count))
    return tracks.WEST + tracks.WIDTH * across, tracks.NORTH - tracks.HEIGHT * down


def synthetic(bench: Bench) -> None:
    row("data", "RMS ve", "vn", "vu", "% within 1.96 sigma, ve", "vn", "vu")
    lon, lat = scattered(np.random.default_rng(0), 5000)
    for name, (count, folder, tilted) in CASES.items():
        errors, sigmas = [], []
        for seed in SEEDS:
            tracks.write(bench.work, seed=seed, tilted=tilted)
            truth, stations = fault.velocity(lon, lat), {}
            if count:
                random = np.random.default_rng(100 + seed)
                places, sigma = scattered(random, count), np.tile([0.3, 0.3, 0.8], (count, 1))
                measured = random.normal(fault.velocity(*places), sigma)
                stations["INPUT"] = write_stations(
                    bench, np.column_stack([*places, measured, sigma])
                )
            values = mapped(bench, "lineofsightfield", lon, lat, FOLDER=folder, **stations)
            inside = np.isfinite(values[:, 2])
            errors.append((values[:, :3] - truth + (not count) * truth.mean(axis=0))[inside])
            sigmas.append(values[inside, 3:])
        error, sigma = np.vstack(errors), np.vstack(sigmas)
        shares = [f"{share:.0f}" for share in 100 * (np.abs(error) < 1.96 * sigma).mean(axis=0)]
        row(name, *rms(error), *np.where(np.isnan(rms(error)), "nan", shares))


def real(bench: Bench) -> None:
    listed = read_velocities(bench.data / "gnss" / "kurt_2023.vel")
    table = np.column_stack([listed.lon, listed.lat, listed.velocity[:, :2], listed.sigma[:, :2]])
    row(
        "first row",
        "withheld",
        "east RMS",
        "GNSS alone",
        "east mean",
        "GNSS alone",
        "north RMS",
        "GNSS alone",
        "% within 1.96 sigma, east",
    )
    for first in range(5):
        kept = np.arange(len(table)) % 5 == first
        stations, other = write_stations(bench, table[kept]), table[~kept]
        both = mapped(
            bench, "lineofsightfield", *other.T[:2], INPUT=stations, FOLDER=bench.data / "insar"
        )
        alone = mapped(
            bench,
            "velocityfield",
            *other.T[:2],
            INPUT=stations,
            CELL_SIZE=0.02,
            UNCERTAINTY="false",
        )
        # Up has a value only on the tracks.
        seen = np.isfinite(both).all(axis=1) & np.isfinite(alone).all(axis=1)
        ours, theirs = ((values[:, :2] - other[:, 2:4])[seen] for values in (both, alone))
        within = np.abs(ours[:, 0]) < 1.96 * np.hypot(both[seen, 3], other[seen, 4])
        east = [
            rms(ours)[0],
            rms(theirs)[0],
            np.abs(ours[:, 0]).mean(),
            np.abs(theirs[:, 0]).mean(),
        ]
        row(
            first + 1,
            int(seen.sum()),
            *east,
            rms(ours)[1],
            rms(theirs)[1],
            f"{100 * within.mean():.0f}",
        )


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--only", choices=["synthetic", "real"])
    options = parser.parse_args()
    with open_bench(options.data) as bench:
        for part in (synthetic, real):
            if options.only in (None, part.__name__):
                part(bench)


if __name__ == "__main__":
    main()
