import numpy as np
import pytest
from grid_cases import (
    distorted,
    height_pipeline,
    layer_with_z,
    ntv2_pipeline,
    passpoint_layer,
    places_with_z,
    projection,
    through_proj,
    tin_pipeline,
)
from helpers import Log, make_layer, open_layer, read_raster, run, vertices
from qgis.core import QgsProcessingException

SIZE = 20_000.0
# The source CRS, the target CRS, and a centre in the source CRS.
PLACES = {
    "north, east": ("EPSG:31467", "EPSG:25832", (3_500_000, 5_500_000)),
    "north, across Greenwich": ("EPSG:27700", "EPSG:25830", (538_000, 177_000)),
    "south, west": ("EPSG:29193", "EPSG:31983", (330_000, 7_390_000)),
    "south, east": ("EPSG:20255", "EPSG:28355", (320_000, 5_810_000)),
    "across 180 degrees": ("EPSG:3141", "EPSG:3460", (820_000, 8_140_000)),
    "Paris meridian and grads": ("EPSG:27572", "EPSG:2154", (600_000, 2_400_000)),
    "north, west, feet": ("EPSG:26741", "EPSG:26910", (2_000_000, 500_000)),
    "degrees": ("EPSG:4230", "EPSG:4258", (-3.5, 40.0)),
}
FURTHER_FILES = {
    "Paris meridian and grads": {"PROJ_GRID": "a.tif"},
    "across 180 degrees": {"PROJ_GRID": "a.tif"},
    "north, west, feet": {"TINSHIFT": "a.json"},
    "degrees": {"TINSHIFT": "a.json"},
}


def made_up(source, target, centre):
    """Return passpoints, and a layer of points among and on them."""
    size = 0.2 if source == "EPSG:4230" else SIZE
    places = np.random.default_rng(4).uniform(-size, size, (400, 2)) + centre
    steps = [f"+inv {projection(source)}", projection(target)]
    targets = through_proj(distorted(places[:40], centre, size), steps)
    return passpoint_layer(places[:40], targets, source), make_layer(places, source)


@pytest.mark.parametrize("place", PLACES)
def test_proj_and_applygrid_agree_with_correctvector_within_the_reported_error(tmp_path, place):
    source, target, centre = PLACES[place]
    passpoints, points = made_up(source, target, centre)
    metres = np.array([85_390, 111_030]) if place == "degrees" else 1.0
    cell = 0.005 if place == "degrees" else 500
    fit = {"PASSPOINTS": passpoints, "TARGET_CRS": target}
    files = {"NTV2": "old to new.gsb", **FURTHER_FILES.get(place, {})}
    grid = run(
        "correctiongrid", **fit, CELL_SIZE=cell, **{k: tmp_path / v for k, v in files.items()}
    )
    exact = vertices(run("correctvector", **fit, INPUT=points)["OUTPUT"])

    def distance(found, expected=exact):
        return np.hypot(*((found - expected) * metres).T).max()

    for name in files:
        path = grid[name]
        steps = tin_pipeline(path) if name == "TINSHIFT" else ntv2_pipeline(source, path, target)
        by_proj = through_proj(vertices(points), steps)
        largest, rms = grid[f"{name}_MAX_ERROR"], grid[f"{name}_RMS_ERROR"]
        assert 0.1 * largest < distance(by_proj) <= largest < 0.1
        assert rms < distance(by_proj)
        by_file = run("applygrid", INPUT=points, GRID=path)["OUTPUT"]
        assert distance(vertices(by_file), by_proj) < 1e-4
        assert by_file.crs().authid() == target
    by_raster = run("applygrid", INPUT=points, GRID=grid["OUTPUT"])["OUTPUT"]
    assert distance(vertices(by_raster)) <= grid["GRID_MAX_ERROR"] < 0.1
    assert by_raster.crs().authid() == target


def test_each_of_our_files_finds_its_way_back(tmp_path, windows, gdal_3_3):
    source, target, centre = PLACES["north, east"]
    passpoints, points = made_up(source, target, centre)
    files = {
        "NTV2": tmp_path / "a.gsa",
        "PROJ_GRID": tmp_path / "a.tif",
        "TINSHIFT": tmp_path / "a.json",
    }
    grid = run("correctiongrid", PASSPOINTS=passpoints, TARGET_CRS=target, CELL_SIZE=2000, **files)
    assert files["NTV2"].read_text().startswith("NUM_OREC 11\n")
    for name in (*files, "OUTPUT"):
        there = run("applygrid", INPUT=points, GRID=grid[name])["OUTPUT"]
        back = run("applygrid", INPUT=there, GRID=grid[name])["OUTPUT"]
        np.testing.assert_allclose(vertices(back), vertices(points), rtol=0, atol=1e-4)
        assert back.crs().authid() == source


