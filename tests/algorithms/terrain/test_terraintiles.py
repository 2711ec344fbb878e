import numpy as np
import pytest
from dem_cases import rugged, with_voids
from helpers import Log, make_raster, read_raster, run
from osgeo import gdal, osr
from qgis.core import QgsProcessingException
from tile_checks import check_seams, files_of, heights_at, read_pyramid

from geospline.algorithms.layers.raster_file import RasterFile
from geospline.algorithms.terrain.steps.dem_band import DemBand
from geospline.core.terrain.tiles.folder import _TITLE

# Large cells keep the pyramids low, and the tests quick.
ALPS = (300_000, 6000, 0, 5_400_000, 0, -6000)


def on_the_globe(path, crs, target="EPSG:4326"):
    """Return the longitudes, latitudes and heights of a raster's valid cells, by PROJ."""
    raster, ends = read_raster(path), [osr.SpatialReference(), osr.SpatialReference()]
    for reference, text in zip(ends, (crs, target)):
        reference.SetFromUserInput(text)
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    cells = np.stack([*raster.centres, raster.values[-1]], axis=-1)[~np.isnan(raster.values[-1])]
    return np.array(osr.CoordinateTransformation(*ends).TransformPoints(cells.tolist())).T


def largest_error(tiles, level, lon, lat, heights):
    return np.abs(heights_at(tiles, level, lon, lat) - heights).max()


@pytest.mark.parametrize(
    ("crs", "transform", "shape"),
    [
        ("EPSG:32632", ALPS, (70, 90)),
        ("EPSG:32660", (600_000, 8000, 6000, 300_000, 6000, -8000), (60, 60)),
        ("EPSG:4326", (172.45, 0.1, 0, -25.05, 0, 0.1), (40, 150)),
        ("EPSG:4326", (0, 4, 0, 90, 0, -4), (45, 90)),
        ("EPSG:3031", (-900_000, 40_000, 0, 1_000_000, 0, -40_000), (50, 50)),
    ],
    ids=["UTM", "rotated, across 180", "centres on the edges", "global, 0 to 360", "pole"],
)
def test_every_level_keeps_its_bound_without_cracks(tmp_path, crs, transform, shape):
    dem = make_raster(tmp_path / "a.tif", with_voids(rugged(*shape)), transform, crs, np.nan)
    result = run("terraintiles", INPUT=dem, TOLERANCE=4, OUTPUT=tmp_path / "Höhen {1}")
    layer, tiles = read_pyramid(tmp_path / "Höhen {1}")
    cells, bounds = on_the_globe(dem, crs), layer["geospline"]["max_error_by_level"]
    errors = [largest_error(tiles, level, *cells) for level in range(len(bounds))]
    assert (np.array(errors) <= bounds).all()
    assert (
        errors[-1] == pytest.approx(result["MAX_ERROR"], abs=0.02) and 3 < result["MAX_ERROR"] <= 4
    )
    assert all(bound < 4 * 6 * 2**k for k, bound in enumerate(bounds[::-1]))
    assert check_seams(tiles) >= 2
    assert (result["TILE_COUNT"], result["FINEST_LEVEL"]) == (len(tiles), layer["maxzoom"])
    finest = [tile for key, tile in tiles.items() if key[0] == layer["maxzoom"]]
    assert result["TRIANGLE_COUNT"] == sum(len(tile.triangles) for tile in finest)


