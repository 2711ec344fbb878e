from pathlib import Path

import numpy as np
import pytest
from helpers import Log, column, make_layer, run
from osgeo import osr
from qgis.core import QgsProcessingException
from scipy.optimize import least_squares
from station_layers import THIN_PLATE, station_layer
from velocity_cases import axes, network, rigid_velocity

POLE = {"POLE_LONGITUDE": -99.0, "POLE_LATITUDE": 55.0, "POLE_RATE": 0.26}
LON, LAT = network((10, 50), 25, 800e3)
PLATE = rigid_velocity(np.radians(0.26) * 1e3 * axes(np.float64(-99), np.float64(55))[2], LON, LAT)
STABLE = np.arange(25) < 15
OWN = np.column_stack([3.0 * ~STABLE, -2.0 * ~STABLE, 1 + LON / 10])
VELOCITY = OWN + np.column_stack([PLATE, 0 * LON])


def stations():
    return station_layer(LON, LAT, VELOCITY, "EPSG:3035", rigid=[str(int(s)) for s in STABLE])


def fields(results, names="ve vn vu"):
    return np.column_stack([column(results["OUTPUT"], name) for name in names.split()])


def test_a_given_pole_is_subtracted_and_the_result_feeds_the_next_algorithm():
    layer = station_layer(LON, LAT, VELOCITY / 1000, sigma=1e-4)
    results = run("removeplatemotion", INPUT=layer, UNITS=1, **POLE)
    np.testing.assert_allclose(fields(results), OWN, atol=1e-6)
    np.testing.assert_allclose(column(results["OUTPUT"], "se"), 0.1)
    log = Log()
    run("velocityfield", log, INPUT=results["OUTPUT"], METHOD=THIN_PLATE, CELL_SIZE=1)
    assert "EAST_FIELD = ve, NORTH_FIELD = vn, UP_FIELD = vu, EAST_SIGMA_FIELD = se," in log.text
    np.testing.assert_allclose(fields(results, "plate_ve plate_vn"), PLATE)


NAMES = "ve vn vu se sn su corr"
TABLE = np.column_stack([VELOCITY, np.outer(1 + LON / 50, [0.1, 0.3, 0.9, 0.4])])
RELATIVE = np.column_stack([OWN, TABLE[:, 3:]])


def test_each_chosen_field_is_read_in_centimetres():
    roles = ["EAST", "NORTH", "UP", "EAST_SIGMA", "NORTH_SIGMA", "UP_SIGMA", "CORRELATION", "NAME"]
    chosen = {f"{role}_FIELD": name for role, name in zip(roles, "abcdefgh")}
    values = dict(zip("abcdefg", (TABLE / ([10] * 6 + [1])).T))
    values["a"][7] = -999
    layer, log = make_layer(list(zip(LON, LAT)), h=[f"S{i}" for i in range(25)], **values), Log()
    results = run("removeplatemotion", log, INPUT=layer, UNITS=2, **chosen, **POLE)
    expected = np.where(np.arange(25)[:, None] == 7, np.nan, RELATIVE)
    np.testing.assert_allclose(fields(results, NAMES), expected, atol=1e-6)
    assert "skipped: S7" in log.text


def test_the_names_of_fields_are_read_whole():
    names = ["v_west", "vn", "v_down", "Se (95%)", "sn_2sigma", "su", "corr"]
    # What correlates with east does so with west in the opposite sense.
    values = TABLE * [-1, 1, -1, 1.959964, 2, 1, -1]
    layer = make_layer(list(zip(LON, LAT)), **dict(zip(names, values.T)))
    results = run("removeplatemotion", INPUT=layer, **POLE)
    np.testing.assert_allclose(fields(results, NAMES), RELATIVE, atol=1e-6)


def test_the_figures_are_those_of_plain_least_squares(tmp_path):
    random = np.random.default_rng(1)
    root = np.diag(np.tile([0.1, 0.3], 25)) + 0.02 * random.normal(size=(50, 50))
    np.savetxt(tmp_path / "matrix.txt", root @ root.T)
    velocity = PLATE.ravel() + 2 * root @ random.normal(size=50)
    layer = station_layer(LON, LAT, velocity.reshape(25, 2), sigma=0)
    results = run("removeplatemotion", INPUT=layer, COVARIANCE=tmp_path / "matrix.txt")

    def misfit(pole):
        vector = np.radians(pole[2]) * 1e3 * axes(*pole[:2])[2]
        return velocity - rigid_velocity(vector, LON, LAT).ravel()

    fit = least_squares(lambda pole: np.linalg.solve(root, misfit(pole)), list(POLE.values()))
    chi_square = 2 * fit.cost / 47
    sigmas = np.sqrt(chi_square * np.diag(np.linalg.inv(fit.jac.T @ fit.jac)))
    rms = np.sqrt(np.sum(misfit(fit.x) ** 2) / 25)
    names = [*POLE, "SIGMA_LONGITUDE", "SIGMA_LATITUDE", "SIGMA_RATE"]
    found = [results[name] for name in (*names, "REDUCED_CHI_SQUARE", "RMS_RESIDUAL")]
    assert found == pytest.approx([*fit.x, *sigmas, chi_square, rms], rel=1e-4)


