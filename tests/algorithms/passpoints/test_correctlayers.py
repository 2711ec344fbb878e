import re

import numpy as np
import pytest
from helpers import Log, column, make_layer, open_layer, run, run_and_load, vertices
from osgeo import ogr
from parcel_fabrics import corner_angles, polygon
from passpoint_cases import ORIGIN, distorted, places, similar
from qgis.core import QgsFillSymbol, QgsProcessingException, QgsProject, QgsSingleSymbolRenderer

CRS = "EPSG:25832"
PARCEL = ORIGIN + np.array([[100, 100], [900, 100], [900, 400], [100, 400]])
HOUSE = ORIGIN + np.array([[300, 100], [340, 100], [340, 130], [300, 130]])


def control(move=distorted):
    target = move(places(40))
    return make_layer(places(40), CRS, target_x=target[:, 0], target_y=target[:, 1])


def cadastre():
    parcels = make_layer([polygon(PARCEL)], CRS, "Polygon", "Flurstücke", nr=["12/3"])
    parcels.setFieldAlias(0, "Nummer")
    parcels.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple({"color": "#123456"})))
    houses = make_layer([polygon(HOUSE)], CRS, "Polygon", "houses")
    marks = make_layer(
        [ORIGIN + np.array([900, 250]), ORIGIN - 500], CRS, name="marks", turn=[40.0, 0]
    )
    return [parcels, houses, marks]


def table(path, name):
    return open_layer(f"{path}|layername={name}")


def first(path, name):
    return next(table(path, name).getFeatures()).geometry()


@pytest.mark.parametrize("keep", [True, False])
def test_layers_that_touched_still_touch(keep):
    result = run("correctlayers", LAYERS=cadastre(), PASSPOINTS=control(), KEEP_TOPOLOGY=keep)
    parcel, house, mark = (first(result["OUTPUT"], one.name()) for one in cadastre())
    assert (parcel.contains(house) and parcel.touches(mark)) == keep
    names = ("FEATURE", "VERTEX", "ADDED", "JOINED", "OUTSIDE", "INVALID")
    assert [result[f"{name}_COUNT"] for name in names] == [
        4,
        12 + 3 * keep,
        3 * keep,
        3 * keep,
        2,
        0,
    ]


def test_a_layer_in_another_crs_is_joined_too():
    parcels, houses, _ = cadastre()
    houses = run("native:reprojectlayer", INPUT=houses, TARGET_CRS="EPSG:4258")["OUTPUT"]
    houses.setName("houses")
    result = run(
        "correctlayers", LAYERS=[parcels, houses], PASSPOINTS=control(), DENSIFY_TOLERANCE=0.01
    )
    parcel, house = (first(result["OUTPUT"], name) for name in ("Flurstücke", "houses"))
    assert parcel.contains(house) and result["JOINED_COUNT"] == 2 < result["ADDED_COUNT"]


def test_right_angles_and_angle_fields_apply_to_all_layers():
    given = {
        "LAYERS": cadastre(),
        "KEEP_RIGHT_ANGLES": True,
        "ANGLE_FIELDS": "Turn",
        "ANGLE_UNIT": 1,
    }
    result = run("correctlayers", PASSPOINTS=control(), **given)
    turns = corner_angles(vertices(table(result["OUTPUT"], "houses")))
    assert np.allclose(turns, 90, 0, 1e-5) and result["BENT_COUNT"] == 0
    # The similarity turns by 0.2°, and the waves by up to 0.08°.
    assert column(table(result["OUTPUT"], "marks"), "turn")[0] == pytest.approx(40.2, abs=0.09)


def test_a_whole_geopackage_comes_with_its_styles_aliases_and_plain_tables(
    tmp_path, windows, gdal_3_3
):
    owners = make_layer([None], None, "NoGeometry", "owners", fid=[7], who=["Müller"])
    given = {"PASSPOINTS": control(similar), "OUTPUT": tmp_path / "once.gpkg"}
    once = run("correctlayers", LAYERS=[*cadastre(), owners], **given)["OUTPUT"]
    twice = run("correctlayers", LAYERS=[once], **{**given, "OUTPUT": tmp_path / "twice.gpkg"})[
        "OUTPUT"
    ]
    parcels, dataset = table(twice, "Flurstücke"), ogr.Open(twice)
    assert {one.GetName() for one in dataset} == {
        "Flurstücke",
        "houses",
        "marks",
        "owners",
        "layer_styles",
    }
    assert parcels.renderer().symbol().color().name() == "#123456"
    assert parcels.fields().field("nr").alias() == "Nummer" and column(parcels, "nr") == ["12/3"]
    assert np.allclose(vertices(table(twice, "houses"))[:4], similar(similar(HOUSE)), 0, 1e-6)
    assert next(table(twice, "owners").getFeatures()).attributes() == [7, "Müller"]


def test_the_tables_are_loaded_and_namesakes_kept_apart(tmp_path):
    layers = [
        make_layer([place], CRS, name=name) for place, name in zip(places(3), ("a", "A", "gpkg|x"))
    ]
    run_and_load("correctlayers", LAYERS=layers, PASSPOINTS=control(), OUTPUT=tmp_path / "o.gpkg")
    sources = {
        one.source().partition("layername=")[2]
        for one in QgsProject.instance().mapLayers().values()
    }
    assert sources == {"a", "A_2", "layer_gpkg_x"}


def test_the_report_names_layers_and_gives_areas_ppm_and_gon(tmp_path):
    run("correctlayers", LAYERS=cadastre(), PASSPOINTS=control(similar), REPORT=tmp_path / "r.html")
    text = re.sub(r"(<[^>]*>)+", "|", (tmp_path / "r.html").read_text(encoding="utf-8"))
    area = 800 * 300
    for row in (
        f"|Flurstücke|1|{area:.2f}|{area * 1.0003**2:.2f}|{area * (1.0003**2 - 1):.2f}|600|",
        "|houses|EPSG:25832|1|5|0|",
        "|m − 1 in ppm|300.00|",
        "|θ in gon|0.222222|",
    ):
        assert row in text


@pytest.mark.parametrize(
    ("name", "cancel_at", "words"), [("o.shp", None, "GeoPackage"), ("o.gpkg", 75, "Cancelled")]
)
def test_a_failure_leaves_no_output(tmp_path, name, cancel_at, words):
    with pytest.raises(QgsProcessingException, match=words):
        run(
            "correctlayers",
            Log(cancel_at),
            LAYERS=cadastre(),
            PASSPOINTS=control(),
            OUTPUT=tmp_path / name,
        )
    assert not list(tmp_path.iterdir())
