"""The arrows and crosses of a uniform motion, measured on the ellipsoid by QGIS."""

from types import SimpleNamespace
from unittest import mock

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDistanceArea,
    QgsPointXY,
    QgsProcessingContext,
)
from station_layers import convert

from geospline.algorithms.layers.geographic import MapFrame
from geospline.algorithms.layers.grid import MapGrid
from geospline.algorithms.layers.vector_writer import from_wkb
from geospline.algorithms.velocity.steps import field_symbols
from geospline.algorithms.velocity.steps.field_rasters import FieldMap
from geospline.core.progress import SILENT

VELOCITY, COVARIANCE = np.array([-3.0, 4.0]), np.array([[0.09, 0.06], [0.06, 0.25]])
STRAIN = np.array([[30.0, 20.0], [20.0, -12.0]])
UTM = "EPSG:32632", (480e3, 1e3, 0, 5300e3, 0, -1e3)
MAPS = {
    "utm": UTM,
    "turned": ("EPSG:3413", (1200e3, 1e3, 0, -900e3, 0, -1e3)),
    "across 180": ("EPSG:4326", (179.9, 0.01, 0, -17, 0, -0.01)),
    "0 to 360": ("EPSG:4326", (240, 0.01, 0, 35, 0, -0.01)),
}


def uniform(value):
    return lambda lon, lat: np.array([value] * len(lon))


def draw(write, crs, transform, shape=(21, 21), step=5, scale=None, uncertainty=False):
    """Return the lines of each symbol, as arrays of map positions."""
    numbers = {"SYMBOL_SPACING": step and step * transform[1], "SYMBOL_SCALE": scale}
    job = mock.Mock(context=QgsProcessingContext(), progress=SILENT, optional_number=numbers.get)
    model = SimpleNamespace(
        velocities=uniform(VELOCITY),
        velocity_covariances=uniform(COVARIANCE),
        strains=uniform([*np.diag(STRAIN), STRAIN[0, 1], 5.0]),
    )
    grid = MapGrid(*shape, transform, QgsCoordinateReferenceSystem(crs))
    everywhere = SimpleNamespace(contains=uniform(True))
    field_map = FieldMap(grid, MapFrame(job, grid.crs), everywhere, np.empty(0), np.empty(0))
    with mock.patch.object(field_symbols, "write_table") as written:
        write(job, field_map, model, uncertainty, SILENT)
    return [
        [np.array([(p.x(), p.y()) for p in line]) for line in from_wkb(blob).asMultiPolyline()]
        for blob in written.call_args.args[3]
    ]


def on_ground(origin, points, crs):
    """Return the metres east and north from one map position to others."""
    points = np.vstack([origin, points])
    lon, lat = points.T if crs == "EPSG:4326" else convert(*points.T, crs, "EPSG:4326")
    start, *ends = map(QgsPointXY, lon, lat)
    ruler = QgsDistanceArea()
    ruler.setEllipsoid("WGS84")
    lengths, bearings = np.transpose(
        [(ruler.measureLine(start, end), ruler.bearing(start, end)) for end in ends]
    )
    return lengths[:, None] * np.column_stack([np.sin(bearings), np.cos(bearings)])


@pytest.mark.parametrize("name", MAPS)
def test_an_arrow_is_the_velocity_and_its_ellipse_holds_95_per_cent(name):
    crs, transform = MAPS[name]
    symbols = draw(field_symbols.write_arrows, crs, transform, scale=400, uncertainty=True)
    for shaft, ellipse in symbols:
        assert on_ground(*shaft, crs)[0] / 400 == pytest.approx(VELOCITY, rel=0.01)
        errors = on_ground(shaft[0], ellipse, crs) / 400 - VELOCITY
        squares = np.sum(errors @ np.linalg.inv(COVARIANCE) * errors, axis=1)
        assert 1 - np.exp(-squares / 2) == pytest.approx(0.95, abs=0.01)
        assert errors[1:].mean(axis=0) == pytest.approx(0, abs=0.05)


@pytest.mark.parametrize("name", MAPS)
def test_the_bars_of_a_cross_are_the_principal_rates(name):
    crs, transform = MAPS[name]
    bars = [bar for (bar,) in draw(field_symbols.write_crosses, crs, transform, scale=50)]
    rates, axes = np.linalg.eigh(STRAIN)
    for first, second in zip(bars[::2], bars[1::2]):
        assert first.mean(axis=0) == pytest.approx(second.mean(axis=0), abs=transform[1] / 100)
        for bar, rate, axis in zip((second, first), rates, axes.T):
            found = on_ground(*bar, crs)[0] / 50
            assert found * np.sign(found @ axis) == pytest.approx(abs(rate) * axis, rel=0.01)


@pytest.mark.parametrize("name", MAPS)
@pytest.mark.parametrize("write", [field_symbols.write_arrows, field_symbols.write_crosses])
def test_symbols_lie_over_their_raster(name, write):
    crs, transform = MAPS[name]
    points = np.vstack([line for symbol in draw(write, crs, transform) for line in symbol])
    cells = (points - transform[::3]) / transform[1::4]
    assert cells.min() > -10 and cells.max() < 31


@pytest.mark.parametrize("shape", [(21, 23), (24, 20), (3, 12)])
def test_symbols_stand_on_cell_centres_with_even_margins(shape):
    tails = np.array([shaft[0] for (shaft,) in draw(field_symbols.write_arrows, *UTM, shape)])
    cells = ((tails - UTM[1][::3]) / UTM[1][1::4]).round(3)
    for along, size in zip(map(np.unique, cells.T), shape[::-1]):
        assert (along % 1 == 0.5).all() and (np.diff(along) == 5).all()
        assert along[0] < 3 and abs(along[0] - (size - along[-1])) <= 1


def test_by_default_25_symbols_cross_the_longer_side():
    assert len(draw(field_symbols.write_arrows, *UTM, (12, 100), step=None)) == 3 * 25


@pytest.mark.parametrize(
    "write, least, most",
    [(field_symbols.write_arrows, 1, 2), (field_symbols.write_crosses, 0.75, 1.5)],
)
def test_by_default_a_large_symbol_is_about_as_long_as_the_spacing(write, least, most):
    longest = max(np.linalg.norm(line[1] - line[0]) for (line,) in draw(write, *UTM))
    assert least < longest / 5000 < most