def test_an_estimated_pole_can_be_given_again_with_its_covariance():
    first = run("removeplatemotion", INPUT=stations(), STABLE='"rigid"')
    assert {name: first[name] for name in POLE} == pytest.approx(POLE)
    assert first["STABLE_COUNT"] == 15
    assert column(first["OUTPUT"], "stable").tolist() == STABLE.tolist()
    np.testing.assert_allclose(fields(first), OWN, atol=1e-5)
    given = {name: first[name] for name in (*POLE, "POLE_COVARIANCE")}
    second = run("removeplatemotion", INPUT=stations(), **given)
    assert second["SIGMA_RATE"] == pytest.approx(first["SIGMA_RATE"])
    sigmas = [column(results["OUTPUT"], "se")[~STABLE] for results in (first, second)]
    np.testing.assert_allclose(*sigmas)
    assert (sigmas[0] > 0.102).all()


def by_proj(step):
    """Return the east and north velocity in mm/yr that a geocentric step of PROJ causes."""
    options, moved = osr.CoordinateTransformationOptions(), []
    for operation in (step, "+proj=noop"):
        options.SetOperation(
            "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad "
            f"+step +proj=cart +ellps=GRS80 +step {operation}"
        )
        points = [(lon, lat, 0, 2001) for lon, lat in zip(LON, LAT)]
        moved.append(osr.CoordinateTransformation(None, None, options).TransformPoints(points))
    change = 1000 * np.subtract(*moved)[:, :3]
    return np.column_stack([np.sum(change * axis, axis=1) for axis in axes(LON, LAT)[:2]])


@pytest.mark.parametrize("model", ["ITRF2014", "ITRF2020"])
def test_named_plates_move_as_in_proj(model):
    if not any(Path(folder, model).is_file() for folder in osr.GetPROJSearchPaths()):
        pytest.skip(f"this PROJ has no {model}")
    plates = "ANTA ARAB AUST EURA INDI NAZC NOAM NUBI PCFC SOAM SOMA"
    for plate in (plates + " AMUR CARB" * (model == "ITRF2020")).split():
        results = run("removeplatemotion", INPUT=stations(), PLATE=f"{model}:{plate}")
        expected = by_proj(f"+init={model}:{plate} +t_epoch=2000")
        np.testing.assert_allclose(fields(results, "plate_ve plate_vn"), expected, atol=1e-4)


@pytest.mark.parametrize(
    "given",
    [
        {"PLATE": " itrf2020: eura_t"},
        {"PLATE": "ITRF2020:EURA", "ORIGIN_RATE": "0.37,0.35,0.74"},
        {"POLE_RATES": "-0,085 -0,519 0,753", "ORIGIN_RATE": "0.37 0.35 0.74"},
    ],
)
def test_cartesian_rates_and_an_origin_rate_are_a_helmert_step(given):
    expected = by_proj(
        "+proj=helmert +dx=0.00037 +dy=0.00035 +dz=0.00074 +drx=-0.000085 +dry=-0.000519 "
        "+drz=0.000753 +t_epoch=2000 +convention=position_vector"
    )
    results = run("removeplatemotion", INPUT=stations(), **given)
    np.testing.assert_allclose(fields(results, "plate_ve plate_vn"), expected, atol=1e-4)
    np.testing.assert_allclose(fields(results), VELOCITY - np.c_[expected, 0 * LON], atol=1e-4)
    assert list(map(float, results["POLE_RATES"].split())) == pytest.approx([-0.085, -0.519, 0.753])


def test_velocities_that_are_plate_fixed_already_are_pointed_out():
    for velocity in (VELOCITY, OWN):
        log = Log()
        run(
            "removeplatemotion", log, INPUT=station_layer(LON, LAT, velocity), PLATE="ITRF2014:EURA"
        )
        assert ("relative to a plate already" in log.text) == (velocity is OWN)


def test_a_robust_pole_is_that_of_the_stations_without_the_blunder():
    velocity = PLATE + 0.15 * np.random.default_rng(0).normal(size=(25, 2))
    velocity[7, 0] += 60
    layer = station_layer(LON, LAT, velocity, sigma=0.15, site=[f"S{i}" for i in range(25)])
    log = Log()
    robust = run("removeplatemotion", log, INPUT=layer, ROBUST=True)
    clean = run("removeplatemotion", INPUT=layer, STABLE="site <> 'S7'")
    np.testing.assert_allclose(*(fields(each, "ve vn se sn stable") for each in (robust, clean)))
    np.testing.assert_allclose(fields(robust, "plate_ve plate_vn"), PLATE, atol=0.1)
    assert "estimate: S7" in log.text


def test_without_a_choice_all_stations_are_stable():
    assert run("removeplatemotion", INPUT=stations())["STABLE_COUNT"] == 25


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"POLE_RATE": 1}, "all three"),
        ({**POLE, "STABLE": "true"}, "not both"),
        ({**POLE, "POLE_COVARIANCE": "1 2 3"}, "six numbers"),
        ({**POLE, "POLE_COVARIANCE": "1 5 0 1 0 1"}, "not a covariance"),
        ({"STABLE": '"absent" = 1'}, "absent"),
        ({"STABLE": "1 +"}, "expression"),
        ({"PLATE": "ITRF2014:AMUR"}, "not known.*ITRF2020: AMUR"),
        ({"PLATE": "ITRF2014:EURA_T"}, "not known"),
        ({"PLATE": "ITRF2014:EURA", **POLE}, "both give the pole"),
        ({"PLATE": "ITRF2020:EURA_T", "ORIGIN_RATE": "1 2 3"}, "its own origin rate"),
        ({"POLE_RATES": "1,2,3"}, "not a number"),
        ({"ORIGIN_RATE": "1 2"}, "three numbers"),
        ({"STABLE": "false"}, "two stable stations"),
    ],
)
def test_bad_settings_get_a_reason(parameters, words):
    with pytest.raises(QgsProcessingException, match=words):
        run("removeplatemotion", INPUT=stations(), **parameters)
