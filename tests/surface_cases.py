"""Fields with known gradients, sampled at random points in a square of 400 km."""

import numpy as np

from geospline.core.interpolation.surface import Samples

SIDE = 4e5
# Seven-digit coordinates, as real projections have them.
ORIGIN = np.array([2.6e6, 5.2e6])


def scatter(count, seed=0, margin=0.0):
    unit = np.random.default_rng(seed).uniform(margin, 1 - margin, (count, 2))
    return ORIGIN + SIDE * unit


def smooth(points):
    x, y = ((points - ORIGIN) / SIDE).T
    return np.column_stack([10 * np.sin(3 * x + 1) * np.cos(2 * y), 8 * np.cos(3 * y + x) + x * x])


def fault(points):
    x, y = ((points - ORIGIN) / SIDE).T
    return np.outer(10 * np.arctan(25 * (y - 0.3 * x - 0.35)), [1, 0.3])


def sample(field, count, noise=0.3, seed=0):
    """Return samples whose sigmas vary around `noise`, and whose errors follow them."""
    points, random = scatter(count, seed), np.random.default_rng(seed + 1000)
    sigmas = noise * random.uniform(0.6, 1.4, (count, 2))
    return Samples(points, field(points) + sigmas * random.normal(size=(count, 2)), sigmas)


def differences(field, points, step=1.0):
    """Return the (m, k, 2) central differences."""
    return np.dstack([(field(points + d) - field(points - d)) / 2 / step for d in step * np.eye(2)])


def variances(covariance):
    """Return the (m, k, d) diagonal."""
    return np.einsum("maiai->mai", covariance)