def test_spheres_horizon_points_and_normals(tmp_path):
    """The ground rises by 1 in 50 to the east and 1 in 100 to the north."""
    rows, columns = np.indices((60, 80))
    plane = 22.264 * columns - 11.057 * rows
    dem = make_raster(tmp_path / "a.tif", plane, (44.6, 0.01, 0, 0.3, 0, -0.01), "EPSG:4326")
    run("terraintiles", INPUT=dem, TOLERANCE=1, OUTPUT=tmp_path / "t")
    layer, tiles = read_pyramid(tmp_path / "t")
    ends = [osr.SpatialReference(), osr.SpatialReference()]
    for reference, code in zip(ends, (4979, 4978)):
        reference.ImportFromEPSG(code)
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    radii, random, checked = (6378137, 6378137, 6356752.314), np.random.default_rng(0), 0
    for (level, *_), tile in tiles.items():
        places, header = np.array(tile.raw.getVerticesCoordinates()), list(tile.raw.header.values())
        points = np.array(osr.CoordinateTransformation(*ends).TransformPoints(places.tolist()))
        assert np.linalg.norm(points - header[5:8], axis=1).max() == pytest.approx(
            header[8], abs=0.01
        )
        assert header[3] == places[:, 2].min() and places[:, 2].max() <= header[4]
        eyes = random.normal(size=(3000, 3)) * 0.3 + points.mean(axis=0) / radii * random.random(
            (3000, 1)
        )
        eyes *= (1 + random.random((3000, 1)) ** 4) / np.linalg.norm(eyes, axis=1, keepdims=True)
        culled = eyes[is_hidden(eyes, np.array(header[9:]))]
        assert (
            is_hidden(culled[:, None], points[:: 1 + len(points) // 200] / radii).all()
            or level == 0
        )
        assert len(culled) > 300
        inside = (np.abs(places[:, :2] - (45, 0)) < (0.3, 0.2)).all(axis=1)
        if level == layer["maxzoom"] and inside.any():
            east, up = np.array([[-1, 1, 0], [1, 1, 0]]) / 2**0.5
            expected = up - east / 50 - np.array([0, 0, 1]) / 100
            # The format keeps normals to about 0.01.
            assert np.abs(np.array(tile.raw.vLight)[inside] - expected).max() < 0.012
            checked += 1
    assert checked == 4


def is_hidden(eye, point):
    """Tell whether the unit sphere lies between the two."""
    way = point - eye
    share = np.clip(-(eye * way).sum(axis=-1) / (way * way).sum(axis=-1), 0, 1)
    return np.linalg.norm(eye + share[..., None] * way, axis=-1) < 1


@pytest.mark.parametrize("source", ["file", "parameter"])
def test_heights_become_ellipsoidal(tmp_path, source):
    dem, log = make_raster(tmp_path / "a.tif", rugged(40, 40), ALPS), Log()
    cells = on_the_globe(dem, "EPSG:32632+5773", "EPSG:4979")
    assert cells[2].mean() - rugged(40, 40).mean() > 45
    options = {"VERTICAL_CRS": "epsg:5773"} if source == "parameter" else {}
    if source == "file":
        gdal.Translate(str(tmp_path / "b.tif"), dem, outputSRS="EPSG:32632+5773")
        dem = tmp_path / "b.tif"
    level = run("terraintiles", log, INPUT=dem, TOLERANCE=3, OUTPUT=tmp_path / "t", **options)[
        "FINEST_LEVEL"
    ]
    assert largest_error(read_pyramid(tmp_path / "t", [level])[1], level, *cells) <= 3
    assert "to the ellipsoid" in log.text and not log.warnings


@pytest.mark.parametrize(
    ("vertical", "words"), [(None, "no vertical CRS"), ("5711", "cannot convert")]
)
def test_feet_in_another_band_without_a_known_geoid(tmp_path, vertical, words):
    dem, log = make_raster(tmp_path / "a.tif", [rugged(30, 30, 1), rugged(30, 30)], ALPS), Log()
    options = {"BAND": 2, "HEIGHT_UNIT": 2, "VERTICAL_CRS": vertical}
    result = run("terraintiles", log, INPUT=dem, OUTPUT=tmp_path / "t", **options)
    level, (lon, lat, feet) = result["FINEST_LEVEL"], on_the_globe(dem, "EPSG:32632")
    error = largest_error(read_pyramid(tmp_path / "t", [level])[1], level, lon, lat, 0.3048 * feet)
    assert 0.8 < error / (0.3048 * result["USED_TOLERANCE"]) <= 1
    assert [words in warning for warning in log.warnings] == [True]


def test_a_stopped_run_goes_on_and_a_changed_one_starts_anew(tmp_path):
    dem = make_raster(tmp_path / "a.tif", rugged(12, 200), (-10, 0.1, 0, 1, 0, -0.1), "EPSG:4326")
    job, folder, log = {"INPUT": dem, "TOLERANCE": 9}, tmp_path / "t", Log()
    run("terraintiles", **job, OUTPUT=folder)
    whole = files_of(folder)
    (folder / "layer.json").unlink()
    (folder / "unfinished.txt").write_text(_TITLE + "another job")
    (folder / "9" / "1").mkdir(parents=True)
    (folder / "9" / "1" / "1.terrain").write_bytes(b"of an earlier pyramid")
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("terraintiles", Log(cancel_at=30), **job, OUTPUT=folder)
    done = {path: path.stat().st_mtime_ns for path in folder.rglob("*.terrain")}
    assert 0 < len(done) < len(whole) - 1 and not (folder / "layer.json").exists()
    # What a kill leaves behind.
    next(iter(done)).with_name(".0123.draft").write_bytes(b"half")
    with (folder / "unfinished.txt").open("a") as journal:
        journal.write("[3, 8, ")
    run("terraintiles", log, **job, OUTPUT=folder)
    assert f"Going on from {len(done)} finished" in log.text
    assert files_of(folder) == whole

    log = Log()
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("terraintiles", Log(cancel_at=30), INPUT=dem, TOLERANCE=20, OUTPUT=folder)
    run("terraintiles", log, **job, OUTPUT=folder)
    assert "Going on" not in log.text and files_of(folder) == whole


def test_an_earlier_pyramid_stays_whole_until_the_new_one_is(tmp_path):
    dem = make_raster(tmp_path / "a.tif", rugged(12, 200), (-10, 0.1, 0, 1, 0, -0.1), "EPSG:4326")
    folder, log = tmp_path / "t", Log()
    run("terraintiles", INPUT=dem, TOLERANCE=20, OUTPUT=tmp_path / "fresh")
    run("terraintiles", INPUT=dem, TOLERANCE=9, OUTPUT=folder)
    earlier = files_of(folder)
    with pytest.raises(QgsProcessingException, match="32,768 steps"):
        run("terraintiles", INPUT=dem, TOLERANCE=0.001, OUTPUT=folder)
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("terraintiles", Log(cancel_at=30), INPUT=dem, TOLERANCE=20, OUTPUT=folder)
    assert earlier.items() <= files_of(folder).items()
    run("terraintiles", log, INPUT=dem, TOLERANCE=20, OUTPUT=folder)
    assert "Going on" in log.text and files_of(folder) == files_of(tmp_path / "fresh")


@pytest.mark.parametrize(
    ("crs", "heights", "options", "words"),
    [
        (None, 1, {}, "CRS on the Earth"),
        ("PROJ:+proj=eqc +R=3396190", 1, {}, "CRS on the Earth"),
        ("EPSG:32632", np.nan, {}, "only nodata"),
        ("EPSG:32632", 1, {"TOLERANCE": 0}, "between 1 mm"),
        ("EPSG:32632", 1, {"VERTICAL_CRS": "EPSG:4326"}, "not the code of a vertical"),
        ("EPSG:32632", 30, {"TOLERANCE": 0.01}, "32,768 steps"),
    ],
)
def test_refusals(tmp_path, crs, heights, options, words):
    dem = make_raster(tmp_path / "a.tif", heights * rugged(9, 9), ALPS, crs, np.nan)
    with pytest.raises(QgsProcessingException, match=words):
        run("terraintiles", INPUT=dem, OUTPUT=tmp_path / "t", **{"TOLERANCE": 5, **options})
    assert not (tmp_path / "t" / "layer.json").exists()


def test_the_tiles_of_another_program_are_left_alone(tmp_path):
    (tmp_path / "layer.json").write_text("{}")
    with pytest.raises(QgsProcessingException, match="did not write"):
        run(
            "terraintiles",
            INPUT=make_raster(tmp_path / "a.tif", rugged(9, 9), ALPS),
            OUTPUT=tmp_path,
        )
    assert (tmp_path / "layer.json").read_text() == "{}"


def test_statistics_in_a_mosaic_are_no_change_but_a_new_source_is(tmp_path):
    source, mosaic = make_raster(tmp_path / "a.tif", rugged(9, 9), ALPS), str(tmp_path / "a.vrt")
    gdal.BuildVRT(mosaic, [source])

    def revision():
        return DemBand(RasterFile("a", mosaic, {}, {}), 1).revision()

    before, text, dataset = revision(), (tmp_path / "a.vrt").read_text(), gdal.Open(mosaic)
    dataset.GetRasterBand(1).SetStatistics(1, 2, 3, 4)
    dataset = None
    assert (tmp_path / "a.vrt").read_text() != text and revision() == before
    make_raster(source, rugged(9, 20), ALPS)
    assert revision() != before
