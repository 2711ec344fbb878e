import math

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from geospline.core.errors import CancelledError, InputError, LimitError
from geospline.core.motion.directional_constraints import (
    CoincidentConstraintsError,
    Constraints,
    ParallelDirectionsError,
    TooFewConstraintsError,
    UndeterminedError,
    ZeroGradientError,
)
from geospline.core.motion.directional_spline import EXACT, MOST_CONSTRAINTS, DirectionalSpline
from geospline.core.motion.polyharmonic import Polyharmonic
from geospline.core.progress import Progress

SPACES = [(1, 1), (1, 2), (2, 2), (2, 3), (3, 2), (3, 3), (4, 3)]


def observe(field, count=90, dimension=2, noise=0.0, size=10.0, seed=0):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, size, (count, dimension))
    directions = rng.normal(size=(count, dimension))
    values = (field(points) * directions).sum(axis=1) + noise * rng.normal(size=count)
    return Constraints(points, directions, values)


def waves(points):
    return np.sin(points[:, ::-1] / 3)


def printed_system(constraints, weight):
    """The matrices S and K of (7.4) for n = m = 2, as the thesis prints them."""
    points, directions = constraints.points, constraints.directions
    r = np.linalg.norm(points[:, None] - points, axis=2)
    s = r**2 * np.log(r + (r == 0)) / (8 * np.pi) * (directions @ directions.T)
    linear = np.column_stack([np.ones(len(points)), points])
    p = np.hstack([directions[:, :1] * linear, directions[:, 1:] * linear])
    return s, np.block([[s + np.eye(len(s)) / weight, p], [p.T, np.zeros((6, 6))]])


@pytest.mark.parametrize("weight", [EXACT, 1 / 30, None])
@pytest.mark.parametrize("dimension", [2, 3])
def test_affine_fields_are_reproduced_to_rounding(dimension, weight):
    rng = np.random.default_rng(1)
    matrix, shift = rng.normal(size=(dimension, dimension)), rng.normal(size=dimension)
    constraints = observe(lambda x: x @ matrix.T + shift, dimension=dimension)
    spline = DirectionalSpline.fit(constraints, data_weight=weight)
    points = rng.uniform(-2, 12, (50, dimension))
    assert np.abs(spline.values(points) - points @ matrix.T - shift).max() < 1e-11
    assert np.abs(spline.gradients(points) - matrix).max() < 1e-11


def test_order_three_reproduces_quadratic_fields():
    def field(x):
        return np.column_stack([x[:, 0] * x[:, 1], x[:, 1] ** 2 - x[:, 0]])

    points = np.random.default_rng(1).uniform(0, 10, (20, 2))
    spline = DirectionalSpline.fit(observe(field), order=3)
    assert np.abs(spline.values(points) - field(points)).max() < 1e-9


@pytest.mark.parametrize(("dimension", "order"), SPACES)
def test_exact_spline_meets_its_constraints(dimension, order):
    given = observe(waves, 30 * dimension, dimension, noise=0.1)
    fitted = DirectionalSpline.fit(given, order).values(given.points)
    # On a line, random points come so close that rounding reaches 2e-7 with some BLAS builds.
    bound = 1e-6 if dimension == 1 else 1e-7
    assert np.abs((fitted * given.directions).sum(axis=1) - given.values).max() < bound


@pytest.mark.parametrize(("dimension", "order"), SPACES)
def test_gradients_match_finite_differences(dimension, order):
    spline = DirectionalSpline.fit(observe(waves, dimension=dimension), order, 10.0)
    points = np.random.default_rng(2).uniform(0, 10, (10, dimension))
    for axis, step in enumerate(1e-5 * np.eye(dimension)):
        difference = (spline.values(points + step) - spline.values(points - step)) / 2e-5
        assert np.abs(spline.gradients(points)[:, :, axis] - difference).max() < 1e-6


def test_one_dimension_gives_the_natural_cubic_spline():
    given = observe(waves, 12, dimension=1, noise=0.2)
    rows = np.argsort(given.points[:, 0])
    heights = (given.values / given.directions[:, 0])[rows]
    cubic = CubicSpline(given.points[rows, 0], heights, bc_type="natural")
    x = np.linspace(given.points.min(), given.points.max(), 50)
    assert np.allclose(DirectionalSpline.fit(given).values(x[:, None])[:, 0], cubic(x), atol=1e-7)


@pytest.mark.parametrize(("dimension", "order"), SPACES)
def test_kernel_is_the_fundamental_solution(dimension, order):
    """Integrated against (-Δ)^m of a Gaussian bell, the kernel gives the bell's height."""
    t = np.polynomial.Polynomial([0, 1])
    factor = t**0  # the function is factor(r²) exp(-r²)
    for _ in range(order):
        slope = factor.deriv() - factor
        factor = -4 * t * (slope.deriv() - slope) - 2 * dimension * slope
    r = (np.arange(8000) + 0.5) / 1000
    kernel = Polyharmonic(dimension, order).kernel(
        np.outer(r, np.eye(dimension)[0]), np.zeros((1, dimension))
    )
    sphere = 2 * np.pi ** (dimension / 2) / math.gamma(dimension / 2) * r ** (dimension - 1)
    integral = (kernel[:, 0] * factor(r**2) * np.exp(-(r**2)) * sphere).sum() / 1000
    assert integral == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize(("dimension", "order"), [(1, 1), (2, 2)])