@pytest.mark.parametrize("shift", [0, 3], ids=["heights alone", "with positions"])
def test_proj_applies_the_heights_within_the_reported_error(tmp_path, shift):
    crs, generator = "EPSG:25832", np.random.default_rng(8)
    places = generator.uniform((5e5, 54e5, 300), (5.2e5, 54.2e5, 900), (600, 3))
    x, y, z = places[:30].T
    heights = {"source_z": z, "target_z": z + 0.4 + 0.1 * np.sin(x / 5000) + (y - 54e5) / 1e5}
    fit = {"PASSPOINTS": passpoint_layer(places[:30, :2], places[:30, :2] + shift, crs, **heights)}
    files = {"PROJ_GRID": tmp_path / "a.tif", "TINSHIFT": tmp_path / "a.json"}
    extent = "500000,520000,5400000,5420000"
    grid = run("correctiongrid", **fit, **files, CELL_SIZE=500, EXTENT=extent)
    layer = layer_with_z(places, crs)
    exact = places_with_z(run("correctvector", **fit, INPUT=layer)["OUTPUT"])
    steps = height_pipeline(crs, files["PROJ_GRID"], 1)
    steps += ntv2_pipeline(crs, files["PROJ_GRID"], crs) if shift else []
    for name, pipeline in (("PROJ_GRID", steps), ("TINSHIFT", tin_pipeline(files["TINSHIFT"]))):
        by_proj, log = through_proj(places, pipeline), Log()
        errors = np.linalg.norm(by_proj - exact, axis=1)
        assert errors.max() <= grid[f"{name}_MAX_ERROR"] < 0.02
        assert grid[f"{name}_RMS_ERROR"] == pytest.approx(np.sqrt(np.mean(errors**2)), rel=0.25)
        ours = run("applygrid", log, INPUT=layer, GRID=grid[name])["OUTPUT"]
        np.testing.assert_allclose(places_with_z(ours), by_proj, rtol=0, atol=1e-4)
        assert (ours.crs().authid(), log.warnings) == (crs, [])


def test_the_raster_holds_the_whole_shift_at_cell_centres():
    sources = np.array([(0, 0), (100, 0), (0, 80), (100, 80.0)]) + 600_000
    passpoints = passpoint_layer(sources, sources * 1.001 + 2e6, "EPSG:21781")
    result = run(
        "correctiongrid", PASSPOINTS=passpoints, EXTENT="600000,600100,600000,600080", CELL_SIZE=20
    )
    raster = read_raster(result["OUTPUT"])
    assert (raster.names, raster.units) == (["dx", "dy"], ["m", "m"])
    assert raster.transform == (600_000, 20, 0, 600_080, 0, -20)
    np.testing.assert_allclose(
        raster.values, np.array(raster.centres) * 0.001 + 2e6, rtol=0, atol=1e-7
    )
    assert result["GRID_MAX_ERROR"] < 1e-7
    assert result["NTV2_MAX_ERROR"] is None


def test_heights_travel_through_the_band_dz_and_back():
    sources = np.array([(0, 0), (100, 0), (0, 80), (100, 80.0)])
    passpoints = passpoint_layer(
        sources, sources + 5, "EPSG:25832", source_z=[10.0] * 4, target_z=[10.25] * 4
    )
    grid = run("correctiongrid", PASSPOINTS=passpoints, CELL_SIZE=10)["OUTPUT"]
    layer = make_layer(["PointZM (50 40 7 3)"], "EPSG:25832", "PointZM")
    for inverse, expected in ((False, "55 45 7.25 3"), (True, "50 40 7 3")):
        layer = open_layer(run("applygrid", INPUT=layer, GRID=grid, INVERSE=inverse)["OUTPUT"])
        assert expected in next(layer.getFeatures()).geometry().asWkt(6)


@pytest.mark.parametrize(
    ("crs", "settings", "message"),
    [(None, {}, "needs a CRS on both sides"), ("EPSG:25832", {"CELL_SIZE": 0.01}, "the limit is")],
)
def test_what_cannot_be_a_grid_is_refused(tmp_path, crs, settings, message):
    sources = np.array([(0, 0), (100, 0), (0, 80.0)])
    with pytest.raises(QgsProcessingException, match=message):
        run(
            "correctiongrid",
            PASSPOINTS=passpoint_layer(sources, sources + 1, crs),
            NTV2=tmp_path / "a.gsb",
            **settings,
        )
    assert not list(tmp_path.iterdir())


def test_a_cancelled_run_leaves_nothing(tmp_path):
    passpoints, _ = made_up(*PLACES["north, east"])
    outputs = {"OUTPUT": tmp_path / "a.tif", "NTV2": tmp_path / "a.gsb"}
    with pytest.raises(QgsProcessingException):
        run("correctiongrid", Log(cancel_at=60), PASSPOINTS=passpoints, CELL_SIZE=1000, **outputs)
    assert not list(tmp_path.iterdir())


def test_the_errors_are_ground_metres_in_web_mercator(tmp_path):
    """At 60° north a unit of Web Mercator is half a metre."""
    centre = (1_670_000, 8_399_738)
    places = np.random.default_rng(4).uniform(-SIZE, SIZE, (3000, 2)) + centre
    targets = distorted(places[:40], centre, SIZE)
    fit = {"PASSPOINTS": passpoint_layer(places[:40], targets, "EPSG:3857")}
    extent = "1650000,1690000,8379738,8419738"
    grid = run("correctiongrid", **fit, CELL_SIZE=1000, EXTENT=extent, NTV2=tmp_path / "a.gsb")
    points = make_layer(places, "EPSG:3857")
    exact = vertices(run("correctvector", **fit, INPUT=points)["OUTPUT"])
    for file, name in (("OUTPUT", "GRID"), ("NTV2", "NTV2")):
        found = vertices(run("applygrid", INPUT=points, GRID=grid[file])["OUTPUT"])
        metres = np.hypot(*(found - exact).T) / 2
        assert grid[f"{name}_RMS_ERROR"] == pytest.approx(np.sqrt(np.mean(metres**2)), rel=0.15)
        assert metres.max() <= grid[f"{name}_MAX_ERROR"]
