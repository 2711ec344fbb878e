import numpy as np

from geospline.core.insar import fitting
from geospline.core.insar.blocks import BlockPyramid, Blocks, Box
from geospline.core.progress import SILENT


def test_a_tile_s_noise_comes_from_its_quarters_and_a_rim_of_two_cells():
    points = 100 * (np.indices((24, 24)).reshape(2, -1).T + 0.5)
    zeros, up = np.zeros(len(points)), np.tile([0.0, 0.0, 1.0], (len(points), 1))
    cells = Blocks(points, zeros, up, zeros, zeros.astype(int), zeros + 1, zeros)
    tile = Box(np.array([600, 800]), np.array([1800, 1600]))
    *quarters, _ = fitting._local_samples(BlockPyramid([cells], 100, SILENT), tile)
    assert {(*one.points.min(axis=0), *one.points.max(axis=0)) for one in quarters} == {
        (west, south, west + 700, south + 500) for west in (450, 1250) for south in (650, 1250)
    }
