"""A line that is bent into a parabola: each of n equal pieces sags by 1 / n² of the whole."""

import numpy as np
import pytest
from helpers import make_layer, run, vertices

# The map position of the origin, and the metres on the ground in a unit of x and of y.
MAPS = {
    "EPSG:25832": ((500e3, 5200e3), (1, 1)),
    "EPSG:4326": ((9, 0), (111_319.5, 110_574.3)),
    "EPSG:3857": ((1e6, 8_399_738), (0.5013, 0.5004)),
}


def sag(x):
    return ((x - 500) / 500) ** 2


@pytest.mark.parametrize("crs", MAPS)
@pytest.mark.parametrize("tolerance", [0.1, 0.21])
def test_a_sag_of_a_metre_is_followed_within_the_tolerance_by_few_vertices(crs, tolerance):
    origin, metres = map(np.array, MAPS[crs])
    lattice = 250.0 * np.indices((5, 5)).reshape(2, -1).T
    x, y = (origin + (lattice + np.outer(sag(lattice[:, 0]), [0, 1])) / metres).T
    ends = origin + np.array([[0, 400], [1000, 400]]) / metres
    result = run(
        "correctvector",
        PASSPOINTS=make_layer(origin + lattice / metres, crs, target_x=x, target_y=y),
        INPUT=make_layer(["LineString ({} {}, {} {})".format(*ends.ravel())], crs, "LineString"),
        TRANSFORM=6,
        METHOD=9,
        DENSIFY_TOLERANCE=tolerance,
    )
    line, along = (vertices(result["OUTPUT"]) - origin) * metres, np.linspace(0, 1000, 201)
    assert np.abs(np.interp(along, *line.T) - 400 - sag(along)).max() < tolerance
    # Two pieces sag by 0.25 m, and four by 0.0625 m.
    assert len(line) <= 5
