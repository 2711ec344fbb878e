"""Correcting polygons with passpoints, against `ogr2ogr -tps`."""

from __future__ import annotations

import struct
from pathlib import Path

import numpy as np
from osgeo import ogr, osr

from ..bench import Bench, Race

SIDE = 200_000.0
CORNER = np.array([400_000.0, 5_300_000.0])


def read_table(path: Path) -> np.ndarray:
    return np.loadtxt(path, delimiter=",", skiprows=1)


def write_layer(path: Path, epsg: int, kind: int, blobs, **columns: np.ndarray) -> None:
    ogr.UseExceptions()
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(epsg)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = dataset.CreateLayer(path.stem, crs, kind)
    for name in columns:
        layer.CreateField(ogr.FieldDefn(name, ogr.OFTReal))
    layer.StartTransaction()
    for blob, *values in zip(blobs, *columns.values()):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(blob))
        for index, value in enumerate(values):
            feature.SetField(index, float(value))
        layer.CreateFeature(feature)
    layer.CommitTransaction()


def write_passpoints(path: Path, epsg: int, table: np.ndarray) -> None:
    blobs = (struct.pack("<BIdd", 1, 1, x, y) for x, y in table[:, :2])
    write_layer(path, epsg, ogr.wkbPoint, blobs, target_x=table[:, 2], target_y=table[:, 3])


def write_polygons(path: Path, epsg: int, corners: np.ndarray) -> None:
    """Write a polygon of 20 vertices, about 200 m across, that starts at each corner."""
    radii = np.random.default_rng(2).uniform(60, 140, (len(corners), 20, 1))
    angles = np.linspace(0, 2 * np.pi, 20, endpoint=False)
    shapes = radii * np.column_stack([np.cos(angles), np.sin(angles)])
    rings = corners[:, None] + (shapes - shapes[:, :1])[:, [*range(20), 0]]
    blobs = (struct.pack("<BIII", 1, 3, 1, 21) + ring.tobytes() for ring in rings)
    write_layer(path, epsg, ogr.wkbPolygon, blobs, parcel=np.arange(len(rings)))


def first_vertices(path: Path, count: int) -> np.ndarray:
    dataset = ogr.Open(str(path))
    features = [feature for _, feature in zip(range(count), dataset.GetLayer(0))]
    return np.array([one.GetGeometryRef().GetGeometryRef(0).GetPoint_2D(0) for one in features])


def synthetic_passpoints(count: int) -> np.ndarray:
    """Return sources and targets that differ by a shift, waves of 0.5 m, and 1 cm of noise."""
    random = np.random.default_rng(1)
    local = random.uniform(0, SIDE, (count, 2))
    moves = [12.0, -7.0] + 0.5 * np.sin(local[:, ::-1] / 9000) + random.normal(0, 0.01, (count, 2))
    return np.hstack([CORNER + local, CORNER + local + moves])


def correction_command(bench: Bench, table: np.ndarray, polygons: int) -> list[str]:
    """Write synthetic inputs, whose first polygons start at the passpoints."""
    corners = CORNER + np.random.default_rng(3).uniform(0, SIDE, (polygons, 2))
    corners[: len(table)] = table[:, :2]
    write_passpoints(bench.work / "passpoints.gpkg", 25832, table)
    write_polygons(bench.work / "polygons.gpkg", 25832, corners)
    return bench.plugin(
        "correctvector", PASSPOINTS="passpoints.gpkg", INPUT="polygons.gpkg", OUTPUT="ours.gpkg"
    )


def write_fabric(path: Path, epsg: int, low: np.ndarray, high: np.ndarray) -> None:
    """Write 200 rows of 250 parcels of 20 vertices, whose sides hook into each other.

    No parcel is star-shaped, and the rows are staggered, so that every corner is a T-junction.
    """
    random = np.random.default_rng(0)
    hook = [(0, 0), (0, 2), (4, 2), (4, 8), (2, 8), (2, 6), (3, 6), (3, 4), (0, 4), (0, 10)]
    column, row = np.meshgrid(np.arange(251.0), np.arange(200.0))
    feet = np.dstack([column + random.uniform(-0.2, 0.2, column.shape) + row % 2 / 2, row])
    sides = feet[:, :, None] + np.array(hook) / 10
    sides[:, :, 1:-1] += random.uniform(-0.02, 0.02, (200, 251, 8, 2))
    rings = np.concatenate([sides[:, 1:], sides[:, :-1, ::-1], sides[:, 1:, :1]], axis=2)
    rings = (
        low + rings.reshape(-1, 21, 2) @ [[1, 0.05], [0, 0.95]] * (high - low) / (251, 200)
    ).round(3)
    blobs = (struct.pack("<BIII", 1, 3, 1, 21) + ring.tobytes() for ring in rings)
    write_layer(path, epsg, ogr.wkbPolygon, blobs, parcel=np.arange(len(rings)))


def gaps(path: Path) -> str:
    """Return how many holes GEOS finds in the union of the first four rows of parcels."""
    dataset, parcels = ogr.Open(str(path)), ogr.Geometry(ogr.wkbMultiPolygon)
    for _, feature in zip(range(1000), dataset.GetLayer(0)):
        parcels.AddGeometry(feature.GetGeometryRef())
    union = parcels.UnionCascaded()
    parts = list(union) if union.GetGeometryName() == "MULTIPOLYGON" else [union]
    return f"{sum(part.GetGeometryCount() for part in parts) - 1} gaps among 1,000 parcels"


def race_correctvector(bench: Bench) -> Race:
    table = read_table(bench.data / "passpoints" / "finland.csv")
    write_passpoints(bench.work / "passpoints.gpkg", 2393, table)
    write_fabric(
        bench.work / "polygons.gpkg", 2393, table[:, :2].min(axis=0), table[:, :2].max(axis=0)
    )
    controls = [text for row in table.tolist() for text in ("-gcp", *map(repr, row))]
    return Race(
        "correctvector, 50,000 adjoining parcels of 20 vertices, finland.csv",
        "ogr2ogr -tps",
        1.3,
        bench.plugin(
            "correctvector",
            PASSPOINTS="passpoints.gpkg",
            INPUT="polygons.gpkg",
            TARGET_CRS="EPSG:3067",
            OUTPUT="ours.gpkg",
        ),
        ["ogr2ogr", "-a_srs", "EPSG:3067", "-tps", *controls, "peer.gpkg", "polygons.gpkg"],
        lambda: (gaps(bench.work / "ours.gpkg"), gaps(bench.work / "peer.gpkg")),
    )


def scale_correctvector(bench: Bench, factor: int) -> list[str]:
    return correction_command(bench, synthetic_passpoints(1000 * factor), 20_000 * factor)


def scale_passpointresiduals(bench: Bench, factor: int) -> list[str]:
    write_passpoints(bench.work / "passpoints.gpkg", 25832, synthetic_passpoints(2000 * factor))
    return bench.plugin(
        "passpointresiduals", PASSPOINTS="passpoints.gpkg", OUTPUT="ours.gpkg", REPORT="ours.html"
    )
