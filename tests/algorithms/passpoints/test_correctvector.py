import re

import numpy as np
import pytest
from helpers import Log, column, make_layer, open_layer, run, vertices
from passpoint_cases import ORIGIN, distorted, noisy, places, similar
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsWkbTypes,
)

from geospline.algorithms.passpoints.steps import batches

CRS = "EPSG:25832"


def passpoints(source, target, crs=CRS, **columns):
    return make_layer(source, crs, target_x=target[:, 0], target_y=target[:, 1], **columns)


def local_passpoints():
    """Return passpoints around the origin, with a distortion of decimetres."""
    return passpoints(places(40) - ORIGIN, distorted(places(40)) - ORIGIN)


def geometries(result):
    return [feature.geometry() for feature in open_layer(result).getFeatures()]


def transformed(points, source, target):
    crss = (QgsCoordinateReferenceSystem(crs) for crs in (source, target))
    transform = QgsCoordinateTransform(*crss, QgsProject.instance())
    return np.array([tuple(transform.transform(*point)) for point in points.tolist()])


def test_passpoints_land_and_carry_their_shifts(tmp_path):
    source = places(30)
    target = noisy(distorted(source))
    layer = make_layer([*source, None], CRS, dx=range(31), note=["Grüße"] * 31)
    result = run(
        "correctvector",
        PASSPOINTS=passpoints(source, target),
        INPUT=layer,
        ADD_SHIFTS=True,
        OUTPUT=tmp_path / "neue Punkte ä.gpkg",
    )
    output = result["OUTPUT"]
    assert np.abs(vertices(output) - target).max() < 1e-6
    assert np.allclose(column(output, "dy"), [*(target - source)[:, 1], np.nan], equal_nan=True)
    assert column(output, "dx_in").tolist() == list(range(31))
    assert column(output, "note") == ["Grüße"] * 31
    assert (result["FEATURE_COUNT"], result["OUTSIDE_COUNT"]) == (31, 0)
    assert result["VERTEX_COUNT"] == 30


@pytest.mark.parametrize("tolerance", [None, 0.001])
@pytest.mark.parametrize(
    "wkt",
    [
        "PointZM (100 200 3 4)",
        "MultiPointM ((100 200 3), (500 600 4))",
        "LineStringZ (100 100 1, 900 800 2)",
        "MultiLineStringZM ((100 100 1 5, 900 800 2 6), (0 0 3 7, 50 900 4 8))",
        "Polygon ((0 0, 900 0, 900 900, 0 0), (500 100, 800 100, 800 400, 500 100))",
        "MultiPolygonZ (((0 0 1, 400 0 2, 400 400 3, 0 0 1)), ((0 9 1, 0 90 1, 9 90 1, 0 9 1)))",
        "CompoundCurveM (CircularStringM (0 0 1, 200 200 2, 400 0 3), (400 0 3, 900 500 4))",
        "CurvePolygon (CompoundCurve (CircularString (0 0, 400 400, 800 0), (800 0, 0 0)))",
        "MultiSurface (CurvePolygon (CircularString (100 500, 900 500, 100 500)))",
        "MultiCurve (CircularString (0 0, 200 200, 400 0), LineString (0 500, 900 500))",
        "GeometryCollection (Point (1 2), LineString (100 100, 900 800))",
    ],
)
def test_keeps_every_geometry_type(wkt, tolerance):
    kind = wkt.split()[0]
    layer = make_layer([wkt, None, f"{kind} EMPTY"], CRS, kind)
    control = local_passpoints()
    result = run("correctvector", PASSPOINTS=control, INPUT=layer, DENSIFY_TOLERANCE=tolerance)
    points = run(
        "correctvector",
        PASSPOINTS=control,
        INPUT=make_layer(vertices(layer)[~np.isnan(vertices(layer)[:, 0])], CRS),
    )
    old, (new, missing, empty) = geometries(layer)[0], geometries(result["OUTPUT"])
    assert new.wkbType() == old.wkbType() and missing.isNull() and empty.isEmpty()
    assert new.constGet().partCount() == old.constGet().partCount()
    kept = [
        (*xy, v.z(), v.m()) for xy, v in zip(vertices(points["OUTPUT"]).tolist(), old.vertices())
    ]
    found = [(v.x(), v.y(), v.z(), v.m()) for v in new.vertices()]
    assert set(map(str, kept)) <= set(map(str, found))
    assert len(found) == len(kept) + result["ADDED_COUNT"]
    straight = "Point" not in kind and kind != "MultiSurface"
    assert (result["ADDED_COUNT"] > 0) == bool(tolerance and straight)


@pytest.mark.parametrize("method", [0, 4, 5, 6, 7])
def test_neighbours_stay_joined_across_batches(method, monkeypatch):
    monkeypatch.setattr(batches, "_BATCH_FEATURES", 1)
    halves = [
        "Polygon ((100 100, 903.7 811.3, 100 900, 100 100))",
        "Polygon ((100 100, 900 100, 903.7 811.3, 100 100))",
    ]
    result = run(
        "correctvector",
        PASSPOINTS=local_passpoints(),
        INPUT=make_layer(halves, CRS, "Polygon"),
        METHOD=method,
        KEEP_TOPOLOGY=False,
        DENSIFY_TOLERANCE=0.002,
    )
    first, second = geometries(result["OUTPUT"])
    joint = first.intersection(second)
    assert joint.type() == QgsWkbTypes.GeometryType.LineGeometry and joint.length() > 1070
    assert joint.constGet().nCoordinates() > 6 and first.combine(second).constGet().ringCount() == 1


