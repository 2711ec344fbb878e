import numpy as np
import pytest
from surface_cases import ORIGIN, SIDE, fault, sample

from geospline.core.interpolation.bspline.multilevel import MultilevelBSpline
from geospline.core.raster.adaptivegrid import fill_grid


def everywhere(function, shape):
    return function(*np.indices(shape).reshape(2, -1).astype(float)).reshape(*shape, -1)


def waves(rows, columns):
    return np.column_stack(
        [np.sin(rows / 40) * np.cos(columns / 55), np.tanh((rows - columns) / 6)]
    )


@pytest.mark.parametrize(
    "shape", [(300, 411), (257, 513), (7, 4000), (3000, 20), (1, 30_000), (9, 9)]
)
def test_the_tolerance_holds_and_the_function_is_called_only_within_the_grid(shape):
    def watched(rows, columns):
        assert 0 <= rows.min() <= rows.max() < shape[0]
        assert 0 <= columns.min() <= columns.max() < shape[1]
        return waves(rows, columns)

    assert np.abs(fill_grid(watched, shape, 1e-3) - everywhere(waves, shape)).max() < 1e-3


def test_gradients_stay_within_twice_the_tolerance_at_a_fraction_of_the_calls():
    samples, cell, calls = sample(fault, 200), SIDE / 500, []
    surface = MultilevelBSpline(7).fit(samples)

    def gradients(rows, columns):
        calls.append(len(rows))
        return surface.gradients(ORIGIN + cell * np.column_stack([columns, rows]))[:, 0]

    result = fill_grid(gradients, (500, 500), 2e-6, (samples.points - ORIGIN)[:, ::-1] / cell)
    assert sum(calls) < 0.4 * 500**2
    assert np.abs(result - everywhere(gradients, (500, 500))).max() < 4e-6


def test_a_seed_reveals_a_peak_between_the_coarse_nodes():
    def peak(rows, columns):
        return np.exp(-((rows - 104.3) ** 2 + (columns - 87.6) ** 2) / 4)[:, None]

    result = fill_grid(peak, (300, 300), 0.01, np.array([[104.3, 87.6]]))
    assert np.abs(result - everywhere(peak, (300, 300))).max() < 0.01


def test_gaps_stay_gaps_and_unwanted_cells_cost_nothing():
    calls = []

    def cut(rows, columns):
        calls.append(len(rows))
        return np.where((rows > 170)[:, None], np.nan, waves(rows, columns))

    wanted = np.indices((300, 400))[1] < 120
    result = fill_grid(cut, (300, 400), 1e-3, wanted=wanted)
    assert sum(calls) < wanted.sum()
    assert result[wanted] == pytest.approx(
        everywhere(cut, (300, 400))[wanted], abs=1e-3, nan_ok=True
    )
