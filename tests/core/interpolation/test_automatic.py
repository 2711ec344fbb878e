import numpy as np
import pytest
from surface_cases import ORIGIN, SIDE, differences, fault, sample, scatter, smooth

from geospline.core.interpolation.automatic import local_shape_fit
from geospline.core.interpolation.automatic import method as automatic
from geospline.core.interpolation.automatic.descent import descend
from geospline.core.interpolation.automatic.method import AdaptiveCollocation, Automatic
from geospline.core.interpolation.bspline.multilevel import MultilevelBSpline
from geospline.core.interpolation.kernels.collocation import Collocation
from geospline.core.interpolation.kernels.thinplate import ThinPlateSpline
from geospline.core.progress import SILENT

INSIDE = scatter(500, 1, margin=0.1)


def gradient_error(surface, field):
    truth = differences(field, INSIDE)
    return np.std(surface.gradients(INSIDE) - truth) / np.std(truth)


def test_it_resolves_a_fault_better_than_a_thin_plate():
    samples = sample(fault, 300)
    surface = Automatic().fit(samples)
    assert surface.method == AdaptiveCollocation()
    assert gradient_error(surface, fault) < 0.6 * gradient_error(
        ThinPlateSpline().fit(samples), fault
    )
    assert "chose: Adaptive collocation" in str(surface.description[0])


def test_a_smooth_noisy_field_gets_the_smoothest_method():
    surface = Automatic().fit(sample(smooth, 300))
    assert isinstance(surface.method, Collocation)
    assert gradient_error(surface, smooth) < 0.04


@pytest.mark.parametrize("size", [5, 5000])
def test_an_outlier_loses_its_weight_and_leaves_no_bulls_eye(size):
    samples = sample(fault, 200)
    clean = Automatic().fit(samples)
    row = np.argmin(np.linalg.norm(samples.points - ORIGIN - SIDE * np.array([0.5, 0.8]), axis=1))
    spoilt = samples.take(np.arange(200))
    spoilt.values[row] += size
    surface = Automatic().fit(spoilt)
    around = samples.points[row] + (scatter(100) - ORIGIN - SIDE / 2) / 5
    assert np.argmin(surface.outlier_weights()) == row
    assert surface.outlier_weights()[row] < 0.05
    assert np.abs(surface.values(around) - clean.values(around)).max() < 0.3


def test_the_order_of_the_rows_does_not_matter():
    samples = sample(fault, 120)
    shuffled = samples.take(np.random.default_rng(1).permutation(120))
    expected = Automatic().fit(samples).values(INSIDE)
    assert Automatic().fit(shuffled).values(INSIDE) == pytest.approx(expected, abs=1e-6)


def test_a_large_network_is_learnt_in_blocks():
    samples = sample(fault, 2100)
    plate = gradient_error(ThinPlateSpline().fit(samples), fault)
    assert gradient_error(AdaptiveCollocation().fit(samples), fault) < plate


def test_past_its_limit_it_is_the_b_spline(monkeypatch):
    monkeypatch.setattr(automatic, "MOST_ADAPTIVE", 50)
    surface = Automatic().fit(sample(fault, 60))
    assert isinstance(surface.method, MultilevelBSpline)
    assert "Past 50 points" in str(surface.description[-1])


def test_the_likelihoods_gradient_matches_its_differences():
    posterior, random = (
        local_shape_fit.Posterior(sample(fault, 250), SILENT),
        np.random.default_rng(2),
    )
    unknowns = 0.3 * random.normal(size=len(posterior.steps))
    gradient = posterior.cost(unknowns, SILENT)[1]
    for index in [*range(12), len(unknowns) - 1]:
        step = 1e-5 * (np.arange(len(unknowns)) == index)
        ahead, behind = (posterior.cost(unknowns + s, SILENT)[0] for s in (step, -step))
        assert gradient[index] == pytest.approx((ahead - behind) / 2e-5, rel=1e-4, abs=1e-4)


def test_the_descent_finds_the_bottom_of_a_narrow_bowl():
    steepness, bottom = np.array([1.0, 30, 900]), np.array([3.0, -2, 0.5])

    def bowl(x, _):
        return steepness @ (x - bottom) ** 2 / 2, steepness * (x - bottom)

    assert descend(bowl, np.ones(3), 12, 1e-9, SILENT) == pytest.approx(bottom, abs=1e-3)
