"""A disc that moves 12 east and 20 down on still ground: the hardest case for tiles and zeros."""

from functools import cache

import numpy as np
import pytest
from format_cases import Notes
from line_of_sight_cases import ASCENDING, DESCENDING, Scene

from geospline import core

AXIS = np.linspace(-94, 94, 48)
KM = np.stack(np.meshgrid(AXIS, AXIS), axis=-1)
RADIUS = np.linalg.norm(KM, axis=-1)
STILL, CENTRE = RADIUS > 80, RADIUS < 25
SITES = np.array([[-85, -85], [85, -80], [-80, 86], [87, 83], [0, -90.0]])
SITES = np.vstack([SITES, np.random.default_rng(0).permutation(KM[STILL])])


def disc(km):
    inside = 1 / (1 + np.exp((np.linalg.norm(km, axis=-1) - 55) / 3))
    return inside[..., None] * (12.0, 0.0, -20.0)


SCENE = Scene(disc, pixels=26, white=0.3, atmosphere=0.0)
TRACKS = [SCENE.track(heading) for heading in (ASCENDING, DESCENDING)]
PLACES = SCENE.lonlat(KM)


def stations(count, velocity=(0.05, -0.04, 0.06)):
    sigma = np.tile([0.2, 0.2, 0.4], (count, 1))
    velocity = np.broadcast_to(velocity, (count, 3))
    return core.Stations.create(*SCENE.lonlat(SITES[:count]), velocity, sigma)


def east_and_up(stations=None, progress=None, **settings):
    settings = core.LineOfSightSettings(velocity_covariances=False, **settings)
    field = core.LineOfSightField.fit(TRACKS, stations, settings, progress or core.Progress())
    return field.velocities(*PLACES)[..., ::2]


@cache
def with_stations(count):
    return east_and_up(stations(count) if count else None)


@pytest.mark.parametrize("count", [*range(6), 16])
def test_no_number_of_stations_puts_steps_on_still_ground(count):
    field = with_stations(count)
    assert field[STILL].std(axis=0).max() < 0.35
    for axis in (0, 1):
        pairs = np.delete(STILL, 0, axis) & np.delete(STILL, -1, axis)
        assert np.abs(np.diff(field, axis=axis)[pairs]).max() < 1
    if count:
        assert field[STILL].mean(axis=0) == pytest.approx((0, 0), abs=0.5)
        assert field[CENTRE].mean(axis=0) == pytest.approx((12, -20), abs=0.7)


@pytest.mark.parametrize("count", [1, 2])
def test_one_or_two_stations_only_shift_the_field(count):
    assert np.ptp(with_stations(count) - with_stations(0), axis=(0, 1)).max() < 0.15


def test_a_station_that_is_exactly_zero_is_used():
    assert east_and_up(stations(1, 0.0))[STILL].mean(axis=0) == pytest.approx((0, 0), abs=0.5)


def test_two_stations_that_no_shift_suits_are_named():
    notes = Notes()
    field = east_and_up(stations(2, [[1, 0, 1], [1, 0, 21]]), notes.progress)
    assert "stations 1, 2 differ" in notes.warnings
    assert field[STILL].mean(axis=0) == pytest.approx((1, 11), abs=0.5)


@pytest.mark.parametrize(
    "settings", [{}, {"zero": 1}, {"stable_ground": SCENE.lonlat(KM[STILL])}], ids=list
)
def test_the_zero_does_not_depend_on_the_extent(settings):
    whole = east_and_up(**settings) if settings else with_stations(0)
    part = east_and_up(area=SCENE.lonlat(KM[CENTRE]), **settings)
    assert part[CENTRE].mean(axis=0) == pytest.approx(whole[CENTRE].mean(axis=0), abs=0.3)
    if settings:
        assert whole[STILL].mean(axis=0) == pytest.approx((0, 0), abs=0.5)
        assert whole[CENTRE].mean(axis=0) == pytest.approx((12, -20), abs=0.5)


def test_stable_ground_overrules_stations_on_a_moving_plate():
    field = east_and_up(stations(5, (25, 10, 3)), stable_ground=SCENE.lonlat(KM[STILL]))
    assert field[STILL].mean(axis=0) == pytest.approx((0, 0), abs=0.3)


@pytest.mark.parametrize("kind", ["station", "stable", "own"])
def test_the_sigmas_hold_the_error_of_each_zero(kind):
    """The atmosphere is as large as the stated sigma, which is all that two tracks can go by."""
    ratios = []
    for seed in range(4):
        scene = Scene(disc, pixels=16, white=1.0, atmosphere=0.8, seed=seed)
        settings = {"stable": {"stable_ground": SCENE.lonlat(KM[:4, :4])}, "own": {"zero": 1}}
        field = core.LineOfSightField.fit(
            [scene.track(heading) for heading in (ASCENDING, DESCENDING)],
            stations(1) if kind == "station" else None,
            core.LineOfSightSettings(**settings.get(kind, {})),
        )
        errors = (field.velocities(*PLACES) - disc(KM))[..., ::2]
        variances = np.einsum("yxii->yxi", field.velocity_covariances(*PLACES))[..., ::2]
        ratios.append(np.abs(errors) / np.sqrt(variances))
    assert np.mean(np.array(ratios) < 1.96, axis=(0, 1, 2)).min() > 0.88


@pytest.mark.parametrize(
    ("settings", "text"),
    [({"zero": 2}, "none is given"), ({"stable_ground": (0, 0)}, "None of the")],
)
def test_stable_ground_has_to_be_given_and_on_the_tracks(settings, text):
    with pytest.raises(core.InputError, match=text):
        east_and_up(**settings)
