"""Stations around faults near 10° E, 0° N, where x and y in km are as good as a plane."""

import numpy as np

KM = np.array([111.3195, 110.5743])


def degrees(xy):
    return (np.asarray(xy) / KM + [10, 0]).T


def places(spacing, side=12, seed=0):
    jitter = np.random.default_rng(seed).uniform(0.1, 0.9, (side * side, 2))
    return (np.indices((side, side)).reshape(2, -1).T + jitter - side / 2) * spacing


def trace(bend, length=400):
    y = np.linspace(-length, length, 81)
    return np.column_stack([bend * np.sin(y / 90), y])


def velocity(xy, slip, depth, bend=0.0):
    """Return the motion for (2,) `slip` of the east against the west. North is left-lateral."""
    return np.outer(np.arctan2(xy[:, 0] - bend * np.sin(xy[:, 1] / 90), depth) / np.pi, slip)


def shear(xy, slip, depth, bend=0.0):
    """Return exy in nanostrain/yr."""
    by_x, by_y = (
        (velocity(xy + step, slip, depth, bend) - velocity(xy - step, slip, depth, bend)) / 0.002
        for step in 0.001 * np.eye(2)
    )
    return 500 * (by_x[:, 1] + by_y[:, 0])


def noisy(values, sigma=0.2, seed=0):
    return values + sigma * np.random.default_rng(seed).normal(size=values.shape)
