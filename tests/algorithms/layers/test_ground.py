import numpy as np
import pytest
from format_cases import Notes
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsDistanceArea, QgsPointXY, QgsProject

from geospline.algorithms.layers.area_of_use import check_area_of_use
from geospline.algorithms.layers.ground import ground_of
from geospline.core.raster.grid import Grid
from geospline.core.raster.ground import GroundGrid


@pytest.mark.parametrize(
    ("code", "place", "step"),
    [
        ("EPSG:3857", (1e6, 8.4e6), (3, 4)),
        ("EPSG:4326", (10, 60), (3e-5, -4e-5)),
        ("EPSG:3413", (1e5, -2e5), (3, 4)),
        ("ESRI:54008", (5e6, 6e6), (3, 4)),
    ],
)
def test_steps_are_as_long_as_geodesics(code, place, step):
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(Crs(code), QgsProject.instance().transformContext())
    ruler.setEllipsoid("WGS84")
    expected = ruler.measureLine(QgsPointXY(*place), QgsPointXY(*np.add(place, step)))
    points = np.array([place], float)
    metres = ground_of(Crs(code), points).metres(points, np.array([step]))
    assert np.linalg.norm(metres) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("code", "place", "unit"),
    [("EPSG:25833", (3e5, 6.6e6), 1), ("EPSG:2227", (6e6, 2e6), 1200 / 3937), ("", (0, 0), 1)],
)
def test_a_map_that_is_true_to_scale_is_taken_at_its_word(code, place, unit):
    points = np.array([place], float)
    metres = ground_of(Crs(code), points).metres(points, np.array([[3.0, 4.0]]))
    np.testing.assert_allclose(metres, [[3 * unit, 4 * unit]], rtol=1e-12)


def test_another_planet_has_its_own_size():
    points = np.array([[20.0, 60.0]])
    mars = ground_of(Crs("PROJ:+proj=longlat +R=3396190"), points)
    np.testing.assert_allclose(
        mars.stretch(points)[0], np.diag([0.5, 1]) * np.radians(3396190), atol=1e-3
    )


@pytest.mark.parametrize("code", ["EPSG:3857", "ESRI:54008", "EPSG:32633"])
def test_a_grid_has_the_scale_of_its_cells(code):
    grid = Grid(300, 200, (4e5, 900, 0, 7e6, 0, -2000))
    ground = ground_of(Crs(code), grid.centres())
    exact = ground.stretch(grid.centres(slice(290, 300))).reshape(10, 200, 2, 2)[:, 5:]
    window = GroundGrid(ground, grid).stretch(slice(290, 300), slice(5, None))
    np.testing.assert_allclose(np.broadcast_to(window, exact.shape), exact, atol=1e-6)


def warnings_of(code, points):
    notes = Notes()
    check_area_of_use(np.array(points, float), Crs(code), "pp", notes.progress, swap="SWAP_AXES")
    return notes.warnings


@pytest.mark.parametrize(
    ("code", "point", "cause"),
    [
        ("EPSG:25832", (5600000, 500000), "SWAP_AXES"),
        ("EPSG:21781", (200000, 600000), "SWAP_AXES"),
        ("EPSG:4326", (37, -122), "SWAP_AXES"),
        ("EPSG:4258", (50, 8), "SWAP_AXES"),
        ("EPSG:2056", (7.44, 46.95), "like degrees"),
        ("EPSG:3857", (7.44, 46.95), "like degrees"),
        ("EPSG:4326", (500000, 5600000), "like metres"),
        ("EPSG:2056", (828215, 5934236), "another CRS"),
        ("EPSG:25832", (3500000, 5400000), "another CRS"),
    ],
)
def test_misplaced_coordinates_get_their_cause(code, point, cause):
    assert cause in warnings_of(code, [point])


def test_one_stray_among_many_is_named():
    points = np.random.default_rng(0).uniform((5e5, 54e5), (6e5, 55e5), (5000, 2))
    points[1233] = points[1233, ::-1]
    assert "1 point(s)" in warnings_of("EPSG:25832", points)
    assert "EPSG:25832: 1234. They fit" in warnings_of("EPSG:25832", points)


@pytest.mark.parametrize(
    ("code", "points"),
    [
        ("EPSG:25833", [(-70000, 6700000), (1100000, 7800000)]),
        ("EPSG:4326", [(359, 89), (-179, -90)]),
        ("EPSG:4269", [(240, 37), (-122, 37), (173, 52)]),
        ("EPSG:4167", [(174, -41), (-176.5, -44), (183.5, -44)]),
        ("EPSG:3832", [(3e6, -4e6), (4e6, -2e6)]),
        ("EPSG:3031", [(0, 0), (2e6, 1e6)]),
        ("EPSG:4807", [(1, 52)]),
        ("PROJ:+proj=tmerc +lon_0=9 +ellps=GRS80", [(10, 20)]),
        ("", [(1e9, 1e9)]),
    ],
)
def test_ordinary_coordinates_pass(code, points):
    assert warnings_of(code, points) == ""
