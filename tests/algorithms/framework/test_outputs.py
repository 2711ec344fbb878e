import os

import numpy as np
import pytest
from helpers import Log, column, make_layer, read_raster, run, run_and_load
from qgis.core import QgsProcessingException, QgsRasterLayer

from geospline.algorithms.display.report import Report
from geospline.algorithms.display.styles import DIVERGING, band_styler
from geospline.algorithms.framework import parameters as p
from geospline.algorithms.framework.grid_parameters import grid_parameters
from geospline.algorithms.layers.grid import read_extent, read_grid
from geospline.algorithms.layers.raster_writer import Band, RasterWriter
from geospline.algorithms.layers.vector_writer import write_table
from geospline.core.errors import InputError


def declare():
    return [
        p.source("INPUT", "Input", "-", optional=True),
        p.flag("FAIL", "Fail", "-"),
        *grid_parameters(),
        p.raster_output("OUTPUT", "Raster", "-"),
        p.vector_output("POINTS", "Points", "-", optional=True),
        p.report_output("-"),
    ]


def work(job):
    grid = read_grid(job, make_layer([], "EPSG:32632").crs(), (3, 4, 97, 55))
    with RasterWriter(job, "OUTPUT", grid, [Band("x", "m"), Band("y", "m")]) as raster:
        for rows in job.progress.each(grid.blocks(1000)):
            x, y = grid.centres(rows).T.reshape(2, -1, grid.columns)
            raster.write([x, np.where(x < 50, y, np.nan)], rows.start)
    job.outputs.style("OUTPUT", "Easting", band_styler(1, raster.sample("x"), "m", DIVERGING))
    if job.outputs.wanted("POINTS"):
        columns = {"name": ["=1+1", "ö"], "value": np.array([np.nan, 2], np.float32)}
        write_table(job, "POINTS", columns, np.eye(2), grid.crs)
    if job.outputs.wanted("REPORT"):
        report = Report(job, "<script>")
        report.table([["<script>", "1.5"]], ["<script>", "b"])
        report.plot(lambda figure: figure.add_subplot().plot([1, 2]), '"><script>')
        report.write()
    if job.flag("FAIL"):
        raise InputError("Stopped at the {when}.", when="end")
    return {"COUNT": np.int64(3), "MISSING": np.nan}


@pytest.fixture
def algorithm(probe):
    return probe(declare, work)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("extension", ["tif", "img"])
def test_values_stand_at_cell_centres_of_the_size_asked_for(algorithm, tmp_path, extension):
    path = tmp_path / f"größe 1.{extension}"
    results = run(algorithm, OUTPUT=path, EXTENT="0,100,0,50", CELL_SIZE=3)
    raster = read_raster(results["OUTPUT"])
    assert raster.transform == (0, 3, 0, 50, 0, -3)
    assert raster.values.shape == (2, 17, 34)
    assert raster.names == ["x", "y"]
    x, y = raster.centres
    np.testing.assert_array_equal(raster.values, [x, np.where(x < 50, y, np.nan)])
    assert (results["COUNT"], results["MISSING"]) == (3, None)


@pytest.mark.parametrize("extension", ["gpkg", "shp", "geojson", "sqlite", "fgb", "gml"])
def test_tables_keep_text_and_null(algorithm, tmp_path, extension):
    points = run(algorithm, POINTS=tmp_path / f"punkte ä.{extension}")["POINTS"]
    assert column(points, "name") == ["=1+1", "ö"]
    np.testing.assert_array_equal(column(points, "value"), [np.nan, 2])


def test_a_format_without_null_is_warned_of(algorithm, tmp_path):
    log = Log()
    points = run(algorithm, log, POINTS=tmp_path / "points.tab")["POINTS"]
    assert column(points, "value").tolist() == [0, 2]
    assert "missing number as 0" in log.warnings[0]


@pytest.mark.parametrize("cancel", [False, True])
def test_a_failed_or_cancelled_run_leaves_existing_files_alone(algorithm, tmp_path, cancel):
    paths = {
        "OUTPUT": tmp_path / "a.tif",
        "POINTS": tmp_path / "b.shp",
        "REPORT": tmp_path / "c.html",
    }
    run(algorithm, CELL_SIZE=10, **paths)
    before = contents(tmp_path)
    with pytest.raises(QgsProcessingException, match="Cancelled" if cancel else "at the end"):
        run(algorithm, Log(cancel_at=50 if cancel else None), CELL_SIZE=1, FAIL=True, **paths)
    assert contents(tmp_path) == before


