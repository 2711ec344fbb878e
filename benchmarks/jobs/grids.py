"""Correction grids and raster correction at their usual size and at ten times that."""

from __future__ import annotations

import numpy as np
from osgeo import gdal

from ..bench import Bench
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
