"""Compares terrain tiles with those of pydelatin and quantized-mesh-encoder, at equal error.

Both are decoded by quantized-mesh-tile and measured at the DEM's cells. The peer gets each tile
warped to 257 x 257 heights, and on each level the largest tolerance that is as close as ours.
"""

import gzip
import json
import sys
import time
from pathlib import Path

import numpy as np
from checkout import ROOT
from osgeo import gdal, osr

from .bench import arguments, open_bench
from .dems import read_heights
from .speed import header, row

sys.path.append(str(ROOT / "tests"))
LEVELS = 3


def cells_of(dem):
    heights, (x0, dx, _, y0, _, dy) = read_heights(dem)
    rows, columns = np.nonzero(~np.isnan(heights))
    ends = gdal.Open(str(dem)).GetSpatialRef().Clone(), osr.SpatialReference()
    ends[1].ImportFromEPSG(4326)
    for end in ends:
        end.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    points = np.column_stack([x0 + dx * (columns + 0.5), y0 + dy * (rows + 0.5)]).tolist()
    lon, lat, _ = np.array(osr.CoordinateTransformation(*ends).TransformPoints(points)).T
    return lon, lat, heights[rows, columns]


def warped(dem, level, x, y):
    """Return a tile's heights, with those beyond the DEM taken from its nearest cell."""
    from scipy.ndimage import distance_transform_edt

    size = 180 / 2**level
    west, south, half = x * size - 180, y * size - 90, size / 512
    bounds = west - half, south - half, west + size + half, south + size + half
    options = {"width": 257, "height": 257, "resampleAlg": "bilinear", "dstNodata": np.nan}
    heights = gdal.Warp(
        "",
        str(dem),
        format="MEM",
        dstSRS="EPSG:4326",
        outputBounds=bounds,
        outputType=gdal.GDT_Float32,
        errorThreshold=0,
        **options,
    ).ReadAsArray()
    nearest = distance_transform_edt(np.isnan(heights), return_distances=False, return_indices=True)
    return np.nan_to_num(heights[tuple(nearest)])


def sizes(folder, level):
    files = [path.read_bytes() for path in Path(folder).glob(f"{level}/*/*.terrain")]
    return sum(map(len, files)), sum(len(gzip.compress(data, 6)) for data in files)


def main():
    from tile_checks import heights_at, read_tile

    gdal.UseExceptions()
    parser = arguments(__doc__)
    parser.add_argument("--dem", default="bigtujunga.tif")
    parser.add_argument("--tolerance", type=float, default=20)
    options = parser.parse_args()
    with open_bench(options.data) as bench:
        dem, ours, peer = bench.data / "dem" / options.dem, bench.work / "a", bench.work / "b"
        run = bench.measure(
            bench.plugin("terraintiles", INPUT=dem, TOLERANCE=options.tolerance, OUTPUT=ours)
        )
        print(f"terraintiles, all levels: {run.seconds:.1f} s, {run.megabytes:.0f} MB\n")
        layer, (lon, lat, heights) = json.loads((ours / "layer.json").read_text()), cells_of(dem)

        def error(folder, level, places):
            tiles = {key: read_tile(folder, *key) for key in places}
            return np.abs(heights_at(tiles, level, lon, lat) - heights).max()

        header(
            "level",
            "stated bound",
            "error",
            "bytes",
            "gzipped",
            "peer: error",
            "bytes",
            "gzipped",
            "seconds",
        )
        for level in range(layer["maxzoom"], layer["maxzoom"] - LEVELS, -1):
            places = [(level, int(p.parent.name), int(p.stem)) for p in ours.glob(f"{level}/*/*")]
            start = time.perf_counter()
            np.savez(
                bench.work / "tiles.npz",
                **{" ".join(map(str, key)): warped(dem, *key) for key in places},
            )
            warping, reached = time.perf_counter() - start, error(ours, level, places)
            for share in (0.95, 0.8, 0.65, 0.5):
                command = bench.python(
                    "benchmarks.tiles_peer", "tiles.npz", share * reached, peer, peer=True
                )
                seconds = warping + bench.measure(command).seconds
                if (theirs := error(peer, level, places)) <= 1.05 * reached:
                    break
            figures = [
                (f"{e:.1f}", *(f"{n:,}" for n in sizes(f, level)))
                for e, f in ((reached, ours), (theirs, peer))
            ]
            row(
                level,
                f"{layer['geospline']['max_error_by_level'][level]:.1f}",
                *figures[0],
                *figures[1],
                f"{seconds:.1f}",
            )


if __name__ == "__main__":
    main()
