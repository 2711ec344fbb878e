import numpy as np
import pytest
from helpers import Log, column, make_layer, make_raster, read_raster, run, run_and_load
from line_of_sight_cases import ASCENDING, DESCENDING, Scene
from qgis.core import QgsProcessingException, QgsRasterLayer

from geospline.algorithms.insar.steps import reader as track_reader
from geospline.algorithms.insar.steps.names import companion, velocity_files
from geospline.core.errors import InputError
from geospline.core.insar.tracks import look_vectors

SIDE = 12
SCENE = Scene(pixels=SIDE, white=0.3, atmosphere=0.3)
TRACKS = SCENE.tracks()
_WIDTH, _HEIGHT = np.ptp(TRACKS[0].lon) / (SIDE - 1), np.ptp(TRACKS[0].lat) / (SIDE - 1)
TRANSFORM = (30 - _WIDTH * SIDE / 2, _WIDTH, 0, 40 + _HEIGHT * SIDE / 2, 0, -_HEIGHT)


def raster(path, values, transform=TRANSFORM, crs="EPSG:4326"):
    path.parent.mkdir(exist_ok=True, parents=True)
    return make_raster(path, np.reshape(values, (-1, SIDE, SIDE)), transform, crs)


def station_layer():
    stations = SCENE.stations()
    columns = dict(
        zip(("ve", "vn", "vu", "se", "sn", "su"), [*stations.velocity.T, *stations.sigma.T])
    )
    return make_layer(zip(stations.lon, stations.lat), **columns)


@pytest.fixture
def frames(tmp_path):
    """Two tracks as LiCSAR lays them out."""
    top = tmp_path / "Frames für Süd"
    for name, track in zip(("014A", "094D"), TRACKS):
        parts = {"vel": track.velocity, "vstd": track.sigma, **dict(zip("ENU", track.look.T))}
        for part, values in parts.items():
            raster(top / name / f"{part}.geo.tif", values)
    return top


def assert_same(track, expected):
    for name in ("lon", "lat", "velocity", "look"):
        assert np.allclose(getattr(track, name), getattr(expected, name), atol=1e-6), name


def test_a_folder_and_stations_give_every_output(frames, tmp_path):
    layers = run_and_load(
        "lineofsightfield",
        FOLDER=frames,
        INPUT=station_layer(),
        TARGET_CRS="EPSG:32636",
        OUTPUT=tmp_path / "field.tif",
        STRAIN=tmp_path / "strain.tif",
        REPORT=tmp_path / "report.html",
        **{name: tmp_path / f"{name}.gpkg" for name in ("ARROWS", "CROSSES", "RAMPS")},
    )
    assert set(layers) == {"OUTPUT", "STRAIN", "ARROWS", "CROSSES", "RAMPS"}
    field, strain = read_raster(tmp_path / "field.tif"), read_raster(tmp_path / "strain.tif")
    assert field.names == ["ve", "vn", "vu", "sigma_ve", "sigma_vn", "sigma_vu"]
    assert field.crs.authid() == "EPSG:32636"
    # Far from the fault each side moves at nearly half of its 20 mm/yr, towards 70°.
    assert np.nanmax(field["ve"]) == pytest.approx(10 * np.sin(np.radians(70)), abs=1.5)
    assert np.isfinite(strain["sigma_e1"]).sum() == np.isfinite(field["vn"]).sum()
    assert column(layers["RAMPS"], "name") == ["014A", "094D"]
    assert column(layers["RAMPS"], "offset") == pytest.approx([7, -4], abs=1)
    assert "094D" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_without_stations_north_stays_empty(frames, tmp_path):
    log = Log()
    results = run(
        "lineofsightfield",
        log,
        FOLDER=frames,
        EXTENT="29.5,30.5,39.5,40.5",
        CELL_SIZE=0.1,
        STRAIN="TEMPORARY_OUTPUT",
        ARROWS=tmp_path / "arrows.gpkg",
        REPORT=tmp_path / "report.html",
    )
    field, strain = read_raster(results["OUTPUT"]), read_raster(results["STRAIN"])
    assert field.values.shape == (6, 10, 10)
    assert np.isnan(field["vn"]).all() and np.isfinite(field["ve"] + field["sigma_vu"]).all()
    assert [n for n in strain.names if np.isfinite(strain[n]).any()] == ["exx", "sigma_exx"]
    x, y = field.centres
    km = np.stack([(x - 30) * np.cos(np.radians(40)), y - 40], axis=-1) * 111.1
    assert np.std(field["ve"] - SCENE.motion(km)[..., 0]) < 0.7
    assert [results[f"HAS_{name}"] for name in ("EAST", "NORTH", "UP")] == [1, 0, 1]
    assert "North is not determined" in log.text and not (tmp_path / "arrows.gpkg").exists()


