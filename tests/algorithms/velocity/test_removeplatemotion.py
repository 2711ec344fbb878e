import numpy as np
import pytest
from helpers import Log, column, make_layer, run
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
    values = TABLE * [-1, 1, -1, 1.959964, 2, 1, 1]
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
        ({"STABLE": "false"}, "two stable stations"),
    ],
)
def test_bad_settings_get_a_reason(parameters, words):
    with pytest.raises(QgsProcessingException, match=words):
        run("removeplatemotion", INPUT=stations(), **parameters)
