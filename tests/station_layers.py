"""Station layers for the tests of the velocity algorithms."""

import numpy as np
from helpers import make_layer
from osgeo import osr
from velocity_cases import CENTRES, network, smooth_field

CENTRE = CENTRES["mid-latitude"]
TRUTH = smooth_field(CENTRE)
BSPLINE, COLLOCATION, THIN_PLATE, ELASTIC = 1, 2, 3, 4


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


def distinct_stations(count=64, seed=0):
    """Return the longitudes, latitudes and columns of noisy stations in `TRUTH`.

    No two columns could pass for each other: se is about 0.1, sn 0.3 and su 0.9 mm/yr, each
    varying by station, and corr about 0.5. The noise is drawn with just these figures.
    """
    lon, lat = network(CENTRE, count, seed=seed)
    rng = np.random.default_rng(seed)
    sigma = np.array([0.1, 0.3, 0.9]) * rng.uniform(0.8, 1.2, (len(lon), 3))
    corr, noise = rng.uniform(0.4, 0.6, len(lon)), rng.normal(size=sigma.shape)
    noise[:, 1] = corr * noise[:, 0] + np.sqrt(1 - corr**2) * noise[:, 1]
    rates = np.hstack([TRUTH(lon, lat) + sigma * noise, sigma])
    columns = dict(zip(("ve", "vn", "vu", "se", "sn", "su"), rates.T))
    return lon, lat, {**columns, "corr": corr, "site": [f"S{row:03}" for row in range(len(lon))]}


def distinct_layer(count=64, seed=0, **changed):
    """Return `distinct_stations` as a layer. A column that is `changed` to None is left out."""
    lon, lat, columns = distinct_stations(count, seed)
    kept = {name: values for name, values in {**columns, **changed}.items() if values is not None}
    return make_layer(list(zip(lon, lat)), **kept)
