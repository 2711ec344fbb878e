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
@pytest.mark.parametrize("transform", [GRID, (5e5, 3, 0, 5e6, 0, 2), (5e5, 8, 3, 5e6, 6, -4), None])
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
    # The images differ by only what the spline misses: a hundredth of their contrast of 50.
    assert result["IE"] < 0.5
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
    """A ramp of 2 a column, drawn back by one column, with 5 added and one wild pixel."""
    ramp, flow = 2.0 * np.indices(SHAPE)[1], np.stack([10 * ONES, 0 * ONES])
    flow[:, :, 0] = np.nan
    later = ramp + 5
    later[20, 30] = -7
    result = run(
        "flowerror",
        FLOW=make_raster(tmp_path / "flow.tif", flow, GRID),
        BEFORE=make_raster(tmp_path / "before.tif", [ONES, ramp, ONES], GRID),
        AFTER=make_raster(tmp_path / "after.tif", [ONES, ONES, later], GRID),
        BAND=2,
        AFTER_BAND=3,
        NODATA=-7,
    )
    assert (result["IE"], result["NIE"]) == pytest.approx((7, 7 / 5**0.5))
    assert result["AEE"] is None


def labelled(path, unit, names=()):
    dataset = gdal.Open(path, gdal.GA_Update)
    for number in range(dataset.RasterCount):
        dataset.GetRasterBand(number + 1).SetUnitType(unit)
        dataset.GetRasterBand(number + 1).SetDescription(names[number] if names else "")
    return path


@pytest.mark.parametrize(
    ("unit", "names", "per_pixel"),
    [("m", (), 5.01), ("cm", (), 501), ("", (), 10), ("m", ("dx", "dy", "quality"), 10)],
    ids=["metres", "centimetres", "map units", "release 0.1.0"],
)
def test_metres_in_web_mercator_are_on_the_ground(tmp_path, unit, names, per_pixel):
    place = (1e6, 10, 0, 8_400_000, 0, -10), "EPSG:3857"
    before, after = (
        make_raster(tmp_path / f"{index}.tif", image, *place)
        for index, image in enumerate(moved_pair(SHAPE, 2, 1.5))
    )
    flow, log = run("opticalflow", BEFORE=before, AFTER=after)["OUTPUT"], Log()
    truth = np.multiply.outer((2.3 * per_pixel, -1.1 * per_pixel, 1), ONES)
    truth = labelled(make_raster(tmp_path / "truth.tif", truth, *place), unit, names)
    assert run("flowerror", log, FLOW=flow, TRUTH=truth)["AEE"] == pytest.approx(0.5, abs=0.01)
    assert ("taken to hold map units" in log.text) == (per_pixel == 10)


@pytest.mark.parametrize(
    ("unit", "value", "taken"),
    [
        ("m", 5, None),
        ("m/day", 0.5, None),
        ("Meters per year", 182.625, None),
        ("mm d-1", 500, None),
        ("ft/h", 0.5 / 24 / 0.3048, None),
        ("", 0.5, "velocities"),
        ("", 5, "displacements"),
    ],
)
def test_a_truth_may_hold_velocities(tmp_path, unit, value, taken):
    """The flow is 0.6 m/day for 10 days, and the truth 0.5: a tenth of a pixel less."""
    flow = labelled(make_raster(tmp_path / "flow.tif", [0.6 * ONES, 0 * ONES], GRID), "m/day")
    gdal.Open(flow, gdal.GA_Update).SetMetadataItem("TIME_SPAN", "10")
    truth = labelled(make_raster(tmp_path / "truth.tif", [value * ONES, 0 * ONES], GRID), unit)
    log = Log()
    assert run("flowerror", log, FLOW=flow, TRUTH=truth)["AEE"] == pytest.approx(0.1, abs=1e-5)
    assert [f"taken to hold {taken}" in text for text in log.warnings] == [True] * bool(taken)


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
    labelled(flow, "m/day")
    with pytest.raises(QgsProcessingException, match="no valid TIME_SPAN"):
        run("flowerror", FLOW=flow, TRUTH=flow)


def test_a_truth_without_georeferencing_is_in_pixels_with_north_up(tmp_path):
    flow = make_raster(tmp_path / "flow.tif", [20 * ONES, 10 * ONES], GRID)
    truth, log = make_raster(tmp_path / "truth.tif", [2 * ONES, ONES], None, None), Log()
    assert run("flowerror", log, FLOW=flow, TRUTH=truth)["AEE"] == pytest.approx(0)
    assert "pixel by pixel" in log.warnings[0]


def with_unit(path, dx, unit):
    dataset = gdal.Open(make_raster(path, [dx * ONES, 0 * ONES], GRID), gdal.GA_Update)
    for band in (1, 2):
        dataset.GetRasterBand(band).SetUnitType(unit)
    return path


@pytest.mark.parametrize(
    ("unit", "dx"), [("feet", 20 / 0.3048), ("millimetre", 20_000), ("KM", 0.02), ("px", 2)]
)
def test_the_truth_is_read_in_its_bands_unit(tmp_path, unit, dx):
    flow, truth = with_unit(tmp_path / "a.tif", 10, "m"), with_unit(tmp_path / "b.tif", dx, unit)
    assert run("flowerror", FLOW=flow, TRUTH=truth)["AEE"] == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("unit", ["furlong", "m/orbit"])
def test_an_unknown_unit_is_refused(tmp_path, unit):
    flow, truth = with_unit(tmp_path / "a.tif", 10, "m"), with_unit(tmp_path / "b.tif", 1, unit)
    with pytest.raises(QgsProcessingException, match=f"the unit in '{unit}' is not known"):
        run("flowerror", FLOW=flow, TRUTH=truth)
