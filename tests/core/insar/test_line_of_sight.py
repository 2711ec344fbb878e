from dataclasses import replace

import numpy as np
import pytest
from line_of_sight_cases import ACROSS, ALONG, ASCENDING, DESCENDING, Scene, fault

from geospline.core.errors import CancelledError, InputError, LimitError
from geospline.core.insar.field import LineOfSightField, LineOfSightSettings, Motion, Ramp
from geospline.core.insar.tracks import Track, look_vectors
from geospline.core.progress import Progress
from geospline.core.velocity.euler import EulerPole
from geospline.core.velocity.stations import Stations

SMALL = Scene(pixels=14, white=0.3, atmosphere=0.3)


def fit(tracks, stations=None, **settings):
    """Return the field and its warnings."""
    warnings = []
    progress = Progress(listener=lambda text, warning: warning and warnings.append(str(text)))
    field = LineOfSightField.fit(tracks, stations, LineOfSightSettings(**settings), progress)
    return field, "\n".join(warnings)


def errors_and_sigmas(field, scene):
    lon, lat, truth = scene.places(1500, 99)
    errors = field.velocities(lon, lat) - truth + field.relative * truth.mean(axis=0)
    return errors, np.sqrt(np.einsum("mii->mi", field.velocity_covariances(lon, lat)))


def rms(values):
    return np.sqrt(np.mean(np.square(values), axis=0))


@pytest.fixture(scope="module")
def surveyed():
    scene = Scene(pixels=36)
    tracks = [scene.track(ASCENDING, 7.0, (3.0, -2.0)), scene.track(DESCENDING, -4.0, (-1.0, 4.0))]
    return scene, fit(tracks, scene.stations(), strain_covariances=True)[0]


def test_fault_is_recovered_within_its_sigmas(surveyed):
    scene, field = surveyed
    errors, sigmas = errors_and_sigmas(field, scene)
    assert (rms(errors) < 0.7).all()
    assert ((np.abs(errors) < 1.96 * sigmas).mean(axis=0) > 0.9).all()
    assert (rms(errors / sigmas) > 0.45).all()


def test_strain_is_recovered_within_its_sigmas(surveyed):
    scene, field = surveyed
    km = np.random.default_rng(0).uniform(-80, 80, (500, 2))
    gradient = 20e3 / np.pi * 15 / (15**2 + (km @ ACROSS) ** 2)
    (ee, en), (ne, nn) = np.outer(ALONG, ACROSS)
    truth = np.outer(gradient, [ee, nn, (en + ne) / 2, (ne - en) / 2])
    errors = field.strains(*scene.lonlat(km)) - truth
    sigmas = np.sqrt(np.einsum("mii->mi", field.strain_covariances(*scene.lonlat(km))))
    assert (rms(errors) < 0.45 * rms(truth)).all()
    assert ((np.abs(errors) < 1.96 * sigmas).mean(axis=0) > 0.9).all()


def test_ramps_and_noise_are_recovered(surveyed):
    for track, truth in zip(surveyed[1].tracks, ([7, 3, -2], [-4, -1, 4])):
        sigmas = np.array([track.sigma_offset, *track.sigma_tilt])
        assert (np.abs([track.offset, *track.tilt] - np.array(truth)) < 2.5 * sigmas).all()
        assert sigmas.max() < 1.5
        assert track.pixel_noise == pytest.approx(1, rel=0.1)
        assert np.isnan(track.curvature).all()


def test_quadratic_ramp_is_reported_along_east_and_north():
    scene = replace(SMALL, atmosphere=0.0)
    bent, other = scene.tracks()
    east = (bent.lon - 30) * 111.1 * np.cos(np.radians(40)) / 100
    bent = replace(bent, velocity=bent.velocity + 5 * east**2)
    field, _ = fit([bent, other], scene.stations(60, sigma=0.1), ramp=Ramp.QUADRATIC)
    assert field.tracks[0].curvature == pytest.approx([5, 0, 0], abs=0.5)


def test_without_stations_north_is_empty_and_the_zero_is_the_mean():
    field, warnings = fit(SMALL.tracks(), mask_distance=15e3)
    errors, sigmas = errors_and_sigmas(field, SMALL)
    assert field.given.tolist() == [True, False, True]
    assert np.isnan(errors[:, 1]).all() and np.isnan(sigmas[:, 1]).all()
    assert ((np.abs(errors) < 1.96 * sigmas).mean(axis=0)[::2] > 0.9).all()
    lon, lat, _ = SMALL.places(20_000, 130)
    assert np.abs(np.nanmean(field.velocities(lon, lat)[:, ::2], axis=0)).max() < 0.15
    strain = field.strains(lon[:1] * 0 + 30, lat[:1] * 0 + 40)[0]
    assert np.isfinite(strain).tolist() == [True, False, False, False]
    assert "North is not determined" in warnings and "zero of ve, vu" in warnings


