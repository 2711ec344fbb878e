import numpy as np
import pytest

from geospline.core.errors import InputError
from geospline.core.progress import SILENT
from geospline.core.velocity.merging import merge_stations
from geospline.core.velocity.stations import Stations


def in_a_row(velocity, sigma=None, progress=SILENT, **more):
    lon = np.arange(len(velocity), dtype=float)
    return Stations.create(
        lon, 0 * lon, np.array(velocity, float), sigma, progress=progress, **more
    )


def at_one_site(velocity, sigma=None, **more):
    """Stations a few metres apart in both longitude conventions, and a distant one last."""
    count = len(velocity)
    lon = np.append(-120 + 360 * (np.arange(count - 1) % 2) + 1e-5 * np.arange(count - 1), -115)
    sigma = None if sigma is None else np.array(sigma, float)
    return Stations.create(lon, np.full(count, 40.0), np.array(velocity, float), sigma, **more)


def test_unusable_sigmas_get_the_90th_percentile_and_are_named(notes):
    sigma = np.column_stack([[0, -1, np.nan, *range(1, 12)], np.ones(14)])
    stations = in_a_row(np.ones((14, 2)), sigma, notes.progress, names=list("abcdefghijklmn"))
    np.testing.assert_allclose(stations.sigma[:4, 0], [10, 10, 10, 1])
    assert notes.mention("others: a, b, c")


def test_sigmas_that_are_all_zero_mean_equal_weights(notes):
    assert not in_a_row(np.ones((4, 2)), np.zeros((4, 2)), notes.progress).has_sigmas
    assert notes.mention("equal weight")


def test_an_impossible_correlation_is_ignored(notes):
    stations = in_a_row(
        np.ones((3, 2)), np.ones((3, 2)), notes.progress, correlation=[0.5, 7, np.nan]
    )
    assert stations.correlation.tolist() == [0.5, 0, 0]
    assert notes.mention("correlation")


def test_a_missing_horizontal_velocity_is_refused():
    with pytest.raises(InputError, match="east and north"):
        in_a_row([[1, np.nan], [1, 1]])


@pytest.mark.parametrize(
    ("up", "sigma", "kept"),
    [
        ([0] * 8, [3] * 8, 0),
        ([0] * 5 + [1, 2, -1, 0], [3] * 5 + [0.5] * 4, 4),
        ([0] * 5 + [0.1, 0.2, -0.1, 0.1], [0.1] * 9, 9),
        ([0] * 8 + [-15], [1] * 9, 9),
    ],
    ids=["all", "with a telltale sigma", "rounded to zero", "one moves"],
)
def test_placeholders_for_up_are_told_from_real_zeros(up, sigma, kept):
    ones = np.ones(len(up))
    stations = in_a_row(np.column_stack([ones, ones, up]), np.column_stack([ones, ones, sigma]))
    assert np.isfinite(stations.velocity[:, 2]).sum() == kept


def test_points_at_rest_keep_their_zero_for_up():
    assert not in_a_row(np.zeros((6, 3)), 0.1).velocity.any()


def test_repeating_rows_makes_no_placeholder_and_moves_no_stand_in():
    up, su = [0, 0, 0, 1, 2, 3, 4], [3, 3, 3, 1, 1, 1, 1]
    table = np.column_stack([range(7), np.ones(7), up, [0, 1, 2, 3, 4, 5, 6], np.ones(7), su])
    rows = [*range(7), 0, 1, 2, *[1] * 60]
    once, often = (Stations.create(t[:, 0], 0, t[:, :3], t[:, 3:]) for t in (table, table[rows]))
    np.testing.assert_array_equal(often.velocity, once.velocity[rows])
    np.testing.assert_array_equal(often.sigma, once.sigma[rows])


def test_any_array_like_makes_stations():
    lon, lat = np.meshgrid([1, 2, 3], [4, 5])
    stations = Stations.create(lon, lat, np.dstack([lon, -lat]).tolist(), (1, 2), 0.5)
    assert stations.velocity[4, :2].tolist() == [2, -5] == [stations.lon[4], -stations.lat[4]]
    assert stations.horizontal_blocks()[4].tolist() == [[1, 1], [1, 4]]
    assert Stations.create(8, 47, (1, 2, 3), 4).sigma.tolist() == [[4, 4, 4]]


@pytest.mark.parametrize(
    "wrong",
    [
        {"lat": [1, 122]},
        {"lon": "east"},
        {"velocity": [1, 2]},
        {"sigma": [[1, 2]] * 3},
        {"correlation": [0, 0, 0]},
        {"names": ["A"]},
        {"covariance": np.eye(4)},
    ],
)
def test_a_wrong_argument_is_named(wrong):
    with pytest.raises(InputError, match=f"'{next(iter(wrong))}'"):
        Stations.create(**{"lon": [1, 2], "lat": [3, 4], "velocity": np.eye(2), **wrong})


def test_co_located_stations_are_merged_by_weight():
    velocity = [[1, 0, np.nan], [2, 0, 5], [9, 9, 9]]
    sites = merge_stations(at_one_site(velocity, [[1, 1, 1], [2, 1, 3], [1, 1, 1]]))
    assert sites.index.tolist() == [0, 0, 1]
    np.testing.assert_allclose(sites.stations.velocity[0], [1.2, 0, 5])
    np.testing.assert_allclose(sites.stations.sigma[0], [0.8**0.5, 0.5**0.5, 3])
    assert sites.stations.lon[0] == pytest.approx(-120, abs=1e-4)


def test_a_site_is_trusted_if_any_of_its_stations_is():
    stations = at_one_site([[1, 0], [2, 0], [9, 9]], trusted=[0, 1, np.nan])
    assert stations.take([2, 1]).trusted.tolist() == [False, True]
    assert merge_stations(stations).stations.trusted.tolist() == [True, False]


def test_repeated_rows_of_one_solution_count_once():
    sites = merge_stations(at_one_site([[1, 2, 3]] * 9 + [[0, 0, 1]], np.full((10, 3), 0.3)))
    np.testing.assert_allclose(sites.stations.sigma, 0.3)
    sites = merge_stations(at_one_site([[1, 2]] * 9 + [[3, 2], [0, 0]], np.full((11, 2), 2.0)))
    assert sites.stations.velocity[0, 0] == pytest.approx(2)


def test_solutions_that_disagree_raise_the_sigma_and_are_named(notes):
    stations = at_one_site([[0, 0], [10, 0], [0, 0]], np.full((3, 2), 0.1), names=["A", "B", "C"])
    sites = merge_stations(stations, progress=notes.progress)
    assert sites.stations.sigma[0, 0] == pytest.approx(5)
    assert notes.mention("(A)")


def test_correlated_stations_gain_less_from_merging():
    covariance = np.kron([[1, 0.8, 0.2], [0.8, 1, 0.4], [0.2, 0.4, 1]], np.eye(2))
    stations = at_one_site([[0, 0], [0.1, 0], [0, 0]], covariance=covariance.reshape(3, 2, 3, 2))
    merged = merge_stations(stations).stations.horizontal_covariance()
    np.testing.assert_allclose(merged, np.kron([[0.9, 0.3], [0.3, 1]], np.eye(2)))


def test_the_marks_of_a_small_network_stay_apart_and_merging_does_not_chain():
    lon = 8 + 2e-4 * np.arange(10)
    stations = Stations.create(lon, np.full(10, 47.0), np.ones((10, 2)))
    assert len(merge_stations(stations).stations) == 10
    assert len(merge_stations(stations, distance=20).stations) == 5
