import numpy as np
import pytest
from dem_cases import cells_on_the_ground, hills
from helpers import Log, make_raster, read_raster, run, run_and_load
from osgeo import gdal, osr
from qgis.core import QgsProcessingException

UTM = (500_003.0, 10.0, 0.0, 5_600_007.0, 0.0, -10.0)
US_FOOT = 1200 / 3937


def patches(folder, heights, transform=UTM, crs="EPSG:32632", unit="", nodata=None):
    path = make_raster(folder / "dem.tif", heights, transform, crs, nodata)
    dataset = gdal.Open(path, gdal.GA_Update)
    dataset.GetRasterBand(1).SetUnitType(unit)
    dataset = None
    return run("thindem", INPUT=path, TOLERANCE=0.005)["OUTPUT"]


def restored(source, log=None, **parameters):
    return read_raster(run("restoredem", log, INPUT=source, **parameters)["OUTPUT"])


@pytest.fixture
def source(tmp_path):
    return patches(tmp_path, hills(*np.indices((60, 80)))[0])


def test_a_cell_size_starts_in_the_corner_and_grows_to_fit(source):
    raster = restored(source, CELL_SIZE=3)
    assert raster.transform == (500_003, 3, 0, 5_600_007, 0, -3)
    assert raster.values.shape == (1, 200, 267)
    x, y = raster.centres
    truth = hills((UTM[3] - y) / 10 - 0.5, (x - UTM[0]) / 10 - 0.5)[0]
    assert np.abs(raster["height"] - truth).max() < 0.15


@pytest.mark.parametrize("transform", [UTM, (500_003.0, 10.0, 0.0, 5_599_407.0, 0.0, 10.0)])
def test_an_extent_alone_cuts_out_original_cells(tmp_path, transform):
    source = patches(tmp_path, hills(*np.indices((60, 80)))[0], transform)
    window = restored(source, EXTENT="500053,500200,5599607,5599807")
    np.testing.assert_array_equal(window["height"], restored(source)["height"][20:40, 5:20])
    assert window.transform[0] == 500_053
    assert window.transform[3] == transform[3] + 20 * transform[5]


def test_an_extent_with_a_cell_size_is_kept_and_void_beyond_the_dem(source):
    raster = restored(source, EXTENT="499990,500050,5599950,5600000", CELL_SIZE=2)
    assert raster.transform == (499_990, 2, 0, 5_600_000, 0, -2)
    np.testing.assert_array_equal(np.isnan(raster["height"]), raster.centres[0] < 500_003)


@pytest.mark.parametrize(
    ("crs", "transform", "unit", "choice", "east", "north"),
    [
        ("EPSG:32632", UTM, "", 0, 10, 10),
        ("EPSG:32632", UTM, "ft", 0, 10 / 0.3048, 10 / 0.3048),
        ("EPSG:32632", UTM, "m", 2, 10 / 0.3048, 10 / 0.3048),
        ("EPSG:2229", (6.5e6, 10, 0, 1.9e6, 0, -10), "metre", 0, 10 * US_FOOT, 10 * US_FOOT),
        ("EPSG:2229", (6.5e6, 10, 0, 1.9e6, 0, -10), "", 0, 10, 10),
        ("EPSG:4326", (11, 1e-4, 0, 60.001, 0, -1e-4), "m", 0, 5.58, 11.1412),
        ("PROJ:+proj=longlat +R=3396190", (11, 1e-4, 0, 60.001, 0, -1e-4), "m", 0, 2.9637, 5.9275),
        (None, (0, 2, 0, 0, 0, -4), "ft", 0, 2, 4),
    ],
)
def test_slope_and_aspect_in_any_units(tmp_path, crs, transform, unit, choice, east, north):
    """`east` and `north` are the sides of a cell in the unit of the heights."""
    rows, columns = np.indices((20, 20))
    source = patches(tmp_path, 3.0 * columns - 2.0 * rows, transform, crs, unit)
    raster = restored(source, SLOPE=True, ASPECT=True, HEIGHT_UNIT=choice)
    assert raster.names == ["height", "slope", "aspect"]
    slope = np.degrees(np.arctan(np.hypot(3 / east, 2 / north)))
    assert raster["slope"] == pytest.approx(slope, abs=0.01)
    assert raster["aspect"] == pytest.approx(
        180 + np.degrees(np.arctan2(3 / east, 2 / north)), abs=0.01
    )


@pytest.mark.parametrize(
    ("crs", "lon", "lat"),
    [("EPSG:3857", 10, 60), ("EPSG:3031", 40, -85), ("EPSG:6933", -70, 55), ("ESRI:54008", 60, 50)],
    ids=["Mercator", "polar", "equal area", "sheared"],
)
@pytest.mark.parametrize("cell", [None, 7])
def test_slope_and_aspect_are_those_on_the_ground(tmp_path, crs, lon, lat, cell):
    transform, east, north = cells_on_the_ground(crs, lon, lat, (21, 31))
    source = patches(tmp_path, 0.3 * east - 0.4 * north, transform, crs, "m")
    raster = restored(source, SLOPE=True, ASPECT=True, CELL_SIZE=cell)
    map_north = np.arctan2(east[9, 15] - east[11, 15], north[9, 15] - north[11, 15])
    aspect = np.degrees(np.arctan2(-0.3, 0.4) - map_north) % 360
    assert raster["slope"][:20, :30] == pytest.approx(np.degrees(np.arctan(0.5)), abs=0.05)
    assert raster["aspect"][:20, :30] == pytest.approx(aspect, abs=0.05)