def test_an_offset_changes_nothing_but_itself():
    first, second = SMALL.tracks()
    lon, lat, _ = SMALL.places()
    plain, _ = fit([first, second])
    moved, _ = fit([replace(first, velocity=first.velocity + 500), second])
    assert np.nanmax(np.abs(plain.velocities(lon, lat) - moved.velocities(lon, lat))) < 0.02
    assert moved.tracks[0].offset - plain.tracks[0].offset == pytest.approx(500, abs=0.02)


def test_a_third_direction_adds_north():
    scene = Scene(pixels=12, white=0.1, atmosphere=0.0)
    field, _ = fit([scene.track(heading) for heading in (ASCENDING, DESCENDING, 60.0)])
    errors, sigmas = errors_and_sigmas(field, scene)
    assert field.given.all() and (rms(errors / sigmas) < 1.5).all()


@pytest.mark.parametrize("incidences", [[(32, 44)], [(30, 36), (40, 46)]])
def test_one_pass_alone_is_refused(incidences):
    with pytest.raises(InputError, match="opposite"):
        fit([SMALL.track(ASCENDING, incidence=angles) for angles in incidences])


@pytest.mark.parametrize(("motion", "component"), [(Motion.VERTICAL, 2), (Motion.HORIZONTAL, 0)])
def test_one_track_with_an_assumption(motion, component):
    scene = replace(SMALL, motion=lambda km: fault(km)[..., :1] * np.eye(3)[component])
    field, warnings = fit([scene.track(ASCENDING, 3.0)], motion=motion)
    errors, sigmas = errors_and_sigmas(field, scene)
    assert np.flatnonzero(field.given).tolist() == [component]
    assert rms(errors / sigmas)[component] < 1.5
    assert rms(errors)[component] < scene.places()[2][:, component].std() / 4
    assert "assumed" in warnings


def test_one_track_and_horizontal_stations_give_relative_up():
    field, warnings = fit(SMALL.tracks()[:1], SMALL.stations(up=False))
    errors, sigmas = errors_and_sigmas(field, SMALL)
    assert field.relative.tolist() == [False, False, True]
    assert (rms(errors / sigmas) < 1.3).all()
    assert "zero of vu" in warnings and "tilt of vu" in warnings


def test_a_lone_volcano_is_not_taken_for_noise():
    def volcano(km):
        """Mogi's point source, 12 km deep, lifts its top by 50 mm/yr."""
        ray = np.concatenate([km - (-40, 45), np.full((*km.shape[:-1], 1), 12.0)], axis=-1)
        return 50 * 12**2 * ray / np.linalg.norm(ray, axis=-1, keepdims=True) ** 3

    scene = Scene(volcano, pixels=36)
    field, _ = fit(scene.tracks(), velocity_covariances=False)
    km = np.array([[-48.0, 45], [-40, 45], [-32, 45]])
    truth = volcano(km) - scene.places(4000, 99)[2].mean(axis=0)
    # The top is only two cells wide, and comes out a tenth too low.
    assert np.abs(field.velocities(*scene.lonlat(km)) - truth)[:, ::2].max() < 5


def test_a_small_bowl_in_scattered_points_of_one_track():
    random = np.random.default_rng(0)
    metres = random.uniform(-2000, 2000, (20_000, 2))
    up = -30 * np.exp(-((metres - 600) ** 2).sum(axis=1) / (2 * 150**2))
    lon, lat, look = *SMALL.lonlat(metres / 1000), look_vectors(ASCENDING, 39)
    track = Track.create("points", lon, lat, look[2] * up + random.normal(size=len(up)), look)
    field, _ = fit([track], motion=Motion.VERTICAL, resolution=120.0)
    errors = field.velocities(lon, lat)[:, 2] - up + up.mean()
    assert np.abs(errors).max() < 3 and rms(errors) < 0.4


def test_only_the_overlap_of_two_passes_is_mapped():
    first, second = SMALL.tracks()
    west = second.lon < 29.6
    second = Track.create(
        "west", *(a[west] for a in (second.lon, second.lat, second.velocity, second.look))
    )
    field, _ = fit([first, second])
    assert field.determined(np.array([29.2, 30.9, 35]), np.full(3, 40.0))[:, 0].tolist() == [
        1,
        0,
        0,
    ]


