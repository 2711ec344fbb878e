"""The automatic method tells local signal from blunders."""

from dataclasses import replace

import numpy as np
import pytest
from surface_cases import differences, variances

from geospline import core

SPACING = 25e3


def lattice(seed, side=14):
    jitter = np.random.default_rng(seed).uniform(0.15, 0.85, (side * side, 2))
    return (np.indices((side, side)).reshape(2, -1).T + jitter - side / 2) * SPACING


def noisy(points, values, sigma=0.3):
    noise = sigma * np.random.default_rng(len(points)).normal(size=values.shape)
    return core.Samples(points, values + noise, sigma)


def sigmas(surface, points):
    return np.sqrt(variances(surface.prediction_covariance(points, True)))


@pytest.mark.parametrize("count", [3, 7])
def test_neighbours_that_sink_unevenly_are_followed(count):
    points, values = lattice(count), np.zeros((196, 1))
    basin = np.argsort(np.hypot(*(points - 3e4).T))[:count]
    values[basin, 0] = -np.random.default_rng(count).uniform(10, 60, count)
    surface = core.Automatic().fit(noisy(points, values))
    assert surface.values(points[basin]) == pytest.approx(values[basin], rel=0.1)
    assert surface.outlier_weights()[basin].min() > 0.25
    around = lattice(1, 8) / 2
    assert surface.gradients(around) == pytest.approx(differences(surface.values, around), abs=1e-8)
    assert np.abs(surface.values(points[np.hypot(*points.T) > 1.7e5])).max() < 1


def test_the_stations_on_both_sides_of_a_step_are_kept():
    pairs = np.column_stack([np.tile([-1e3, 1e3], 4), np.repeat([-9e4, -3e4, 3e4, 9e4], 2)])
    points = np.vstack([pairs, lattice(0, 12)])
    surface = core.Automatic().fit(noisy(points, np.outer(np.sign(points[:, 0]), [0, 14])))
    assert surface.outlier_weights()[:8].min() > 0.25
    assert (surface.values(pairs)[:, 1] * np.sign(pairs[:, 0])).min() > 7


@pytest.mark.parametrize("components", [1, 2])
def test_a_tenth_of_blunders_raises_the_sigmas_only_near_them(components):
    points, random = lattice(2), np.random.default_rng(components)
    clean = noisy(points, 2e-5 * points[:, :components])
    bad, directions = np.arange(196) % 10 == 3, random.normal(size=clean.values.shape)
    random.shuffle(bad)
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    blunders = bad[:, None] * directions * random.uniform(8, 20, (196, 1))
    surface = core.Automatic().fit(replace(clean, values=clean.values + blunders))
    assert ((surface.outlier_weights() < 0.25) == bad).all()
    without = core.Automatic().fit(clean.take(~bad))
    assert sigmas(surface, points[~bad])[:, :, 1:] == pytest.approx(
        sigmas(without, points[~bad])[:, :, 1:], rel=0.15
    )
    ratios = sigmas(surface, points[~bad])[:, :, 0] / sigmas(without, points[~bad])[:, :, 0]
    assert np.percentile(ratios, 80) < 1.15
    assert (np.abs(blunders[bad]) < 2 * sigmas(surface, points[bad])[:, :, 0]).all()


def test_a_trusted_sample_is_followed_though_it_stands_alone():
    points, values = lattice(3, 10), np.zeros((100, 2))
    values[44], values[77] = [0, 15], [-12, 0]
    surface = core.Automatic().fit(replace(noisy(points, values), trusted=np.arange(100) == 44))
    assert surface.values(points[[44, 77]]) == pytest.approx(np.array([[0, 15], [0, 0]]), abs=1)
    assert (surface.outlier_weights()[[44, 77]] > 0.25).tolist() == [True, False]
