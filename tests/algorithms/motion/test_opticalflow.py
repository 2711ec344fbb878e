import re

import numpy as np
import pytest
from helpers import Log, column, make_layer, make_raster, read_raster, run, run_and_load, vertices
from motion_cases import glacier_pair, moved_pair, stripes, texture
from osgeo import gdal
from qgis.core import QgsGeometry, QgsProcessingException, QgsRectangle
from scipy.ndimage import gaussian_filter
from scipy.stats import norm

from geospline.core import Constraints, DirectionalSpline, estimate_flow

SHAPE = (120, 140)
NORTH_UP = (500_000, 10, 0, 5_000_000, 0, -10)
TEMPORARY = "TEMPORARY_OUTPUT"


@pytest.fixture
def images(tmp_path):
    """Write a pair, by default one that moves 3.3 pixels right and 2.4 down."""

    def write(pair=None, transform=NORTH_UP, **options):
        pair = pair or moved_pair(SHAPE, 3.3, 2.4)
        return {
            name: make_raster(tmp_path / f"{name} ä.tif", image, transform, **options)
            for name, image in zip(("BEFORE", "AFTER"), pair)
        }

    return write


def rectangle(west, south, east, north, crs="EPSG:32632"):
    box = QgsGeometry.fromRect(QgsRectangle(west, south, east, north))
    return make_layer([box.asWkt()], crs, "Polygon")


def motion(result):
    return np.nanmedian(read_raster(result["OUTPUT"]).values[:2], axis=(1, 2))


@pytest.mark.parametrize(
    ("transform", "crs", "expected", "unit"),
    [
        (NORTH_UP, "EPSG:32632", (33, -24), "m"),
        ((500_000, 10, 0, 5_000_000, 0, 5), "EPSG:32632", (33, 12), "m"),
        ((6_000_000, 8, 3, 2_000_000, 6, -4), "EPSG:2227", (33.6, 10.2), "ft"),
        # At 45° N a degree is 78,847 m east and 111,132 m north.
        ((9, 1e-4, 0, 45, 0, -1e-4), "EPSG:4326", (26.02, -26.67), "m"),
        # At 60° N Web Mercator's scale is 1.995 east and 1.998 north.
        ((1e6, 10, 0, 8_400_000, 0, -10), "EPSG:3857", (16.54, -12.01), "m"),
        (None, None, (3.3, -2.4), "px"),
    ],
    ids=["north-up", "south-up", "rotated", "degrees", "mercator", "plain"],
)
def test_dx_and_dy_are_on_the_ground_east_and_north(images, transform, crs, expected, unit):
    log = Log()
    result = run("opticalflow", log, **images(transform=transform, crs=crs))
    raster = read_raster(result["OUTPUT"])
    assert (raster.names, raster.units) == (["dx", "dy", "quality"], [unit, unit, "1"])
    assert raster.transform == pytest.approx(transform or (0, 1, 0, 0, 0, -1))
    assert motion(result) == pytest.approx(expected, abs=0.003 * np.hypot(*expected))
    assert result["COVERAGE"] == 1
    assert result["MEAN_MOTION"] == pytest.approx(np.hypot(*expected), rel=0.01)
    assert not log.warnings


@pytest.mark.parametrize(
    "options",
    [
        "-te 500050 4998600 501600 4999930 -tr 10 10",
        "-te 500004 4998803 501394 4999993 -tr 10 10",
        "-tr 3 3",
        "-tr 5.7 5.7",
        "-tr 8 8",
        "-tr 25 25",
        "-t_srs EPSG:32633",
        "-t_srs EPSG:4326",
    ],
)
def test_the_later_image_may_have_another_grid_or_crs(images, tmp_path, options):
    inputs, other = images(), str(tmp_path / "other.tif")
    gdal.Warp(other, inputs["AFTER"], options=f"{options} -r cubicspline -et 0 -dstnodata -999")
    raster = read_raster(run("opticalflow", BEFORE=inputs["BEFORE"], AFTER=other)["OUTPUT"])
    errors = np.hypot(raster["dx"] - 33, raster["dy"] + 24)
    assert raster.transform == NORTH_UP
    assert np.isfinite(errors).mean() > 0.85
    assert np.nanmean(errors) < 0.7
    assert np.nanmedian(raster.values[:2], axis=(1, 2)) == pytest.approx((33, -24), abs=0.2)


