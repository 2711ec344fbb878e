"""The layer PASSPOINTS, seen through a translation whose weighted mean is known."""

import numpy as np
import pytest
from helpers import Log, column, make_layer, open_layer, run, vertices
from qgis.core import QgsVectorLayer

PLACES = np.add([(0, 0), (100, 0), (0, 80), (100, 80), (40, 30.0)], (500_000, 5_400_000))
SHIFTS = np.array([(1.0, 20), (2, 22), (4, 21), (8, 27), (3, 24)])
HEIGHTS = np.array([410.0, 412, 415, 411, 420])
RISES = np.array([0.1, 0.2, 0.4, 0.8, 0.3])
COLUMNS = {
    "point": list("ABCDE"),
    "target_x": PLACES[:, 0] + SHIFTS[:, 0],
    "target_y": PLACES[:, 1] + SHIFTS[:, 1],
    "source_z": HEIGHTS,
    "target_z": HEIGHTS + RISES,
}


def mean_shift(passpoints, log=None, **settings):
    layer = make_layer(["PointZ (500050 5400040 400)"], "EPSG:25832", "PointZ")
    result = run(
        "correctvector", log, INPUT=layer, PASSPOINTS=passpoints, TRANSFORM=2, METHOD=9, **settings
    )
    moved = next(open_layer(result["OUTPUT"]).getFeatures()).geometry().vertexAt(0)
    return [moved.x() - 500_050, moved.y() - 5_400_040, moved.z() - 400]


def changed(field, value):
    return make_layer(PLACES, "EPSG:25832", **{**COLUMNS, field: [*COLUMNS[field][:4], value]})


@pytest.mark.parametrize("code", [-999.0, -9999.0, 9999.0, -32768.0])
@pytest.mark.parametrize("field", ["source_z", "target_z"])
def test_a_code_among_the_heights_costs_only_that_height(field, code):
    log = Log()
    assert mean_shift(changed(field, code), log) == pytest.approx([3.6, 22.8, 0.375])
    assert any(f"such as {code:g}" in text and text.endswith(": E") for text in log.warnings)


def test_a_code_among_the_targets_leaves_the_heights():
    assert mean_shift(changed("target_x", -9999.0)) == pytest.approx([3.75, 22.5, 0.36])


@pytest.mark.parametrize("gap", [-9999.0, None])
def test_a_missing_weight_is_the_median(gap):
    layer = make_layer(PLACES, "EPSG:25832", **COLUMNS, weight=[1.0, 2.0, 4.0, 9.0, gap])
    expected = np.average(np.c_[SHIFTS, RISES], axis=0, weights=[1, 2, 4, 9, 3])
    assert mean_shift(layer) == pytest.approx(expected)


def test_a_longitude_west_is_negative():
    places = np.array([(-120.0, 35.0), (-121.0, 36.5), (-119.5, 37.0)])
    targets = {"target_lon (°W)": -places[:, 0] - 0.001, "target_lat (°N)": places[:, 1]}
    residuals = run("passpointresiduals", PASSPOINTS=make_layer(places, **targets))["OUTPUT"]
    np.testing.assert_allclose(vertices(residuals) - places, [(0.001, 0)] * 3, atol=1e-9)


@pytest.mark.parametrize("provider", ["ogr", "UTF-8", "windows-1252"])
def test_a_csv_in_windows_1252_keeps_its_umlauts(tmp_path, provider, windows):
    path = tmp_path / "pp.csv"
    text = "name;x;y;Höhe;target_x;target_y;target_z\n"
    text += "Mühle;0;0;5;1;1;6\n\nMöhle;9;0;7;10;1;8\nÉtang;0;9;3;1;10;4\n"
    path.write_bytes(text.encode("cp1252"))
    uri = f"{path.as_uri()}?delimiter=;&xField=x&yField=y&encoding={provider}"
    layer = path if provider == "ogr" else QgsVectorLayer(uri, "pp", "delimitedtext")
    residuals = run("passpointresiduals", PASSPOINTS=layer)["OUTPUT"]
    assert column(residuals, "name") == ["Mühle", "Möhle", "Étang"]
    assert column(residuals, "source_z").tolist() == [5, 7, 3]


def test_fields_of_any_name_can_be_chosen():
    columns = dict(
        zip("abcde", COLUMNS.values()), f=[1.0, 2, 4, 9, 5], g=["ja", "no", "1", "1", "1"]
    )
    roles = ("NAME", "TARGET_X", "TARGET_Y", "SOURCE_Z", "TARGET_Z", "WEIGHT", "ENABLE")
    fields = {f"{role}_FIELD": name for role, name in zip(roles, columns)}
    expected = np.average(np.c_[SHIFTS, RISES], axis=0, weights=[1, 0, 4, 9, 5])
    layer = make_layer(PLACES, "EPSG:25832", **columns)
    assert mean_shift(layer, **fields) == pytest.approx(expected)
    residuals = run("passpointresiduals", PASSPOINTS=layer, **fields)["OUTPUT"]
    assert column(residuals, "name") == list("ABCDE")
    np.testing.assert_allclose(vertices(residuals), PLACES + SHIFTS, rtol=0, atol=1e-9)


@pytest.mark.parametrize("columns", [{"HT": [1.8] * 5}, {"target_z": [0.0] * 5}])
def test_a_pole_s_height_or_a_placeholder_is_no_target_height(columns):
    points = [f"PointZ ({x} {y} {z})" for (x, y), z in zip(PLACES, HEIGHTS)]
    targets = {key: COLUMNS[key] for key in ("target_x", "target_y")}
    layer = make_layer(points, "EPSG:25832", "PointZ", **targets, **columns)
    assert mean_shift(layer) == pytest.approx([3.6, 22.8, 0])
