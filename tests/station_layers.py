"""Station layers for the tests of the velocity algorithms."""

import numpy as np
from helpers import make_layer
from osgeo import osr
from velocity_cases import CENTRES, network, smooth_field

CENTRE = CENTRES["mid-latitude"]
TRUTH = smooth_field(CENTRE)
BSPLINE, COLLOCATION, THIN_PLATE = 1, 2, 3


def convert(x, y, source, target):
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, name in zip(systems, (source, target)):
        system.SetFromUserInput(name)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    points = np.column_stack([x, y]).tolist()
    return np.array(osr.CoordinateTransformation(*systems).TransformPoints(points)).T[:2]


def station_layer(lon, lat, velocity, crs="EPSG:4326", sigma=0.1, **columns):
    x, y = (lon, lat) if crs == "EPSG:4326" else convert(lon, lat, "EPSG:4326", crs)
    rates = dict(zip(("ve", "vn", "vu"), velocity.T))
    if sigma:
        rates.update({name: np.full(len(lon), sigma) for name in ("se", "sn", "su")[: len(rates)]})
    return make_layer(list(zip(x, y)), crs, **{**rates, **columns})


def noisy_network(count=64, seed=0):
    """Return the longitudes, latitudes and velocities of `TRUTH` with 0.1 mm/yr of noise."""
    lon, lat = network(CENTRE, count, seed=seed)
    return lon, lat, TRUTH(lon, lat) + 0.1 * np.random.default_rng(seed).normal(size=(count, 3))


def cell_positions(raster):
    """Return the longitudes and latitudes of the cells with a value, and their mask."""
    valid = np.isfinite(raster.values[0])
    x, y = (axis[valid] for axis in raster.centres)
    return (*convert(x, y, raster.crs.authid(), "EPSG:4326"), valid)
