import numpy as np
import pytest
from dem_cases import hills, rugged, thinned, town, with_voids

from geospline.core.terrain.patches.grid import Dem
from geospline.core.terrain.patches.summary import CornerMethod

CASES = {
    "rugged": (lambda: with_voids(rugged(530, 550)), 1.0, {}),
    "town": (lambda: with_voids(town(530, 640)), 0.1, {}),
    "selection": (lambda: rugged(520, 520), 8.0, {"method": CornerMethod.SELECTION}),
    "fixed": (lambda: rugged(530, 530), 1.0, {"patch_size": 10}),
}


@pytest.fixture(scope="module", params=CASES)
def case(request, tmp_path_factory):
    make, tolerance, options = CASES[request.param]
    dem = Dem.from_array(make())
    with thinned(tmp_path_factory.mktemp("tiles"), dem, tolerance, **options) as model:
        yield model, dem


def bernstein(t):
    return np.stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3], axis=-1)


def test_heights_and_slopes_agree_on_both_sides_of_every_seam(case):
    model, _ = case
    size = model.layout.tile_size
    for k, along in enumerate([np.linspace(0, size, 1500), np.linspace(size, 519, 50)]):
        above, below = (model.tile(i, k).sample(size, along, slopes=True) for i in (0, 1))
        left, right = (model.tile(k, j).sample(along, size, slopes=True) for j in (0, 1))
        np.testing.assert_array_equal(above, below)
        np.testing.assert_array_equal(left, right)


def test_the_control_nets_are_the_surface_with_its_slopes(case):
    """Since the surface is C1, so are the patches, also where a large one meets small ones."""
    random = np.random.default_rng(0)
    for tile in case[0].tiles():
        patches = tile.patches()
        controls, (last_row, last_column) = tile.controls(patches), tile.bounds(patches)
        u, v = random.random((2, len(patches)))
        rows = patches.row + u * (last_row - patches.row)
        columns = patches.column + v * (last_column - patches.column)
        heights = np.einsum("ka,kab,kb->k", bernstein(u), controls, bernstein(v))
        np.testing.assert_allclose(heights, tile.sample(rows, columns)[0], rtol=0, atol=1e-7)


def test_slopes_are_continuous_and_match_finite_differences(case):
    tile, step = case[0].tile(0, 1), 1e-7
    rows, columns = np.arange(1.0, 200)[:, None], tile.column + np.arange(1.0, 7)[None]
    centre = tile.sample(rows, columns, slopes=True)
    for axis, (down, across) in enumerate([(step, 0), (0, step)], start=1):
        after = tile.sample(rows + down, columns + across, slopes=True)
        before = tile.sample(rows - down, columns - across, slopes=True)
        np.testing.assert_allclose(after[1:], before[1:], rtol=0, atol=2e-3)
        np.testing.assert_allclose((after[0] - before[0]) / (2 * step), centre[axis], atol=2e-3)


def test_patches_cover_every_valid_cell_without_overlap(case):
    model, dem = case
    tile = model.tile(0, 1)
    patches, errors = tile.patches(), np.abs(tile.errors(dem))
    areas, touched, largest = np.zeros(tile.void.shape, int), tile.void.copy(), []
    for row, column, size in zip(patches.row, patches.column - tile.column, patches.size):
        cells = np.s_[row : row + size + 1, column : column + size + 1]
        areas[row : row + size, column : column + size] += 1
        touched[cells] = True
        largest.append(np.nanmax(errors[cells]))
    assert areas.max() == 1 and touched.all()
    np.testing.assert_array_equal(tile.largest(patches, errors), largest)


def test_windows_are_bit_identical_to_the_whole(case):
    model, _ = case
    whole = model.read()
    for window in (np.s_[500:, 505:515], np.s_[512:513, :513], np.s_[510:511, 510:], np.s_[3:3, :]):
        np.testing.assert_array_equal(model.read(*window), whole[window])


def test_a_cliff_does_not_send_ripples_far_into_smooth_terrain(tmp_path):
    heights = hills(*np.indices((100, 400)))[0]
    heights[:, 200:] -= 10
    with thinned(tmp_path, heights, 0.1) as model:
        tile = model.tile(0, 0)
    rows, columns = np.arange(100.0)[:, None], np.arange(170, 195, 0.25)[None]
    assert np.abs(tile.sample(rows, columns)[0] - hills(rows, columns)[0]).max() < 0.3


def test_the_surface_follows_smooth_terrain_between_the_cells(tmp_path):
    with thinned(tmp_path, hills(*np.indices((100, 130)))[0], 0.01) as model:
        tile = model.tile(0, 0)
    rows, columns = np.random.default_rng(0).uniform(-0.5, [99.5, 129.5], (2000, 2)).T
    errors = np.abs(tile.sample(rows, columns, slopes=True) - hills(rows, columns))
    assert errors.max() < 0.15 and errors.mean() < 0.003
