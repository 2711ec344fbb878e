"""Thins and restores a large VRT mosaic through qgis_process, and checks every cell.

With --tiles it writes the mosaic as terrain tiles instead, and checks windows along the diagonal.
"""

import json
import os

import numpy as np
from osgeo import gdal

from .bench import arguments, open_bench
from .dems import mirrored, write_dem
from .speed import header, row
from .tiles import cells_of

PART, SAMPLE, TOLERANCE, TILE_TOLERANCE = 4000, 500, 5, 20


def write_tiles(bench, dem, side):
    from tile_checks import heights_at, read_tile

    folder, before = bench.work / "tiles", os.times()
    run = bench.measure(
        bench.plugin("terraintiles", INPUT=dem, TOLERANCE=TILE_TOLERANCE, OUTPUT=folder)
    )
    cpu = sum(os.times()[2:4]) - sum(before[2:4])
    level, errors = json.loads((folder / "layer.json").read_text())["maxzoom"], []
    for start in np.linspace(0, side - SAMPLE, 6).astype(int).tolist():
        gdal.Translate(str(bench.work / "sample.tif"), str(dem), srcWin=[start] * 2 + [SAMPLE] * 2)
        lon, lat, heights = cells_of(bench.work / "sample.tif")
        places = np.unique((np.c_[lon + 180, lat + 90] * 2**level // 180).astype(int), axis=0)
        tiles = {(level, x, y): read_tile(folder, level, x, y) for x, y in places.tolist()}
        errors.append(np.abs(heights_at(tiles, level, lon, lat) - heights).max())
    sizes = [tile.stat().st_size for tile in folder.rglob("*.terrain")]
    header("seconds", "CPU seconds", "peak MB", "tiles", "bytes", "largest error in six windows")
    row(round(run.seconds), round(cpu), round(run.megabytes), len(sizes), sum(sizes), max(errors))


def main():
    gdal.UseExceptions()
    parser = arguments(__doc__)
    parser.add_argument("--parts", type=int, default=5, help=f"files of {PART} cells along a side")
    parser.add_argument("--tiles", action="store_true")
    options = parser.parse_args()
    starts = range(0, options.parts * PART, PART)
    corners = [(top, left) for top in starts for left in starts]
    with open_bench(options.data) as bench:

        def part(top, left):
            return mirrored(bench.data, range(top, top + PART), range(left, left + PART))

        files = [write_dem(bench.work / f"{c[0]}_{c[1]}.tif", part(*c), *c) for c in corners]
        dem, patches, restored = (bench.work / name for name in ("a.vrt", "a.patches", "a.tif"))
        gdal.BuildVRT(str(dem), [str(file) for file in files])
        if options.tiles:
            return write_tiles(bench, dem, options.parts * PART)
        steps = {
            "thin": bench.plugin("thindem", INPUT=dem, TOLERANCE=TOLERANCE, OUTPUT=patches),
            "restore": bench.plugin("restoredem", INPUT=patches, OUTPUT=restored),
            "restore 1000 x 1000 cells": bench.plugin(
                "restoredem", INPUT=patches, EXTENT="230000,260000,3940000,3970000", OUTPUT="b.tif"
            ),
        }
        header("step", "seconds", "peak MB")
        for name, command in steps.items():
            run = bench.measure(command)
            row(name, f"{run.seconds:.1f}", f"{run.megabytes:.0f}")
        errors = [
            np.abs(
                gdal.Open(str(restored)).ReadAsArray(left, top, PART, PART) - part(top, left)
            ).max()
            for top, left in corners
        ]
        print(
            f"\n{patches.stat().st_size:,} bytes; largest error {np.max(errors):g} of {TOLERANCE}"
        )


if __name__ == "__main__":
    main()
