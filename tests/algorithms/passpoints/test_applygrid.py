import struct
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest
from grid_cases import ntv2_pipeline, through_proj
from helpers import Log, make_layer, make_raster, run, vertices
from osgeo import osr
from qgis.core import QgsProcessingException

from geospline.core.passpoints.formats.ntv2 import Ntv2Datum, write_ntv2
from geospline.core.passpoints.shift_grid import ShiftGrid


def official(name):
    found = [Path(folder) / name for folder in osr.GetPROJSearchPaths()]
    return next(filter(Path.is_file, found), None) or pytest.skip(f"PROJ has no {name} here")


def scattered(low, high):
    return np.random.default_rng(5).uniform(low, high, (1000, 2))


@pytest.mark.parametrize(
    ("name", "source", "target", "low", "high"),
    [
        ("CHENYX06a.gsb", "EPSG:21781", "EPSG:2056", (480e3, 70e3), (835e3, 298e3)),
        ("BETA2007.gsb", "EPSG:31467", "EPSG:25832", (3.35e6, 5.3e6), (3.7e6, 6.0e6)),
        ("nzgd2kgrid0005.gsb", "EPSG:27200", "EPSG:2193", (2.1e6, 5.4e6), (2.9e6, 6.6e6)),
    ],
)
def test_bilinear_agrees_with_proj_on_official_grids(name, source, target, low, high):
    grid, points, log = official(name), scattered(low, high), Log()
    moved = run("applygrid", log, INPUT=make_layer(points, source), GRID=grid, TARGET_CRS=target)[
        "OUTPUT"
    ]
    expected = through_proj(points, ntv2_pipeline(source, grid, target))
    assert np.hypot(*(vertices(moved) - expected).T).max() < 1e-4
    back = run("applygrid", log, INPUT=moved, GRID=grid, TARGET_CRS=source, INVERSE=True)["OUTPUT"]
    assert np.hypot(*(vertices(back) - points).T).max() < 1e-4
    assert not log.warnings


def test_without_an_output_crs_the_grid_s_datum_is_looked_up():
    layer = make_layer([(7.5, 47.0)], "EPSG:4149")
    assert (
        run("applygrid", INPUT=layer, GRID=official("CHENYX06a.gsb"))["OUTPUT"].crs().authid()
        == "EPSG:4150"
    )
    layer = make_layer([(3.5e6, 5.5e6)], "EPSG:31467")
    assert (
        run("applygrid", INPUT=layer, GRID=official("BETA2007.gsb"))["OUTPUT"].crs().authid()
        == "EPSG:4258"
    )


def swiss(source, target=None, log=None, **settings):
    place = (700_000, 100_000) if source == "EPSG:21781" else (2_700_000, 1_100_000)
    layer, grid = make_layer([place], source), official("CHENYX06a.gsb")
    return vertices(
        run("applygrid", log, INPUT=layer, GRID=grid, TARGET_CRS=target, **settings)["OUTPUT"]
    )


def test_the_direction_follows_from_the_crss():
    log = Log()
    found = swiss("EPSG:2056", "EPSG:21781", log)
    np.testing.assert_allclose(found, [(699_999.960, 100_001.045)], rtol=0, atol=1e-3)
    assert "applied in reverse" in log.text
    assert not log.warnings


@pytest.mark.parametrize("crs", ["EPSG:4258", "EPSG:4326"])
def test_the_layer_s_datum_or_ellipsoid_alone_turns_the_grid_with_a_warning(crs):
    log, grid = Log(), official("BETA2007.gsb")
    layer = run("applygrid", log, INPUT=make_layer([(9.0, 50.0)], crs), GRID=grid)["OUTPUT"]
    assert layer.crs().authid() == "EPSG:4314"
    back = through_proj(vertices(layer), ntv2_pipeline("EPSG:4314", grid, "EPSG:4258"))
    np.testing.assert_allclose(back, [(9, 50)], rtol=0, atol=1e-9)
    assert "applied in reverse" in log.warnings[0]


@pytest.mark.parametrize(
    ("crss", "inverse", "message"),
    [
        (("EPSG:21781", "EPSG:2056"), True, "Switch off 'Apply in reverse'"),
        (("EPSG:2056", "EPSG:2056"), False, "in the second already"),
        (("EPSG:31467",), False, "belongs to neither"),
    ],
)
def test_crss_that_contradict_the_grid_are_refused(crss, inverse, message):
    with pytest.raises(QgsProcessingException, match=message):
        swiss(*crss, INVERSE=inverse)


