from dataclasses import replace

import numpy as np
import pytest
from velocity_cases import (
    CENTRES,
    network,
    relative_rms,
    rigid_velocity,
    rotation_vector,
    scatter,
    smooth_field,
    true_strain,
)

from geospline.core.errors import InputError
from geospline.core.interpolation.automatic.method import Automatic
from geospline.core.interpolation.bspline.multilevel import MultilevelBSpline
from geospline.core.interpolation.kernels.collocation import Collocation
from geospline.core.interpolation.kernels.elastic import ElasticSpline
from geospline.core.interpolation.kernels.thinplate import ThinPlateSpline
from geospline.core.raster.ellipsoid import normals
from geospline.core.velocity.bands import StrainBands, VelocityBands, at_points
from geospline.core.velocity.euler import EulerPole
from geospline.core.velocity.field import VelocityField
from geospline.core.velocity.residuals import station_residuals
from geospline.core.velocity.stations import Stations
from geospline.core.velocity.strain import strain_quantities

METHODS = [Automatic(), MultilevelBSpline(), Collocation(), ThinPlateSpline(), ElasticSpline()]
every_method = pytest.mark.parametrize("method", METHODS, ids=lambda m: type(m).__name__)
everywhere = pytest.mark.parametrize("centre", CENTRES.values(), ids=CENTRES)
CENTRE = CENTRES["mid-latitude"]


@everywhere
@every_method
def test_a_rigid_rotation_has_no_strain_and_keeps_its_velocity_and_spin(centre, method):
    vector, (lon, lat) = rotation_vector(centre), network(centre, 36, 900e3)
    stations = Stations.create(lon, lat, rigid_velocity(vector, lon, lat), np.ones((36, 2)))
    field = VelocityField.fit(stations, method)
    places = network(centre, 100, 900e3, seed=1)
    strain = field.strains(*places)
    assert np.abs(strain[:, :3]).max() < 1e-6
    np.testing.assert_allclose(strain[:, 3], normals(*places) @ vector, atol=1e-6)
    np.testing.assert_allclose(
        field.velocities(*places), rigid_velocity(vector, *places), atol=1e-6
    )


@everywhere
def test_a_smooth_field_is_recovered_within_two_per_cent(centre):
    truth, (lon, lat) = smooth_field(centre), network(centre, 196)
    field = VelocityField.fit(Stations.create(lon, lat, truth(lon, lat)), Automatic())
    places = network(centre, 100, 250e3, seed=1)
    for found, expected in zip(field.velocities(*places).T, truth(*places).T):
        assert relative_rms(found, expected) < 0.02
    for found, expected in zip(field.strains(*places).T, true_strain(truth, *places).T):
        assert relative_rms(found, expected) < 0.02


def refitted(field, velocity):
    """Return the field of other velocities, with every setting and weight held."""
    old, sites = field.reduction, field.reduction.sites.stations
    rotation = EulerPole(old.estimator @ velocity[:, :2].ravel())
    left = old.frame.to_plane(velocity[:, :2] - rotation.velocities(sites.lon, sites.lat))
    return VelocityField(
        replace(old, rotation=rotation),
        field.horizontal.with_values(left),
        field.vertical.with_values(velocity[:, 2:]),
    )


@pytest.mark.parametrize("full", [False, True], ids=["sigmas", "full covariance"])
@every_method
def test_propagated_noise_agrees_with_monte_carlo_in_every_band(method, full):
    rng, count, centre = np.random.default_rng(4), 25, (100.0, 80.0)
    lon, lat = network(centre, count, 1500e3)
    root = np.kron(np.diag(rng.uniform(0.5, 2, count)), [[1, 0, 0], [0.6, 0.5, 0], [0, 0, 3]])
    root = root + full * 0.1 * rng.normal(size=root.shape)
    velocity = smooth_field(centre, 5000e3)(lon, lat)
    stations = Stations.create(
        lon, lat, velocity, covariance=(root @ root.T).reshape((count, 3) * 2)
    )
    field = VelocityField.fit(stations if full else replace(stations, covariance=None), method)
    places = network(centre, 9, 1800e3, seed=1)

    def linear(model):
        return np.hstack([model.velocities(*places), model.strains(*places)])

    def named(values):
        velocities = dict(zip(("ve", "vn", "vu"), np.moveaxis(values, -1, 0)))
        return {**velocities, **strain_quantities(values[..., 3:])}

    # The fit is linear, so one refit for each error source stands for any number of them.
    effects = [linear(refitted(field, error.reshape(count, 3))) for error in root.T]
    draws = linear(field) + np.tensordot(rng.normal(size=(20_000, 3 * count)), effects, 1)
    noisy = field.noise_only()
    found = at_points(VelocityBands(noisy, True), *places)
    found.update(at_points(StrainBands(noisy, True), *places))
    for name, sigma in scatter(named(draws), named(linear(field))).items():
        np.testing.assert_allclose(found[f"sigma_{name}"], sigma, rtol=0.05, err_msg=name)


def test_residuals_name_the_outlier_and_its_component():
    rng, (lon, lat) = np.random.default_rng(5), network(CENTRE, 100)
    velocity = smooth_field(CENTRE)(lon, lat) + 0.2 * rng.normal(size=(100, 3))
    velocity[44, 0] += 8
    velocity[55, 2] -= 15
    velocity[:10, 2] = np.nan
    stations = Stations.create(lon, lat, velocity, np.full((100, 3), 0.2))
    residuals = station_residuals(VelocityField.fit(stations, Automatic()), stations)
    assert residuals.outliers[[44, 55]].tolist() == [[True, False], [False, True]]
    assert residuals.outliers.sum() <= 4
    np.testing.assert_allclose(residuals.withheld[[44, 55]], [[8, 0, 0], [0, 0, -15]], atol=1)
    assert np.isnan(residuals.residuals[:10, 2]).all()


def test_a_station_on_a_glacier_does_not_turn_the_trend():
    vector, (lon, lat) = rotation_vector(CENTRE), network(CENTRE, 49)
    velocity = rigid_velocity(vector, lon, lat)
    velocity[3] = 1e5
    field = VelocityField.fit(Stations.create(lon, lat, velocity), MultilevelBSpline(levels=2))
    np.testing.assert_allclose(field.reduction.rotation.vector, vector, atol=0.01)


@pytest.mark.parametrize(
    ("lon", "lat", "words"),
    [
        ([1, 2], [1, 2], "at least 3"),
        ([1, 1, 361], [1, 1, 1], "at least 3"),
        ([5, 5, 5, 5], [40, 41, 42, 44], "one line"),
        ([5, 6, 7, 8], [50, 50, 50, 50], "one line"),
        ([5, 6, 7, 8], [50, 51, 52, 53], "one line"),
    ],
)
def test_stations_that_span_no_area_are_refused(lon, lat, words):
    with pytest.raises(InputError, match=words):
        VelocityField.fit(Stations.create(lon, lat, np.ones((len(lon), 2))), MultilevelBSpline())


def test_noise_cannot_be_propagated_without_sigmas():
    lon, lat = network(CENTRE, 16)
    field = VelocityField.fit(Stations.create(lon, lat, np.ones((16, 2))), MultilevelBSpline())
    with pytest.raises(InputError, match="no sigmas"):
        field.noise_only()
