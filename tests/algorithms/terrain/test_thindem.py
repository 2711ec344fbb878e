import numpy as np
import pytest
from dem_cases import rugged, with_voids
from helpers import Log, make_raster, read_raster, run
from osgeo import gdal
from qgis.core import QgsProcessingException

UTM = (412_345.678, 2.5, 0, 5_612_345.678, 0, -2.5)
MARS = "PROJ:+proj=eqc +lat_ts=15 +lon_0=137 +R=3396190 +units=m +no_defs"


def round_trip(source, tolerance, **parameters):
    thinned = run("thindem", INPUT=source, TOLERANCE=tolerance, **parameters)
    return thinned, read_raster(run("restoredem", INPUT=thinned["OUTPUT"])["OUTPUT"])


def largest_error(restored, heights):
    np.testing.assert_array_equal(np.isnan(restored["height"]), np.isnan(heights))
    return np.nanmax(np.abs(restored["height"] - heights))


@pytest.mark.parametrize(
    ("transform", "crs"),
    [
        (UTM, "EPSG:32632"),
        ((412_345.678, 2, 0, 5_612_345.678, 0, 3), None),
        ((412_345.678, 2, 1.5, 5_612_345.678, 1.5, -2), "EPSG:25832"),
        ((179.9, 1 / 1200, 0, -44, 0, -1 / 1200), "EPSG:4326"),
        (UTM, MARS),
    ],
    ids=["north-up", "south-up", "rotated", "geographic", "Mars"],
)
def test_heights_voids_grid_and_crs_come_back(tmp_path, transform, crs):
    heights = with_voids(rugged(40, 530)).astype(np.float32)
    path = make_raster(tmp_path / "Höhen modell.tif", np.nan_to_num(heights), transform, crs, 0)
    thinned, restored = round_trip(path, 0.5, OUTPUT=tmp_path / "Höhen modell.patches")
    errors = restored["height"] - heights
    assert largest_error(restored, heights) == thinned["MAX_ERROR"] <= 0.5
    assert thinned["RMSE"] == pytest.approx(np.sqrt(np.nanmean(errors**2)))
    assert thinned["SUM_ERROR"] == pytest.approx(np.nansum(np.abs(errors)))
    assert thinned["FILE_SIZE"] == (tmp_path / "Höhen modell.patches").stat().st_size
    assert restored.transform == transform
    assert restored.crs.toProj() == read_raster(path).crs.toProj()


def test_a_scaled_integer_band_is_thinned_in_real_heights(tmp_path):
    stored = np.rint(rugged(50, 60) * 10).astype(np.uint16)
    stored[5:9, 7] = 65535
    path = make_raster(tmp_path / "dem.tif", [stored * 0, stored], UTM, nodata=65535)
    dataset = gdal.Open(path, gdal.GA_Update)
    band = dataset.GetRasterBand(2)
    band.SetScale(0.1), band.SetOffset(-500), band.SetUnitType("ft")
    band = dataset = None
    _, restored = round_trip(path, 0.25, BAND=2)
    assert largest_error(restored, np.where(stored == 65535, np.nan, stored * 0.1 - 500)) <= 0.25
    assert restored.units == ["ft"]


def test_a_tolerance_of_zero_keeps_an_integer_dem_exactly(tmp_path):
    heights = np.rint(rugged(50, 60)).astype(np.int16)
    _, restored = round_trip(make_raster(tmp_path / "dem.tif", heights, UTM), 0)
    assert largest_error(restored, heights) == 0


def test_a_mosaic_gives_the_same_file_as_one_raster(tmp_path):
    heights = rugged(30, 600).astype(np.float32)
    parts = [
        make_raster(tmp_path / f"{x}.tif", heights[:, x : x + 300], (x, 1, 0, 0, 0, -1))
        for x in (0, 300)
    ]
    gdal.BuildVRT(str(tmp_path / "mosaic.vrt"), parts)
    make_raster(tmp_path / "whole.tif", heights)
    for name in ("mosaic.vrt", "whole.tif"):
        run("thindem", INPUT=tmp_path / name, TOLERANCE=1, OUTPUT=tmp_path / f"{name}.patches")
    assert len({path.read_bytes() for path in tmp_path.glob("*.patches")}) == 1


