import numpy as np
import pytest
from format_cases import (
    CORRELATION,
    LAT,
    LON,
    MIDAS_ROW,
    SIGMA,
    VELOCITY,
    VELOCITY_FILES,
    station_rows,
)
from helpers import Log, column, open_layer, run, run_and_load, vertices
from osgeo import ogr
from qgis.core import QgsProcessingException


def test_the_layer_has_the_public_fields_and_null_for_what_is_missing(tmp_path):
    path = tmp_path / "Übersicht 1.gmt"
    path.write_text(VELOCITY_FILES["psvelo"].replace("ALFA", "=1+1").replace("BRAV", "<script>"))
    result = run("importvelocities", INPUT=path, OUTPUT=tmp_path / "stations.gpkg")
    layer = open_layer(result["OUTPUT"])
    assert layer.fields().names()[1:] == ["name", "ve", "vn", "vu", "se", "sn", "su", "corr"]
    assert layer.crs().authid() == "EPSG:4326"
    assert column(layer, "name") == ["=1+1", "<script>", "CHAR"]
    assert np.isnan(column(layer, "vu")).all()
    assert result["STATION_COUNT"] == 3
    np.testing.assert_array_equal(vertices(layer), np.column_stack([LON, LAT]))


def test_each_column_reaches_its_field(tmp_path):
    path = tmp_path / "stations.csv"
    path.write_text(VELOCITY_FILES["table"])
    layer = run("importvelocities", INPUT=path)["OUTPUT"]
    found = [column(layer, name) for name in ("ve", "vn", "vu", "se", "sn", "su", "corr")]
    np.testing.assert_array_equal(found, [*VELOCITY.T, *SIGMA.T, CORRELATION])


def test_a_sigma_of_999_stays_huge_and_its_station_has_no_say(tmp_path):
    rows = [f"{24 + i // 5 / 2},{45 + i % 5 / 2},2,1,0.2,0.2" for i in range(25)]
    rows[12] = "25,46,40,-30,999,999"
    path = tmp_path / "stations.csv"
    path.write_text("\n".join(["lon,lat,ve,vn,se,sn", *rows]))
    layer = run("importvelocities", INPUT=path)["OUTPUT"]
    assert column(layer, "se")[12] == 999
    relative = column(run("removeplatemotion", INPUT=layer)["OUTPUT"], "ve")
    np.testing.assert_allclose(relative, 38 * (np.arange(25) == 12), atol=0.05)


def test_format_positions_and_units_are_passed_on(tmp_path):
    midas, positions = tmp_path / "midas.txt", tmp_path / "llh.txt"
    midas.write_text(station_rows(MIDAS_ROW.replace("MIDAS5", "own"), 10))
    positions.write_text(station_rows("{name} {lat} {lon}"))
    parameters = {"INPUT": midas, "FORMAT": 2, "POSITIONS": positions, "UNITS": 2}
    layer = run("importvelocities", **parameters)["OUTPUT"]
    np.testing.assert_allclose(column(layer, "vn"), VELOCITY[:, 1])
    np.testing.assert_allclose(vertices(layer), np.column_stack([LON, LAT]))
    classes = run_and_load("importvelocities", **parameters)["OUTPUT"].renderer().ranges()
    assert classes[-1].label().endswith("to 41 mm/yr")


def test_columns_choose_a_frame_in_a_file_without_an_extension(tmp_path):
    path = tmp_path / "velocities"
    path.write_text(
        "Lon,Lat,Ve_ITRF,Vn_ITRF,Ve_EU,Vn_EU\n" + station_rows("{lon},{lat},1,2,{ve},{vn}")
    )
    layer = run("importvelocities", INPUT=path, COLUMNS="lon lat - - ve vn")["OUTPUT"]
    np.testing.assert_array_equal([column(layer, "ve"), column(layer, "vn")], VELOCITY.T[:2])
    with pytest.raises(QgsProcessingException, match="not both"):
        run("importvelocities", INPUT=path, COLUMNS="lon lat ve vn", FORMAT=4)


def workbook(path, **sheets):
    """Write each sheet's text, whose first row is a header to GDAL, and return the path."""
    book = ogr.GetDriverByName(path.suffix[1:].upper()).CreateDataSource(str(path))
    for name, text in sheets.items():
        sheet, (first, *rows) = book.CreateLayer(name), [r.split(",") for r in text.splitlines()]
        for index, title in enumerate(first):
            sheet.CreateField(ogr.FieldDefn(title or " " * (index + 1)))
        for row in rows:
            feature = ogr.Feature(sheet.GetLayerDefn())
            for index, cell in enumerate(row):
                if cell:
                    feature.SetField(index, cell)
            sheet.CreateFeature(feature)
    return path


@pytest.mark.parametrize("name", ["Tabelle ä.xlsx", "table.ods"])
def test_a_workbook_is_read_from_the_sheet_with_the_table(tmp_path, name):
    table = "Table S2,,,,,,,,,\n" + VELOCITY_FILES["table"].replace("ALFA", "A; B")
    table = table.replace(",-2.25,", ",,").replace(",0.5\n", ",\n")
    path = workbook(tmp_path / name, notes="a\nb", slip="a,b\n1,2\n3,4", rates=table)
    log = Log()
    layer = run("importvelocities", log, INPUT=path)["OUTPUT"]
    assert column(layer, "name") == ["A; B", "BRAV", "CHAR"]
    np.testing.assert_array_equal(column(layer, "vu"), [1.5, np.nan, 0.75])
    np.testing.assert_array_equal(column(layer, "sn"), SIGMA[:, 1])
    assert "(slip, rates), and only 'rates'" in log.text
    with pytest.raises(QgsProcessingException, match="line 4: column vn"):
        run("importvelocities", INPUT=workbook(tmp_path / f"2{name}", a=table.replace("12.5", "?")))
    path.write_bytes(path.read_bytes()[:300])
    with pytest.raises(QgsProcessingException, match="cannot be read"):
        run("importvelocities", INPUT=path)


def test_a_bad_file_leaves_no_output(tmp_path):
    path = tmp_path / "bad.csv"
    path.write_text(VELOCITY_FILES["table"].replace("12.5", "twelve"))
    with pytest.raises(QgsProcessingException, match="line 3: column vn"):
        run("importvelocities", INPUT=path, OUTPUT=tmp_path / "stations.gpkg")
    assert list(tmp_path.iterdir()) == [path]
