import re

import numpy as np
import pytest
from helpers import Log, make_layer, read_raster, run
from line_cases import hills, places, survey
from qgis.core import QgsProcessingException

CORNER = np.array([500_000, 5_400_000])
CRS = "EPSG:25832"


def surface(source, log=None, **parameters):
    results = run("interpolatesurface", log, INPUT=source, **{"CELL_SIZE": 20, **parameters})
    raster = read_raster(results["OUTPUT"])
    return raster, np.dstack(raster.centres) - CORNER, results


def points(places, values):
    return make_layer((CORNER + places).tolist(), CRS, h=values)


def wkt(kind, *vertices):
    texts = (" ".join(map(str, [*(CORNER + vertex[:2]), *vertex[2:]])) for vertex in vertices)
    return f"{kind} ({', '.join(texts)})"


def test_the_log_and_the_sigmas_tell_the_error_between_survey_lines():
    log, samples = Log(), survey(125)
    source = points(samples.points, samples.values)
    raster, cells, _ = surface(source, log, FIELD="h", UNCERTAINTY=True, CELL_SIZE=11)
    errors = np.abs(raster["h"] - hills(cells))
    # The sigmas are large enough, and two thirds of them would not be.
    assert np.mean(errors <= 1.96 * raster["sigma_h"]) >= 0.88
    assert np.mean(errors <= 1.96 * raster["sigma_h"] * 2 / 3) < 0.95
    (logged,) = re.findall(r"mean withheld error is ([\d.]+)\.", log.text)
    assert 1 / 1.5 < float(logged) / errors.mean() < 1.5
    nearest = 40, 33
    west, north = CORNER + cells[nearest] + [-5.5, 5.5]
    part = f"{west},{west + 22},{north - 22},{north}"
    small, _, _ = surface(source, FIELD="h", UNCERTAINTY=True, CELL_SIZE=11, EXTENT=part)
    assert small.values[:, 0, 0] == pytest.approx(raster.values[:, nearest[0], nearest[1]])


def test_curved_contours_give_a_slope_without_holes():
    radii = [20, 60, 100, 140, 500]
    rings = [wkt("CircularString", (r, 0), (0, r), (-r, 0), (0, -r), (r, 0)) for r in radii]
    source = make_layer(rings, CRS, "CircularString", h=[r / 10 for r in radii])
    raster, cells, _ = surface(source, FIELD="h", LEVELS=7, PASSES=4)
    distances = np.linalg.norm(cells, axis=2)
    assert raster["h"][distances < 500] == pytest.approx(distances[distances < 500] / 10, abs=4)


def test_long_segments_are_followed_and_unusable_vertices_break_them():
    lines = [wkt("LineStringZ", (x, 0, z), (x, 400, z + 40)) for x, z in ((0, 5), (400, 9))]
    lines += [wkt("LineStringZ", (210, 0, 50), (210, 400, 90), (300, 200, -9999)), None]
    log, settings = Log(), {"METHOD": 6, "EXTENT": "500000,500400,5400000,5400400"}
    raster, cells, results = surface(make_layer(lines, CRS, "LineStringZ"), log, **settings)
    across = np.interp(cells[..., 0], [0, 210, 400], [5, 50, 9])
    assert raster["z"] == pytest.approx(across + cells[..., 1] / 10)
    assert "without a point were skipped: 4" in log.warnings[0]
    assert log.warnings[1].endswith("no value: 3")
    twice, _, again = surface(make_layer(lines * 2, CRS, "LineStringZ"), **settings)
    assert np.array_equal(twice.values, raster.values)
    assert again["POINT_COUNT"] == results["POINT_COUNT"]


def test_an_empty_field_means_z_and_a_field_wins_over_it():
    xy = places(20)
    shapes = [wkt("PointZ", (x, y, 7 + x / 100)) for x, y in xy]
    source = make_layer(shapes, CRS, "PointZ", h=xy[:, 1] / 50)
    raster, cells, _ = surface(source, MASK_DISTANCE=0)
    assert raster["z"] == pytest.approx(7 + cells[..., 0] / 100)
    assert surface(source, FIELD="h", MASK_DISTANCE=0)[0]["h"] == pytest.approx(cells[..., 1] / 50)


def test_the_limits_cut_the_surface_off():
    source, log = points(places(40), places(40)[:, 0] / 10), Log()
    settings = {"FIELD": "h", "MASK_DISTANCE": 0, "EXTENT": "499800,501200,5400000,5401000"}
    surface(source, log, **settings)
    assert "falls to -19. 'Least value' (MINIMUM)" in log.text
    raster, cells, results = surface(source, log, MINIMUM=0, MAXIMUM=90, **settings)
    assert raster["h"] == pytest.approx(np.clip(cells[..., 0] / 10, 0, 90))
    assert results["MAX_RESIDUAL"] == pytest.approx(places(40)[:, 0].max() / 10 - 90)
    (warning,) = log.warnings
    assert warning.startswith(f"{np.sum(places(40)[:, 0] > 900)} point(s) lie beyond")


def test_a_point_that_is_missed_by_far_is_named_and_noise_is_not():
    values, log = places(150)[:, 0] / 100 + np.random.default_rng(1).normal(0, 2, 150), Log()
    surface(points(places(150), values), log, FIELD="h")
    values[7] += 800
    surface(points(places(150), values), log, FIELD="h", METHOD=6)
    assert log.warnings == []
    surface(points(places(150), values), log, FIELD="h")
    assert re.match(r"The surface misses 1 point\(s\) by far: 8 \(7\d\d\)", log.warnings[0])


@pytest.mark.parametrize(
    ("source", "parameters", "words"),
    [
        (lambda: points(places(9), [1.0] * 9), {}, "have no Z"),
        (lambda: points(places(9), [1.0] * 9), {"MINIMUM": 2, "MAXIMUM": 1}, "the smaller"),
        (lambda: make_layer([], CRS, "LineString", h=[]), {"FIELD": "h"}, "at least 3 points"),
        (
            lambda: make_layer(
                [wkt("LineStringZ", (0, 0, 1), (5, 5, 2), (9, 9, 2))], CRS, "LineStringZ"
            ),
            {},
            "on one line",
        ),
    ],
)
def test_bad_input_is_explained(source, parameters, words):
    with pytest.raises(QgsProcessingException, match=words):
        surface(source(), **parameters)
