import numpy as np
import pytest
from helpers import Log, column, make_layer, open_layer, read_raster, run
from station_layers import (
    CENTRE,
    COLLOCATION,
    THIN_PLATE,
    TRUTH,
    convert,
    noisy_network,
    station_layer,
)
from velocity_cases import network, rigid_velocity, rotation_vector

LON, LAT, VELOCITY = noisy_network()


def predict(stations, points, log=None, **parameters):
    return run("predictvelocity", log, INPUT=stations, POINTS=points, **parameters)["OUTPUT"]


@pytest.mark.parametrize("algorithm", ["velocityfield", "strainrate"])
def test_points_at_cell_centres_get_the_values_of_the_rasters(algorithm):
    stations = station_layer(LON, LAT, VELOCITY)
    grid = {"EXTENT": "24,26,44,46", "CELL_SIZE": 0.5}
    raster = read_raster(run(algorithm, INPUT=stations, METHOD=COLLOCATION, **grid)["OUTPUT"])
    x, y = convert(*(axis.ravel() for axis in raster.centres), "EPSG:4326", "EPSG:32635")
    points = predict(stations, make_layer(list(zip(x, y)), "EPSG:32635"), METHOD=COLLOCATION)
    for name in raster.names:
        np.testing.assert_allclose(column(points, name), raster[name].ravel(), rtol=1e-4, atol=1e-5)


def test_every_feature_stays_in_order_and_none_is_masked():
    log = Log()
    points = make_layer([(34, 45), None, CENTRE], ve=[7.0, 8.0, 9.0])
    result = predict(station_layer(LON, LAT, VELOCITY), points, log)
    assert column(result, "ve_in").tolist() == [7, 8, 9]
    assert np.isfinite(column(result, "ve")).tolist() == [True, False, True]
    assert column(result, "ve")[2] == pytest.approx(TRUTH(*map(np.float64, CENTRE))[0], abs=0.3)
    far, _, near = column(result, "sigma_ve")
    assert far > 3 * near
    assert "1 point(s) lie more than" in log.text


def test_each_point_of_a_multipoint_gets_its_own_value(tmp_path):
    points = make_layer(["MultiPoint (24 44, 26 46)"], kind="MultiPoint", fid=[1])
    stations = station_layer(LON, LAT, VELOCITY)
    result = predict(stations, points, METHOD=THIN_PLATE, OUTPUT=tmp_path / "points.gpkg")
    expected = TRUTH(np.array([24.0, 26]), np.array([44.0, 46]))[:, 0]
    np.testing.assert_allclose(column(result, "ve"), expected, atol=0.5)


def test_no_points_give_an_empty_layer():
    assert (
        open_layer(predict(station_layer(LON, LAT, VELOCITY), make_layer([]))).featureCount() == 0
    )


def test_a_global_network_predicts_all_over_the_globe():
    rng = np.random.default_rng(0)
    lon, lat = rng.uniform(0, 360, 306), np.degrees(np.arcsin(rng.uniform(-1, 1, 306)))
    velocity = rigid_velocity(rotation_vector(CENTRE), lon, lat)
    stations = station_layer(lon[6:], lat[6:], velocity[6:])
    result = predict(stations, make_layer(list(zip(lon, lat))[:6]), METHOD=THIN_PLATE)
    np.testing.assert_allclose(column(result, "vn"), velocity[:6, 1], atol=1e-4)
    assert np.isnan(column(result, "vu")).all()


def test_an_error_that_all_stations_share_does_not_average_out(tmp_path):
    path = tmp_path / "covariance.txt"
    np.savetxt(path, np.kron(np.ones((64, 64)), np.diag([0, 0, 4.0])) + 0.01 * np.eye(192))
    ve = np.where(np.arange(64) == 5, np.nan, VELOCITY[:, 0])
    stations, points = station_layer(LON, LAT, VELOCITY, ve=ve), make_layer([CENTRE])
    alone = predict(stations, points, METHOD=THIN_PLATE, SIGMA_KIND=1)
    full = predict(stations, points, METHOD=THIN_PLATE, SIGMA_KIND=1, COVARIANCE=path)
    assert column(full, "sigma_vu") == pytest.approx(2, abs=0.01)
    assert column(full, "sigma_exx") == pytest.approx(column(alone, "sigma_exx"))


def test_a_station_that_the_fit_discounts_is_named_without_asking_for_residuals():
    velocity = VELOCITY.copy()
    velocity[7, 2] -= 100
    stations, log = station_layer(LON, LAT, velocity), Log()
    predict(stations, make_layer([CENTRE]), log)
    warning = next(text for text in log.warnings if text.startswith("In up"))
    name, misfit = warning.split("mm/yr: ")[1].split(",")[0].rsplit(" ", 1)
    assert name == "#8"
    assert float(misfit) == pytest.approx(100, abs=5)


@pytest.mark.parametrize("spread", ["wide", "global"])
def test_a_result_depends_neither_on_the_other_points_nor_on_the_extent(spread, tmp_path):
    rng = np.random.default_rng(1)
    around = network(CENTRE, 64, 2000e3)
    if spread == "global":
        around = rng.uniform(0, 360, 150), np.degrees(np.arcsin(rng.uniform(-1, 1, 150)))
    lon, lat = np.hstack([[LON, LAT], around])
    velocity = np.vstack([VELOCITY[:, :2], rng.normal(15, 3, (len(lon) - 64, 2))])
    common = {"INPUT": station_layer(lon, lat, velocity), "METHOD": THIN_PLATE}
    alone, among = (
        run("predictvelocity", POINTS=make_layer(points), **common)["OUTPUT"]
        for points in ([(25.5, 45.5)], [(25.5, 45.5), (5, 32)])
    )
    for extent in ("25,26,45,46", "-15,50,20,46"):
        results = run(
            "strainrate", EXTENT=extent, CELL_SIZE=1, RESIDUALS=tmp_path / "r.gpkg", **common
        )
        raster = read_raster(results["OUTPUT"])
        assert open_layer(results["RESIDUALS"]).featureCount() == results["STATION_COUNT"]
        for name in ("exy", "sigma_exy"):
            (cell,) = raster[name][0, raster.centres[0][0] == 25.5]
            assert [column(among, name)[0], cell] == pytest.approx(
                [column(alone, name)[0]] * 2, rel=1e-4
            )