def test_one_track_needs_an_assumption(frames, tmp_path):
    with pytest.raises(QgsProcessingException, match="opposite pass"):
        run("lineofsightfield", FOLDER=frames / "014A", OUTPUT=tmp_path / "no.tif")
    assert not (tmp_path / "no.tif").exists()
    results = run("lineofsightfield", FOLDER=frames / "014A", MOTION=1, UNCERTAINTY=False)
    field = read_raster(results["OUTPUT"])
    assert field.names == ["ve", "vn", "vu"] and np.isfinite(field.values).any(
        axis=(1, 2)
    ).tolist() == [0, 0, 1]


def test_an_output_cannot_replace_a_look_raster(frames):
    with pytest.raises(QgsProcessingException, match="also an input"):
        run("lineofsightfield", FOLDER=frames, OUTPUT=frames / "014A" / "E.geo.tif")


def test_cancelling_leaves_nothing(frames, tmp_path):
    with pytest.raises(QgsProcessingException):
        run("lineofsightfield", Log(cancel_at=15), FOLDER=frames, OUTPUT=tmp_path / "field.tif")
    assert [path.name for path in tmp_path.iterdir()] == [frames.name]


def test_folder_and_layers_read_alike(read, frames):
    with_option = QgsRasterLayer(f"{frames}/094D/vel.geo.tif|option:NUM_THREADS=1", "vel.geo")
    listed = read(TRACKS=[str(frames / "014A" / "vel.geo.tif"), with_option])
    for first, second, expected in zip(read(FOLDER=str(frames)), listed, TRACKS):
        assert_same(first, expected)
        assert_same(second, expected)
        assert first.name == second.name and np.allclose(first.sigma, 0.3)


def test_angles_sign_and_units(read, tmp_path):
    paths = [raster(tmp_path / f"{n}.tif", t.velocity / -1000) for n, t in zip("ab", TRACKS)]
    raster(tmp_path / "angle of a.tif", np.degrees(np.arccos(TRACKS[0].look[:, 2])))
    first, second = read(
        TRACKS=paths,
        HEADING="-10; 190",
        INCIDENCE="angle*;38,5",
        SIGN=1,
        LOS_UNITS=1,
        LOS_SIGMA="0.002",
    )
    assert_same(first, TRACKS[0])
    assert np.allclose(second.look, look_vectors(DESCENDING, 38.5)) and np.allclose(second.sigma, 2)
    left = read(TRACKS=paths[:1], HEADING="-10", INCIDENCE="39", LOOK_SIDE=1)[0]
    assert np.allclose(left.look, look_vectors(ASCENDING, 39, left_looking=True))


def test_bands_of_one_raster(read, tmp_path):
    path = raster(tmp_path / "stack.tif", [*TRACKS[0].look.T, TRACKS[0].velocity])
    bands = {
        "LOOK_EAST": "band 1",
        "LOOK_NORTH": "Band 2",
        "LOOK_UP": "band3",
        "LOS_VELOCITY": "band 4",
    }
    assert_same(read(TRACKS=[path], **bands)[0], TRACKS[0])


def test_points_with_the_fields_of_egms(read):
    track = TRACKS[1]
    velocity = [f"{value:.8f}".replace(".", ",") for value in track.velocity]
    layer = make_layer(
        [*zip(track.lon, track.lat), (30, 40)],
        mean_velocity=[*velocity, None],
        mean_velocity_std=[0.1] * (len(track) + 1),
        **{
            f"los_{name}": [*part, 0.5] for name, part in zip(("east", "north", "up"), track.look.T)
        },
    )
    log = Log()
    assert_same(read(log, TRACKS=[layer])[0], track)
    assert "1 pixels have no velocity" in log.text and "LOS_SIGMA = mean_velocity_std" in log.text


def test_a_mask_on_another_grid_and_crs(read, frames):
    # In UTM zone 36 the meridian of 30° runs near x = 244 km, between two columns of pixels.
    make_raster(
        frames / "014A" / "mask.tif",
        np.uint8([[0, 1]]),
        (44e3, 2e5, 0, 4.7e6, 0, -6e5),
        "EPSG:32636",
    )
    track = read(FOLDER=str(frames))[0]
    assert len(track) == SIDE**2 / 2 and track.lon.min() > 30


@pytest.mark.parametrize("code", [-999, -9999, -32768, 1e20])
def test_undeclared_nodata_is_not_motion(read, frames, code):
    values = TRACKS[0].velocity.copy()
    values[:30], values[30:33] = 0, code
    raster(frames / "014A" / "vel.geo.tif", values)
    log = Log()
    assert len(read(log, FOLDER=str(frames))[0]) == SIDE**2 - 33
    assert "30 pixels are exactly 0" in log.text and f"{code:g}" in "".join(log.warnings)


