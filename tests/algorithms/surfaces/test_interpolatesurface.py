import numpy as np
import pytest
from helpers import Log, make_layer, read_raster, run, run_and_load
from osgeo import gdal
from qgis.core import QgsProcessingException
from scipy.spatial.distance import cdist

CORNER = np.array([500_000, 5_400_000])
POINTS = CORNER + np.random.default_rng(0).uniform(0, 1000, (150, 2))
EXTENT = "500200,500800,5400200,5400800"


def height(x, y):
    return 100 + 0.02 * (x - CORNER[0]) + 5 * np.sin((y - CORNER[1]) / 200)


def layer(points=POINTS, crs="EPSG:25832", **columns):
    return make_layer(points.tolist(), crs, **{"h": height(*points.T), **columns})


def surface(source, log=None, **parameters):
    results = run("interpolatesurface", log, INPUT=source, FIELD="h", **parameters)
    return read_raster(results["OUTPUT"]), results


@pytest.mark.parametrize(
    ("method", "limit"), list(enumerate([0.03, 0.01, 0.03, 0.03, 0.05, 2, 0.2]))
)
def test_each_method_puts_its_values_at_the_cell_centres(method, limit):
    raster, results = surface(layer(), METHOD=method, EXTENT=EXTENT, CELL_SIZE=20, UNCERTAINTY=True)
    assert raster.transform == (500_200, 20, 0, 5_400_800, 0, -20)
    assert np.abs(raster["h"] - height(*raster.centres)).mean() < limit
    assert results["POINT_COUNT"] == 150


def noisy(sigma, seed=1):
    return height(*POINTS.T) + np.random.default_rng(seed).normal(0, sigma, len(POINTS))


@pytest.mark.parametrize("method", [0, 3, 4, 6])
def test_the_sigma_is_the_scatter_of_a_new_value_and_repeated_rows_change_nothing(method):
    settings = {"METHOD": method, "EXTENT": EXTENT, "CELL_SIZE": 20, "UNCERTAINTY": True}
    once, _ = surface(layer(h=noisy(10)), **settings)
    assert 7 < np.median(once["sigma_h"]) < 16
    log, rows = Log(), np.repeat(np.arange(150), 2)
    twice, results = surface(layer(POINTS[rows], h=noisy(10)[rows]), log, **settings)
    assert np.array_equal(twice.values, once.values)
    assert results["POINT_COUNT"] == 150
    assert "150 point(s) repeat another one" in log.text


def test_the_residuals_are_those_of_the_points():
    # A spline that smooths without end is the least-squares plane.
    _, results = surface(layer(h=noisy(1)), METHOD=3, SMOOTHING=1e12, CELL_SIZE=50)
    design = np.column_stack([np.ones(150), POINTS - CORNER])
    rest = noisy(1) - design @ np.linalg.lstsq(design, noisy(1), rcond=None)[0]
    assert results["RMS_RESIDUAL"] == pytest.approx(np.sqrt(np.mean(rest**2)), rel=1e-5)
    assert results["MAX_RESIDUAL"] == pytest.approx(np.abs(rest).max(), rel=1e-5)
    assert results["LEVEL_COUNT"] is None


@pytest.mark.parametrize(
    ("kernel", "profile"),
    list(
        enumerate(
            [
                lambda r: (1 + r) * np.exp(-r),
                lambda r: 1 / (1 + r * r),
                lambda r: np.exp(-r * r),
                lambda r: np.exp(-r),
            ]
        )
    ),
)
def test_collocation_is_universal_kriging_with_the_given_settings(kernel, profile):
    sigmas = np.random.default_rng(2).uniform(0.2, 1, 150)
    settings = {"KERNEL": kernel, "LENGTH": 170, "SIGNAL": 3, "NUGGET": 0.4, "SIGMA_SCALE": 1.7}
    source = layer(h=noisy(1), s=sigmas)
    raster, _ = surface(source, METHOD=2, SIGMA_FIELD="s", EXTENT=EXTENT, CELL_SIZE=100, **settings)
    both = np.vstack([POINTS, np.dstack(raster.centres).reshape(-1, 2)]) - CORNER
    design = np.column_stack([np.ones(len(both)), both])
    rows = np.hstack([9 * profile(cdist(both, both[:150]) / 170), design])
    system = np.vstack([rows[:150], np.hstack([design[:150].T, np.zeros((3, 3))])])
    system += np.diag(np.r_[(1.7 * sigmas) ** 2 + 0.4**2, 0, 0, 0])
    expected = rows[150:] @ np.linalg.solve(system, np.r_[noisy(1), 0, 0, 0])
    assert raster["h"].ravel() == pytest.approx(expected, abs=1e-4)


