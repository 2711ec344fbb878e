import sqlite3
from contextlib import closing

import numpy as np
import pytest
from helpers import Log, column, make_layer, open_layer, run, run_and_load, vertices
from osgeo import gdal, ogr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsProperty,
    QgsRemappingSinkDefinition,
    QgsWkbTypes,
)

from geospline.algorithms.framework import parameters as p
from geospline.algorithms.layers import geopackage
from geospline.algorithms.layers.gdal_errors import not_written
from geospline.algorithms.layers.vector_writer import write_table
from geospline.core import wkb
from geospline.core.errors import InputError
from geospline.core.progress import Progress

UTM = QgsCoordinateReferenceSystem("EPSG:25832")
PLACES = np.array([[501234.5678, 5412345.6789, 7.5], [502000.25, 5413000.75, 8.5]])


@pytest.fixture
def write(probe):
    """Run an algorithm that writes `count` points to OUTPUT, and a line to LINES."""

    def write(count=2, fail=False, start=run, **parameters):
        def work(job):
            columns = {"name": ["Łódź"] * count, "value": np.arange(count) + 0.5}
            write_table(job, "OUTPUT", columns, np.resize(PLACES, (count, 3)), UTM)
            if job.outputs.wanted("LINES") and count:
                shapes = wkb.encode(wkb.LINE_STRING, PLACES[None, :, :2])
                write_table(job, "LINES", {"n": [3]}, shapes, UTM, QgsWkbTypes.Type.LineString)
            if fail:
                raise InputError("Stopped.")

        outputs = [("OUTPUT", p.POINTS, False), ("LINES", p.LINES, True)]
        algorithm = probe(lambda: [p.vector_output(n, n, "-", *more) for n, *more in outputs], work)
        return start(algorithm, **parameters)

    return write


def table(path, name):
    escaped = str(path).replace("'", "\\'")
    return f"ogr:dbname='{escaped}' table=\"{name}\" (geom)"


def dump(path):
    with closing(sqlite3.connect(path)) as database:
        return hash(tuple(database.iterdump()))


@pytest.mark.parametrize("suffix", ["csv", "CSV", "xlsx", "ods"])
def test_positions_survive_a_format_without_geometries(write, tmp_path, suffix):
    log = Log()
    results = write(log=log, OUTPUT=tmp_path / f"p.{suffix}", LINES=tmp_path / f"l.{suffix}")
    places = [np.array(column(results["OUTPUT"], axis), float) for axis in "xyz"]
    np.testing.assert_allclose(np.transpose(places), PLACES, rtol=0, atol=1e-6)
    assert column(results["OUTPUT"], "name") == ["Łódź"] * 2
    line = ogr.CreateGeometryFromWkt(column(results["LINES"], "WKT")[0])
    np.testing.assert_allclose(line.GetPoints(), PLACES[:, :2], rtol=0, atol=1e-6)
    assert "x, y, z (EPSG:25832)" in log.text


def test_imported_stations_survive_a_csv_and_read_back(tmp_path):
    (tmp_path / "in.csv").write_text("name,lon,lat,ve,vn,se,sn\nA,10,50,1,2,0.3,0.4\n")
    path = run("importvelocities", INPUT=tmp_path / "in.csv", OUTPUT=tmp_path / "x.csv")["OUTPUT"]
    assert vertices(run("importvelocities", INPUT=path)["OUTPUT"]).tolist() == [[10, 50]]


def test_an_output_that_is_not_written_is_empty(write, tmp_path):
    for destination in ("TEMPORARY_OUTPUT", tmp_path / "l.gpkg", table(tmp_path / "l.gpkg", "a")):
        assert write(0, LINES=destination)["LINES"] is None
        assert list(write(0, start=run_and_load, LINES=destination)) == ["OUTPUT"]
    assert not list(tmp_path.iterdir())


def test_the_disk_is_blamed_only_if_it_is_the_disk():
    assert "disk" not in str(not_written("a", "UNIQUE constraint failed"))
    assert "disk space" in str(not_written("a", "No space left on device"))