def test_a_failed_move_puts_the_old_files_back(algorithm, tmp_path, monkeypatch):
    paths = {"OUTPUT": tmp_path / "a.tif", "POINTS": tmp_path / "b.gpkg"}
    run(algorithm, CELL_SIZE=10, **paths)
    before, replace = contents(tmp_path), os.replace

    def locked(source, target):
        if source == paths["POINTS"] != target:
            raise PermissionError("open in another program")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(QgsProcessingException, match="another program"):
        run(algorithm, CELL_SIZE=1, **paths)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["full.tif", "full.img"])
def test_a_full_disk_is_an_error_and_leaves_nothing(algorithm, tmp_path, name):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, limits[1]))
    try:
        with pytest.raises(QgsProcessingException, match=r"could not be written.*disk space"):
            run(algorithm, CELL_SIZE=0.1, OUTPUT=tmp_path / name)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert contents(tmp_path) == {}


def test_an_output_never_replaces_an_input(algorithm, tmp_path):
    path = run(algorithm, POINTS=tmp_path / "points.gpkg")["POINTS"]
    for destination in (path, f"ogr:dbname='{path}' table=\"points\" (geom)"):
        with pytest.raises(QgsProcessingException, match="also an input"):
            run(algorithm, INPUT=path, POINTS=destination)
    run(algorithm, INPUT=path, POINTS=f"ogr:dbname='{path}' table=\"other\" (geom)")
    for table in ("points", "other"):
        assert column(f"{path}|layername={table}", "name") == ["=1+1", "ö"]


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("no/such/folder.tif", {}, "cannot be written"),
        ("two bands.asc", {}, "cannot hold 2 band"),
        ("huge.tif", {"CELL_SIZE": 1e-5}, "The limit is"),
        ("coarse.tif", {"CELL_SIZE": 1000}, "larger than the whole extent"),
        ("flat.tif", {"EXTENT": "0,0,0,5"}, r"'Extent' \(EXTENT\) is empty"),
    ],
)
def test_impossible_outputs_are_refused(algorithm, tmp_path, name, settings, message):
    with pytest.raises(QgsProcessingException, match=message):
        run(algorithm, OUTPUT=tmp_path / name, **settings)
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    "extent", ["165,-175,-48,-33", "165,-175,-48,-33 [EPSG:4326]", "165,185,-48,-33"]
)
def test_an_extent_may_cross_180_degrees(probe, extent):
    degrees = make_layer([]).crs()
    algorithm = probe(grid_parameters, lambda job: {"BOX": list(read_extent(job, degrees))})
    assert run(algorithm, EXTENT=extent)["BOX"] == [165, -48, 185, -33]


def test_loaded_results_are_named_and_styled(algorithm):
    layer = run_and_load(algorithm)["OUTPUT"]
    assert layer.name() == "Easting"
    assert layer.renderer().classificationMin() == -layer.renderer().classificationMax() < -90


def test_a_style_file_is_written_unless_the_user_has_one(algorithm, tmp_path):
    path = run(algorithm, OUTPUT=tmp_path / "a.tif")["OUTPUT"]
    assert sorted(contents(tmp_path)) == ["a.qml", "a.tif"]
    assert QgsRasterLayer(path).renderer().type() == "singlebandpseudocolor"
    (tmp_path / "a.qml").write_text("mine")
    run(algorithm, OUTPUT=path)
    assert (tmp_path / "a.qml").read_text() == "mine"


def test_no_style_file_is_written_that_another_layer_would_load(algorithm, tmp_path):
    run(algorithm, OUTPUT=tmp_path / "a.tif", POINTS=tmp_path / "a.gpkg")
    assert not (tmp_path / "a.qml").exists()


def test_text_stays_text_in_a_report(algorithm, tmp_path):
    run(algorithm, INPUT=make_layer([], name="<script>"), REPORT=tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<script>" not in page
    assert page.count("&lt;script&gt;") == 7
    assert "data:image/png" in page
