import numpy as np
import pytest
from grid_cases import passpoint_layer
from helpers import Log, make_layer, make_raster, read_raster, run, vertices
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingContext, QgsProcessingException

from geospline.algorithms.layers.reprojection import reproject
from geospline.algorithms.passpoints.steps import raster_correction

ROW, COLUMN = np.indices((520, 600)) + 0.5
NORTH_UP = (500_000, 2, 0, 5_400_000, 0, -2)


def on_map(transform, column, row):
    x0, xc, xr, y0, yc, yr = transform
    return np.column_stack([x0 + xc * column + xr * row, y0 + yc * column + yr * row])


@pytest.mark.parametrize(
    ("transform", "crs", "frame", "settings"),
    [
        (NORTH_UP, "EPSG:32632", NORTH_UP, {}),
        (
            (500_000, 1.6, 1.2, 5_400_000, -1.2, 1.6),
            "EPSG:32632",
            None,
            {"RESAMPLING": 3, "METHOD": 7},
        ),
        (None, None, (0, 1, 0, 0, 0, -1), {"METHOD": 4}),
        (None, None, (0, 1, 0, 0, 0, 1), {"TRANSFORM": 4, "CELL_SIZE": 7}),
        (None, None, (0, 1, 0, 0, 0, 1), {"TRANSFORM": 5, "CELL_SIZE": 4}),
        (NORTH_UP, "EPSG:32632", (0, 1, 0, 0, 0, -1), {"CELL_SIZE": 7}),
    ],
    ids=[
        "north up",
        "rotated and south up",
        "scan",
        "scan with rows counted down",
        "projective with rows counted down",
        "pixels of a placed raster",
    ],
)
def test_a_point_and_the_pixel_under_it_stay_together(tmp_path, transform, crs, frame, settings):
    """Each pixel holds its own column and row, so the result says where every cell came from."""
    frame, generator = frame or transform, np.random.default_rng(7)
    pixels = generator.uniform(0, (600, 520), (30, 2))
    pixels[0] = 0
    targets = (pixels + generator.normal(0, 1.5, pixels.shape)) @ [[1.9, 0.5], [0.5, -1.9]] + (
        4e5,
        5e6,
    )
    source_crs = crs if frame[0] else None
    fit = {
        "PASSPOINTS": passpoint_layer(on_map(frame, *pixels.T), targets, source_crs),
        "TARGET_CRS": "EPSG:25832",
    }
    image = make_raster(tmp_path / "image.tif", np.array([COLUMN, ROW], "f4"), transform, crs)
    result = read_raster(run("correctraster", INPUT=image, **fit, **settings)["OUTPUT"])
    column, row = result.values
    inner = np.flatnonzero((column > 2) & (column < 598) & (row > 2) & (row < 518))[::37]
    points = make_layer(on_map(frame, column.flat[inner], row.flat[inner]), source_crs)
    model = {key: settings[key] for key in ("METHOD", "TRANSFORM") if key in settings}
    moved = vertices(run("correctvector", INPUT=points, **fit, **model)["OUTPUT"])
    centres = np.column_stack([axis.flat[inner] for axis in result.centres])
    assert np.hypot(*(moved - centres).T).max() < 0.1 * 1.96
    assert np.isfinite(column).sum() * result.transform[1] ** 2 == pytest.approx(
        600 * 520 * 3.86, rel=0.02
    )
    assert result.crs.authid() == "EPSG:25832"


def test_a_raster_in_another_crs_than_the_passpoints(tmp_path):
    crss = [QgsCoordinateReferenceSystem(code) for code in ("EPSG:32632", "EPSG:32633")]
    sources = reproject(
        on_map(NORTH_UP, np.array([0, 60, 0]), np.array([0, 0, 50])), *crss, QgsProcessingContext()
    )
    image = make_raster(tmp_path / "a.tif", np.array([COLUMN, ROW])[:, :50, :60], NORTH_UP)
    passpoints = passpoint_layer(sources, sources + 10, "EPSG:32633")
    result = read_raster(run("correctraster", INPUT=image, PASSPOINTS=passpoints)["OUTPUT"])
    expected = (
        reproject(on_map(NORTH_UP, *result.values[:, 25, 30]), *crss, QgsProcessingContext()) + 10
    )
    np.testing.assert_allclose(np.array(result.centres)[:, 25, 30], expected[0], rtol=0, atol=0.02)


def turned(tmp_path, image, log=None, name="out.tif", **settings):
    """Turn an image of 16 by 16 pixels by 45 degrees, which leaves empty corners."""
    sources = np.array([(0, 0), (16, 0), (0, -16.0)])
    passpoints = passpoint_layer(sources, sources @ [[1, 1], [-1, 1]], "EPSG:32632")
    return run(
        "correctraster", log, INPUT=image, PASSPOINTS=passpoints, OUTPUT=tmp_path / name, **settings
    )["OUTPUT"]


