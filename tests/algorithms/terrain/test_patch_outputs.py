"""The polygons and the report of thindem."""

import re
from pathlib import Path

import numpy as np
import pytest
from helpers import column, make_raster, open_layer, read_raster, run, run_and_load
from qgis.core import QgsProcessingException, QgsRasterLayer
from scipy.special import comb

from geospline.algorithms.terrain.steps import patch_polygons

TRANSFORM = (400_000, 10, 0, 5_600_000, 0, -10)


@pytest.fixture
def heights():
    rows, columns = np.indices((45, 83))
    heights = 300 + 60 * np.exp(-((rows - 20) ** 2 + (columns - 30) ** 2) / 60) + 0.1 * columns
    heights[30, 60] += 9
    return heights.astype(np.float32)


def bernstein(count):
    t, k = np.linspace(0, 1, count)[:, None], np.arange(4)
    return comb(3, k) * t**k * (1 - t) ** (3 - k)


@pytest.mark.parametrize("step", [-10, 10], ids=["north up", "south up"])
def test_the_control_heights_give_back_the_surface(tmp_path, heights, step):
    dem = make_raster(tmp_path / "dem.tif", heights, (*TRANSFORM[:5], step))
    result = run("thindem", INPUT=dem, TOLERANCE=0.2, PATCHES=tmp_path / "patches.gpkg")
    restored = read_raster(run("restoredem", INPUT=result["OUTPUT"])["OUTPUT"]).values[0]
    layer = open_layer(result["PATCHES"])
    squares = np.zeros((44, 82), int)
    for feature in layer.getFeatures():
        ring = np.array([(v.x(), v.y()) for v in feature.geometry().vertices()])
        cells = ((ring - (400_000, 5_600_000)) / (10, step) - 0.5).round().astype(int)
        (left, top), (right, bottom) = cells[0], cells.max(axis=0)
        net = np.array([[feature[f"z{i}{j}"] for j in range(4)] for i in range(4)])
        surface = bernstein(bottom - top + 1) @ net @ bernstein(right - left + 1).T
        window = np.s_[top : bottom + 1, left : right + 1]
        np.testing.assert_allclose(surface, restored[window], rtol=0, atol=1e-4)
        assert feature["error"] == pytest.approx(np.abs(restored - heights)[window].max())
        assert feature["size"] == 64 >> feature["level"]
        squares[top:bottom, left:right] += 1
    assert (squares == 1).all()
    assert layer.featureCount() == result["PATCH_COUNT"]
    assert layer.crs().authid() == "EPSG:32632"


def test_patches_load_with_a_class_for_each_level(tmp_path, heights):
    heights[:, 64:] = np.nan
    dem = make_raster(tmp_path / "dem.tif", heights, TRANSFORM, nodata=np.nan)
    layer = run_and_load("thindem", INPUT=dem, TOLERANCE=0.2, PATCHES="TEMPORARY_OUTPUT")["PATCHES"]
    assert {c.value() for c in layer.renderer().categories()} == set(column(layer, "level"))
    assert column(layer, "error").max() <= 0.2


def test_too_many_polygons_for_memory_are_refused(tmp_path, heights, monkeypatch):
    monkeypatch.setattr(patch_polygons, "MOST_IN_MEMORY", 5)
    dem = make_raster(tmp_path / "dem.tif", heights, TRANSFORM)
    with pytest.raises(QgsProcessingException, match="too many for a temporary layer"):
        run("thindem", INPUT=dem, TOLERANCE=0.2, PATCHES="TEMPORARY_OUTPUT")


def test_the_report_states_errors_size_peaks_and_mesh(tmp_path, heights):
    layer = QgsRasterLayer(make_raster(tmp_path / "dem.tif", heights, TRANSFORM), "<script>")
    outputs = {"REPORT": tmp_path / "a.html", "MESH": tmp_path / "a.obj"}
    result = run("thindem", INPUT=layer, TOLERANCE=0.2, **outputs)
    page = Path(result["REPORT"]).read_text(encoding="utf-8")
    text = " ".join(re.sub("<[^>]*>", " ", page).split())
    assert "<script>" not in page
    assert page.count("<img") == 3
    assert f"Largest error {result['MAX_ERROR']:.4g} RMSE {result['RMSE']:.4g}" in text
    assert f"Patchesfile(bytes){Path(result['OUTPUT']).stat().st_size}" in text.replace(" ", "")
    assert re.search(r"Other tolerances .* 0\.1 [\d ]+ 0\.2 [\d ]+ 0\.5 ", text)
    assert "Peaks 2 " in text
    assert "1 400305.00 5599795.00 363.000" in text
    assert f"Against the DEM (total) {result['TOTAL_ERROR']:.4g}" in text


@pytest.mark.parametrize(
    "shape, transform", [((1, 30), TRANSFORM), ((1, 1), TRANSFORM), ((20, 9), (0, 3, 1, 0, 1, -3))]
)
def test_report_and_polygons_cope_with_odd_grids(tmp_path, shape, transform):
    dem = make_raster(tmp_path / "dem.tif", np.full(shape, 7, np.int16), transform)
    result = run("thindem", INPUT=dem, REPORT=tmp_path / "a.html", PATCHES="TEMPORARY_OUTPUT")
    assert "no such peak" in Path(result["REPORT"]).read_text(encoding="utf-8")
    assert column(result["PATCHES"], "z12") == pytest.approx(7, abs=result["MAX_ERROR"] + 1e-5)
