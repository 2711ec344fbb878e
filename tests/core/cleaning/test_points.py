import numpy as np
import pytest

from geospline.core.cleaning.arrays import as_floats, as_lonlat, as_points
from geospline.core.cleaning.coincident import equal_rows, near_points
from geospline.core.cleaning.collinearity import on_one_line, width_ratio
from geospline.core.errors import InputError


def test_equal_rows_agree_with_a_dictionary():
    rows = np.random.default_rng(0).choice([0.0, -0.0, 1, 2.5, np.nan], (300, 3))
    seen = {}
    index = [seen.setdefault(str(row + 0.0), len(seen)) for row in rows]
    groups = equal_rows(rows[:, :2], rows[:, 2])
    assert groups.index.tolist() == index
    assert groups.first.tolist() == [index.index(group) for group in range(len(seen))]


def test_near_points_do_not_chain_and_merge_by_weight():
    groups = near_points(np.array([[0.0, 0], [5, 5], [0.8, 0], [1.6, 0]]), 1.0)
    assert groups.index.tolist() == [0, 1, 0, 2]
    shares = groups.shares(np.array([1.0, 2, 3, 0]))
    assert groups.sums(shares * [10, 7, 20, 9]).tolist() == [17.5, 7, 0]


def test_a_line_is_found_far_from_the_origin():
    line = np.linspace(0, 100, 9)[:, None] * (0.6, 0.8) + (2.6e6, 1.2e6)
    assert on_one_line(line)
    assert on_one_line(np.ones((4, 2)))
    assert not on_one_line(np.vstack([line, line[4] + 0.01]))
    assert width_ratio(np.array([[0, 0], [8, 0], [8, 2], [0, 2]])) == pytest.approx(0.25)


def test_array_likes_become_floats_and_keep_their_shape():
    points, shape = as_points([[[1, 2]], [[3, 4]]], "points")
    assert (points.tolist(), points.dtype, shape) == ([[1, 2], [3, 4]], float, (2, 1))
    assert as_points((1, 2), "points")[1] == ()
    np.testing.assert_array_equal(as_floats(np.ma.masked_equal([1, 2], 2), "v"), [1, np.nan])
    lon, lat, shape = as_lonlat([[1], [2]], [5, 6, 7])
    assert (lon.tolist(), lat.tolist(), shape) == ([1, 1, 1, 2, 2, 2], [5, 6, 7] * 2, (2, 3))


@pytest.mark.parametrize("points", [[[1, 2, 3]], [[1, 2], [3]], [["a", "b"]], [[1j, 2]], 5, None])
def test_other_points_are_refused_by_name(points):
    with pytest.raises(InputError, match="'places'"):
        as_points(points, "places")


@pytest.mark.parametrize(("lon", "lat"), [(37, -122), ([1, 2], [1, 2, 3])])
def test_impossible_latitudes_are_refused(lon, lat):
    with pytest.raises(InputError, match="'lat'"):
        as_lonlat(lon, lat)
