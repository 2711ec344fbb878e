"""What every smoothing method promises."""

import numpy as np
import pytest
from surface_cases import ORIGIN, SIDE, differences, fault, sample, scatter, smooth, variances

from geospline.core.errors import CancelledError, InputError
from geospline.core.interpolation.automatic.method import Automatic
from geospline.core.interpolation.bspline.multilevel import MultilevelBSpline
from geospline.core.interpolation.kernels.collocation import Collocation
from geospline.core.interpolation.kernels.elastic import ElasticSpline
from geospline.core.interpolation.kernels.functions import Covariance
from geospline.core.interpolation.kernels.thinplate import ThinPlateSpline
from geospline.core.interpolation.surface import Samples
from geospline.core.progress import Progress

METHODS = {
    "automatic": Automatic(),
    "bspline": MultilevelBSpline(),
    "thinplate": ThinPlateSpline(),
    "elastic": ElasticSpline(),
    **{shape.name.lower(): Collocation(shape) for shape in Covariance},
}
each_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


@pytest.fixture(scope="module", params=METHODS)
def surface(request):
    return METHODS[request.param].fit(sample(fault, 150))


def test_gradients_are_the_derivatives_of_the_values_also_beyond_the_samples(surface):
    points = scatter(300, 1, margin=-0.5)
    expected = differences(surface.values, points)
    assert surface.gradients(points) == pytest.approx(expected, abs=1e-6 * np.abs(expected).max())


def test_a_value_does_not_depend_on_the_other_points_of_the_call(surface):
    points = scatter(1500, 1, margin=-0.1)
    together = surface.values(points)
    for rows in (slice(0, 1), slice(7, 10), slice(100, 777)):
        assert np.array_equal(surface.values(points[rows]), together[rows])


def test_a_grid_holds_the_values_at_its_nodes(surface):
    x, y = ORIGIN[0] + SIDE * np.linspace(-1, 2, 31), ORIGIN[1] + SIDE * np.linspace(1.5, -0.2, 17)
    nodes = np.dstack(np.meshgrid(x, y)).reshape(-1, 2)
    assert surface.grid(x, y).reshape(-1, 2) == pytest.approx(surface.values(nodes), abs=1e-9)


def test_the_reported_settings_repeat_the_fit(surface):
    points = scatter(50, 1)
    assert np.array_equal(
        surface.method.fit(surface.samples).values(points), surface.values(points)
    )
    assert surface.description


