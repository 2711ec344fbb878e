import numpy as np
import pytest
from scipy.interpolate import Rbf
from scipy.spatial.distance import cdist
from surface_cases import ORIGIN, SIDE, differences, fault, sample, scatter, variances

from geospline.core.errors import InputError, LimitError
from geospline.core.interpolation.kernels import surface as kernel_surface
from geospline.core.interpolation.kernels.collocation import Collocation
from geospline.core.interpolation.kernels.elastic import ElasticKernel, ElasticSpline
from geospline.core.interpolation.kernels.functions import Covariance
from geospline.core.interpolation.kernels.thinplate import ThinPlateSpline
from geospline.core.interpolation.sites import typical_spacing
from geospline.core.interpolation.surface import Samples
from geospline.core.progress import Progress

FORMULAS = {
    Covariance.MATERN: lambda r: (1 + r) * np.exp(-r),
    Covariance.CAUCHY: lambda r: 1 / (1 + r**2),
    Covariance.GAUSSIAN: lambda r: np.exp(-(r**2)),
    Covariance.EXPONENTIAL: lambda r: np.exp(-r),
}


def planes(points):
    return np.column_stack([np.ones(len(points)), (points - ORIGIN) / SIDE])


@pytest.mark.parametrize("shape", Covariance)
def test_collocation_solves_the_equations_of_universal_kriging(shape):
    samples, points = sample(fault, 50), scatter(20, 1)
    surface = Collocation(shape, 6e4, 5, 0.2).fit(samples)
    own, cross = (
        25 * FORMULAS[shape](cdist(samples.points, p) / 6e4) for p in (samples.points, points)
    )
    design, right = planes(samples.points), np.vstack([cross, planes(points).T])
    noisy = own + np.diag(samples.variances()[:, 1] + 0.04)
    weights = np.linalg.solve(np.block([[noisy, design], [design.T, np.zeros((3, 3))]]), right)
    assert surface.values(points)[:, 1] == pytest.approx(samples.values[:, 1] @ weights[:50])
    factors = surface._calibrated(Progress()).factors(points)[:, 1]
    expected = factors * (25.04 - np.sum(weights * right, axis=0))
    assert variances(surface.prediction_covariance(points))[:, 1, 0] == pytest.approx(expected)


def test_collocation_finds_the_parameters_of_a_simulated_field():
    points, random = scatter(290), np.random.default_rng(4)
    covariance = 9 * FORMULAS[Covariance.MATERN](cdist(points, points) / 3e4) + 0.25 * np.eye(290)
    values = np.linalg.cholesky(covariance) @ random.normal(size=(290, 2))
    found = Collocation().fit(Samples(points, values)).method
    assert (found.length, found.signal, found.nugget) == pytest.approx((3e4, 3, 0.5), rel=0.2)


@pytest.mark.parametrize(
    "method", [Collocation(length=6e4, signal=5, nugget=0.2), ElasticSpline(0.5, 0.1, 4e4)]
)
def test_leave_one_out_equals_a_fit_without_the_sample(method):
    samples = Samples(scatter(40), fault(scatter(40)))
    errors = method.fit(samples).leave_one_out().errors
    for row in (0, 17):
        without = method.fit(samples.take(np.arange(40) != row))
        assert errors[row] == pytest.approx((samples.values - without.values(samples.points))[row])


def test_the_exact_thin_plate_matches_scipys_away_from_the_border():
    points, inside = scatter(200), scatter(50, 1, margin=0.3)
    values = fault(points)[:, :1]
    # SciPy's has no plane, which only shows near the border.
    peer = Rbf(*((points - ORIGIN) / SIDE).T, values[:, 0], function="thin_plate")
    surface = ThinPlateSpline(0).fit(Samples(points, values))
    expected = peer(*((inside - ORIGIN) / SIDE).T)
    assert surface.values(inside)[:, 0] == pytest.approx(expected, abs=1e-3)


def test_endless_smoothing_leaves_the_least_squares_plane():
    points = scatter(50)
    plane = planes(points) @ np.linalg.lstsq(planes(points), fault(points), rcond=None)[0]
    surface = ThinPlateSpline(1e12).fit(Samples(points, fault(points)))
    assert surface.values(points) == pytest.approx(plane, abs=1e-6)


def test_coincident_samples_get_their_mean_and_a_warning():
    points, warnings = np.vstack([scatter(10), scatter(1)]), []
    progress = Progress(listener=lambda message, _: warnings.append(str(message)))
    surface = ThinPlateSpline(0).fit(Samples(points, np.arange(11.0)[:, None]), progress)
    assert surface.values(points[:2]).ravel() == pytest.approx([5, 1])
    assert "misses a point by 5" in warnings[0]