def test_speeds_arrows_and_offsets_are_on_the_ground_in_every_row(images):
    """From 70° N to 50° N in Web Mercator, whose scale is the secant of the latitude."""
    sliding = np.indices(SHAPE)[1] >= 70
    inputs = images(moved_pair(SHAPE, 0, 3 * sliding), (0, 4e4, 0, 11e6, 0, -4e4), crs="EPSG:3857")
    result = run("opticalflow", SPEED=TEMPORARY, ARROWS=TEMPORARY, TIME_SPAN=4, **inputs)
    speed = read_raster(result["SPEED"])
    expected = 3e4 / np.cosh(speed.centres[1] / 6_378_137)
    assert speed["speed"][:115, 90:] == pytest.approx(expected[:115, 90:], rel=0.01)
    tails, tips = vertices(result["ARROWS"]).reshape(-1, 2, 2).swapaxes(0, 1)
    moving = (tails[:, 0] > 90 * 4e4) & (tails[:, 1] > 6.4e6)
    expected = -3e4 / np.cosh(tails[moving, 1] / 6_378_137)
    assert column(result["ARROWS"], "dy")[moving] == pytest.approx(expected, rel=0.01)
    assert column(result["ARROWS"], "speed")[moving] == pytest.approx(-expected, rel=0.01)
    assert np.abs(column(result["ARROWS"], "dx")[moving]).max() < 100
    drawn = (tips - tails)[moving, 1]
    assert drawn == pytest.approx(drawn.mean(), rel=0.01)

    inputs = images(transform=(1e6, 10, 0, 8_400_000, 0, -10), crs="EPSG:3857")
    ground = rectangle(1e6, 8_399_000, 1_001_000, 8_400_000, "EPSG:3857")
    result = run("opticalflow", STABLE_GROUND=ground, **inputs)
    assert (result["OFFSET_X"], result["OFFSET_Y"]) == pytest.approx((16.54, -12.01), abs=0.05)


def test_a_south_up_later_image_is_turned_over(images, tmp_path):
    flipped = moved_pair(SHAPE, 3.3, 2.4)[1][::-1]
    after = make_raster(tmp_path / "up.tif", flipped, (500_000, 10, 0, 4_998_800, 0, 10))
    result = run("opticalflow", BEFORE=images()["BEFORE"], AFTER=after)
    assert motion(result) == pytest.approx((33, -24), abs=0.1)


def test_colour_uses_the_luminance_and_a_band_can_be_chosen(images):
    green, red = moved_pair(SHAPE, 2, 0), moved_pair(SHAPE, 0, 1, seed=4)
    pair = [np.uint8([128 + 4 * r, 128 + 25 * g, 0 * g]) for r, g in zip(red, green)]
    inputs = images(pair)
    assert motion(run("opticalflow", **inputs)) == pytest.approx((20, 0), abs=0.3)
    assert motion(run("opticalflow", BAND=1, **inputs)) == pytest.approx((0, -10), abs=0.3)


def test_the_later_image_may_hold_its_band_elsewhere(images):
    (before, after), other = moved_pair(SHAPE, 2, 1), texture(SHAPE, seed=5)
    result = run("opticalflow", BAND=1, AFTER_BAND=2, **images(([before, other], [other, after])))
    assert motion(result) == pytest.approx((20, -10), abs=0.1)


def test_a_palette_is_looked_up(images):
    before, after = (np.uint8(128 + 25 * image) for image in moved_pair(SHAPE, 2, 0))
    order = np.random.default_rng(0).permutation(256)
    inputs = images((before, np.uint8(order[after])))
    table = gdal.ColorTable()
    for grey, index in enumerate(order.tolist()):
        table.SetColorEntry(index, (grey, grey, grey, 255))
    dataset = gdal.Open(inputs["AFTER"], gdal.GA_Update)
    dataset.GetRasterBand(1).SetColorTable(table)
    dataset = None
    assert motion(run("opticalflow", **inputs)) == pytest.approx((20, 0), abs=0.1)


