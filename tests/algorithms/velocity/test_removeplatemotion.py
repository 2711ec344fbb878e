import numpy as np
import pytest
from helpers import Log, column, run
from qgis.core import QgsProcessingException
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


def relative(results):
    return np.column_stack([column(results["OUTPUT"], name) for name in ("ve", "vn", "vu")])


def test_a_given_pole_is_subtracted_and_the_result_feeds_the_next_algorithm():
    layer = station_layer(LON, LAT, VELOCITY / 1000, sigma=1e-4)
    results = run("removeplatemotion", INPUT=layer, UNITS=1, **POLE)
    np.testing.assert_allclose(relative(results), OWN, atol=1e-6)
    np.testing.assert_allclose(column(results["OUTPUT"], "se"), 0.1)
    log = Log()
    run("velocityfield", log, INPUT=results["OUTPUT"], METHOD=THIN_PLATE, CELL_SIZE=1)
    assert "EAST_FIELD = ve, NORTH_FIELD = vn, UP_FIELD = vu, EAST_SIGMA_FIELD = se," in log.text


def test_an_estimated_pole_can_be_given_again_with_its_covariance():
    first = run("removeplatemotion", INPUT=stations(), STABLE='"rigid"')
    assert {name: first[name] for name in POLE} == pytest.approx(POLE)
    assert first["STABLE_COUNT"] == 15
    assert column(first["OUTPUT"], "stable").tolist() == STABLE.tolist()
    np.testing.assert_allclose(relative(first), OWN, atol=1e-5)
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
