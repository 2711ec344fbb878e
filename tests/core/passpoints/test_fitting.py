import numpy as np
import pytest
from passpoint_cases import ORIGIN, distorted, fit, noisy, places, similar

from geospline.core.errors import InputError
from geospline.core.passpoints.blunders import find_blunders, global_test
from geospline.core.passpoints.methods import ResidualMethod
from geospline.core.passpoints.passpoints import Flag, merge_nodes
from geospline.core.passpoints.transformation import Transform
from geospline.core.progress import SILENT


def flagged(correction, flag):
    return np.flatnonzero(correction.adjustments()[0].flags & int(flag)).tolist()


@pytest.mark.parametrize("count", [6, 12, 40])
@pytest.mark.parametrize("error", [0.3, 1000, 1e6])
def test_finds_a_planted_blunder(count, error):
    source = places(count)
    target = noisy(similar(source))
    target[3, 0] += error
    correction, warnings = fit(source, target, {"names": [f"P{row}" for row in range(count)]})
    assert flagged(correction, Flag.BLUNDER) == [3]
    assert "the worst first: P3" in warnings and "mirrored" not in warnings


def test_finds_a_blunder_smaller_than_the_distortion():
    source = places(200)
    target = noisy(distorted(source), 0.003)
    target[17, 1] += 0.25
    assert flagged(fit(source, target)[0], Flag.BLUNDER) == [17]


@pytest.mark.parametrize("count", [5, 10, 25])
def test_sound_passpoints_rarely_fail(count):
    alarms = 0
    for seed in range(40):
        source = places(count, seed)
        nodes = merge_nodes(source, noisy(similar(source), seed=seed + 99), np.ones(count))
        alarms += find_blunders(nodes, global_test(Transform.HELMERT, nodes, False), SILENT)[
            0
        ].any()
    assert alarms <= 2


@pytest.mark.parametrize("count", [15, 60])
def test_robust_fit_withstands_a_fifth_of_blunders(count):
    source = places(count)
    target, wrong = noisy(similar(source)), list(range(0, count, 5))
    target[wrong] += np.random.default_rng(4).uniform(5, 50, (len(wrong), 2))
    correction, warnings = fit(source, target, robust=True)
    assert flagged(correction, Flag.REJECTED) == wrong and "leaves out" in warnings
    assert np.abs(correction.forward(source) - similar(source)).max() < 0.05
    assert correction.positions.transformation.sigma0 == pytest.approx(0.01, rel=0.35)


@pytest.mark.parametrize("transform", [Transform.HELMERT, Transform.AFFINE])
@pytest.mark.parametrize("count", [3, 4, 30])
@pytest.mark.parametrize(
    ("matrix", "words"),
    [([[0, 1], [1, 0]], "swapped:"), ([[1, 0], [0, -1]], "y runs"), ([[-1, 0], [0, 1]], "handed")],
)
def test_names_a_reflection_and_includes_it(matrix, words, count, transform):
    source, new = places(count), places(5, seed=9)
    correction, warnings = fit(source, noisy(similar(source)) @ matrix, transform=transform)
    assert words in warnings
    assert np.abs(correction.forward(new) - similar(new) @ matrix).max() < 0.5


def test_sees_the_reflection_of_a_perfect_square():
    square = ORIGIN + np.array([[0.0, 0], [100, 0], [100, 100], [0, 100]])
    correction, warnings = fit(square, square[:, ::-1])
    assert "swapped" in warnings and np.abs(correction.positions.residuals()).max() < 1e-8


def test_a_translation_cannot_reflect():
    assert (
        "cannot reflect" in fit(places(9), places(9)[:, ::-1], transform=Transform.TRANSLATION)[1]
    )


def test_exact_duplicates_count_once():
    source = places(10)
    target, rows = noisy(similar(source)), [*range(10), 2, 2]
    twice, warnings = fit(source[rows], target[rows])
    assert flagged(twice, Flag.DUPLICATE) == [10, 11] and not warnings
    assert np.array_equal(twice.forward(places(9, 1)), fit(source, target)[0].forward(places(9, 1)))


