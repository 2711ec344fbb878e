import numpy as np
import pytest
from velocity_cases import CENTRES, axes, rigid_velocity

from geospline.core.raster.projection import WorkingProjection
from geospline.core.velocity.euler import EulerPole
from geospline.core.velocity.zones import Zone, densified, moment_rate, moment_sigma

STILL = EulerPole([0, 0, 0])


def zone_in_km(corners, centre=(0.0, 0.0)):
    ring = densified(1000.0 * np.array([*corners, corners[0]]), 250)
    return Zone([np.column_stack(WorkingProjection(*centre).inverse(ring))], [False])


@pytest.mark.parametrize("centre", CENTRES.values())
def test_a_large_zone_on_a_plate_only_turns(centre):
    zone = zone_in_km([(-900, -900), (900, -900), (900, 900), (-900, 900)], centre)
    velocity = rigid_velocity([3, -4, 5], zone.edge.lon, zone.edge.lat)
    spin = axes(*map(np.float64, centre))[2] @ [3, -4, 5]
    np.testing.assert_allclose(zone.edge.mean(velocity, STILL), [0, 0, 0, spin], atol=0.06)
    assert np.abs(zone.edge.mean(velocity, EulerPole([3, -4, 5]))[:3]).max() < 1e-9


def test_a_step_counts_as_its_slip_over_the_width():
    zone = zone_in_km([(-50, -30), (50, -30), (50, 30), (-50, 30)])
    velocity = np.outer(zone.edge.lon > 0.1, [0, 20])
    np.testing.assert_allclose(zone.edge.mean(velocity, STILL), [0, 0, 100, 100], atol=0.1)


@pytest.mark.parametrize("width", [0.05, 40])
def test_the_coarse_edge_of_a_thin_or_ragged_zone_gives_the_same_mean(width):
    x = np.linspace(-100, 100, 2001)
    top = width * (1 + 0.1 * np.sin(7 * x) + 0.3 * np.sin(x / 20))
    zone = zone_in_km([(100, 0), (-100, 0), *zip(x, top)])
    coarse = zone.coarse_edge(5000)
    fine, found = (
        edge.mean(np.column_stack([np.sin(edge.lon + 2 * edge.lat), np.cos(edge.lat - 1)]), STILL)
        for edge in (zone.edge, coarse)
    )
    assert len(coarse.lon) < 300
    np.testing.assert_allclose(found, fine, atol=0.02 * np.abs(fine).max())


def test_the_moment_rate_takes_the_largest_of_three_rates():
    found = moment_rate(np.array([[0, 0, 5], [3, -7, 0], [-3, -4, 0]]))
    np.testing.assert_allclose(found, [10e-9, 14e-9, 14e-9])
    sigma = moment_sigma(np.array([300.0, 400, 0, 0]), np.diag([9.0, 16, 1, 1]))
    assert sigma == pytest.approx(10e-9, rel=0.03)