def test_a_huge_sigma_stays_huge_and_repeated_points_count_once(read, frames):
    track = TRACKS[0]
    sigma, velocity = np.r_[999, track.sigma[1:]], np.r_[track.velocity[:-1], -999]
    raster(frames / "014A" / "vstd.geo.tif", sigma)
    columns = {"vel": velocity, "vstd": sigma, **dict(zip("ENU", track.look.T))}
    twice = {name: np.tile(values, 2) for name, values in columns.items()}
    points = make_layer(2 * list(zip(track.lon, track.lat)), **twice)
    of_points, of_raster, _ = read(TRACKS=[points], FOLDER=str(frames))
    assert np.allclose(of_raster.sigma, sigma) and np.allclose(of_points.sigma, sigma[:-1])
    assert np.allclose(of_points.velocity, velocity[:-1])


def test_zeros_of_rounded_velocities_are_kept(read, frames):
    raster(frames / "014A" / "vel.geo.tif", np.int16(np.arange(SIDE**2) % 5 - 2))
    assert len(read(FOLDER=str(frames))[0]) == SIDE**2


def test_large_rasters_are_averaged(read, frames, monkeypatch):
    monkeypatch.setattr(track_reader, "MOST_PIXELS", 2 * 16)
    track = read(FOLDER=str(frames))[0]
    for name in ("lon", "velocity"):
        expected = getattr(TRACKS[0], name).reshape(4, 3, 4, 3).mean(axis=(1, 3)).ravel()
        assert np.allclose(getattr(track, name), expected)


@pytest.mark.parametrize(
    ("settings", "text"),
    [
        ({"HEADING": "102", "INCIDENCE": "39"}, "azimuth of ISCE"),
        ({"LOS_UNITS": 0}, "another unit"),
    ],
)
def test_suspicious_tracks_get_a_warning(read, frames, settings, text):
    raster(frames / "014A" / "vel.geo.tif", TRACKS[0].velocity / 1000)
    log = Log()
    read(log, FOLDER=str(frames), **settings)
    assert text in "".join(log.warnings)


@pytest.mark.parametrize(
    ("settings", "text"),
    [
        ({"FOLDER": ""}, "no line-of-sight data"),
        ({"TRACKS": ["missing.tif"]}, "'missing.tif' cannot be opened"),
        ({"LOS_VELOCITY": "speed*"}, "hold a velocity raster"),
        ({"HEADING": "-10"}, "014A has no complete look vector"),
        ({"HEADING": "1;2;3"}, "3 entries for 2 tracks"),
        ({"HEADING": "-10", "INCIDENCE": "0.68"}, "in degrees"),
        ({"HEADING": "-10", "LOOK_UP": "0.8"}, "both look components and angles"),
        ({"LOS_MASK": "coherence"}, "LOS_MASK is 'coherence'"),
        ({"LOOK_UP": "N.geo"}, "instead of 1"),
        ({"LOS_MASK": "0"}, "has 0 pixels"),
    ],
)
def test_bad_input_is_named(read, frames, settings, text):
    with pytest.raises(InputError, match=text):
        read(**{"FOLDER": str(frames), **settings})


def test_a_track_given_twice_or_without_crs(read, frames):
    with pytest.raises(InputError, match="given twice"):
        read(FOLDER=str(frames), TRACKS=[str(frames / "014A" / "vel.geo.tif")])
    with pytest.raises(InputError, match="has no CRS"):
        read(TRACKS=[raster(frames / "bare.tif", TRACKS[0].velocity, crs="")])


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["asc_vel", "asc_E", "desc_vel", "desc_E"], ["asc_E", "desc_E"]),
        (["asc_vel", "desc_vel", "E"], [None, None]),
        (["asc_vel", "desc_E"], [None]),
        (["vel.mskd.geo", "vel_std", "014A_04939.geo.E"], ["014A_04939.geo.E"]),
        (["N_Anatolia_velocity", "N_Anatolia_los_east"], ["N_Anatolia_los_east"]),
    ],
)
def test_files_find_their_own_track(tmp_path, names, expected):
    for name in names:
        (tmp_path / f"{name}.tif").touch()
    found = [companion(path, "LOOK_EAST") for path in velocity_files(tmp_path, "")]
    assert [path and path.stem for path in found] == expected


def test_two_versions_of_one_track_are_refused(tmp_path):
    for name in ("vel.geo.tif", "vel.mskd.geo.tif"):
        (tmp_path / name).touch()
    with pytest.raises(InputError, match="could each be LOS_VELOCITY"):
        velocity_files(tmp_path, "")


def test_real_frames_are_recognised(read, real_data):
    tracks = read(FOLDER=str(real_data / "insar"))
    assert [len(track) for track in tracks] == [42229, 39482, 38674, 39984]
    assert [track.look[:, 0].mean() > 0 for track in tracks] == [False, False, True, True]