def test_weight_balances_the_integrated_energy(dimension, order):
    """At the minimum |v|²_m = λ Σ v·φ (α - v·φ)."""
    given = observe(waves, 6 * dimension**2, dimension, noise=0.5, size=1.0)
    weight = 30.0**order
    spline = DirectionalSpline.fit(given, order, weight)
    seen = (spline.values(given.points) * given.directions).sum(axis=1)
    # A stretched grid reaches far enough out for the tails of the integral.
    axis = 0.5 + 0.3 * np.sinh(np.linspace(-4.5, 4.5, {1: 4001, 2: 301}[dimension]))
    grid = np.stack(np.meshgrid(*[axis] * dimension, indexing="ij"), axis=-1)
    parts = [spline.values(grid.reshape(-1, dimension)).reshape(grid.shape)]
    for _ in range(order):
        parts = [np.gradient(part, axis, axis=i) for part in parts for i in range(dimension)]
    energy = sum((part**2).sum(axis=-1) for part in parts)
    for _ in range(dimension):
        energy = energy @ np.gradient(axis)
    expected = weight * seen @ (given.values - seen)
    assert energy == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("weight", [EXACT, 0.5])
def test_field_and_condition_match_the_printed_system(weight):
    given = observe(waves, 25, noise=0.1, size=40.0)
    s, system = printed_system(given, weight)
    solution = np.linalg.inv(system)[:, :25]
    gamma, beta = np.split(solution @ given.values, [25])
    spline = DirectionalSpline.fit(given, data_weight=weight)
    r = np.linalg.norm(given.points - [7, 9], axis=1)
    expected = (gamma * r**2 * np.log(r) / (8 * np.pi)) @ given.directions
    assert np.allclose(spline.values([[7, 9]])[0], expected + beta.reshape(2, 3) @ [1, 7, 9])

    condition, singular = spline.condition(), np.linalg.svd(solution, compute_uv=False)
    assert condition.absolute == pytest.approx(singular[0])
    assert np.linalg.norm(solution @ condition.worst_error) == pytest.approx(singular[0])
    ratio = np.linalg.norm(given.values) / np.linalg.norm(solution @ given.values)
    assert condition.relative == pytest.approx(singular[0] * ratio)
    assert condition.relative_bound == pytest.approx(singular[0] / singular[-1])
    assert condition.energy == pytest.approx(np.linalg.norm(solution[:25].T @ s @ solution[:25], 2))


def test_seven_digit_coordinates_change_nothing():
    given = observe(waves, noise=0.1)
    origin = np.array([2_600_000.0, 5_200_000.0])
    moved = Constraints(given.points * 100 + origin, given.directions, given.values)
    near = DirectionalSpline.fit(given, data_weight=2.0).values(given.points)
    far = DirectionalSpline.fit(moved, data_weight=2.0 / 100**2).values(moved.points)
    assert np.abs(near - far).max() < 1e-9


def test_cross_validation_minimises_the_error_of_refits():
    given = observe(waves, 60, noise=0.2)

    def left_out_error(weight):
        total = 0.0
        for row in range(len(given)):
            rest = DirectionalSpline.fit(given.take(np.arange(len(given)) != row), 2, weight)
            total += (
                rest.values(given.points)[row] @ given.directions[row] - given.values[row]
            ) ** 2
        return total

    chosen = DirectionalSpline.fit(given, data_weight=None).data_weight
    assert left_out_error(chosen) < min(left_out_error(chosen * 1.6), left_out_error(chosen / 1.6))


@pytest.mark.parametrize("weight", [EXACT, 1.0, None])
def test_six_constraints_give_the_affine_field(weight):
    spline = DirectionalSpline.fit(observe(lambda x: 2 * x, 6), data_weight=weight)
    assert np.allclose(spline.values([[1.0, 2.0]]), [[2, 4]])
    assert spline.condition().energy == 0


def test_three_components_over_a_plane():
    rng = np.random.default_rng(3)
    points, looks, tilt = rng.random((40, 2)), rng.normal(size=(40, 3)), rng.normal(size=(2, 3))
    spline = DirectionalSpline.fit(Constraints(points, looks, (points @ tilt * looks).sum(axis=1)))
    assert np.allclose(spline.values(points), points @ tilt)


@pytest.mark.parametrize("count", [0, 5])
def test_too_few_constraints(count):
    with pytest.raises(TooFewConstraintsError, match="at least 6"):
        DirectionalSpline.fit(observe(waves, count))


def test_parallel_gradients_name_the_unseen_direction():
    given = observe(waves)
    parallel = Constraints(given.points, given.directions[:, :1] * [0.6, -0.8], given.values)
    with pytest.raises(ParallelDirectionsError, match=r"\(0.8, 0.6\)"):
        DirectionalSpline.fit(parallel, data_weight=1.0)


