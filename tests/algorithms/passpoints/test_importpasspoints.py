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
    assert layer.fields().names() == ["name", "target_x", "target_y", "target_z", "enable"]
    assert column(layer, "enable").tolist() == [1, 1]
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


def test_every_column_arrives_and_codes_do_not(tmp_path):
    path, log = tmp_path / "list.csv", Log()
    path.write_text(
        "name,source_x,source_y,source_z,target_x,target_y,target_z,weight,enable\n"
        "A,5400001,500002,403,1200004,2600005,406,7,1\n"
        "B,5400011,500012,413,1200014,2600015,-9999,-999,0\n"
        "C,5400021,500032,423,1200024,2600035,426,27,1\n"
        "D,5400041,500022,433,-9999,-9999,,37,1\n"
    )
    systems = {"SOURCE_CRS": "EPSG:25832", "TARGET_CRS": "EPSG:2056"}
    result = run("importpasspoints", log, INPUT=path, SWAP_AXES=True, **systems)
    layer = result["OUTPUT"]
    assert vertices(layer).tolist() == [[500002, 5400001], [500012, 5400011], [500032, 5400021]]
    np.testing.assert_array_equal(
        [column(layer, name) for name in ("target_x", "target_y", "target_z", "weight", "enable")],
        [
            [2600005, 2600015, 2600035],
            [1200004, 1200014, 1200024],
            [406, np.nan, 426],
            [7, np.nan, 27],
            [1, 0, 1],
        ],
    )
    assert column(layer, "target_crs") == ["EPSG:2056"] * 3
    assert "skipped (1): D" in log.text
    assert "area of use" not in log.text


@pytest.mark.parametrize(
    ("parameter", "end"), [("SOURCE_CRS", "sources"), ("TARGET_CRS", "targets")]
)
def test_northings_first_are_named_with_their_remedy(tmp_path, parameter, end):
    path, log = tmp_path / "pnezd.txt", Log()
    path.write_text("1,5600000.1,500000.2,100.1,IP\n2,5600010.3,500200.4,100.2,IP\n")
    run("importpasspoints", log, INPUT=path, TARGETS=path, **{parameter: "EPSG:25832"})
    assert any(end in text and "SWAP_AXES" in text for text in log.warnings)


def test_a_csv_keeps_the_sources(tmp_path):
    path = tmp_path / "list.txt"
    path.write_text("A 1.5 2.5 3.5 4.5\nB 5.5 6.5 7.5 8.5\n")
    run("importpasspoints", INPUT=path, OUTPUT=tmp_path / "a.csv")
    found = [column(tmp_path / "a.csv", f"source_{axis}") for axis in "xyz"]
    assert found[:2] == [["1.5", "5.5"], ["2.5", "6.5"]]
    assert not any(found[2])


def test_a_table_of_heights_repeats_its_positions(tmp_path):
    path = tmp_path / "heights.csv"
    path.write_text("x,y,z,target_z\n1,2,3,4\n5,6,7,8\n")
    layer = run("importpasspoints", INPUT=path)["OUTPUT"]
    found = [column(layer, f"target_{axis}").tolist() for axis in "xyz"]
    assert found == [[1, 5], [2, 6], [4, 8]]
