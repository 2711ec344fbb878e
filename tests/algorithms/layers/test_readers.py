import numpy as np
import pytest
from helpers import Log, make_layer, open_layer, run
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
)

from geospline.algorithms.framework import parameters as p
from geospline.algorithms.layers import bulk_points, point_reader
from geospline.algorithms.layers.reprojection import reproject


@pytest.fixture
def read(probe):
    def read(source, log=None):
        tables = []
        algorithm = probe(
            lambda: [p.source("INPUT", "Input", "-")],
            lambda job: tables.append(point_reader.read_points(job, "INPUT", ["Value"])),
        )
        run(algorithm, log, INPUT=source)
        return tables[0]

    return read


def test_text_numbers_multipoints_and_missing_geometries(read):
    shapes = ["MultiPoint ((1 2), (3 4))", None, "MultiPoint ((5 6))"]
    log = Log()
    table = read(make_layer(shapes, kind="MultiPoint", value=["1,5", "7", None]), log)
    assert table.points.tolist() == [[1, 2], [3, 4], [5, 6]]
    np.testing.assert_array_equal(table.numbers["Value"], [1.5, 1.5, np.nan])
    assert "1 feature(s) without a point were skipped: 2" in log.text


def test_a_word_among_numbers_names_its_place(read):
    with pytest.raises(QgsProcessingException, match="'wells', feature 2, field 'Value'"):
        read(make_layer([(0, 0), (1, 1)], name="wells", value=["1", "deep"]))


@pytest.fixture(params=["gpkg", "shp", "fgb"])
def file_layer(request, tmp_path, monkeypatch):
    monkeypatch.setattr(bulk_points, "FEWEST_FEATURES", 1)
    shapes = [f"PointZ ({i} {2 * i} {3 * i})" for i in range(20)]
    values = [None if i % 7 == 3 else i + 0.5 for i in range(20)]
    layer = make_layer(shapes, kind="PointZ", other=["a"] * 20, value=values)
    path = tmp_path / f"points.{request.param}"
    saved = open_layer(run("native:savefeatures", INPUT=layer, OUTPUT=path)["OUTPUT"])
    return QgsProject.instance().addMapLayer(saved)


def test_bulk_reading_gives_what_reading_by_feature_gives(read, file_layer, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(point_reader, "_read_features")
        bulk = read(file_layer)
    monkeypatch.setattr(bulk_points, "FEWEST_FEATURES", 1000)
    single = read(file_layer)
    for name in ("ids", "points", "z"):
        np.testing.assert_array_equal(getattr(bulk, name), getattr(single, name))
    np.testing.assert_array_equal(bulk.numbers["Value"], single.numbers["Value"])
    assert np.isnan(bulk.numbers["Value"]).sum() == 3


@pytest.mark.parametrize("file_layer", ["gpkg"], indirect=True)
def test_bulk_reading_yields_to_selections_edits_and_filters(read, file_layer):
    file_layer.selectByIds([2, 3])
    assert read(QgsProcessingFeatureSourceDefinition(file_layer.id(), True)).ids.tolist() == [2, 3]
    file_layer.startEditing()
    file_layer.changeAttributeValue(1, file_layer.fields().indexOf("value"), -8.0)
    assert read(file_layer).numbers["Value"][0] == -8
    file_layer.rollBack()
    file_layer.setSubsetString("value > 18")
    assert read(file_layer).numbers["Value"].tolist() == [18.5, 19.5]


def test_points_without_a_place_in_the_target_crs_become_nan():
    degrees, mercator = (QgsCoordinateReferenceSystem(f"EPSG:{code}") for code in (4326, 3857))
    points = np.array([[90.0, 0], [0, 95], [np.nan, 0], [270, 0]])
    quarter = 6378137 * np.pi / 2
    expected = [[quarter, 0], [np.nan] * 2, [np.nan] * 2, [-quarter, 0]]
    result = reproject(points, degrees, mercator, QgsProcessingContext())
    np.testing.assert_allclose(result, expected, atol=1e-6)