def test_names_features_that_became_invalid_or_lie_outside():
    source = np.array([[0, 0], [1000, 0], [0, 1000], [1000, 1000], [500, 500.0]])
    target = source + np.outer([0, 0, 0, 0, 1], [0, -5])
    shapes = [
        "Polygon ((10 499, 990 499, 990 600, 500 500, 10 600, 10 499))",
        "Polygon ((10 10, 90 90, 90 10, 10 90, 10 10))",
        "Polygon ((900 900, 1100 900, 900 950, 900 900))",
    ]
    given = {"PASSPOINTS": passpoints(source, target), "INPUT": make_layer(shapes, CRS, "Polygon")}
    assert run("correctvector", **given)["INVALID_COUNT"] == 0
    given["KEEP_TOPOLOGY"] = False
    result = run("correctvector", log := Log(), **given)
    assert (result["INVALID_COUNT"], result["OUTSIDE_COUNT"]) == (1, 1)
    assert "Features (1): 1" in log.text and "less certain: 3" in log.text
    assert run("correctvector", DENSIFY_TOLERANCE=0.01, **given)["INVALID_COUNT"] == 0


def test_a_layer_in_another_crs_is_transformed_first():
    source = places(20)
    layer = make_layer(transformed(source, CRS, "EPSG:4258"), "EPSG:4258")
    log = Log()
    output = run("correctvector", log, PASSPOINTS=passpoints(source, source + 3), INPUT=layer)[
        "OUTPUT"
    ]
    assert np.abs(vertices(output) - source - 3).max() < 1e-5
    assert output.crs().authid() == CRS and "first transformed" in log.text


def test_pixels_without_a_crs_go_to_degrees():
    def degrees(pixels):
        return transformed(pixels * 2.5 + [500_000, 6_600_000], CRS, "EPSG:4258")

    source, new = (places(12) - ORIGIN) * [1, -1], (places(9, 3) - ORIGIN) * [1, -1]
    control = passpoints(source, degrees(source), None, target_crs=["EPSG:4258"] * 12)
    result = run("correctvector", PASSPOINTS=control, INPUT=make_layer(new, None))
    assert result["OUTPUT"].crs().authid() == "EPSG:4258" and result["RMS"] < 0.001
    assert np.abs(vertices(result["OUTPUT"]) - degrees(new)).max() < 1e-8


@pytest.mark.parametrize(
    ("crs", "shift", "words", "labelled"),
    [
        (CRS, 1e4, "another CRS", CRS),
        ("EPSG:4326", 1, "cannot be degrees", ""),
        (None, 1e5, "", ""),
    ],
)
def test_doubts_about_the_crs_are_reported(crs, shift, words, labelled):
    source, log = places(8), Log()
    control = passpoints(source, source + shift, crs)
    output = run("correctvector", log, PASSPOINTS=control, INPUT=make_layer(source, crs))["OUTPUT"]
    assert np.abs(vertices(output) - source - shift).max() < 1e-6
    assert output.crs().authid() == labelled
    assert words in log.warnings[0] if words else not log.warnings


def test_line_passpoints_correct_heights_too():
    source = places(15)
    ends = np.column_stack([source, np.arange(15) + 400, similar(source), np.arange(15) + 400.25])
    lines = ["LineStringZ ({} {} {}, {} {} {})".format(*row) for row in ends.tolist()]
    layer = make_layer(["PointZ (600500 5200500 10)"], CRS, "PointZ")
    control = make_layer(lines, CRS, "LineStringZ")
    output = run("correctvector", PASSPOINTS=control, INPUT=layer, ADD_SHIFTS=True)["OUTPUT"]
    assert np.abs(vertices(output) - similar(vertices(layer))).max() < 1e-6
    assert geometries(output)[0].vertexAt(0).z() == pytest.approx(10.25)
    assert column(output, "dz") == pytest.approx([0.25])


def test_heights_alone_on_official_benchmarks(real_data):
    path = real_data / "passpoints" / "finland_heights.csv"
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    layer = make_layer([f"PointZ ({x} {y} {z})" for x, y, z, _ in table], "EPSG:2393", "PointZ")
    output = run("correctvector", PASSPOINTS=path, INPUT=layer)["OUTPUT"]
    assert np.array_equal(vertices(output), table[:, :2]) and output.crs().authid() == "EPSG:2393"
    assert np.allclose([one.vertexAt(0).z() for one in geometries(output)], table[:, 3], 0, 1e-6)
    run("correctvector", log := Log(), PASSPOINTS=path, INPUT=make_layer(table[:1], "EPSG:2393"))
    assert "no Z values" in log.text