def test_tables_are_added_and_replaced_and_the_others_stay(write, tmp_path):
    path = tmp_path / "Jo's work.v2.gpkg"
    write(3, OUTPUT=table(path, "old"), LINES=table(path, "lines"))
    results = write(5, OUTPUT=table(path, "new"), LINES=f"{path}|layername=Lines")
    assert results["OUTPUT"] == f"{path}|layername=new"
    counts = {
        layer.GetName().lower(): len(layer)
        for dataset in [ogr.Open(str(path))]
        for layer in dataset
    }
    assert counts == {"old": 3, "new": 5, "lines": 1}
    layer = open_layer(results["OUTPUT"])
    assert (layer.crs(), layer.wkbType()) == (UTM, QgsWkbTypes.Type.PointZ)
    assert len(list(layer.getFeatures(layer.extent()))) == 5
    with pytest.raises(QgsProcessingException, match="used for another output"):
        write(OUTPUT=table(path, "same"), LINES=table(path, "SAME"))
    assert [one.name for one in tmp_path.iterdir() if "geospline" in one.name] == []


# With GDAL's exceptions on, closing the file complains of the writes that were barred.
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("fault", ["error", "second table", "cancel", "midway", "full disk"])
def test_a_failed_run_leaves_a_geopackage_as_it_was(write, tmp_path, monkeypatch, fault):
    path, log = tmp_path / "work.gpkg", Log()
    outputs = {"OUTPUT": table(path, "points"), "LINES": table(path, "lines")}
    write(**outputs)
    before, copy = dump(path), geopackage._copy
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)

    def faulty(staged, dataset, progress):
        if fault == "full disk":
            resource.setrlimit(resource.RLIMIT_FSIZE, (path.stat().st_size + 9000, limits[1]))
        elif fault == "midway":
            answers = iter([False, True])
            progress = Progress(lambda _: next(answers))
        elif staged.table == "lines" and fault == "cancel":
            log.cancel()
        elif staged.table == "lines":
            gdal.Error(gdal.CE_Failure, 1, "refused")
        try:
            copy(staged, dataset, progress)
        finally:
            del dataset

    monkeypatch.setattr(geopackage, "_copy", faulty)
    try:
        with pytest.raises(QgsProcessingException, match=r"Stopped|Cancelled|not be written"):
            write(3000, fault == "error", log=log, **outputs)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert dump(path) == before


def test_a_file_that_is_no_geopackage_is_left_alone(write, tmp_path):
    (tmp_path / "notes.gpkg").write_text("my notes")
    with pytest.raises(QgsProcessingException, match="could not be written"):
        write(OUTPUT=table(tmp_path / "notes.gpkg", "a"))
    assert (tmp_path / "notes.gpkg").read_text() == "my notes"


@pytest.mark.parametrize("ending", ["", "|layername=wells"])
def test_appending_to_a_geopackage_is_all_or_nothing(write, tmp_path, ending):
    wells = make_layer([(9, 48)], depth=[40.0])
    path = run("native:savefeatures", INPUT=wells, OUTPUT=tmp_path / "wells.gpkg")["OUTPUT"]
    mapping = QgsRemappingSinkDefinition()
    mapping.setFieldMap({"depth": QgsProperty.fromExpression('"value" * 10')})
    output = QgsProcessingOutputLayerDefinition(str(tmp_path / "wells.gpkg") + ending)
    output.setRemappingDefinition(mapping)
    with pytest.raises(QgsProcessingException, match="Stopped"):
        write(fail=True, OUTPUT=output)
    write(OUTPUT=output)
    assert column(path, "depth").tolist() == [40, 5, 15]
    np.testing.assert_allclose(
        vertices(path), [[9, 48], [9.017, 48.864], [9.027, 48.87]], atol=1e-3
    )


def test_a_loaded_table_shows_the_new_rows_beside_one_that_is_being_edited(write, tmp_path):
    path = tmp_path / "work.gpkg"
    first = write(start=run_and_load, OUTPUT=table(path, "points"), LINES=table(path, "lines"))
    first["LINES"].startEditing()
    write(7, OUTPUT=table(path, "points"))
    assert column(first["OUTPUT"], "value").tolist() == [n + 0.5 for n in range(7)]
    assert write(4, start=run_and_load, OUTPUT=table(path, "more"))["OUTPUT"].featureCount() == 4
    with pytest.raises(QgsProcessingException, match="is being edited"):
        write(LINES=table(path, "lines"))
    first["LINES"].rollBack()
    assert QgsProject.instance().count() == 3