@pytest.mark.parametrize("full", [False, True], ids=["blocks", "matrix"])
def test_propagation_equals_the_sum_over_independent_disturbances(surface, full):
    random = np.random.default_rng(2)
    size = surface.samples.values.size
    if full:
        roots = random.normal(size=(6, size))
        noise = roots.T @ roots
    else:
        roots = np.zeros((6, size))
        noise = np.zeros((size // 2, 2, 2))
        for index, row in enumerate((3, 50, 99)):
            root = random.normal(size=(2, 2))
            roots[2 * index : 2 * index + 2, 2 * row : 2 * row + 2] = root
            noise[row] = root.T @ root
    points, units = scatter(40, 1, margin=-0.2), np.array([1, 3e4, 3e4])
    effects = [surface.with_values(r.reshape(-1, 2)).values_and_gradients(points) for r in roots]
    expected = np.einsum("smai,smbj->maibj", effects * units, effects * units)
    result = surface.propagated_covariance(points, noise, True) * units[:, None, None] * units
    assert result == pytest.approx(expected, abs=1e-7 * expected.max())


@each_method
def test_new_samples_fall_within_the_95_percent_interval(method):
    new, covered = sample(fault, 1000, seed=55), []
    # The share varies by some per cent from one small network to the next.
    for seed in range(4):
        surface = method.fit(sample(fault, 100, seed=seed))
        variance = variances(surface.prediction_covariance(new.points))[:, :, 0] + new.variances()
        covered.append((new.values - surface.values(new.points)) ** 2 <= 1.96**2 * variance)
    assert 0.90 <= np.mean(covered) <= 0.98


@pytest.mark.parametrize("name", ["automatic", "bspline", "elastic"])
def test_propagation_agrees_with_monte_carlo(name):
    surface = METHODS[name].fit(sample(fault, 40))
    random, points = np.random.default_rng(3), scatter(6, 1)
    root = 0.2 * np.eye(80) + 0.03 * random.normal(size=(80, 80))
    # The fit is linear, so a draw's result is a mix of those of the root's columns.
    columns = [surface.with_values(c.reshape(-1, 2)).values_and_gradients(points) for c in root.T]
    draws = np.tensordot(random.normal(size=(20_000, 80)), columns, 1)
    sigmas = np.sqrt(variances(surface.propagated_covariance(points, root @ root.T, True)))
    assert sigmas == pytest.approx(draws.std(axis=0), rel=0.02)


@each_method
def test_the_gradient_of_a_smooth_field_is_recovered_within_two_percent(method):
    points, inside = scatter(250), scatter(300, 1, margin=0.12)
    surface = method.fit(Samples(points, smooth(points), np.full((250, 2), 0.5)))
    truth = differences(smooth, inside)
    # The exponential covariance has a cusp at every sample, so it is no tool for gradients.
    limit = 0.03 if method == METHODS["exponential"] else 0.02
    assert np.std(surface.gradients(inside) - truth) < limit * np.std(truth)


@each_method
def test_the_prediction_error_grows_in_a_gap(method):
    samples, centre = sample(smooth, 200), ORIGIN + SIDE / 2
    samples = samples.take(np.linalg.norm(samples.points - centre, axis=1) > 0.3 * SIDE)
    surface = method.fit(samples)
    in_gap = variances(surface.prediction_covariance(centre[None]))[0]
    assert (in_gap > np.median(variances(surface.prediction_covariance(samples.points)), 0)).all()


@each_method
@pytest.mark.parametrize("count", [3, 4, 30])
def test_a_plane_is_reproduced(method, count):
    slopes = np.array([[2e-5, -1e-5], [3e-5, 0]])
    points, others = scatter(count), scatter(20, 1, margin=-1)
    surface = method.fit(Samples(points, (points - ORIGIN) @ slopes.T + 7))
    assert surface.values(others) == pytest.approx((others - ORIGIN) @ slopes.T + 7, abs=1e-5)


@each_method
def test_units_do_not_matter(method):
    samples, points = sample(fault, 50), scatter(30, 1, margin=0.2)
    scaled = Samples((samples.points - ORIGIN) / 1000, samples.values / 1000, samples.sigmas / 1000)
    result = method.fit(scaled).values((points - ORIGIN) / 1000) * 1000
    assert result == pytest.approx(method.fit(samples).values(points), abs=0.02)


@each_method
def test_a_sample_with_a_huge_sigma_has_little_say(method):
    samples = sample(smooth, 100)
    row = np.argmin(np.linalg.norm(samples.points - ORIGIN - SIDE / 2, axis=1))
    samples.values[row] += 30
    samples.sigmas[row] = 30
    place = samples.points[row : row + 1]
    assert np.abs(method.fit(samples).values(place) - smooth(place)).max() < 1.5


@each_method
def test_three_samples_leave_the_prediction_error_unknown(method):
    surface = method.fit(sample(smooth, 3))
    assert np.isnan(variances(surface.prediction_covariance(scatter(2, 1), True))).all()


@each_method
@pytest.mark.parametrize(
    ("samples", "words"),
    [
        (Samples(scatter(2), np.ones((2, 2))), "at least 3"),
        (Samples(ORIGIN + np.outer(np.arange(20.0), [3, 4]), np.ones((20, 2))), "one line"),
        (Samples(scatter(20), np.full((20, 2), np.nan)), "not finite"),
        (Samples(scatter(20), np.ones((20, 2)), -np.ones((20, 2))), "not negative"),
        (Samples(np.random.default_rng(0).random((20, 3)), np.ones(20)), "'points' has the shape"),
        (Samples(scatter(2)[[0, 1, 0, 1]], np.ones(4)), "at least 3"),
        (scatter(20), "'samples' must be"),
    ],
)
def test_unfit_samples_are_refused(method, samples, words):
    with pytest.raises(InputError, match=words):
        method.fit(samples)


@each_method
def test_a_fit_can_be_cancelled(method):
    with pytest.raises(CancelledError):
        method.fit(sample(fault, 30), Progress(lambda _: True))


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        (MultilevelBSpline, {"levels": 14}),
        (MultilevelBSpline, {"threshold": 0}),
        (MultilevelBSpline, {"passes": 0}),
        (Collocation, {"length": 0}),
        (Collocation, {"nugget": -1}),
        (ThinPlateSpline, {"smoothing": -1}),
        (ElasticSpline, {"poisson": 1.5}),
        (ElasticSpline, {"length": np.nan}),
    ],
)
def test_impossible_settings_are_refused(kind, settings):
    with pytest.raises(InputError):
        kind(**settings)
