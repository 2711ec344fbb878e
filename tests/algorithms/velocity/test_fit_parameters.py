"""Each parameter of the algorithms that fit stations, against a value worked out here."""

import re
from pathlib import Path

import numpy as np
import pytest
from helpers import Log, column, make_layer, read_raster, run, vertices
from qgis.core import QgsProcessingException
from scipy.spatial.distance import cdist
from station_layers import BSPLINE, COLLOCATION, ELASTIC, THIN_PLATE

from geospline.core.interpolation.crossvalidation import scattered_folds

# Sixteen stations around 0° E, 0° N, where a degree is as long everywhere and nothing is turned.
RNG = np.random.default_rng(3)
PLACES = (np.indices((4, 4)).reshape(2, -1).T - 1.5 + RNG.uniform(-0.3, 0.3, (16, 2))) / 10
METRES = np.array([111_319.5, 110_574.3])
RATES = RNG.normal([3, -5, 1], [2, 1, 3], (16, 3))
SIGMAS = np.array([0.2, 0.6, 1.1]) * RNG.uniform(0.7, 1.3, (16, 3))
CORR = RNG.uniform(0.3, 0.7, 16)
FIELDS = {
    "EAST_FIELD": "a",
    "NORTH_FIELD": "b",
    "UP_FIELD": "c",
    "EAST_SIGMA_FIELD": "d",
    "NORTH_SIGMA_FIELD": "f",
    "UP_SIGMA_FIELD": "g",
    "CORRELATION_FIELD": "i",
    "NAME_FIELD": "j",
}
NAMES = [f"P{row}" for row in range(16)]
KRIGING = {"METHOD": COLLOCATION, "KERNEL": 1, "LENGTH": 9e3, "SIGNAL": 2, "NUGGET": 0.1}
KRIGING.update(SIGMA_SCALE=1.5, UP_SETTINGS="LENGTH=9000 signal = 2; NUGGET=0,1 SIGMA_SCALE=1.5")
HERE = np.array([0.02, -0.03])
CELL = {"EXTENT": "0.01,0.03,-0.04,-0.02", "CELL_SIZE": 0.02, "EXACT": True}
MAPPERS = ["velocityfield", "strainrate", "predictvelocity"]


def layer(rows=slice(None), unit=1.0, places=PLACES):
    columns = [*(RATES / unit).T, *(SIGMAS / unit).T, CORR, np.array(NAMES)]
    named = {name: values[rows] for name, values in zip(FIELDS.values(), columns)}
    return make_layer(places[rows].tolist(), **named)


def at_here(algorithm, log=None, stations=None, here=HERE, **parameters):
    """Return the bands at one place, by name."""
    parameters = {"INPUT": stations or layer(), **FIELDS, **parameters}
    if algorithm == "predictvelocity":
        result = run(algorithm, log, POINTS=make_layer([here]), **parameters)["OUTPUT"]
        return {name: column(result, name)[0] for name in result.fields().names()}
    extent = ",".join(str(float(edge)) for edge in (here[:, None] + [-0.01, 0.01]).ravel())
    raster = read_raster(run(algorithm, log, **{**CELL, "EXTENT": extent, **parameters})["OUTPUT"])
    return dict(zip(raster.names, raster.values.ravel()))


def kriging_weights(axis, here=HERE, rows=slice(None)):
    """Return the stations' weights in a value and in its slopes by x and y, per kilometre."""
    known, asked = PLACES[rows] * METRES, here * METRES + [[0, 0], [1, 0], [0, 1]]
    own, cross = (4 / (1 + cdist(known, p, "sqeuclidean") / 9e3**2) for p in (known, asked))
    planes = [np.column_stack([np.ones(len(p)), p / 1e4]) for p in (known, asked)]
    own += np.diag((1.5 * SIGMAS[rows, axis]) ** 2 + 0.01)
    system = np.block([[own, planes[0]], [planes[0].T, np.zeros((3, 3))]])
    value, *moved = np.linalg.solve(system, np.vstack([cross, planes[1].T]))[:-3].T
    return value, *(1000 * (each - value) for each in moved)


