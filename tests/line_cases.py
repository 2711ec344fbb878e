"""Hills in a square of 1000, sampled along survey lines and along their contours."""

import numpy as np

from geospline.core.interpolation.samples import Samples

_RANDOM = np.random.default_rng(11)
_NUMBERS = np.geomspace(0.004, 0.12, 60)
_WAVES = _NUMBERS * np.exp(1j * _RANDOM.uniform(0, 2 * np.pi, 60))
_PHASES = _RANDOM.uniform(0, 2 * np.pi, 60)


def hills(points):
    return np.sin(points @ np.array([_WAVES.real, _WAVES.imag]) + _PHASES) @ (0.03 / _NUMBERS)


def places(count, seed=0):
    return np.random.default_rng(seed).uniform(0, 1000, (count, 2))


def survey(spacing=100, field=hills):
    """Return samples every 8 on lines from south to north."""
    lines = np.meshgrid(np.arange(0, 1001, spacing), np.arange(0, 1001, 8), indexing="ij")
    points = np.dstack(lines).reshape(-1, 2)
    return Samples(points, field(points))


def contours(interval=10, cell=8):
    """Return the points at which the contours cross the rows and columns of a grid."""
    nodes = np.dstack(np.meshgrid(*[np.arange(0, 1001.0, cell)] * 2))
    steps, points, values = hills(nodes) / interval, [], []
    for one, other in ((np.s_[:-1], np.s_[1:]), (np.s_[:, :-1], np.s_[:, 1:])):
        crossed = np.floor(steps[one]) != np.floor(steps[other])
        a, b, start, end = (v[side][crossed] for v in (steps, nodes) for side in (one, other))
        level = np.floor(np.maximum(a, b))
        points.append(start + ((level - a) / (b - a))[:, None] * (end - start))
        values.append(level * interval)
    return Samples(np.concatenate(points), np.concatenate(values))
