"""The corner values of Wälder and Buchroithner, and the two examples of their paper."""

import numpy as np
import pytest
from dem_cases import rugged, thinned, with_voids

from geospline.core.terrain.fit.filters import corner_values
from geospline.core.terrain.patches.summary import CornerMethod

FILTERS = [CornerMethod.MEAN, CornerMethod.INVERSE_DISTANCE, CornerMethod.EXPONENTIAL]
Y, X = np.indices((51, 51)) * 0.02 - 0.5
SPIKE = 1.0 * (np.hypot(X, Y) < 0.01)
WAVES = np.sin(150 * X**2 * Y**2) / (0.0001 + X**2 + Y**2)


def coarse(folder, heights, method):
    """The paper's setting: a mesh width of 0.2, which is ten cells."""
    with thinned(folder, heights, 0.001, method=method, patch_size=10) as model:
        return model.read(), model.summary


@pytest.mark.parametrize("method", FILTERS)
def test_filtering_flattens_the_spike(tmp_path, method):
    assert 0 < coarse(tmp_path, SPIKE, method)[0].max() < 0.05


def test_selection_keeps_the_spike_but_spreads_it_over_a_patch(tmp_path):
    surface, _ = coarse(tmp_path, SPIKE, CornerMethod.SELECTION)
    assert surface[20:31, 20:31] == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("method", FILTERS)
def test_filtering_has_the_smaller_summed_deviation_on_the_waves(tmp_path, method):
    least, filtered, selected = (
        coarse(tmp_path, WAVES, choice)[1].sum_error
        for choice in (CornerMethod.LEAST_SQUARES, method, CornerMethod.SELECTION)
    )
    assert least < filtered < selected / 2


@pytest.mark.parametrize("method", [*FILTERS, CornerMethod.SELECTION])
def test_the_surface_has_the_papers_values_at_a_corner(tmp_path, method):
    heights = rugged(41, 41)
    cells = heights[15:26, 5:16]
    distance = np.hypot(*(np.indices(cells.shape) - 5))
    others = (cells.sum() - cells) / (cells.size - 1)
    height = {
        CornerMethod.MEAN: cells.mean(),
        CornerMethod.INVERSE_DISTANCE: np.average(cells, weights=np.maximum(distance, 0.5) ** -2),
        CornerMethod.EXPONENTIAL: np.average(cells, weights=np.exp(-0.6 * distance)),
        CornerMethod.SELECTION: cells.ravel()[((cells - others) ** 2).argmax()],
    }[method]
    slopes = cells[5:].mean() - cells[:6].mean(), cells[:, 5:].mean() - cells[:, :6].mean()
    with thinned(tmp_path, heights, 0.01, method=method, patch_size=10) as model:
        found = model.tile(0, 0).sample(20, 10, slopes=True)
    assert found == pytest.approx([height, slopes[0] / 5, slopes[1] / 5], abs=1e-3)


def test_slopes_stay_right_at_edges_and_voids():
    rows = np.indices((33, 33))[0]
    values = corner_values(with_voids(2.0 * rows), 16, np.ones((3, 3), bool), CornerMethod.MEAN)
    assert values[1] == pytest.approx(2 * 16)
