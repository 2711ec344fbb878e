import numpy as np
import pytest

from geospline.core.passpoints.shift_grid import GridInterpolation, ShiftGrid
from geospline.core.passpoints.shift_grid_error import fill_nodes, gridding_error
from geospline.core.passpoints.shift_grid_set import GridShift
from geospline.core.progress import SILENT

POINTS = np.random.default_rng(1).uniform((9.5, 12.5), (19.5, 20.5), (500, 2))


def grid_of(function, origin=(10.0, 20.0), step=(1.0, -1.0), shape=(8, 10), **options):
    grid = ShiftGrid(origin, step, np.empty((*shape, 2)), **options)
    fill_nodes(grid, function, SILENT)
    return grid


def power(degree):
    return lambda p: np.column_stack(
        [(p[:, 0] * p[:, 1] / 200) ** degree, (p[:, 1] / 20) ** degree]
    )


def constant(value):
    return lambda points: np.full((len(points), 2), value)


@pytest.mark.parametrize("interpolation", GridInterpolation)
def test_each_interpolation_is_exact_for_its_degree_and_no_higher(interpolation):
    for degree in (interpolation + 1, interpolation + 2):
        found = grid_of(power(degree)).interpolate(POINTS, interpolation)
        assert np.allclose(found, power(degree)(POINTS), rtol=0, atol=1e-12) == (
            degree == interpolation + 1
        )


def test_biquadratic_takes_the_nine_nodes_around_the_nearest():
    grid = grid_of(constant(0.0))
    grid.shifts[4, 4] = 1.0
    found = grid.interpolate(np.array([[15.4, 16.0], [15.6, 16.0]]), GridInterpolation.BIQUADRATIC)
    np.testing.assert_allclose(found[:, 0], [0.4 * (0.4 - 1) / 2, 0], atol=1e-12)


def test_nodata_spreads_no_further_than_its_cells():
    grid = grid_of(constant(1.0))
    grid.shifts[4, 4] = np.nan
    found = grid.interpolate(np.array([[14.5, 16.5], [15.5, 16.5]]), GridInterpolation.BICUBIC)
    np.testing.assert_allclose(found[:, 0], [np.nan, 1])


def test_the_first_grid_counts_and_the_border_is_continued():
    child = grid_of(constant(2.0), (12.0, 18.0), (0.25, -0.25), (5, 5))
    shift = GridShift([child, grid_of(constant(1.0))])
    points = np.array([[12.5, 17.5], [15.0, 15.0], [19.0, 13.0], [25.0, 15.0], [np.nan, np.nan]])
    np.testing.assert_allclose((shift.forward(points) - points)[:, 0], [2, 1, 1, 1, np.nan])
    assert shift.outside(points[:4]).tolist() == [False, False, False, True]


def test_longitudes_repeat_and_keep_their_turn():
    shift = GridShift([grid_of(constant(0.5), (175.0, 20.0), period=360.0)])
    points = np.array([[-178.0, 15.0], [182.0, 15.0]])
    assert not shift.outside(points).any()
    np.testing.assert_allclose(shift.forward(points), points + 0.5)
    np.testing.assert_allclose(shift.inverse(points + 0.5), points)


def test_the_inverse_undoes_a_turn_and_a_scale():
    grid = grid_of(lambda p: p @ [[0, 30], [-30, 0]] + 2e6 + np.sin(p) - p, margin=0.5)
    shift = GridShift([grid], GridInterpolation.BICUBIC)
    np.testing.assert_allclose(shift.inverse(shift.forward(POINTS)), POINTS, rtol=0, atol=1e-8)


def test_the_gridding_error_of_a_paraboloid_is_the_textbook_one():
    def bowl(points):
        return np.column_stack([(points**2).sum(axis=1), np.zeros(len(points))])

    grid = grid_of(bowl)

    def errors(points):
        return np.abs(grid.interpolate(points, GridInterpolation.BILINEAR) - bowl(points))[:, 0]

    error = gridding_error(errors, grid, POINTS[:5], SILENT)
    assert error.largest == pytest.approx(0.5, rel=1e-4)
    assert error.rms == pytest.approx(np.sqrt(2 / 30 + 2 / 36), rel=0.01)