def test_far_from_its_force_the_elastic_kernel_is_that_of_sandwell_and_wessel():
    x, y, poisson = 3000.0, -4000.0, 0.5
    result = ElasticKernel(1.0, poisson, 0.0).between(np.array([[x], [y]]), np.zeros((2, 1)))
    log, shear = (3 - poisson) * np.log(5000), (1 + poisson) / 5000**2
    paper = np.array([[log + shear * y * y, -shear * x * y], [-shear * x * y, log + shear * x * x]])
    assert result[:, :, 0] == pytest.approx((1 + poisson) * np.eye(2) - paper, abs=1e-6)


@pytest.mark.parametrize(("poisson", "coupled"), [(-1, False), (0.5, True)])
def test_poissons_ratio_couples_the_components(poisson, coupled):
    points = scatter(40)
    surface = ElasticSpline(poisson, 0.01, 3e4).fit(Samples(points, fault(points) * [1, 0]))
    assert (np.abs(surface.values(scatter(50, 1))[:, 1]).max() > 0.1) == coupled


def test_the_elastic_spline_takes_one_or_two_components():
    points = scatter(20)
    assert isinstance(
        ElasticSpline().fit(Samples(points, fault(points)[:, :1])).method, ThinPlateSpline
    )
    with pytest.raises(InputError, match="two components"):
        ElasticSpline().fit(Samples(points, np.ones((20, 3))))


def test_too_many_samples_are_refused_with_the_alternative():
    with pytest.raises(LimitError, match="B-spline"):
        Collocation().fit(Samples(scatter(200_001), np.ones((200_001, 1))))


@pytest.fixture(scope="module")
def clustered():
    cluster = ORIGIN + SIDE * np.random.default_rng(1).normal(0.4, 0.01, (1000, 2))
    points = np.vstack([scatter(2000), cluster])
    return ThinPlateSpline(0).fit(Samples(points, fault(points)))


def test_patches_pass_through_every_sample(clustered):
    assert clustered.deviations()[0] < 1e-7


def test_patches_join_smoothly_also_beyond_the_samples(clustered):
    line = ORIGIN + SIDE * np.outer(np.linspace(-0.3, 1.3, 8001), [1, 0.9])
    terms = clustered.values_and_gradients(line)
    middle = (terms[1:, :, 1:] + terms[:-1, :, 1:]) / 2 @ (line[1] - line[0])
    assert np.diff(terms[:, :, 0], axis=0) == pytest.approx(middle, abs=1e-5)
    assert np.array_equal(clustered.values(line[4000:4001]), clustered.values(line)[4000:4001])


@pytest.mark.parametrize(
    "method", [Collocation(length=8e4, signal=8, nugget=0.1), ElasticSpline(0.5, 0.05, 4e4)]
)
def test_patches_stay_near_the_dense_fit(monkeypatch, method):
    samples, points = sample(fault, 700), scatter(300, 1, margin=0.03)
    noise, local = samples.variances()[:, :, None] * np.eye(2), method.fit(samples)
    local_errors = variances(local.prediction_covariance(points, True))
    monkeypatch.setattr(kernel_surface, "DENSE_ERRORS", 1000)
    dense = method.fit(samples)
    errors = variances(dense.prediction_covariance(points, True))
    assert np.sqrt(local_errors) == pytest.approx(np.sqrt(errors), rel=0.03)
    monkeypatch.setattr(kernel_surface, "DENSE", 600)
    patched = method.fit(samples)
    shift = np.abs(patched.values(points) - dense.values(points))
    assert (shift < 0.25 * np.sqrt(errors[:, :, 0])).all()
    assert patched.gradients(points) == pytest.approx(differences(patched.values, points), abs=1e-9)
    spread, expected = (
        variances(s.propagated_covariance(points, noise, True)) for s in (patched, dense)
    )
    assert np.sqrt(spread) == pytest.approx(np.sqrt(expected), rel=0.05)


def test_a_gradients_error_is_that_of_a_difference_across_the_spacing():
    points, others = scatter(150), scatter(400, 1, margin=0.1)
    steps = typical_spacing(points) / 2 * np.eye(2)
    everywhere = np.vstack([points, *(others + sign * step for step in steps for sign in (1, -1))])
    root = np.linalg.cholesky(FORMULAS[Covariance.MATERN](cdist(everywhere, everywhere) / 5e4))
    random, scores = np.random.default_rng(6), []
    for _ in range(4):
        truth = root @ random.normal(size=(len(root), 2))
        values = truth[:150] + 0.05 * random.normal(size=(150, 2))
        surface = Collocation().fit(Samples(points, values, np.full((150, 2), 0.05)))
        errors = (surface.values(everywhere) - truth)[150:].reshape(2, 2, 400, 2)
        slopes = (errors[:, 0] - errors[:, 1]).transpose(1, 2, 0) / (2 * steps[0, 0])
        scores.append(slopes**2 / variances(surface.prediction_covariance(others, True))[:, :, 1:])
    assert 0.90 < np.mean(np.less(scores, 1.96**2)) < 0.98
