import numpy as np
import pytest
from format_cases import LAT, LON, MIDAS_ROW, VELOCITY, VELOCITY_FILES, station_rows
from helpers import column, open_layer, run, run_and_load, vertices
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


def test_format_positions_and_units_are_passed_on(tmp_path):
    midas, positions = tmp_path / "midas.txt", tmp_path / "llh.txt"
    midas.write_text(station_rows(MIDAS_ROW.replace("MIDAS5", "own"), 10))
    positions.write_text(station_rows("{name} {lat} {lon}"))
    layer = run_and_load("importvelocities", INPUT=midas, FORMAT=2, POSITIONS=positions, UNITS=2)[
        "OUTPUT"
    ]
    np.testing.assert_allclose(column(layer, "vn"), VELOCITY[:, 1])
    assert layer.renderer().ranges()[-1].label().endswith("mm/yr")


def test_a_bad_file_leaves_no_output(tmp_path):
    path = tmp_path / "bad.csv"
    path.write_text(VELOCITY_FILES["table"].replace("12.5", "twelve"))
    with pytest.raises(QgsProcessingException, match="line 3: column vn"):
        run("importvelocities", INPUT=path, OUTPUT=tmp_path / "stations.gpkg")
    assert list(tmp_path.iterdir()) == [path]
