import numpy as np
import pytest
from mesh_checks import checked_errors, in_cells
from scipy.ndimage import binary_opening, distance_transform_cdt, gaussian_filter

from geospline.core.errors import CancelledError, InputError, LimitError
from geospline.core.progress import Progress
from geospline.core.terrain.mesh import triangulation
from geospline.core.terrain.mesh.triangulation import triangulate
from geospline.core.terrain.patches.grid import Dem, DemGrid

NORTH_UP = (400_000.0, 30.0, 0.0, 3_800_000.0, 0.0, -30.0)


class Surface:
    """Heights in memory, which count the cells that are read."""

    def __init__(self, heights, transform=NORTH_UP):
        self.heights, self.cells_read = heights, 0
        self.grid = DemGrid(*heights.shape, transform)

    def read(self, rows, columns):
        self.cells_read += self.heights[rows, columns].size
        return self.heights[rows, columns]


def rugged(shape, seed=0):
    noise = np.random.default_rng(seed).normal(size=shape)
    return 500 + 300 * gaussian_filter(noise, 8) + 10 * gaussian_filter(noise, 1.5)


def mesh_errors(mesh, heights, transform=NORTH_UP):
    return checked_errors(mesh.vertices, mesh.triangles, heights, transform)


@pytest.fixture
def small_tiles(monkeypatch):
    monkeypatch.setattr(triangulation, "TILE_SIZE", 24)


@pytest.mark.parametrize("tolerance", [0, 0.1, 2, 1000])
@pytest.mark.parametrize("shape", [(2, 2), (2, 70), (61, 3), (49, 75)])
def test_every_cell_is_within_tolerance_across_tiles(small_tiles, shape, tolerance):
    heights = rugged(shape)
    mesh = triangulate(Surface(heights), tolerance)
    errors = mesh_errors(mesh, heights)
    assert np.abs(errors).max() <= tolerance + 1e-10
    assert mesh.from_surface.max_error == pytest.approx(np.abs(errors).max(), abs=1e-9)
    assert mesh.from_surface.rmse == pytest.approx(np.sqrt(np.mean(errors**2)), abs=1e-9)


@pytest.mark.parametrize(
    "transform",
    [(0, 2, 0, 0, 0, 2), (9, -2, 0, 0, 0, -3), (5, 1, 2, 7, 2, -1), (11, 1e-3, 0, 58, 0, -1e-3)],
    ids=["south up", "east to west", "rotated", "degrees"],
)
def test_triangles_face_up_on_any_grid(transform):
    heights = rugged((20, 30))
    mesh = triangulate(Surface(heights, transform), 1)
    assert np.abs(mesh_errors(mesh, heights, transform)).max() <= 1


