import numpy as np
import pytest
from scipy.spatial import cKDTree

from geospline.core.errors import CancelledError, InputError, LimitError
from geospline.core.interpolation.shepard.classic import (
    AlglibShepard,
    OriginalShepard,
    RadiusShepard,
)
from geospline.core.interpolation.shepard.modified import ModifiedShepard
from geospline.core.interpolation.shepard.neighbours import distinct_neighbours
from geospline.core.interpolation.shepard.nodal import NodalFunction as Nodal
from geospline.core.interpolation.surface import Samples
from geospline.core.interpolation.triangles import Triangles
from geospline.core.progress import Progress

SHEPARDS = [
    *(ModifiedShepard(kind) for kind in Nodal),
    *(AlglibShepard(kind) for kind in Nodal),
    RadiusShepard(0.2),
    OriginalShepard(),
    OriginalShepard(3.5),
]


def waves(count, dimensions=2, seed=0):
    points = np.random.default_rng(seed).uniform(0, 1, (count, dimensions))
    return Samples(points, np.column_stack([np.sin(5 * points.sum(1)), np.cos(4 * points[:, 0])]))


def with_twins(samples):
    """Add nodes very close to others, with quite other values."""
    random = np.random.default_rng(5)
    points = samples.points[:20] + random.normal(0, 1e-5, (20, 2))
    values = samples.values[:20] + random.normal(0, 0.3, (20, 2))
    return Samples(np.vstack([samples.points, points]), np.vstack([samples.values, values]))


@pytest.mark.parametrize(
    ("column", "method"),
    [
        ("constant_nw10", AlglibShepard(Nodal.CONSTANT, nw=10)),
        ("linear_nq5_nw10", AlglibShepard(Nodal.LINEAR, 5, 10)),
        ("linear_nq9_nw14", AlglibShepard(Nodal.LINEAR, 9, 14)),
        ("quadratic_nq9_nw18", AlglibShepard(Nodal.QUADRATIC, 9, 18)),
        ("quadratic_nq13_nw19", AlglibShepard(Nodal.QUADRATIC, 13, 19)),
        ("fast_nq9_nw14", AlglibShepard(Nodal.FAST_LINEAR, 9, 14)),
        ("radius_200", RadiusShepard(200)),
        ("radius_30", RadiusShepard(30)),
    ],
)
def test_matches_alglib(real_data, column, method):
    nodes = np.loadtxt(real_data / "passpoints" / "alglib_nodes.csv", delimiter=",", skiprows=1)
    table = np.genfromtxt(
        real_data / "passpoints" / "alglib_expected.csv", delimiter=",", names=True
    )
    surface = method.fit(Samples(nodes[:, :2], nodes[:, 2:]))
    found = surface.values(np.column_stack([table["x"], table["y"]]))[:, 0]
    assert np.abs(found - table[column]).max() < 1e-12


@pytest.mark.parametrize(
    ("method", "dimensions"),
    [*((m, d) for m in SHEPARDS for d in (2, 3)), (Triangles(), 2)],
    ids=str,
)
def test_is_exact_and_has_the_gradients_of_its_values(method, dimensions):
    samples = waves(120, dimensions)
    surface = method.fit(samples)
    assert np.abs(surface.values(samples.points) - samples.values).max() < 1e-12
    assert np.isfinite(surface.gradients(samples.points)).all()
    points = np.random.default_rng(1).uniform(-1, 2, (200, dimensions))
    slopes = [
        (surface.values(points + step) - surface.values(points - step)) / 2e-7
        for step in 1e-7 * np.eye(dimensions)
    ]
    assert np.allclose(surface.gradients(points), np.dstack(slopes), rtol=1e-4, atol=1e-5)


@pytest.mark.parametrize("method", [*SHEPARDS, Triangles()], ids=str)
def test_a_value_does_not_depend_on_the_other_points(method):
    surface = method.fit(waves(60))
    points = np.random.default_rng(2).uniform(0.3, 0.6, (5000, 2))
    together = surface.values(points)
    assert np.array_equal(surface.values(points[::50]), together[::50])
    assert all(np.array_equal(surface.values(points[[row]])[0], together[row]) for row in range(9))


@pytest.mark.parametrize(
    "method", [ModifiedShepard(), AlglibShepard(), RadiusShepard(), Triangles()]
)
def test_duplicates_give_their_mean(method):
    samples = waves(40).take(np.r_[0:40, 7])
    samples.values[-1] += 1
    assert np.allclose(method.fit(samples).values(samples.points[[7]]), samples.values[7] + 0.5)


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("kind", [Nodal.LINEAR, Nodal.QUADRATIC])
def test_reproduces_its_polynomial(kind, dimensions):
    def field(points):
        square = points[:, :1] * points[:, -1:] if kind == Nodal.QUADRATIC else 0
        return 1 + points @ np.arange(1.0, dimensions + 1)[:, None] + square

    points = waves(200, dimensions).points
    inner = 0.3 + 0.4 * waves(200, dimensions, seed=1).points
    samples = Samples(points, field(points))
    assert np.abs(AlglibShepard(kind).fit(samples).values(inner) - field(inner)).max() < 1e-10
    # The guards may trim a far neighbour's function, which has little weight.
    errors = np.abs(ModifiedShepard(kind).fit(samples).values(inner) - field(inner))
    assert np.median(errors) < 1e-7 and errors.max() < 2e-3


