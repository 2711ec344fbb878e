import numpy as np
import pytest
from passpoint_cases import ORIGIN, fit, noisy, places, similar
from scipy.optimize import least_squares

from geospline.core.errors import InputError
from geospline.core.passpoints.transformation import Transform, fit_transformation


def test_recovers_a_helmert_transformation():
    source = places(8)
    result = fit_transformation(Transform.HELMERT, source, similar(source, 0.5, 130), np.ones(8))
    found = {name: one.value for name, one in result.parameters().items()}
    assert found["scale"] == pytest.approx(0.5, abs=1e-11)
    assert found["rotation"] == pytest.approx(130, abs=1e-9)
    assert np.allclose([found["tx"], found["ty"]], similar(np.zeros((1, 2)), 0.5, 130), 0, 1e-4)
    assert np.abs(result.inverse(result.forward(source)) - source).max() < 1e-8


MODELS = {
    Transform.TRANSLATION: lambda p: np.eye(2),
    Transform.RIGID: lambda p: [[np.cos(p[0]), -np.sin(p[0])], [np.sin(p[0]), np.cos(p[0])]],
    Transform.HELMERT: lambda p: [[p[0], -p[1]], [p[1], p[0]]],
    Transform.AFFINE: lambda p: np.reshape(p, (2, 2)),
}


@pytest.mark.parametrize(("kind", "unknowns"), list(zip(MODELS, (2, 3, 4, 6))))
def test_agrees_with_a_general_solver(kind, unknowns):
    source = places(12) - ORIGIN
    target, weights = noisy(similar(places(12)), 0.1) - ORIGIN, np.linspace(0.2, 5, 12)

    def residuals(p):
        moved = p[:2] + source @ np.transpose(MODELS[kind](p[2:]))
        return ((target - moved) * np.sqrt(weights)[:, None]).ravel()

    best = least_squares(residuals, np.full(unknowns, 0.1), method="lm", xtol=1e-14, ftol=1e-14)
    result = fit_transformation(kind, source, target, weights)
    assert np.allclose(result.matrix, MODELS[kind](best.x[2:]), 0, 1e-8)
    assert result.sigma0 == pytest.approx(np.sqrt(2 * best.cost / (24 - unknowns)))


@pytest.mark.parametrize("kind", MODELS)
def test_standard_deviations_match_monte_carlo(kind):
    source, weights = places(10), np.linspace(0.3, 4, 10)
    exact = {Transform.TRANSLATION: source, Transform.RIGID: similar(source, 1, 30)}
    target = exact.get(kind, similar(source, 2, 30))
    random = np.random.default_rng(0)
    runs = [
        fit_transformation(
            kind,
            source,
            target + random.normal(0, 0.02, (10, 2)) / weights[:, None] ** 0.5,
            weights,
        ).parameters()
        for _ in range(500)
    ]
    for name in runs[0]:
        stated = np.sqrt(np.mean([run[name].sigma ** 2 for run in runs]))
        assert np.std([run[name].value for run in runs]) == pytest.approx(stated, rel=0.12)


@pytest.mark.parametrize(
    ("kind", "source", "target", "words"),
    [
        (Transform.HELMERT, [[0, 0]], [[1, 1]], "at least 2 passpoints"),
        (Transform.AFFINE, [[0, 0], [1, 1], [2, 2]], [[0, 0], [1, 0], [0, 1]], "one line"),
        (Transform.RIGID, [[0, 0], [1, 1]], [[5, 5], [5, 5]], "no rotation"),
    ],
)
def test_refuses_what_is_undetermined(kind, source, target, words):
    with pytest.raises(InputError, match=words):
        fit_transformation(
            kind, np.array(source, float), np.array(target, float), np.ones(len(source))
        )


def photographed(points):
    x, y = (points - ORIGIN).T
    return np.column_stack([2 * x + y + 5, 3 * y - x - 9]) / (1 + x / 900 + y / 400)[:, None]


def bent(points, order):
    x, y = (points - ORIGIN).T / 1000
    cubic = np.column_stack([x**3 - 2 * x * y**2, y**3 + x**2 * y]) * (order == 3)
    return similar(points) + 20 * (np.column_stack([x * y - y**2, x**2 + 3 * x * y]) + cubic)


CURVED = {
    Transform.PROJECTIVE: photographed,
    Transform.POLYNOMIAL_2: lambda points: bent(points, 2),
    Transform.POLYNOMIAL_3: lambda points: bent(points, 3),
}


@pytest.mark.parametrize("spare", [0, 9])
@pytest.mark.parametrize("kind", CURVED)
def test_a_curved_transformation_is_recovered_and_inverted(kind, spare):
    source, new, truth = places(kind.least_points + spare, 3), places(50, 1), CURVED[kind]
    correction, warnings = fit(source, truth(source), transform=kind)
    assert np.abs(correction.forward(new) - truth(new)).max() < 1e-5
    assert np.abs(correction.inverse(truth(new)) - new).max() < 1e-4
    assert "blunder" not in warnings and "fold" not in warnings


@pytest.mark.parametrize("kind", CURVED)
def test_the_sigmas_of_curved_transformations_match_monte_carlo(kind):
    source, weights = places(20), np.linspace(0.3, 4, 20)
    noise = np.random.default_rng(0).normal(0, 0.02, (200, 20, 2)) / weights[:, None] ** 0.5
    runs = [fit_transformation(kind, source, CURVED[kind](source) + one, weights) for one in noise]
    found = [run.parameters() for run in runs]
    assert len(found[0]) == 2 * kind.least_points
    for name in found[0]:
        stated = np.sqrt(np.mean([one[name].sigma ** 2 for one in found]))
        assert np.std([one[name].value for one in found]) == pytest.approx(stated, rel=0.2)


def test_a_projective_transformation_finds_a_blunder_and_ends_at_its_horizon():
    source = places(14)
    target = noisy(photographed(source))
    target[5] += 300
    correction, warnings = fit(source, target, transform=Transform.PROJECTIVE, robust=True)
    assert "the worst first: 6" in warnings
    assert np.abs(correction.forward(source) - photographed(source)).max() < 0.05
    assert np.isnan(correction.forward(np.subtract(ORIGIN, [0, 500]))).all()


def test_two_rows_of_passpoints_do_not_determine_a_polynomial():
    source = ORIGIN + np.array([(x, y) for x in range(0, 500, 100) for y in (0, 300)])
    with pytest.raises(InputError, match="too few rows"):
        fit(source, noisy(source), transform=Transform.POLYNOMIAL_2)
