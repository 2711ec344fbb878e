import shutil

import numpy as np
import pytest
from helpers import Log, make_raster, read_raster, run
from motion_cases import moved_pair, write_flo
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsRasterLayer
from scipy.stats import spearmanr

from geospline.core.motion.formats.flo import read_flo

SHAPE = (60, 80)
ONES = np.ones(SHAPE)
GRID = (500_000, 10, 0, 5_000_000, 0, -10)


@pytest.mark.parametrize("span", [None, 16])
@pytest.mark.parametrize("transform", [GRID, (0, 3, 0, 0, 0, 2), (0, 8, 6, 0, 6, -8), None])
def test_a_result_is_judged_in_pixels_on_any_grid(tmp_path, transform, span):
    images = {
        name: make_raster(
            tmp_path / f"{name}.tif", 50 * image, transform, transform and "EPSG:32632"
        )
        for name, image in zip(("BEFORE", "AFTER"), moved_pair(SHAPE, 2, 1.5))
    }
    flow, log = run("opticalflow", TIME_SPAN=span, **images)["OUTPUT"], Log()
    truth = write_flo(tmp_path / "truth.FLO", 2.3 * ONES, 1.1 * ONES)
    result = run("flowerror", log, FLOW=flow, TRUTH=truth, **images)
    assert result["AEE"] == pytest.approx(0.5, abs=0.01)
    assert result["NIE"] < result["IE"] < 0.5
    assert not log.warnings


def test_the_truth_may_be_a_raster_or_layer_on_another_grid(tmp_path):
    flow = make_raster(tmp_path / "flow.tif", [10 * ONES, 0 * ONES], GRID)
    truth = make_raster(tmp_path / "truth.tif", [0 * ONES] * 2, (500_003, 20, 0, 5_000_000, 0, -20))
    for value in (truth, QgsRasterLayer(truth)):
        result = run("flowerror", FLOW=flow, TRUTH=value)
        assert (result["AEE"], result["AE"], result["AE_DEGREES"]) == pytest.approx(
            (1, np.pi / 4, 45)
        )
        assert result["IE"] is None


def test_images_alone_give_the_interpolation_errors(tmp_path):
    flow = make_raster(tmp_path / "flow.tif", [0 * ONES] * 2, GRID)
    before = make_raster(tmp_path / "before.tif", ONES, GRID)
    after = make_raster(tmp_path / "after.tif", 4 * ONES, GRID)
    result = run("flowerror", FLOW=flow, BEFORE=before, AFTER=after)
    assert (result["IE"], result["NIE"]) == pytest.approx((3, 3))
    assert result["AEE"] is None


def test_bad_input_is_explained(tmp_path):
    flow = make_raster(tmp_path / "flow.tif", [ONES] * 2, GRID)
    single = make_raster(tmp_path / "single.tif", ONES, GRID)
    cases = [
        ("Give the true motion", {}),
        ("Give the true motion", {"TRUTH": flow, "BEFORE": single}),
        ("needs two", {"TRUTH": single}),
        ("60 by 80", {"TRUTH": write_flo(tmp_path / "turned.flo", ONES.T, ONES.T)}),
        ("No pixel has both", {"TRUTH": write_flo(tmp_path / "void.flo", 1e10 * ONES, ONES)}),
        (
            "different CRSs",
            {"TRUTH": make_raster(tmp_path / "t.tif", [ONES] * 2, GRID, "EPSG:32633")},
        ),
        ("cannot be opened", {"TRUTH": tmp_path / "absent.tif"}),
    ]
    for words, parameters in cases:
        with pytest.raises(QgsProcessingException, match=words):
            run("flowerror", FLOW=flow, **parameters)


@pytest.mark.parametrize(("name", "most"), [("Hydrangea", 0.19), ("RubberWhale", 0.115)])
def test_middlebury(real_data, tmp_path, name, most):
    folder = tmp_path
    # QGIS writes statistics beside every raster that it opens.
    for path in (real_data / "flow" / name).iterdir():
        shutil.copyfile(path, folder / path.name)
    flow = run("opticalflow", BEFORE=folder / "frame10.png", AFTER=folder / "frame11.png")["OUTPUT"]
    aee = run("flowerror", FLOW=flow, TRUTH=folder / "flow10.flo")["AEE"]
    dx, dy, quality = read_raster(flow).values
    u, v = read_flo(folder / "flow10.flo")
    errors = np.hypot(dx - u, -dy - v)
    known = np.isfinite(errors)
    assert aee == pytest.approx(errors[known].mean())
    assert aee < most
    assert spearmanr(quality[known], errors[known])[0] < -0.55


def test_velocities_without_their_time_span_are_refused(tmp_path):
    flow = make_raster(tmp_path / "flow.tif", [ONES] * 2, GRID)
    dataset = gdal.Open(flow, gdal.GA_Update)
    dataset.GetRasterBand(1).SetUnitType("m/day")
    dataset = None
    with pytest.raises(QgsProcessingException, match="no valid TIME_SPAN"):
        run("flowerror", FLOW=flow, TRUTH=flow)


def test_a_truth_without_georeferencing_is_in_pixels_with_north_up(tmp_path):
    flow = make_raster(tmp_path / "flow.tif", [20 * ONES, 10 * ONES], GRID)
    truth, log = make_raster(tmp_path / "truth.tif", [2 * ONES, ONES], None, None), Log()
    assert run("flowerror", log, FLOW=flow, TRUTH=truth)["AEE"] == pytest.approx(0)
    assert "pixel by pixel" in log.warnings[0]
