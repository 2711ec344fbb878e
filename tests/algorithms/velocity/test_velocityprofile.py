import numpy as np
import pytest
from helpers import Log, column, make_layer, run, run_and_load, vertices
from qgis.core import QgsDistanceArea, QgsPointXY, QgsProcessingException
from station_layers import (
    THIN_PLATE,
    TRUTH,
    convert,
    distinct_layer,
    distinct_stations,
    station_layer,
)
from velocity_cases import network, smooth_field, true_strain

METER = QgsDistanceArea()
METER.setEllipsoid("EPSG:7019")


def lines(*texts, crs="EPSG:4326"):
    return make_layer(texts, crs, "LineString")


def rows(results, kind, names):
    chosen = np.array(column(results["OUTPUT"], "kind")) == kind
    return np.array([np.array(column(results["OUTPUT"], name))[chosen] for name in names.split()])


@pytest.mark.parametrize(("centre", "crs"), [((25, 45), "EPSG:3857"), ((179.5, -40), "EPSG:4326")])
def test_the_field_is_turned_into_the_axes_of_the_line(centre, crs):
    truth, (lon, lat) = smooth_field(centre), network(centre, 225)
    x, y = np.add(centre, [[1.5, 1], [-1.5, -0.5]]).T
    x, y = (x, y) if crs == "EPSG:4326" else convert(x, y, "EPSG:4326", crs)
    line = lines(f"LineString ({x[0]} {y[0]}, {x[1]} {y[1]})", crs=crs)
    layer = station_layer(lon, lat, truth(lon, lat), sigma=0)
    options = {"METHOD": THIN_PLATE, "UNCERTAINTY": False, "WIDTH": 0.001}
    results = run("velocityprofile", INPUT=layer, LINE=line, **options)
    np.testing.assert_allclose(vertices(results["OUTPUT"])[[0, -1]], np.transpose([x, y]))
    lon, lat = convert(*vertices(results["OUTPUT"]).T, crs, "EPSG:4326")
    points = list(map(QgsPointXY, lon, lat))
    distance, azimuth = rows(results, "field", "distance azimuth")
    assert distance[-1] == pytest.approx(METER.measureLine(points) / 1000, rel=1e-5)
    bearings = np.array(list(map(METER.bearing, points, points[1:])))
    np.testing.assert_allclose(azimuth[:-1], np.degrees(bearings) % 360, atol=0.02)
    ahead = np.array([np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])
    left, velocity = np.array([-ahead[1], ahead[0]]), truth(lon, lat).T
    expected = [*(np.sum(axis * velocity[:2], axis=0) for axis in (ahead, left)), velocity[2]]
    np.testing.assert_allclose(
        rows(results, "field", "v_parallel v_normal vu"), expected, atol=0.02
    )
    exx, eyy, exy, _ = true_strain(truth, lon, lat).T
    pairs = ((ahead, ahead), (left, left), (ahead, left))
    expected = [np.einsum("im,ijm,jm->m", a, [[exx, exy], [exy, eyy]], b) for a, b in pairs]
    found = rows(results, "field", "e_parallel e_normal e_shear dilatation")
    np.testing.assert_allclose(found, [*expected, exx + eyy], atol=1)


def test_a_line_to_the_north_has_the_sigmas_of_north_and_west_and_its_swath(tmp_path):
    line, options = lines("LineString (25 43.5, 25 46)"), {"METHOD": THIN_PLATE}
    report = tmp_path / "report.html"
    results = run(
        "velocityprofile", INPUT=distinct_layer(), LINE=line, WIDTH=200, REPORT=report, **options
    )
    first = make_layer([(25, 43.5)])
    point = run("predictvelocity", INPUT=distinct_layer(), POINTS=first, **options)["OUTPUT"]
    names = {
        "v_parallel": "vn",
        "v_normal": "ve",
        "vu": "vu",
        "e_parallel": "eyy",
        "e_normal": "exx",
    }
    for ours, theirs in names.items():
        found = rows(results, "field", f"sigma_{ours}")[0, 0]
        assert found == pytest.approx(column(point, f"sigma_{theirs}")[0], rel=1e-4)
    lon, lat, given = distinct_stations()
    west = np.radians(25 - lon) * 6389 * np.cos(np.radians(lat))
    inside = np.flatnonzero((np.abs(west) < 100) & (lat > 43.5) & (lat < 46))
    inside = inside[np.argsort(lat[inside])]
    assert rows(results, "station", "name")[0].tolist() == [given["site"][row] for row in inside]
    assert (results["SWATH_COUNT"], results["STATION_COUNT"]) == (len(inside), 64)
    found = rows(results, "station", "distance offset")
    np.testing.assert_allclose(found, [111.12 * (lat[inside] - 43.5), west[inside]], atol=1)
    found = rows(
        results, "station", "v_parallel v_normal vu sigma_v_parallel sigma_v_normal sigma_vu"
    )
    expected = np.array([given[name] for name in ["vn", "ve", "vu", "sn", "se", "su"]])[:, inside]
    np.testing.assert_allclose(found, expected * np.c_[[1, -1, 1, 1, 1, 1]], rtol=0.05)
    assert "data:image/png" in report.read_text(encoding="utf-8")


def test_each_line_is_a_profile_and_an_empty_swath_is_reported(tmp_path):
    lon, lat = network((25, 45), 25)
    texts = [
        "MultiLineString ((24 45, 25 45, 25 45, 25 46), (30 45, 31 45))",
        None,
        "MultiLineString ((1 1, 1 1))",
    ]
    log, line = Log(), make_layer(texts, kind="MultiLineString")
    layer = station_layer(lon, lat, TRUTH(lon, lat)[:, :2], sigma=0)
    options = {"METHOD": THIN_PLATE, "REPORT": tmp_path / "report.html"}
    output = run_and_load("velocityprofile", log, INPUT=layer, LINE=line, **options)["OUTPUT"]
    profile, field = column(output, "profile"), np.array(column(output, "kind")) == "field"
    assert column(output, "azimuth")[field & (profile == 1)][[0, -1]] % 359.9 == pytest.approx(
        [90, 0], abs=0.2
    )
    assert set(profile[~field]) == {1}
    assert "swath of profile 2" in log.text
    assert "skipped: 2, 3" in log.text


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ((("LineString (24 45, 25 45)",), None), "no CRS"),
        ((("LineString (179 45, -179 45)",), "EPSG:4326"), "half way round"),
        ((("LineString (24 45, 25 145)",), "EPSG:4326"), "leaves the Earth"),
        (((), "EPSG:4326"), "holds no line"),
    ],
)
def test_a_bad_line_gets_a_reason(line, words):
    with pytest.raises(QgsProcessingException, match=words):
        run("velocityprofile", INPUT=distinct_layer(), LINE=lines(*line[0], crs=line[1]))
