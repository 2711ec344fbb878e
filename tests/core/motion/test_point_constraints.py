"""The experiments of Schmitz's chapter 10."""

import numpy as np
import pytest
from motion_cases import endpoint_errors, moved_pair
from scipy.ndimage import gaussian_filter

from geospline.core.motion import point_constraints as thesis
from geospline.core.motion.directional_constraints import Constraints
from geospline.core.motion.directional_spline import EXACT, DirectionalSpline
from geospline.core.motion.field import checked_pair
from geospline.core.progress import Progress

Y, X = np.indices((200, 200)) - 99.5
MOTIONS = {
    "translation": (1 + 0 * X, 0 * X),
    "rotation": (-Y / 141, X / 141),
    "scaling": (X / 141, Y / 141),
}


def bell(x, y):
    return 255 * np.exp(-(x * x + y * y) * 0.03**2 / 2)


def three_bells(x, y):
    return bell(x + 40, y + 20) + 0.8 * bell(x - 45, y - 10) + 0.7 * bell(x - 5, y - 60)


def fitted(image, u, v, count, weight):
    pair = checked_pair(image(X + u, Y + v), image(X, Y))
    constraints = thesis.image_constraints(pair, thesis.regular_points(pair.shape, count), 0)
    return thesis.spline_flow(pair, DirectionalSpline.fit(constraints, data_weight=weight)).read()


@pytest.mark.parametrize("weight", [EXACT, 1 / 30])
@pytest.mark.parametrize("motion", ["translation", "scaling"])
def test_one_bell_shows_translation_and_scaling(motion, weight):
    u, v = MOTIONS[motion]
    assert endpoint_errors(fitted(bell, u, v, 36, weight), u, v).mean() < 0.03


def test_one_round_bell_cannot_show_a_rotation():
    assert endpoint_errors(fitted(bell, *MOTIONS["rotation"], 36, EXACT), 0, 0).max() < 0.02


@pytest.mark.parametrize("weight", [EXACT, 1 / 30])
@pytest.mark.parametrize("motion", MOTIONS)
def test_nine_points_on_three_bells_show_all_three_motions(motion, weight):
    u, v = MOTIONS[motion]
    assert endpoint_errors(fitted(three_bells, u, v, 9, weight), u, v).mean() < 0.03


def test_a_vanishing_gradient_ruins_only_the_exact_spline():
    pair = checked_pair(*moved_pair((100, 100), 0.5, 0.3))
    constraints = thesis.image_constraints(pair, thesis.steepest_points(pair, 12, 4), 4)
    pixels = np.indices((100, 100)).reshape(2, -1).T

    def error(power, weight):
        directions = constraints.directions.copy()
        directions[5] *= 10.0**-power
        weakened = Constraints(constraints.points, directions, constraints.values)
        values = DirectionalSpline.fit(weakened, data_weight=weight).values(pixels)
        return np.hypot(*(values - (0.5, 0.3)).T).mean()

    exact = np.array([error(power, EXACT) for power in (2, 3, 4)])
    assert exact[1:] / exact[:-1] == pytest.approx(10, rel=0.03)
    assert exact[0] > 1
    assert error(4, 1 / 20) < 0.1


def test_constraints_are_the_differences_of_the_smoothed_images():
    pair = checked_pair(*moved_pair((60, 70), 1, 2))
    before, after = (gaussian_filter(image.astype(float), 2) for image in (pair.before, pair.after))
    found = thesis.image_constraints(pair, np.array([[1, 58], [30, 20]]), 2)
    places = ([58, 20], [1, 30])
    assert found.directions == pytest.approx(np.dstack(np.gradient(before)[::-1])[places])
    assert found.values == pytest.approx((before - after)[places])


def test_the_steepest_pixel_of_a_cell_is_chosen(monkeypatch):
    monkeypatch.setattr(thesis, "LARGEST_PIECE", 13)
    pair = checked_pair(*moved_pair((62, 92), 1, 2))
    slope = np.hypot(*np.gradient(gaussian_filter(pair.before.astype(float), 2)))
    columns, rows = thesis.steepest_points(pair, 6, 2).T
    expected = slope[1:-1, 1:-1].reshape(2, 30, 3, 30).max(axis=(1, 3))
    assert slope[rows, columns] == pytest.approx(expected.ravel())


def test_useless_points_are_counted():
    before, after = moved_pair((40, 40), 0, 0)
    before[:10, :10], after[30, 30] = 1, np.nan
    points = np.array([[20, 20], [20, 20], [0, 5], [np.nan, 1], [30, 30], [31, 30], [5, 5]])
    notes = []
    progress = Progress(listener=lambda message, _: notes.append(message.values))
    found = thesis.image_constraints(checked_pair(before, after), points, 0, progress)
    assert found.points.tolist() == [[20, 20]]
    assert notes == [{"count": 7, "outside": 2, "repeated": 1, "void": 2, "flat": 1}]


def test_the_raster_is_the_spline_to_within_the_tolerance():
    pair = checked_pair(*moved_pair((200, 200), 2, 1))
    constraints = thesis.image_constraints(pair, thesis.steepest_points(pair, 50, 2), 2)
    spline = DirectionalSpline.fit(constraints)
    exact = spline.values(np.indices((200, 200))[::-1].reshape(2, -1).T).T.reshape(2, 200, 200)
    flow = thesis.spline_flow(pair, spline).read(slice(30, 200))
    assert np.abs([flow.u, flow.v] - exact[:, 30:]).max() < 2 * thesis.TOLERANCE