@pytest.mark.parametrize(
    ("fill", "declared", "given"), [(7, 7, None), (7, None, 7), (-9999, None, None)]
)
def test_a_dem_pair_with_voids_and_thinning(images, fill, declared, given):
    before, after = (np.float32(3000 + 20 * image) for image in moved_pair(SHAPE, 3.3, 2.4))
    after -= 8
    before[:30, :40] = after[:30, :40] = after[70:100, 70:100] = fill
    inputs = images((before, after), nodata=declared)
    raster = read_raster(run("opticalflow", NODATA=given, **inputs)["OUTPUT"])
    assert np.isnan(raster.values[:, :30, :40]).all()
    assert np.isnan(raster.values[:, 75:90, 75:90]).all()
    assert np.nanmax(np.hypot(raster["dx"] - 33, raster["dy"] + 24)) < 1


def test_time_span_and_stable_ground(images):
    sliding = np.indices(SHAPE)[0] >= 60
    inputs = images(moved_pair(SHAPE, 0.7 + 4 * sliding, -0.3, noise=0.05))
    # Only the polygon's hole reaches the sliding part.
    outer = QgsGeometry.fromRect(QgsRectangle(499_000, 4_990_000, 502_000, 5_001_000))
    hole = QgsGeometry.fromRect(QgsRectangle(499_500, 4_991_000, 501_900, 4_999_500))
    rings = outer.difference(hole).asWkt()
    ground = make_layer([rings, None], "EPSG:32632", "Polygon")
    ground = run("native:reprojectlayer", INPUT=ground, TARGET_CRS="EPSG:4326")["OUTPUT"]
    log = Log()
    result = run("opticalflow", log, TIME_SPAN=2, TIME_UNIT=1, STABLE_GROUND=ground, **inputs)
    raster = read_raster(result["OUTPUT"])
    assert raster.units[0] == "m/yr"
    assert (result["OFFSET_X"], result["OFFSET_Y"]) == pytest.approx((3.5, 1.5), abs=0.06)
    assert np.median(raster["dx"][70:]) == pytest.approx(20, abs=0.1)
    noise = np.median(np.abs(raster.values[:2, :50]), axis=(1, 2)) / norm.ppf(0.75)
    assert (result["NOISE_X"], result["NOISE_Y"]) == pytest.approx(noise, rel=1e-3)
    rest = np.hypot(raster["dx"], raster["dy"])[:50]
    assert result["STABLE_RMS"] == pytest.approx(np.sqrt((rest**2).mean()), rel=1e-3)
    assert "1 features" in log.warnings[0]


def test_an_affine_fit_removes_a_rotation_and_a_scale(images):
    """The later image is turned by 0.4° anticlockwise and is 0.2 % larger, and its middle moves."""
    y, x = np.indices(SHAPE)
    place, slide = (x - 69.5) - 1j * (y - 59.5), 3 * (np.hypot(x - 70, y - 60) < 22)
    seen = 1.002 * np.exp(1j * np.radians(0.4)) * (place + slide) + (0.6 + 0.2j) - place
    inputs, log = images(moved_pair(SHAPE, seen.real, -seen.imag)), Log()
    ring = QgsGeometry.fromRect(QgsRectangle(500_050, 4_998_850, 501_350, 4_999_950))
    ring = ring.difference(
        QgsGeometry.fromRect(QgsRectangle(500_300, 4_999_050, 501_100, 4_999_750))
    )
    ground = make_layer([ring.asWkt()], "EPSG:32632", "Polygon")
    result = run("opticalflow", log, STABLE_GROUND=ground, STABLE_FIT=1, **inputs)
    raster = read_raster(result["OUTPUT"])
    assert np.hypot(raster["dx"], raster["dy"])[np.hypot(x - 70, y - 60) > 32].max() < 1
    assert raster["dx"][60, 70] == pytest.approx(30, abs=1)
    assert (result["OFFSET_X"], result["OFFSET_Y"]) == pytest.approx((6, 2), abs=0.1)
    assert result["STABLE_RMS"] < 0.2
    angle, scale = map(float, re.search(r"rotation of (\S+)°.* of (\S+) ppm", log.text).groups())
    assert (angle, scale) == pytest.approx((0.4, 2000), rel=0.05)
    assert not log.warnings
    corner = rectangle(500_000, 4_999_800, 500_200, 5_000_000)
    run("opticalflow", log, STABLE_GROUND=corner, STABLE_FIT=1, **inputs)
    assert "spans little" in log.warnings[0]


