import numpy as np
import pytest
from helpers import Log, column, make_layer, open_layer, read_raster, run, run_and_load, vertices
from qgis.core import QgsDistanceArea, QgsPointXY, QgsProcessingException
from station_layers import (
    BSPLINE,
    CENTRE,
    THIN_PLATE,
    TRUTH,
    cell_positions,
    noisy_network,
    station_layer,
)
from velocity_cases import network, smooth_field

LON, LAT, VELOCITY = noisy_network()
QUICK = {"METHOD": THIN_PLATE, "UNCERTAINTY": False, "CELL_SIZE": 0.25}


def field(layer, log=None, **parameters):
    return read_raster(run("velocityfield", log, INPUT=layer, **{**QUICK, **parameters})["OUTPUT"])


def test_the_defaults_give_named_bands_that_hold_the_truth_within_their_sigmas():
    results = run("velocityfield", INPUT=station_layer(LON, LAT, VELOCITY))
    raster = read_raster(results["OUTPUT"])
    assert raster.names == ["ve", "vn", "vu", "sigma_ve", "sigma_vn", "sigma_vu"]
    assert set(raster.units) == {"mm/yr"}
    lon, lat, valid = cell_positions(raster)
    errors = np.abs(raster.values[:3, valid] - TRUTH(lon, lat).T)
    assert np.median(errors) < 0.15
    assert np.mean(errors < 2 * raster.values[3:, valid]) > 0.85
    assert results["STATION_COUNT"] == results["SITE_COUNT"] == 64


def test_mixed_longitudes_across_180_give_one_compact_raster():
    truth, (lon, lat) = smooth_field((179.5, -40)), network((179.5, -40), 100)
    mixed = np.where(np.arange(100) % 2, lon % 360, lon)
    raster = field(station_layer(mixed, lat, truth(lon, lat)))
    x, y = raster.centres
    assert 175 < x.min() < 180 < x.max() < 184
    assert np.nanmedian(np.abs(raster["ve"] - truth(x, y)[..., 0])) < 0.1


def test_the_raster_lies_under_its_stations_in_either_convention():
    west = field(station_layer(LON - 140, LAT, VELOCITY))
    east = field(station_layer(LON + 220, LAT, VELOCITY))
    assert east.transform[0] - west.transform[0] == 360
    assert -120 < west.transform[0] < -118
    np.testing.assert_allclose(east.values, west.values, atol=1e-4)
    across = field(station_layer(LON + 220, LAT, VELOCITY), EXTENT="-116,-114,44,46")
    assert np.isfinite(across.values).all()


@pytest.mark.parametrize("extent", [None, "24,26,44,46"])
def test_far_field_stations_change_nothing_and_are_named(extent):
    lon, lat = np.append(LON, [-155, 150]), np.append(LAT, [-45, -30])
    names = [*map(str, range(64)), "ANTI", "TIDB"]
    layer = station_layer(lon, lat, np.vstack([VELOCITY, np.full((2, 3), 60)]), site=names)
    log = Log()
    alone = field(station_layer(LON, LAT, VELOCITY), EXTENT=extent)
    np.testing.assert_array_equal(field(layer, log, EXTENT=extent).values, alone.values)
    assert "ANTI, TIDB" in log.text


def test_null_and_missing_geometry_are_skipped_not_read_as_zero():
    velocity = np.vstack([VELOCITY, [[np.nan, 1, 1], [-9999, 1, 1], [1, 1, 1]]])
    points = [*zip(LON, LAT), CENTRE, CENTRE, None]
    log = Log()
    found = field(make_layer(points, **dict(zip(("ve", "vn", "vu"), velocity.T))), log)
    np.testing.assert_array_equal(
        found.values, field(station_layer(LON, LAT, VELOCITY, sigma=0)).values
    )
    assert "2 station(s) without an east or north velocity" in log.text


def test_up_comes_from_the_stations_that_have_it():
    some = np.where(np.arange(64) % 4 == 1, np.nan, VELOCITY[:, 2] + 30)
    assert np.nanmin(field(station_layer(LON, LAT, VELOCITY, vu=some))["vu"]) > 24
    log = Log()
    assert field(station_layer(LON, LAT, VELOCITY, vu=0 * LON), log).names == ["ve", "vn"]
    assert "placeholder" in log.text