@pytest.mark.parametrize("seed", range(12))
def test_voids_are_holes_and_uncovered_cells_are_reported(small_tiles, seed):
    rng = np.random.default_rng(seed)
    heights = rugged((58, 73), seed)
    heights[rugged(heights.shape, seed + 50) > 505] = np.nan
    heights[rng.random(heights.shape) < [0, 0.01, 0.1, 0.5][seed % 4]] = np.nan
    if seed % 3 == 0:
        heights[18 + seed // 3] = heights[:, 23 + seed // 3] = np.nan
    notes = []
    progress = Progress(listener=lambda message, warning: notes.append(message.values["count"]))
    mesh = triangulate(Surface(heights), 1.5, progress=progress)
    errors = mesh_errors(mesh, heights)
    assert np.nanmax(np.abs(errors)) <= 1.5
    assert mesh.from_surface.rmse == pytest.approx(np.sqrt(np.nanmean(errors**2)), abs=1e-9)
    assert sum(notes) == np.isnan(errors).sum() - np.isnan(heights).sum()


def test_a_plane_needs_two_triangles():
    rows, columns = np.indices((90, 130))
    assert len(triangulate(Surface(0.3 * rows - 0.7 * columns), 1e-6).triangles) == 2


@pytest.mark.parametrize("pattern", ["spike", "terraces", "ridge", "chessboard"])
def test_ties_and_collinear_points(pattern):
    rows, columns = np.indices((41, 53))
    heights = {
        "spike": (rows == 20) & (columns == 26),
        "terraces": (rows + columns) // 9,
        "ridge": -abs(rows - columns),
        "chessboard": (rows + columns) % 2,
    }[pattern].astype(float)
    assert np.abs(mesh_errors(triangulate(Surface(heights), 0.4), heights)).max() <= 0.4


def test_water_keeps_its_height_and_open_sea_is_flat(monkeypatch):
    monkeypatch.setattr(triangulation, "TILE_SIZE", 150)
    rows, columns = np.indices((200, 290))
    heights = np.maximum(rugged(rows.shape) - 480 - 0.5 * columns + 0.1 * rows, 3.3)
    mesh = triangulate(Surface(heights), 4)
    column, row, z = in_cells(mesh.vertices, NORTH_UP).T
    sea = binary_opening(heights == 3.3, np.ones((3, 3)))
    on_sea = sea[row.astype(int), column.astype(int)]
    assert on_sea.sum() > 20 and (z[on_sea] == 3.3).all()
    assert (z != heights[row.astype(int), column.astype(int)]).mean() > 0.3
    errors, offshore = mesh_errors(mesh, heights), distance_transform_cdt(sea) > 64
    assert np.abs(errors).max() <= 4
    assert offshore.mean() > 0.2 and np.abs(errors[offshore]).max() < 1e-12


@pytest.mark.parametrize("slope", [0, 1, 1 / 3, 0.01, 0.2763, -0.618])
def test_a_straight_void_border_takes_few_triangles(slope):
    rows, columns = np.indices((130, 300))
    heights = np.where(rows - 65 > slope * (columns - 150), np.nan, 0.1 * rows + 0.2 * columns)
    mesh = triangulate(Surface(heights), 0.5)
    errors = mesh_errors(mesh, heights)
    # The cell in a sharp tip has no triangle.
    assert np.count_nonzero(np.isnan(errors) != np.isnan(heights)) <= 1
    assert np.nanmax(np.abs(errors)) <= 0.5
    assert len(mesh.triangles) < (8 if slope in (0, 1) else 75)


@pytest.mark.parametrize("edge", [23, 24, 25])
def test_a_rough_straight_rim_near_a_seam_keeps_the_tolerance(small_tiles, edge):
    heights = rugged((49, 73))
    heights[edge + 1 :, 10:] = np.nan
    mesh = triangulate(Surface(heights), 1.5)
    assert np.nanmax(np.abs(mesh_errors(mesh, heights))) <= 1.5
    assert np.count_nonzero(in_cells(mesh.vertices, NORTH_UP)[:, 1] == edge) < 40 or edge == 24


@pytest.mark.parametrize("budget", [2, 41, 900])
def test_a_budget_is_used_and_kept(budget):
    heights = rugged((60, 80))
    mesh = triangulate(heights, max_triangles=budget)
    error = np.abs(mesh_errors(mesh, heights, (0, 1, 0, 0, 0, -1))).max()
    assert 0.85 * budget <= len(mesh.triangles) <= budget
    assert mesh.from_surface.max_error == pytest.approx(error)
    assert len(triangulate(heights, 0.8 * error).triangles) > budget or budget == 2


def test_a_budget_stops_at_the_tolerance_or_at_the_dem_itself():
    heights = np.rint(rugged((20, 30)))
    assert 1.5 < triangulate(heights, 2, max_triangles=10_000).from_surface.max_error <= 2
    assert triangulate(heights, max_triangles=10_000).from_surface.max_error < 1e-9


def test_a_budget_below_the_outline_is_refused():
    heights = rugged((20, 30))
    heights[5::4, 5::4] = np.nan
    with pytest.raises(InputError, match="alone takes"):
        triangulate(heights, max_triangles=20)
    with pytest.raises(InputError, match="must be 2 to"):
        triangulate(heights, max_triangles=1)


def test_a_paraboloid_takes_few_more_triangles_than_the_best_possible():
    # On z = r², a triangle's error is at best half its squared circumradius.
    # With vertices on the surface the best is twice as many, and greedy insertion doubles that.
    rows, columns = np.indices((400, 400))
    tolerance = 150
    fewest = 399**2 / (3 * np.sqrt(3) / 2 * tolerance)
    mesh = triangulate(Surface(1.0 * rows**2 + columns**2), tolerance)
    assert fewest < len(mesh.triangles) < 3 * fewest


def test_the_error_against_the_dem_is_measured(small_tiles):
    heights = rugged((40, 60))
    dem = heights + np.random.default_rng(1).uniform(-1, 1, heights.shape)
    mesh = triangulate(Surface(heights), 0.5, Dem.from_array(dem))
    total = mesh_errors(mesh, heights) + heights - dem
    assert mesh.from_dem.max_error == pytest.approx(np.abs(total).max())
    assert mesh.from_dem.rmse == pytest.approx(np.sqrt(np.mean(total**2)))


def test_the_mesh_does_not_depend_on_the_number_of_threads(small_tiles, monkeypatch):
    meshes = []
    for threads in (1, 4):
        monkeypatch.setattr(triangulation, "thread_count", lambda count=threads: count)
        meshes.append(triangulate(Surface(rugged((70, 70))), 1))
    np.testing.assert_array_equal(meshes[0].vertices, meshes[1].vertices)
    np.testing.assert_array_equal(meshes[0].triangles, meshes[1].triangles)


@pytest.mark.parametrize("heights", [np.ones((1, 9)), np.full((5, 5), np.nan)])
def test_ground_without_a_triangle_is_refused(heights):
    with pytest.raises(InputError, match="form a triangle"):
        triangulate(Surface(heights), 1)


@pytest.mark.parametrize("tolerance", [-1, np.nan, np.inf])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(InputError, match="tolerance"):
        triangulate(Surface(np.ones((3, 3))), tolerance)


def test_a_hopeless_job_is_refused_after_reading_little():
    row = np.random.default_rng(0).normal(size=200_000)
    surface = Surface(np.lib.stride_tricks.as_strided(row, (20_000, 20_000), (64, 8)))
    with pytest.raises(LimitError, match="20 million"):
        triangulate(surface, 0.5)
    assert surface.cells_read < surface.heights.size / 1000


def test_a_job_that_passes_the_estimate_is_stopped_at_the_limit(monkeypatch):
    monkeypatch.setattr(triangulation, "_is_clearly_too_large", lambda *arguments: False)
    surface = Surface(rugged((30, 30)))
    count = len(triangulate(surface, 0.3).triangles)
    monkeypatch.setattr(triangulation, "MOST_TRIANGLES", count)
    assert len(triangulate(surface, 0.3).triangles) == count
    monkeypatch.setattr(triangulation, "MOST_TRIANGLES", count - 1)
    with pytest.raises(LimitError):
        triangulate(surface, 0.3)


def test_cancelling_stops_inside_a_tile():
    progress = Progress(callback=lambda fraction: fraction is None)
    with pytest.raises(CancelledError):
        triangulate(Surface(rugged((50, 50))), 0.1, progress=progress)


def test_lists_are_meshed_and_their_codes_are_holes():
    heights = np.rint(rugged((9, 12)))
    heights[4, 4] = -9999
    mesh = triangulate(heights.astype(int).tolist(), 1)
    heights[4, 4] = np.nan
    assert np.nanmax(np.abs(mesh_errors(mesh, heights, (0, 1, 0, 0, 0, -1)))) <= 1
    with pytest.raises(InputError, match="'dem'"):
        triangulate(heights, 1, heights.T)
