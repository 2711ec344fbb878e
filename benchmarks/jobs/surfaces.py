"""A million points to a raster, against SAGA's multilevel B-spline."""

from __future__ import annotations

import numpy as np
from osgeo import gdal, ogr, osr

from ..bench import Bench, Race

SIDE, CELL = 20_000, 10
WEST, SOUTH = 500_000, 5_400_000


def race_interpolatesurface(bench: Bench) -> Race:
    """Each tool reads the format that it reads fastest, and writes its usual one."""
    _write_points(bench, 1_000_000)
    gdal.VectorTranslate(str(bench.work / "points.shp"), str(bench.work / "points.gpkg"))
    ours = bench.plugin(
        "interpolatesurface",
        INPUT="points.gpkg",
        FIELD="height",
        LEVELS=10,
        EXTENT=f"{WEST},{WEST + SIDE},{SOUTH},{SOUTH + SIDE}",
        CELL_SIZE=CELL,
        OUTPUT="ours.tif",
    )
    near, far = CELL / 2, SIDE - CELL / 2
    peer = (
        "saga_cmd -f=q grid_spline 4 -SHAPES points.shp -FIELD height -LEVEL_MAX 10 "
        f"-TARGET_USER_SIZE {CELL} -TARGET_USER_XMIN {WEST + near} -TARGET_USER_XMAX {WEST + far} "
        f"-TARGET_USER_YMIN {SOUTH + near} -TARGET_USER_YMAX {SOUTH + far} "
        "-TARGET_OUT_GRID peer.sgrd"
    )
    return Race(
        "interpolatesurface, 10⁶ points to 2000 × 2000 cells, 10 levels",
        "saga_cmd grid_spline 4",
        2,
        ours,
        peer.split(),
        lambda: (_error(bench, "ours.tif"), _error(bench, "peer.sdat")),
    )


def scale_interpolatesurface(bench: Bench, factor: int) -> list[str]:
    _write_points(bench, 100_000 * factor)
    return bench.plugin(
        "interpolatesurface",
        INPUT="points.gpkg",
        FIELD="height",
        CELL_SIZE=20 / factor**0.5,
        OUTPUT="surface.tif",
    )


def _height(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    x, y = x - WEST, y - SOUTH
    return 300 * np.sin(x / 2500) * np.cos(y / 3100) + 20 * np.sin(x / 170 + np.cos(y / 230))


def _write_points(bench: Bench, count: int) -> None:
    points = np.random.default_rng(count).uniform(0, SIDE, (count, 2)) + np.array([WEST, SOUTH])
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(25832)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(bench.work / "points.gpkg"))
    layer = dataset.CreateLayer("points", crs, ogr.wkbPoint, ["SPATIAL_INDEX=NO"])
    layer.CreateField(ogr.FieldDefn("height", ogr.OFTReal))
    feature, point = ogr.Feature(layer.GetLayerDefn()), ogr.Geometry(ogr.wkbPoint)
    layer.StartTransaction()
    for (x, y), height in zip(points.tolist(), _height(*points.T).tolist()):
        point.SetPoint_2D(0, x, y)
        feature.SetFID(ogr.NullFID)
        feature.SetGeometry(point)
        feature.SetField(0, height)
        layer.CreateFeature(feature)
    layer.CommitTransaction()


def _error(bench: Bench, name: str) -> str:
    raster = gdal.Open(str(bench.work / name))
    west, cell, _, north, _, _ = raster.GetGeoTransform()
    values = raster.ReadAsArray()
    rows, columns = np.indices(values.shape) + 0.5
    errors = values - _height(west + cell * columns, north - cell * rows)
    return f"RMS error {np.sqrt(np.mean(errors**2)):.3f} m"