def test_metres_are_converted_and_noticed_if_the_unit_was_forgotten():
    layer, log = station_layer(LON, LAT, VELOCITY / 1000, sigma=1e-4), Log()
    expected = field(station_layer(LON, LAT, VELOCITY)).values
    np.testing.assert_allclose(field(layer, log, UNITS=1).values, expected, atol=1e-4)
    assert not log.warnings
    field(layer, log)
    assert "factor of 1000" in log.text


def test_text_fields_with_decimal_commas_and_chosen_names():
    texts = [[repr(float(v)).replace(".", ",") for v in values] for values in VELOCITY.T]
    layer = make_layer(list(zip(LON, LAT)), a=texts[0], b=texts[1])
    expected = field(station_layer(LON, LAT, VELOCITY[:, :2], sigma=0)).values
    np.testing.assert_array_equal(field(layer, EAST_FIELD="a", NORTH_FIELD="b").values, expected)
    with pytest.raises(QgsProcessingException, match=r"EAST_FIELD.*a, b"):
        field(layer)


def test_the_mask_ends_at_the_given_distance():
    layer, meter = station_layer(LON, LAT, VELOCITY), QgsDistanceArea()
    meter.setEllipsoid("EPSG:7019")
    raster = field(layer, MASK_DISTANCE=30_000, CELL_SIZE=0.4)
    stations = [QgsPointXY(*place) for place in zip(LON, LAT)]
    cells = [QgsPointXY(*place) for place in zip(*(axis.ravel() for axis in raster.centres))]
    near = [min(meter.measureLine(cell, each) for each in stations) <= 30_000 for cell in cells]
    assert np.isfinite(raster["ve"]).ravel().tolist() == near
    assert np.isnan(field(layer, EXTENT="10,40,35,55")["ve"]).mean() > 0.8
    assert np.isfinite(field(layer, EXTENT="10,40,35,55", MASK_DISTANCE=0).values).all()


def test_a_raster_of_several_windows_has_no_seams():
    raster = field(station_layer(LON, LAT, VELOCITY), EXTENT="24,26.1,45,45.8", CELL_SIZE=0.001)
    assert raster["ve"].shape == (800, 2100)
    assert max(np.abs(np.diff(raster["ve"], 2, axis=axis)).max() for axis in (0, 1)) < 0.005


def test_arrows_point_the_true_way_at_the_given_scale_with_their_ellipse():
    layers = run_and_load(
        "velocityfield",
        INPUT=station_layer(LON, LAT, VELOCITY),
        METHOD=THIN_PLATE,
        TARGET_CRS="EPSG:3413",
        CELL_SIZE=20_000,
        SYMBOL_SPACING=200_000,
        SYMBOL_SCALE=100,
        ARROWS="TEMPORARY_OUTPUT",
    )
    arrows, meter = layers["ARROWS"], QgsDistanceArea()
    meter.setSourceCrs(arrows.crs(), arrows.transformContext())
    meter.setEllipsoid("EPSG:7019")
    assert arrows.featureCount() > 5
    for arrow in arrows.getFeatures():
        (tail, tip), ellipse = arrow.geometry().asMultiPolyline()
        assert np.degrees(meter.bearing(tail, tip)) == pytest.approx(arrow["azimuth"], abs=0.01)
        assert meter.measureLine(tail, tip) == pytest.approx(100 * arrow["speed"], rel=1e-4)
        radii = np.array([meter.measureLine(tip, point) for point in ellipse]) / 244.77
        sigma = np.hypot(arrow["sigma_ve"], arrow["sigma_vn"])
        assert np.hypot(radii.min(), radii.max()) == pytest.approx(sigma, rel=1e-3)
    renderer = layers["OUTPUT"].renderer()
    assert renderer.classificationMin() == -renderer.classificationMax()
    assert "0.1 km" in arrows.renderer().rootRule().children()[-1].label()


def test_residuals_and_report_show_an_outlier_whose_name_stays_text(tmp_path):
    velocity, names = VELOCITY.copy(), [f"S{row}" for row in range(64)]
    velocity[27, 1] += 12
    names[27] = "<script>$x^$"
    results = run(
        "velocityfield",
        INPUT=station_layer(LON, LAT, velocity, site=names),
        CELL_SIZE=0.25,
        RESIDUALS=tmp_path / "Rest klaffungen ü.gpkg",
        REPORT=tmp_path / "report.html",
    )
    residuals = open_layer(results["RESIDUALS"])
    assert column(residuals, "name") == names
    np.testing.assert_allclose(vertices(residuals), np.column_stack([LON, LAT]))
    assert column(residuals, "outlier")[27] == 1
    assert column(residuals, "loo_vn")[27] == pytest.approx(12, abs=1)
    assert results["OUTLIER_COUNT"] == column(residuals, "outlier").sum() < 5
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert "<script>" not in page
    assert page.count("data:image/png") == 2


