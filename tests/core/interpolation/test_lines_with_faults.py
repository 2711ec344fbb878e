"""Stations along lines across a fault, of which one may be a blunder."""

import numpy as np
import pytest
from fault_cases import degrees, noisy, places, trace, velocity

from geospline import core

SLIP, DEPTH, BLUNDER = (0, 30), 10, 95
LINES = np.dstack(np.meshgrid(np.arange(-87.0, 90, 6), np.arange(-150.0, 151, 50))).reshape(-1, 2)


def motion(xy):
    return velocity(xy, SLIP, DEPTH) + np.sin(xy[:, ::-1] / [31, 23]) * np.cos(xy / 40)


def fit(blunder, faults):
    values = noisy(motion(LINES))
    values[BLUNDER] += blunder
    stations = core.Stations.create(*degrees(LINES), values, np.full(values.shape, 0.2))
    return core.VelocityField.fit(
        stations, core.Automatic(), faults=[core.Fault(*degrees(trace(0)))] * faults
    )


def test_a_blunder_on_a_line_spoils_neither_the_slip_nor_the_field():
    field, asked = fit(60, True), places(14)
    weights = field.horizontal.outlier_weights()
    assert np.flatnonzero(weights == 0).tolist() == [BLUNDER]
    assert np.mean(weights < 0.25) < 0.025
    slip, sigma = fit(0, True).slip_rates()[0].strike_slip
    assert field.slip_rates()[0].strike_slip[0] == pytest.approx(slip, abs=2 * sigma)
    assert field.slip_rates()[0].strike_slip[0] == pytest.approx(-30, rel=0.1)
    errors = field.velocities(*degrees(asked)) - motion(asked)
    assert np.abs(errors).mean() < 0.3
    variances = np.einsum("maa->ma", field.velocity_covariances(*degrees(asked)))
    assert np.mean(errors**2 <= 1.96**2 * variances) > 0.9
    assert np.isfinite(field.joint_covariance(*degrees(asked))).all()


@pytest.mark.parametrize("faults", [False, True], ids=["plain", "faults"])
@pytest.mark.parametrize("blunder", [0, 60])
def test_the_joint_noise_has_each_place_s_own_on_its_diagonal(blunder, faults):
    field, asked = fit(blunder, faults).noise_only(), degrees(places(40, 4))
    joint = np.einsum("mamb->mab", field.joint_covariance(*asked))
    assert joint == pytest.approx(field.velocity_covariances(*asked), abs=1e-8)