def test_each_latitude_has_its_own_scale(tmp_path):
    transform = (0, 1e4, 0, 12e6, 0, -1e4)
    source = patches(tmp_path, 100.0 * np.indices((700, 4))[1], transform, "EPSG:3857")
    raster = restored(source, SLOPE=True)
    secant = np.cosh(raster.centres[1] / 6378137)
    assert np.tan(np.radians(raster["slope"])) == pytest.approx(0.01 * secant, rel=0.004)


def test_the_stored_errors_are_those_of_the_raster(source):
    result = run("restoredem", INPUT=source)
    errors = read_raster(result["OUTPUT"])["height"] - hills(*np.indices((60, 80)))[0]
    assert result["MAX_ERROR"] == np.abs(errors).max()
    assert result["RMSE"] == pytest.approx(np.sqrt(np.mean(errors**2)))


def test_a_vertical_crs_is_kept_and_gives_the_unit(tmp_path):
    compound = osr.SpatialReference()
    compound.SetFromUserInput("EPSG:32611+6360")
    plain = make_raster(tmp_path / "dem.tif", 3.0 * np.indices((9, 9))[1], UTM)
    gdal.Translate(str(tmp_path / "dem.vrt"), plain, outputSRS=compound.ExportToWkt())
    source = run("thindem", INPUT=tmp_path / "dem.vrt", TOLERANCE=0.001)["OUTPUT"]
    path = run("restoredem", INPUT=source, SLOPE=True)["OUTPUT"]
    assert gdal.Open(path).GetSpatialRef().GetAuthorityCode("VERT_CS") == "6360"
    slope = np.degrees(np.arctan(0.3 * US_FOOT))
    assert read_raster(path)["slope"] == pytest.approx(slope, abs=0.01)


def test_slope_and_aspect_agree_with_gdaldem(tmp_path, source):
    raster = restored(source, SLOPE=True, ASPECT=True)
    for name in ("slope", "aspect"):
        gdal.DEMProcessing(str(tmp_path / f"{name}.tif"), str(tmp_path / "dem.tif"), name)
        turn = raster[name] - read_raster(tmp_path / f"{name}.tif").values[0]
        assert np.nanmedian(np.abs(turn)) < 0.03


@pytest.mark.parametrize(
    ("crs", "transform", "words"),
    [
        ("EPSG:32632", UTM, None),
        ("EPSG:3857", (0, 10, 0, 8_400_000, 0, -10), None),
        ("EPSG:2229", (6.5e6, 10, 0, 1.9e6, 0, -10), "taken as 0.3048006 m"),
        (None, UTM, "has no CRS"),
    ],
)
def test_doubtful_slopes_are_pointed_out(tmp_path, crs, transform, words):
    log = Log()
    raster = restored(patches(tmp_path, np.ones((5, 5)), transform, crs), log, ASPECT=True)
    assert raster.names == ["height", "aspect"] and np.isnan(raster["aspect"]).all()
    assert [words in warning for warning in log.warnings] == ([True] if words else [])


@pytest.mark.parametrize(("nodata", "kept"), [(-9999, True), (0, False)])
def test_the_nodata_value_is_kept_if_no_result_can_equal_it(tmp_path, nodata, kept):
    heights = np.array([[-1.0, 1.0, nodata], [-1.0, 1.0, 2.0]])
    path = run("restoredem", INPUT=patches(tmp_path, heights, nodata=nodata))["OUTPUT"]
    dataset = gdal.Open(path)
    assert (dataset.GetRasterBand(1).GetNoDataValue() == nodata) == kept
    np.testing.assert_array_equal(np.isnan(read_raster(path)["height"]), heights == nodata)


def test_the_result_loads_styled(source):
    layer = run_and_load("restoredem", INPUT=source)["OUTPUT"]
    assert layer.renderer().type() == "singlebandpseudocolor"


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"EXTENT": "0,100,0,100"}, "outside the DEM"),
        ({"EXTENT": "0,1e9,0,1e9"}, "far more than the DEM has"),
        ({"CELL_SIZE": 1e-4}, "The limit is"),
        ({"CELL_SIZE": 1e4}, "larger than the whole extent"),
    ],
)
def test_impossible_grids_are_refused(tmp_path, source, parameters, words):
    with pytest.raises(QgsProcessingException, match=words):
        run("restoredem", INPUT=source, OUTPUT=tmp_path / "out.tif", **parameters)
    assert not (tmp_path / "out.tif").exists()


def test_a_foreign_file_is_refused(tmp_path):
    (tmp_path / "notes.patches").write_text("diff --git")
    with pytest.raises(QgsProcessingException, match=r"notes\.patches is not a \.patches file"):
        run("restoredem", INPUT=tmp_path / "notes.patches")
