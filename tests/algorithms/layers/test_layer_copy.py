import json

import numpy as np
import pytest
from helpers import Log, column, make_layer, open_layer, run, run_and_load, vertices
from osgeo import ogr
from qgis.core import QgsProcessingException, QgsProcessingFeatureSource, QgsProject

from geospline.algorithms.framework import parameters as p
from geospline.algorithms.layers.layer_copy import LayerCopy
from geospline.algorithms.passpoints.steps import batches

FLAT, RAISED = "LINESTRING (0 0,1 0)", "LINESTRING (0 0 3,1 0 4)"


def shifted(layer, output="TEMPORARY_OUTPUT", log=None):
    """Return the layer moved 100 to the east."""
    passpoints = make_layer([(0, 0), (9, 9)], None, target_x=[100, 109], target_y=[0, 9])
    return run("correctvector", log, INPUT=layer, PASSPOINTS=passpoints, OUTPUT=output)["OUTPUT"]


def texts(result):
    return [feature.geometry().asWkt(6) for feature in open_layer(result).getFeatures()]


def drawing(path, *entities):
    dataset = ogr.GetDriverByName("DXF").CreateDataSource(str(path))
    layer = dataset.CreateLayer("entities")
    for entity in entities:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(entity))
        layer.CreateFeature(feature)
    return str(path)


def test_a_drawing_that_begins_flat_keeps_its_heights(tmp_path):
    result = shifted(drawing(tmp_path / "plan.dxf", FLAT, RAISED), tmp_path / "out.gpkg")
    assert texts(result)[1].endswith("(100 0 3, 101 0 4)")


def test_heights_that_come_too_late_are_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "_BATCH_FEATURES", 1)
    log = Log()
    result = shifted(drawing(tmp_path / "plan.dxf", FLAT, RAISED), tmp_path / "out.gpkg", log)
    assert texts(result)[1].endswith("101 0 4)") != ("begins without Z" in log.text)


def test_mixed_entities_go_to_a_geopackage_and_are_refused_elsewhere(tmp_path):
    plan = drawing(tmp_path / "plan.dxf", FLAT, "POINT (1 2 5)")
    dataset = ogr.Open(shifted(plan, tmp_path / "out.gpkg"))
    firsts = [feature.GetGeometryRef().GetPoint() for feature in dataset.GetLayer()]
    assert firsts == [pytest.approx((100, 0, 0)), pytest.approx((101, 2, 5))]
    assert ogr.GT_Flatten(dataset.GetLayer().GetGeomType()) == ogr.wkbUnknown
    for output in ("TEMPORARY_OUTPUT", tmp_path / "out.shp"):
        with pytest.raises(QgsProcessingException, match="mixes points, lines or polygons"):
            shifted(plan, output)


def test_what_a_shapefile_loses_is_reported(tmp_path):
    arc = "CircularString (0 0, 1 1, 2 0)"
    layer = make_layer([arc], None, "CircularString", short=["a"], long=["ü" * 130])
    for name, lossy in (("out.shp", True), ("out.gpkg", False)):
        log = Log()
        shifted(layer, tmp_path / name, log)
        assert ("has no arcs" in log.text) == lossy
        assert ("here in: long." in log.text) == lossy


def test_json_fields_are_kept(tmp_path):
    values = [{"owner": "Müller", "shares": [1, 2]}, None]
    point = {"type": "Point", "coordinates": [1, 2]}
    features = [{"type": "Feature", "geometry": point, "properties": {"a": v}} for v in values]
    path = tmp_path / "in.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    for output in ("TEMPORARY_OUTPUT", tmp_path / "out.gpkg"):
        found = column(shifted(path, output), "a")
        assert [json.loads(v) if isinstance(v, str) else v for v in found] == values


def test_a_layer_outside_the_grid_leaves_an_existing_table_alone(tmp_path):
    passpoints = make_layer([(0, 0), (9, 9)], None, target_x=[100, 109], target_y=[0, 9])
    grid = run("correctiongrid", PASSPOINTS=passpoints, CELL_SIZE=1)["OUTPUT"]
    path = shifted(make_layer([(1, 1), (2, 2)], None), tmp_path / "old.gpkg")
    table = f"ogr:dbname='{path}' table=\"old\" (geom)"
    with pytest.raises(QgsProcessingException, match="outside the grid"):
        run("applygrid", INPUT=make_layer([(500, 500)], None), GRID=grid, OUTPUT=table)
    assert texts(path) == ["Point (101 1)", "Point (102 2)"]


def test_binary_fields_reach_an_added_table(tmp_path):
    path = shifted(make_layer([(1, 1)], None), tmp_path / "old.gpkg")
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(tmp_path / "in.gpkg"))
    table = source.CreateLayer("in", geom_type=ogr.wkbPoint)
    table.CreateField(ogr.FieldDefn("photo", ogr.OFTBinary))
    source.ExecuteSQL("INSERT INTO \"in\" (photo) VALUES (X'00FF')")
    source = table = None
    result = shifted(tmp_path / "in.gpkg", f"ogr:dbname='{path}' table=\"new\" (geom)")
    assert column(result, "photo") == [b"\x00\xff"]