def test_only_good_matches_on_stable_ground_give_the_offset(images):
    """Two thirds of it lie under a cloud, whose blurred shape drifts."""
    before, after = moved_pair(SHAPE, 1, 0.5)
    cloud = moved_pair(SHAPE, -6, 0, (5,), noise=0.3, seed=8)
    before[40:], after[40:] = cloud[0][40:], cloud[1][40:]
    inputs, log = images((before, after)), Log()
    everywhere, clouded = (rectangle(500_000, 4_998_000, 502_000, top) for top in (5e6, 4_999_400))
    result = run("opticalflow", STABLE_GROUND=everywhere, **inputs)
    assert (result["OFFSET_X"], result["OFFSET_Y"]) == pytest.approx((10, -5), abs=0.2)
    run("opticalflow", log, STABLE_GROUND=clouded, **inputs)
    assert "rests on guesses" in log.warnings[0]
    with pytest.raises(QgsProcessingException, match="match well"):
        run("opticalflow", STABLE_GROUND=clouded, STABLE_FIT=1, **inputs)


def test_a_moving_area_keeps_the_rock_from_holding_the_ice(images):
    pair, (_, v), _ = glacier_pair(10, 0.1, 4)
    outline, log = rectangle(500_590, 4_990_000, 500_690, 5_001_000), Log()
    outline = run("native:reprojectlayer", INPUT=outline, TARGET_CRS="EPSG:4326")["OUTPUT"]
    raster = read_raster(run("opticalflow", MOVING_AREA=outline, **images(pair))["OUTPUT"])
    assert raster["dy"] == pytest.approx(-10 * v, abs=1)
    run("opticalflow", log, MOVING_AREA=outline, METHOD=2, POINT_COUNT=20, **images(pair))
    assert "moving area is ignored" in log.warnings[0]