def test_honours_a_selection():
    layer = make_layer(places(5) - ORIGIN, CRS, number=range(5))
    QgsProject.instance().addMapLayer(layer)
    layer.selectByIds([2, 4])
    selected = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    output = run("correctvector", PASSPOINTS=local_passpoints(), INPUT=selected)["OUTPUT"]
    assert sorted(column(output, "number")) == [1, 3]


@pytest.mark.parametrize(
    ("geometry", "crs", "kind", "cancel_at", "words"),
    [
        (None, None, "NoGeometry", None, "no geometries"),
        ((9, 95), "EPSG:4326", "Point", None, "cannot be transformed: 1"),
        ((9, 9), CRS, "Point", 40, "Cancelled"),
    ],
)
def test_a_failure_leaves_no_output(tmp_path, geometry, crs, kind, cancel_at, words):
    given = {"PASSPOINTS": local_passpoints(), "INPUT": make_layer([geometry], crs, kind)}
    with pytest.raises(QgsProcessingException, match=words):
        run("correctvector", Log(cancel_at), OUTPUT=tmp_path / "out.gpkg", **given)
    assert not list(tmp_path.iterdir())


def test_geopackages_without_a_crs_are_not_taken_for_degrees(tmp_path):
    source, table = (places(9) - ORIGIN) / 20, tmp_path / "drawing.csv"
    np.savetxt(table, np.hstack([source, 2 * source + 5]), "%.9f", ",")
    path = run("importpasspoints", INPUT=table, OUTPUT=tmp_path / "drawing.gpkg")["OUTPUT"]
    result = run("correctvector", PASSPOINTS=path, INPUT=path)
    assert result["SCALE"] == pytest.approx(2) and not result["OUTPUT"].crs().isValid()


def test_target_heights_of_zero_are_no_heights():
    control = passpoints(places(5), places(5) + 1, source_z=[400.0] * 5, target_z=[0.0] * 5)
    layer = make_layer(["PointZ (600500 5200500 410)"], CRS, "PointZ")
    output = run("correctvector", log := Log(), PASSPOINTS=control, INPUT=layer, RADIUS=9)["OUTPUT"]
    assert geometries(output)[0].vertexAt(0).z() == 410
    assert "heights are not corrected" in log.text and "(RADIUS) is ignored" in log.text


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:21781"])
def test_lines_drawn_in_another_crs_lead_to_the_crs_of_the_targets(crs):
    swiss, source = "EPSG:2056", places(6) - ORIGIN + [2_600_000, 1_200_000]
    ends = np.hstack([transformed(one, swiss, crs) for one in (source, np.add(source, [3, -2]))])
    lines = ["LineString ({!r} {!r}, {!r} {!r})".format(*row) for row in ends.tolist()]
    given = {"PASSPOINTS": make_layer(lines, crs, "LineString"), "TARGET_CRS": swiss}
    output = run("correctvector", INPUT=make_layer([(2_600_100, 1_200_100)], swiss), **given)[
        "OUTPUT"
    ]
    assert np.abs(vertices(output) - [2_600_103, 1_200_098]).max() < 0.002
    assert output.crs().authid() == swiss


def test_lines_may_end_at_coordinates_of_the_targets_crs():
    source = places(6) - ORIGIN + [600_000, 200_000]
    ends = np.hstack([source, np.add(source, [2_000_001, 1_000_000])])
    lines = ["LineString ({!r} {!r}, {!r} {!r})".format(*row) for row in ends.tolist()]
    given = {"PASSPOINTS": make_layer(lines, "EPSG:21781", "LineString"), "TARGET_CRS": "EPSG:2056"}
    result = run("correctvector", log := Log(), INPUT=make_layer(source, "EPSG:21781"), **given)
    assert np.abs(vertices(result["OUTPUT"]) - ends[:, 2:]).max() < 1e-6 and not log.warnings


def test_targets_that_cannot_be_in_their_crs_are_named():
    control = passpoints(places(5), places(5)[:, ::-1])
    run("passpointresiduals", log := Log(), PASSPOINTS=control, TARGET_CRS=CRS)
    assert "The targets of 'layer': 5 point(s)" in log.text and "x and y exchanged" in log.text


def test_the_report_gives_areas_on_the_ground_in_web_mercator(tmp_path):
    corners = np.array([[0.0, 0], [200, 0], [200, 100], [0, 100]]) + np.array([0, 8_399_738])
    shape = "Polygon (({} {}, {} {}, {} {}, {} {}, {} {}))".format(*corners[[0, 1, 2, 3, 0]].flat)
    given = {"INPUT": make_layer([shape], "EPSG:3857", "Polygon"), "REPORT": tmp_path / "r.html"}
    run("correctvector", PASSPOINTS=passpoints(corners, corners + 1, "EPSG:3857"), **given)
    page = (tmp_path / "r.html").read_text(encoding="utf-8").partition("<h2>Areas")[2]
    # At 60° north a degree is 55,800 by 111,412 m, but on the map 111,319 by 222,639.
    area = 200 * 55_800 / 111_319 * 100 * 111_412 / 222_639
    assert float(re.search(r">(\d+\.\d\d)<", page)[1]) == pytest.approx(area, rel=1e-4)
