import numpy as np
import pytest
from helpers import Log, column, make_layer, make_raster, open_layer, run, run_and_load
from osgeo import ogr
from parcel_fabrics import turned
from passpoint_cases import ORIGIN
from qgis.core import QgsExpression, QgsPalLayerSettings, QgsProcessingException, QgsWkbTypes

from geospline.core.passpoints.formats.dxf import EntityStyle

SOURCE = np.array([[0.0, 0], [100, 0], [0, 80]])
LAYERS = "0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 Gebäude 70 0 62 5 0 ENDTAB 0 ENDSEC"
BLOCKS = "0 SECTION 2 BLOCKS 0 BLOCK 2 STONE 0 CIRCLE 8 0 10 0 20 0 40 0.5 0 ENDBLK 0 ENDSEC"
ENTITIES = [
    "0 LWPOLYLINE 8 Gebäude 90 3 70 0 10 20 20 20 10 50 20 20 42 0.4 10 50 20 40",
    '0 TEXT 8 Names 62 3 10 30 20 6 40 2.5 1 Main_Straße,_a:"7"',
    "0 TEXT 8 Names 62 1 10 58 20 55 40 1.5 50 45 72 1 11 60 21 57 1 12/3",
    "0 INSERT 8 Stones 2 STONE 10 100 20 0",
    "0 LINE 67 1 8 Frame 10 0 20 0 11 420 21 0",
    "0 WIPEOUT 8 0",
]


@pytest.fixture
def plan(tmp_path):
    text = " ".join([LAYERS, BLOCKS, "0 SECTION 2 ENTITIES", *ENTITIES, "0 ENDSEC 0 EOF "])
    (tmp_path / "plan.dxf").write_bytes(text.replace(" ", "\n").replace("_", " ").encode("cp1252"))
    return tmp_path / "plan.dxf"


def moved(points):
    return ORIGIN + 2 * turned(points, 30)


def control(mirror=1):
    target = moved(SOURCE * [1, mirror])
    given = make_layer(SOURCE, None, target_x=target[:, 0], target_y=target[:, 1])
    return {"PASSPOINTS": given, "TARGET_CRS": "EPSG:25832"}


def test_a_dxf_keeps_texts_colours_and_layers_and_names_what_it_loses(plan, tmp_path, any_platform):
    run("correctvector", log := Log(), INPUT=plan, OUTPUT=tmp_path / "out.dxf", **control())
    dataset = ogr.Open(str(tmp_path / "out.dxf"))
    wall, street, number, stone = list(dataset.GetLayer(0))
    assert [one["Layer"] for one in (wall, street, stone)] == ["Gebäude", "Names", "Stones"]
    assert [street["Text"], number["Text"]] == ['Main Straße, a:"7"', "12/3"]
    styles = [EntityStyle(one.GetStyleString()) for one in (wall, street, number)]
    assert [one.colour for one in styles] == ["#0000ff", "#00ff00", "#ff0000"]
    assert [(one.angle, one.height) for one in styles[1:]] == [(30, 5), (75, 3)]
    found = [one.GetGeometryRef().GetPoint_2D() for one in (wall, street, number)]
    assert np.allclose(found, moved([[20, 20], [30, 6], [60, 57]]), 0, 1e-6)
    text = " ".join((tmp_path / "out.dxf").read_text("cp1252").split())
    assert "Main Straße" in text and "$INSUNITS 70 6 " in text
    for loss in ("segments: 1 × BULGE", "texts: 1 × INSERT", "all: 1 × WIPEOUT", "1 entities on"):
        assert loss in "\n".join(log.warnings)
    assert sorted(path.name for path in tmp_path.glob("*.dxf")) == ["out.dxf", "plan.dxf"]


def test_a_geopackage_gets_the_texts_in_fields(plan, tmp_path):
    output = run("correctvector", INPUT=plan, OUTPUT=tmp_path / "out.gpkg", **control())["OUTPUT"]
    dataset = ogr.Open(output)
    assert ogr.GT_Flatten(dataset.GetLayer(0).GetGeomType()) == ogr.wkbUnknown
    rows = [(f["text_angle"], f["text_height"], f["colour"]) for f in dataset.GetLayer(0)]
    assert rows[:3] == [(None, None, "#0000ff"), (30, 5, "#00ff00"), (75, 3, "#ff0000")]


