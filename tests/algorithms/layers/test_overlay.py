"""Rasters and polygons on another grid, against positions from PROJ and from geometry."""

from types import SimpleNamespace

import numpy as np
import pytest
from helpers import make_layer, make_raster
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsRasterLayer,
)

from geospline.algorithms.layers import overlay
from geospline.algorithms.layers.grid import MapGrid
from geospline.algorithms.layers.polygon_mask import PolygonMask
from geospline.algorithms.layers.raster_reader import RasterReader
from geospline.algorithms.layers.reprojection import reproject
from geospline.core.progress import SILENT

UTM = (500_000, 10, 0, 5_000_000, 0, -10), "EPSG:32632"
# From EPSG:4326 to UTM, with a made-up datum shift of about 100 m.
OPERATION = (
    "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=cart +ellps=WGS84 "
    "+step +proj=helmert +y=100 +step +inv +proj=cart +ellps=WGS84 "
    "+step +proj=utm +zone=32 +ellps=WGS84"
)
DEGREES = (8.99, 2e-4, 0, 45.16, 0, -1e-4), "EPSG:4326"


@pytest.fixture
def job():
    outputs = SimpleNamespace(protect=lambda _: None)
    return SimpleNamespace(progress=SILENT, context=QgsProcessingContext(), outputs=outputs)


@pytest.mark.parametrize(
    ("source", "target", "chosen"),
    [
        (((499_950, 10, 0, 5_000_020, 0, -10), UTM[1]), UTM, False),
        (((499_000, 8, 6, 5_000_000, 6, -8), UTM[1]), UTM, False),
        (((0, 1, 0, 0, 0, -1), "EPSG:3857"), ((3.3, 1, 0, -2.1, 0, -1), "EPSG:3857"), False),
        (((3.3, 1, 0, 9, 0, -1), None), ((5, 2, 0, 0, 0, -2), None), False),
        (DEGREES, UTM, False),
        (DEGREES, UTM, True),
        (UTM, ((9.001, 1e-4, 0, 45.15, 0, -1e-4), "EPSG:4326"), True),
        (((175, 0.1, 0, 9, 0, -0.1), "EPSG:4326"), ((-179, 0.07, 0, 5, 0, -0.1), "EPSG:4326"), 0),
        (((175, 0.1, 0, 9, 0, -0.1), "EPSG:4326"), ((7e5, 5e3, 0, 6e5, 0, -5e3), "EPSG:32660"), 0),
    ],
)
def test_each_pixel_comes_from_its_own_place(job, tmp_path, monkeypatch, source, target, chosen):
    monkeypatch.setattr(overlay, "_PIECE", 32)
    if chosen:
        choices = job.context.transformContext()
        systems = map(QgsCoordinateReferenceSystem, ("EPSG:4326", "EPSG:32632"))
        assert choices.addCoordinateOperation(*systems, OPERATION)
        job.context.setTransformContext(choices)
    paths = (
        make_raster(tmp_path / "source.tif", np.indices((200, 200))[::-1] + 0.5, *source),
        make_raster(tmp_path / "target.tif", np.ones((40, 50)), *target),
    )
    source, target = (RasterReader(job, QgsRasterLayer(path)) for path in paths)
    points = reproject(target.grid.centres(), target.grid.crs, source.grid.crs, job.context)
    points[:, 0] %= 360 if source.grid.crs.isGeographic() else np.inf
    expected = source.grid.to_pixels(points).T.reshape(2, 40, 50)[:, 3:]
    laid = overlay.Overlay(job, source, target, "bilinear")
    for band in (1, 2):
        found = laid.read(lambda *part, band=band: source.read(band, *part), SILENT, slice(3, 40))
        assert found == pytest.approx(expected[band - 1], abs=0.01)


@pytest.mark.parametrize("west", [-60, 300])
def test_a_mask_holds_the_centres_inside_the_polygons(job, west):
    shapes = [
        "CurvePolygon(CircularString(-58 5, -52 5, -58 5), (-56 4, -54 4, -54 6, -56 6, -56 4))",
        "Polygon((-53.1 0, -50 0, -50 5.2, -53.1 5.2, -53.1 0))",
    ]
    source = make_layer(shapes, "EPSG:4326", "CurvePolygon")
    job.source = lambda _: QgsProcessingFeatureSource(source, job.context)
    grid = MapGrid(10, 10, (west, 1, 0, 10, 0, -1), source.crs())
    x, y = np.meshgrid(grid.xs - west - 5, grid.ys - 5)
    expected = (np.hypot(x, y) < 3) & (np.maximum(abs(x), abs(y)) > 1) | (x > 1.9) & (y < 0.2)
    assert np.array_equal(PolygonMask(job, "INPUT", grid).read(slice(2, 9)), expected[2:9])
