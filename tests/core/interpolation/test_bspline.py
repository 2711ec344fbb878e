import numpy as np
import pytest
from surface_cases import fault, sample, scatter, smooth

from geospline.core.errors import LimitError
from geospline.core.interpolation.bspline import choice as bspline_choice
from geospline.core.interpolation.bspline import levels as bspline_levels
from geospline.core.interpolation.bspline.multilevel import MultilevelBSpline
from geospline.core.interpolation.crossvalidation import scattered_folds
from geospline.core.interpolation.surface import Samples
from geospline.core.progress import Progress


def basis(distance):
    d = np.abs(distance)
    return np.where(d < 1, 2 / 3 - d**2 + d**3 / 2, np.maximum(2 - d, 0) ** 3 / 6)


def test_it_is_the_published_algorithm_applied_to_what_a_plane_leaves():
    points, others = scatter(60), scatter(40, 1, margin=-0.5)
    values, low = fault(points), points.min(axis=0)
    both = np.vstack([points, others])
    design = np.column_stack([np.ones(100), (both - low) / 1e5])
    total = design @ np.linalg.lstsq(design[:60], values, rcond=None)[0]
    for level in range(4):
        cells = (both - low) / np.ptp(points, axis=0).max() * 2**level
        along = basis(cells[:, :, None] - np.arange(-1, 2**level + 2))
        weights = np.einsum("pi,pj->pij", along[:, 0], along[:, 1]).reshape(100, -1)
        own = weights[:60]
        proposals = own**3 / np.sum(own**2, axis=1, keepdims=True)
        votes = np.maximum(np.sum(own**2, axis=0), 1e-300)
        total += weights @ (proposals.T @ (values - total[:60]) / votes[:, None])
    surface = MultilevelBSpline(4).fit(Samples(points, values))
    assert surface.values(both) == pytest.approx(total, abs=1e-8)


def test_the_threshold_stops_at_the_first_level_that_meets_it():
    samples = sample(fault, 100)
    surface = MultilevelBSpline(threshold=0.5).fit(samples)
    *earlier, last = surface.levels
    deviations = np.linalg.norm(surface.values(samples.points) - samples.values, axis=1)
    assert last.largest_deviation == pytest.approx(deviations.max())
    assert last.largest_deviation <= 0.5 < min(level.largest_deviation for level in earlier)
    assert [max(level.columns, level.rows) for level in earlier[:4]] == [4, 5, 7, 11]


def test_a_threshold_that_cannot_be_met_is_reported():
    points, warnings = np.vstack([scatter(10), scatter(1)]), []
    progress = Progress(listener=lambda message, _: warnings.append(str(message)))
    MultilevelBSpline(6, 0.01).fit(Samples(points, np.arange(11.0)[:, None]), progress)
    assert "above the threshold" in warnings[0]


def test_cross_validation_stops_earlier_in_more_noise():
    quiet, noisy = (MultilevelBSpline(passes=1).fit(sample(smooth, 400, n)) for n in (0.01, 3))
    assert len(noisy.levels) < len(quiet.levels)


def test_the_folds_in_columns_equal_separate_fits():
    points = scatter(200)
    # With all four corners, every fold has the same lattices.
    (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
    points = np.vstack([points, [[west, south], [east, south], [west, north], [east, north]]])
    samples, folds = Samples(points, fault(points)), scattered_folds(points, 10)
    last = MultilevelBSpline(passes=1).fit(samples).levels[-1]
    errors = [
        MultilevelBSpline(last.level).fit(samples.take(folds != fold)).values(points[folds == fold])
        - samples.values[folds == fold]
        for fold in range(10)
    ]
    assert last.withheld_error == pytest.approx(np.linalg.norm(np.vstack(errors), axis=1).mean())


@pytest.mark.parametrize("passes", [1, 2])
def test_streaming_gives_the_same_surface(monkeypatch, passes):
    samples, points = sample(fault, 40_000), scatter(200, 1)
    expected = MultilevelBSpline(7, passes=passes).fit(samples).values(points)
    monkeypatch.setattr(bspline_levels, "STREAMED", 1000)
    streamed = MultilevelBSpline(7, passes=passes).fit(samples)
    assert streamed.values(points) == pytest.approx(expected, abs=1e-9)


def test_a_large_set_is_cross_validated_on_one_fold():
    surface = MultilevelBSpline().fit(sample(fault, bspline_choice.STREAMED))
    points = scatter(500, 1)
    assert np.std(surface.values(points) - fault(points)) < 0.1
    assert surface.levels[-1].withheld_error == pytest.approx(0.3 * np.sqrt(np.pi / 2), rel=0.1)


def test_propagation_past_its_limit_is_refused():
    surface = MultilevelBSpline(3).fit(sample(smooth, 3001))
    with pytest.raises(LimitError, match="prediction error"):
        surface.propagated_covariance(scatter(1), np.tile(np.eye(2), (3001, 1, 1)))
