import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.spatial import cKDTree

from geospline.core.errors import InputError
from geospline.core.interpolation.samples import Samples
from geospline.core.interpolation.strain.judged import JudgedTriangles
from geospline.core.interpolation.strain.shen import ShenFit

RANDOM = np.random.default_rng(0)
POINTS = RANDOM.uniform(0, 100, (120, 2))
SIGMAS = RANDOM.uniform(0.05, 0.4, (120, 2)) * [1, 2]
VALUES = np.sin(POINTS / 25) @ [[3, 1], [-2, 4]] + SIGMAS * RANDOM.normal(size=(120, 2))
SAMPLES = Samples(POINTS, VALUES, SIGMAS)
PLACES = np.array([[50.0, 50], [42, 57], [-10, 40], [130, 130]])


def test_it_is_the_weighted_plane_of_the_definition():
    # Voronoi areas by counting pixels, far enough out for an open cell to be oversized.
    tree = cKDTree(POINTS)
    areas = np.bincount(tree.query(np.indices((520, 520)).reshape(2, -1).T / 2 - 80)[1]) / 4
    circles = np.pi * tree.query(POINTS, 7)[0][:, 1:].mean(axis=1) ** 2
    areas = np.where(areas > 2 * circles, circles, areas)
    variances = SIGMAS**2 + np.median(SIGMAS**2)
    for place, found in zip(PLACES, ShenFit(6).fit(SAMPLES).values_and_gradients(PLACES[:2])):
        squares = np.sum((POINTS - place) ** 2, axis=1)
        reach = brentq(lambda d, squares=squares: np.exp(-squares / d**2).sum() - 6, 1, 100)
        design = np.column_stack([np.ones(120), POINTS - place])
        for k in range(2):
            roots = np.sqrt(np.exp(-squares / reach**2) * areas / variances[:, k])
            plane = np.linalg.lstsq(design * roots[:, None], VALUES[:, k] * roots, rcond=None)[0]
            assert (np.abs(found[k] - plane) < [0.01, 0.001, 0.001]).all()


@pytest.mark.parametrize("count", [3, 4, 120])
def test_a_plane_comes_back_also_outside(count):
    surface = ShenFit().fit(Samples(POINTS[:count] + 5e6, POINTS[:count] @ [2, -3]))
    np.testing.assert_allclose(surface.values(PLACES + 5e6), PLACES @ [2, -3], atol=1e-3)
    np.testing.assert_allclose(surface.gradients(PLACES + 5e6), [[2, -3]] * 4, atol=1e-5)


def test_noise_is_smoothed_more_than_signal():
    noise, signal = RANDOM.normal(size=120), np.sin(POINTS / 10).sum(axis=1)
    weights = [ShenFit().fit(Samples(POINTS, v)).method.total_weight for v in (noise, signal)]
    assert weights[0] >= 16 > 4 >= weights[1]
    with pytest.raises(InputError, match="total weight"):
        ShenFit(0.5).fit(SAMPLES)


@pytest.mark.parametrize("method", [ShenFit(4), JudgedTriangles()])
def test_propagated_noise_is_the_sum_of_the_single_effects(method):
    points = np.vstack([POINTS[:24], POINTS[:1]])
    sigmas = np.where(np.arange(25)[:, None] == 3, 999, SIGMAS[:25])
    surface = method.fit(Samples(points, VALUES[:25], sigmas))
    root = RANDOM.normal(size=(50, 6))
    effects = [surface.with_values(e.reshape(25, 2)).values_and_gradients(PLACES) for e in root.T]
    expected = np.einsum("smai,smbj->maibj", effects, effects)
    found = surface.propagated_covariance(PLACES, root @ root.T, True)
    np.testing.assert_allclose(found, expected, atol=1e-9)


@pytest.mark.parametrize("method", [ShenFit(4), JudgedTriangles()])
@pytest.mark.parametrize(("sigma", "followed"), [(999, False), (3, True)])
def test_a_poor_sample_is_ignored_or_shows_in_the_sigma(method, sigma, followed):
    poor = np.arange(120) == 7
    surface = method.fit(Samples(POINTS, POINTS[:, 0] + sigma * poor, np.where(poor, sigma, 0.2)))
    error = abs(surface.values(POINTS[7]) - POINTS[7, 0])
    assert error <= 0.01 + followed * 1.001 * np.sqrt(
        surface.prediction_covariance(POINTS[7])[0, 0]
    )


@pytest.mark.parametrize("method", [ShenFit(36), JudgedTriangles()])
def test_slope_sigmas_cover_what_is_smoothed_away_or_made_of_noise(method):
    places = np.random.default_rng(1).uniform(0, 100, (400, 2))
    truth = np.cos(places / 25)[:, None] / 25 * [[3, -2], [1, 4]]
    surface = method.fit(SAMPLES)
    sigmas = np.sqrt(np.einsum("maiai->mai", surface.prediction_covariance(places, True)))[..., 1:]
    ratios = np.abs(surface.gradients(places) - truth) / sigmas
    assert np.mean(ratios < 1.96) > 0.9
    assert np.median(ratios) > 0.4
