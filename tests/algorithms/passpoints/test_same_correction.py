"""A grid and a raster get the correction and the figures of `correctvector`, under any setting."""

import numpy as np
import pytest
from grid_cases import passpoint_layer
from helpers import make_layer, make_raster, read_raster, run, vertices
from osgeo import gdal
from passpoint_cases import ORIGIN, distorted, noisy, places

ALGORITHMS = ["correctiongrid", "correctraster"]
FIGURES = [
    "PASSPOINT_COUNT",
    "SIGMA0",
    "RMS",
    "MAX_RESIDUAL",
    "HEIGHT_RMS",
    "SCALE",
    "ROTATION",
    "BLUNDER_COUNT",
    "CONFLICT_COUNT",
    "FOLD_COUNT",
    "CHOSEN_METHOD",
]
ROLES = ("TARGET_X", "TARGET_Y", "TARGET_Z", "SOURCE_Z", "NAME", "WEIGHT", "ENABLE")


def moves(algorithm, tmp_path, corner, cell, crs, **parameters):
    """Return the results, some sources in a square of 8 by 8 cells, and where they went."""
    (west, north), options = corner, {"CREATION_OPTIONS": "COMPRESS=LZW", "CELL_SIZE": cell}
    if algorithm == "correctiongrid":
        extent = f"{west},{west + 8 * cell},{north - 8 * cell},{north}"
        result = run(algorithm, EXTENT=extent, **options, **parameters)
        raster = read_raster(result["OUTPUT"])
        sources, targets = np.array(raster.centres), raster.centres + raster.values[:2]
    else:
        row, column = (np.indices((8, 8)) + 0.5) * cell
        transform = (west, cell, 0, north, 0, -cell)
        image = make_raster(tmp_path / "a.tif", [west + column, north - row], transform, crs)
        result = run(algorithm, INPUT=image, **options, **parameters)
        raster = read_raster(result["OUTPUT"])
        sources, targets = raster.values, np.array(raster.centres)
    assert gdal.Open(result["OUTPUT"]).GetMetadata("IMAGE_STRUCTURE")["COMPRESSION"] == "LZW"
    return result, *(part[:, 3:6, 3:6].reshape(2, -1).T for part in (sources, targets))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    "settings",
    [
        {"METHOD": 1, "NODAL_FUNCTION": 1, "NQ": 7, "NW": 8},
        {"METHOD": 2, "RADIUS": 700, "TRANSFORM": 3},
        {"METHOD": 3, "POWER": 3.5, "ROBUST": True},
        {"METHOD": 5, "LEVELS": 2, "TRANSFORM": 4},
    ],
)
def test_settings_and_fields(tmp_path, algorithm, settings):
    source = places(16)
    if "NQ" not in settings:
        # A fitted slope would carry this pair's fold all over the square.
        source[2] = source[3] + (0.05, 0)
    target = noisy(distorted(source))
    target[1:3] += (9, 0), (-0.3, 0)
    heights = np.linspace(400, 450, 16)
    columns = [*target.T, noisy(heights, 0.1), heights, range(16), heights - 399, [0] + [1] * 15]
    layer = make_layer(source, "EPSG:25832", **dict(zip("abcdefg", columns)))
    fit = {f"{role}_FIELD": field for role, field in zip(ROLES, "abcdefg")}
    fit.update(settings, PASSPOINTS=layer, TARGET_CRS="EPSG:32632")
    result, sources, targets = moves(algorithm, tmp_path, ORIGIN + 500, 0.1, "EPSG:25832", **fit)
    points = run("correctvector", INPUT=make_layer(sources, "EPSG:25832"), **fit)
    np.testing.assert_allclose(targets, vertices(points["OUTPUT"]), rtol=0, atol=0.001)
    assert [result[name] for name in FIGURES] == [points[name] for name in FIGURES]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_expected_error_is_that_of_the_noise(tmp_path, algorithm):
    source = places(200)
    fit = {"PASSPOINTS": passpoint_layer(source, noisy(source, 0.05), None), "METHOD": 9}
    result, _, _ = moves(algorithm, tmp_path, np.add(ORIGIN, (0, 1000)), 125, None, **fit)
    assert result["EXPECTED_ERROR"] == pytest.approx(0.05 * np.sqrt(2), rel=0.2)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_map_in_plain_degrees(tmp_path, algorithm):
    source = np.array([(0, 0), (8, 0), (0, 8), (8, 8.0)])
    layer = passpoint_layer(source, source + np.array([10, 45]), None)
    fit = {"PASSPOINTS": layer, "TARGET_CRS": "EPSG:4326", "DEGREES": 2}
    _, sources, targets = moves(algorithm, tmp_path, (0, 8), 1, None, **fit)
    np.testing.assert_allclose(targets - sources, [(10, 45)] * 9, rtol=0, atol=1e-4)
