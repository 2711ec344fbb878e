import numpy as np

from geospline.core.terrain.error_survey import survey_errors
from geospline.core.terrain.model import PatchModel
from geospline.core.terrain.patches.grid import Dem
from geospline.core.terrain.thinning import thin


def surveyed(folder, heights, tolerance):
    dem = Dem.from_array(heights)
    thin(dem, folder / "a.patches", tolerance)
    with PatchModel(folder / "a.patches") as model:
        return survey_errors(model, dem), model.read().astype(np.float32) - heights


def test_maps_and_histogram_count_each_cell_once_across_tiles(tmp_path):
    heights = np.random.default_rng(0).normal(size=(30, 1100)).cumsum(axis=1)
    heights[5:20, 500:530] = np.nan
    survey, errors = surveyed(tmp_path, heights, 2)
    valid = ~np.isnan(heights)
    np.testing.assert_array_equal(
        survey.histogram, np.histogram(errors[valid], survey.bin_edges)[0]
    )
    assert survey.histogram.sum() == valid.sum()
    blocks = np.ma.masked_invalid(np.abs(errors)).reshape(6, 5, 220, 5).max(axis=(1, 3))
    np.testing.assert_array_equal(survey.largest_errors.values, blocks.filled(np.nan))
    means = np.ma.masked_invalid(heights + errors).reshape(15, 2, 550, 2).mean(axis=(1, 3))
    np.testing.assert_allclose(survey.mean_heights.values, means.filled(np.nan), atol=1e-4)


def test_each_hill_is_one_peak(tmp_path):
    rows, columns = np.indices((60, 600))
    on_seam, plain, flat_topped, at_edge, low = (30, 512), (20, 100), (30, 300), (0, 400), (40, 200)
    hills = {on_seam: 90, plain: 70, flat_topped: 50, at_edge: 99, low: 0.5}
    heights = np.zeros(rows.shape)
    for (row, column), height in hills.items():
        heights += height * np.maximum(1 - np.hypot(rows - row, columns - column) / 12, 0)
    heights[:, 280:320] = heights[:, 280:320].clip(max=42)
    survey, errors = surveyed(tmp_path, heights, 1)
    peaks = survey.highest_peaks
    np.testing.assert_array_equal(peaks[:, 2], [90, 70, 42])
    np.testing.assert_array_equal(peaks[:2, :2], [on_seam, plain])
    assert sorted(survey.peak_errors) == sorted(errors[tuple(peaks[:, :2].astype(int).T)])


def test_level_ground_has_no_peaks(tmp_path):
    survey, _ = surveyed(tmp_path, np.zeros((40, 40)), 1)
    assert len(survey.peak_errors) == 0
    assert survey.histogram.sum() == 1600
