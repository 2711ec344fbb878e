from dataclasses import replace

import numpy as np
import pytest
from velocity_cases import network, rigid_velocity

from geospline.core.errors import InputError
from geospline.core.velocity.euler import EulerPole
from geospline.core.velocity.plate import estimate_plate, remove_rotation, stray_stations
from geospline.core.velocity.stations import Stations

POLE = EulerPole.from_degrees(-99, 55, 0.26)
LON, LAT = network((10, 50), 16, 800e3)
RIGID = rigid_velocity(POLE.vector, LON, LAT)
STABLE = np.arange(16) < 9


def test_one_degree_per_million_years_about_the_north_pole_moves_the_equator_east():
    velocity = EulerPole.from_degrees(0, 90, 1).velocities(np.array([30.0]), np.array([0.0]))
    np.testing.assert_allclose(velocity, [[111.3195, 0]], atol=1e-4)


def test_a_pole_takes_any_array_like_and_keeps_its_shape():
    pole, (lon, lat) = EulerPole([1, -2, 3]), np.meshgrid([10, 20, 30], [-40, 50])
    np.testing.assert_allclose(pole.velocities(lon, lat), rigid_velocity([1, -2, 3], lon, lat))
    assert pole.velocities(20, 50).tolist() == pytest.approx(pole.velocities(lon, lat)[1, 1])
    for call, name in (
        (lambda: pole.velocities(37, -122), "lat"),
        (lambda: EulerPole([1, 2]), "vector"),
        (lambda: EulerPole.from_degrees(0, 0, "fast"), "rate"),
    ):
        with pytest.raises(InputError, match=f"'{name}'"):
            call()


def test_only_the_stable_stations_define_the_pole():
    velocity = RIGID + 5 * ~STABLE[:, None]
    fit = estimate_plate(Stations.create(LON, LAT, velocity, np.ones((16, 2))), STABLE)
    assert fit.pole.to_degrees() == pytest.approx((-99, 55, 0.26))


@pytest.mark.parametrize("full", [False, True], ids=["sigmas", "full covariance"])
def test_the_sigmas_of_pole_and_relative_velocities_agree_with_perturbed_fits(full):
    rng = np.random.default_rng(3)
    root = np.kron(np.diag(rng.uniform(0.1, 0.4, 16)), [[1, 0], [0.5, 0.8]])
    root = root + full * 0.05 * rng.normal(size=(32, 32))
    stations = Stations.create(LON, LAT, RIGID, covariance=(root @ root.T).reshape(16, 2, 16, 2))
    stations = stations if full else replace(stations, covariance=None)
    fit = estimate_plate(stations, STABLE)
    poles, relative = [], []
    # Each column of the root is one independent error source, and their effects add in squares.
    for error in root.T:
        noisy = replace(stations, velocity=np.column_stack([RIGID + error.reshape(16, 2), 0 * LON]))
        pole = estimate_plate(noisy, STABLE).pole
        poles.append(np.subtract(pole.to_degrees(), POLE.to_degrees()))
        relative.append(remove_rotation(noisy, pole).velocity[:, :2])
    np.testing.assert_allclose(
        fit.pole.sigmas_in_degrees(), np.linalg.norm(poles, axis=0), rtol=0.03
    )
    found = remove_rotation(stations, fit.pole, fit.shared)
    np.testing.assert_allclose(found.sigma[:, :2], np.linalg.norm(relative, axis=0), rtol=1e-6)


def test_scatter_beyond_the_sigmas_widens_the_pole_and_a_stray_station_is_named(notes):
    velocity = RIGID + 20 * (np.arange(16) == 5)[:, None]
    everywhere = np.ones(16, dtype=bool)
    clean = estimate_plate(Stations.create(LON, LAT, RIGID, np.ones((16, 2))), everywhere)
    stray = Stations.create(LON, LAT, velocity, np.ones((16, 2)))
    fit = estimate_plate(stray, everywhere, notes.progress)
    np.testing.assert_allclose(fit.pole.covariance, fit.reduced_chi_square * clean.pole.covariance)
    assert notes.mention("(6)")


@pytest.mark.parametrize("sigma", [None, 0.01, 0.3])
@pytest.mark.parametrize("kind", ["none", "one", "a block", "a distant site"])
def test_the_stations_that_stray_are_found_whatever_their_sigmas(kind, sigma):
    lon, lat = network((10, 50), 36, 300e3)
    lon[0] -= 40 * (kind == "a distant site")
    wrong = {"none": lon > 99, "a block": lon > np.quantile(lon, 0.65)}.get(
        kind, np.arange(36) == 0
    )
    velocity = rigid_velocity(POLE.vector, lon, lat) + np.outer(wrong, [9, -12])
    velocity += 0.3 * np.random.default_rng(0).normal(size=(36, 2))
    stations = Stations.create(lon, lat, velocity, sigma)
    assert stray_stations(stations, np.ones(36, bool)).tolist() == wrong.tolist()


def test_a_poor_station_within_its_sigma_does_not_stray():
    poor = np.arange(16) == 5
    stations = Stations.create(
        LON, LAT, RIGID + 20 * poor[:, None], np.outer(1 + 19 * poor, [1, 1])
    )
    assert not stray_stations(stations, np.ones(16, bool)).any()


@pytest.mark.parametrize("count", [0, 1])
def test_too_few_stable_stations_are_refused(count):
    with pytest.raises(InputError, match="two stable stations"):
        estimate_plate(Stations.create(LON, LAT, RIGID), np.arange(16) < count)
