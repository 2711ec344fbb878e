import numpy as np
import pytest
from dem_cases import rugged

from geospline.core.progress import SILENT
from geospline.core.terrain import forecast
from geospline.core.terrain.mesh.triangulation import triangulate
from geospline.core.terrain.patches.grid import Dem
from geospline.core.terrain.thinning import thin


def noisy(shape):
    return rugged(*shape) + np.random.default_rng(0).normal(0, 2, shape)


def test_the_default_tolerance_rises_above_the_noise_and_no_further(tmp_path):
    heights = noisy((150, 200))
    summary = thin(heights, tmp_path / "a")
    assert summary.patch_count <= 0.12 * heights.size
    finer = thin(heights, tmp_path / "a", forecast.next_round(summary.tolerance, -1))
    assert finer.patch_count > 0.08 * heights.size


def test_a_misleading_sample_costs_only_another_pass(tmp_path, monkeypatch):
    heights = noisy((100, 130))
    thin(heights, tmp_path / "a")
    monkeypatch.setattr(forecast.Forecast, "sizes", lambda *_: (0, 0))
    thin(heights, tmp_path / "b")
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_outlooks_are_near_what_the_tolerances_give(tmp_path):
    dem, path = Dem.from_array(rugged(200, 260)), tmp_path / "a"
    summary = thin(dem, path, 1)
    found = forecast.outlooks(dem, summary, path.stat().st_size, None, SILENT)
    assert [outlook.tolerance for outlook in found] == [0.5, 1, 2, 5]
    for outlook in found[::2]:
        assert outlook.patches == pytest.approx(
            thin(dem, path, outlook.tolerance).patch_count, 0.25
        )
        assert outlook.file_size == pytest.approx(path.stat().st_size, 0.25)
        assert outlook.triangles == pytest.approx(
            len(triangulate(dem, outlook.tolerance).triangles), 0.25
        )


@pytest.mark.parametrize(("value", "below", "above"), [(1, 0.5, 2), (0.3, 0.2, 0.5), (50, 20, 100)])
def test_round_numbers(value, below, above):
    assert (forecast.next_round(value, -1), forecast.next_round(value, 1)) == (below, above)
