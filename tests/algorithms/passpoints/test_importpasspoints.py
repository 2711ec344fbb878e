import numpy as np
import pytest
from format_cases import NAMES, SOURCE, TARGET, ltop, passpoint_rows
from helpers import Log, column, open_layer, run, run_and_load, vertices
from qgis.core import QgsCoordinateReferenceSystem


def test_a_georeferencer_file_keeps_its_crs_and_switches(tmp_path):
    path = tmp_path / "scan.points"
    rows = passpoint_rows("{tx},{ty},{x},{y},1").replace(",1\n", ",0\n", 1)
    crs = QgsCoordinateReferenceSystem("EPSG:2056").toWkt()
    path.write_text(f"#CRS: {crs}\nmapX,mapY,sourceX,sourceY,enable\n{rows}")
    layer = run_and_load("importpasspoints", INPUT=path)["OUTPUT"]
    assert not layer.crs().isValid()
    assert column(layer, "target_crs") == ["EPSG:2056"] * 3
    assert column(layer, "enable").tolist() == [0, 1, 1]
    assert np.isnan(column(layer, "target_z")).all()
    np.testing.assert_array_equal(vertices(layer), SOURCE)
    np.testing.assert_array_equal(column(layer, "target_y"), TARGET[:, 1])


def test_two_lists_give_heights_and_name_the_unmatched(tmp_path):
    sources, targets, log = tmp_path / "lv03.koo", tmp_path / "lv95.koo", Log()
    sources.write_text(ltop(NAMES, SOURCE))
    targets.write_text(ltop(NAMES[:2], TARGET))
    result = run("importpasspoints", log, INPUT=sources, TARGETS=targets, SOURCE_CRS="EPSG:21781")
    layer = open_layer(result["OUTPUT"])
    assert layer.fields().names() == ["name", "target_x", "target_y", "target_z"]
    assert layer.crs().authid() == "EPSG:21781"
    assert [feature.geometry().constGet().z() for feature in layer.getFeatures()] == [500.5] * 2
    assert (result["PASSPOINT_COUNT"], result["UNMATCHED_COUNT"]) == (2, 1)
    assert "CHAR" in log.warnings[0]


@pytest.mark.parametrize("suffix", ["shp", "geojson", "csv"])
def test_a_missing_source_height_loses_no_passpoint(tmp_path, suffix):
    path = tmp_path / "list.txt"
    path.write_text(
        "name,source_x,source_y,source_z,target_x,target_y,target_z\n"
        "A,0,0,400,1,0,402\nB,9,0,,10,0,403\nC,0,9,410,1,9,412\n"
    )
    imported = run("importpasspoints", INPUT=path, OUTPUT=tmp_path / f"out.{suffix}")["OUTPUT"]
    residuals = run("passpointresiduals", PASSPOINTS=imported)["OUTPUT"]
    assert column(residuals, "source_x").tolist() == [0, 9, 0]
    np.testing.assert_array_equal(column(residuals, "source_z"), [400, np.nan, 410])