def test_more_passes_meet_the_threshold_at_a_coarser_level():
    one, many = (surface(layer(), THRESHOLD=0.2, PASSES=n, CELL_SIZE=50)[1] for n in (1, 200))
    assert max(one["MAX_RESIDUAL"], many["MAX_RESIDUAL"]) <= 0.2
    assert many["LEVEL_COUNT"] < one["LEVEL_COUNT"]


@pytest.mark.parametrize("code", [-9999, -999, -32768, 1e30])
def test_a_code_for_no_value_is_left_out_and_named(code):
    values, log = noisy(0.3), Log()
    expected, _ = surface(layer(POINTS[:-1], h=values[:-1]), CELL_SIZE=50)
    values[-1] = code
    raster, _ = surface(layer(h=values), log, CELL_SIZE=50)
    assert np.array_equal(raster.values, expected.values, equal_nan=True)
    assert log.warnings[0].endswith("there is no value: 150")


def test_a_crs_that_distorts_the_distances_gets_a_warning():
    for north, warned in ((50, False), (85, True)):
        log, points = Log(), np.random.default_rng(3).uniform([0, 40], [20, north], (30, 2))
        surface(layer(points, "EPSG:4326", h=points[:, 0]), log)
        assert ("distorts the distances" in log.text) == warned


def test_a_fit_in_degrees_weights_by_distances_on_the_ground():
    # At 60° north these four are equally far from the middle.
    points = np.array([[10.02, 60], [9.98, 60], [10, 60.01], [10, 59.99]])
    source, extent = layer(points, "EPSG:4326", h=[0.0, 0, 8, 8]), "9.997,10.003,59.997,60.003"
    raster, _ = surface(source, METHOD=5, EXTENT=extent, CELL_SIZE=0.002)
    assert raster["h"][1, 1] == pytest.approx(4, abs=0.02)


def test_the_table_of_levels_is_logged():
    log = Log()
    _, results = surface(layer(), log, LEVELS=4, CELL_SIZE=50)
    assert results["LEVEL_COUNT"] == 4
    assert any(text.startswith("Level 4: grid 11 × 11") for text in log.infos)


def test_a_setting_of_another_method_is_reported():
    log = Log()
    surface(layer(), log, METHOD=3, LEVELS=4, CELL_SIZE=50)
    assert "(LEVELS) is ignored" in log.warnings[0]


def test_the_automatic_method_names_the_points_that_it_discounts():
    values, log = height(*POINTS.T) + np.random.default_rng(1).normal(0, 0.1, 150), Log()
    values[41] += 20
    surface(layer(h=values), log, METHOD=1, CELL_SIZE=50)
    assert "have little weight: 42." in log.warnings[0]


def test_null_is_skipped_and_text_is_read():
    values, log = [None, *(f"{h:.6f}" for h in height(*POINTS[1:].T))], Log()
    raster, results = surface(layer(h=values), log, CELL_SIZE=20)
    assert results["POINT_COUNT"] == 149
    assert np.nanmin(raster["h"]) > 90
    assert "1 point(s) have no value in 'h'" in log.warnings[0]


def test_sigmas_weight_the_points_and_bad_ones_are_reported():
    values, sigmas, log = height(*POINTS.T), [50.0, 0.0] + [0.05] * 148, Log()
    values[0] += 50
    raster, _ = surface(layer(h=values, s=sigmas), log, METHOD=2, SIGMA_FIELD="s", CELL_SIZE=20)
    assert np.nanmax(np.abs(raster["h"] - height(*raster.centres))) < 1
    assert "1 sigma(s) are zero" in log.warnings[0]


@pytest.mark.parametrize(
    ("crs", "metres"), [("EPSG:25832", 1), ("EPSG:2263", 1200 / 3937), ("", 1)]
)
def test_the_mask_distance_is_in_metres(crs, metres):
    points = POINTS - (CORNER - [1e6, 2e5]) * (metres < 1)
    raster, _ = surface(layer(points, crs), MASK_DISTANCE=40 * metres, CELL_SIZE=10)
    cells = np.dstack(raster.centres)
    nearest = np.linalg.norm(cells[:, :, None] - points, axis=3).min(axis=2)
    assert np.array_equal(np.isfinite(raster["h"]), nearest <= 40)


def test_far_cells_are_masked_by_default_and_not_at_zero():
    wide = {"EXTENT": "499000,502000,5400000,5401000", "CELL_SIZE": 50}
    assert np.isnan(surface(layer(), **wide)[0]["h"][:, :10]).all()
    assert np.isfinite(surface(layer(), MASK_DISTANCE=0, **wide)[0]["h"]).all()