@pytest.mark.parametrize(("width", "moved"), [(8, 0), (1, 0), (5, 4)])
def test_undeclared_zero_fill_is_nodata(images, tmp_path, width, moved):
    """Gaps as in Landsat 7, also where the later image is on a grid `moved` metres east."""
    y, x = np.indices(SHAPE)
    pair = [
        np.uint8(120 + 20 * image) * ((y + x // 7 + start) % 32 >= width)
        for image, start in zip(moved_pair(SHAPE, 3, -2), (0, 13))
    ]
    inputs, log = images(pair), Log()
    inputs["AFTER"] = make_raster(tmp_path / "b.tif", pair[1], (500_000 + moved, *NORTH_UP[1:]))
    raster = read_raster(run("opticalflow", log, **inputs)["OUTPUT"])
    errors = np.hypot(raster["dx"] - 30 - moved, raster["dy"] - 20)
    assert np.isnan(errors[pair[0] == 0]).all()
    assert np.nanmedian(errors) < 0.5
    assert errors[raster["quality"] >= 0.5].max() < 15
    assert ["NODATA=0" in text for text in log.warnings[:2]] == [True, True]
    assert run("opticalflow", NODATA=-1, **inputs)["COVERAGE"] == 1


def test_stripes_are_reported(images):
    pair, log = [image + stripes(SHAPE) / 2 for image in moved_pair(SHAPE, 1.5, -2.5)], Log()
    assert motion(run("opticalflow", log, **images(pair))) == pytest.approx((15, 25), abs=0.3)
    assert "stripes at 0°" in log.text


def test_the_quality_masks_motion_and_arrows(images):
    before, after = moved_pair(SHAPE, 3.3, 2.4)
    after[30:90, 30:90] = texture((60, 60), seed=3)
    result = run("opticalflow", MIN_QUALITY=0.5, ARROWS=TEMPORARY, **images((before, after)))
    raster = read_raster(result["OUTPUT"])
    assert np.array_equal(np.isnan(raster["dx"]), raster["quality"] < 0.5)
    assert result["COVERAGE"] == pytest.approx(np.isfinite(raster["dx"]).mean())
    assert result["MEAN_QUALITY"] == pytest.approx(np.nanmean(raster["quality"]))
    assert result["MEAN_MOTION"] == pytest.approx(np.hypot(33, 24), rel=0.01)
    assert np.isnan(raster["dx"][35:80, 35:80]).mean() > 0.95
    assert column(result["ARROWS"], "quality").min() >= 0.5


def test_results_load_with_styles(images):
    outputs = dict.fromkeys(("SPEED", "ARROWS", "COLOR_WHEEL"), TEMPORARY)
    layers = run_and_load("opticalflow", ARROW_SPACING=20, **outputs, **images())
    assert {name: layer.renderer().type() for name, layer in layers.items()} == {
        "OUTPUT": "singlebandpseudocolor",
        "SPEED": "singlebandpseudocolor",
        "ARROWS": "RuleRenderer",
        "COLOR_WHEEL": "multibandcolor",
    }
    assert read_raster(layers["SPEED"].source())["speed"] == pytest.approx(40.8, abs=1)
    tails, tips = vertices(layers["ARROWS"]).reshape(-1, 2, 2).swapaxes(0, 1)
    assert len(tails) == 6 * 7
    assert tails[0].tolist() == [500_095, 4_999_905]
    assert np.degrees(np.arctan2(*(tips - tails).T)) == pytest.approx(126, abs=1)
    assert column(layers["ARROWS"], "azimuth") == pytest.approx(126, abs=1)


def test_arrows_stand_at_their_spacing(images):
    arrows = run("opticalflow", ARROWS=TEMPORARY, ARROW_SPACING=50, **images())["ARROWS"]
    x, y = vertices(arrows)[::2].T
    assert (np.diff(np.unique(x)).tolist(), np.diff(np.unique(y)).tolist()) == ([500] * 2,) * 2


def test_the_colour_wheel_is_red_eastwards_and_yellow_southwards(images):
    east = np.indices(SHAPE)[1] < 70
    result = run("opticalflow", COLOR_WHEEL=TEMPORARY, **images(moved_pair(SHAPE, east, 1 - east)))
    colours = read_raster(result["COLOR_WHEEL"]).values[:3, 60, [30, 110]].T
    assert colours == pytest.approx(np.array([[255, 0, 0], [255, 234, 0]]), abs=25)


def test_smoothness_reaches_the_method(images):
    pair = moved_pair((60, 60), 1, 0, noise=0.2)
    raster = read_raster(run("opticalflow", SMOOTHNESS=0.05, **images(pair))["OUTPUT"])
    assert raster["dy"] == pytest.approx(-10 * estimate_flow(*pair, 0.05).read().v, abs=1e-4)


def test_the_settings_of_a_spline_reach_it(images):
    """Against constraints made by scipy at the middles of 3 x 3 cells."""
    pair = moved_pair((62, 62), 0.5, 0.3, noise=0.2)
    settings = {"METHOD": 2, "PLACEMENT": 1, "POINT_COUNT": 9, "SMOOTHING": 1.5, "LAMBDA": 0.7}
    raster = read_raster(run("opticalflow", **settings, **images(pair))["OUTPUT"])
    before, after = (gaussian_filter(image, 1.5) for image in pair)
    y, x = np.indices((3, 3)).reshape(2, -1) * 20 + 11
    slopes = np.dstack(np.gradient(before)[::-1])
    given = Constraints(np.c_[x, y], slopes[y, x], (before - after)[y, x])
    u, v = DirectionalSpline.fit(given, data_weight=0.7).values([25, 40])
    assert raster.values[:2, 40, 25] == pytest.approx((10 * u, -10 * v), abs=0.02)


@pytest.mark.parametrize(
    "settings",
    [{"METHOD": 1}, {"METHOD": 2}, {"METHOD": 2, "PLACEMENT": 1, "LAMBDA": 0.1}],
)
def test_the_splines_of_the_thesis(images, settings):
    inputs = images(moved_pair(SHAPE, 0.5, 0.3))
    result = run("opticalflow", POINT_COUNT=60, **settings, **inputs)
    assert motion(result) == pytest.approx((5, -3), abs=0.4)


def test_constraint_points_come_from_a_layer(images):
    inputs, log = images(moved_pair(SHAPE, 0.5, 0.3)), Log()
    places = np.random.default_rng(0).uniform((500_200, 4_999_000), (501_200, 4_999_800), (40, 2))
    points = make_layer([*places, places[0], (0, 0)], "EPSG:32632")
    points = run("native:reprojectlayer", INPUT=points, TARGET_CRS="EPSG:4326")["OUTPUT"]
    result = run("opticalflow", log, METHOD=2, POINTS=points, **inputs)
    assert motion(result) == pytest.approx((5, -3), abs=0.4)
    assert "rests on 40 constraints" in log.text
    assert "1 lie outside the image or on its border, 1 repeat" in log.text
    run("opticalflow", log, POINTS=points, **inputs)
    assert "ignored" in log.warnings[-1]


def test_unrelated_images_give_a_warning(images):
    log = Log()
    run("opticalflow", log, **images((texture(SHAPE), texture(SHAPE, seed=1))))
    assert "guess" in log.warnings[0]


def test_bad_input_is_explained_and_leaves_no_file(images, tmp_path):
    inputs, output = images(), tmp_path / "out.tif"
    far = make_raster(tmp_path / "far.tif", texture(SHAPE), (0, 10, 0, 5_000_005, 0, -10))
    plain = make_raster(tmp_path / "plain.tif", texture((50, 50)), None, None)
    elsewhere = QgsGeometry.fromWkt("Point(0 0)").buffer(5, 2).asWkt()
    cases = {
        "No pixel has a value in both": {"AFTER": far},
        "Georeference both": {"AFTER": plain},
        "has no band 2": {"BAND": 2},
        "time span is 0": {"TIME_SPAN": 0},
        "No pixel reaches": {"MIN_QUALITY": 1},
        "covers 0 pixels": {"STABLE_GROUND": make_layer([elsewhere], "EPSG:32632", "Polygon")},
        "covers no pixel": {"MOVING_AREA": make_layer([elsewhere], "EPSG:32632", "Polygon")},
        "needs 'Stable ground'": {"STABLE_FIT": 1},
        "No constraint point": {"METHOD": 1, "POINTS": make_layer([(0, 0)], "EPSG:32632")},
    }
    for words, change in cases.items():
        with pytest.raises(QgsProcessingException, match=words):
            run("opticalflow", OUTPUT=output, **{**inputs, **change})
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("opticalflow", Log(cancel_at=40), OUTPUT=output, **inputs)
    assert not output.exists()


def test_a_huge_image_is_refused_before_it_is_read(tmp_path):
    path = str(tmp_path / "huge.vrt")
    gdal.GetDriverByName("VRT").Create(path, 30_000, 30_000).FlushCache()
    with pytest.raises(QgsProcessingException, match="Clip it first"):
        run("opticalflow", BEFORE=path, AFTER=path)


def test_yahtse_glacier_flows_down_its_valley(real_data, tmp_path):
    paths = [str(tmp_path / name) for name in ("july.tif", "august.tif")]
    for path, source in zip(paths, sorted((real_data / "flow" / "yahtse").glob("*.TIF"))):
        gdal.Translate(path, str(source), srcWin=[700, 450, 544, 544])
    result = run("opticalflow", BEFORE=paths[0], AFTER=paths[1], TIME_SPAN=16)
    dx, dy, _ = read_raster(result["OUTPUT"]).values
    trunk, rock = np.s_[320:400, 230:280], np.s_[280:380, 60:130]
    assert -16 < dy[trunk].min() < dy[trunk].max() < -8
    assert dx[trunk].max() < 0
    assert np.hypot(dx, dy)[rock].mean() < 0.3


def test_nodata_is_a_stored_value_of_a_paletted_image(images):
    pair = [
        (1 + 200 * (one - one.min()) / np.ptp(one)).astype("u1") for one in moved_pair(SHAPE, 1, 0)
    ]
    pair[0][40:70, 40:70] = 255
    given, table = images(pair), gdal.ColorTable()
    table.CreateColorRamp(0, (250, 250, 250), 255, (9, 9, 9))
    for path in given.values():
        dataset = gdal.Open(path, gdal.GA_Update)
        dataset.GetRasterBand(1).SetColorTable(table)
    del dataset
    dx = read_raster(run("opticalflow", NODATA=255, **given)["OUTPUT"])["dx"]
    assert np.isnan(dx[40:70, 40:70]).all()
    assert np.nanmedian(dx) == pytest.approx(10, abs=0.5)