def expected_bands(covariance):
    """Return the bands at HERE, for a (32, 32) covariance of all east, then all north rates."""
    (ve, by_x, by_y), (vn, vn_x, vn_y) = kriging_weights(0), kriging_weights(1)
    zero = np.zeros(16)
    operators = {
        "ve": np.r_[ve, zero],
        "vn": np.r_[zero, vn],
        "exx": 1e3 * np.r_[by_x, zero],
        "eyy": 1e3 * np.r_[zero, vn_y],
        "exy": 500 * np.r_[by_y, vn_x],
        "rotation": 500 * np.r_[-by_y, vn_x],
    }
    bands = {name: each @ RATES[:, :2].T.ravel() for name, each in operators.items()}
    for name, each in operators.items():
        bands[f"sigma_{name}"] = np.sqrt(each @ covariance @ each)
    return bands


def stated_covariance():
    east, north, shared = (np.diag(v) for v in (*SIGMAS.T[:2] ** 2, CORR * SIGMAS[:, :2].prod(1)))
    return np.block([[east, shared], [shared, north]])


def assert_bands(found, expected):
    shared = set(found) & set(expected)
    assert len(shared) >= 4
    for name in shared:
        assert found[name] == pytest.approx(expected[name], rel=0.003), name


@pytest.mark.parametrize(("option", "unit"), [(1, 1000), (2, 10)])
@pytest.mark.parametrize("algorithm", MAPPERS)
def test_fields_units_and_settings_give_what_kriging_by_hand_gives(algorithm, option, unit):
    found = at_here(algorithm, None, layer(unit=unit), UNITS=option, SIGMA_KIND=1, **KRIGING)
    assert_bands(found, expected_bands(stated_covariance()))
    if algorithm != "strainrate":
        up = kriging_weights(2)[0]
        assert found["vu"] == pytest.approx(up @ RATES[:, 2], rel=0.003)
        assert found["sigma_vu"] == pytest.approx(np.linalg.norm(up * SIGMAS[:, 2]), rel=0.003)


@pytest.fixture
def covariance_file(tmp_path):
    """The stated variances, with east rates that are correlated between the stations."""
    matrix = stated_covariance() * np.eye(32)
    matrix[:16, :16] += 0.8 * np.outer(SIGMAS[:, 0], SIGMAS[:, 0]) * (1 - np.eye(16))
    order = np.arange(32).reshape(2, 16).T.ravel()
    np.savetxt(tmp_path / "matrix.txt", matrix[np.ix_(order, order)])
    return tmp_path / "matrix.txt", matrix


@pytest.mark.parametrize("algorithm", MAPPERS)
def test_a_covariance_file_is_propagated_whole(algorithm, covariance_file):
    path, matrix = covariance_file
    found = at_here(algorithm, SIGMA_KIND=1, COVARIANCE=path, **KRIGING)
    assert_bands(found, expected_bands(matrix))


@pytest.mark.parametrize("algorithm", MAPPERS)
def test_repeating_every_row_changes_no_value_and_no_sigma(algorithm):
    twice = layer(np.tile(np.arange(16), 2))
    assert at_here(algorithm, None, twice) == pytest.approx(at_here(algorithm), rel=1e-4)


def plane_bands():
    slopes = np.linalg.lstsq(np.c_[np.ones(16), PLACES * METRES], RATES[:, :2], rcond=None)[0]
    ve, vn = np.r_[1, HERE * METRES] @ slopes
    return {"ve": ve, "vn": vn, "exx": 1e6 * slopes[1, 0], "eyy": 1e6 * slopes[2, 1]}


@pytest.mark.parametrize("method", [THIN_PLATE, ELASTIC])
@pytest.mark.parametrize("algorithm", MAPPERS)
def test_endless_smoothing_leaves_a_plane(algorithm, method):
    plain = make_layer(PLACES.tolist(), ve=RATES[:, 0], vn=RATES[:, 1])
    settings = {"METHOD": method, "SMOOTHING": 1e9, "UNCERTAINTY": False}
    found = at_here(algorithm, None, plain, **dict.fromkeys(FIELDS), **settings)
    assert not any(name.startswith("sigma") for name in found)
    for name, value in plane_bands().items():
        assert name not in found or found[name] == pytest.approx(value, rel=0.003)