@pytest.mark.parametrize("dtype", ["u1", "i2", "u2", "i4", "u4", "f4", "f8", "c8"])
@pytest.mark.parametrize("nodata", [None, 9])
def test_band_types_and_nodata_are_kept(tmp_path, dtype, nodata):
    values = np.full((16, 16), 77, dtype)
    values[6:10, 6:10] = nodata or 77
    dataset = gdal.Open(turned(tmp_path, make_raster(tmp_path / "a.tif", values, nodata=nodata)))
    band = dataset.GetRasterBand(1)
    found, valid = band.ReadAsArray(), band.GetMaskBand().ReadAsArray() > 0
    assert found.dtype == values.dtype
    np.testing.assert_allclose(found[valid], 77, rtol=1e-14 if dtype == "f8" else 1e-6)
    assert not valid[0, 0]
    assert valid[12, 12] == (nodata is None)
    assert nodata is None or band.GetNoDataValue() == nodata


@pytest.mark.parametrize("name", ["out.tif", "out.png"])
def test_a_photo_that_uses_every_value_loses_none(tmp_path, name, windows, gdal_3_3):
    photo = np.zeros((3, 16, 16), np.uint8)
    photo[:, :, 8:] = 255
    result = read_raster(turned(tmp_path, make_raster(tmp_path / "a.tif", photo), name=name))
    assert result.values.shape[0] == 3
    assert (np.nanmin(result.values), np.nanmax(result.values)) == (0, 255)
    assert np.isfinite(result.values[0]).sum() == pytest.approx(256, rel=0.1)


def test_tiles_written_straight_into_the_file_equal_a_copied_file(tmp_path):
    pixels = np.random.default_rng(1).integers(0, 256, (3, 400, 500), np.uint8)
    photo = make_raster(tmp_path / "photo.tif", pixels, (0, 1, 0, 0, 0, -1))
    turned(tmp_path, photo, name="straight.tif")
    turned(tmp_path, photo, name="copied.tif", CREATION_OPTIONS="BLOCKXSIZE=128")
    files = [gdal.Open(str(tmp_path / name)) for name in ("straight.tif", "copied.tif")]
    assert np.array_equal(*(file.ReadAsArray() for file in files))
    masks = [file.GetRasterBand(1).GetMaskBand().ReadAsArray() for file in files]
    assert np.array_equal(*masks) and 0 < np.mean(masks[0] > 0) < 1
    assert files[0].GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") == "DEFLATE"


def test_a_geopackage_gets_an_alpha_band(tmp_path):
    photo = np.repeat(np.array([0, 90, 255], "u1"), 256).reshape(3, 16, 16)
    dataset = gdal.Open(turned(tmp_path, make_raster(tmp_path / "a.tif", photo), name="a.gpkg"))
    found = dataset.ReadAsArray()
    assert (found[:, 12, 12].tolist(), found[3, 0, 0]) == ([0, 90, 255, 255], 0)


@pytest.mark.parametrize("name", ["a.gpkg", "a.png"])
def test_a_palette_of_two_colours_in_other_formats(tmp_path, name):
    dataset, palette = gdal.GetDriverByName("MEM").Create("", 16, 16), gdal.ColorTable()
    palette.SetColorEntry(1, (10, 20, 30, 255))
    dataset.GetRasterBand(1).SetColorTable(palette)
    dataset.GetRasterBand(1).Fill(1)
    gdal.Translate(str(tmp_path / "b.gif"), dataset)
    path = turned(tmp_path, tmp_path / "b.gif", name=name)
    found = gdal.Translate("", path, format="MEM", rgbExpand="rgba" if "png" in name else None)
    colours = found.ReadAsArray()
    assert (colours[:, 12, 12].tolist(), colours[3, 0, 0]) == ([10, 20, 30, 255], 0)


def test_cells_far_larger_than_the_pixels(tmp_path, monkeypatch):
    monkeypatch.setattr(raster_correction, "_MOST_WINDOW_VALUES", 200)
    image = make_raster(tmp_path / "a.tif", np.array([COLUMN, ROW])[:, :16, :16])
    result = read_raster(turned(tmp_path, image, CELL_SIZE=2))
    (x, y), (column, row) = result.centres, result.values
    inner = (np.abs(result.values - 8) < 7).all(axis=0)
    assert inner.sum() > 70
    np.testing.assert_allclose(
        [(column + row)[inner], (column - row)[inner]], [x[inner], y[inner]], atol=0.01
    )