def test_a_result_that_kept_its_label_can_be_taken_back():
    grid, log = official("CHENYX06a.gsb"), Log()
    there = run("applygrid", INPUT=make_layer([(7e5, 1e5)], "EPSG:21781"), GRID=grid)["OUTPUT"]
    back = run("applygrid", log, INPUT=there, GRID=grid, INVERSE=True)["OUTPUT"]
    np.testing.assert_allclose(vertices(back), [(7e5, 1e5)], rtol=0, atol=1e-4)
    assert "in reverse as asked" in log.warnings[0]


@pytest.mark.parametrize(
    ("spacing", "parent", "name"),
    [(0.125, b"GRID", "{}"), (0.25, b"GRID", "NTv2:1:{}"), (0.125, b"NONE", "{}.zip")],
    ids=["finer child", "child as coarse as its parent, by its sublayer", "two parents, zipped"],
)
def test_sub_grids_agree_with_proj(tmp_path, spacing, parent, name):
    path, datum, generator = (
        tmp_path / "nested.gsb",
        Ntv2Datum("", 6378137.0, 6356752.3),
        np.random.default_rng(6),
    )
    parts = []
    for origin, step in (((-71.0, 45.0), 0.25), ((-70.75, 45.25), spacing)):
        write_ntv2(
            path,
            datum,
            datum,
            ShiftGrid(
                origin,
                (step, step),
                generator.normal(0, 1e-4, (9 if step > 0.2 and not parts else 5,) * 2 + (2,)),
            ),
        )
        parts.append(path.read_bytes())
    child = parts[1][176:].replace(b"GRID    ", b"CHILD   ").replace(b"NONE", parent)
    path.write_bytes(parts[0][:40] + struct.pack("<i", 2) + parts[0][44:-16] + child)
    with ZipFile(f"{path}.zip", "w") as archive:
        archive.write(path, "grids/nested.gsb")
    points, log = scattered((-71, 45), (-69, 47)), Log()
    moved = run("applygrid", log, INPUT=make_layer(points, "EPSG:4269"), GRID=name.format(path))[
        "OUTPUT"
    ]
    expected = through_proj(points, ntv2_pipeline("EPSG:4269", path, "EPSG:4269"))
    np.testing.assert_allclose(vertices(moved), expected, rtol=0, atol=1e-9)
    assert "applied from an unnamed system to an unnamed system" in log.warnings[0]


@pytest.fixture
def cubic_grid(tmp_path):
    row, column = np.indices((10, 10)) + 0.5
    return make_raster(tmp_path / "shifts.tif", [column**3 / 1000, 0 * row], (0, 1, 0, 10, 0, -1))


def test_higher_interpolations_come_closer(cubic_grid):
    points = scattered(0, 10)
    layer, exact = make_layer(points, "EPSG:32632"), points[:, 0] + points[:, 0] ** 3 / 1000
    errors = [
        np.abs(
            vertices(run("applygrid", INPUT=layer, GRID=cubic_grid, INTERPOLATION=k)["OUTPUT"])[
                :, 0
            ]
            - exact
        ).max()
        for k in range(3)
    ]
    assert errors[0] > 5 * errors[1] > 1e-4 > 1e-12 > errors[2]


def test_features_outside_end_the_run_unless_the_grid_is_continued(cubic_grid, tmp_path):
    layer, log = make_layer([(5, 5), None, (12, 5)], "EPSG:32632"), Log()
    with pytest.raises(QgsProcessingException, match=r"1 feature\(s\) reach outside the grid: 3"):
        run("applygrid", INPUT=layer, GRID=cubic_grid, OUTPUT=tmp_path / "out.gpkg")
    assert not (tmp_path / "out.gpkg").exists()
    result = run("applygrid", log, INPUT=layer, GRID=cubic_grid, EXTRAPOLATE=True)
    assert (result["FEATURE_COUNT"], result["OUTSIDE_COUNT"]) == (3, 1)
    assert "only continued" in log.warnings[-1]


def test_a_raster_of_something_else_is_refused(tmp_path):
    dem = make_raster(tmp_path / "dem.tif", np.ones((4, 4)))
    with pytest.raises(QgsProcessingException, match="needs dx and dy"):
        run("applygrid", INPUT=make_layer([(1, -1)], "EPSG:32632"), GRID=dem)


def test_a_polygon_that_becomes_invalid_is_counted(tmp_path):
    shifts = np.zeros((2, 10, 10))
    shifts[1, :, 4:6] = -2
    grid = make_raster(tmp_path / "a.tif", shifts, (0, 1, 0, 10, 0, -1), None)
    notched = [f"Polygon ((1 4, 9 4, 9 8, 5 {y}, 1 8, 1 4))" for y in (5, 7)]
    result = run("applygrid", INPUT=make_layer(notched, None, "Polygon"), GRID=grid)
    assert (result["FEATURE_COUNT"], result["INVALID_COUNT"]) == (2, 1)