@pytest.mark.parametrize("algorithm", MAPPERS)
def test_poissons_ratio_of_minus_one_keeps_east_out_of_north(algorithm):
    east_only = make_layer(PLACES.tolist(), ve=RATES[:, 0], vn=np.zeros(16))
    settings = {**dict.fromkeys(FIELDS), "METHOD": ELASTIC, "SMOOTHING": 0.01, "LENGTH": 8e3}
    name = "eyy" if algorithm == "strainrate" else "vn"
    apart, coupled = (at_here(algorithm, None, east_only, POISSON=p, **settings) for p in (-1, 1))
    assert abs(apart[name]) < 0.001 * abs(coupled[name])


@pytest.mark.parametrize("algorithm", MAPPERS)
def test_levels_passes_and_threshold_steer_the_b_spline(algorithm):
    def deviations(**settings):
        log = Log()
        at_here(algorithm, log, METHOD=BSPLINE, UNCERTAINTY=False, **settings)
        lines = log.text.split("Up, in")[0].splitlines()
        return [float(line.split()[-1][:-1]) for line in lines if line.startswith("Level ")]

    once, often, close = (
        deviations(LEVELS=3),
        deviations(LEVELS=3, PASSES=500),
        deviations(THRESHOLD=0.1),
    )
    assert len(once) == len(often) == 3
    assert often[-1] < once[-1] / 2
    assert close[-1] <= 0.1 < close[-2]


@pytest.mark.parametrize("algorithm", [*MAPPERS, "comparemethods"])
def test_the_merge_distance_is_in_metres_on_the_ground(algorithm):
    places, log = PLACES.copy(), Log()
    places[1] = places[0] + np.array([900, 0]) / METRES
    places[3] = places[2] + np.array([0, 1100]) / METRES
    extra = {"POINTS": make_layer([HERE])} if algorithm == "predictvelocity" else {"CELL_SIZE": 0.1}
    extra = {"FOLDS": 2} if algorithm == "comparemethods" else {**extra, "METHOD": THIN_PLATE}
    results = run(
        algorithm, log, INPUT=layer(places=places), MERGE_DISTANCE=1000, **FIELDS, **extra
    )
    assert results["STATION_COUNT"] == 16
    assert results["POINT_COUNT"] == 1 if "POINTS" in extra else results["SITE_COUNT"] == 15
    assert "into 15 sites" in log.text


@pytest.mark.parametrize("algorithm", MAPPERS[:2])
def test_residuals_are_station_minus_field_with_and_without_the_station(algorithm, tmp_path):
    outputs = {"RESIDUALS": "TEMPORARY_OUTPUT", "REPORT": tmp_path / "report.html"}
    results = run(algorithm, INPUT=layer(), **FIELDS, **KRIGING, **CELL, **outputs)
    residuals, withheld = np.empty((2, 16, 3))
    for row, axis in np.ndindex(16, 3):
        others = np.arange(16) != row
        residuals[row, axis] = kriging_weights(axis, PLACES[row])[0] @ RATES[:, axis]
        withheld[row, axis] = kriging_weights(axis, PLACES[row], others)[0] @ RATES[others, axis]
    table, residuals, withheld = results["RESIDUALS"], RATES - residuals, RATES - withheld
    assert column(table, "name") == NAMES
    for prefix, expected in (("", RATES), ("res_", residuals), ("loo_", withheld)):
        found = np.column_stack([column(table, prefix + name) for name in ("ve", "vn", "vu")])
        np.testing.assert_allclose(found, expected, atol=0.003)
    lengths, errors = np.hypot(*residuals.T[:2]), np.hypot(*withheld.T[:2])
    np.testing.assert_allclose(column(table, "residual"), lengths, atol=0.003)
    np.testing.assert_allclose(column(table, "loo_error"), errors, atol=0.003)
    assert results["RMS_RESIDUAL"] == pytest.approx(np.sqrt(np.mean(lengths**2)), rel=0.003)
    assert results["CV_ERROR"] == pytest.approx(errors.mean(), rel=0.003)
    assert results["OUTLIER_COUNT"] == column(table, "outlier").sum()
    assert f"{results['CV_ERROR']:.3f}" in Path(results["REPORT"]).read_text(encoding="utf-8")


