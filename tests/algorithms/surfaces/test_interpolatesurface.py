import numpy as np
import pytest
from helpers import Log, make_layer, read_raster, run, run_and_load
from qgis.core import QgsProcessingException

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


def centres(raster):
    west, cell, _, north, _, _ = raster.transform
    rows, columns = np.indices(raster.values.shape[1:]) + 0.5
    return west + cell * columns, north - cell * rows


@pytest.mark.parametrize(
    ("method", "limit"), list(enumerate([0.03, 0.01, 0.03, 0.03, 0.05, 2, 0.2]))
)
def test_each_method_puts_its_values_at_the_cell_centres(method, limit):
    raster, results = surface(layer(), METHOD=method, EXTENT=EXTENT, CELL_SIZE=20, UNCERTAINTY=True)
    assert raster.transform == (500_200, 20, 0, 5_400_800, 0, -20)
    assert np.abs(raster["h"] - height(*centres(raster))).mean() < limit
    assert (raster["sigma_h"] > 0).all()
    assert results["POINT_COUNT"] == 150
    assert results["RMS_RESIDUAL"] <= results["MAX_RESIDUAL"] < 0.1


def test_the_table_of_levels_is_logged():
    log = Log()
    _, results = surface(layer(), log, LEVELS=4, CELL_SIZE=50)
    assert results["LEVEL_COUNT"] == 4
    assert any(text.startswith("Level 4: lattice 11 × 11") for text in log.infos)


def test_a_setting_of_another_method_is_reported():
    log = Log()
    surface(layer(), log, METHOD=3, LEVELS=4, CELL_SIZE=50)
    assert "LEVELS is ignored" in log.warnings[0]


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
    assert np.nanmax(np.abs(raster["h"] - height(*centres(raster)))) < 1
    assert "1 sigma(s) are missing" in log.warnings[0]


@pytest.mark.parametrize(
    ("crs", "metres"), [("EPSG:25832", 1), ("EPSG:2263", 1200 / 3937), ("", 1)]
)
def test_the_mask_distance_is_in_metres(crs, metres):
    raster, _ = surface(layer(crs=crs), MASK_DISTANCE=40 * metres, CELL_SIZE=10)
    cells = np.dstack(centres(raster))
    nearest = np.linalg.norm(cells[:, :, None] - POINTS, axis=3).min(axis=2)
    assert np.array_equal(np.isfinite(raster["h"]), nearest <= 40)


def test_far_cells_are_masked_by_default_and_not_at_zero():
    wide = {"EXTENT": "499000,502000,5400000,5401000", "CELL_SIZE": 50}
    assert np.isnan(surface(layer(), **wide)[0]["h"][:, :10]).all()
    assert np.isfinite(surface(layer(), MASK_DISTANCE=0, **wide)[0]["h"]).all()


def test_longitudes_across_180_degrees_make_one_surface():
    lon, lat = np.random.default_rng(1).uniform([178, -42], [182, -38], (80, 2)).T
    places = np.column_stack([np.where(lon > 180, lon - 360, lon), lat])
    raster, _ = surface(layer(places, "EPSG:4326", h=lon + lat), CELL_SIZE=0.1)
    x, y = centres(raster)
    assert np.ptp(x) < 5
    assert np.nanmax(np.abs(raster["h"] - (x % 360 + y))) < 1e-4


def test_another_output_crs():
    raster, _ = surface(layer(h=POINTS[:, 0] - CORNER[0]), TARGET_CRS="EPSG:4326")
    lon, lat = centres(raster)
    # UTM zone 32 has its false easting at 9° E, where a degree is about 73.5 km wide.
    assert np.nanmax(np.abs(raster["h"] - (lon - 9) * 73_510)) < 2
    assert lat.mean() == pytest.approx(48.7575, abs=0.001)


def test_large_values_keep_their_small_differences():
    raster, _ = surface(layer(h=5e6 + (POINTS[:, 0] - CORNER[0]) / 1000), CELL_SIZE=50)
    assert np.nanmax(np.abs(raster["h"] - 5e6 - (centres(raster)[0] - CORNER[0]) / 1000)) < 1e-6


def test_the_result_loads_named_and_coloured():
    loaded = run_and_load("interpolatesurface", INPUT=layer(), FIELD="h", UNIT="m", CELL_SIZE=50)
    assert loaded["OUTPUT"].name() == "h"
    assert loaded["OUTPUT"].renderer().type() == "singlebandpseudocolor"
    assert read_raster(loaded["OUTPUT"].source()).units == ["m"]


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
    for values, middle, scale in zip(centres(raster), (x, y), metres):
        reach = np.abs(values[np.isfinite(raster["h"])] - middle).max() * scale
        assert reach == pytest.approx(1000, abs=25)


@pytest.mark.parametrize(("middle", "torn"), [(180, True), (170, False)])
def test_points_across_the_edge_of_a_projection_get_a_warning(middle, torn):
    log, points = Log(), (POINTS - CORNER) / 500 + [middle - 1, -17]
    source = make_layer(points.tolist(), h=points[:, 1])
    surface(source, log, TARGET_CRS="EPSG:3857")
    assert ("edge of the map of EPSG:3857" in log.text) == torn
