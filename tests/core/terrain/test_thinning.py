import numpy as np
import pytest
from dem_cases import hills, largest_error, rugged, thinned, town, with_voids

from geospline.core.errors import CancelledError, InputError, LimitError, OutputError
from geospline.core.progress import Progress
from geospline.core.terrain.crossvalidation import cross_validate_patches
from geospline.core.terrain.patches.grid import Dem, DemGrid
from geospline.core.terrain.patches.summary import CornerMethod, Criterion
from geospline.core.terrain.thinning import thin

SMOOTH = np.linspace(0, 1, 3600).reshape(60, 60) ** 2


def listening(notes):
    return Progress(listener=lambda message, warning: notes.append((str(message), warning)))


@pytest.mark.parametrize(
    "shape", [(1, 1), (1, 70), (600, 1), (2, 2), (64, 65), (66, 3), (513, 20), (20, 514)]
)
def test_any_shape_keeps_the_bound(tmp_path, shape):
    heights = rugged(*shape)
    with thinned(tmp_path, heights, 0.5) as model:
        assert largest_error(model, heights) == model.summary.max_error <= 0.5
        assert model.summary.patch_count >= 1


@pytest.mark.parametrize("method", CornerMethod)
def test_every_method_keeps_the_bound_and_the_voids_across_seams(tmp_path, method):
    heights = with_voids(rugged(90, 600))
    with thinned(tmp_path, heights, 1.0, method=method) as model:
        assert largest_error(model, heights) <= 1.0


@pytest.mark.parametrize("tolerance", [0.0011, 0.003, 0.1, 1e6])
def test_the_bound_survives_float32_on_high_mountains(tmp_path, tolerance):
    heights = rugged(100, 100, relief=3) + 7000
    with thinned(tmp_path, heights, tolerance) as model:
        assert largest_error(model, heights) <= tolerance


@pytest.mark.parametrize("tolerance", [0, 0.3, 0.5, 1, 2, 2.7])
@pytest.mark.parametrize("relief", [30, 3000])
def test_integer_heights(tmp_path, tolerance, relief):
    heights = with_voids(np.rint(rugged(40, 560, relief=relief) - 1000))
    with thinned(tmp_path, heights, tolerance) as model:
        assert largest_error(model, heights) <= tolerance


@pytest.mark.parametrize("tolerance", [0.01, 0.1, 0.25, 0.5])
def test_scaled_integer_heights(tmp_path, tolerance):
    heights = np.rint(rugged(80, 80) * 10) * 0.1 - 33.3
    plain = Dem.from_array(heights)
    with thinned(tmp_path, Dem(plain.grid, plain.read, 0.1, -33.3), tolerance) as model:
        assert largest_error(model, heights) <= tolerance


def test_random_shapes_voids_and_settings_keep_the_bound(tmp_path):
    random = np.random.default_rng(5)
    for seed in range(25):
        heights = rugged(*random.integers(1, 90, 2), seed, 10 ** random.uniform(-1, 4))
        heights = np.rint(heights) if seed % 3 == 0 else heights
        heights.ravel()[1:][random.random(heights.size - 1) < random.choice([0, 0.3, 0.98])] = (
            np.nan
        )
        tolerance = 10 ** random.uniform(-2, 2)
        with thinned(tmp_path, heights, tolerance, method=seed % 5) as model:
            assert largest_error(model, heights) <= tolerance


def test_the_summary_describes_the_restored_raster(tmp_path):
    heights = with_voids(rugged(530, 540))
    heights[500:, 500:] = np.nan  # the whole of the last tile
    with thinned(tmp_path, heights, 2.0) as model:
        errors = (model.read().astype(np.float32) - heights)[~np.isnan(heights)]
        levels = np.concatenate([tile.patches().level for tile in model.tiles()])
    summary = model.summary
    assert summary.valid_cells == errors.size
    assert summary.max_error == np.abs(errors).max() <= 2
    assert summary.rmse == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert summary.mean_error == pytest.approx(errors.mean())
    assert summary.sum_error == pytest.approx(np.abs(errors).sum())
    assert (summary.lowest, summary.highest) == (np.nanmin(heights), np.nanmax(heights))
    assert list(summary.patches_by_level) == np.bincount(levels, minlength=7).tolist()


def test_the_file_does_not_depend_on_the_threads(tmp_path):
    dem = Dem.from_array(rugged(540, 1100))
    for threads in (1, 3):
        thin(dem, tmp_path / f"{threads}.patches", 1.0, threads=threads)
    assert (tmp_path / "1.patches").read_bytes() == (tmp_path / "3.patches").read_bytes()