def test_the_error_ellipse_lies_along_the_larger_sigma_and_leans_with_the_correlation():
    settings = {"SIGMA_KIND": 1, "SYMBOL_SCALE": 500, "ARROWS": "TEMPORARY_OUTPUT"}
    arrows = run("velocityfield", INPUT=layer(), **FIELDS, **KRIGING, **CELL, **settings)["ARROWS"]
    (arrow,) = arrows.getFeatures()
    line, ring = (
        np.array([[p.x(), p.y()] for p in part]) * METRES / 500
        for part in arrow.geometry().asMultiPolyline()
    )
    weights = np.kron(np.eye(2), np.ones(16)) * np.r_[kriging_weights(0)[0], kriging_weights(1)[0]]
    covariance = weights @ stated_covariance() @ weights.T
    assert line[1] - line[0] == pytest.approx(weights @ RATES[:, :2].T.ravel(), rel=0.003)
    assert arrow["corr"] == pytest.approx(
        covariance[0, 1] / np.sqrt(covariance.diagonal().prod()), rel=0.003
    )
    offsets = ring - line[1]
    chi_squares = np.einsum("pi,ij,pj->p", offsets, np.linalg.inv(covariance), offsets)
    np.testing.assert_allclose(chi_squares, 5.991, rtol=0.01)


def test_symbols_have_their_spacing_in_the_outputs_crs_and_their_scale_on_the_ground():
    grid = {"TARGET_CRS": "EPSG:3857", "EXTENT": "-1e4,1e4,-1e4,1e4", "CELL_SIZE": 1000}
    common = {"INPUT": layer(), **FIELDS, **KRIGING, **grid, "SYMBOL_SPACING": 5000}
    arrows = run("velocityfield", ARROWS="TEMPORARY_OUTPUT", UNCERTAINTY=False, **common)["ARROWS"]
    assert np.diff(vertices(arrows)[:8:2, 0]) == pytest.approx([5000] * 3)
    crosses = run("strainrate", CROSSES="TEMPORARY_OUTPUT", SYMBOL_SCALE=3, **common)["CROSSES"]
    lengths = [feature.geometry().length() for feature in crosses.getFeatures()]
    assert lengths == pytest.approx(3 * np.abs(column(crosses, "rate")), rel=0.01)


def test_crosses_keep_their_spacing_and_the_mask():
    grid = {"EXTENT": "-0.2,0.2,-0.2,0.2", "CELL_SIZE": 0.02, "CROSSES": "TEMPORARY_OUTPUT"}
    common = {"INPUT": layer(), **FIELDS, **KRIGING, **grid, "SYMBOL_SPACING": 0.1}
    assert run("strainrate", **common)["CROSSES"].featureCount() == 2 * 16
    raster = read_raster(run("strainrate", MASK_DISTANCE=4000, **common)["OUTPUT"])
    cells = np.column_stack([axis.ravel() for axis in raster.centres])
    near = cdist(cells * METRES, PLACES * METRES).min(axis=1) <= 4000
    assert np.isfinite(raster["exx"]).ravel().tolist() == near.tolist()