def test_one_place_with_two_targets_goes_to_their_weighted_mean():
    source = places(10)[[*range(10), 2]]
    target = similar(source)
    target[10, 0] += 0.4
    correction, warnings = fit(source, target, {"weights": np.array([1.0] * 10 + [3])})
    assert "weighted mean" in warnings and "3 / 11" in warnings
    assert np.allclose(correction.forward(source[[2]]) - target[2], [0.3, 0], 0, 1e-6)


@pytest.fixture
def twins():
    source = places(40)
    source[39] = source[5] + [0.05, 0]
    target = distorted(source)
    target[39, 0] -= 0.3
    return source, target


def test_close_passpoints_that_disagree_are_named_and_both_met(twins):
    correction, warnings = fit(*twins)
    assert flagged(correction, Flag.CONFLICT) == [5, 39] and "6 / 40" in warnings
    assert np.abs(correction.forward(twins[0]) - twins[1]).max() < 1e-6
    assert "folds" in warnings and set(flagged(correction, Flag.FOLD)) <= {5, 39}
    assert "overshoots" not in warnings


@pytest.mark.parametrize("method", [ResidualMethod.ALGLIB_SHEPARD, ResidualMethod.THIN_PLATE])
def test_an_overshoot_is_reported_with_its_place(twins, method):
    correction, warnings = fit(*twins, method=method)
    assert "overshoots" in warnings and {5, 39} & set(flagged(correction, Flag.OVERSHOOT))


def test_disabled_passpoints_only_serve_as_checks():
    source = places(12)
    target = similar(source)
    target[:2] += 5
    columns = {"enabled": np.arange(12) != 0, "weights": 1.0 * (np.arange(12) != 1)}
    correction, _ = fit(source, target, columns)
    assert flagged(correction, Flag.DISABLED) == [0, 1] and not flagged(correction, Flag.BLUNDER)
    assert np.allclose(correction.positions.withheld_errors()[:2], 5)


@pytest.mark.parametrize(
    ("target", "columns", "settings", "words"),
    [
        (places(5), {"enabled": np.zeros(5, bool)}, {}, "No passpoint is enabled"),
        (places(5), {"weights": np.array([1, 1, -1, 1, 1.0])}, {}, "negative or missing: 3"),
        (places(5) * np.nan, {}, {}, "No passpoint has a target"),
        (places(4), {}, {}, "shape"),
        (places(5)[:, [0, 0]], {}, {"transform": Transform.AFFINE}, "flatten"),
        (places(5) / 1e5, {}, {"transform": Transform.NONE, "degrees": (None, 1)}, "in degrees"),
    ],
)
def test_refuses_bad_input(target, columns, settings, words):
    with pytest.raises(InputError, match=words):
        fit(places(5), target, columns, **settings)


def test_two_heights_give_an_offset_or_an_error_that_names_the_heights():
    columns = {"source_z": np.zeros(6), "target_z": np.array([1, 2, *[np.nan] * 4])}
    given = (places(6), distorted(places(6)), columns)
    assert fit(*given, transform=Transform.AFFINE)[0].heights.transformation.shift == [1.5]
    with pytest.raises(InputError, match=r"Heights: .* at least 3"):
        fit(*given, method=ResidualMethod.TRIANGLES)


def test_automatic_passes_over_a_method_that_overshoots(real_data):
    path = real_data / "passpoints" / "FRAD094_3P_001076.jpg.points"
    table = np.loadtxt(path, delimiter=",", skiprows=2, encoding="latin-1")
    correction, warnings = fit(table[:, 2:4], table[:, :2], method=ResidualMethod.AUTOMATIC)
    assert "overshoots" not in warnings
    assert "overshoots" in fit(table[:, 2:4], table[:, :2], method=ResidualMethod.THIN_PLATE)[1]
    assert correction.positions.interpolation.method != ResidualMethod.THIN_PLATE


def test_a_rigid_fit_says_when_its_interpolation_stretches():
    source, target = np.array([[0.0, 0], [100, 0]]), ORIGIN + np.array([[0, 0], [60.12, 80.16]])
    assert "by +2000 ppm" in fit(source, target, transform=Transform.RIGID)[1]
    correction, warnings = fit(source, target, transform=Transform.RIGID, method=9)
    assert np.hypot(*np.diff(correction.forward([[0, 0], [20, 0]]).T)) == pytest.approx(20)
    assert "ppm" not in warnings