def test_a_palette_is_kept_and_its_numbers_are_not_blended(tmp_path):
    path = make_raster(tmp_path / "a.tif", np.where(COLUMN[:16, :16] > 8, 1, 7).astype("u1"))
    dataset, palette, log = gdal.Open(path, gdal.GA_Update), gdal.ColorTable(), Log()
    palette.SetColorEntry(7, (10, 20, 30, 255))
    dataset.GetRasterBand(1).SetColorTable(palette)
    dataset = None
    dataset = gdal.Open(turned(tmp_path, path, log, RESAMPLING=2))
    band = dataset.GetRasterBand(1)
    assert band.GetColorTable().GetColorEntry(7) == (10, 20, 30, 255)
    assert np.unique(band.ReadAsArray()).tolist() == [1, 7, band.GetNoDataValue()]
    assert "Nearest neighbour is used" in log.text


def test_alpha_and_scale_are_kept(tmp_path):
    path = make_raster(tmp_path / "a.tif", np.full((4, 16, 16), 255, "u1"))
    dataset = gdal.Open(path, gdal.GA_Update)
    dataset.GetRasterBand(1).SetScale(0.5)
    dataset = None
    dataset = gdal.Open(turned(tmp_path, path))
    assert dataset.GetRasterBand(4).GetColorInterpretation() == gdal.GCI_AlphaBand
    assert dataset.GetRasterBand(4).ReadAsArray()[[0, 12], [0, 12]].tolist() == [0, 255]
    assert dataset.GetRasterBand(1).GetScale() == 0.5


def test_passpoints_of_heights_alone_are_refused(tmp_path):
    heights = {"source_z": [1.0, 2, 3], "target_z": [2.0, 3, 5]}
    passpoints = make_layer([(1, 1), (9, 2), (4, 8)], None, **heights)
    image = make_raster(tmp_path / "a.tif", np.ones((16, 16)), None, None)
    with pytest.raises(QgsProcessingException, match="move no pixel"):
        run("correctraster", INPUT=image, PASSPOINTS=passpoints)


def test_an_extent_beside_the_raster_is_an_error(tmp_path):
    image = make_raster(tmp_path / "a.tif", np.ones((16, 16)))
    with pytest.raises(QgsProcessingException, match="nothing but nodata"):
        turned(tmp_path, image, EXTENT="100,120,100,120")
    assert not (tmp_path / "out.tif").exists()


@pytest.mark.parametrize("dtype", ["i2", "f4"])
def test_an_undeclared_code_is_not_blended_into_heights(tmp_path, dtype):
    heights, log = (400 + COLUMN + 16 * ROW)[:16, :16].astype(dtype), Log()
    heights[6:10, 6:10] = -9999
    (found,) = read_raster(turned(tmp_path, make_raster(tmp_path / "a.tif", heights), log)).values
    assert np.nanmin(found) >= 408
    assert np.isnan(found[12, 12])
    assert "cells of -9999" in log.text


def test_a_class_999_is_a_class(tmp_path):
    classes = np.where(COLUMN < 4, 999, 1 + ROW // 8)[:16, :16].astype("u2")
    found = read_raster(turned(tmp_path, make_raster(tmp_path / "a.tif", classes), RESAMPLING=1))
    assert np.unique(found.values[np.isfinite(found.values)]).tolist() == [1, 2, 999]


@pytest.mark.parametrize("options", ["", "COMPRESS=NONE|BLOCKXSIZE=1024"], ids=["tiles", "copy"])
@pytest.mark.parametrize("lacking", [10, 1000, 100_000])
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_disk_that_fills_at_the_last_bytes_leaves_no_broken_file(tmp_path, options, lacking):
    resource = pytest.importorskip("resource")
    noise = np.random.default_rng(0).integers(1, 200, (600, 600), np.uint8)
    corners = np.array([(0.0, 0), (600, 0), (0, -600)])
    passpoints = make_layer(corners, "EPSG:32632", target_x=corners[:, 0], target_y=corners[:, 1])
    inputs = {"INPUT": make_raster(tmp_path / "a.tif", noise), "PASSPOINTS": passpoints}
    run("correctraster", **inputs, CREATION_OPTIONS=options, OUTPUT=tmp_path / "b.tif")
    limits, size = resource.getrlimit(resource.RLIMIT_FSIZE), (tmp_path / "b.tif").stat().st_size
    resource.setrlimit(resource.RLIMIT_FSIZE, (size - lacking, limits[1]))
    try:
        with pytest.raises(QgsProcessingException, match=r"could not be written.*disk space"):
            run("correctraster", **inputs, CREATION_OPTIONS=options, OUTPUT=tmp_path / "c.tif")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not (tmp_path / "c.tif").exists()
