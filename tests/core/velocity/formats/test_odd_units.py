"""Whether a unit looks wrong depends on the horizontal speed, whichever way it points."""

import numpy as np
import pytest

from geospline.core.progress import Progress
from geospline.core.velocity.formats.velocity_units import surely_in_metres, warn_of_odd_units


@pytest.mark.parametrize("direction", [(1, 0), (0, -1), (-0.6, 0.8)])
@pytest.mark.parametrize(
    "speed, sigma, text",
    [(0.02, 0.001, "is only 0.02 mm/yr"), (20, 0.004, None), (20_000, 1, "is 20000 mm/yr")],
)
def test_the_speed_is_the_length_of_east_and_north(direction, speed, sigma, text):
    velocity, notes = np.tile([*np.multiply(speed, direction), 7], (5, 1)), []
    sigmas = np.full((5, 3), sigma)
    warn_of_odd_units(velocity, sigmas, Progress(listener=lambda note, _: notes.append(str(note))))
    assert [text in note for note in notes] == ([True] if text else [])
    assert surely_in_metres(velocity, sigmas) == (speed == 0.02)
