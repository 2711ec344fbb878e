import numpy as np
import pytest
from helpers import Log, column, make_layer, run, run_and_load
from qgis.core import QgsDistanceArea, QgsGeometry
from station_layers import THIN_PLATE, TRUTH, distinct_layer, distinct_stations, station_layer
from velocity_cases import network, true_strain

TENSOR = ("exx", "eyy", "exy", "rotation")


def box(west, east, south, north):
    return f"({west} {south}, {west} {north}, {east} {north}, {east} {south}, {west} {south})"


def zones(*texts, **columns):
    return make_layer(texts, kind="MultiPolygon", **columns)


def tensors(results, prefix=""):
    return np.column_stack([column(results["OUTPUT"], prefix + name) for name in TENSOR])


def test_the_mean_over_the_area_gives_tensor_and_moment_rate():
    lon, lat = network((25, 45), 225)
    holed = f"{box(24, 26, 44, 46)}, {box(24.2, 25, 44.2, 45)}"
    text = f"MultiPolygon (({holed}), ({box(26.2, 27, 44, 45)}))"
    layer, log = station_layer(lon, lat, TRUTH(lon, lat), sigma=0), Log()
    options = {"METHOD": THIN_PLATE, "UNCERTAINTY": False, "THICKNESS": 11, "RIGIDITY": 33}
    results = run(
        "zonalstrain", log, INPUT=layer, ZONES=zones(None, text, zone=["a", "b"]), **options
    )
    x, y = np.meshgrid(np.arange(24.01, 27, 0.02), np.arange(44.01, 46, 0.02))
    inside = (x < 26) & ~((x > 24.2) & (x < 25) & (y > 44.2) & (y < 45)) | (x > 26.2) & (y < 45)
    mean = np.average(true_strain(TRUTH, x, y)[inside], 0, np.cos(np.radians(y[inside])))
    np.testing.assert_allclose(tensors(results), [[np.nan] * 4, mean], atol=0.3)
    meter = QgsDistanceArea()
    meter.setEllipsoid("EPSG:7019")
    area = meter.measureArea(QgsGeometry.fromWkt(text).densifyByCount(50))
    assert column(results["OUTPUT"], "area_km2")[1] == pytest.approx(area / 1e6, rel=1e-5)
    e2, e1 = np.linalg.eigvalsh([[mean[0], mean[2]], [mean[2], mean[1]]]) * 1e-9
    moment = 2 * 33e9 * 11e3 * area * max(abs(e1), abs(e2), abs(e1 + e2))
    assert column(results["OUTPUT"], "moment_rate")[1] == pytest.approx(moment, rel=0.01)
    assert (results["ZONE_COUNT"], results["STATION_COUNT"]) == (1, 225)
    assert column(results["OUTPUT"], "zone") == ["a", "b"]
    assert "skipped: 1" in log.text


def test_sigmas_of_noise_are_the_sum_of_each_stations_effect():
    given = distinct_stations(9)[2]
    shapes = zones(f"MultiPolygon (({box(23.5, 26, 44, 45)}))")
    options = {"ZONES": shapes, "METHOD": 6, "SIGMA_KIND": 1}
    results = run("zonalstrain", INPUT=distinct_layer(9, corr=None), **options)
    effects = []
    for name, row in np.ndindex(2, 9):
        rate, sigma = ("ve", "vn")[name], ("se", "sn")[name]
        moved = {rate: given[rate] + given[sigma] * (np.arange(9) == row)}
        changed = run("zonalstrain", INPUT=distinct_layer(9, **moved), UNCERTAINTY=False, **options)
        effects.append(tensors(changed) - tensors(results))
    np.testing.assert_allclose(
        tensors(results, "sigma_"), np.linalg.norm(effects, axis=0), rtol=0.03
    )


def test_sigmas_hold_the_truth_and_fall_with_the_size_of_a_zone():
    radii, offsets = (0.002, 0.4, 1.5), np.linspace(-1, 1, 101)[1::2]
    shapes = [f"MultiPolygon (({box(25 - r, 25 + r, 45 - r, 45 + r)}))" for r in radii]
    results = run("zonalstrain", INPUT=distinct_layer(), ZONES=zones(*shapes))
    x, y = np.meshgrid(offsets, offsets)
    truth = [true_strain(TRUTH, 25 + r * x, 45 + r * y).mean(axis=(0, 1)) for r in radii]
    sigmas = tensors(results, "sigma_")
    assert (np.abs(tensors(results) - truth) < 3 * sigmas).all()
    assert (sigmas[2] < sigmas[0] / 2).all()
    large = {
        field.name(): column(results["OUTPUT"], field.name())[2]
        for field in results["OUTPUT"].fields()
    }
    # Far from zero the moment rate is linear in the largest of its three rates.
    largest = max(("e1", "e2", "dilatation"), key=lambda name: abs(large[name]))
    share = large[f"sigma_{largest}"] / abs(large[largest])
    assert large["sigma_moment_rate"] == pytest.approx(share * large["moment_rate"], rel=0.1)
    assert large["significance"] > 1


def test_the_slip_of_a_creeping_fault_is_in_the_mean():
    lon, lat = network((0, 0), 64, 60e3)
    noise = 0.1 * np.random.default_rng(0).normal(size=(64, 2))
    trace = make_layer(["LineString (0 -2, 0 2)"], kind="LineString", depth=[0.0])
    results = run(
        "zonalstrain",
        INPUT=station_layer(lon, lat, np.outer(lon > 0, [0, 20]) + noise),
        ZONES=zones(f"MultiPolygon (({box(-0.1, 0.3, -0.2, 0.2)}))"),
        FAULTS=trace,
        FAULT_DEPTH_FIELD="depth",
        METHOD=5,
        TOTAL_WEIGHT=12,
    )
    shear = 20e3 / (2 * 0.4 * 111.32)
    np.testing.assert_allclose(tensors(results)[0], [0, 0, shear, shear], atol=0.03 * shear)


def test_a_crossed_polygon_is_repaired_and_every_zone_is_drawn():
    crossed = "MultiPolygon (((24 44, 26 46, 26 44, 24 46, 24 44)))"
    halves = "MultiPolygon (((24 44, 25 45, 24 46, 24 44)), ((26 44, 26 46, 25 45, 26 44)))"
    log, options = Log(), {"METHOD": THIN_PLATE, "UNCERTAINTY": False}
    results = run_and_load(
        "zonalstrain", log, INPUT=distinct_layer(), ZONES=zones(crossed, halves), **options
    )
    np.testing.assert_allclose(*tensors(results), atol=1e-3)
    assert "repaired for the computation: 1" in log.text
    layer = results["OUTPUT"]
    rules = [rule.filterExpression() for rule in layer.renderer().rootRule().children()]
    assert sum(len(list(layer.getFeatures(rule))) for rule in rules) == 2
