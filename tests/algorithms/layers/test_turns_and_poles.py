"""Longitudes beyond 180°, and data around a pole."""

from types import SimpleNamespace

import numpy as np
import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingContext

from geospline.algorithms.layers.area_of_use import check_area_of_use
from geospline.algorithms.layers.geographic import MapFrame
from geospline.core.progress import SILENT, Progress

# A place in France on two other datums: the CRS, its units in a turn, and the coordinates.
IN_FRANCE = [("EPSG:4230", 360, (-1.0, 45.0)), ("EPSG:4807", 400, (-3.708, 50.0))]


def frame(crs):
    job = SimpleNamespace(context=QgsProcessingContext(), progress=SILENT)
    return MapFrame(job, QgsCoordinateReferenceSystem(crs))


@pytest.mark.parametrize("crs, turn, place", IN_FRANCE)
def test_whole_turns_survive_a_change_of_datum(crs, turn, place):
    turns = np.arange(-1, 3)
    points = place + np.outer(turns, [turn, 0])
    lon, lat = frame(crs).to_lonlat(points)
    assert lon == pytest.approx(360 * turns - 1, abs=0.01)
    assert lat == pytest.approx(45, abs=0.01)
    assert frame(crs).from_lonlat(lon, lat, points[:, 0] + 30) == pytest.approx(points, abs=1e-6)


@pytest.mark.parametrize("crs, turn, place", IN_FRANCE)
@pytest.mark.parametrize("turns, astray", [(-1, 0), (0, 0), (1, 0), (2, 0), (0.5, 1), (1.5, 1)])
def test_whole_turns_do_not_leave_the_area_of_use(crs, turn, place, turns, astray):
    notes, points = [], np.add([place], [turns * turn, 0])
    progress = Progress(listener=lambda note, _: notes.append(note))
    check_area_of_use(points, QgsCoordinateReferenceSystem(crs), "Layer", progress)
    assert len(notes) == astray


@pytest.mark.parametrize(
    "lon, lat, expected",
    [
        ([-170, -60, 40, 130], [60, 70, 85, 65], (-180, 59, 180, 90)),
        ([10, 120, 220, 310], [-60, -70, -85, -65], (-180, -90, 180, -59)),
        ([0, 50, 100], [60, 88, 70], (-4, 56, 104, 90)),
        ([0, 50, 100], [-60, -88, -70], (-4, -90, 104, -56)),
        ([-100, 0, 100], [-10, 5, 30], (-108, -18, 108, 38)),
        ([170, 175, -170], [-20, -15, -10], (169.2, -20.8, 190.8, -9.2)),
        ([235, 240, 245], [30, 55, 40], (234, 29, 246, 56)),
    ],
)
def test_bounds_have_a_margin_of_4_per_cent_and_close_around_a_pole(lon, lat, expected):
    assert frame("EPSG:4326").bounds(*np.array([lon, lat], float)) == pytest.approx(expected)