def test_a_plane_needs_only_the_largest_patches(tmp_path):
    rows, columns = np.indices((200, 600))
    with thinned(tmp_path, 0.37 * rows - 1.3 * columns, 0.01) as model:
        assert model.summary.patches_by_level == (4 * 10, 0, 0, 0, 0, 0, 0)


def test_a_sea_costs_next_to_nothing(tmp_path):
    with thinned(tmp_path, np.zeros((600, 600)), 2.0) as model:
        assert model.summary.max_error == 0
    assert (tmp_path / "dem.patches").stat().st_size < 300


def test_walls_are_stored_cell_by_cell_and_do_not_ring(tmp_path):
    heights = town(150, 700)[:, 500:]
    with thinned(tmp_path, heights, 0.1) as model:
        between = model.tile(0, 0).sample(np.arange(0, 149, 0.3)[:, None], np.arange(0, 199, 0.3))
    assert between.min() == pytest.approx(480) and between.max() <= heights.max() + 0.1
    assert (tmp_path / "dem.patches").stat().st_size < 1500


def test_least_squares_gives_the_smallest_file(tmp_path):
    dem = Dem.from_array(rugged(129, 129))
    for method in CornerMethod:
        thin(dem, tmp_path / method.name, 2.0, method=method)
    assert min(tmp_path.iterdir(), key=lambda path: path.stat().st_size).name == "LEAST_SQUARES"


@pytest.mark.parametrize("method", [CornerMethod.LEAST_SQUARES, CornerMethod.MEAN])
def test_the_rmse_criterion_bounds_the_rmse_with_fewer_patches(tmp_path, method):
    dem = Dem.from_array(with_voids(rugged(100, 560)))
    strict = thin(dem, tmp_path / "a", 2.0, method=method)
    loose = thin(dem, tmp_path / "b", 2.0, method=method, criterion=Criterion.RMSE)
    assert strict.rmse < loose.rmse <= 2.0 < loose.max_error
    assert loose.patch_count < 0.7 * strict.patch_count


def test_the_sum_criterion_limits_the_summed_deviation_of_patches(tmp_path):
    dem = Dem.from_array(rugged(129, 129))
    with thinned(tmp_path, dem, 40.0, criterion=Criterion.SUM) as model:
        tile = model.tile(0, 0)
    errors, patches = np.abs(tile.errors(dem)), tile.patches()
    corners = zip(patches.row, patches.column, patches.size)
    sums = np.array([errors[r : r + n + 1, c : c + n + 1].sum() for r, c, n in corners])
    assert np.mean(sums <= 40) > 0.95
    assert sums.mean() > 5


