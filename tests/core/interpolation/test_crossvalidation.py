import numpy as np
import pytest
from surface_cases import ORIGIN, SIDE, fault, sample, scatter, variances

from geospline.core.errors import InputError
from geospline.core.interpolation.bspline.multilevel import MultilevelBSpline
from geospline.core.interpolation.crossvalidation import (
    CrossValidation,
    cross_validate,
    scattered_folds,
)
from geospline.core.interpolation.kernels.thinplate import ThinPlateSpline
from geospline.core.interpolation.surface import Samples


def test_errors_are_those_of_a_fit_without_the_fold():
    samples, folds = sample(fault, 60), np.arange(60) % 3 - 1
    result = cross_validate(ThinPlateSpline(), samples, folds, sigmas=True)
    predicted = ThinPlateSpline().fit(samples.take(folds != 1)).values(samples.points)
    assert result.errors[folds == 1] == pytest.approx((samples.values - predicted)[folds == 1])
    assert np.isnan(result.errors[folds < 0]).all()
    assert (result.sigmas > samples.sigmas)[folds >= 0].all()


def test_neighbours_fall_into_different_folds_and_coincident_points_into_one():
    folds = scattered_folds(np.vstack([scatter(50), scatter(50) + 0.01, scatter(50)]), 5)
    assert (folds[:50] != folds[50:100]).all()
    assert (folds[:50] == folds[100:]).all()
    assert np.bincount(folds[:100]).tolist() == [20] * 5


def test_no_more_folds_are_withheld_than_hold_enough_places():
    assert np.bincount(scattered_folds(scatter(100), 10, 30) + 1).tolist() == [70, 10, 10, 10]
    assert scattered_folds(scatter(100), 10, 3).max() == 0


def test_given_folds_do_not_part_coincident_points():
    samples = sample(fault, 30).take(np.r_[0:30, 0])
    samples.values[30] += 1
    errors = cross_validate(ThinPlateSpline(0), samples, [0] + [-1] * 29 + [1]).errors
    without = ThinPlateSpline(0).fit(samples.take(np.arange(1, 30))).values(samples.points[0])
    assert errors[[0, 30]] == pytest.approx(samples.values[[0, 30]] - without)


@pytest.mark.parametrize("folds", [1, 2.5, [0, 1], "five", np.nan])
def test_impossible_folds_are_named(folds):
    with pytest.raises(InputError, match="'folds'"):
        cross_validate(ThinPlateSpline(0), sample(fault, 10), folds)


def test_the_figures_count_each_measurement_once():
    errors, sigmas = np.array([[3, 4], [0, 1], [np.nan] * 2, [3, 4]]), np.full((4, 2), 2.0)
    result = CrossValidation(errors, sigmas, np.arange(3))
    assert (result.mean_error, result.rms_error) == pytest.approx((3, 13**0.5))
    assert result.coverage == 0.75


def test_a_sample_that_the_others_cannot_do_without_is_not_scored():
    points = np.array([[0.0, 0], [1, 0], [2, 0], [3, 0], [1, 1]])
    errors = cross_validate(ThinPlateSpline(0), Samples(points, points**2)).errors
    assert np.isnan(errors[:, 0]).tolist() == [False] * 4 + [True]


def test_three_samples_cannot_be_cross_validated():
    with pytest.raises(InputError, match="No point can be withheld"):
        cross_validate(ThinPlateSpline(0), sample(fault, 3))


def test_the_empirical_error_follows_the_local_errors_and_grows_outwards():
    surface = MultilevelBSpline(6).fit(sample(fault, 400, noise=0.05))
    places = ORIGIN + SIDE * np.array([[0.5, 0.5], [0.5, 0.9], [0.5, 1.5], [0.5, 4]])
    on_fault, quiet, outside, far = variances(surface.prediction_covariance(places, True))[:, 0]
    assert (on_fault > 4 * quiet).all()
    assert (quiet < outside).all()
    assert (outside < far).all()