def test_longitudes_across_180_degrees_make_one_surface():
    lon, lat = np.random.default_rng(1).uniform([178, -42], [182, -38], (80, 2)).T
    places = np.column_stack([np.where(lon > 180, lon - 360, lon), lat])
    raster, _ = surface(layer(places, "EPSG:4326", h=lon + lat), CELL_SIZE=0.1)
    x, y = raster.centres
    assert np.ptp(x) < 5
    assert np.nanmax(np.abs(raster["h"] - (x % 360 + y))) < 1e-4


def test_another_output_crs():
    raster, _ = surface(layer(h=POINTS[:, 0] - CORNER[0]), TARGET_CRS="EPSG:4326")
    lon, lat = raster.centres
    # UTM zone 32 has its false easting at 9° E, where a degree is about 73.5 km wide.
    assert np.nanmax(np.abs(raster["h"] - (lon - 9) * 73_510)) < 2
    assert lat.mean() == pytest.approx(48.7575, abs=0.001)


def test_large_values_keep_their_small_differences():
    raster, _ = surface(layer(h=5e6 + (POINTS[:, 0] - CORNER[0]) / 1000), CELL_SIZE=50)
    assert np.nanmax(np.abs(raster["h"] - 5e6 - (raster.centres[0] - CORNER[0]) / 1000)) < 1e-6


def test_creation_options_reach_the_file():
    _, results = surface(layer(), LEVELS=2, CELL_SIZE=50, CREATION_OPTIONS="COMPRESS=LZW")
    assert gdal.Open(results["OUTPUT"]).GetMetadata("IMAGE_STRUCTURE")["COMPRESSION"] == "LZW"


def test_the_result_loads_named_and_coloured():
    loaded = run_and_load("interpolatesurface", INPUT=layer(), FIELD="h", UNIT="m", CELL_SIZE=50)
    assert loaded["OUTPUT"].name() == "h"
    assert loaded["OUTPUT"].renderer().type() == "singlebandpseudocolor"
    assert surface(layer(), UNIT="dm", UNCERTAINTY=True, CELL_SIZE=50)[0].units == ["dm", "dm"]


@pytest.mark.parametrize(
    ("source", "parameters", "words"),
    [
        ({"points": POINTS[:2]}, {}, "at least 3 points"),
        ({"points": CORNER + np.outer(np.arange(9.0), [1, 2])}, {}, "one line"),
        ({"h": ["high"] * 150}, {}, "field 'h'"),
        ({"crs": ""}, {"TARGET_CRS": "EPSG:4326"}, "has no CRS"),
        ({"crs": "EPSG:4326"}, {}, "Check the field, the selection and the CRS"),
        ({"s": [0.0] * 150}, {"SIGMA_FIELD": "s"}, "no sigma greater than zero"),
        ({}, {"CELL_SIZE": 1e-4}, "larger cells"),
        ({}, {"EXTENT": "0,100,0,100"}, "would be empty"),
    ],
)
def test_bad_input_is_explained_and_leaves_no_file(tmp_path, source, parameters, words):
    with pytest.raises(QgsProcessingException, match=words):
        surface(layer(**source), OUTPUT=tmp_path / "out.tif", **parameters)
    assert list(tmp_path.iterdir()) == []


def test_a_cancelled_run_leaves_no_file(tmp_path):
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        surface(layer(), Log(cancel_at=60), OUTPUT=tmp_path / "out.tif")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("crs", "x", "y", "metres"),
    [
        # At 60° north Web Mercator doubles lengths, and a grad is 0.9 degrees.
        ("EPSG:3857", 1e6, 8_399_738, (0.5, 0.5)),
        ("EPSG:4807", 1, 50, (70_970, 100_020)),
    ],
)
def test_the_mask_distance_is_on_the_ground(crs, x, y, metres):
    offsets = np.array([[0, 0], [10, 0], [0, 10], [-10, -10]])
    source = make_layer(([x, y] + offsets / metres).tolist(), crs, h=[1.0, 2, 3, 4])
    (west, south), (east, north) = [x, y] + np.array([[-1500], [1500]]) / metres
    extent, cell = f"{west},{east},{south},{north}", 20 / metres[1]
    raster, _ = surface(source, EXTENT=extent, CELL_SIZE=cell, MASK_DISTANCE=1000)
    for values, middle, scale in zip(raster.centres, (x, y), metres):
        reach = np.abs(values[np.isfinite(raster["h"])] - middle).max() * scale
        assert reach == pytest.approx(1000, abs=25)


@pytest.mark.parametrize(("middle", "torn"), [(180, True), (170, False)])
def test_points_across_the_edge_of_a_projection_get_a_warning(middle, torn):
    log, points = Log(), (POINTS - CORNER) / 500 + [middle - 1, -17]
    source = make_layer(points.tolist(), h=points[:, 1])
    surface(source, log, TARGET_CRS="EPSG:3857")
    assert ("edge of the map of EPSG:3857" in log.text) == torn