@pytest.mark.parametrize("size", [2, 7, 10, 256])
def test_a_fixed_grid_has_patches_of_one_size(tmp_path, size):
    heights = hills(*np.indices((41, 601)))[0]
    with thinned(tmp_path, heights, 0.1, patch_size=size) as model:
        assert model.summary.patches_by_level == (-(-40 // size) * -(-600 // size),)
        assert largest_error(model, heights) == model.summary.max_error
        assert (model.summary.max_error < 0.1) == (size <= 10)


def test_a_fixed_grid_warns_when_it_misses_the_tolerance(tmp_path):
    notes = []
    thin(
        Dem.from_array(rugged(50, 50)), tmp_path / "a", 1, patch_size=10, progress=listening(notes)
    )
    assert any(warning and "does not keep the tolerance" in text for text, warning in notes)


@pytest.mark.parametrize(
    ("heights", "expected"),
    [
        (SMOOTH * 2000, 5),
        (SMOOTH * 75, 0.2),
        (np.rint(SMOOTH * 75), 1),
        (np.full((3, 3), 0.5), 0.01),
    ],
)
def test_an_empty_tolerance_follows_the_relief(tmp_path, heights, expected):
    notes = []
    summary = thin(Dem.from_array(heights), tmp_path / "a", progress=listening(notes))
    assert summary.tolerance == expected
    assert f"Tolerance {expected}," in notes[0][0]


def test_cross_validation_cannot_predict_noise(tmp_path):
    smooth = hills(*np.indices((150, 150)))[0]
    results = []
    for noise in (0, 1):
        dem = Dem.from_array(smooth + noise * np.random.default_rng(1).normal(size=smooth.shape))
        with thinned(tmp_path, dem, 0.2) as model:
            results.append(cross_validate_patches(model, dem))
            assert results[-1] == cross_validate_patches(model, dem)
            assert 20 < results[-1].cells <= model.summary.patch_count
    assert results[0].rmse < 0.1
    assert 1 < results[1].rmse < 2


@pytest.mark.parametrize("code", [-999, -9999, -32768, 65535, -3.4e38])
@pytest.mark.parametrize("dtype", [np.float32, float])
def test_an_undeclared_code_is_a_void_and_is_reported(tmp_path, code, dtype):
    notes, heights = [], np.rint(rugged(20, 20)).astype(dtype)
    heights[3, 3], heights[4, 4] = code, 999
    with thinned(tmp_path, heights, 0, progress=listening(notes)) as model:
        assert largest_error(model, np.where(heights == heights[3, 3], np.nan, heights)) == 0
    assert [warning for text, warning in notes if "taken as voids" in text] == [True]


def test_the_declared_nodata_value_is_a_void_without_a_warning(tmp_path):
    notes, dem = [], Dem.from_array(np.float32([[1, 2], [-1.1, 4]]), nodata=-1.1)
    with thinned(tmp_path, dem, 0.1, progress=listening(notes)) as model:
        assert np.isnan(model.read()).tolist() == [[False, False], [True, False]]
    assert not any(warning for _, warning in notes)


def test_lists_of_integers_give_the_same_file_as_an_array(tmp_path):
    heights = np.rint(rugged(9, 12))
    thin(Dem.from_array(heights), tmp_path / "a", 2.0)
    thin(heights.astype(int).tolist(), str(tmp_path / "b"), np.int8(2))
    thin(Dem.from_array(heights.tolist(), transform=[0, 1, 0, 0, 0, -1]), tmp_path / "c", 2)
    assert len({path.read_bytes() for path in tmp_path.iterdir()}) == 1


def test_a_model_is_indexed_like_an_array(tmp_path):
    heights = np.rint(rugged(9, 12))
    with thinned(tmp_path, heights, 0) as model:
        for index in (np.s_[2, 5], np.s_[-1, 3:], np.s_[:4, np.int8(7)], np.s_[5:2, :]):
            np.testing.assert_array_equal(model.read(*index).round(), heights[index])
        for index in (9, 1.5, [1, 2], slice(0, 9, 2), slice(0, 9, 0)):
            with pytest.raises(InputError, match="'rows'"):
                model.read(index)
    with pytest.raises(InputError, match="is closed"):
        model.read()


def test_masked_and_infinite_cells_are_voids(tmp_path):
    heights = np.ma.masked_equal([[1.0, 2.0, np.inf], [7.0, 4.0, 5.0]], 7.0)
    with thinned(tmp_path, heights, 0.1) as model:
        assert np.isnan(model.read()).tolist() == [[False, False, True], [True, False, False]]


@pytest.mark.parametrize(
    ("heights", "options", "words"),
    [
        (np.full((5, 5), np.nan), {}, "only nodata"),
        (np.array([[1.0, -3.4e18]]), {}, "set it as the nodata value"),
        (rugged(9, 9), {"tolerance": -1}, "zero or more"),
        (rugged(9, 9), {"tolerance": np.nan}, "zero or more"),
        (rugged(9, 9) + 500, {"tolerance": 1e-6}, "Use at least 0.00027"),
        (rugged(9, 9), {"patch_size": 1}, "2 to 256"),
        (np.zeros(4), {}, "rows and columns"),
        ([[1, 2], [3]], {}, "'heights'"),
        (np.ones((2, 2), complex), {}, "'heights'"),
        (rugged(9, 9), {"tolerance": "1 m"}, "'tolerance'"),
        (rugged(9, 9), {"method": 7}, "'method'"),
        (rugged(9, 9), {"threads": -1}, "'threads'"),
    ],
)
def test_refusals(tmp_path, heights, options, words):
    with pytest.raises(InputError, match=words):
        thin(Dem.from_array(heights), tmp_path / "a", **options)
    assert not list(tmp_path.iterdir())


def test_an_absurd_size_is_refused_before_reading(tmp_path):
    with pytest.raises(LimitError, match="Cut it into parts"):
        thin(Dem(DemGrid(10, 2_000_000), pytest.fail), tmp_path / "a")


def test_cells_without_size_are_refused():
    with pytest.raises(InputError, match="georeferencing"):
        Dem.from_array(np.ones((2, 2)), transform=(0, 0, 0, 0, 0, -1))


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(OutputError, match="cannot be written"):
        thin(Dem.from_array(rugged(9, 9)), tmp_path / "missing" / "a")


def test_cancelling_leaves_the_old_file(tmp_path):
    path = tmp_path / "a.patches"
    path.write_bytes(b"old")
    with pytest.raises(CancelledError):
        thin(Dem.from_array(rugged(20, 1500)), path, progress=Progress(lambda f: (f or 0) > 0.3))
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"old"
