import numpy as np
import pytest
from format_cases import NAMES, SOURCE, TARGET, ltop, passpoint_rows
from helpers import Log, column, make_raster, open_layer, run, run_and_load, vertices
from osgeo import gdal, ogr
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException


def test_a_georeferencer_file_keeps_its_crs_and_switches(tmp_path):
    path = tmp_path / "scan.points"
    rows = passpoint_rows("{tx},{ty},{x},{y},1").replace(",1\n", ",0\n", 1)
    crs = QgsCoordinateReferenceSystem("EPSG:2056").toWkt()
    path.write_text(f"#CRS: {crs}\nmapX,mapY,sourceX,sourceY,enable\n{rows}")
    layer = run_and_load("importpasspoints", INPUT=path)["OUTPUT"]
    assert not layer.crs().isValid()
    assert column(layer, "target_crs") == ["EPSG:2056"] * 3
    assert column(layer, "enable").tolist() == [0, 1, 1]
    assert layer.fields().field("enable").editorWidgetSetup().type() == "CheckBox"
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


def test_each_list_may_have_columns_of_its_own(tmp_path):
    (tmp_path / "a.txt").write_text("7 A 20.5 10.5 3\n7 B 40.5 30.5 4\n")
    (tmp_path / "b.txt").write_text("70.5 80.5 B 6\n50.5 60.5 A 5\n")
    files = {"INPUT": tmp_path / "a.txt", "TARGETS": tmp_path / "b.txt"}
    columns, log = {"COLUMNS": "- name y x z", "TARGET_COLUMNS": "x y name z"}, Log()
    layer = run("importpasspoints", log, **files, **columns)["OUTPUT"]
    assert vertices(layer).tolist() == [[10.5, 20.5], [30.5, 40.5]]
    found = [column(layer, f"target_{axis}").tolist() for axis in "xyz"]
    assert (found, log.warnings) == ([[50.5, 70.5], [60.5, 80.5], [5, 6]], [])


def test_a_workbook_with_a_title(tmp_path):
    book = ogr.GetDriverByName("XLSX").CreateDataSource(str(tmp_path / "a.xlsx"))
    sheet = book.CreateLayer("Steine")
    for title in ("Passpunkte Flur 7", "B", "C", "D", "E"):
        sheet.CreateField(ogr.FieldDefn(title))
    for row in ("Nr E_alt N_alt E_neu N_neu", "A 1.5 2.5 3.5 4.5", "B 5.5 6.5 7.5 8.5"):
        feature = ogr.Feature(sheet.GetLayerDefn())
        for index, cell in enumerate(row.split()):
            feature.SetField(index, cell)
        sheet.CreateFeature(feature)
    book = None
    layer = run("importpasspoints", INPUT=tmp_path / "a.xlsx")["OUTPUT"]
    assert vertices(layer).tolist() == [[1.5, 2.5], [5.5, 6.5]]
    assert column(layer, "target_y").tolist() == [4.5, 8.5]


def test_a_raster_s_own_gcps_place_it_again(tmp_path):
    path = make_raster(tmp_path / "a.tif", np.ones((30, 40), "f4"), None, None)
    with pytest.raises(QgsProcessingException, match="no control points"):
        run("importpasspoints", INPUT=path)
    pixels = [(2, 3), (37, 5), (20, 28)]
    gcps = [gdal.GCP(500_000 + 2 * x, 5_600_000 - 2 * y, 0, x, y) for x, y in pixels]
    crs = QgsCoordinateReferenceSystem("EPSG:25832").toWkt()
    gdal.Open(path, gdal.GA_Update).SetGCPs(gcps, crs)
    layer = run("importpasspoints", INPUT=path)["OUTPUT"]
    assert vertices(layer).tolist() == [[2, -3], [37, -5], [20, -28]]
    assert column(layer, "target_crs") == ["EPSG:25832"] * 3
    placed = gdal.Open(run("correctraster", INPUT=path, PASSPOINTS=layer)["OUTPUT"])
    assert placed.GetGeoTransform() == pytest.approx((500_000, 2, 0, 5_600_000, 0, -2))
    swapped = run("importpasspoints", INPUT=path, SWAP_AXES=True)["OUTPUT"]
    assert column(swapped, "target_x").tolist() == column(layer, "target_y").tolist()


def test_a_table_of_heights_repeats_its_positions(tmp_path):
    path = tmp_path / "heights.csv"
    path.write_text("x,y,z,target_z\n1,2,3,4\n5,6,7,8\n")
    layer = run("importpasspoints", INPUT=path)["OUTPUT"]
    found = [column(layer, f"target_{axis}").tolist() for axis in "xyz"]
    assert found == [[1, 5], [2, 6], [4, 8]]
