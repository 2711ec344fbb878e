from pathlib import Path

import numpy as np
import pytest
from fault_cases import KM, degrees, noisy, places, velocity
from helpers import Log, column, make_layer, read_raster, run, run_and_load
from qgis.core import QgsProcessingException
from station_layers import THIN_PLATE, convert, station_layer

XY = places(25, 8)
# A creeping fault at 10° E, and one 50 km to its east that is locked to 7 km.
SLIPS = np.array([1.5, -12]), np.array([-3, 8])


def truth(xy):
    return velocity(xy, SLIPS[0], 0) + velocity(xy - [50, 0], SLIPS[1], 7)


def faults(depths=("0", "7,0")):
    lines = [
        convert(*degrees([[x, -200], [x, 200]]), "EPSG:4326", "EPSG:3857").T.tolist()
        for x in (0, 50)
    ]
    shapes = ["LineString ({} {}, {} {})".format(*a, *b) for a, b in lines]
    layer = make_layer(
        [*shapes, None], "EPSG:3857", "LineString", Name=["<b>A", "B", "C"], lock=[*depths, None]
    )
    return {"FAULTS": layer, "FAULT_DEPTH_FIELD": "lock"}


def stations():
    return station_layer(*degrees(XY), noisy(truth(XY), 0.1))


@pytest.mark.parametrize("algorithm", ["velocityfield", "strainrate"])
def test_rasters_show_the_faults_and_the_slip_rates_are_reported(algorithm, tmp_path):
    log, outputs = Log(), {"SLIP_RATES": tmp_path / "slip.shp", "REPORT": tmp_path / "report.html"}
    grid = {"EXTENT": "9.304,10.704,-0.6,0.6", "CELL_SIZE": 0.008}
    results = run(algorithm, log, INPUT=stations(), **faults(), **grid, **outputs)
    raster = read_raster(results["OUTPUT"])
    xy = (np.dstack(raster.centres).reshape(-1, 2) - [10, 0]) * KM
    if algorithm == "velocityfield":
        assert np.abs(raster.values[:2].reshape(2, -1).T - truth(xy)).max() < 0.5
    else:
        expected = 500 * 8 / np.pi * 7 / (49 + (xy[:, 0] - 50) ** 2)
        assert np.abs(raster["exy"].ravel() - expected).max() < 0.1 * expected.max()
    table = results["SLIP_RATES"]
    for name, values in {"dextral": [12, -8], "opening": [1.5, -3]}.items():
        errors, sigmas = column(table, name)[:2] - values, column(table, f"sd_{name}")[:2]
        assert (np.abs(errors) < 3 * sigmas).all()
        assert sigmas.max() < 0.5
    np.testing.assert_allclose(column(table, "lock_km"), [0, 7, np.nan])
    np.testing.assert_array_equal(column(table, "creep"), column(table, "dextral") * [1, np.nan, 1])
    figure = f"{column(table, 'dextral')[0]:.2f} ± {column(table, 'sd_dextral')[0]:.2f}"
    assert f"Fault <b>A: slip rate {figure}" in log.text
    page = Path(results["REPORT"]).read_text(encoding="utf-8")
    assert f'<td>&lt;b&gt;A</td><td class="number">{figure}' in page


def test_points_beside_a_creeping_trace_get_the_step():
    points = make_layer(degrees([[-0.1, 7], [0.1, 7]]).T.tolist())
    result = run("predictvelocity", INPUT=stations(), POINTS=points, METHOD=THIN_PLATE, **faults())
    assert np.diff(column(result["OUTPUT"], "vn")) == pytest.approx(-12, abs=0.5)
    assert 10 < column(result["OUTPUT"], "resolution").min() < 300


def test_every_method_of_the_comparison_gains_from_the_faults():
    table = run("comparemethods", INPUT=stations(), FOLDS=2, UNCERTAINTY=False, **faults())[
        "OUTPUT"
    ]
    # The noise alone has a mean length of 0.125, and a method that missed the step would have 1.
    assert column(table, "mean_error").max() < 0.4


def test_the_slip_rates_load_with_their_sense():
    common = {"INPUT": stations(), "UNCERTAINTY": False, "CELL_SIZE": 0.2, **faults()}
    layer = run_and_load("strainrate", SLIP_RATES="TEMPORARY_OUTPUT", **common)["SLIP_RATES"]
    right, left, _ = layer.renderer().rootRule().children()
    assert right.label() == "Right-lateral"
    for rule, name in ((right, "<b>A"), (left, "B")):
        assert [feature["Name"] for feature in layer.getFeatures(rule.filterExpression())] == [name]


@pytest.mark.parametrize(
    ("depth", "words"), [("15000", "kilometres"), ("-5", "positive"), ("deep", "not a number")]
)
def test_a_depth_that_cannot_be_names_its_feature(depth, words):
    with pytest.raises(QgsProcessingException, match=f"feature 2, field 'lock'.*{words}"):
        run("strainrate", INPUT=stations(), **faults(("0", depth)))


def test_faults_that_lie_elsewhere_are_not_used_in_silence():
    log, far = Log(), make_layer(["LineString (60 0, 60 1)"], kind="LineString")
    run(
        "velocityfield",
        log,
        INPUT=stations(),
        FAULTS=far,
        METHOD=THIN_PLATE,
        CELL_SIZE=0.5,
        SLIP_RATES="TEMPORARY_OUTPUT",
    )
    assert any("No fault lies near" in text for text in log.warnings)