def test_original_is_the_inverse_distance_mean():
    samples, point = waves(30), np.array([[0.4, 0.7]])
    weights = np.linalg.norm(samples.points - point, axis=1) ** -3.0
    expected = weights @ samples.values / weights.sum()
    assert np.allclose(OriginalShepard(3).fit(samples).values(point), expected)


@pytest.mark.parametrize("kind", Nodal)
def test_guards_bound_the_surface_where_alglib_overshoots(kind):
    samples = with_twins(waves(100))
    points = np.random.default_rng(3).uniform(-2, 3, (5000, 2))
    low, high = samples.values.min(axis=0), samples.values.max(axis=0)
    found = ModifiedShepard(kind).fit(samples).values(points)
    assert (np.abs(found - (low + high) / 2) <= 0.6 * (high - low) + 1e-12).all()
    if kind != Nodal.CONSTANT:
        assert np.abs(AlglibShepard(kind).fit(samples).values(points)).max() > 100


def test_settles_on_the_mean_far_away():
    samples = waves(100)
    far = ModifiedShepard().fit(samples).values(np.array([[1e6, 3e5], [-1e9, 0]]))
    assert np.allclose(far, samples.values.mean(axis=0), atol=1e-3)


@pytest.mark.parametrize("method", [ModifiedShepard(), Triangles()], ids=str)
def test_is_continuous(method):
    surface = method.fit(waves(60))
    steps = []
    for count in (2000, 20_000):
        line = np.linspace([-1, -0.3], [2, 1.2], count)
        steps.append(np.abs(np.diff(surface.values(line), axis=0)).max())
    assert steps[1] < 0.15 * steps[0]


def test_is_continuous_where_all_neighbours_are_equally_far():
    angles = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    surface = ModifiedShepard().fit(Samples(circle, circle))
    assert np.abs(surface.values(np.vstack([[0, 0], 1e-8 * circle]))).max() < 1e-6


@pytest.mark.parametrize("count", [2, 3, 9, 15, 16, 60])
def test_leave_one_out_equals_refitting(count):
    samples, method = waves(count), ModifiedShepard()
    expected = [
        samples.values[row]
        - method.fit(samples.take(np.arange(count) != row)).values(samples.points[[row]])[0]
        for row in range(count)
    ]
    assert np.allclose(method.withheld_errors(samples), expected, atol=1e-6)


@pytest.mark.parametrize("method", SHEPARDS, ids=str)
@pytest.mark.parametrize("count", [1, 2, 12])
def test_few_nodes_on_a_line_are_enough(method, count):
    samples = Samples(np.arange(count)[:, None] * [1.0, 2.0], np.arange(count)[:, None] * 1.0)
    surface = method.fit(samples)
    assert np.allclose(surface.values(samples.points), samples.values)
    assert np.abs(surface.values(np.array([[0.5, 1], [3, 0]]))).max() <= count


def test_triangles_hold_the_hulls_value_outside():
    square = np.array([[0.0, 0], [1, 0], [0, 1], [1, 1]])
    surface = Triangles().fit(Samples(square, square @ [[1], [10]]))
    assert np.allclose(surface.values(np.array([[0.2, 0.3], [0.5, -9], [7, 7]])).T, [3.2, 0.5, 11])


@pytest.mark.parametrize(
    ("method", "samples", "words"),
    [
        (ModifiedShepard(), waves(0), "at least one"),
        (ModifiedShepard(), waves(9, 4), "shape"),
        (ModifiedShepard(), Samples(np.eye(2), np.full((2, 1), np.nan)), "finite"),
        (AlglibShepard(nw=0), waves(9), "NQ and NW"),
        (RadiusShepard(0), waves(9), "radius"),
        (OriginalShepard(-1), waves(9), "power"),
    ],
)
def test_refuses_bad_input(method, samples, words):
    with pytest.raises(InputError, match=words):
        method.fit(samples)


def test_original_has_a_limit():
    with pytest.raises(LimitError, match="modified Shepard"):
        OriginalShepard().fit(waves(20_001))


def test_can_be_cancelled():
    with pytest.raises(CancelledError):
        ModifiedShepard().fit(waves(30)).values(waves(9).points, Progress(lambda _: True))


def test_the_search_for_neighbours_can_be_cancelled():
    tree = cKDTree(np.random.default_rng(0).uniform(size=(50, 2)))
    with pytest.raises(CancelledError):
        distinct_neighbours(tree, 5, Progress(lambda _: True))


def test_noise_is_not_amplified_beyond_that_of_triangles():
    truth, inner = waves(150), 0.1 + 0.8 * waves(500, seed=1).points
    noise = np.random.default_rng(2).normal(0, 1, truth.values.shape)
    spreads = [
        method.fit(Samples(truth.points, noise)).values(inner).std()
        for method in (ModifiedShepard(), Triangles())
    ]
    assert spreads[0] < spreads[1] < 1


@pytest.mark.parametrize("stepped", [False, True])
def test_close_pairs_are_steps_only_if_they_predict_each_other(stepped):
    random = np.random.default_rng(0)
    borders = [
        (x, y + gap)
        for y in (0.25, 0.5, 0.75)
        for x in random.uniform(size=40)
        for gap in (-1e-4, 1e-4)
    ]
    points = np.vstack([borders, random.uniform(size=(200, 2))])
    values = points[:, 1] // 0.25 % 2 if stepped else random.normal(size=len(points))
    assert ModifiedShepard().fit(Samples(points, values)).method.steps == stepped
