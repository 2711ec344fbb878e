"""A scan of 40 by 30 pixels, each holding its column and row, belongs at (500000, 5600030)."""

import numpy as np
import pytest
from grid_cases import passpoint_layer
from helpers import Log, make_raster, read_raster, run
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsProcessingException

IMAGE = np.indices((30, 40), "f4")[::-1] + 0.5
PIXELS = np.array([(2, 2), (37, 28), (38, 3), (3, 27.0)])
TARGETS = PIXELS * (1, -1) + (500_000, 5_600_030)
PLACE = (500_000, 1, 0, 5_600_030, 0, -1)


def scan(tmp_path, gcps=None, **metadata):
    dataset = gdal.Open(make_raster(tmp_path / "a.tif", IMAGE, None, None), gdal.GA_Update)
    dataset.SetMetadata(metadata)
    if gcps is not None:
        dataset.SetGCPs(
            [gdal.GCP(x, y, 0, *pixel) for x, y, *pixel in gcps.tolist()], Crs("EPSG:25832").toWkt()
        )
    return tmp_path / "a.tif"


def corrected(image, sources, targets=TARGETS, crs=None):
    """Return the raster, and the warnings of a run as one text."""
    log, passpoints = Log(), passpoint_layer(sources, targets[: len(sources)], crs)
    result = run("correctraster", log, INPUT=image, PASSPOINTS=passpoints, TARGET_CRS="EPSG:25832")
    return read_raster(result["OUTPUT"]), "\n".join(log.warnings)


def assert_in_place(raster):
    assert raster.transform == pytest.approx(PLACE, abs=1e-6)
    np.testing.assert_allclose(raster.values, IMAGE, atol=0.01)


@pytest.mark.parametrize(
    ("sources", "warning"),
    [
        (PIXELS * (1, -1), ""),
        (PIXELS, ""),
        (PIXELS[:2], "count the rows of 'a' down"),
        (PIXELS * (1, -1) + (0, 30), "count up from the bottom"),
        ((PIXELS * (1, -1) + (0, 30)) / 100, "lengths on the paper"),
        ((PIXELS * (1, -1) + (0, 30))[:2] / 100, "lengths on the paper"),
    ],
    ids=["QGIS", "rows down", "two, rows down", "from the bottom", "inches", "two, inches"],
)
def test_a_scan_comes_out_the_right_way_round(tmp_path, sources, warning):
    image = scan(tmp_path, TIFFTAG_XRESOLUTION="100", TIFFTAG_YRESOLUTION="100")
    raster, warnings = corrected(image, sources)
    assert_in_place(raster)
    assert warning in warnings if warning else not warnings


def test_rows_down_on_a_scan_that_states_the_place_where_qgis_shows_it(tmp_path):
    image = make_raster(tmp_path / "a.tif", IMAGE, (0, 1, 0, 0, 0, -1), None)
    assert_in_place(corrected(image, PIXELS[:2])[0])


def test_rows_down_with_targets_in_degrees_far_north(tmp_path):
    passpoints, log = passpoint_layer(PIXELS, PIXELS * (0.004, -0.001) + (20, 75), None), Log()
    result = run(
        "correctraster", log, INPUT=scan(tmp_path), PASSPOINTS=passpoints, TARGET_CRS="EPSG:4326"
    )
    raster = read_raster(result["OUTPUT"])
    (_, row), (_, lat) = raster.values, raster.centres
    assert np.nanmax(np.abs(75 - row / 1000 - lat)) < 0.001
    assert "mirror" not in log.text


def test_a_mirror_image_is_announced(tmp_path):
    targets = TARGETS * (-1, 1) + (1e6, 0)
    assert "mirror image of 'a'" in corrected(scan(tmp_path), PIXELS * (1, -1), targets)[1]


def test_inches_without_a_resolution_are_pointed_out(tmp_path):
    assert "only cover a corner" in corrected(scan(tmp_path), PIXELS / 100, TARGETS / 100)[1]


def test_a_scan_far_from_its_passpoints_is_refused(tmp_path):
    with pytest.raises(QgsProcessingException, match="has no georeferencing"):
        corrected(scan(tmp_path), TARGETS + 30)


def test_a_raster_lies_where_its_gcps_put_it(tmp_path):
    shown = np.add(TARGETS, (30, 0))
    raster, warnings = corrected(scan(tmp_path, np.c_[shown, PIXELS]), shown, crs="EPSG:25832")
    assert_in_place(raster)
    assert not warnings


def test_many_gcps_bend_a_raster_as_gdal_draws_it(tmp_path):
    pixels = np.random.default_rng(1).uniform(0, (40, 30), (12, 2))
    places = pixels * (1, -1) + (500_000, 5_600_030) + pixels[:, ::-1] ** 2 / 200
    image = scan(tmp_path, np.c_[places, pixels])
    raster = read_raster(
        run(
            "correctraster",
            INPUT=image,
            PASSPOINTS=passpoint_layer(TARGETS, TARGETS, "EPSG:25832"),
            EXTENT="500010,500030,5600010,5600025",
            CELL_SIZE=1,
        )["OUTPUT"]
    )
    box = {"outputBounds": (500_010, 5_600_010, 500_030, 5_600_025), "xRes": 1, "yRes": 1}
    drawn = gdal.Warp(
        "",
        str(image),
        format="MEM",
        resampleAlg="bilinear",
        errorThreshold=0,
        warpOptions=["XSCALE=1", "YSCALE=1"],
        **box,
    )
    np.testing.assert_allclose(raster.values, drawn.ReadAsArray(), atol=0.05)


def test_a_tile_between_the_passpoints_stays_where_it_is(tmp_path):
    values, log = np.arange(3600.0).reshape(60, 60), Log()
    tile = make_raster(tmp_path / "a.tif", values, (8.45, 0.001, 0, 47.55, 0, -0.001), "EPSG:4326")
    sources = np.array([(8, 47), (9, 47), (8, 48), (9, 48), (8.2, 47.2)])
    passpoints = passpoint_layer(sources, np.add(sources, (0.002, 0.001)), "EPSG:4326")
    raster = read_raster(run("correctraster", log, INPUT=tile, PASSPOINTS=passpoints)["OUTPUT"])
    assert raster.transform == pytest.approx((8.452, 0.001, 0, 47.551, 0, -0.001))
    np.testing.assert_allclose(raster.values[0], values, atol=0.5)
    assert not log.warnings


def test_a_tile_far_from_passpoints_in_degrees_is_not_taken_for_pixels(tmp_path):
    tile = make_raster(
        tmp_path / "a.tif", np.ones((60, 60)), (20, 0.01, 0, 40, 0, -0.01), "EPSG:4326"
    )
    sources, log = np.array([(5, 47), (12, 47), (5, 54), (12, 54.0)]), Log()
    passpoints = passpoint_layer(sources, sources + 1e-4, "EPSG:4326")
    raster = read_raster(run("correctraster", log, INPUT=tile, PASSPOINTS=passpoints)["OUTPUT"])
    assert raster.transform[::3] == pytest.approx((20, 40), abs=0.011)
    assert "No passpoint lies on or around" in log.text
