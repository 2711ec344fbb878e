import pickle
import subprocess
import sys

import numpy as np
import pytest
from checkout import ROOT
from helpers import Log, make_raster, run
from osgeo import gdal
from qgis.core import QgsRasterLayer, QgsRasterRange

from geospline.algorithms.framework import parameters as p
from geospline.algorithms.layers import raster_file
from geospline.algorithms.layers.raster_reader import RasterReader

IN_GERMANY = (500_000, 10, 0, 5_500_000, 0, -10)


@pytest.fixture
def read(probe):
    def read(layer, work=RasterReader.read, log=None):
        found = []
        algorithm = probe(
            lambda: [p.raster("INPUT", "Input", "-")],
            lambda job: found.append(work(RasterReader(job, job.raster_layer("INPUT")))),
        )
        run(algorithm, log, INPUT=layer)
        return found[0]

    return read


def shown_by_qgis(layer):
    rows, columns = layer.height(), layer.width()
    block = layer.dataProvider().block(1, layer.extent(), columns, rows)
    cells = [np.nan if block.isNoData(i) else block.value(i) for i in range(rows * columns)]
    return np.reshape(cells, (rows, columns))


@pytest.mark.parametrize(("typed", "voids"), [(-900, 2), (-10000, 1), (100.5, 2)])
def test_the_users_nodata_is_the_scaled_value_as_in_qgis(read, tmp_path, typed, voids):
    stored = np.array([[1, -99], [5, -10000]], np.int16)
    path = make_raster(tmp_path / "a.tif", stored, IN_GERMANY, nodata=-99)
    dataset = gdal.Open(path, gdal.GA_Update)
    dataset.GetRasterBand(1).SetScale(0.1)
    dataset.GetRasterBand(1).SetOffset(100)
    dataset = None
    layer = QgsRasterLayer(path)
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(typed, typed)])
    values = read(layer)
    np.testing.assert_allclose(values, shown_by_qgis(layer), rtol=1e-7)
    assert np.isnan(values).sum() == voids


@pytest.mark.parametrize("nodata", [0, -9999])
def test_an_unticked_nodata_value_is_a_value(read, tmp_path, nodata):
    stored = np.array([[3, nodata], [5, 7]], np.int16)
    layer = QgsRasterLayer(make_raster(tmp_path / "a.tif", stored, IN_GERMANY, nodata=nodata))
    assert read(layer, lambda reader: reader.nodata(1)) == nodata
    layer.dataProvider().setUseSourceNoDataValue(1, False)
    np.testing.assert_array_equal(read(layer), stored)
    assert read(layer, lambda reader: reader.nodata(1)) is None


def test_the_files_coordinate_epoch_is_read(read, tmp_path):
    path = make_raster(tmp_path / "a.tif", np.eye(2), (9, 1, 0, 50, 0, -1), "EPSG:9000")
    dataset = gdal.Open(path, gdal.GA_Update)
    reference = dataset.GetSpatialRef().Clone()
    reference.SetCoordinateEpoch(2015.5)
    dataset.SetSpatialRef(reference)
    dataset = None
    assert read(path, lambda reader: reader.grid.crs.coordinateEpoch()) == 2015.5


def test_open_options_are_obeyed(read, tmp_path):
    path = make_raster(tmp_path / "a.tif", np.eye(2), IN_GERMANY)
    (tmp_path / "a.tfw").write_text("2\n0\n0\n-2\n600001\n5400001\n")
    layer = QgsRasterLayer(f"{path}|option:NUM_THREADS=1|option:GEOREF_SOURCES=WORLDFILE")
    assert read(layer, lambda reader: reader.grid.transform) == (600_000, 2, 0, 5_400_002, 0, -2)


@pytest.mark.parametrize(
    ("dtype", "code"), [("i2", -32768), ("u2", 65535), ("f4", -999.9), ("f4", -3.4e38), ("f8", -99)]
)
def test_codes_are_left_out_of_every_window_and_named_once(read, tmp_path, dtype, code):
    stored = np.add.outer(np.arange(700), np.arange(900)).astype(dtype)
    stored[100:200] = stored[5, 7] = code
    path, log = make_raster(tmp_path / "a.tif", stored, IN_GERMANY), Log()
    blocks = read(path, lambda r: [r.read(1, rows) for rows in r.grid.blocks(45_000)], log)
    expected = np.where(stored == stored[5, 7], np.nan, stored)
    np.testing.assert_array_equal(np.vstack(blocks), expected)
    assert (expected == 999).any()
    assert len(log.warnings) == 1
    assert "band 1: cells of " in log.warnings[0]
    assert not read(path, lambda r: r.read_stored(1, slice(None), slice(None))[1]).any()


def test_a_lone_peak_keeps_its_999_even_in_a_window_of_one_cell(read, tmp_path):
    stored = np.random.default_rng(0).integers(0, 100, (200, 200)).astype("i2")
    stored[0, :100] = np.arange(950, 1050)
    path = make_raster(tmp_path / "a.tif", stored, IN_GERMANY)
    cell, whole = read(path, lambda r: (r.read(1, slice(0, 1), slice(49, 50)), r.read()))
    np.testing.assert_array_equal(whole, stored)
    assert cell == 999


def test_a_pickled_reader_needs_no_qgis_and_gives_the_same(read, tmp_path):
    layer = QgsRasterLayer(make_raster(tmp_path / "a.tif", [[1.0, 2], [-9999, 4]], IN_GERMANY))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(2, 2)])
    script = """
import pickle, sys, checkout
sys.modules["qgis"] = None
checkout.import_plugin()
print(pickle.load(sys.stdin.buffer).read().tolist())
"""
    command = [sys.executable, "-c", script]
    output = subprocess.check_output(command, input=read(layer, pickle.dumps), cwd=ROOT / "scripts")
    assert output.strip() == b"[[1.0, nan], [nan, 4.0]]"


def test_a_misplaced_raster_is_named(read, tmp_path):
    log = Log()
    read(make_raster(tmp_path / "a.tif", np.eye(4), (9, 0.1, 0, 50, 0, -0.1)), log=log)
    assert "look like degrees" in log.warnings[0]
    world = (-2e7, 1e7, 0, 2e7, 0, -1e7)
    read(make_raster(tmp_path / "b.tif", np.eye(4), world, "EPSG:3857"), log=log)
    assert len(log.warnings) == 1


def test_narrow_windows_of_a_file_in_strips_do_not_fill_the_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(raster_file, "_MOST_CACHED_BYTES", 1_000_000)
    path = make_raster(tmp_path / "wide.tif", np.ones((1000, 4000), np.float32))
    file, start, held = raster_file.RasterFile("wide", path, {}, {}), gdal.GetCacheUsed(), []
    for top in range(0, 1000, 10):
        file.read_stored(1, slice(top, top + 10), slice(0, 10))
        held.append(gdal.GetCacheUsed() - start)
    assert 500_000 < max(held) < 2_000_000
