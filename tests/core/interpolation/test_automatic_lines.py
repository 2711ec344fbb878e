import numpy as np
import pytest
from line_cases import contours, hills, places, survey
from surface_cases import differences

from geospline import core
from geospline.core.interpolation.automatic.lines import MeanOfMethods, find_spikes
from geospline.core.interpolation.segments import densified


def test_the_contours_of_a_cone_give_no_terraces():
    radii = np.repeat([50, 150, 250, 350], [20, 60, 100, 140])
    angles = np.concatenate([np.arange(n) * 2 * np.pi / n for n in (20, 60, 100, 140)])
    points = radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    surface = core.Automatic().fit(core.Samples(points, radii / 10))
    across = np.column_stack([np.linspace(120, 300, 40), np.zeros(40)])
    assert surface.gradients(across)[:, 0] == pytest.approx(0.1, rel=0.25)


def test_a_spike_on_a_line_is_set_aside():
    samples = survey(250)
    clean = core.Automatic().fit(samples.take(np.arange(len(samples)) != 300))
    samples.values[300] += 100
    surface = core.Automatic().fit(samples)
    assert np.flatnonzero(surface.outlier_weights() < 0.25).tolist() == [300]
    assert surface.values(places(50)) == pytest.approx(clean.values(places(50)))
    assert surface.deviations()[0] == pytest.approx(100, abs=1)
    assert surface.leave_one_out().errors[300] == pytest.approx(100, abs=1)


def test_neighbours_that_agree_a_trusted_point_and_a_spot_height_are_no_spikes():
    lines = survey()
    points, values = np.vstack([lines.points, [[530, 500]]]), np.r_[lines.values, 0][:, None]
    values[[50, 300, 301, 700, -1]] += 100
    samples = core.Samples(points, values, None, np.arange(len(points)) == 700)
    assert np.flatnonzero(find_spikes(samples)).tolist() == [50]


def test_a_very_smooth_field_is_not_left_to_the_splines():
    def wave(points):
        return np.sin(points[:, 0] / 300 + 1) * np.cos(points[:, 1] / 250)

    samples, asked = survey(200, wave).take(np.s_[::3]), places(300)
    errors = [
        np.std(method.fit(samples).values(asked) - wave(asked))
        for method in (core.Automatic(), core.ThinPlateSpline())
    ]
    assert errors[0] < errors[1] / 2


def test_a_mean_of_methods_has_their_mean_its_gradients_and_their_joint_noise():
    samples, asked = core.Samples(places(30), hills(places(30))[:, None]), places(5, 1)
    methods = core.MultilevelBSpline(4), core.ThinPlateSpline(0.1)
    surface = MeanOfMethods(methods).fit(samples)
    first, second = (method.fit(samples).values(asked) for method in methods)
    assert surface.values(asked) == pytest.approx((first + second) / 2)
    assert surface.gradients(asked) == pytest.approx(differences(surface.values, asked, 0.01))
    weights = np.hstack([surface.with_values(unit[:, None]).values(asked) for unit in np.eye(30)])
    variances = surface.propagated_covariance(asked, np.ones((30, 1, 1))).ravel()
    assert variances == pytest.approx(np.sum(weights**2, axis=1))


def test_a_thin_plate_covers_its_errors_between_contours():
    surface, asked = core.ThinPlateSpline(0).fit(contours(15, 16)), places(2000, 1)
    squares = (surface.values(asked) - hills(asked)) ** 2
    assert (
        0.88 <= np.mean(squares <= 1.96**2 * surface.prediction_covariance(asked).ravel()) <= 0.98
    )


def test_a_segment_gets_even_points_once():
    corners = core.Samples([[0, 0], [80, 0], [0, 40], [80, 40]], [[0], [8], [1], [1]], [1, 3, 1, 1])
    dense, starts = densified(corners, np.array([[0, 1], [1, 0], [3, 2]]))
    # Lines of 160 in an area of 3200 are 20 apart, which makes steps of 2.5.
    x = np.arange(1, 32) * 2.5
    assert dense.points[4:35] == pytest.approx(np.column_stack([x, 0 * x]))
    assert dense.values[4:, 0] == pytest.approx(np.r_[x / 10, [1] * 31])
    assert dense.sigmas[4:35, 0] == pytest.approx(1 + x / 40)
    assert starts.tolist() == [0, 1, 2, 3] + [0] * 31 + [2] * 31


def spiked():
    samples = survey(250).take(np.s_[::2])
    samples = core.Samples(samples.points, samples.values[:, None] * [1, -0.5])
    samples.values[150] += [100, 0]
    return samples


@pytest.mark.parametrize(
    "method",
    [core.Automatic(), MeanOfMethods((core.MultilevelBSpline(4), core.ThinPlateSpline(0.1)))],
    ids=["without a spike", "a mean"],
)
def test_the_weights_name_each_sample_once_and_give_the_surface(method):
    samples, asked = spiked(), places(5, 1)
    other = np.random.default_rng(0).normal(size=samples.values.shape)
    surface = method.fit(samples).with_values(other)
    for axis, each in enumerate(surface.influence(asked, True, core.Progress())):
        weights = np.zeros((5, 3, other.size))
        weights[:, :, each.columns] = each.weights
        assert weights @ other.ravel() == pytest.approx(
            surface.values_and_gradients(asked)[:, axis]
        )


def test_the_sigma_at_a_spike_allows_for_its_being_real():
    samples = spiked()
    surface, asked = core.Automatic().fit(samples), samples.points[[150, 155]]
    clean = core.Automatic().fit(samples.take(np.arange(len(samples)) != 150))
    added = surface.prediction_covariance(asked) - clean.prediction_covariance(asked)
    assert np.einsum("maiai->ma", added) == pytest.approx(np.diag([100**2 / 2, 0]), 0.05, 1)


@pytest.mark.parametrize("blunder", [300, -1])
def test_a_spike_is_found_at_a_place_that_was_measured_twice(blunder):
    lines = survey(250)
    samples = lines.take(np.r_[: len(lines), 300])
    samples.values[blunder] += 100
    spikes = find_spikes(samples.distinct()[0])
    assert np.flatnonzero(spikes).tolist() == [blunder % len(samples)]
