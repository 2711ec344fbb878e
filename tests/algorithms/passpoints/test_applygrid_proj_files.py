"""PROJ's GeoTIFF grids and triangulations, with PROJ as the judge."""

import json

import numpy as np
import pytest
from grid_cases import (
    add_page,
    height_pipeline,
    layer_with_z,
    ntv2_pipeline,
    places_with_z,
    through_proj,
    tin_pipeline,
)
from helpers import Log, make_layer, run, vertices
from osgeo import gdal
from qgis.core import QgsProcessingException

GEOID = {"TYPE": "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL", "target_crs_epsg_code": "5783"}


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


def scattered(low, high, count=300):
    return np.random.default_rng(5).uniform(low, high, (count, len(low)))


@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize(("unit", "size"), [("arc-second", 1), ("degree", 1 / 3600)])
def test_sub_grids_of_a_geotiff(tmp_path, unit, size, named):
    path, log = tmp_path / "a.tif", Log()
    pages = [
        ((-4, 42), 0.5, "A", ""),
        ((-3.5, 41.5), 0.25, "B", "A"),
        ((-3.25, 41.25), 0.1, "C", "B"),
    ]
    for seed, (corner, step, name, parent) in enumerate(pages):
        bands = dict(zip(("longitude_offset", "latitude_offset"), size * noise(2, 5, 5, seed=seed)))
        names = {"grid_name": name, "parent_grid_name": parent} if named else {}
        about = {"TYPE": "HORIZONTAL_OFFSET", "target_crs_epsg_code": "4258"}
        add_page(path, corner, step, bands, unit=unit, **about, **names)
    dataset = gdal.Open(str(path), gdal.GA_Update)
    dataset.GetRasterBand(1).SetMetadataItem("positive_value", "west")
    dataset.GetRasterBand(2).SetScale(2)
    dataset = None
    points = scattered((-4, 40), (-2, 42))
    moved = run("applygrid", log, INPUT=make_layer(points, "EPSG:4230"), GRID=path)["OUTPUT"]
    expected = through_proj(points, ntv2_pipeline("EPSG:4230", path, "EPSG:4258"))
    np.testing.assert_allclose(vertices(moved), expected, rtol=0, atol=1e-9)
    assert (moved.crs().authid(), log.warnings) == ("EPSG:4258", [])


@pytest.fixture
def geoid(tmp_path):
    heights = 47 + noise(9, 9)
    heights[4, 4] = heights[:2, :2] = -32768
    bands = {"geoid_undulation": heights}
    return add_page(tmp_path / "a.tif", (8, 50), 0.25, bands, 4937, "metre", -32768, **GEOID)


def test_a_geoid_is_taken_off_also_beside_nodata(geoid):
    points, log = scattered((4.6e5, 5.33e6, 100), (5.6e5, 5.5e6, 900)), Log()
    moved = run("applygrid", log, INPUT=layer_with_z(points, "EPSG:25832"), GRID=geoid)["OUTPUT"]
    expected = through_proj(points, height_pipeline("EPSG:25832", geoid, -1))
    np.testing.assert_allclose(places_with_z(moved), expected, rtol=0, atol=1e-4)
    np.testing.assert_array_equal(vertices(moved), points[:, :2])
    assert "from ellipsoidal heights to DHHN92 height" in log.warnings[0]


@pytest.mark.parametrize(
    ("source", "target", "sign"), [("EPSG:5555", "EPSG:4937", 1), ("EPSG:4937", "EPSG:5555", -1)]
)
def test_the_systems_of_heights_give_the_direction(geoid, source, target, sign):
    places, log = {"EPSG:4937": (9, 49.5), "EPSG:5555": (500_000, 5_483_040.2)}, Log()
    layer = layer_with_z([(*places[source], 300)], source)
    moved = run("applygrid", log, INPUT=layer, GRID=geoid, TARGET_CRS=target)["OUTPUT"]
    (x, y, z), undulation = places_with_z(moved)[0], 47 + noise(9, 9)[2, 4]
    assert z == pytest.approx(300 + sign * undulation, abs=1e-3)
    assert (x, y) == pytest.approx(places[target], rel=1e-6)
    assert (moved.crs().authid(), log.warnings) == (target, [])


def test_heights_in_feet_and_a_grid_around_the_globe(tmp_path):
    offsets = {"vertical_offset": np.tile([1.0, 2, 3, 5], (3, 1))}
    about = {"source_crs_epsg_code": "7968", "target_crs_epsg_code": "5703"}
    kind = "VERTICAL_OFFSET_VERTICAL_TO_VERTICAL"
    path = add_page(tmp_path / "a.tif", (0, 90), 90, offsets, 4269, TYPE=kind, **about)
    # The origin of Long Island's zone, at 74° W, with heights of the grid's target in US feet.
    moved = run("applygrid", INPUT=layer_with_z([(984_250, 0, 100)], "EPSG:8767"), GRID=path)[
        "OUTPUT"
    ]
    metres = 5 - 4 * 16 / 90
    assert places_with_z(moved)[0] == pytest.approx((984_250, 0, 100 - metres * 3937 / 1200))
    assert moved.crs().authid() == "EPSG:2263"


def test_what_a_grid_of_heights_cannot_do_is_refused(geoid):
    with pytest.raises(QgsProcessingException, match="no Z values"):
        run("applygrid", INPUT=make_layer([(9, 49)], "EPSG:4258"), GRID=geoid)
    with pytest.raises(QgsProcessingException, match="cannot be transformed: 2"):
        run(
            "applygrid", INPUT=layer_with_z([(9, 49.5, 0), (8.1, 49.9, 0)], "EPSG:4258"), GRID=geoid
        )


