"""Correction grids and raster correction at two sizes, and a scan against `gdalwarp -tps`."""

from __future__ import annotations

import numpy as np
from osgeo import gdal
from scipy.ndimage import zoom

from ..bench import Bench, Race
from .passpoints import CORNER, SIDE, synthetic_passpoints, write_passpoints, write_polygons


def grid_command(bench: Bench, cells: int) -> list[str]:
    write_passpoints(bench.work / "passpoints.gpkg", 25832, synthetic_passpoints(1000))
    return bench.plugin(
        "correctiongrid",
        PASSPOINTS="passpoints.gpkg",
        CELL_SIZE=1.2 * SIDE / cells**0.5,
        OUTPUT="shifts.tif",
        NTV2="shifts.gsb",
    )


def scale_correctiongrid(bench: Bench, factor: int) -> list[str]:
    return grid_command(bench, 250_000 * factor)


def scale_applygrid(bench: Bench, factor: int) -> list[str]:
    bench.measure(grid_command(bench, 40_000))
    corners = CORNER + np.random.default_rng(3).uniform(0, SIDE, (20_000 * factor, 2))
    write_polygons(bench.work / "polygons.gpkg", 25832, corners)
    return bench.plugin("applygrid", INPUT="polygons.gpkg", GRID="shifts.gsb", OUTPUT="ours.gpkg")


def race_correctraster(bench: Bench) -> Race:
    layout = "TILED=YES NUM_THREADS=ALL_CPUS COMPRESS=DEFLATE ZLEVEL=1 PREDICTOR=2"
    return scan_race(bench, "DEFLATE", {}, layout.split())


def race_correctraster_plain(bench: Bench) -> Race:
    return scan_race(bench, "uncompressed", {"CREATION_OPTIONS": "COMPRESS=NONE"}, [])


def scan_race(bench: Bench, title: str, own: dict[str, str], options: list[str]) -> Race:
    """Rectify a turned and warped scan of 8000 by 6000 pixels with grain, lines and white paper."""
    gdal.UseExceptions()
    random = np.random.default_rng(0)
    image = gdal.GetDriverByName("GTiff").Create(str(bench.work / "scan.tif"), 8000, 6000, 3)
    ink = np.tile(np.abs(zoom(random.normal(size=(25, 25)), 40)) < 0.05, (6, 8))
    for number in (1, 2, 3):
        paper = random.integers(248, 256, ink.shape, np.uint8)
        image.GetRasterBand(number).WriteArray(paper - np.uint8(248) * ink)
    image = None
    pixels = random.uniform(0, (8000, 6000), (100, 2))
    bent = pixels + 6 * np.sin(pixels[:, ::-1] / 900) + random.normal(0, 0.5, pixels.shape)
    targets = CORNER + bent @ [[0.4997, 0.0175], [0.0175, -0.4997]]
    write_passpoints(bench.work / "passpoints.gpkg", 25832, np.c_[pixels * (1, -1), targets])
    gcps = [gdal.GCP(x, y, 0, *pixel) for x, y, *pixel in np.c_[targets, pixels].tolist()]
    gdal.Translate(str(bench.work / "scan.vrt"), str(bench.work / "scan.tif"), GCPs=gcps)
    ours = {"INPUT": "scan.tif", "PASSPOINTS": "passpoints.gpkg", "OUTPUT": "ours.tif"}
    peer = "gdalwarp -overwrite -tps -multi -wo NUM_THREADS=ALL_CPUS -r bilinear -tr 0.5 0.5"
    # Otherwise GDAL takes a turned window for a reduction, and uses a slower and wider kernel.
    peer += " -wo XSCALE=1 -wo YSCALE=1"
    return Race(
        f"correctraster, 8000 x 6000 RGB, 100 passpoints, {title}",
        "gdalwarp -tps -multi",
        1 / 1.4,
        bench.plugin("correctraster", **ours, **own, CELL_SIZE=0.5),
        [
            *peer.split(),
            *(word for option in options for word in ("-co", option)),
            "scan.vrt",
            "peer.tif",
        ],
        lambda: tuple(
            f"{(bench.work / n).stat().st_size / 1e6:.0f} MB" for n in ("ours.tif", "peer.tif")
        ),
    )


def scale_correctraster(bench: Bench, factor: int) -> list[str]:
    """Correct a colour image of 9 million pixels times the factor."""
    side = int(3000 * factor**0.5)
    gdal.UseExceptions()
    image = gdal.GetDriverByName("GTiff").Create(str(bench.work / "image.tif"), side, side, 3)
    image.SetGeoTransform((CORNER[0], SIDE / side, 0, CORNER[1] + SIDE, 0, -SIDE / side))
    for number in (1, 2, 3):
        values = np.random.default_rng(number).integers(0, 256, (side, side), np.uint8)
        image.GetRasterBand(number).WriteArray(values)
    image = None
    write_passpoints(bench.work / "passpoints.gpkg", 25832, synthetic_passpoints(100))
    return bench.plugin(
        "correctraster", INPUT="image.tif", PASSPOINTS="passpoints.gpkg", OUTPUT="ours.tif"
    )