def test_a_drawing_becomes_a_table_for_each_type_with_its_texts_as_labels(plan, tmp_path):
    output = run("correctlayers", LAYERS=[str(plan)], OUTPUT=tmp_path / "o.gpkg", **control())[
        "OUTPUT"
    ]
    texts, lines = (open_layer(f"{output}|layername=plan_{name}") for name in ("points", "lines"))
    assert column(texts, "text_angle").tolist() == [30, 75] and lines.featureCount() == 2
    assert lines.geometryType() == QgsWkbTypes.GeometryType.LineGeometry
    settings = texts.labeling().settings()
    parts = settings.dataDefinedProperties()
    assert "text_angle" in parts.property(QgsPalLayerSettings.Property.LabelRotation).asExpression()


@pytest.mark.parametrize(
    ("unit", "mirror", "before", "after"),
    [
        (0, 1, [0, 100, 10], [330, 70, 340]),
        (1, 1, [0, 100, 350], [30, 130, 20]),
        (2, 1, [0, 100, 399], [366.6667, 66.6667, 365.6667]),
        (3, 1, [0, 1, 6], [0.5236, 1.5236, 0.2404]),
        (1, -1, [0, 100, 350], [30, 290, 40]),
    ],
)
def test_angle_fields_turn_with_the_map(unit, mirror, before, after):
    values = [*before, None, -9999]
    columns = {"real": [v if v is None else float(v) for v in values], "whole": values}
    columns["text"], columns["other"] = [v if v is None else str(v) for v in values], values
    layer = make_layer([(9, 9)] * 5, None, **columns)
    given = {"ANGLE_FIELDS": ["real", "whole", "text"], "ANGLE_UNIT": unit, **control(mirror)}
    output = run("correctvector", INPUT=layer, **given)["OUTPUT"]
    assert np.allclose(column(output, "real"), [*after, np.nan, -9999], 0, 1e-4, equal_nan=True)
    assert column(output, "whole")[:3].tolist() == np.round(after).tolist()
    assert float(column(output, "text")[1]) == pytest.approx(after[1], abs=1e-4)
    assert column(output, "other")[:3].tolist() == before


def test_angles_follow_the_local_rotation_of_a_curved_transformation():
    def bent(points):
        return ((points @ [1, 1j]) ** 2 / 200).view(float).reshape(-1, 2)

    source = np.random.default_rng(0).uniform(50, 150, (9, 2))
    given = make_layer(source, None, target_x=bent(source)[:, 0], target_y=bent(source)[:, 1])
    layer = make_layer([(100, 100), (120, 60)], None, turn=[0.0, 0.0])
    settings = {"TRANSFORM": 6, "ANGLE_FIELDS": "turn", "ANGLE_UNIT": 1}
    output = run("correctvector", INPUT=layer, PASSPOINTS=given, **settings)["OUTPUT"]
    assert column(output, "turn") == pytest.approx(np.angle([100 + 100j, 120 + 60j], deg=True))


def test_an_unknown_angle_field_is_refused():
    with pytest.raises(QgsProcessingException, match="no layer has the field 'turn'"):
        run(
            "correctlayers",
            LAYERS=[make_layer([(1, 1)], None, a=[1])],
            ANGLE_FIELDS="turn",
            **control(),
        )


def test_flagged_residuals_are_labelled_with_their_names():
    given = make_layer(
        SOURCE,
        None,
        target_x=SOURCE[:, 0],
        target_y=SOURCE[:, 1],
        enable=[1, 1, 0],
        point_name="ABC",
    )
    layer = run_and_load("passpointresiduals", PASSPOINTS=given)["OUTPUT"]
    expression, context = layer.labeling().settings().fieldName, layer.createExpressionContext()
    labels = []
    for feature in layer.getFeatures():
        context.setFeature(feature)
        labels.append(QgsExpression(expression).evaluate(context) or None)
    assert labels == [None, None, "C"] and layer.labelsEnabled()


def test_a_grid_moves_a_drawing_with_its_texts(plan, tmp_path):
    nodes = np.dstack(np.meshgrid(np.arange(-50.0, 200, 100), np.arange(150.0, -100, -100)))
    shifts = (moved(nodes.reshape(-1, 2)).reshape(nodes.shape) - nodes).transpose(2, 0, 1)
    grid = make_raster(tmp_path / "grid.tif", shifts, (-100, 100, 0, 200, 0, -100), None)
    run("applygrid", log := Log(), INPUT=plan, GRID=grid, OUTPUT=tmp_path / "out.dxf")
    dataset = ogr.Open(str(tmp_path / "out.dxf"))
    street = list(dataset.GetLayer(0))[1]
    style = EntityStyle(street.GetStyleString())
    assert (style.colour, style.angle, style.height) == ("#00ff00", 30, 5)
    assert street.GetGeometryRef().GetPoint_2D() == pytest.approx(moved([[30, 6]])[0], abs=1e-4)
    assert "1 × INSERT" in log.text
