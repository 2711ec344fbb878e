"""Compares the size of .patches files with LERC at equal maximum error, and the methods.

Errors are measured on the raster that restoredem writes.
"""

import json

import numpy as np
from osgeo import gdal

from .bench import Bench, arguments, open_bench
from .dems import CASES, read_heights, write_dem
from .speed import header, row

METHODS = ("least squares", "mean", "inverse distance", "exponential", "selection")
FINE = {"bigtujunga.tif": 0, "carrizo.tif": 0.01, "N57E011.hgt": 0.5}


def round_trip(bench: Bench, dem, tolerance, **options):
    """Return the file's size, its number of patches, and the restored heights and their errors."""
    patches, restored = bench.work / "a.patches", bench.work / "a.tif"
    command = bench.plugin("thindem", INPUT=dem, TOLERANCE=tolerance, OUTPUT=patches, **options)
    count = json.loads(bench.measure(command).output)["results"]["PATCH_COUNT"]
    bench.measure(bench.plugin("restoredem", INPUT=patches, SLOPE=1, OUTPUT=restored))
    heights, truth = read_heights(restored)[0], read_heights(dem)[0]
    np.testing.assert_array_equal(np.isnan(heights), np.isnan(truth))
    return patches.stat().st_size, int(count), heights, np.abs(heights - truth)


def against_lerc(bench: Bench, cases):
    header("DEM", "tolerance", "bytes", "LERC", "ratio", "patches", "largest error", "RMSE")
    ratios, lerc = [], bench.work / "lerc.tif"
    for dem, tolerance in cases:
        size, count, _, errors = round_trip(bench, dem, tolerance)
        options = ["TILED=YES", "COMPRESS=LERC_ZSTD", f"MAX_Z_ERROR={tolerance}"]
        gdal.Translate(str(lerc), str(dem), creationOptions=options)
        ratios.append(size / lerc.stat().st_size)
        sizes = f"{size:,}", f"{lerc.stat().st_size:,}", f"{ratios[-1]:.3f}", f"{count:,}"
        figures = f"{np.nanmax(errors):.6g}", f"{np.sqrt(np.nanmean(errors**2)):.3g}"
        row(dem.stem, tolerance, *sizes, *figures)
    print(f"\nMean ratio: {np.mean(ratios):.3f}\n")


def hard_cases(bench: Bench):
    """Yield synthetic rasters that suit smooth patches badly, each with a tolerance."""
    random, shape = np.random.default_rng(0), (600, 600)
    houses = np.zeros(shape)
    for top, left, high, wide in random.integers([0, 0, 8, 8], [600, 600, 30, 30], (300, 4)):
        houses[top : top + high, left : left + wide] = random.uniform(5, 30)
    land = read_heights(bench.data / "dem" / "bigtujunga.tif")[0][:600, :600]
    rasters = {
        "sea": (np.zeros(shape), 2),
        "sea with half its cells void": (np.where(random.random(shape) < 0.5, np.nan, 0), 2),
        "houses on level ground": (houses, 0.25),
        "white noise": (random.normal(size=shape), 0.01),
        "two heights only": (50.0 * (land > np.median(land)), 0.1),
    }
    for name, (heights, tolerance) in rasters.items():
        yield write_dem(bench.work / f"{name}.tif", heights.astype(np.float32)), tolerance


def methods(bench: Bench):
    y, x = np.indices((51, 51)) * 0.02 - 0.5
    spike = write_dem(bench.work / "spike.tif", 1.0 * (np.hypot(x, y) < 0.01))
    waves = write_dem(bench.work / "waves.tif", np.sin(150 * x**2 * y**2) / (1e-4 + x**2 + y**2))
    header("method", "spike: top", "spike: sum", "waves: top", "waves: sum", "bytes", "patches")
    for method, name in enumerate(METHODS):
        figures = []
        for dem in (spike, waves):
            *_, heights, errors = round_trip(bench, dem, 0.001, METHOD=method, PATCH_SIZE=10)
            figures += [f"{heights.max():.3f}", f"{errors.sum():.1f}"]
        size, count, *_ = round_trip(
            bench, bench.data / "dem" / "bigtujunga.tif", 20, METHOD=method
        )
        row(name, *figures, f"{size:,}", f"{count:,}")
    print()


def slopes(bench: Bench):
    header("DEM", "tolerance", "mean slope by gdaldem", "of the patches", "RMS difference")
    dem, horn = bench.data / "dem" / "bigtujunga.tif", bench.work / "slope.tif"
    gdal.DEMProcessing(str(horn), str(dem), "slope")
    theirs = read_heights(horn)[0][1:-1, 1:-1]
    for tolerance in (0, 2, 5, 20):
        round_trip(bench, dem, tolerance)
        ours = gdal.Open(str(bench.work / "a.tif")).ReadAsArray()[1, 1:-1, 1:-1]
        figures = theirs.mean(), ours.mean(), np.sqrt(np.mean((ours - theirs) ** 2))
        row(dem.name, tolerance, *(f"{figure:.1f}°" for figure in figures))


def main():
    gdal.UseExceptions()
    with open_bench(arguments(__doc__).parse_args().data) as bench:
        folder = bench.data / "dem"
        against_lerc(bench, [(folder / name, t) for name, pair in CASES.items() for t in pair])
        against_lerc(bench, [*((folder / name, t) for name, t in FINE.items()), *hard_cases(bench)])
        methods(bench)
        slopes(bench)


if __name__ == "__main__":
    main()