def test_the_comparison_withholds_each_station_and_uses_the_settings(covariance_file):
    settings = {key: value for key, value in KRIGING.items() if key not in ("METHOD", "KERNEL")}
    settings.update(SMOOTHING=1e9, POISSON=0, LEVELS=1, PASSES=2, THRESHOLD=50, UNCERTAINTY=False)
    path = covariance_file[0]
    np.savetxt(path, np.loadtxt(path) / 100)
    settings.update(FIELDS, COVARIANCE=path, EAST_SIGMA_FIELD="g")
    results = run("comparemethods", INPUT=layer(unit=10), UNITS=2, FOLDS=2, **settings)
    errors, folds = np.empty((16, 3)), scattered_folds(PLACES * METRES, 2)
    for row, axis in np.ndindex(16, 3):
        others = folds != folds[row]
        errors[row, axis] = kriging_weights(axis, PLACES[row], others)[0] @ RATES[others, axis]
    table, errors = results["OUTPUT"], RATES - errors
    lengths, row = np.hypot(*errors.T[:2]), column(table, "kernel").tolist().index(1)
    expected = {"mean_error": lengths.mean(), "max_error": lengths.max()}
    expected.update(rms_error=np.sqrt(np.mean(lengths**2)), up_error=np.abs(errors[:, 2]).mean())
    assert {name: column(table, name)[row] for name in expected} == pytest.approx(
        expected, rel=0.003
    )
    assert np.isnan(column(table, "coverage")).all()


@pytest.mark.parametrize("algorithm", [*MAPPERS, "comparemethods"])
def test_a_trusted_station_is_kept_whatever_the_test_says(algorithm):
    rates = np.tile([3.0, -5, 1], (16, 1)) + RNG.normal(0, 0.1, (16, 3))
    rates[5] += [9, 0, -20]
    columns = dict(zip(("ve", "vn", "vu"), rates.T))
    stations = make_layer(PLACES.tolist(), good=[int(row == 5) for row in range(16)], **columns)
    if algorithm == "comparemethods":
        tables = [
            run(algorithm, INPUT=stations, TRUSTED_FIELD=field, UNCERTAINTY=False, FOLDS=4)[
                "OUTPUT"
            ]
            for field in (None, "good")
        ]
        doubted, kept = (column(t, "mean_error")[column(t, "method") == 0] for t in tables)
        assert kept > doubted
        return
    logs, extra = (Log(), Log()), {**dict.fromkeys(FIELDS), "here": PLACES[5]}
    doubted, kept = (
        at_here(algorithm, log, stations, TRUSTED_FIELD=field, **extra)
        for log, field in zip(logs, (None, "good"))
    )
    assert ["#6" in "".join(log.warnings) for log in logs] == [True, False]
    if algorithm != "strainrate":
        assert [doubted["ve"], kept["ve"], kept["vu"]] == pytest.approx([3, 12, -19], abs=1)
        assert doubted["sigma_vu"] > 10


@pytest.mark.parametrize("method", [BSPLINE, COLLOCATION, THIN_PLATE, ELASTIC])
def test_the_logged_settings_repeat_a_fit_with_up(method):
    log = Log()
    first = at_here("predictvelocity", log, METHOD=method, UNCERTAINTY=False)
    horizontal, up = log.text.split("Up, in")
    found = re.findall(r"(length|signal|nugget|smoothing) (\d[\d.e+-]*\d)", horizontal)
    settings = {name.upper(): float(value) for name, value in found}
    if method == BSPLINE:
        settings = {"LEVELS": 1, "UP_SETTINGS": re.search(r"UP_SETTINGS\): (.*)", up)[1]}
    again = at_here("predictvelocity", METHOD=method, UNCERTAINTY=False, **settings)
    assert settings
    for name in ("vu", "ve", "exy")[: 1 if method == BSPLINE else 3]:
        assert again[name] == first[name]


def test_an_exact_spline_is_exact_in_up_too_and_unknown_settings_are_refused():
    found = at_here("predictvelocity", here=PLACES[6], METHOD=THIN_PLATE, SMOOTHING=0)
    assert [found["ve"], found["vn"], found["vu"]] == pytest.approx(RATES[6])
    with pytest.raises(QgsProcessingException, match="'WIDTH=3' cannot be read"):
        at_here("predictvelocity", METHOD=COLLOCATION, UP_SETTINGS="WIDTH=3")