@pytest.mark.parametrize("centre", [(180.0, -42.0), (-70.0, 78.0)])
def test_a_rigid_plate_has_no_strain(centre):
    scene, pole = Scene(centre=centre, pixels=10), EulerPole.from_degrees(100, 20, 0.6)

    def plate(km):
        lon, lat = scene.lonlat(km.reshape(-1, 2))
        return np.pad(pole.velocities(lon, lat), ((0, 0), (0, 1))).reshape(*km.shape[:-1], 3)

    scene = replace(scene, motion=plate, white=0.0, atmosphere=0.0)
    field, _ = fit(scene.tracks(), scene.stations(10, sigma=1e-6))
    lon, lat, truth = scene.places()
    assert np.abs(field.velocities(lon, lat) - truth).max() < 0.01
    assert np.abs(field.strains(lon, lat)[:, :3]).max() < 0.01


def test_a_bad_station_is_named_and_does_little_harm():
    stations = SMALL.stations()
    without, _ = fit(SMALL.tracks(), stations.take(np.arange(len(stations)) != 4))
    stations.velocity[4, 0] += 25
    field, warnings = fit(SMALL.tracks(), stations)
    assert "lost most of their weight: 5." in warnings
    errors, clean = (rms(errors_and_sigmas(one, SMALL)[0]) for one in (field, without))
    assert (errors < 1.25 * clean).all()


def test_spikes_do_little_harm():
    scene = replace(SMALL, pixels=60)
    first, second = scene.tracks()
    first.velocity[::97] += 80
    field, _ = fit([first, second], scene.stations(), resolution=14e3)
    assert np.abs(errors_and_sigmas(field, scene)[0]).max() < 2


@pytest.mark.parametrize(("factor", "text"), [(-1, "sign convention"), (1e-3, "units")])
def test_a_track_that_contradicts_the_stations_is_named(factor, text):
    first, second = SMALL.tracks()
    _, warnings = fit([replace(first, velocity=factor * first.velocity), second], SMALL.stations())
    assert "Track -10 " in warnings and text in warnings and "Track -170" not in warnings


def test_distant_stations_are_not_used():
    far = Stations.create([100.0], [0.0], np.zeros((1, 2)))
    field, warnings = fit(SMALL.tracks(), far)
    assert field.stations is None and "None of the 1 stations" in warnings


def test_a_small_extent_is_no_finer_than_the_pixels():
    field, _ = fit(SMALL.tracks(), area=(np.array([30.0, 30.2]), np.array([40.0, 40.2])))
    assert field.resolution > 200e3 / SMALL.pixels


def test_limits_and_cancelling():
    tracks = SMALL.tracks()
    with pytest.raises(LimitError, match="resolution"):
        fit(tracks, resolution=0.01)
    with pytest.raises(InputError, match="fewer than four"):
        fit(tracks, resolution=1e5)
    with pytest.raises(LimitError, match="102 tracks"):
        fit(tracks * 51)
    with pytest.raises(LimitError, match="from their centre"):
        fit([tracks[0], replace(tracks[1], lon=tracks[1].lon + 120)])
    with pytest.raises(InputError, match="outside the tracks"):
        fit(tracks, area=(np.array([10.0, 11]), np.array([40.0, 41])))
    with pytest.raises(CancelledError):
        LineOfSightField.fit(tracks, progress=Progress(lambda done: (done or 0) > 0.2))


def test_look_vectors_of_sentinel_1():
    """Flying north and looking right, the satellite stands in the west."""
    assert look_vectors(0, 30) == pytest.approx([-0.5, 0, np.sqrt(0.75)])
    assert look_vectors(-170, 39) == pytest.approx([0.620, -0.109, 0.777], abs=1e-3)
    assert look_vectors(0, 30, left_looking=True)[0] == pytest.approx(0.5)


def test_a_track_checks_its_look_vectors_and_sigmas():
    x, look = np.arange(20.0), look_vectors(-10, 39)
    sigma = np.r_[0, np.nan, 0.01, np.ones(17)]
    track = Track.create("a", x, x, x, -look, sigma)
    assert np.allclose(track.look, look) and track.sigma[:3].tolist() == [1, 1, 0.5]
    with pytest.raises(InputError, match="instead of 1"):
        Track.create("a", x, x, x, 100 * look)
    with pytest.raises(InputError, match="has 0 pixels"):
        Track.create("a", x, x, x, 0 * look)
