import numpy as np
import pytest
from velocity_cases import scatter

from geospline.core.velocity.strain import (
    QUANTITIES,
    significance,
    strain_quantities,
    strain_sigmas,
)


@pytest.mark.parametrize(
    ("tensor", "e1", "e2", "azimuth"),
    [
        ((10, 0, 0), 10, 0, 90),
        ((0, 10, 0), 10, 0, 0),
        ((0, 0, 4), 4, -4, 45),
        ((0, 0, -4), 4, -4, 135),
    ],
)
def test_conventions(tensor, e1, e2, azimuth):
    found = strain_quantities(np.array([*tensor, 0.0]))
    assert (found["e1"], found["e2"], found["azimuth"]) == pytest.approx((e1, e2, azimuth))
    assert found["dilatation"] == pytest.approx(e1 + e2)
    assert found["max_shear"] == pytest.approx((e1 - e2) / 2)
    assert found["second_invariant"] == pytest.approx(np.hypot(e1, e2))


@pytest.mark.parametrize("signal", [0.01, 0.5, 1.5, 3, 10, 1e7])
def test_sigmas_agree_with_monte_carlo_at_any_signal_to_noise_ratio(signal):
    rng = np.random.default_rng(1)
    roots = rng.normal(size=(12, 4, 7)) / 7**0.5
    strain = signal * rng.normal(size=(12, 4))
    draws = strain + np.einsum("mij,dj->dmi", roots, rng.normal(size=(40_000, 7)))
    expected = scatter(strain_quantities(draws), strain_quantities(strain))
    found = strain_sigmas(strain, roots @ roots.transpose(0, 2, 1))
    for name in QUANTITIES:
        np.testing.assert_allclose(found[name], expected[name], rtol=0.05, err_msg=name)


def test_no_strain_and_no_error_give_finite_sigmas():
    found = strain_sigmas(np.zeros((1, 4)), np.zeros((1, 4, 4)))
    assert np.isfinite(list(found.values())).all()
    assert found["e1"] < 1e-9


def test_pure_noise_is_significant_one_time_in_twenty():
    rng = np.random.default_rng(2)
    root = rng.normal(size=(4, 4))
    noise = rng.normal(size=(20_000, 4)) @ root.T
    ratio = significance(noise, np.broadcast_to(root @ root.T, (20_000, 4, 4)))
    assert np.mean(ratio > 1) == pytest.approx(0.05, abs=0.005)
