"""Stations along a few roads share the rule for data along lines."""

import numpy as np
import pytest
from line_cases import hills, places

from geospline import core


def velocity(points):
    return np.column_stack([hills(points), hills(points[:, ::-1])]) / 10


def degrees(points):
    return 20 + points[:, 0] / 700, 45 + points[:, 1] / 1000


@pytest.mark.parametrize("method", [core.Automatic(), core.MultilevelBSpline()], ids=str)
def test_the_interval_holds_between_the_roads(method):
    points = np.dstack(np.meshgrid(np.linspace(0, 1000, 4), np.linspace(0, 1000, 40))).reshape(
        -1, 2
    )
    observed = velocity(points) + np.random.default_rng(0).normal(0, 0.05, (160, 2))
    stations = core.Stations.create(*degrees(points), observed, np.full((160, 2), 0.05))
    field, asked = core.VelocityField.fit(stations, method), places(1000)
    errors = field.velocities(*degrees(asked)) - velocity(asked)
    variances = np.einsum("maa->ma", field.velocity_covariances(*degrees(asked)))
    assert np.mean(errors**2 <= 1.96**2 * variances) >= 0.88
    assert np.median(variances) < 4 * np.mean(errors**2)