@pytest.mark.parametrize(
    ("ids", "field"),
    [
        ([7, 3], "fid"),
        ([1, 1], "fid_in"),
        (["a", "b"], "fid_in"),
        ([0.5, 2], "fid_in"),
        ([-1, 2], "fid_in"),
    ],
)
@pytest.mark.parametrize("name", ["out.gpkg", "work.gpkg|layername=out"])
def test_any_field_fid_goes_into_a_geopackage(tmp_path, ids, field, name):
    result = shifted(make_layer([(1, 1), (2, 2)], None, fid=ids), tmp_path / name)
    assert dict(zip(texts(result), column(result, field))) == {
        "Point (101 1)": ids[0],
        "Point (102 2)": ids[1],
    }


def test_a_repeat_of_fid_in_a_later_batch_is_kept_too(tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "_BATCH_FEATURES", 2)
    layer = make_layer([(1, 1), (2, 2), (3, 3)], None, fid=[4, 5, 4], geom=["a", "b", "c"])
    result = shifted(layer, tmp_path / "out.gpkg")
    assert column(result, "fid_in").tolist() == [4, 5, 4]
    assert column(result, "geom_in") == ["a", "b", "c"]


@pytest.mark.parametrize("fids", [[1, 1, 2], [None, 1, 2]])
def test_the_station_tools_keep_a_fid_that_is_no_key(tmp_path, fids):
    places = [(10, 50), (11, 51), (12, 49)]
    layer = make_layer(places, fid=fids, ve=[1.0, 2, 3], vn=[5.0, 7, 4], se=[1.0] * 3, sn=[2.0] * 3)
    result = run("removeplatemotion", INPUT=layer, OUTPUT=tmp_path / "r.gpkg")["OUTPUT"]
    np.testing.assert_array_equal(column(result, "fid_in"), np.array(fids, float))
    np.testing.assert_array_equal(vertices(result), places)


def test_several_layers_go_into_one_geopackage_and_are_loaded(probe, tmp_path):
    def work(job):
        for layer in job.algorithm.parameterAsLayerList(job.parameters, "LAYERS", job.context):
            source = QgsProcessingFeatureSource(layer, job.context)
            with LayerCopy(job, "OUTPUT", source, layer.crs(), table=layer.name()) as copy:
                copy.write(list(layer.getFeatures()), job.progress)
        job.outputs.load_tables("OUTPUT", {"wells": "Wells", "roads": "Roads", "none": "None"})

    algorithm = probe(
        lambda: [p.layers("LAYERS", "-", "-"), p.file_output("OUTPUT", "-", "-", "(*.gpkg)")], work
    )
    layers = [
        make_layer([FLAT], kind="LineString", name="roads", lanes=[2]),
        make_layer([(1, 2), (3, 4)], name="wells", fid=[6, 6]),
        make_layer([], name="none"),
    ]
    run_and_load(algorithm, LAYERS=layers, OUTPUT=tmp_path / "all.gpkg")
    wells, roads, none = QgsProject.instance().layerTreeRoot().layerOrder()
    assert column(wells, "fid_in").tolist() == [6, 6]
    assert (column(roads, "lanes").tolist(), none.featureCount()) == ([2], 0)
    with pytest.raises(QgsProcessingException, match="also an input"):
        run(algorithm, LAYERS=[str(tmp_path / "all.gpkg")], OUTPUT=tmp_path / "all.gpkg")


def test_a_key_survives_the_way_through_a_shapefile(tmp_path):
    layer = make_layer([(1, 1)], None, fid=[7])
    for name in ("first.gpkg", "second.shp", "third.gpkg"):
        layer = shifted(layer, tmp_path / name)
    assert column(layer, open_layer(layer).fields().names()[-1]).tolist() == [7]


@pytest.mark.parametrize("suffix", ["gml", "kml", "table"])
def test_a_full_disk_is_never_a_success(tmp_path, suffix):
    resource = pytest.importorskip("resource")
    layer = make_layer([(n / 100, 1) for n in range(4000)], None, note=["x" * 30] * 4000)
    old = shifted(make_layer([(1, 1)], None), tmp_path / "old.gpkg")
    table = f"ogr:dbname='{old}' table=\"new\" (geom)"
    output = table if suffix == "table" else tmp_path / f"out.{suffix}"
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (110_000 if suffix == "table" else 9000, limits[1]))
    try:
        with pytest.raises(QgsProcessingException, match="could not be written"):
            shifted(layer, output)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert open_layer(shifted(layer, output)).featureCount() == 4000