@pytest.mark.parametrize(
    ("layer", "parameters", "words"),
    [
        (lambda: make_layer(list(zip(LON, LAT)), None, ve=LON, vn=LAT), {}, "no CRS"),
        (lambda: station_layer(LAT, LON + 100, VELOCITY), {}, "x is the longitude"),
        (lambda: station_layer(LON[:1], LAT[:1], VELOCITY[:1]), {}, "at least 3"),
        (lambda: station_layer(LON, LAT, np.nan * VELOCITY), {}, "no station"),
        (lambda: station_layer(LON, 0 * LON + 45, VELOCITY), {}, "one line"),
        (lambda: station_layer(LON, LAT, VELOCITY), {"EXTENT": "60,70,0,10"}, "would be empty"),
        (lambda: station_layer(LON, LAT, VELOCITY), {"EXTENT": "500,520,4000,4010"}, "the Earth"),
        (lambda: station_layer(LON, LAT, VELOCITY), {"CELL_SIZE": 1e-7}, "limit"),
    ],
)
def test_bad_input_gets_a_reason_and_leaves_no_file(layer, parameters, words, tmp_path):
    with pytest.raises(QgsProcessingException, match=words):
        field(layer(), OUTPUT=tmp_path / "field.tif", **parameters)
    assert not list(tmp_path.iterdir())


def test_a_cancelled_run_leaves_no_file(tmp_path):
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        field(station_layer(LON, LAT, VELOCITY), Log(cancel_at=50), OUTPUT=tmp_path / "field.tif")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("method", range(5))
def test_three_stations_give_a_field_and_say_that_its_error_is_unknown(method, tmp_path):
    rows, log = [0, 7, 60], Log()
    outputs = {"ARROWS": "TEMPORARY_OUTPUT", "REPORT": tmp_path / "a.html" if not method else None}
    layer = station_layer(LON[rows], LAT[rows], VELOCITY[rows])
    raster = field(layer, log, METHOD=method, UNCERTAINTY=True, CELL_SIZE=1, **outputs)
    assert np.isfinite(raster["ve"]).all()
    assert np.isnan(raster["sigma_ve"]).all()
    assert "Three sites" in log.text


def test_the_log_has_the_table_of_levels_down_to_the_threshold():
    log = Log()
    field(station_layer(LON, LAT, VELOCITY[:, :2]), log, METHOD=BSPLINE, THRESHOLD=0.5)
    deviations = [float(line.split()[-1][:-1]) for line in log.infos if line.startswith("Level ")]
    assert deviations[-1] <= 0.5 < deviations[-2]


def test_chosen_fields_settle_a_layer_with_several_sets_of_rates():
    east, north, _ = VELOCITY.T
    rates = {"vel_e": east, "east_vel": -east, "east_rate": -east, "vel_n": north}
    layer, log = make_layer(list(zip(LON, LAT)), sig_e=LAT / 450, sig_n=LAT / 450, **rates), Log()
    with pytest.raises(QgsProcessingException, match="vel_e"):
        field(layer)
    assert np.nanmin(field(layer, log, EAST_FIELD="vel_e", NORTH_FIELD="vel_n")["ve"]) > 0
    assert "EAST_SIGMA_FIELD = sig_e" in log.text


def test_noise_is_unknown_for_a_component_without_sigmas():
    layer = station_layer(LON, LAT, VELOCITY, su=np.nan * LON)
    raster = field(layer, UNCERTAINTY=True, SIGMA_KIND=1, CELL_SIZE=0.04)
    assert 0.03 < np.nanmedian(raster["sigma_ve"]) < 0.15
    assert np.isnan(raster["sigma_vu"]).all()


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:4269"])
def test_the_raster_lies_under_stations_with_longitudes_past_180_in_any_datum(crs):
    places = np.random.default_rng(0).uniform([239, 36], [241, 38], (20, 2))
    source = make_layer(places.tolist(), crs, ve=places[:, 1], vn=places[:, 0] - 230)
    result = run("velocityfield", INPUT=source, CELL_SIZE=0.2, METHOD=3)
    assert 238 < read_raster(result["OUTPUT"]).transform[0] < 240
