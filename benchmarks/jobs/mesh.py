"""How patchestomesh scales with the number of cells, on equally rugged ground."""

from __future__ import annotations

import math

import numpy as np
from osgeo import gdal

from ..bench import Bench


def scale_patchestomesh(bench: Bench, factor: int) -> list[str]:
    source = gdal.Open(str(bench.data / "dem" / "bigtujunga.tif"))
    heights = source.ReadAsArray()
    margins = [(0, round(side * (math.sqrt(factor) - 1))) for side in heights.shape]
    mirrored = np.pad(heights, margins, mode="reflect")
    dem, patches = bench.work / "dem.tif", bench.work / "dem.patches"
    target = gdal.GetDriverByName("GTiff").Create(
        str(dem), *mirrored.shape[::-1], 1, gdal.GDT_Int16
    )
    target.SetGeoTransform(source.GetGeoTransform())
    target.SetProjection(source.GetProjection())
    target.GetRasterBand(1).WriteArray(mirrored)
    target = None
    bench.measure(bench.plugin("thindem", INPUT=dem, TOLERANCE=5, OUTPUT=patches))
    return bench.plugin("patchestomesh", INPUT=patches, TOLERANCE=5, OUTPUT="mesh.ply")
