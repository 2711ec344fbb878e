"""Nuckelt's experiment: how far does one station that sinks 15 mm/yr reach?"""

import numpy as np
import pytest

from geospline.core.interpolation.automatic.method import Automatic
from geospline.core.interpolation.bspline.multilevel import MultilevelBSpline
from geospline.core.interpolation.kernels.collocation import Collocation
from geospline.core.interpolation.kernels.functions import Covariance
from geospline.core.raster.ellipsoid import displace
from geospline.core.velocity.field import VelocityField
from geospline.core.velocity.formats.velocities import read_velocities
from geospline.core.velocity.stations import Stations

KILOMETRES = np.array([0, 60, 150])


@pytest.fixture(scope="module")
def change(real_data):
    """A method's largest change of the up velocity at each of `KILOMETRES` from the station."""
    listed = read_velocities(real_data / "gnss" / "pinaValdes_2022_eura.vel")
    inside = (np.abs(listed.lon - 25) <= 5) & (np.abs(listed.lat - 46) <= 3)
    old = [values[inside] for values in (listed.lon, listed.lat, listed.velocity, listed.sigma)]
    added = (25.0, 46.0, [0, 0, -15.0], np.nanmedian(old[3], axis=0))
    new = [np.concatenate([values, [more]]) for values, more in zip(old, added)]
    rings = 1000 * np.outer(KILOMETRES, np.exp(2j * np.pi * np.arange(36) / 36)).ravel()
    lon, lat = displace(np.array([25.0]), np.array([46.0]), np.dstack([rings.real, rings.imag]))

    def measure(method):
        before, after = (
            VelocityField.fit(Stations.create(*columns), method).velocities(lon[0], lat[0])[:, 2]
            for columns in (old, new)
        )
        return np.abs(after - before).reshape(len(KILOMETRES), -1).max(axis=1)

    return measure


def test_b_splines_follow_the_station_and_keep_it_local(change):
    at_station, near, far = change(MultilevelBSpline(threshold=0.5))
    assert at_station > 13
    assert near < 1.5
    assert far < 0.5


def test_collocation_follows_it_less_and_carries_it_farther(change):
    collocation = change(Collocation(Covariance.CAUCHY, 50e3, 2.0, 0.0))
    splines = change(MultilevelBSpline(threshold=0.5))
    assert collocation[0] < splines[0]
    assert collocation[1] > splines[1]


def test_the_automatic_method_does_not_follow_it(change):
    at_station, *around = change(Automatic())
    assert at_station < 1
    assert max(around) < 2
