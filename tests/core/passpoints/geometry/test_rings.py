import numpy as np

from geospline.core import wkb
from geospline.core.passpoints.geometry.rings import plainly_valid


def valid(*rings):
    blobs = [wkb.encode(wkb.POLYGON, np.array([[*one, one[0]]], float))[0] for one in rings]
    geometries = wkb.Geometries(blobs)
    return plainly_valid(geometries, geometries.coordinates()).tolist()


def test_only_rings_that_do_not_meet_themselves_are_plainly_valid():
    angles = np.arange(5) * 4 * np.pi / 5
    assert valid(
        [(0, 0), (4, 0), (4, 4), (0, 4)],
        [(0, 0), (4, 4), (4, 0), (0, 4)],
        np.column_stack([np.cos(angles), np.sin(angles)]),
        [(0, 0), (1, 0), (2, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)],
        [(0, 0), (4, 0), (4, 4), (2, 0), (0, 4)],
        [(0, 0), (6, 0), (4, 0), (4, 4)],
    ) == [0, 3]
