from dataclasses import replace

import numpy as np
import pytest
from line_of_sight_cases import Scene

from geospline.core.insar.field import LineOfSightField, LineOfSightSettings, Ramp


def test_each_term_of_a_quadratic_ramp_is_reported_per_100_km():
    scene = Scene(lambda km: np.zeros((*km.shape[:-1], 3)), pixels=12, white=0.1, atmosphere=0.0)
    bent, other = scene.tracks()
    east, north = (bent.lon - 30) * 1.111 * np.cos(np.radians(40)), (bent.lat - 40) * 1.111
    ramp = 1.5 * east - 4 * north + 5 * east**2 + 3 * east * north - 2 * north**2
    tracks = [replace(bent, velocity=bent.velocity + ramp), other]
    settings = LineOfSightSettings(ramp=Ramp.QUADRATIC)
    fit = LineOfSightField.fit(tracks, scene.stations(30, sigma=0.1), settings).tracks[0]
    assert [fit.offset, *fit.tilt] == pytest.approx([7, 1.5, -4], abs=0.3)
    assert fit.curvature == pytest.approx([5, 3, -2], abs=0.3)
