"""Data along lines."""

import numpy as np
import pytest
from line_cases import contours, hills, places, survey
from scipy.spatial import cKDTree

from geospline import core
from geospline.core.interpolation.gaps import gap_rounds


def gaps_of(points):
    return core.Samples(points, hills(points)).gaps


@pytest.mark.parametrize("count", [5, 15, 40, 150, 3000])
def test_scattered_and_gridded_points_have_no_wide_gaps(count):
    assert not any(gaps_of(places(count, seed)).wide for seed in range(10))
    assert not gaps_of(np.dstack(np.indices((round(count**0.5),) * 2)).reshape(-1, 2)).wide


def test_lines_a_road_clumps_and_twins_have_wide_gaps():
    along = np.linspace(0, 1000, 20)
    road = np.column_stack([along, 20 * np.sin(along / 150)])
    clumps = (places(30)[:, None] + places(20, 1) / 100).reshape(-1, 2)
    for points in (survey().points, road, clumps, np.vstack([places(99), places(99) + 0.01])):
        assert gaps_of(points).wide
        assert not gaps_of(points).contours
    assert contours().gaps.contours


def test_the_reach_closes_the_gaps_between_lines_but_not_the_side_of_a_bend():
    points = survey(250).points
    assert 125 <= gaps_of(points).reach < 160
    assert gaps_of(survey(50).points[survey(50).points.min(axis=1) < 300]).reach < 100


def test_a_stray_point_far_away_does_not_hide_the_gaps():
    gaps = gaps_of(np.vstack([survey().points, [[-5e6, -5e6]]]))
    assert gaps.wide
    assert np.mean((gaps.places > 0).all(axis=1)) > 0.8


def test_the_rounds_withhold_as_far_around_a_point_as_the_places_lie():
    points, asked = np.repeat(survey().points, 2, axis=0), places(2000)
    rounds = gap_rounds(points, asked, 6, widening=1)
    assert len(rounds) == 6
    for one in rounds:
        nearest = cKDTree(points[~one.withheld]).query(points[one.scored])[0]
        assert one.distances == pytest.approx(nearest)
        assert np.array_equal(one.withheld[::2], one.withheld[1::2])
        assert one.withheld.mean() <= 0.2
    assert sum(one.weights.sum() for one in rounds) == pytest.approx(1)
    # The next point lies up to one step of 8 beyond a hole's edge.
    excess = sum(r.weights @ r.distances for r in rounds) - cKDTree(points).query(asked)[0].mean()
    assert 0 < excess < 8


def test_far_places_leave_half_of_the_points_and_no_places_give_no_rounds():
    assert [one.withheld.sum() for one in gap_rounds(places(3), places(50) * 1e4 - 5e6)] == [1] * 3
    assert gap_rounds(places(3), np.empty((0, 2))) == []


@pytest.mark.parametrize("data", [survey, contours])
@pytest.mark.parametrize("method", [core.MultilevelBSpline(), core.Triangles()], ids=str)
def test_the_interval_and_the_mean_error_hold_between_the_lines(data, method):
    surface, asked = method.fit(data()), places(2000, 1)
    errors = np.abs(surface.values(asked) - hills(asked))
    sigmas = np.sqrt(surface.prediction_covariance(asked).ravel())
    assert 0.88 <= np.mean(errors <= 1.96 * sigmas) <= 0.98
    assert 1 / 1.5 < surface.errors_in_gaps().mean_error / errors.mean() < 1.5


def test_a_sigma_grows_away_from_a_line_and_does_not_depend_on_the_other_places():
    across = np.column_stack([[500, 505, 520, 550], np.full(4, 504)])
    alone, together = (core.MultilevelBSpline(7).fit(survey()) for _ in range(2))
    variances = alone.prediction_covariance(across).ravel()
    assert (np.diff(variances) > 0).all()
    assert variances[0] < 0.1 * variances[-1]
    many = together.prediction_covariance(np.vstack([across, 3 * places(500)])).ravel()
    assert many[:4] == pytest.approx(variances)


def test_the_slope_across_a_line_is_not_taken_for_known():
    samples, step = survey(), np.array([1, 0])
    surface, on = core.MultilevelBSpline().fit(samples), samples.points[::5]
    errors = surface.gradients(on)[:, 0] - (hills(on + step) - hills(on - step)) / 2
    sigmas = np.sqrt(surface.prediction_covariance(on, True)[:, 1, 1])
    assert np.mean(np.abs(errors) <= 1.96 * sigmas) > 0.8