def test_an_empty_tolerance_is_chosen_and_logged(tmp_path):
    log = Log()
    result = run("thindem", log, INPUT=make_raster(tmp_path / "a.tif", rugged(40, 40, relief=800)))
    assert result["MAX_ERROR"] <= (tolerance := result["USED_TOLERANCE"])
    assert f"Tolerance {tolerance:g}," in log.text
    assert result["PATCH_COUNT"] <= 0.12 * 40 * 40
    assert (
        f"{tolerance:g}: about {int(float(format(result['PATCH_COUNT'], '.2g')))} patches"
        in log.text
    )
    assert log.text.count("At a tolerance of") == 4


def test_the_papers_settings(tmp_path):
    spike = np.zeros((51, 51), np.float32)
    spike[25, 25] = 1
    path = make_raster(tmp_path / "spike.tif", spike)
    peaks = [round_trip(path, 0.01, METHOD=m, PATCH_SIZE=10)[1].values[0, 25, 25] for m in range(5)]
    assert np.round(peaks, 1).tolist() == pytest.approx([0, 0, 0, 0, 1], abs=0.11)
    assert run("thindem", INPUT=path, TOLERANCE=0.1, CRITERION=1)["MAX_ERROR"] > 0.9


def test_cross_validation_finds_the_noise_of_a_plane(tmp_path):
    noise = np.random.default_rng(0).uniform(-3, 3, (321, 401))
    path = make_raster(tmp_path / "a.tif", 0.5 * np.indices(noise.shape)[0] + noise, UTM)
    result = run("thindem", INPUT=path, PATCH_SIZE=16, CROSS_VALIDATE=True)
    assert result["PATCH_COUNT"] == 20 * 25
    assert result["CV_RMSE"] == pytest.approx(3**0.5, rel=0.08)
    assert 2.9 < result["CV_MAX_ERROR"] < 4


def test_an_undeclared_code_becomes_a_void(tmp_path):
    heights, log = np.rint(rugged(30, 40)).astype(np.int16), Log()
    heights[5:8, 7] = -999
    path = run("thindem", log, INPUT=make_raster(tmp_path / "a.tif", heights, UTM), TOLERANCE=1)
    restored = read_raster(run("restoredem", INPUT=path["OUTPUT"])["OUTPUT"])
    assert largest_error(restored, np.where(heights == -999, np.nan, heights)) <= 1
    assert ["-999" in warning for warning in log.warnings] == [True]


def test_an_empty_raster_is_refused_without_output(tmp_path):
    path = make_raster(tmp_path / "a.tif", np.zeros((9, 9)), nodata=0)
    with pytest.raises(QgsProcessingException, match="only nodata"):
        run("thindem", INPUT=path, OUTPUT=tmp_path / "a.patches")
    assert not list(tmp_path.glob("*.patches")) and not list(tmp_path.glob(".*"))


def test_cancelling_leaves_no_output(tmp_path):
    path = make_raster(tmp_path / "a.tif", rugged(20, 2000))
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("thindem", Log(cancel_at=30), INPUT=path, OUTPUT=tmp_path / "a.patches")
    assert not list(tmp_path.glob("*.patches")) and not list(tmp_path.glob(".*"))


@pytest.mark.parametrize(
    ("name", "tolerance", "share"), [("bigtujunga.tif", 20, 0.2), ("N57E011.hgt", 10, 0.4)]
)
def test_real_dems_take_a_fraction_of_lerc(tmp_path, real_data, name, tolerance, share):
    source, lerc = real_data / "dem" / name, tmp_path / "lerc.tif"
    thinned, restored = round_trip(source, tolerance)
    assert largest_error(restored, read_raster(source).values[0]) <= tolerance
    if "LERC_ZSTD" not in gdal.GetDriverByName("GTiff").GetMetadata()["DMD_CREATIONOPTIONLIST"]:
        pytest.skip("this GDAL has no LERC")
    options = ["TILED=YES", "COMPRESS=LERC_ZSTD", f"MAX_Z_ERROR={tolerance}"]
    gdal.Translate(str(lerc), str(source), creationOptions=options)
    assert thinned["FILE_SIZE"] < share * lerc.stat().st_size