def test_a_grid_of_velocities_is_refused(tmp_path):
    bands = {f"{axis}_velocity": noise(3, 3) for axis in ("east", "north", "up")}
    path = add_page(tmp_path / "a.tif", (8, 50), 1, bands, TYPE="VELOCITY")
    with pytest.raises(QgsProcessingException, match="type VELOCITY"):
        run("applygrid", INPUT=make_layer([(9, 49)], "EPSG:4230"), GRID=path)


def triangulation(path, **changes):
    """Write an L of long triangles that are not Delaunay's, with columns in an unusual order."""
    sources = np.array([(0, 0), (900, 0), (900, 100), (100, 100), (100, 700), (0, 700)])
    sources = np.add(sources, (3_400_000, 6_800_000))
    targets = sources - (3_000_140, 2850) + noise(6, 2)
    content = {
        "file_type": "triangulation_file",
        "format_version": "1.1",
        "input_crs": "EPSG:2393+5717",
        "output_crs": "EPSG:3067+3900",
        "transformed_components": ["vertical", "horizontal"],
        "vertices_columns": [
            "target_x",
            "target_y",
            "source_x",
            "source_y",
            "target_z",
            "source_z",
        ],
        "vertices": np.hstack([targets, sources, noise(6, 2, seed=1)]).tolist(),
        "triangles_columns": ["idx_vertex1", "idx_vertex2", "idx_vertex3"],
        "triangles": [[0, 1, 2], [0, 3, 2], [0, 3, 4], [0, 4, 5]],
    }
    path.write_text(json.dumps({**content, **changes}))
    return path


@pytest.mark.parametrize("fallback", ["nearest_side", "nearest_centroid"])
def test_a_triangulation_both_ways_and_beyond_its_border(tmp_path, fallback):
    path = triangulation(tmp_path / "a.json", fallback_strategy=fallback)
    points = scattered((3_400_001, 6_800_001, 0), (3_400_899, 6_800_699, 50))
    result = run("applygrid", INPUT=layer_with_z(points, "EPSG:2393"), GRID=path)
    moved = places_with_z(result["OUTPUT"])
    np.testing.assert_allclose(moved, through_proj(points, tin_pipeline(path)), rtol=0, atol=1e-4)
    assert result["OUTSIDE_COUNT"] == (points[:, :2] > (3_400_100, 6_800_100)).all(axis=1).sum()
    back = run("applygrid", INPUT=result["OUTPUT"], GRID=path)["OUTPUT"]
    expected = through_proj(moved, [f"+inv {tin_pipeline(path)[0]}"])
    np.testing.assert_allclose(places_with_z(back), expected, rtol=0, atol=1e-4)
    assert (result["OUTPUT"].crs().authid(), back.crs().authid()) == ("EPSG:3067", "EPSG:2393")


def test_a_triangulation_without_a_fallback_ends_at_its_border(tmp_path):
    path = triangulation(tmp_path / "a.json")
    layer = make_layer([(3_400_100, 6_800_400), (3_400_101, 6_800_400)], "EPSG:2393")
    with pytest.raises(QgsProcessingException, match="reach outside the grid: 2"):
        run("applygrid", INPUT=layer, GRID=path)
    on, beside = vertices(run("applygrid", INPUT=layer, GRID=path, EXTRAPOLATE=True)["OUTPUT"])
    np.testing.assert_allclose(beside - on, (1, 0), atol=0.005)


@pytest.mark.parametrize(
    "damage",
    [
        {"triangles": [[0, 1, 6]]},
        {"triangles": [[0, 0, 1]]},
        {"vertices": [[1, "x"]]},
        {"triangles": []},
    ],
)
def test_a_damaged_triangulation_is_refused(tmp_path, damage):
    path, layer = triangulation(tmp_path / "a.json", **damage), make_layer([(1, 1)], "EPSG:2393")
    with pytest.raises(QgsProcessingException, match="incomplete or damaged"):
        run("applygrid", INPUT=layer, GRID=path)


@pytest.mark.parametrize(
    ("name", "source", "target", "low", "high"),
    [
        ("de_adv_BETA2007.tif", "EPSG:31467", "EPSG:25832", (3.35e6, 5.3e6), (3.7e6, 6e6)),
        ("es_ign_SPED2ETV2.tif", "EPSG:23031", "EPSG:25831", (1e5, 4.2e6), (5.8e5, 4.7e6)),
        ("mne.gsa", "EPSG:3908", "EPSG:25834", (6.55e6, 4.65e6), (6.68e6, 4.8e6)),
        ("fi_nls_ykj_etrs35fin.json", "EPSG:2393", "EPSG:3067", (3.3e6, 6.75e6), (3.55e6, 7.5e6)),
    ],
)
def test_real_files_both_ways(real_data, name, source, target, low, high):
    path, points = real_data / "grids" / name, scattered(low, high, 2000)
    steps = ntv2_pipeline(source, str(path).replace(".gsa", ".gsb"), target)
    expected = through_proj(points, tin_pipeline(path) if path.suffix == ".json" else steps)
    moved = run("applygrid", INPUT=make_layer(points, source), GRID=path, TARGET_CRS=target)
    assert np.hypot(*(vertices(moved["OUTPUT"]) - expected).T).max() < 1e-4
    back = run("applygrid", INPUT=moved["OUTPUT"], GRID=path, TARGET_CRS=source)["OUTPUT"]
    assert np.hypot(*(vertices(back) - points).T).max() < 1e-4