def test_radial_gradients_cannot_see_a_rotation():
    given = observe(waves)
    with pytest.raises(UndeterminedError, match="one centre"):
        DirectionalSpline.fit(Constraints(given.points, given.points - 5, given.values))


def test_zero_gradient_stops_only_the_exact_spline():
    given = observe(waves)
    given.directions[3] = 0
    with pytest.raises(ZeroGradientError, match="number 4"):
        DirectionalSpline.fit(given)
    notes = []
    progress = Progress(listener=lambda message, warning: notes.append(str(message)))
    with_zero = DirectionalSpline.fit(given, 2, 1.0, progress)
    without = DirectionalSpline.fit(given.take(np.arange(len(given)) != 3), 2, 1.0)
    assert np.allclose(with_zero.values(given.points), without.values(given.points))
    assert "zero gradient" in notes[0]


def test_all_gradients_zero():
    given = observe(waves)
    with pytest.raises(ZeroGradientError, match="90 of 90"):
        DirectionalSpline.fit(Constraints(given.points, 0 * given.directions, given.values), 2, 1.0)


def test_one_point_takes_as_many_exact_constraints_as_components():
    given = observe(waves)
    given.points[1] = given.points[0]
    assert np.allclose(
        given.directions[:2] @ DirectionalSpline.fit(given).values(given.points)[0],
        given.values[:2],
    )
    given.points[2] = given.points[0]
    with pytest.raises(CoincidentConstraintsError, match="1, 2, 3"):
        DirectionalSpline.fit(given)


def test_bad_arguments_are_named():
    given = observe(waves)
    with pytest.raises(InputError, match="at least 2"):
        DirectionalSpline.fit(given, order=1)
    with pytest.raises(InputError, match="above zero"):
        DirectionalSpline.fit(given, data_weight=0.0)
    with pytest.raises(InputError, match="'values' has the shape"):
        Constraints(given.points, given.directions, given.values[1:])
    with pytest.raises(InputError, match="Constraint 1 "):
        Constraints(given.points, given.directions, given.values * np.nan)
    with pytest.raises(InputError, match="'points' has the shape"):
        DirectionalSpline.fit(given).values(np.zeros((4, 3)))
    with pytest.raises(LimitError):
        DirectionalSpline.fit(observe(waves, MOST_CONSTRAINTS + 1))


@pytest.mark.parametrize("weight", [EXACT, 0.5, None])
def test_repeating_every_row_changes_nothing(weight):
    given, notes = observe(waves, 40, noise=0.2), []
    progress = Progress(listener=lambda message, warning: notes.append(str(message)))
    once = DirectionalSpline.fit(given, 2, weight)
    twice = DirectionalSpline.fit(given.take(np.repeat(np.arange(40), 2)), 2, weight, progress)
    assert np.array_equal(once.values(given.points), twice.values(given.points))
    assert notes[0].startswith("40 constraints repeat")


def test_constraints_at_one_place_are_withheld_together():
    single = observe(waves, 30, noise=0.3)
    rows = np.r_[:30, :25, :5]
    given = single.take(rows)
    given.values[:] += np.random.default_rng(0).normal(0, 0.01, len(rows))

    def left_out_error(weight):
        total = 0.0
        for place in range(30):
            rest, own = given.take(rows != place), given.take(rows == place)
            seen = DirectionalSpline.fit(rest, 2, weight).values(own.points) * own.directions
            total += ((seen.sum(axis=1) - own.values) ** 2).sum()
        return total

    chosen = DirectionalSpline.fit(given, data_weight=None).data_weight
    assert left_out_error(chosen) < min(left_out_error(chosen * 1.6), left_out_error(chosen / 1.6))


def test_exact_constraints_that_all_but_coincide_are_refused():
    given = observe(waves)
    given.points[1], given.directions[1] = given.points[0] + 1e-11, given.directions[0]
    with pytest.raises(CoincidentConstraintsError, match="too close"):
        DirectionalSpline.fit(given)


def test_results_have_the_shape_of_the_points():
    spline = DirectionalSpline.fit(observe(lambda x: x * (2, 3)))
    mesh = np.stack(np.meshgrid(range(4), range(3)), axis=-1)
    assert spline.values(mesh) == pytest.approx(mesh * (2, 3))
    assert spline.values([1, 2]) == pytest.approx([2, 6])
    assert spline.gradients(mesh.tolist()) == pytest.approx(np.tile([[2, 0], [0, 3]], (3, 4, 1, 1)))
    assert spline.gradients([]).shape == (0, 2, 2)


@pytest.mark.parametrize(
    "settings", [{"order": "two"}, {"order": np.nan}, {"data_weight": [1, 2]}, {"constraints": 5}]
)
def test_odd_arguments_raise_input_errors(settings):
    with pytest.raises(InputError):
        DirectionalSpline.fit(**{"constraints": observe(waves), **settings})


def test_cancelling():
    with pytest.raises(CancelledError):
        DirectionalSpline.fit(observe(waves), progress=Progress(lambda fraction: True))
