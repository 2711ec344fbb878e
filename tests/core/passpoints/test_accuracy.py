import numpy as np
import pytest
from passpoint_cases import ORIGIN, distorted, fit, noisy, places, similar

from geospline.core.passpoints.accuracy import expected_error, smoothing_gain
from geospline.core.passpoints.adjustment import rms
from geospline.core.passpoints.choices import ResidualMethod, Transform
from geospline.core.progress import SILENT


def along_the_road(points):
    x = points[:, 0] - ORIGIN[0]
    return points + 0.15 * np.column_stack([np.sin(x / 400), np.cos(x / 550)])


def road(seed, bend=0.0):
    """Return 25 passpoints within 3 m of a road of 3 km, and places 60 m beside it."""
    random = np.random.default_rng(seed)
    x, beside = np.linspace(0, 3000, 25), random.uniform(0, 3000, 200)
    source = ORIGIN + np.column_stack([x, bend * np.sin(x / 500) + random.uniform(-3, 3, 25)])
    new = ORIGIN + np.column_stack([beside, bend * np.sin(beside / 500) + 60])
    return source, noisy(along_the_road(source), 0.03, seed), new


@pytest.mark.parametrize("seed", range(4))
def test_beside_a_road_the_default_beats_no_interpolation(seed):
    source, target, new = road(seed)
    default, none = (fit(source, target, method=method)[0].forward(new) for method in (0, 9))
    assert rms(default - along_the_road(new)) < 0.6 * rms(none - along_the_road(new))


@pytest.mark.parametrize(("method", "bend"), [*((one, 0) for one in ResidualMethod), (0, 400)])
def test_no_method_passes_a_road_without_a_warning(method, bend):
    assert "near one line" in fit(*road(0, bend)[:2], method=method)[1]


def test_the_expected_error_sees_an_affine_fit_swing_beside_a_road():
    stated, true = [], []
    for seed in range(6):
        source, target, new = road(seed)
        correction, warnings = fit(source, target, transform=Transform.AFFINE)
        stated.append(expected_error(correction.positions, new, SILENT).rms)
        true.append(rms(correction.forward(new) - along_the_road(new)))
    assert 0.67 < np.linalg.norm(stated) / np.linalg.norm(true) < 1.5 and "Helmert" in warnings


@pytest.mark.parametrize("where", ["among", "hole", "outside"])
def test_the_expected_error_is_that_of_new_measurements(where):
    stated, true = [], []
    for seed in range(4):
        source, new = places(120, seed), places(3000, 9)
        if where == "hole":
            source = source[np.hypot(*(source - ORIGIN - 500).T) > 250]
            new = new[np.hypot(*(new - ORIGIN - 500).T) < 200]
        new = (new - ORIGIN) * [0.2, 1] + ORIGIN + [1050, 0] if where == "outside" else new
        correction, _ = fit(source, noisy(distorted(source), seed=seed))
        stated.append(expected_error(correction.positions, new, SILENT).rms)
        true.append(rms(correction.forward(new) - noisy(distorted(new))))
    assert 0.8 < np.linalg.norm(stated) / np.linalg.norm(true) < 2


def test_places_beyond_any_test_are_counted_and_two_passpoints_promise_nothing():
    positions = fit(places(30), noisy(similar(places(30))))[0].positions
    near, far = (expected_error(positions, places(50, 2) + shift, SILENT) for shift in (0, 20_000))
    assert (near.beyond, far.beyond) == (0, 1) and far.rms > 10 * near.rms
    assert np.isnan(expected_error(fit(places(2), places(2))[0].positions, None, SILENT).rms)


@pytest.mark.parametrize(("noise", "advised"), [(0.0, False), (0.1, True)])
def test_smoothing_is_advised_for_noise_only(noise, advised):
    positions = fit(places(120), noisy(distorted(places(120)), noise))[0].positions
    assert (smoothing_gain(positions, SILENT) is not None) == advised
