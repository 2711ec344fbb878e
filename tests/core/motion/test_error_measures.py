import numpy as np
import pytest

from geospline.core.errors import InputError
from geospline.core.motion.colour_wheel import wheel_colours
from geospline.core.motion.error_measures import interpolation_errors, truth_errors
from geospline.core.motion.stable_ground import Misregistration, extrapolation, scatter

Y, X = np.indices((60, 50)).astype(float)


def uniform(u, v):
    return np.stack([np.full(X.shape, float(u)), np.full(X.shape, float(v))])


def test_truth_errors_follow_their_definitions():
    field, truth = np.random.default_rng(0).normal(size=(2, 2, 60, 50))
    lifted = [np.concatenate([f, np.ones((1, 60, 50))]) for f in (field, truth)]
    first, second = (vectors / np.linalg.norm(vectors, axis=0) for vectors in lifted)
    errors = truth_errors(field[:, :7], truth[:, :7]) + truth_errors(field[:, 7:], truth[:, 7:])
    assert errors.means[0] == pytest.approx(np.arccos((first * second).sum(axis=0)).mean())
    assert errors.means[1] == pytest.approx(np.linalg.norm(field - truth, axis=0).mean())


def test_unknown_pixels_do_not_count():
    field, truth = uniform(1, 0), uniform(0, 0)
    field[0, 0], truth[1, 1] = np.nan, np.nan
    errors = truth_errors(field, truth)
    assert (errors.count, *errors.means[::-1]) == pytest.approx((58 * 50, 1, np.pi / 4))


def test_the_true_motion_leaves_no_interpolation_error_and_its_opposite_does():
    before, after = (
        np.cos(X * np.pi / 7) + np.sin(Y / 6),
        np.cos(X * np.pi / 7) + np.sin((Y - 2.5) / 6),
    )
    assert interpolation_errors(uniform(0, 2.5), before, after).means[0] < 0.005**2
    assert interpolation_errors(uniform(0, -2.5), before, after).means[0] > 0.5**2


def test_nie_divides_by_the_gradient():
    errors = interpolation_errors(uniform(0, 0)[:, 5:20], 2 * Y, 2 * Y + 3, first_row=5)
    assert errors.means == pytest.approx((9, 9 / 5))


def test_blocks_add_up_and_voids_are_left_out():
    before, after = np.random.default_rng(1).normal(size=(2, 60, 50))
    after[10:12, 10:12] = np.nan
    field = uniform(0.5, 0.5)
    whole = interpolation_errors(field, before, after)
    parts = interpolation_errors(field[:, :31], before, after)
    parts += interpolation_errors(field[:, 31:], before, after, 31)
    assert whole.count == parts.count == 59 * 49 - 9
    assert parts.means == pytest.approx(whole.means)


PIXELS = np.array([X.ravel(), Y.ravel()])


def test_a_shift_and_the_noise_resist_blunders():
    motion = np.random.default_rng(2).normal([[3], [-1]], [[0.2], [0.5]], (2, 3000))
    motion[:, :60] = 50
    shift = Misregistration.fit(PIXELS, motion, False).shift
    assert shift == pytest.approx([3, -1], abs=0.04)
    assert scatter(motion - shift[:, None])[:2] == pytest.approx([0.2, 0.5], rel=0.07)


def test_an_affine_fit_resists_a_quarter_of_moving_ground_and_is_undone_exactly():
    matrix, own = np.array([[1.02, 0.03], [-0.05, 0.99]]), uniform(6, -4) * ((X > 25) & (Y > 30))
    seen = matrix @ (PIXELS + own.reshape(2, -1)) + [[2], [1]] - PIXELS
    noise = np.random.default_rng(0).normal(0, 0.02, seen.shape)
    fit = Misregistration.fit(PIXELS, seen + noise, True)
    u, v = seen.reshape(2, 60, 50)[:, 20:]
    assert fit.removed(u, v, 20) == pytest.approx(own[:, 20:], abs=0.01)
    with pytest.raises(InputError, match="one line"):
        Misregistration.fit(PIXELS[:, :50], seen[:, :50], True)


def test_extrapolation_is_the_growth_of_the_least_squares_error():
    design, corner = np.c_[np.ones(600), PIXELS.T[:600]], np.array([1, 50, 60])
    variance = corner @ np.linalg.inv(design.T @ design) @ corner
    assert extrapolation(PIXELS[:, :600], (60, 50)) == pytest.approx((600 * variance) ** 0.5, 0.01)


def test_the_wheel_is_red_eastwards_white_at_rest_and_clear_without_data():
    colours = wheel_colours(np.array([9, 0, np.nan, 0]), np.array([0, 0, 0, -2]), 2).T.tolist()
    assert colours[:2] == [[255, 0, 0, 255], [255, 255, 255, 255]]
    assert colours[2][3] == 0
    assert colours[3] == [255, 234, 0, 255]
